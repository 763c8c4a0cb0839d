"""Tiny runs through every method, form of W, boundary and command, for builds with sanitizers."""

import json
import os
from pathlib import Path

import h5py
import numpy as np
import pytest

from support.measures import difference, points_in_box, relative_error
from support.problems import hole, hole_in_cloud, mirrors, open_box, universe, universe_with_net_momentum
from support.program import SOURCE, cttk
from support.run_file import Run, changed, write_run
from support.solver import Solution, Solver, attempt

pytestmark = pytest.mark.smoke

TOLERANCE = 1e-4
FIELD = {"real": "0.002 * exp(-r^2 / 16)", "momentum_imaginary": "0.002 * exp(-r^2 / 16)"}
NOISE = {"mean": 1, "rms": 0.01, "max_mode": 1, "seed": 3}
PROBLEMS = {
    "cttk, order 6, random field, chosen psi": changed(
        universe_with_net_momentum(12),
        {
            "solver.order": 6,
            "solver.conformal_factor": "1 + 0.002 * cos(2*pi*y)",
            "matter.net_momentum": "remove",
            "matter.fields.phi.value": NOISE,
        },
    ),
    "ctt, noncompact, order 2, odd cells, fluid": changed(
        universe([9, 11, 10]),
        {
            "solver": {"method": "ctt", "ansatz": "noncompact", "order": 2},
            "matter.fluid": {"density": 0.5, "velocity": [0, 0, "0.1 * sin(2*pi*x)"]},
        },
    ),
    "cttk, refined": changed(
        universe(12), {"mesh.refine": [{"center": [0.1] * 3, "radius": 0.05, "level": 1}]}
    ),
    "hybrid, compact, extrapolating, octant, complex field": {
        "domain": changed(open_box(12, 16, "xyz"), {"boundary": mirrors("xyz", "extrapolating")}),
        "mesh": {"levels": 1},
        "matter": {"potential": "0.5 * c_abs2", "complex_fields": {"c": FIELD}},
        "solver": {"ansatz": "compact"},
    },
    "hybrid, asymptotic, hole in a cloud": changed(
        hole_in_cloud(16, 0), {"puncture": [hole(1, [-9, 6, 3], spin=[0.01, 0, 0.02])]}
    ),
    "curved torus, free curvature, a hole": universe(8)
    | {
        "geometry": {"metric": {"xy": "0.02 * sin(2*pi*z)"}, "curvature": {"xz": "0.1 * cos(2*pi*y)"}},
        "matter": {"potential": 0.01, "net_momentum": "ignore"},
        "puncture": [hole(0.1, [0.5] * 3, spin=[0, 0, 1e-3])],
    },
    "moving Kerr hole, order 2": {
        "domain": open_box(3, 16, "yz"),
        "puncture": [hole(1, kind="kerr", momentum=[0.1, 0, 0])],
        "solver": {"order": 2},
    },
    "target mass, half space": {
        "domain": open_box(4, 16, "z"),
        "puncture": [changed(hole(1, spin=[0, 0, 0.2]), {"bare_mass": None, "target_mass": 1})],
    },
}


def quick(run: Run) -> Run:
    return changed(run, {"solver.tolerance": TOLERANCE})


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_small_problem_solves_and_check_agrees_with_its_summary(solve: Solver, name: str) -> None:
    solution = solve(quick(PROBLEMS[name]))
    assert solution.summary["residual"] <= TOLERANCE
    checked = json.loads(cttk("check", solution.path, "--json").output())
    for constraint in ("hamiltonian", "momentum"):
        assert checked[constraint] == pytest.approx(solution.summary["constraints"][constraint], rel=1e-6)
        assert checked[constraint] < 0.3


@pytest.mark.parametrize("name", ["cttk, refined", "hybrid, asymptotic, hole in a cloud"])
def test_three_ranks_give_the_answer_of_one(solve: Solver, name: str) -> None:
    run = quick(PROBLEMS[name])
    assert difference(solve(run, 3), solve(run), points_in_box(run, 20)) < 100 * TOLERANCE


@pytest.mark.skipif("CTTK_OTHER_PROGRAM" not in os.environ, reason="CTTK_OTHER_PROGRAM names no second build")
@pytest.mark.parametrize("name", PROBLEMS)
def test_another_build_gives_the_same_answer(solve: Solver, name: str) -> None:
    """Both take the same steps, so they agree far below the tolerance."""
    run = quick(PROBLEMS[name])
    other = solve(run, program=os.environ["CTTK_OTHER_PROGRAM"])
    assert difference(other, solve(run), points_in_box(run, 20)) < 0.01 * TOLERANCE


def test_a_failure_on_three_ranks_is_resumed_on_one(solve: Solver, tmp_path: Path) -> None:
    run = quick(universe(8))
    assert "not converged" in attempt(run, tmp_path, "--set", "solver.max_iterations=2", ranks=3).error(3)
    assert "resuming" in attempt(run, tmp_path, "--resume").stderr
    assert difference(Solution(tmp_path), solve(run), points_in_box(run, 20)) < 100 * TOLERANCE


def test_bad_input_is_refused(tmp_path: Path) -> None:
    assert "NaN" in attempt(changed(universe(8), {"matter.potential": "log(-phi)"}), tmp_path).error(2)


def test_converge_solves_at_three_resolutions(tmp_path: Path) -> None:
    run = changed(quick(universe([8, 8, 1])), {"matter.fields.phi": {"value": "1 + 0.1 * cos(2*pi*x)"}})
    assert "K.mean" in cttk("converge", write_run(run, tmp_path), "-o", tmp_path).output()
    assert len(list(tmp_path.glob("*/solution.h5"))) == 3


def test_both_exports_make_their_folders_and_hold_the_solution(solve: Solver, tmp_path: Path) -> None:
    solution = solve(quick(universe(8)))
    K = solution.stored("K")[1]
    for name in ("uniform", "grchombo"):
        cttk("export", solution.path, "--format", name, "-o", tmp_path / name / "data.h5").output()
    with h5py.File(tmp_path / "uniform/data.h5") as file:
        assert relative_error(np.sort(file["K"][:], axis=None), np.sort(K)) < 1e-13
    with h5py.File(tmp_path / "grchombo/data.h5") as file:
        assert np.isin(K, file["level_0/data:datatype=0"][:]).all()


def test_an_imported_parameter_file_passes_a_dry_run(tmp_path: Path) -> None:
    (tmp_path / "run.toml").write_text(cttk("import", SOURCE / "examples/grtresna-params.txt").output())
    assert str(32**3) in cttk("solve", tmp_path / "run.toml", "--dry-run").output()


def test_info_counts_the_ranks() -> None:
    assert cttk("info", ranks=2).output().count("MPI ranks: 2") == 1
