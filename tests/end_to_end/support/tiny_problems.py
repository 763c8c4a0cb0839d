"""Problems of a few thousand cells, with answers that owe nothing to cttk. Together they launch every kernel.

Each bound is about twice the error that so coarse a mesh makes, or else the solver's tolerance.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .any_metric import any_violations
from .einstein import surface_charges, violations
from .measures import abar, points_in_box, points_in_shell, relative_error
from .plane_wave import PlaneWave
from .problems import hole, open_box, unit_torus
from .run_file import Run, changed
from .solver import Solution
from .stars import MASS_TERM, MINI, POLYTROPE, star_run

TOLERANCE = 1e-5


class Problem(NamedTuple):
    run: Run
    error: Callable[[Solution], float]
    bound: float


def problem(run: Run, error: Callable[[Solution], float], bound: float) -> Problem:
    return Problem(changed(run, {"solver.tolerance": TOLERANCE, "mesh.follow_sources": False}), error, bound)


def plane_wave() -> Problem:
    wave = PlaneWave(mode=(1, 1, 1))
    refined = {"mesh.refine": [{"center": [0.1] * 3, "radius": 0.05, "level": 1}]}
    return problem(changed(wave.run(12, order=6), refined), wave.error, 0.012)


def sheet_of_fluid() -> Problem:
    fluid = {"density": 2, "pressure": 0.5, "velocity": ["0.1 * sin(2*pi*y)", 0, "0.2 * sin(2*pi*x)"]}
    solver = {"method": "ctt", "ansatz": "noncompact", "order": 2}
    run = {"domain": unit_torus([32, 32, 1]), "matter": {"fluid": fluid}, "solver": solver}
    return problem(run, lambda solution: max(violations(solution, points_in_box(run, 20), 1 / 32)), 3e-3)


def tensor_waves() -> Problem:
    h = "0.05 * cos(2*pi*z)"
    geometry = {
        "metric": {"xx": f"1 + {h}", "yy": f"1 / (1 + {h})", "yz": "0.04 * sin(2*pi*(x + 0.1))"},
        "curvature": {"xy": "0.3 * sin(2*pi*z)", "yz": "0.2 * sin(2*pi*(x + 0.1))"},
    }
    phi = {"value": "1 + 0.02 * cos(2*pi*y)", "momentum": "0.5 + 0.02 * sin(2*pi*y)"}
    matter = {"potential": "0.5 * phi^2", "fields": {"phi": phi}, "net_momentum": "remove"}
    run = {"domain": unit_torus(12), "geometry": geometry, "matter": matter}

    def error(solution: Solution) -> float:
        return max(any_violations(solution, points_in_box(run, 10), 1 / 12, lambda c: 0.5 * c["phi"] ** 2))

    return problem(run, error, 6e-3)


def slow_hole() -> Problem:
    """To leading order, a momentum P adds 5 P^2 / 8 to the ADM mass and P^2 / 8 to the hole's own."""
    moving = changed(hole(1, momentum=[0.05, 0, 0]), {"bare_mass": None, "target_mass": 1})
    run = {"domain": open_box(8, 16, "yz"), "mesh": {"levels": 2}, "puncture": [moving]}
    return problem(
        run, lambda solution: relative_error(solution.summary["adm"]["mass"] - 1, 0.05**2 / 2), 0.015
    )


def lattice_of_holes() -> Problem:
    """Over a cell of the lattice, psi^5 K^2 - (3/2) psi^-7 Abar^2 integrates to 24 pi m."""
    domain = {"lower": [0, 0, 0], "upper": [5, 5, 5], "cells": 12, "boundary": "reflective"}

    def error(solution: Solution) -> float:
        at = solution.sample((np.moveaxis(np.indices((12, 12, 12)), 0, -1) + 0.5) * 5 / 12)
        density = at["psi"] ** 5 * at["K"] ** 2 - 1.5 * np.sum(abar(at) ** 2, (-1, -2)) / at["psi"] ** 7
        return relative_error(1000 * np.mean(density), 24 * np.pi)

    return problem({"domain": domain, "puncture": [hole(1)]}, error, TOLERANCE)


def turning_cloud() -> Problem:
    """The current of a Gaussian of variance 4 that turns at the rate 0.05."""
    rho = "3e-4 * exp(-r^2 / 8)"
    matter = {"raw": {"rho": rho, "S": [f"-0.05 * y * {rho}", f"0.05 * x * {rho}", 0]}}
    run = {
        "domain": open_box(12, 16, "z"),
        "matter": matter,
        "solver": {"method": "ctt", "ansatz": "compact"},
    }
    spin = [0, 0, 3e-4 * (8 * np.pi) ** 1.5 * 0.05 * 8]
    return problem(run, lambda solution: relative_error(surface_charges(solution, 10)[1], spin), 2e-3)


def moving_kerr_hole() -> Problem:
    moving = hole(1, kind="kerr", spin=[0, 0, 0.5], momentum=[0.3, 0, 0])
    run = {"domain": open_box(4, 20, "z"), "puncture": [moving]}
    return problem(run, lambda solution: max(any_violations(solution, points_in_shell(2, 3, 10), 0.1)), 3e-3)


def moving_star(star: Run, mass: float, reach: float, bound: float, potential: str = "") -> Problem:
    run = star_run([star | {"velocity": [0.1, 0, 0]}], "yz", reach, potential, cells=8)
    four_momentum = mass / np.sqrt(1 - 0.1**2) * np.array([1, 0.1, 0, 0])

    def error(solution: Solution) -> float:
        adm = solution.summary["adm"]
        return relative_error([adm["mass"], *adm["momentum"]], four_momentum)

    return problem(changed(run, {"mesh.levels": 1}), error, bound)


PROBLEMS = {
    "plane wave": plane_wave(),
    "sheet of fluid": sheet_of_fluid(),
    "tensor waves": tensor_waves(),
    "slow hole": slow_hole(),
    "lattice of holes": lattice_of_holes(),
    "turning cloud": turning_cloud(),
    "moving Kerr hole": moving_kerr_hole(),
    "boson star": moving_star(MINI, 0.395020, 64, 3e-3, MASS_TERM),
    "TOV star": moving_star(POLYTROPE, 1.400160, 20, 6e-4),
}
