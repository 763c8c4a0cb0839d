"""The CTT method, on problems made from their answers: lap psi = psi^5 K^2 / 12 - 2 pi psi^-3 rho_given."""

import math

import numpy as np
import pytest

from support.einstein import surface_charges, violations
from support.measures import largest, observed_order, points_in_box, relative_error
from support.problems import open_box, travelling_cloud, unit_torus, universe
from support.run_file import Run, changed
from support.solver import Solution, Solver

MASS, WIDTH = 1.0, 3.0


def star(cells: int, order: int) -> Run:
    """psi = 1 + MASS erf(r / WIDTH) / (2r), with K = 0."""
    psi = f"(1 + {MASS / 2} * erf(max(r, 1e-9) / {WIDTH}) / max(r, 1e-9))"
    rho = f"{MASS / (np.pi**1.5 * WIDTH**3)} * exp(-(r / {WIDTH})^2) * {psi}^3"
    return {
        "domain": open_box(16, 2 * cells, "xyz"),
        "mesh": {"refine": [{"radius": 3.9, "level": 1}], "follow_sources": False},
        "matter": {"raw": {"rho": rho}},
        "solver": {"method": "ctt", "order": order, "tolerance": 1e-10},
    }


def error_of_star(solution: Solution) -> float:
    errors = []
    for level in (0, 1):
        centres, u = solution.stored("u", level)
        r = np.linalg.norm(centres, axis=1)
        errors.append(largest(u - MASS / 2 * np.vectorize(math.erf)(r / WIDTH) / r))
    return largest(errors)


@pytest.mark.parametrize(("order", "least_order"), [(2, 1.8), (4, 3.6), (6, 5.3)])
def test_an_open_refined_mesh_converges_at_its_order(solve: Solver, order: int, least_order: float) -> None:
    solutions = [solve(star(cells, order)) for cells in (32, 64)]
    assert all(cells > 0 for solution in solutions for cells in solution.uncovered_cells())
    assert observed_order(map(error_of_star, solutions)) >= least_order
    mass_errors = [abs(solution.summary["adm"]["mass"] - MASS) for solution in solutions]
    observed_order(mass_errors)
    assert mass_errors[1] < {2: 1e-3, 4: 1e-5, 6: 1e-6}[order]


@pytest.mark.parametrize("given_K", [None, -6])
def test_a_torus_gives_the_psi_and_K_that_its_density_was_made_from(
    solve: Solver, given_K: int | None
) -> None:
    ripple = "0.01 * cos(2*pi*x) * sin(2*pi*(y + z))"
    rho = f"(1 + {ripple})^8 * 36 / (24 * pi) + 6 * pi * {ripple} * (1 + {ripple})^3"
    run = {"domain": unit_torus(24), "matter": {"raw": {"rho": rho}}, "solver": {"method": "ctt"}}
    solution = solve(changed(run, {"solver.K": given_K}))
    centres, u = solution.stored("u")
    x, y, z = 2 * np.pi * centres.T
    assert relative_error(u, 0.01 * np.cos(x) * np.sin(y + z)) < 2e-4
    assert list(solution.summary["K"].values()) == pytest.approx([-6] * 3, rel=1e-6)


def test_a_scalar_field_on_a_torus_obeys_the_constraints_with_its_rescaled_momentum(solve: Solver) -> None:
    runs = {cells: changed(universe(cells), {"solver.method": "ctt"}) for cells in (16, 32)}
    measured = [
        violations(solve(run), points_in_box(run), 1 / cells, lambda f: 0.5 * f["phi"] ** 2)
        for cells, run in runs.items()
    ]
    assert observed_order(v.hamiltonian for v in measured) >= 3.6
    assert observed_order(v.momentum for v in measured) >= 3.6

    solution = solve(runs[16])
    centres, momentum = solution.stored("Pi_phi")
    asked = 0.5 + 0.2 * np.cos(2 * np.pi * (centres[:, 1] - centres[:, 2]))
    assert relative_error(momentum, asked / solution.stored("psi")[1] ** 6) < 1e-12
    assert "rescales the matter" in solution.warnings


def test_an_open_box_has_the_momentum_and_spin_of_the_given_current(solve: Solver) -> None:
    solution = solve(changed(travelling_cloud(32), {"solver.method": "ctt"}))
    # The moments of a Gaussian of variance 4 about `centre`, which drifts and turns at the rate 0.05.
    mass, centre = 3e-4 * (8 * np.pi) ** 1.5, np.array([1, -0.5, 0.3])
    momentum = mass * np.array([0.1 - 0.05 * centre[1], 0.05 * centre[0] - 0.2, 0.15])
    spin = np.cross(centre, momentum) + [0, 0, mass * 0.05 * 8]
    adm = solution.summary["adm"]
    assert relative_error([adm["momentum"], adm["angular_momentum"]], [momentum, spin]) < 1e-5
    assert relative_error(surface_charges(solution, 14), [momentum, spin]) < 1e-3
