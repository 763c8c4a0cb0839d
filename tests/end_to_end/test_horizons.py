"""`cttk horizons` on solved slices. The finder's own tests use slices in closed form."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from support.problems import brill, hole, open_box, universe
from support.program import cttk
from support.run_file import Run
from support.solver import Solution, Solver


def horizons(solution: Solution, *options: str) -> list[dict[str, Any]]:
    outcome = cttk("horizons", solution.path, *options)
    assert outcome.stderr == ""
    return list(json.loads(outcome.output()))


def pair_at_rest(distance: float) -> Run:
    """psi is exact on any mesh. The second hole is the mirror's image."""
    return {"domain": open_box(8, 16, "xyz"), "puncture": [hole(1, [0, 0, distance / 2])]}


def ball(density: float) -> Run:
    return {
        "domain": open_box(16, 32, "xyz"),
        "mesh": {"levels": 4, "refine": [{"radius": 1.2, "level": 4}]},
        "matter": {"raw": {"rho": f"{density} * max(0, 1 - r^2)^6"}},
        "solver": {"method": "ctt"},
    }


def test_a_hole_at_rest_has_a_sphere_of_half_its_mass(solve: Solver) -> None:
    centre = [0.3, -0.2, 0.1]
    (found,) = horizons(solve({"domain": open_box(8, 16), "puncture": [hole(2, centre)]}), "--surfaces")
    assert np.linalg.norm(np.subtract(found.pop("surface"), centre), axis=-1) == pytest.approx(1, abs=1e-7)
    assert found == {
        "center": pytest.approx(centre),
        "area": pytest.approx(64 * np.pi),
        "irreducible_mass": pytest.approx(2),
        "spin": [0, 0, 0],
        "mass": pytest.approx(2),
        "chi": 0,
        "punctures": [0],
        "expansion": pytest.approx(0, abs=1e-8),
    }


def test_a_hole_and_its_image_share_a_horizon_only_below_the_known_distance(solve: Solver) -> None:
    """The area and the distance, 1.53239, are from a solution of the axisymmetric problem."""
    assert horizons(solve(pair_at_rest(1)))[1]["area"] == pytest.approx(200.35819, abs=1e-5)
    assert [found["punctures"] for found in horizons(solve(pair_at_rest(1.52)))] == [[0], [0, 0]]
    assert [found["punctures"] for found in horizons(solve(pair_at_rest(1.55)))] == [[0]]


def spinning_horizon(solve: Solver, spin: float, half_side: float, levels: int) -> dict[str, Any]:
    domain = open_box(half_side, 32, "z")
    (found,) = horizons(
        solve({"domain": domain, "mesh": {"levels": levels}, "puncture": [hole(1, spin=[0, 0, spin])]})
    )
    assert found["spin"] == pytest.approx([0, 0, spin], abs=1e-7 * spin)
    return found


@pytest.mark.parametrize(
    ("spin", "half_side", "levels", "irreducible_mass", "chi"),
    [(0.5, 64, 7, 1.0583750, 0.425187), (10, 128, 9, 2.6500128, 0.944955)],
)
def test_a_spinning_hole_has_the_masses_of_an_axisymmetric_spectral_solve(
    solve: Solver, spin: float, half_side: float, levels: int, irreducible_mass: float, chi: float
) -> None:
    found = spinning_horizon(solve, spin, half_side, levels)
    assert found["irreducible_mass"] == pytest.approx(irreducible_mass, rel=1e-5)
    assert found["chi"] == pytest.approx(chi, abs=1e-5)


@pytest.mark.long
def test_the_chi_of_a_bowen_york_hole_nears_its_limit(solve: Solver) -> None:
    assert spinning_horizon(solve, 1e5, 32768, 22)["chi"] == pytest.approx(0.9837, abs=1e-4)


def test_a_kerr_hole_of_spin_0_99_about_a_tilted_axis_has_its_mass_and_spin(solve: Solver) -> None:
    spin = [0.99 * along for along in (0.6, 0.48, -0.64)]
    run = {"domain": open_box(8, 16), "puncture": [hole(1, [0.1, 0.2, -0.1], kind="kerr", spin=spin)]}
    (found,) = horizons(solve(run))
    assert found["area"] == pytest.approx(8 * np.pi * (1 + np.sqrt(1 - 0.99**2)), rel=1e-8)
    assert found["chi"] == pytest.approx(0.99, abs=1e-8)
    assert found["spin"] == pytest.approx(spin, abs=1e-8)


@pytest.mark.long
def test_horizons_that_cross_periodic_faces_are_those_in_the_middle_of_the_box(solve: Solver) -> None:
    def pair(first: list[float], second: list[float]) -> list[dict[str, Any]]:
        domain = {"lower": [-4] * 3, "upper": [4] * 3, "cells": 32, "boundary": "periodic"}
        holes = [hole(1, first, spin=[0, 0.1, 0.05]), hole(0.5, second)]
        return horizons(solve({"domain": domain, "puncture": holes}))

    middle, corner = pair([-0.25, 0, 0], [0.25, 0, 0]), pair([3.75, 4, -4], [-3.75, 4, -4])
    assert [found["punctures"] for found in corner] == [[0], [1], [0, 1]]
    for one, other in zip(middle, corner, strict=True):
        assert other["area"] == pytest.approx(one["area"], rel=1e-6)
        assert other["spin"] == pytest.approx(one["spin"], abs=1e-6)


@pytest.mark.long
def test_a_strong_brill_wave_has_the_horizon_of_an_axisymmetric_spectral_solve(solve: Solver) -> None:
    (found,) = horizons(solve(brill(12, 64) | {"solver": {"order": 6}}))
    assert found["punctures"] == []
    assert found["area"] == pytest.approx(1090.6, rel=5e-4)


def test_a_ball_within_its_horizon_is_a_schwarzschild_hole_of_its_adm_mass(solve: Solver) -> None:
    solution = solve(ball(300))
    (found,) = horizons(solution)
    assert found["punctures"] == []
    assert found["mass"] == pytest.approx(solution.summary["adm"]["mass"], rel=1e-5)


def test_a_slice_without_a_horizon_gives_an_empty_list(solve: Solver) -> None:
    assert horizons(solve(ball(30))) == []
    assert horizons(solve(universe(8))) == []


def test_a_horizon_that_leaves_the_box_is_a_warning_and_not_a_result(solve: Solver) -> None:
    outcome = cttk("horizons", solve({"domain": open_box(4, 16), "puncture": [hole(10)]}).path)
    assert json.loads(outcome.output()) == []
    assert "edge of the box" in outcome.stderr


def test_a_missing_file_is_bad_input(tmp_path: Path) -> None:
    assert "solution.h5" in cttk("horizons", tmp_path / "solution.h5").error(2)
