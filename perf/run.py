#!/usr/bin/env python3
"""Measures a build of cttk, compares machines, and models weak scaling."""

import argparse
import json
import math
import sys
import tempfile
from dataclasses import fields, replace
from pathlib import Path

from benchmark_suite.latency import binary_model_table
from benchmark_suite.launch import BenchmarkError, Json, Launcher
from benchmark_suite.measure import PARTS, QUICK, Sizes, measure
from benchmark_suite.portability import portability_table
from benchmark_suite.table import results_table
from benchmark_suite.weak_model import Hardware, model_table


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


def run_measure(arguments: argparse.Namespace) -> str:
    output: Path = arguments.output
    output.mkdir(parents=True, exist_ok=True)
    sizes = QUICK if arguments.quick else Sizes()
    chosen = {
        name: getattr(arguments, name) for name in ("cells", "small", "large", "model_cells", "counted_ranks")
    }
    sizes = replace(sizes, **{name: value for name, value in chosen.items() if value})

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
        results = measure(launcher, sizes, arguments.only, progress)
    save(results)
    if "kernels" in results:
        draw(results, output / "roofline.png")
    return results_table(results)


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


def add_measure_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("build", type=Path, help="a build folder, configured with -DCTTK_BUILD_PERF=ON")
    command.add_argument("-n", "--ranks", type=count, default=1)
    command.add_argument("--threads", type=count, default=1, help="of each rank, on OpenMP")
    command.add_argument(
        "-o", "--output", type=Path, default=Path("output/perf"), help="default: %(default)s"
    )
    command.add_argument(
        "--only", nargs="+", choices=PARTS, default=PARTS, metavar="PART", help=", ".join(PARTS)
    )
    command.add_argument("--quick", action="store_true", help="tiny sizes, whose times mean nothing")
    command.add_argument("--launcher", default="mpirun -n {ranks}", help="default: %(default)s")
    command.add_argument(
        "--counted-ranks", type=count, metavar="N", help="the most ranks for latency, which may share cores"
    )
    for name, use in (
        ("cells", "kernels, v_cycle, poisson and solve"),
        ("small", "scaling, and the small grid of size"),
        ("large", "the large grid of size"),
        ("model_cells", "one GPU's share in the model"),
    ):
        purpose = f"cells along a side for {use}; default: {getattr(Sizes, name)}"
        command.add_argument("--" + name.replace("_", "-"), type=count, metavar="N", help=purpose)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, dest="command")

    command = commands.add_parser("measure", help="writes results.json and roofline.png")
    command.set_defaults(run=run_measure)
    add_measure_options(command)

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
