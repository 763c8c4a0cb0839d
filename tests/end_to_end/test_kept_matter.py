"""The ctt method with the matter as it is given, K as a profile, and phantom fields."""

import math
from pathlib import Path

import numpy as np
import pytest

from support import Array
from support.einstein import violations
from support.measures import observed_order, points_in_shell
from support.problems import hole, open_box, unit_torus
from support.run_file import Run, changed
from support.solver import Solver, attempt

KEPT = {"method": "ctt", "rescale_matter": False}


def standard_star() -> Array:
    """Isotropic radius and energy density for p = 100 rho_0^2, rho_0 = 1.28e-3 at the centre.

    With h = 1 + 200 rho_0 the lapse goes as 1 / h, and psi and chi = alpha psi obey Poisson equations.
    """

    def energy_and_pressure(state: Array) -> tuple[float, float]:
        rest = max((1.256 * state[0] / state[2] - 1) / 200, 0)
        return rest + 100 * rest**2, 100 * rest**2

    def rate(r: float, state: Array) -> Array:
        (e, p), (psi, psi_r, chi, chi_r) = energy_and_pressure(state), state
        source = 2 * np.pi * psi**4
        return np.array(
            [psi_r, -source * psi * e - 2 * psi_r / r, chi_r, source * chi * (e + 6 * p) - 2 * chi_r / r]
        )

    step, state, rows = 0.005, np.array([1.0, 0, 1, 0]), []
    for r in 1e-9 + step * np.arange(2600):
        rows.append([round(r, 6), energy_and_pressure(state)[0]])
        first = rate(r, state)
        second = rate(r + step / 2, state + step / 2 * first)
        third = rate(r + step / 2, state + step / 2 * second)
        state = state + step / 6 * (first + 2 * second + 2 * third + rate(r + step, state + step * third))
    return np.array(rows) * [(state[0] + (r + step) * state[1]) ** 2, 1]


def star_run(folder: Path, factor: float) -> Run:
    np.savetxt(folder / "star.dat", np.vstack([standard_star(), [[20, 0], [40, 0], [300, 0]]]))
    return {
        "domain": open_box(128, 48, "xyz"),
        "mesh": {"levels": 5, "follow_sources": False, "refine": [{"radius": 8.5, "level": 5}]},
        "tables": {"star": {"file": folder / "star.dat"}},
        "matter": {"fluid": {"density": f"{factor} * max(star(r), 0)"}},
        "solver": KEPT,
    }


def test_the_standard_neutron_star_has_its_published_mass(solve: Solver, tmp_path: Path) -> None:
    solution = solve(star_run(tmp_path, 1))
    assert solution.summary["adm"]["mass"] == pytest.approx(1.400160, abs=2e-5)
    assert solution.sample([[0, 0, 0]])["psi"][0] == pytest.approx(1.193913, abs=1e-5)
    assert "rescales" not in solution.warnings


def test_matter_without_a_slice_is_called_too_heavy(tmp_path: Path) -> None:
    outcome = attempt(changed(star_run(tmp_path, 1.5), {"mesh": {"levels": 3}}), tmp_path)
    assert outcome.status == 3
    assert "too heavy" in outcome.stderr


def test_K_as_a_profile_is_kept_and_the_constraints_converge(solve: Solver) -> None:
    points, errors = points_in_shell(0, 4), []
    for cells in (32, 64):
        run = {"domain": open_box(8, cells, "xyz"), "matter": {"raw": {"rho": "3e-3 * exp(-r^2 / 3)"}}}
        solution = solve(run | {"solver": KEPT | {"K": "0.2 * exp(-r^2 / 4 - x^2 / 8)"}})
        errors.append(violations(solution, points, 16 / cells))
    columns, squares = solution.sample(points), np.sum(points**2, 1)
    assert columns["K"] == pytest.approx(0.2 * np.exp(-squares / 4 - points[:, 0] ** 2 / 8), abs=1e-5)
    assert columns["rho"] == pytest.approx(3e-3 * np.exp(-squares / 3), abs=1e-7)
    assert observed_order(error.hamiltonian for error in errors) > 3.5
    assert observed_order(error.momentum for error in errors) > 3.5


@pytest.mark.parametrize("size", [1e-12, 1e-20])
def test_a_weak_source_is_solved_as_well_as_a_strong_one(solve: Solver, size: float) -> None:
    run = {"domain": open_box(8, 32, "xyz"), "matter": {"raw": {"rho": f"{size} * exp(-r^2 / 3)"}}}
    solution = solve(run | {"solver": KEPT})
    centres, u = solution.stored("u")
    r = np.linalg.norm(centres, axis=1)
    newtonian = size * (3 * np.pi) ** 1.5 * np.array([math.erf(x / 3**0.5) for x in r]) / (2 * r)
    assert u == pytest.approx(newtonian, rel=2e-3, abs=0)
    assert solution.warnings == ""


def test_a_phantom_field_slows_the_expansion(solve: Solver) -> None:
    matter = {"potential": 1, "fields": {"phi": {"momentum": 1, "phantom": True}}}
    solution = solve({"domain": unit_torus(8), "matter": matter})
    assert solution.summary["K"]["mean"] == pytest.approx(-np.sqrt(24 * np.pi * (1 - 0.5)))
    assert solution.summary["constraints"]["hamiltonian"] < 1e-12


@pytest.mark.long
def test_a_phantom_field_holds_open_the_wormhole_of_ellis(solve: Solver) -> None:
    """With a throat of radius 1, psi^2 = 1 + 1 / (4 r^2), and there is no mass."""
    field = {"value": "atan(r - 0.25 / r) / sqrt(4 * pi)", "phantom": True}
    run = {"domain": open_box(512, 32, "xyz"), "mesh": {"levels": 12}, "matter": {"fields": {"phi": field}}}
    solution = solve(run | {"puncture": [hole(1)], "solver": KEPT})
    points = points_in_shell(0.3, 3)
    assert solution.sample(points)["psi"] == pytest.approx(np.sqrt(1 + 0.25 / np.sum(points**2, 1)), rel=1e-3)
    assert abs(solution.summary["adm"]["mass"]) < 2e-3
