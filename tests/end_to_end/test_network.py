"""Ranks that share no memory and talk through TCP, on the loopback interface, as those of a cluster might."""

import signal
from collections.abc import Iterator
from pathlib import Path

import h5py
import pytest

from support.interruption import interrupted
from support.measures import difference, points_in_box, relative_error
from support.problems import hole_in_cloud, universe
from support.program import ENVIRONMENT, PROGRAM, cttk
from support.solver import Solution, Solver, attempt

TCP_ONLY = {
    "OMPI_MCA_btl": "self,tcp",
    "OMPI_MCA_btl_tcp_if_include": "127.0.0.1/8",
    "OMPI_MCA_btl_tcp_eager_limit": "256",  # so that a send waits for its receive
    "OMPI_MCA_osc": "^sm",
    "OMPI_MCA_sharedfp": "^sm",
}
PROBLEMS = {"uniform": universe(), "refined": hole_in_cloud(12, 1)}


@pytest.fixture(scope="module", autouse=True)
def tcp_only() -> Iterator[None]:
    with pytest.MonkeyPatch.context() as patch:
        for name, value in TCP_ONLY.items():
            patch.setitem(ENVIRONMENT, name, value)
        yield


def test_the_messages_do_go_through_tcp() -> None:
    log = cttk("info", ranks=2, program=["env", "OMPI_MCA_btl_base_verbose=30", PROGRAM])
    if "btl" not in log.stderr:
        pytest.skip("this is not Open MPI")
    assert "attempting to connect() to" in log.stderr


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_solve_that_is_stopped_resumed_and_exported_gives_the_answer_of_one_rank(
    solve: Solver, name: str, tmp_path: Path
) -> None:
    run = PROBLEMS[name]
    attempt(run, tmp_path, "--set", "solver.max_iterations=4", ranks=2).error(3)
    assert "resuming" in attempt(run, tmp_path, "--resume", ranks=3).stderr
    assert difference(Solution(tmp_path), solve(run), points_in_box(run)) < 1e-8

    for ranks in (1, 2):
        target = tmp_path / f"{ranks}.h5"
        cttk("export", tmp_path / "solution.h5", "--format", "grchombo", "-o", target, ranks=ranks).output()
    with h5py.File(tmp_path / "1.h5") as one, h5py.File(tmp_path / "2.h5") as two:
        finest = f"level_{one.attrs['num_levels'] - 1}/data:datatype=0"
        assert relative_error(two[finest][:], one[finest][:]) < 1e-14


def test_a_rank_that_dies_alone_ends_the_job(tmp_path: Path) -> None:
    assert interrupted(universe(), tmp_path, signal.SIGKILL, ranks=2).status != 0
    assert not (tmp_path / "solution.h5").exists()
