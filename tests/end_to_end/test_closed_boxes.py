"""Holes, and the hybrid method, in boxes that are periodic or lie between mirrors."""

from pathlib import Path

import numpy as np
import pytest

from support.any_metric import any_violations
from support.einstein import violations
from support.measures import abar, difference, observed_order, points_in_shell
from support.problems import hole, universe
from support.run_file import Run, changed
from support.solver import Solver, attempt

PAIR = [
    hole(0.6, [2, 0.5, 0], momentum=[0.02, 0.1, -0.03], spin=[0.1, 0, 0.1]),
    hole(0.5, [-2.5, -1, 1], momentum=[-0.02, -0.1, 0.03], spin=[0, -0.05, 0]),
]


def lattice(holes: list[Run], cells: int, levels: int) -> Run:
    domain = {"lower": [-5] * 3, "upper": [5] * 3, "cells": cells, "boundary": "periodic"}
    return {"domain": domain, "mesh": {"levels": levels}, "puncture": holes}


def octant(cells: int, levels: int) -> Run:
    between_mirrors = {"domain.lower": [0, 0, 0], "domain.boundary": "reflective"}
    return changed(lattice([hole(1)], cells, levels), between_mirrors)


def on_the_faces() -> np.ndarray:
    points = np.random.default_rng(3).uniform(-5, 5, (600, 3))
    points[np.arange(600), np.arange(600) % 3] = 5
    return points


def test_a_lattice_meets_the_integral_identity(solve: Solver) -> None:
    solution = solve(octant(32, 2))
    centres = (np.moveaxis(np.indices((24, 24, 24)), 0, -1) + 0.5) * 5 / 24
    columns = solution.sample(centres)
    psi = columns["psi"]
    density = psi**5 * columns["K"] ** 2 - 1.5 * np.sum(abar(columns) ** 2, (-1, -2)) / psi**7
    assert 1000 * np.mean(density) == pytest.approx(24 * np.pi, rel=1e-4)
    assert solution.summary["K"]["mean"] < 0
    assert solution.warnings == ""


def test_an_octant_between_mirrors_is_the_periodic_box(solve: Solver) -> None:
    whole, part = solve(lattice([hole(1)], 32, 0)), solve(octant(16, 0))
    assert difference(whole, part, points_in_shell(1, 9)) < 1e-6


def test_a_hole_on_a_periodic_corner_is_one_in_the_middle(solve: Solver) -> None:
    middle, corner = solve(lattice([hole(1)], 32, 0)), solve(lattice([hole(1, [5, -5, 5])], 32, 0), ranks=2)
    points = points_in_shell(1, 9)
    for name in ("psi", "kxy"):
        assert corner.sample(points + 5)[name] == pytest.approx(middle.sample(points)[name], abs=1e-7)


@pytest.mark.parametrize("order", [2, 4, 6])
def test_a_lattice_converges_across_the_faces(solve: Solver, order: int) -> None:
    solutions = {cells: solve(octant(cells, 0) | {"solver": {"order": order}}) for cells in (24, 48)}
    errors = [violations(solution, on_the_faces(), 5 / cells) for cells, solution in solutions.items()]
    assert observed_order(error.hamiltonian for error in errors) > order - 0.3
    assert observed_order(error.momentum for error in errors) > order - 0.3


@pytest.mark.parametrize(("order", "method"), [(4, "hybrid"), pytest.param(2, "ctt", marks=pytest.mark.long)])
def test_a_pair_without_symmetry_converges_across_the_faces(solve: Solver, order: int, method: str) -> None:
    errors = []
    for cells in (32, 64):
        solver = {"order": order, "method": method, "tolerance": 1e-7}
        solution = solve(lattice(PAIR, cells, 0) | {"solver": solver})
        errors.append(violations(solution, on_the_faces(), 10 / cells))
    assert observed_order(error.hamiltonian for error in errors) > order - 0.7
    assert observed_order(error.momentum for error in errors) > order - 0.7


def test_a_hole_in_a_universe_with_matter_obeys_the_constraints(solve: Solver) -> None:
    phi = {"value": "0.1 + 0.01 * cos(pi*x/5) * cos(pi*y/5)", "momentum": 0.02}
    matter = {"potential": "0.05 * phi^2", "fields": {"phi": phi}, "flatten_at_punctures": True}
    solutions = {cells: solve(octant(cells, 1) | {"matter": matter}) for cells in (16, 32)}
    points = points_in_shell(3, 8)
    errors = [violations(s, points, 5 / n, lambda c: 0.05 * c["phi"] ** 2) for n, s in solutions.items()]
    assert observed_order(error.hamiltonian for error in errors) > 3.3
    assert observed_order(error.momentum for error in errors) > 3.3


def test_a_net_momentum_of_holes_is_refused_or_removed(solve: Solver, tmp_path: Path) -> None:
    run = lattice([hole(1, [2.5, 0, 0], momentum=[0, 0.2, 0]), hole(1, [-2.5, 0, 0])], 24, 0)
    refused = attempt(run, tmp_path)
    assert refused.status == 3
    assert "net momentum is (0, 0.2, 0)" in refused.stderr
    removed = solve(run | {"matter": {"net_momentum": "remove"}})
    assert [p["momentum"][1] for p in removed.summary["punctures"]] == pytest.approx([0.1, -0.1])
    assert "removed" in removed.warnings


def test_hybrid_converges_on_a_torus(solve: Solver) -> None:
    points = np.random.default_rng(4).uniform(0, 1, (100, 3))
    runs = {cells: changed(universe(cells), {"solver.method": "hybrid"}) for cells in (16, 32)}
    errors = [violations(solve(run), points, 1 / n, lambda c: 0.5 * c["phi"] ** 2) for n, run in runs.items()]
    assert observed_order(error.hamiltonian for error in errors) > 3.5
    assert observed_order(error.momentum for error in errors) > 3.5


@pytest.mark.long
def test_a_chain_of_holes_is_periodic_along_one_axis(solve: Solver) -> None:
    boundary = {"default": "asymptotic", "z": "periodic"}
    errors = []
    for n in (24, 48):
        domain = {
            "lower": [-10, -10, -5],
            "upper": [10, 10, 5],
            "cells": [2 * n, 2 * n, n],
            "boundary": boundary,
        }
        solution = solve({"domain": domain, "puncture": [hole(1, spin=[0, 0.1, 0.2])]})
        errors.append(any_violations(solution, points_in_shell(3, 6, 40), 10 / n))
    assert observed_order(error.hamiltonian for error in errors) > 3.3
    assert observed_order(error.momentum for error in errors) > 3.3
    assert "adm" not in solution.summary
