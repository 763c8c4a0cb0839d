"""What a user waits for. These parts need only a build's `cttk`, so any release can be measured."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from .launch import BenchmarkError, Json, Launcher, NotMeasurable
from .sizes import Sizes
from .solves import cost_of_refinement, if_known, read_summary, solved, without_mirrors


def _answers(summary: Json) -> Json:
    return {
        **({"ADM mass": summary["adm"]["mass"]} if "adm" in summary else {}),
        "mean K": summary["K"]["mean"],
        "Hamiltonian error": summary["constraints"]["hamiltonian"],
        "momentum error": summary["constraints"]["momentum"],
    }


def _whole_run(launcher: Launcher, case: str, settings: Json) -> Json:
    start = time.perf_counter()
    with solved(launcher, case, settings) as folder:
        wall_seconds = time.perf_counter() - start
        summary = read_summary(folder)
    figures = {
        "whole run, s": wall_seconds,
        **{f"{phase}, s": summary["seconds"][phase] for phase in ("setup", "solve", "diagnostics", "output")},
        "iterations": summary["iterations"],
        "peak bytes a cell": summary["peak_memory_bytes"] / summary["cells"],
    }
    scales = {
        "mean K": max(-summary["K"]["min"], summary["K"]["max"]),
        **dict.fromkeys(("Hamiltonian error", "momentum error"), 1),  # they are relative already
    }
    return {
        "problem": f"{summary['cells']} cells",
        "figures": figures,
        "answers": _answers(summary),
        "scales": scales,
    }


def _cosmology(launcher: Launcher, sizes: Sizes) -> Json:
    output = if_known(launcher, "output.fields", "minimal")
    run = _whole_run(launcher, "cosmology", {"domain.cells": sizes.cells, **output})
    return run | {
        "problem": f"{run['problem']}, {'minimal' if output else 'all'} fields written",
        "unknowns_per_second": 3 * sizes.cells**3 / run["figures"]["solve, s"],  # W; K follows by algebra
    }


def _binary(launcher: Launcher, sizes: Sizes) -> Json:
    return _whole_run(launcher, "binary", {"domain.cells": sizes.binary, "mesh.levels": sizes.binary_levels})


def _brill_wave(launcher: Launcher, sizes: Sizes) -> Json:
    return _whole_run(launcher, "brill-wave", {"domain.cells": sizes.binary})


def _half_space(sizes: Sizes) -> Json:
    side = sizes.binary
    return {"domain.cells": [side, side, side // 2], "mesh.levels": sizes.binary_levels // 2}


def _stars(launcher: Launcher, sizes: Sizes) -> Json:
    return _whole_run(launcher, "stars", _half_space(sizes))


def _levels(launcher: Launcher, sizes: Sizes) -> Json:
    cost = cost_of_refinement(launcher, sizes.binary, sizes.binary_levels)
    refined, uniform = (1e9 * cost[mesh]["seconds_per_cell_and_iteration"] for mesh in ("other", "base"))
    figures = {"refined, ns": refined, "uniform, ns": uniform, "refined over uniform": cost["ratio"]}
    return {"problem": f"a cell and iteration of {cost['other']['cells']}", "figures": figures, "answers": {}}


def _sampling(launcher: Launcher, sizes: Sizes) -> Json:
    build = launcher.build.resolve()
    library = next((build / "lib").glob("libcttk.[0s]*"), None)
    if library is None:
        raise NotMeasurable(f"{build / 'lib'} has no libcttk: build the target libcttk.so")
    # Without these, a package may find another build's library.
    environment = {**os.environ, "PYTHONPATH": str(build / "python"), "CTTK_LIBRARY": str(library)}
    with solved(launcher, "../../examples/hole-in-cloud", _half_space(sizes)) as folder:
        script = Path(__file__).with_name("time_sampling.py")
        command = [sys.executable, "-B", str(script), str(folder / "solution.h5"), str(sizes.points)]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    if "ModuleNotFoundError" in done.stderr:
        raise NotMeasurable(f"{sys.executable}: {done.stderr.splitlines()[-1]}")
    if done.returncode != 0:
        raise BenchmarkError(f"sampling with {build / 'python'} failed:\n{done.stderr}")
    result = json.loads(done.stdout)
    return {
        "problem": f"{sizes.points} points",
        "figures": {"sample(), s": result["wall"], "processor time, s": result["processor"]},
        "answers": {"mean gxx": result["mean_gxx"]},
    }


Part = Callable[[Launcher, Sizes], Json]


def _unmirrored(part: Part) -> Part:
    """The time of a problem like it that has no symmetry."""

    def run(launcher: Launcher, sizes: Sizes) -> Json:
        more = (f"{key}={value}" for key, value in without_mirrors(launcher).items())
        return part(replace(launcher, settings=(*launcher.settings, *more)), sizes)

    return run


# Each gives the "problem" in words, its "figures", of which less is better, and its "answers".
WHOLE_RUNS: dict[str, Part] = {
    "cosmology": _cosmology,
    "cosmology_unmirrored": _unmirrored(_cosmology),
    "binary": _binary,
    "binary_unmirrored": _unmirrored(_binary),
    "brill_wave": _brill_wave,
    "stars": _stars,
    "sampling": _sampling,
}
COMPARABLE = {**WHOLE_RUNS, "refinement": _levels}
