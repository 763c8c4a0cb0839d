"""Figures from whole runs of `cttk solve`."""

import csv
import json
import shutil
import statistics
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from pathlib import Path

from .launch import BenchmarkError, Json, Launcher

CASES = Path(__file__).resolve().parent.parent / "cases"
_NOT_CONVERGED = 3
_WARM_UP = 4  # iterations are cheaper until Anderson's history is full
_TIMED = 5


@contextmanager
def solved(launcher: Launcher, case: str, settings: Json, may_stop: bool = False) -> Iterator[Path]:
    """Yields the output folder, and then removes it: a large solution takes gigabytes."""
    folder = launcher.scratch / "solve"
    arguments = ["solve", str(CASES / f"{case}.toml"), "--quiet", "-o", str(folder)]
    # The launcher's settings are the user's, but a solve that is cut short must stay so.
    own = [f"{key}={value}" for key, value in settings.items()]
    for setting in [*launcher.settings, *own] if may_stop else [*own, *launcher.settings]:
        arguments += ["--set", setting]
    try:
        launcher.run("cttk", arguments, (0, _NOT_CONVERGED) if may_stop else (0,))
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@cache
def _knows(launcher: Launcher, key: str, value: str) -> bool:
    trial = ["solve", str(CASES / "cosmology.toml"), "--dry-run", "--set", f"{key}={value}"]
    return "memory" in launcher.run("cttk", trial, accepted=(0, 2))


def if_known(launcher: Launcher, key: str, value: str) -> Json:
    """The setting, or none if the build is older than it."""
    return {key: value} if _knows(launcher.using(1, 1), key, value) else {}


def without_mirrors(launcher: Launcher) -> Json:
    """With them, most iterations are of a part of the box."""
    return if_known(launcher, "solver.use_mirrors", "false")


def read_summary(folder: Path) -> Json:
    summary: Json = json.loads((folder / "summary.json").read_text())
    return summary


def time_iterations(launcher: Launcher, case: str, settings: Json) -> Json:
    """The median time of an iteration, from a solve that is cut short."""
    capped = {**settings, "solver.max_iterations": _WARM_UP + _TIMED, "solver.tolerance": 1e-13}
    capped |= without_mirrors(launcher)
    with solved(launcher, case, capped, may_stop=True) as folder:
        summary = read_summary(folder)
        if summary["iterations"] <= _WARM_UP:
            raise BenchmarkError(f"{case} ended too soon to be timed: {summary.get('failure', 'converged')}")
        with (folder / "history.csv").open() as history:
            clock = [float(row["seconds"]) for row in csv.DictReader(history)]
    seconds = statistics.median(after - before for before, after in pairwise(clock[_WARM_UP:]))
    return {
        "cells": summary["cells"],
        "seconds_per_iteration": seconds,
        "seconds_per_cell_and_iteration": seconds / summary["cells"],
    }


def _compared(base: Json, other: Json) -> Json:
    key = "seconds_per_cell_and_iteration"
    return {"base": base, "other": other, "ratio": other[key] / base[key]}


def cost_of_size(launcher: Launcher, small: int, large: int) -> Json:
    return _compared(*(time_iterations(launcher, "cosmology", {"domain.cells": n}) for n in (small, large)))


def cost_of_curvature(launcher: Launcher, side: int) -> Json:
    """The cosmology with a tensor wave in its metric, against the same without; and counts of steps."""
    wave = {"geometry.metric": '{xx = "1 + 0.1 * cos(k*z)", yy = "1 / (1 + 0.1 * cos(k*z))"}'}
    results: Json = {"iterations": []}
    for method in ("hybrid", "ctt"):
        flat = {"domain.cells": side, "solver.method": method, "matter.net_momentum": "ignore"}
        results[method] = _compared(*(time_iterations(launcher, "cosmology", s) for s in (flat, flat | wave)))
    for cells in (side // 2, side):
        settings = {"domain.cells": max(cells // 2, 8), **without_mirrors(launcher)}
        with solved(launcher, "brill-wave", settings) as folder:
            results["iterations"].append({key: read_summary(folder)[key] for key in ("cells", "iterations")})
    return results


def cost_of_refinement(launcher: Launcher, side: int, levels: int) -> Json:
    """Against the same holes on a uniform grid of about as many cells. Covered cells do not count."""
    refined = time_iterations(launcher, "binary", {"domain.cells": side, "mesh.levels": levels})
    uniform_side = 16 * max(1, round(refined["cells"] ** (1 / 3) / 16))
    uniform = time_iterations(launcher, "binary", {"domain.cells": uniform_side, "mesh.levels": 0})
    return {"levels": levels, **_compared(uniform, refined)}
