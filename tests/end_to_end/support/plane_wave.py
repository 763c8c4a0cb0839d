"""A scalar wave along one direction, for which the CTTK constraints integrate by hand.

With psi = 1, f = 12 pi times the zero-mean integral of S along the wave, and g = c - f, the solution is
K = (24 pi rho + g^2) / (2 g). The constant c makes mean(K) = c.
"""

from collections.abc import Sequence

import numpy as np

from . import Array
from .measures import largest
from .run_file import Run
from .solver import Solution


class PlaneWave:
    def __init__(self, sides: Sequence[float] = (1, 1, 1), mode: Sequence[int] = (1, 1, 1), sign: int = -1):
        self.sides, self.sign = list(sides), sign
        self.k = 2 * np.pi * np.divide(mode, sides)
        phase = np.linspace(0, 2 * np.pi, 512, endpoint=False)
        near, far = largest(self.f(phase)), 1e4
        for _ in range(80):
            self.c = sign * (near + far) / 2
            if sign * np.mean(self.K_at_phase(phase)) > abs(self.c):
                near = abs(self.c)
            else:
                far = abs(self.c)

    def run(self, cells: int | Sequence[int], order: int = 4) -> Run:
        phase = "({:.17g} * x + {:.17g} * y + {:.17g} * z)".format(*self.k)
        phi = {"value": f"1 + 0.3 * sin{phase}", "momentum": f"0.5 + 0.2 * cos(2 * {phase})"}
        return {
            "domain": {"lower": [0, 0, 0], "upper": self.sides, "cells": cells, "boundary": "periodic"},
            "matter": {"potential": "0.5 * phi^2", "fields": {"phi": phi}},
            "solver": {"method": "cttk", "order": order, "sign_of_K": self.sign, "tolerance": 1e-10},
        }

    @staticmethod
    def f(phase: Array) -> Array:
        return np.asarray(-3.6 * np.pi * (0.6 * np.sin(phase) + np.sin(3 * phase) / 30))

    def K_at_phase(self, phase: Array) -> Array:
        slope = 0.3 * np.linalg.norm(self.k) * np.cos(phase)
        rho = (slope**2 + (0.5 + 0.2 * np.cos(2 * phase)) ** 2 + (1 + 0.3 * np.sin(phase)) ** 2) / 2
        g = self.c - self.f(phase)
        return np.asarray((24 * np.pi * rho + g**2) / (2 * g))

    def error(self, solution: Solution) -> float:
        """The largest error in K over |c|, in all cells of all levels."""
        levels = (solution.stored("K", level) for level in range(len(solution.uncovered_cells())))
        return largest([largest(K - self.K_at_phase(centres @ self.k)) for centres, K in levels]) / abs(
            self.c
        )
