"""A problem with mirrors is solved on one side of them first, and must give the whole box's answer."""

import csv
import signal
from pathlib import Path

import numpy as np
import pytest

from support.interruption import interrupted
from support.problems import hole, open_box, unit_torus
from support.run_file import Run, changed
from support.solver import Solution, attempt


def binary(**second: object) -> Run:
    holes = [
        hole(0.5, [3, 0, 0], momentum=[0, 0.2, 0]),
        hole(0.5, [-3, 0, 0], momentum=[0, -0.2, 0]) | second,
    ]
    return {"domain": open_box(32, 32), "mesh": {"levels": 2}, "puncture": holes}


def torus(value: str, momentum: str, **solver: object) -> Run:
    matter = {"potential": "0.5 * phi^2 + 1", "fields": {"phi": {"value": value, "momentum": momentum}}}
    return {"domain": unit_torus(64), "matter": matter, "solver": solver}


def with_targets() -> Run:
    holes = [{"position": [x, 0, 0], "target_mass": 1, "momentum": [0, x / 20, 0]} for x in (3, -3)]
    return {"domain": open_box(16, 32), "mesh": {"levels": 3}, "puncture": holes}


def cloud_about_a_hole() -> Run:
    phi = {"value": "1e-3 * r^2 * exp(-r^2 / 9)", "momentum": "1e-4 * r^2 * exp(-r^2 / 9)"}
    holes = [hole(1, spin=[0, 0, 0.2])]
    return {"domain": open_box(16, 64), "matter": {"fields": {"phi": phi}}, "puncture": holes}


def wave() -> Run:
    metric = {"xx": "1 + 0.3 * exp(-r^2 / 4)", "xy": "0.05 * x * y * exp(-r^2 / 4)"}
    return {"domain": open_box(8, 64), "geometry": {"metric": metric}}


WAVES = "0.1 * (sin(2*pi*x) + cos(2*pi*(y - 1/8)) + sin(2*pi*z) + sin(4*pi*z + 1))"
MIRRORED = {
    "orbit": (binary(), "x = 0, y = 0, z = 0", 2),
    "unequal": (binary(bare_mass=0.4, momentum=[0.01, -0.2, 0], spin=[0, 0, 0.05]), "z = 0", 1),
    "targets": (with_targets(), "x = 0, y = 0, z = 0", 1),
    "torus": (torus(f"1 + {WAVES}", "0.3"), "x = 0.25, y = 0.125", 3),
    "odd field": (
        torus("0.2 * sin(2*pi*x)", "0.1 * sin(2*pi*x) * cos(2*pi*y)", method="ctt"),
        "x = 0, y = 0, z = 0",
        1,
    ),
    "cloud": (cloud_about_a_hole(), "z = 0", 1),
    "curved": (wave(), "x = 0, y = 0, z = 0", 1),
}


def solved(run: Run, folder: Path, *options: object, ranks: int = 1) -> tuple[Solution, str]:
    outcome = attempt(run, folder, *options, ranks=ranks)
    outcome.output()
    return Solution(folder), outcome.stderr


def history(solution: Solution) -> list[int]:
    with (solution.folder / "history.csv").open() as file:
        return [int(row["iteration"]) for row in csv.DictReader(file)]


def assert_same_slice(found: Solution, expected: Solution) -> None:
    for name in ("psi", "K") if found.summary["K"]["mean"] else ("psi",):
        np.testing.assert_allclose(found.stored(name)[1], expected.stored(name)[1], rtol=1e-7, atol=1e-7)
    for one, other in zip(found.summary["punctures"], expected.summary["punctures"], strict=True):
        assert one["bare_mass"] == pytest.approx(other["bare_mass"], rel=1e-7)
    assert found.warnings.replace(str(found.folder), "") == expected.warnings.replace(
        str(expected.folder), ""
    )


@pytest.mark.parametrize("name", MIRRORED)
def test_the_whole_box_takes_no_further_step_and_has_the_same_answer(name, tmp_path):
    run, planes, ranks = MIRRORED[name]
    found, progress = solved(run, tmp_path / "found", ranks=ranks)
    expected, plain = solved(changed(run, {"solver.use_mirrors": False}), tmp_path / "expected", ranks=ranks)
    assert f"mirror symmetry about {planes}:" in progress and "mirror" not in plain
    assert_same_slice(found, expected)
    numbers = [int(line.split()[1]) for line in progress.splitlines() if line.startswith("iteration")]
    assert numbers[-1] == numbers[-2] == found.summary["iterations"]
    if name != "targets":
        assert history(found) == list(range(found.summary["iterations"] + 1))


def test_a_tilted_spin_leaves_no_mirror(tmp_path):
    run = changed(binary(spin=[0.01, 0.02, 0.03]), {"solver.tolerance": 0.1})
    assert "mirror" not in solved(run, tmp_path)[1]


def test_an_asymmetry_that_the_search_misses_is_still_solved_for(tmp_path):
    one_cell = "(abs(x - 20.5/64) + abs(y - 9.5/64) + abs(z - 5.5/64) < 1e-6 ? 1e-3 : 0)"
    run = torus("1 + 0.1 * cos(2*pi*x)", f"0.3 + {one_cell}")
    run["matter"]["net_momentum"] = "ignore"
    found, progress = solved(run, tmp_path / "found")
    assert "mirror symmetry" in progress
    assert_same_slice(found, solved(changed(run, {"solver.use_mirrors": False}), tmp_path / "expected")[0])


def test_a_solve_that_is_stopped_between_its_mirrors_is_resumed(tmp_path):
    whole = solved(binary(), tmp_path / "whole")[0]
    short = attempt(changed(binary(), {"solver.max_iterations": 3}), tmp_path / "short")
    assert "max_iterations = 3" in short.error(3) and "iteration   4" not in short.stderr
    stopped = interrupted(binary(), tmp_path / "stopped", signal.SIGTERM)
    assert "stopped by a signal" in stopped.error(3) and "going on with the whole box" in stopped.stderr
    for name in ("short", "stopped"):
        resumed, progress = solved(binary(), tmp_path / name, "--resume")
        assert "resuming" in progress
        assert_same_slice(resumed, whole)
