#!/usr/bin/env python3
"""Measures a build of cttk, compares builds and machines, and models scaling."""

import argparse
import json
import math
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import asdict, fields, replace
from pathlib import Path

from benchmark_suite.compare import compare_part, comparison_table
from benchmark_suite.latency import binary_model_table
from benchmark_suite.launch import BenchmarkError, Json, Launcher
from benchmark_suite.measure import PARTS, measure
from benchmark_suite.portability import portability_table
from benchmark_suite.sizes import QUICK, Sizes
from benchmark_suite.table import results_table
from benchmark_suite.weak_model import Hardware, model_table
from benchmark_suite.whole_runs import COMPARABLE

SHARED_SIZES = {
    "cells": "cells along a side for cosmology, kernels, v_cycle, poisson and profiles",
    "binary": "coarse cells along a side of the refined meshes",
    "points": "for sampling",
}
MEASURE_SIZES = SHARED_SIZES | {
    "small": "cells along a side for scaling, and the small grid of size",
    "large": "the same for the large grid of size",
    "model_cells": "the same for one GPU's share in the model",
    "counted_ranks": "the most ranks for latency, which may share cores",
}


def part_name(text: str) -> str:
    return "cosmology" if text == "solve" else text


def count(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def positive_number(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def load(path: Path, *parts: str) -> Json:
    try:
        results: Json = json.loads(path.read_text())
    except ValueError as error:
        raise BenchmarkError(f"{path} is not JSON: {error}") from error
    for part in parts:
        if not isinstance(results, dict) or part not in results:
            raise BenchmarkError(f"{path} has no results of `run.py measure --only {part}`")
    return results


def draw(results: Json, path: Path) -> None:
    try:
        from benchmark_suite.roofline import draw_roofline
    except ImportError:
        print(
            f"no roofline: {sys.executable} lacks matplotlib (Debian: use /usr/bin/python3)", file=sys.stderr
        )
    else:
        draw_roofline(results, path)


def chosen_sizes(arguments: argparse.Namespace) -> Sizes:
    chosen = {name: value for name in MEASURE_SIZES if (value := getattr(arguments, name, None))}
    return replace(QUICK if arguments.quick else Sizes(), **chosen)


def run_measure(arguments: argparse.Namespace) -> str:
    output: Path = arguments.output
    output.mkdir(parents=True, exist_ok=True)

    def save(results: Json) -> None:
        (output / "results.json").write_text(json.dumps(results, indent=1) + "\n")

    def progress(part: str, so_far: Json) -> None:
        print(f"measuring {part}", file=sys.stderr)
        if so_far:
            save(so_far)

    # Beside the results, since all nodes must see it.
    with tempfile.TemporaryDirectory(dir=output.resolve()) as scratch:
        launcher = Launcher(
            arguments.build, arguments.ranks, arguments.threads, arguments.launcher, Path(scratch)
        )
        results = measure(launcher, chosen_sizes(arguments), arguments.only, progress)
    save(results)
    if "kernels" in results:
        draw(results, output / "roofline.png")
    return results_table(results)


def run_compare(arguments: argparse.Namespace) -> str:
    output: Path = arguments.output
    output.mkdir(parents=True, exist_ok=True)
    if any(setting.startswith("solver.tolerance") for setting in arguments.set):
        raise BenchmarkError("give the tolerance with --tolerance, since the answers are judged by it")
    sizes = chosen_sizes(arguments)
    results: Json = {
        "this": str(arguments.build),
        "other": str(arguments.other),
        **{key: getattr(arguments, key) for key in ("ranks", "threads", "rounds", "tolerance", "set")},
        "sizes": asdict(sizes),
        "parts": {},
    }
    settings = (f"solver.tolerance={arguments.tolerance}", *arguments.set)
    with tempfile.TemporaryDirectory(dir=output.resolve()) as scratch:
        this, other = (
            Launcher(build, arguments.ranks, arguments.threads, arguments.launcher, Path(scratch), settings)
            for build in (arguments.build, arguments.other)
        )
        for launcher in (this, other):
            launcher.using(1, 1).run("cttk", ["--version"])  # reads the program from the disk, untimed
        for part in arguments.only:
            print(f"comparing {part}", file=sys.stderr)
            results["parts"][part] = compare_part(part, this, other, sizes, arguments.rounds)
            (output / "comparison.json").write_text(json.dumps(results, indent=1) + "\n")
    return comparison_table(results)


def run_portability(arguments: argparse.Namespace) -> str:
    return portability_table(
        [(str(path.with_suffix("")), load(path, "kernels")) for path in arguments.results]
    )


def run_model(arguments: argparse.Namespace) -> str:
    hardware = Hardware(**{item.name: getattr(arguments, item.name) for item in fields(Hardware)})
    results = load(arguments.results, "kernels")
    models = {"traffic": model_table, "latency": binary_model_table}
    if not models.keys() & results.keys():
        raise BenchmarkError(f"{arguments.results} has no results of `run.py measure --only traffic latency`")
    return "\n\n".join(table(results, hardware) for part, table in models.items() if part in results)


def add_run_options(command: argparse.ArgumentParser, parts: Sequence[str], sizes: dict[str, str]) -> None:
    command.add_argument("-n", "--ranks", type=count, default=1)
    command.add_argument("--threads", type=count, default=1, help="of each rank, on OpenMP")
    command.add_argument(
        "-o", "--output", type=Path, default=Path("output/perf"), help="default: %(default)s"
    )
    command.add_argument(
        "--only",
        nargs="+",
        type=part_name,
        choices=parts,
        default=parts,
        metavar="PART",
        help=", ".join(parts),
    )
    command.add_argument("--quick", action="store_true", help="tiny sizes, whose times mean nothing")
    command.add_argument("--launcher", default="mpirun -n {ranks}", help="default: %(default)s")
    for name, use in sizes.items():
        purpose = f"{use}; default: {getattr(Sizes, name) or 'those of -n'}"
        command.add_argument("--" + name.replace("_", "-"), type=count, metavar="N", help=purpose)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, dest="command")

    command = commands.add_parser("measure", help="writes results.json and roofline.png")
    command.set_defaults(run=run_measure)
    command.add_argument("build", type=Path, help="a build folder, configured with -DCTTK_BUILD_PERF=ON")
    add_run_options(command, PARTS, MEASURE_SIZES)

    command = commands.add_parser("compare", help="whole runs of two builds by turns; writes comparison.json")
    command.set_defaults(run=run_compare)
    command.add_argument("build", type=Path, help="a build folder with bin/cttk")
    command.add_argument("other", type=Path, help="another, such as the last release's")
    add_run_options(command, list(COMPARABLE), SHARED_SIZES)
    command.add_argument("--rounds", type=count, default=5, help="default: %(default)s")
    command.add_argument("--tolerance", type=positive_number, default=1e-8, help="default: %(default)s")
    command.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="for every solve")

    command = commands.add_parser("portability", help="Pennycook's figure, from several machines' results")
    command.set_defaults(run=run_portability)
    command.add_argument("results", type=Path, nargs="+")

    command = commands.add_parser("model", help="models of the cosmology and the binary on GPUs")
    command.set_defaults(run=run_model)
    command.add_argument("results", type=Path)
    for item in fields(Hardware):
        command.add_argument(
            "--" + item.name.replace("_", "-"),
            type=positive_number,
            default=item.default,
            metavar="X",
            help=item.metadata["help"] + "; default: %(default)s",
        )
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    try:
        print(arguments.run(arguments))
    except (BenchmarkError, OSError) as error:
        print(f"run.py: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
