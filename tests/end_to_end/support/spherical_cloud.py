"""The hybrid equations for a spherical cloud, about a hole or not, as radial ODEs.

With a = Abar_rr, psi = 1 + m / (2r) + u and K = -sqrt(24 pi rho), they are

    (r^3 a)' = r^3 psi^6 (2 K' / 3 - 8 pi Pi phi'),    (r^2 u')' = -(3/16) r^2 psi^-7 a^2
"""

import numpy as np

from . import Array
from .problems import OCTANT
from .run_file import Run

WIDTH = 5.0


def running_integral(values: Array, r: Array) -> Array:
    return np.concatenate([[0], np.cumsum((values[1:] + values[:-1]) / 2 * np.diff(r))])


class SphericalCloud:
    """phi = A s^n exp(-s) with s = (r / WIDTH)^2, Pi = 0.3 phi, and V = 0.125 phi^2."""

    def __init__(self, amplitude: float, power: int, bare_mass: float) -> None:
        self.formula = f"{amplitude} * (r / {WIDTH})^{2 * power} * exp(-(r / {WIDTH})^2)"
        self.bare_mass = bare_mass
        self.r = r = np.geomspace(1e-3, 1e4, 40_000)
        s = (r / WIDTH) ** 2
        phi = amplitude * s**power * np.exp(-s)
        slope = 2 * phi * (power - s) / r

        u = np.zeros_like(r)
        for _ in range(200):
            self.psi = psi = 1 + bare_mass / (2 * r) + u
            self.K = -np.sqrt(12 * np.pi * (slope**2 / psi**4 + (0.3 * phi) ** 2 + 0.25 * phi**2))
            source = psi**6 * (2 * np.gradient(self.K, r) / 3 - 8 * np.pi * 0.3 * phi * slope)
            self.a = running_integral(r**3 * source, r) / r**3
            density = 3 / 16 * self.a**2 / psi**7
            inside, outside = running_integral(r**2 * density, r), running_integral(r * density, r)
            change = inside / r + outside[-1] - outside - u
            u += change
            if np.max(np.abs(change)) < 1e-12:
                break
        else:
            raise ArithmeticError("the radial equations did not converge")
        self.u = u
        self.adm_mass = bare_mass + 2 * inside[-1]

    def run(self, cells: int, levels: int) -> Run:
        phi = {"value": self.formula, "momentum": "0.3 * " + self.formula}
        return {
            "domain": {"lower": [0, 0, 0], "upper": [128, 128, 128], "cells": cells, "boundary": OCTANT},
            "mesh": {"levels": levels, "refine": [{"radius": 20, "level": 3}]},
            "matter": {"potential": "0.125 * phi^2", "fields": {"phi": phi}},
            "puncture": [{"position": [0, 0, 0], "bare_mass": self.bare_mass}] if self.bare_mass else [],
            "solver": {"method": "hybrid"},
        }

    def at(self, profile: Array, points: Array) -> Array:
        return np.interp(np.linalg.norm(points, axis=-1), self.r, profile)
