"""Bad input and problems without a solution: the right status, one message with the cause, no result."""

import json
from pathlib import Path

import pytest

from support.problems import hole, hole_in_cloud, open_box, universe, universe_with_net_momentum
from support.program import cttk
from support.run_file import Run, changed, write_run
from support.solver import attempt

VALUE = "matter.fields.phi.value"
STRONG_CLOUD = {
    "domain": open_box(16, 16, "xyz"),
    "matter": {"raw": {"rho": "0.3 * exp(-r^2 / 25)"}},
    "solver": {"max_iterations": 60},
}


def torus(changes: Run) -> Run:
    return changed(universe(), changes)


# The run, its exit status, and what the message must hold.
FROM_ANY_RANKS = {
    "unknown key": (torus({"solver.tolerence": 1e-6}), 2, ["run.toml:", "tolerence", "tolerance"]),
    "formula that does not parse": (torus({VALUE: "1 + sin(x"}), 2, ["run.toml:", VALUE]),
    "formula that gives NaN": (torus({VALUE: "sqrt(x - 0.5)"}), 2, [VALUE, "NaN"]),
    "NaN on one rank alone": (
        torus({"domain.cells": 48, VALUE: "1 + sqrt((x - 0.906)^2 + (y - 0.76)^2 + (z - 0.844)^2 - 1e-5)"}),
        2,
        [VALUE, "NaN"],
    ),
    "negative potential": (torus({"matter.potential": -5}), 3, ["K^2 < 0", "24 pi G rho", " at ("]),
    "net momentum": (universe_with_net_momentum(), 3, ["net momentum", "remove", "ignore"]),
    "too few iterations": (torus({"solver.max_iterations": 2}), 3, ["not converged", "max_iterations"]),
    "more memory than any node has": (torus({"domain.cells": 4096}), 2, ["memory", "GB"]),
}
OTHERS = {
    "conformal factor too curved": (
        torus({"solver.conformal_factor": "1 + 0.1 * cos(6*pi*x)"}),
        3,
        ["K^2 < 0", "lap psi", "conformal_factor"],
    ),
    "negative mean density in ctt": (torus({"matter.potential": -5, "solver.method": "ctt"}), 3, ["K^2 < 0"]),
    "strong cloud": (STRONG_CLOUD, 3, ["no solution"]),
    "cttk with an open face": (changed(hole_in_cloud(), {"solver.method": "cttk"}), 2, ["hybrid"]),
    "hole too heavy for its torus": (torus({"puncture": [hole(0.6, [0.5] * 3)]}), 2, ["too heavy"]),
    "cloud without the mirror's symmetry": (
        changed(hole_in_cloud(), {"domain": open_box(12, 16, "y"), "puncture": None}),
        2,
        ["symmetry", VALUE],
    ),
    "spin in the mirror's plane": (
        {"domain": open_box(8, 16, "z"), "puncture": [hole(1, spin=[0.1, 0, 0])]},
        2,
        ["spin"],
    ),
    "spin beyond Bowen-York's reach": (
        {
            "domain": open_box(8, 16, "z"),
            "mesh": {"levels": 3},
            "puncture": [{"position": [0, 0, 0], "target_mass": 1, "spin": [0, 0, 1.5]}],
        },
        3,
        ["target_mass"],
    ),
    "fluid faster than light": (
        torus({"matter.fluid": {"density": 1, "velocity": [1.5, 0, 0]}}),
        2,
        ["light"],
    ),
    "too many levels": (torus({"mesh.levels": 25}), 2, ["mesh.levels", "24"]),
    "a huge level 0 under a source to follow": (
        changed(hole_in_cloud(), {"domain.cells": 8192}),
        2,
        ["memory", "level 0 alone"],
    ),
    "a huge direct solve": (torus({"domain.cells": [1000001, 1, 1]}), 2, ["memory"]),
    "more than 2^31 cells a level": (
        torus({"mesh.refine": [{"radius": 1, "level": 16}]}),
        2,
        ["memory"],
    ),
}


@pytest.mark.parametrize(
    ("name", "ranks"),
    [(name, ranks) for name in FROM_ANY_RANKS for ranks in (1, 3)] + [(name, 1) for name in OTHERS],
)
def test_a_failure_has_its_status_one_message_and_no_solution(tmp_path: Path, name: str, ranks: int) -> None:
    run, status, words = (FROM_ANY_RANKS | OTHERS)[name]
    outcome = attempt(run, tmp_path, ranks=ranks)
    message = outcome.error(status)
    print(message)
    assert [word for word in words if word not in message] == []
    assert outcome.stdout == ""
    assert list(tmp_path.glob("solution*")) == []
    if status == 3:
        assert json.loads((tmp_path / "summary.json").read_text())["converged"] is False


def test_all_mistakes_are_named_at_once_with_their_lines(tmp_path: Path) -> None:
    path = write_run(
        torus({"domain.boundary": "periodc", "matter.potential": "ph^2", "solver.order": 3}), tmp_path
    )
    message = cttk("solve", path, "-o", tmp_path).error(2)
    lines = [line.split(" = ")[0] for line in path.read_text().splitlines()]
    for key in ("domain.boundary", "matter.potential", "solver.order"):
        place = f"run.toml:{lines.index(key.split('.')[1]) + 1}"
        assert any(place in line and key in line for line in message.splitlines()), message


@pytest.mark.parametrize("ranks", [1, 3])
def test_an_output_folder_that_cannot_be_made_is_found_before_the_solve(tmp_path: Path, ranks: int) -> None:
    path = write_run(universe(), tmp_path)
    outcome = cttk("solve", path, "-o", path / "inside a file", ranks=ranks)
    assert "inside a file" in outcome.error(2)
    assert "iteration" not in outcome.stderr


@pytest.mark.parametrize(
    ("arguments", "ranks", "word"),
    [
        ([], 1, "solve"),
        (["solve"], 3, "RUN"),
        (["solve", "absent.toml"], 3, "absent.toml"),
        (["solve", "run.toml", "--frobnicate"], 1, "--frobnicate"),
        (["check", "absent.h5"], 3, "absent.h5"),
        (["import", "absent.txt"], 1, "absent.txt"),
    ],
)
def test_a_bad_command_line_is_bad_input(arguments: list[str], ranks: int, word: str) -> None:
    assert word in cttk(*arguments, ranks=ranks).error(2)
