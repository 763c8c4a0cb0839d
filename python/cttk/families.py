"""Draws the table that `cttk family` writes."""

import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .errors import BadInput
from .library import Reals

COLUMNS = ["star", "central", "mass", "radius", "frequency", "charge", "stable"]


def _draw_branches(axes: Axes, x: Reals, y: Reals, stable: Reals) -> None:
    """A row says whether the stars between the row before and itself are stable."""
    starts = [0, *(np.flatnonzero(stable[1:-1] != stable[2:]) + 1)]
    for start, end in zip(starts, [*starts[1:], len(x) - 1], strict=True):
        style, label = ("C0-", "stable") if stable[end] else ("C3--", "unstable")
        known = label in axes.get_legend_handles_labels()[1]
        axes.plot(x[start : end + 1], y[start : end + 1], style, label=None if known else label)


def _family_figure(family: dict[str, Reals]) -> Figure:
    boson = bool(np.isfinite(family["frequency"]).all())
    labels = {
        "central": "central amplitude" if boson else "central rest-mass density",
        "radius": "areal radius of 99% of the mass" if boson else "areal radius",
        "charge": "Noether charge" if boson else "rest mass",
    }
    panels = [("central", "mass"), ("central", "radius"), ("central", "charge")]
    panels.append(("central", "frequency") if boson else ("radius", "mass"))
    figure = Figure(figsize=(9, 6.5), layout="constrained")
    for number, (x, y) in enumerate(panels, 1):
        axes = figure.add_subplot(2, 2, number, xlabel=labels.get(x, x), ylabel=labels.get(y, y))
        _draw_branches(axes, family[x], family[y], family["stable"])
        for name, set_scale in ((x, axes.set_xscale), (y, axes.set_yscale)):
            spans_decades = family[name].max() > 30 * family[name].min()
            if spans_decades and (name == "radius" or (name == "central" and not boson)):
                set_scale("log")
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    return figure


def family_figures(path: Path) -> Iterator[tuple[str, Figure]]:
    """One figure for each kind of star, with the name of its file."""
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        table = {name: np.array([float(row[name]) for row in rows]) for name in COLUMNS}
    except (KeyError, TypeError, ValueError, csv.Error) as error:
        raise BadInput(f"{path}: is not a table of cttk family ({error!r})") from None
    stars = np.unique(table["star"])
    if len(stars) == 0:
        raise BadInput(f"{path}: lists no stars")
    for star in stars:
        family = {name: column[table["star"] == star] for name, column in table.items()}
        yield "family" if len(stars) == 1 else f"family-{star:.0f}", _family_figure(family)
