"""The figures, as matplotlib objects that a caller may restyle before saving."""

import csv
from dataclasses import dataclass
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from .errors import BadInput
from .library import Reals
from .slices import Plane, Window


@dataclass(frozen=True)
class Quantity:
    field: str
    title: str
    symbol: str
    colours: str
    magnitude: bool = False
    decades: int = 5  # the most that a logarithmic scale spans


QUANTITIES = {
    "psi": Quantity("psi", "Conformal factor", r"$\psi$", "viridis"),
    "K": Quantity("K", "Mean curvature", "$K$", "cividis"),
    "density": Quantity("rho", "Energy density", r"$\rho$", "inferno"),
    "hamiltonian": Quantity(
        "hamiltonian", "Hamiltonian constraint error", r"$|\mathcal{H}|$", "magma", True, 8
    ),
    "momentum": Quantity("momentum", "Momentum constraint error", r"$|\mathcal{M}|$", "magma", True, 8),
}
ANISOTROPY = Quantity(
    "", "Anisotropy of the metric", r"$\sqrt{g_\mathrm{max} / g_\mathrm{min}} - 1$", "plasma"
)


def _scale(image: Reals, decades: int) -> Normalize:
    """Logarithmic for what is positive and varies widely."""
    low, high = float(np.nanmin(image)), float(np.nanmax(image))
    if high > 0 and low >= 0 and high > 20 * low:
        floor = float(np.percentile(image[image > 0], 1))
        return LogNorm(min(max(floor, high * 10.0**-decades), high / 10), high, clip=True)
    return Normalize(low, high)


def _outlines(plane: Plane, level: int) -> Reals:
    (x0, y0), (x1, y1) = (corner.T for corner in plane.rectangles(level))
    return np.array([[x0, y0], [x1, y0], [x1, y1], [x0, y1]]).transpose(2, 0, 1)


def _frame(axes: Axes, plane: Plane, window: Window) -> None:
    horizontal, vertical = (f"${'xyz'[axis]}$" for axis in plane.axes)
    axes.set(xlabel=horizontal, xlim=(window.lower[0], window.upper[0]))
    axes.set(ylabel=vertical, ylim=(window.lower[1], window.upper[1]))
    width, height = window.upper - window.lower
    axes.set_aspect("equal" if 1 / 4 <= width / height <= 4 else "auto")
    axes.plot(*plane.punctures().T, "o", markersize=2.5, color="black", markeredgewidth=0)
    # White on black shows on every colour map.
    for colour, thickness in [("black", 1.8), ("white", 0.9)]:
        curves = LineCollection(list(plane.horizons), colors=colour, linewidths=thickness, capstyle="round")
        axes.add_collection(curves, autolim=False)


def _draw(figure: Figure, axes: Axes, plane: Plane, window: Window, quantity: Quantity) -> None:
    image = plane.anisotropy(window) if quantity is ANISOTROPY else plane.image(quantity.field, window)
    image = np.abs(image) if quantity.magnitude else image
    symbol = quantity.symbol
    # Far from a hole psi is near 1, and only the difference shows its fall-off.
    if quantity.field == "psi" and len(plane.solution.punctures) > 0 and image.min() > 1:
        image, symbol = image - 1, r"$\psi - 1$"
    extent = (window.lower[0], window.upper[0], window.lower[1], window.upper[1])
    uniform = np.ptp(image) <= 1e-14 * np.abs(image).max()
    if uniform:
        axes.set_facecolor("0.8")
        note = f"{symbol} = {image[0, 0] + 0:.8g} throughout"
        axes.text(0.5, 0.9, note, ha="center", transform=axes.transAxes, backgroundcolor="white")
    else:
        norm = _scale(image, quantity.decades)
        shown = np.maximum(image, norm.vmin or 0) if isinstance(norm, LogNorm) else image
        picture = axes.imshow(
            shown, cmap=quantity.colours, norm=norm, origin="lower", extent=extent, interpolation="nearest"
        )
        bar = figure.colorbar(picture, cax=axes.inset_axes((1.03, 0, 0.045, 1)), label=symbol)
        if isinstance(norm, LogNorm) and image.max() > 300 * shown.min():
            bar.minorticks_off()  # they are slow to draw, and not needed over many decades

    for level in range(plane.level_count):
        # Blocks of a few pixels would only hide the field.
        if plane.solution.levels[level].block_extent.max() > np.max(window.upper - window.lower) / 50:
            lines = PolyCollection(_outlines(plane, level), facecolors="none", edgecolors="white")
            lines.set(linewidth=0.35, alpha=0.5)
            axes.add_collection(lines)
    _frame(axes, plane, window)


def _caption(plane: Plane) -> str:
    return f"${'xyz'[plane.normal]} = {plane.position + 0:.6g}$"


def _row(count: int, title: str) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(5.2 * count, 4.3), layout="constrained")
    figure.suptitle(title)
    return figure, [figure.add_subplot(1, count, n + 1) for n in range(count)]


def slice_figure(plane: Plane, windows: list[Window], quantity: Quantity) -> Figure:
    figure, panels = _row(len(windows), f"{quantity.title} at {_caption(plane)}")
    for axes, window in zip(panels, windows, strict=True):
        _draw(figure, axes, plane, window, quantity)
    return figure


def overview_figure(plane: Plane, window: Window) -> Figure:
    figure = Figure(figsize=(10.4, 8.2), layout="constrained")
    names = ["psi", "K", "density", "hamiltonian"]
    for n, name in enumerate(name for name in names if not plane.solution.lacks(name)):
        axes = figure.add_subplot(2, 2, n + 1, title=f"{QUANTITIES[name].title} at {_caption(plane)}")
        _draw(figure, axes, plane, window, QUANTITIES[name])
    return figure


def mesh_figure(plane: Plane, windows: list[Window]) -> Figure:
    figure, panels = _row(len(windows), f"Blocks at {_caption(plane)}")
    figure.set_figwidth(figure.get_figwidth() + 1.5)
    colours = matplotlib.colormaps["YlGnBu"](np.linspace(0.05, 0.75, max(2, plane.level_count)))
    for axes, window in zip(panels, windows, strict=True):
        for level in range(plane.level_count):
            blocks = PolyCollection(_outlines(plane, level), facecolors=colours[level], edgecolors="0.25")
            blocks.set(linewidth=0.3)
            axes.add_collection(blocks)
        _frame(axes, plane, window)
    entries = [
        Patch(facecolor=colours[n], edgecolor="0.25", label=f"{n}: {level.spacing.max():.3g}")
        for n, level in enumerate(plane.solution.levels[: plane.level_count])
    ]
    panels[-1].legend(
        handles=entries,
        title="level: cell size",
        loc="center left",
        bbox_to_anchor=(1, 0.5),
        fontsize="small",
    )
    return figure


def history_figure(path: Path) -> Figure:
    """From history.csv. An equation whose residual is always zero is solved algebraically, and left out."""
    labels = {"residual": "all equations", "hamiltonian": "Hamiltonian", "momentum": "momentum"}
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        columns = {name: np.array([float(row[name]) for row in rows]) for name in ["iteration", *labels]}
    except (KeyError, TypeError, ValueError, csv.Error) as error:
        raise BadInput(f"{path}: is not a convergence history of cttk solve ({error!r})") from None

    figure = Figure(figsize=(5.6, 4), layout="constrained")
    axes = figure.add_subplot(xlabel="iteration", ylabel="relative residual", title="Convergence")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    for (name, label), style in zip(labels.items(), ["ko-", "C0s--", "C1^:"], strict=True):
        shown = columns[name] > 0
        if shown.any():
            size = 6 if name == "residual" else 3
            axes.semilogy(
                columns["iteration"][shown], columns[name][shown], style, label=label, markersize=size
            )
    if axes.lines:
        axes.legend()
    else:
        axes.text(0.5, 0.5, "the first guess was exact", ha="center", transform=axes.transAxes)
    return figure
