"""The answer depends neither on the number of ranks nor on the build."""

import json
import os

import pytest

from support.measures import difference, points_in_box
from support.problems import hole_in_cloud, universe, universe_with_net_momentum
from support.program import cttk
from support.run_file import changed
from support.solver import Solver

NOISE = {"mean": 1, "rms": 0.02, "max_mode": 2, "seed": 5}
# All are solved to 1e-10, of the residual.
AGREEMENT = 1e-8
PROBLEMS = {
    "random torus": changed(
        universe_with_net_momentum(24), {"matter.net_momentum": "remove", "matter.fields.phi.value": NOISE}
    ),
    "refined hole in a cloud": hole_in_cloud(12, 2),
    "prime cells": changed(universe([13, 11, 17]), {"solver.method": "ctt", "solver.order": 6}),
}


@pytest.mark.parametrize("ranks", [2, 3, 5])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_any_number_of_ranks_gives_the_answer_of_one(solve: Solver, problem: str, ranks: int) -> None:
    run = PROBLEMS[problem]
    one, many = solve(run), solve(run, ranks)
    assert many.summary["ranks"] == ranks
    assert difference(many, one, points_in_box(run)) < AGREEMENT
    assert many.summary["cells"] == one.summary["cells"]
    assert len(many.summary["warnings"]) == len(one.summary["warnings"])
    for group in ("K", "adm"):
        for name, value in one.summary.get(group, {}).items():
            assert many.summary[group][name] == pytest.approx(value, rel=AGREEMENT, abs=1e-12)


@pytest.mark.slow
def test_64_ranks_give_the_answer_of_one(solve: Solver) -> None:
    run = changed(universe(32), {"mesh.refine": [{"center": [0.3, 0.3, 0.3], "radius": 0.1, "level": 1}]})
    assert difference(solve(run, 64), solve(run), points_in_box(run)) < AGREEMENT


def test_a_solution_is_checked_and_sampled_alike_on_any_number_of_ranks(solve: Solver) -> None:
    solution = solve(PROBLEMS["refined hole in a cloud"], 2)
    checked = json.loads(cttk("check", solution.path, "--json", ranks=3).output())
    for name in ("hamiltonian", "momentum"):
        assert checked[name] == pytest.approx(solution.summary["constraints"][name], rel=1e-6)
    points = solution.folder / "two.csv"
    points.write_text("1,2,3\n-4,0.5,0\n")
    assert (
        cttk("sample", solution.path, points, ranks=3).output()
        == cttk("sample", solution.path, points).output()
    )


@pytest.mark.skipif("CTTK_OTHER_PROGRAM" not in os.environ, reason="CTTK_OTHER_PROGRAM names no second build")
@pytest.mark.parametrize("problem", PROBLEMS)
def test_another_build_gives_the_same_answer(solve: Solver, problem: str) -> None:
    run = PROBLEMS[problem]
    other = solve(run, program=os.environ["CTTK_OTHER_PROGRAM"])
    assert difference(other, solve(run), points_in_box(run)) < AGREEMENT
