"""What would silently spoil a slice gets a warning, on standard error and in the summary."""

from pathlib import Path

import pytest

from support.problems import hole, open_box, universe
from support.program import cttk
from support.run_file import Run, changed
from support.solver import Solution, attempt


def cloud(value: str, *holes: Run) -> Run:
    matter = {"potential": "0.5 * phi^2", "fields": {"phi": {"value": value}}}
    return {"domain": open_box(16, 32, "xyz"), "matter": matter, "puncture": list(holes)}


SPOILED = {
    "not periodic in y": changed(universe(), {"matter.fields.phi": {"value": "1 + 0.1 * y"}}),
    "under-resolved": changed(universe(), {"matter.fields.phi": {"value": "1 + 0.01 * cos(12*pi*x)"}}),
    # Level 0 takes 17 of these waves for one. The finest level would resolve them, but lies elsewhere.
    "has another wave": changed(
        universe([64, 16, 16]),
        {
            "domain.upper": [4, 1, 1],
            "solver.tolerance": 1e-3,
            "matter.fields.phi": {"value": "1 + 0.01 * cos(34*pi*x) * cos(pi*x/4)^32"},
            "mesh": {
                "follow_sources": False,
                "refine": [{"center": [2, 0.5, 0.5], "radius": 0.01, "level": 3}],
            },
        },
    ),
    "puncture 0 is unresolved": {"domain": open_box(8, 8), "puncture": [hole(1)]},
    "is unresolved": {
        "domain": open_box(8, 16, "z"),
        "mesh": {"levels": 3},
        "puncture": [{"position": [0, 0, 0], "bare_mass": 0.5, "spin": [0, 0, 0.8]}],
    },
    "the slice is flat": {"domain": open_box(8, 8), "matter": {"fields": {"phi": {"value": 1}}}},
    "the trace of geometry.curvature": universe() | {"geometry": {"curvature": {"xx": 0.1, "yy": 0.1}}},
    "reaches the open boundary": cloud("1e-3 * exp(-r^2 / 200)"),
    "flatten_at_punctures": cloud("1e-3 * exp(-r^2 / 16)", hole(1)),
}


@pytest.mark.parametrize("words", SPOILED)
def test_a_spoiled_slice_gets_its_warning_even_when_quiet(tmp_path: Path, words: str) -> None:
    outcome = attempt(SPOILED[words], tmp_path, "--quiet")
    assert "converged" in outcome.output()
    assert any(line.startswith("warning: ") and words in line for line in outcome.stderr.splitlines())
    assert "iteration" not in outcome.stderr
    assert words in Solution(tmp_path).warnings


def test_a_large_odd_side_is_warned_of_before_the_solve(tmp_path: Path) -> None:
    outcome = attempt(universe([1026, 16, 16]), tmp_path, "--dry-run")
    assert "cannot halve 513x16x16 cells" in outcome.stderr
    assert "cannot halve" not in attempt(universe([1024, 16, 16]), tmp_path, "--dry-run").stderr


def test_a_warning_is_printed_once_from_three_ranks(tmp_path: Path) -> None:
    assert attempt(SPOILED["not periodic in y"], tmp_path, ranks=3).stderr.count("not periodic in y") == 1


@pytest.mark.parametrize("run", [universe(), cloud("1e-3 * exp(-r^2 / 16)")], ids=["torus", "cloud"])
def test_good_data_get_no_warning(tmp_path: Path, run: Run) -> None:
    assert "warning" not in attempt(run, tmp_path).stderr
    assert Solution(tmp_path).summary["warnings"] == []


def test_an_option_for_the_other_format_of_export_is_named(tmp_path: Path) -> None:
    box = {"lower": [0, 0, 0], "upper": [1, 1, 1], "cells": 8, "boundary": "periodic"}
    attempt({"domain": box, "matter": {"potential": 1}}, tmp_path).output()
    options = ["--format", "uniform", "--cells", 4, "--max-level", 0]
    outcome = cttk("export", tmp_path / "solution.h5", "-o", tmp_path / "grid.h5", *options)
    assert outcome.status == 0
    assert outcome.stderr == "warning: --max-level has no effect: it is for --format grchombo\n"
