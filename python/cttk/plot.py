"""Draws slices, the mesh and the convergence history of a solve as PNG files in its folder."""

import argparse
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from .errors import BadInput
from .families import family_figures
from .figures import ANISOTROPY, QUANTITIES, history_figure, mesh_figure, overview_figure, slice_figure
from .slices import Plane
from .solution import Solution


def _parser() -> argparse.ArgumentParser:
    example = "example: cttk plot out --normal y --at 0 --width 20"
    parser = argparse.ArgumentParser(prog="cttk plot", description=__doc__, epilog=example)
    parser.add_argument("folder", type=Path, metavar="DIR", help="the output of cttk solve")
    parser.add_argument("--normal", choices=["x", "y", "z"], help="the axis that the slices cut")
    parser.add_argument("--at", type=float, help="where they cut it (default: through the heaviest hole)")
    parser.add_argument("--width", type=float, help="draw one view this wide, not a series of zooms")
    parser.add_argument("--no-horizons", action="store_true", help="do not find and draw apparent horizons")
    parser.add_argument("--format", choices=["png", "pdf", "svg"], default="png")
    parser.add_argument("--dpi", type=int, default=150)
    return parser


def _can_sample(solution: Solution) -> bool:
    """The slices of stored fields need neither libcttk nor a finished solve."""
    try:
        return solution.converged and bool(solution.sample(solution.lower))
    except OSError as error:
        print(f"warning: horizons and the metric are not drawn: {error}", file=sys.stderr)
        return False


def _find_horizons(plane: Plane) -> None:
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", RuntimeWarning)
        plane.find_horizons()
    for doubt in doubts:
        print(f"warning: {doubt.message}", file=sys.stderr)


def _figures(path: Path, history: Path, options: argparse.Namespace) -> Iterator[tuple[str, Figure]]:
    if path.suffix == ".csv":
        yield from family_figures(path)
        return
    # The history comes first: it is all that a failed solve leaves.
    if history.is_file():
        yield "convergence", history_figure(history)
    with Solution(path) as solution:
        plane = Plane(solution, "xyz".index(options.normal) if options.normal else None, options.at)
        samples = _can_sample(solution)
        if samples and not options.no_horizons:
            _find_horizons(plane)
        windows = [plane.around_focus(options.width)] if options.width else plane.windows()
        for name, quantity in QUANTITIES.items():
            if solution.lacks(quantity.field):
                print(f"warning: {name} is not drawn: a minimal file does not hold it", file=sys.stderr)
            else:
                yield name, slice_figure(plane, windows, quantity)
        if samples and any(plane.anisotropy(window, 48).any() for window in windows):
            yield "metric", slice_figure(plane, windows, ANISOTROPY)
        yield "mesh", mesh_figure(plane, windows)
        yield "overview", overview_figure(plane, windows[len(windows) // 2])


def main(arguments: Sequence[str] | None = None) -> int:
    """Prints each file's name as it is written, and returns the exit status."""
    parser = _parser()
    options = parser.parse_args(arguments)
    if not 10 <= options.dpi <= 1200 or (options.width is not None and not options.width > 0):
        parser.error("--dpi must be from 10 to 1200, and --width positive")
    folder = options.folder.parent if options.folder.is_file() else options.folder
    try:
        for name, figure in _figures(options.folder, folder / "history.csv", options):
            target = folder / f"{name}.{options.format}"
            figure.savefig(target, dpi=options.dpi)
            print(target, flush=True)
    except (BadInput, OSError) as error:
        print(f"cttk plot: {error}", file=sys.stderr)
        return 2 if isinstance(error, BadInput) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
