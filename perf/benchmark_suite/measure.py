"""Runs the chosen parts of the benchmark."""

from collections.abc import Callable, Collection
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from .accuracy import error_against_time
from .latency import count_binary
from .launch import BenchmarkError, Json, Launcher, NotMeasurable
from .program import run_program
from .scaling import scaling
from .sizes import Sizes
from .solves import cost_of_curvature, cost_of_refinement, cost_of_size
from .whole_runs import WHOLE_RUNS

PARTS = (
    "kernels",
    "v_cycle",
    "poisson",
    "profiles",
    "traffic",
    "latency",
    *WHOLE_RUNS,
    "scaling",
    "size",
    "refinement",
    "curved",
    "accuracy",
)


def _poisson(launcher: Launcher, side: int) -> Json:
    solvers: Json = run_program(replace(launcher, huge_pages_for_all=True), ["poisson"], side)["poisson"]
    for solver, choices in solvers.items():
        for choice, result in choices.items():
            if not (result["residual"] <= 1e-10 and result["error"] <= 1e-7):
                raise BenchmarkError(f"{solver} ({choice}) did not reach the Poisson solution: {result}")
    if "hypre" in solvers:
        best = {name: min(run["seconds"] for run in choices.values()) for name, choices in solvers.items()}
        solvers["speedup"] = best["hypre"] / best["cttk"]
    return solvers


def _traffic(launcher: Launcher, sizes: Sizes) -> Json:
    options = (f"--model-cells={sizes.model_cells}", f"--model-ranks={sizes.model_ranks}")
    traffic: Json = run_program(launcher, ["traffic"], sizes.traffic, *options)["traffic"]
    stages = [traffic["planned"]["outer"], *traffic["planned"]["levels"]]
    traffic["plan_matches_count"] = all(
        sum(rank[key] for rank in traffic["counted"]["ranks"])
        == sum(stage[f"{key}_of_all_ranks"] for stage in stages)
        for key in ("messages", "bytes")
    )
    return traffic


def measure(
    launcher: Launcher, sizes: Sizes, parts: Collection[str], progress: Callable[[str, Json], None]
) -> Json:
    """Calls `progress` before each part, with the results so far."""
    progress("machine and kernels" if "kernels" in parts else "machine", {})
    # The kernels' shares are of the bandwidth that their own process measured.
    first = ["machine", "kernels"] if "kernels" in parts else ["machine"]
    results: Json = {"sizes": asdict(sizes), **run_program(launcher, first, sizes.cells)}
    others: dict[str, Callable[[], Any]] = {
        "v_cycle": lambda: run_program(launcher, ["v_cycle"], sizes.cells)["v_cycle"],
        "poisson": lambda: _poisson(launcher, sizes.cells),
        "profiles": lambda: run_program(launcher, ["profiles"], sizes.cells)["profiles"],
        "traffic": lambda: _traffic(launcher, sizes),
        "latency": lambda: count_binary(
            launcher, sizes.binary, sizes.binary_levels, sizes.counted_ranks or launcher.ranks
        ),
        **{name: partial(run, launcher, sizes) for name, run in WHOLE_RUNS.items()},
        "scaling": lambda: scaling(
            launcher, results["context"]["backend"], sizes.small, sizes.cells, sizes.scaling_rounds
        ),
        "size": lambda: cost_of_size(launcher, sizes.small, sizes.large),
        "refinement": lambda: cost_of_refinement(launcher, sizes.binary, sizes.binary_levels),
        "curved": lambda: cost_of_curvature(launcher, sizes.small),
        "accuracy": lambda: error_against_time(launcher, sizes.accuracy),
    }
    for name, part in others.items():
        if name in parts:
            progress(name, results)
            try:
                results[name] = part()
            except NotMeasurable as reason:
                results[name] = {"not_measured": str(reason)}
    return results
