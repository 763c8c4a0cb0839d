"""Runs that launch every kernel, and are small enough for a slow device: `ctest -L device`."""

import functools
import os
import re
from collections.abc import Iterator
from pathlib import Path

import pytest

from support.measures import difference, points_in_box
from support.program import ENVIRONMENT, PROGRAM, SOURCE, Outcome, cttk
from support.solver import Solver
from support.tiny_problems import PROBLEMS, TOLERANCE

BUILT = Path(PROGRAM).parents[1] / "tests"
LOGGER = os.environ.get("CTTK_KERNEL_LOGGER", str(BUILT / "lib/libkernel_log.so"))
UNIT_TESTS = os.environ.get("CTTK_UNIT_TESTS", str(BUILT / "bin/solver_test"))
SMALL_UNIT_TESTS = [
    "Anderson.*",
    "Derivatives.*",
    "Folding.*",
    "Halo.*",
    "Loop.Black*",
    "Loop.Stages*",
    "Multigrid.AGridOfOddSides*",
    "Multigrid.Stretched*",
    "Physics.*",
    "Reductions.*",
]


@pytest.fixture(scope="module", autouse=True)
def kernel_log(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Path]:
    """Every run of this file adds its kernels' labels here."""
    path = tmp_path_factory.mktemp("kernels") / "labels"
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(ENVIRONMENT, "CTTK_KERNEL_LOG", str(path))
        for name in ("KOKKOS_TOOLS_LIBS", "KOKKOS_PROFILE_LIBRARY"):  # the second is Kokkos 3's
            patch.setitem(ENVIRONMENT, name, LOGGER)
        yield path


@functools.cache
def unit_tests(ranks: int) -> Outcome:
    chosen = "--gtest_filter=" + ":".join(SMALL_UNIT_TESTS)
    return cttk(chosen, "--gtest_color=no", ranks=ranks, program=[UNIT_TESTS])


def kernels_in_source() -> set[str]:
    """A label is a kernel's unless it names a Region."""
    files = [path for layer in ("kernels", "core", "drivers") for path in (SOURCE / layer).rglob("*.[ch]pp")]
    files.append(SOURCE / "perf/program/poisson_residual.cpp")  # the multigrid's tests use it
    code = "".join(path.read_text(encoding="utf-8") for path in files)
    return set(re.findall(r'"(cttk::\w+)"', re.sub(r'Region\s*\w*[({]\s*"[^"]*"', "", code)))


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_small_unit_tests_pass(ranks: int) -> None:
    outcome = unit_tests(ranks)
    assert outcome.status == 0, outcome.stdout + outcome.stderr
    assert [name for name in SMALL_UNIT_TESTS if f"OK ] {name.rstrip('*')}" not in outcome.stdout] == []


@pytest.mark.parametrize("name", PROBLEMS)
def test_one_rank_gives_the_known_answer(solve: Solver, name: str) -> None:
    run, error, bound = PROBLEMS[name]
    assert error(solve(run)) < bound


@pytest.mark.parametrize("name", PROBLEMS)
def test_two_ranks_give_the_answer_of_one(solve: Solver, name: str) -> None:
    run = PROBLEMS[name].run
    assert difference(solve(run, 2), solve(run), points_in_box(run, 20)) < 100 * TOLERANCE


@pytest.mark.skipif("CTTK_OTHER_PROGRAM" not in os.environ, reason="CTTK_OTHER_PROGRAM names no second build")
@pytest.mark.parametrize("name", PROBLEMS)
def test_another_build_gives_the_same_answer(
    solve: Solver, name: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    """Both take the same steps, so they agree far below the tolerance."""
    run = PROBLEMS[name].run
    own = solve(run)
    monkeypatch.delitem(ENVIRONMENT, "CTTK_KERNEL_LOG")
    other = solve(run, program=os.environ["CTTK_OTHER_PROGRAM"])
    assert difference(own, other, points_in_box(run, 20)) < 0.01 * TOLERANCE
    for measure in ("hamiltonian", "momentum"):
        expected = other.summary["constraints"][measure]
        assert own.summary["constraints"][measure] == pytest.approx(expected, rel=1e-3, abs=1e-10)


def test_these_runs_launch_every_kernel(solve: Solver, kernel_log: Path) -> None:
    """A new kernel needs a problem in tiny_problems.py, or a small unit test, that launches it."""
    for ranks in (1, 2):
        unit_tests(ranks)
        for problem in PROBLEMS.values():
            solve(problem.run, ranks)
    launched = set(re.findall(r"(?m)^cttk::(?!test_)\w+$", kernel_log.read_text()))
    assert launched == kernels_in_source()
