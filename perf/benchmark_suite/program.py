"""Runs cttk_perf, and turns its flat counters into a tree."""

import json
import re
from typing import Any

from .launch import BenchmarkError, Json, Launcher

_BOOKKEEPING = {
    "family_index",
    "per_family_instance_index",
    "repetitions",
    "repetition_index",
    "threads",
    "iterations",
    "real_time",
    "cpu_time",
}


def _with_lists(tree: Any) -> Any:
    if not isinstance(tree, dict):
        return tree
    if tree and all(key.isdigit() for key in tree):
        return [_with_lists(tree[key]) for key in sorted(tree, key=int)]
    return {key: _with_lists(value) for key, value in tree.items()}


def _insert(tree: Json, path: str, value: Any) -> None:
    *branches, leaf = path.split("/")
    for branch in branches:
        tree = tree.setdefault(branch, {})
    tree[leaf] = value


def _describe(context: Json) -> Json:
    keys = ("host_name", "date", "num_cpus", "mhz_per_cpu", "load_avg", "backend", "kokkos", "cttk", "hypre")
    return {
        **{key: context[key] for key in keys if key in context},
        "ranks": int(context["ranks"]),
        "threads": int(context["threads"]),
        "largest_cpu_cache_bytes": max((cache["size"] for cache in context["caches"]), default=0),
    }


def run_program(launcher: Launcher, groups: list[str], cells: int, *options: str) -> Json:
    """Runs the benchmarks under the given paths, such as "machine/bandwidth"."""
    path = launcher.scratch / "cttk_perf.json"
    selection = f"--benchmark_filter=^({'|'.join(groups)})/"
    launcher.run("cttk_perf", [f"--cells={cells}", selection, f"--benchmark_out={path}", *options])
    report = json.loads(path.read_text())
    tree: Json = {"context": _describe(report["context"])}
    if tree["context"]["ranks"] != launcher.ranks:
        raise BenchmarkError(f"the launcher started {tree['context']['ranks']} rank(s), not {launcher.ranks}")
    for benchmark in report["benchmarks"]:
        name = re.sub("/iterations:.*", "", benchmark["name"])
        for key, value in benchmark.items():
            if key == "label":
                _insert(tree, f"{name}/block", value)
            elif key not in _BOOKKEEPING and not isinstance(value, str):
                _insert(tree, f"{name}/{key}", value)
    result: Json = _with_lists(tree)
    return result
