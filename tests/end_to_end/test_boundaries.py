"""Mirrors, and the other conditions face by face."""

from typing import Any

import pytest

from support.einstein import violations
from support.measures import difference, points_in_box, points_in_shell, relative_error
from support.problems import hole, mirrors, open_box, unit_torus
from support.run_file import Run, changed
from support.solver import Solver

CLOUD = "exp(-(x^2 + 1.2 * y^2 + 1.5 * z^2) / 12)"
# So that the whole and the half refine the same cells.
EVERYWHERE = {"refine": [{"radius": 100, "level": 1}], "follow_sources": False}


def cloud(reflected: str, value: str, momentum: str, **solver: Any) -> Run:
    return {
        "domain": open_box(12, 24, reflected),
        "matter": {"potential": "0.5 * phi^2", "fields": {"phi": {"value": value, "momentum": momentum}}},
        "solver": {"tolerance": 1e-10, **solver},
    }


def even_cloud(reflected: str, **solver: Any) -> Run:
    return cloud(reflected, f"0.01 * {CLOUD}", f"0.005 * {CLOUD}", **solver)


@pytest.mark.parametrize(
    ("reflected", "ansatz"),
    [("z", "direct"), ("xy", "direct"), ("xyz", "direct"), ("xyz", "compact"), ("xyz", "noncompact")],
)
def test_a_reflected_cloud_equals_the_whole(solve: Solver, reflected: str, ansatz: str) -> None:
    part, whole = solve(even_cloud(reflected, ansatz=ansatz)), solve(even_cloud("", ansatz=ansatz))
    assert difference(part, whole, points_in_shell(0, 11)) < 1e-7
    assert part.summary["adm"]["mass"] == pytest.approx(whole.summary["adm"]["mass"], abs=1e-8)


def test_a_mirror_may_be_the_upper_face(solve: Solver) -> None:
    below = {"upper": [12, 0, 12], "cells": [24, 12, 24], "boundary.y_upper": "reflective"}
    run = changed(even_cloud(""), {"domain." + key: value for key, value in below.items()})
    assert difference(solve(run), solve(even_cloud("")), points_in_shell(0, 11)) < 1e-7


def test_a_field_that_is_odd_across_a_mirror_equals_the_whole(solve: Solver) -> None:
    half, whole = (
        solve(cloud(r, f"0.004 * z * {CLOUD}", f"0.001 * z * (1 + x) * {CLOUD}")) for r in ("z", "")
    )
    points = points_in_shell(0, 11)
    assert difference(half, whole, points) < 1e-7
    for name in ("phi", "Pi_phi"):
        assert relative_error(half.sample(points)[name], whole.sample(points)[name]) < 1e-12


def test_a_puncture_off_the_mirror_has_its_image(solve: Solver) -> None:
    above = hole(1, [1, 0, 3], momentum=[0.1, 0, -0.2], spin=[0.1, 0.2, 0.3])
    image = hole(1, [1, 0, -3], momentum=[0.1, 0, 0.2], spin=[-0.1, -0.2, 0.3])
    common = {"mesh": EVERYWHERE, "solver": {"tolerance": 1e-10}}
    half = solve({"domain": open_box(8, 16, "z"), "puncture": [above], **common})
    whole = solve({"domain": open_box(8, 16), "puncture": [above, image], **common})
    assert difference(half, whole, points_in_shell(0, 7)) < 1e-7
    for name, value in whole.summary["adm"].items():
        assert half.summary["adm"][name] == pytest.approx(value, abs=1e-7)


def test_a_refined_half_space_equals_the_whole_to_discretisation_error(solve: Solver) -> None:
    holes = [hole(1, [s * 2, 0, 0], momentum=[0, s * 0.3, 0], spin=[0, 0, 0.2]) for s in (1, -1)]
    half, whole = (
        solve({"domain": open_box(16, 24, r), "mesh": {"levels": 3}, "puncture": holes}) for r in ("z", "")
    )
    assert difference(half, whole, points_in_shell(0, 15)) < 1e-5
    assert half.summary["adm"]["mass"] == pytest.approx(whole.summary["adm"]["mass"], abs=1e-5)


def test_a_box_of_six_mirrors_equals_an_eighth_of_the_torus(solve: Solver) -> None:
    phi = {"value": "1 + 0.1 * cos(2*pi*x) * cos(2*pi*y)", "momentum": "0.5 + 0.2 * cos(2*pi*z)"}
    torus = {
        "domain": unit_torus(20),
        "matter": {"potential": "0.5 * phi^2", "fields": {"phi": phi}},
        "solver": {"tolerance": 1e-10},
    }
    eighth = changed(torus, {"domain.upper": [0.5] * 3, "domain.cells": 10, "domain.boundary": "reflective"})
    assert difference(solve(eighth), solve(torus), points_in_box(torus)) < 1e-7


def test_a_box_that_is_periodic_along_one_axis_obeys_the_constraints(solve: Solver) -> None:
    string = "(1 + 0.3 * cos(pi * z / 6)) * exp(-(x^2 + y^2) / 12)"
    changes = {"domain.boundary": mirrors("xy") | {"z": "periodic"}, "domain.cells": [24, 24, 48]}
    solution = solve(changed(cloud("xy", f"0.005 * {string}", f"0.002 * {string}"), changes))
    points = points_in_shell(0, 6) + [0, 0, 10]
    measured = violations(solution, points, 0.5, lambda f: 0.5 * f["phi"] ** 2)
    print(measured)
    assert measured.hamiltonian < 1e-3
    assert measured.momentum < 1e-3
    assert "adm" not in solution.summary


def test_the_asymptotic_condition_makes_a_small_box_almost_as_good_as_a_large_one(solve: Solver) -> None:
    def u_near_the_face(half_side: int, levels: int) -> float:
        run = {
            "domain": open_box(half_side, 24, "z"),
            "mesh": {"levels": levels},
            "puncture": [hole(1, spin=[0, 0, 0.4])],
        }
        return float(solve(run).sample([[12, 5, 0]])["psi"][0]) - 1 - 0.5 / 13

    assert u_near_the_face(16, 3) == pytest.approx(u_near_the_face(128, 6), rel=5e-3)
