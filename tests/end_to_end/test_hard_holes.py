"""Fast spins and momenta, distant boundaries, and targets that can and cannot be met."""

from pathlib import Path

import pytest

from support.problems import hole, open_box
from support.run_file import Run
from support.solver import Solver, attempt


def alone(puncture: Run, half_side: float, levels: int, cells: int = 16) -> Run:
    return {"domain": open_box(half_side, cells, "z"), "mesh": {"levels": levels}, "puncture": [puncture]}


def aiming(key: str, spin: float) -> Run:
    return {"position": [0, 0, 0], key: 1, "spin": [0, 0, spin]}


def test_a_spin_of_1000_nears_the_limit_and_both_ends_have_one_mass(solve: Solver) -> None:
    summary = solve(alone(hole(1, spin=[0, 0, 1000]), 2048, 18)).summary
    assert 1000 / summary["adm"]["mass"] ** 2 == pytest.approx(0.9282, abs=2e-4)  # arXiv:0805.4192
    assert summary["punctures"][0]["mass"] == pytest.approx(summary["adm"]["mass"], rel=1e-3)


def test_a_momentum_of_100_bare_masses_solves(solve: Solver) -> None:
    summary = solve(alone(hole(1, momentum=[100, 0, 0]), 8192, 16)).summary
    assert 100 < summary["adm"]["mass"] < 120
    assert summary["constraints"]["hamiltonian"] < 1e-4


def test_a_boundary_at_ten_million_needs_24_levels(solve: Solver) -> None:
    solution = solve(alone(hole(1, spin=[0, 0, 0.5]), 2**22, 24))
    assert solution.summary["adm"]["mass"] == pytest.approx(1.0846851, abs=1e-5)


@pytest.mark.parametrize(("cells", "most"), [(8, 24), (64, 23)])
def test_no_advice_asks_for_more_levels_than_are_allowed(tmp_path: Path, cells: int, most: int) -> None:
    domain = open_box(2 ** (most - 1) * cells, 2 * cells, "xyz")
    outcome = attempt(
        {"domain": domain, "mesh": {"levels": 20}, "puncture": [hole(1)]}, tmp_path, "--dry-run"
    )
    assert f"allow {most} levels; with those, shrink the box by a factor of 2 " in outcome.stderr


@pytest.mark.parametrize(
    ("puncture", "words"),
    [
        (aiming("target_mass", 0.94), "limit of 0.9282"),
        (aiming("horizon_mass", 0.99), "limit of 0.9837"),
        (aiming("target_mass", 0.925), "does not resolve the bare mass"),
    ],
)
def test_a_target_out_of_reach_is_no_solution(tmp_path: Path, puncture: Run, words: str) -> None:
    outcome = attempt(alone(puncture, 32, 6), tmp_path)
    assert outcome.status == 3
    assert words in outcome.stderr


def test_a_mesh_that_misses_the_spin_does_not_meet_the_target(tmp_path: Path) -> None:
    outcome = attempt(alone(aiming("target_mass", 0.9), 32, 0), tmp_path)
    assert outcome.status == 3
    assert "does not resolve the bare mass" in outcome.stderr


def test_a_spin_of_0_9_is_met(solve: Solver) -> None:
    assert solve(alone(aiming("target_mass", 0.9), 32, 11)).summary["adm"]["mass"] == pytest.approx(
        1, abs=5e-4
    )


def test_a_horizon_mass_gives_the_known_bare_mass(solve: Solver) -> None:
    """Bare mass 1 and spin 0.5 have chi = 0.425187, by a spectral solve."""
    puncture = {"position": [0, 0, 0], "horizon_mass": (0.5 / 0.425187) ** 0.5, "spin": [0, 0, 0.5]}
    solution = solve(alone(puncture, 128, 9), ranks=2)
    assert solution.summary["punctures"][0]["bare_mass"] == pytest.approx(1, abs=2e-5)
    assert not list(solution.folder.glob("horizon*"))


def test_order_2_on_one_level_takes_newtons_few_steps_to_the_answer_of_a_refined_copy(solve: Solver) -> None:
    """A level that covers the whole box is the same grid, but takes the light cycle."""
    run = {
        "puncture": [hole(1, [1, 0.3, 0.2], spin=[0.1, 0.2, 0.3])],
        "solver": {"order": 2, "tolerance": 1e-10},
    }
    one = solve(run | {"domain": open_box(8, 32), "mesh": {"levels": 0}}).summary
    two = solve(run | {"domain": open_box(8, 16), "mesh": {"refine": [{"radius": 20, "level": 1}]}}).summary
    assert one["cells"] == two["cells"]
    assert one["iterations"] <= 5 < two["iterations"]
    assert one["adm"]["mass"] == pytest.approx(two["adm"]["mass"], abs=1e-9)
