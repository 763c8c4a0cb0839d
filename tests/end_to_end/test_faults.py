"""What a cluster does to a job: kills, limits, signals and restarts."""

import shutil
import signal
from pathlib import Path

import numpy as np
import pytest

from support.interruption import interrupted
from support.measures import difference, points_in_box
from support.problems import hole, hole_in_cloud, open_box, universe
from support.program import ENVIRONMENT, PROGRAM, cttk
from support.run_file import changed, write_run
from support.solver import Solution, Solver, attempt

RESULTS = ["solution.h5", "solution.xdmf", "summary.json", "history.csv"]
POINTS = points_in_box(universe())


def results_in(folder: Path) -> list[bytes]:
    return [(folder / name).read_bytes() for name in RESULTS]


def first_residual(folder: Path) -> float:
    return float((folder / "history.csv").read_text().splitlines()[1].split(",")[1])


@pytest.fixture
def earlier(solve: Solver, tmp_path: Path) -> list[bytes]:
    """Puts a good result in tmp_path."""
    for name in RESULTS:
        shutil.copy(solve(universe(12)).folder / name, tmp_path)
    return results_in(tmp_path)


def test_a_failure_leaves_the_earlier_result_whole(earlier: list[bytes], tmp_path: Path) -> None:
    attempt(changed(universe(), {"solver.max_iterations": 1}), tmp_path).error(3)
    assert results_in(tmp_path) == earlier
    assert "not converged" in (tmp_path / "failed-summary.json").read_text()


def test_a_kill_leaves_the_earlier_result_whole(earlier: list[bytes], tmp_path: Path) -> None:
    assert interrupted(universe(), tmp_path, signal.SIGKILL).status == -signal.SIGKILL
    assert results_in(tmp_path) == earlier


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_limit_on_file_size_is_reported_and_leaves_the_earlier_result_whole(
    earlier: list[bytes], tmp_path: Path, ranks: int
) -> None:
    # 8 MiB: enough for MPI's own files, but not for the solution.
    limited = ["bash", "-c", 'ulimit -f 8192; exec "$@"', "bash", PROGRAM]
    run = write_run(changed(universe(40), {"solver.tolerance": 1e-2}), tmp_path)
    assert "solution.h5" in cttk("solve", run, "-o", tmp_path, ranks=ranks, program=limited).error(1)
    assert results_in(tmp_path) == earlier
    assert list(tmp_path.glob("*partial*")) == []


@pytest.mark.parametrize(("ranks", "ranks_after"), [(1, 3), (3, 2)])
def test_sigterm_saves_and_stops_and_resume_goes_on_with_other_ranks(
    solve: Solver, tmp_path: Path, ranks: int, ranks_after: int
) -> None:
    assert "--resume" in interrupted(universe(), tmp_path, signal.SIGTERM, ranks).error(3)
    assert (tmp_path / "checkpoint.h5").exists()
    assert not (tmp_path / "solution.h5").exists()

    attempt(universe(), tmp_path, "--resume", ranks=ranks_after).output()
    assert first_residual(tmp_path) < 0.2 * first_residual(solve(universe()).folder)
    assert difference(Solution(tmp_path), solve(universe()), POINTS) < 1e-8
    assert not (tmp_path / "checkpoint.h5").exists()


@pytest.mark.parametrize("ranks", [1, 2])
def test_sigusr1_saves_once_and_goes_on(solve: Solver, tmp_path: Path, ranks: int) -> None:
    outcome = interrupted(universe(), tmp_path, signal.SIGUSR1, ranks)
    assert "converged" in outcome.output()
    assert outcome.stderr.count("saved ") == 1
    assert difference(Solution(tmp_path), solve(universe()), POINTS) < 1e-8


def test_a_state_saved_at_an_interval_survives_a_kill(solve: Solver, tmp_path: Path) -> None:
    interrupted(changed(universe(), {"solver.checkpoint_seconds": 1e-9}), tmp_path, signal.SIGKILL)
    outcome = attempt(universe(), tmp_path, "--resume")
    assert "resuming from" in outcome.stderr
    assert difference(Solution(tmp_path), solve(universe()), POINTS) < 1e-8
    assert list(tmp_path.glob("*partial*")) == []


def test_a_refined_solve_that_ran_out_of_iterations_resumes(solve: Solver, tmp_path: Path) -> None:
    run = hole_in_cloud()
    attempt(changed(run, {"solver.max_iterations": 8}), tmp_path, ranks=2).error(3)
    assert "unfinished" in cttk("check", tmp_path / "checkpoint.h5").error(2)
    attempt(run, tmp_path, "--resume").output()
    assert first_residual(tmp_path) < 1e-2
    assert difference(Solution(tmp_path), solve(run), points_in_box(run)) < 1e-8


def test_a_guess_of_another_resolution_saves_iterations_and_changes_nothing(
    solve: Solver, tmp_path: Path
) -> None:
    attempt(universe(24), tmp_path, "--guess", solve(universe()).path).output()
    guessed, cold = Solution(tmp_path), solve(universe(24))
    assert guessed.summary["iterations"] < cold.summary["iterations"]
    assert difference(guessed, cold, POINTS) < 1e-8


def test_a_guess_from_a_smaller_box_and_another_form_of_W_changes_nothing(
    solve: Solver, tmp_path: Path
) -> None:
    small = solve({"domain": open_box(6, 16, "z"), "puncture": [hole(1, spin=[0, 0, 0.3])]})
    run = changed(hole_in_cloud(), {"solver.ansatz": "compact"})
    attempt(run, tmp_path, "--guess", small.path).output()
    assert difference(Solution(tmp_path), solve(run), points_in_box(run)) < 1e-8


def test_a_run_without_a_launcher_shares_no_temporary_folder_with_other_runs(tmp_path, monkeypatch):
    (tmp_path / "no folder").touch()
    monkeypatch.setitem(ENVIRONMENT, "TMPDIR", str(tmp_path / "no folder"))
    attempt(universe(), tmp_path).output()


def test_a_checkpoint_of_the_same_mesh_is_read_bit_for_bit_into_other_blocks(tmp_path: Path) -> None:
    run = changed(hole_in_cloud(32), {"solver.max_iterations": 3, "mesh.follow_sources": False})
    attempt(run, tmp_path, ranks=3).error(3)
    saved = tmp_path / "saved"
    saved.mkdir()
    (saved / "solution.h5").write_bytes((tmp_path / "checkpoint.h5").read_bytes())
    (saved / "summary.json").write_bytes((tmp_path / "summary.json").read_bytes())

    outcome = attempt(changed(run, {"solver.tolerance": 0.5}), tmp_path, "--resume")
    assert outcome.status == 0
    assert "interpolating" not in outcome.stderr
    before, after = Solution(saved), Solution(tmp_path)
    assert not np.array_equal(before.stored("u")[0], after.stored("u")[0])
    for field in ("u", "Wx", "Wy", "Wz"):
        for level in (0, 1):
            old, new = (
                values[np.lexsort(centres.T)]
                for centres, values in (before.stored(field, level), after.stored(field, level))
            )
            assert old.any()
            assert np.array_equal(old, new)
