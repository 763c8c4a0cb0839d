"""Error against time, on a plane wave whose K is known."""

import csv
import io
from collections.abc import Sequence
from math import cos, pi, sin
from pathlib import Path

from .launch import Json, Launcher
from .solves import read_summary, solved

_MEAN_K = -16.456346535487


def exact_K(phase: float) -> float:
    """K = (24 pi rho + g^2) / (2 g), where g is the mean of K less 12 pi times the integral of S."""
    phi = 1 + 0.3 * sin(phase)
    momentum = 0.5 + 0.2 * cos(2 * phase)
    rho = (3 * (0.6 * pi * cos(phase)) ** 2 + momentum**2 + phi**2) / 2
    g = _MEAN_K + 3.6 * pi * (0.6 * sin(phase) + sin(3 * phase) / 30)
    return (24 * pi * rho + g**2) / (2 * g)


def _largest_error(launcher: Launcher, folder: Path, side: int) -> float:
    """The cells of one row have all the phases that the grid has."""
    points = folder / "row.csv"
    points.write_text("".join(f"{(i + 0.5) / side},{0.5 / side},{0.5 / side}\n" for i in range(side)))
    samples = launcher.using(1, 1).run("cttk", ["sample", str(folder / "solution.h5"), str(points)])
    return max(
        abs(float(row["K"]) - exact_K(2 * pi * sum(float(row[axis]) for axis in "xyz")))
        for row in csv.DictReader(io.StringIO(samples))
    )


def error_against_time(launcher: Launcher, sides: Sequence[int]) -> list[Json]:
    points = []
    for order in (2, 4, 6):
        for side in sides:
            with solved(launcher, "plane-wave", {"domain.cells": side, "solver.order": order}) as folder:
                summary = read_summary(folder)
                error = _largest_error(launcher, folder, side) / abs(_MEAN_K)
            seconds = summary["seconds"]["setup"] + summary["seconds"]["solve"]
            points.append({"order": order, "side": side, "error": error, "seconds": seconds})
    return points
