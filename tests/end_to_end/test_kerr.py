"""Kerr holes: alone, moving, in a cloud and in binaries."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from support.any_metric import any_violations
from support.measures import points_in_shell
from support.problems import hole, open_box
from support.program import cttk
from support.run_file import Run
from support.solver import Solution, Solver, attempt


def kerr(mass: float, position: list[float], spin: list[float], **more: Any) -> Run:
    return hole(mass, position, kind="kerr", spin=spin, **more)


def run_of(holes: list[Run], half_side: float, levels: int, reflected: str = "z") -> Run:
    return {"domain": open_box(half_side, 16, reflected), "mesh": {"levels": levels}, "puncture": holes}


def horizons(solution: Solution) -> list[dict[str, Any]]:
    return list(json.loads(cttk("horizons", solution.path).output()))


@pytest.mark.parametrize("chi", [0, 0.99])
def test_one_hole_is_exact_about_any_axis(solve: Solver, chi: float) -> None:
    spin = 4 * chi * np.array([1, -2, 2]) / 3
    solution = solve(run_of([kerr(2, [0.3, 0, -0.2], list(spin))], 32, 5, ""))
    assert solution.summary["adm"]["mass"] == pytest.approx(2, abs=1e-8)
    assert solution.summary["adm"]["angular_momentum"] == pytest.approx(list(spin), abs=2e-5)
    assert max(any_violations(solution, points_in_shell(1, 4, 20), 0.02)) < 1e-7
    assert horizons(solution)[0]["chi"] == pytest.approx(chi, abs=1e-4)
    assert solution.warnings == ""


def test_a_moving_hole_has_the_energy_of_special_relativity(solve: Solver) -> None:
    solution = solve(run_of([kerr(1, [0, 0, 0], [0, 0, 0.9], momentum=[0.3, 0, 0])], 256, 9))
    assert solution.summary["adm"]["mass"] == pytest.approx(np.sqrt(1.09), rel=1e-4)
    assert solution.summary["adm"]["momentum"] == pytest.approx([0.3, 0, 0], abs=3e-4)
    assert horizons(solution)[0]["chi"] == pytest.approx(0.9, abs=1e-4)


@pytest.mark.long
def test_a_hole_in_a_cloud_obeys_the_constraints(solve: Solver) -> None:
    cloud = "2e-3 * exp(-r^2 / 16)"
    phi = {"value": f"x * {cloud}", "momentum": f"0.4 * y * {cloud}"}
    matter = {"potential": "0.08 * phi^2", "fields": {"phi": phi}, "flatten_at_punctures": True}
    solution = solve(run_of([kerr(1, [0, 0, 0], [0, 0, 0.99])], 32, 7) | {"matter": matter})
    errors = any_violations(solution, points_in_shell(1, 6, 20), 0.1, lambda c: 0.08 * c["phi"] ** 2)
    assert max(errors) < 3e-3


@pytest.mark.long
@pytest.mark.parametrize("companion", ["bowen_york", "kerr"])
def test_a_binary_in_orbit_keeps_its_spins(solve: Solver, companion: str) -> None:
    chi = 0.99 if companion == "kerr" else 0.1
    holes = [
        kerr(0.5, [4, 0, 0], [0, 0, 0.2475], momentum=[0, 0.11, 0]),
        hole(0.5, [-4, 0, 0], kind=companion, spin=[0, 0, -chi / 4], momentum=[0, -0.11, 0]),
    ]
    solution = solve(run_of(holes, 64, 9))
    assert max(any_violations(solution, points_in_shell(0, 3, 20), 0.15)) < 3e-3
    assert [horizon["chi"] for horizon in horizons(solution)] == pytest.approx([0.99, chi], abs=0.01)


@pytest.mark.long
def test_horizon_masses_are_met_in_a_binary(solve: Solver) -> None:
    holes = [
        {"kind": "kerr", "position": [x, 0, 0], "horizon_mass": 0.5, "spin": [0, 0, 0.2475]} for x in (3, -3)
    ]
    found = horizons(solve(run_of(holes, 64, 9)))
    assert [horizon["mass"] for horizon in found] == pytest.approx([0.5, 0.5], abs=2e-6)


def test_a_spin_above_the_limit_is_bad_input(tmp_path: Path) -> None:
    outcome = attempt(run_of([kerr(2, [0, 0, 0], [0, 0, 4.1])], 16, 2), tmp_path)
    assert outcome.status == 2
    assert "1.025 times the mass squared" in outcome.stderr
