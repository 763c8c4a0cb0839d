"""Where to cut a solution, how far to zoom in, and the values found there."""

from dataclasses import dataclass

import numpy as np

from .errors import BadInput
from .library import Reals
from .outlines import horizon_outlines
from .solution import Integers, Solution


@dataclass(frozen=True)
class Window:
    """A rectangle in a plane's two coordinates."""

    lower: Reals
    upper: Reals

    def centres(self, pixels: int) -> Reals:
        """[pixel, coordinate]"""
        return np.asarray(self.lower + np.outer((np.arange(pixels) + 0.5) / pixels, self.upper - self.lower))


def _punctures_inside(solution: Solution) -> Reals:
    position = solution.punctures[:, :3]
    inside: Reals = solution.punctures[
        ((position >= solution.lower) & (position <= solution.upper)).all(axis=1)
    ]
    return inside


def _focus(solution: Solution) -> Reals:
    """The heaviest hole, or else the middle of the finest level and its mirror images."""
    holes = _punctures_inside(solution)
    if len(holes):
        return np.array(holes[np.argmax(holes[:, 3]), :3])
    finest = solution.levels[-1]
    lower, upper = finest.corners.min(axis=0), finest.corners.max(axis=0) + finest.block_extent
    middle: Reals = (lower + upper) / 2
    for axis in range(3):
        for side, (edge, face) in enumerate([(lower, solution.lower), (upper, solution.upper)]):
            mirror = solution.boundary[2 * axis + side] == "reflective"
            if mirror and abs(edge[axis] - face[axis]) < finest.spacing[axis]:
                middle[axis] = face[axis]
    # The level may come in pieces, with nothing at its middle.
    nearest: Reals = np.clip(middle, finest.corners, finest.corners + finest.block_extent)
    best = np.argmin(np.linalg.norm(nearest - middle, axis=1))
    if np.allclose(nearest[best], middle):
        return middle
    return np.array(finest.corners[best] + finest.block_extent / 2)


class Plane:
    """A cut normal to one axis. By default it passes through the focus, and as near all holes as it can."""

    def __init__(self, solution: Solution, normal: int | None = None, position: float | None = None) -> None:
        self.solution = solution
        self.focus = _focus(solution)
        if normal is None:
            spread = np.abs(_punctures_inside(solution)[:, :3] - self.focus).sum(axis=0)
            normal = 2 if position is not None else 2 - int(np.argmin(spread[::-1]))
        self.normal = normal
        self.axes = [axis for axis in range(3) if axis != normal]
        self.position = float(self.focus[normal]) if position is None else position
        lower, upper = solution.lower[normal], solution.upper[normal]
        if not lower <= self.position <= upper:
            raise BadInput(
                f"the plane is outside the box, where {'xyz'[normal]} runs from {lower} to {upper}"
            )

        self.horizons: Reals = np.empty((0, 2, 2))  # [segment, end, axis of the plane]
        self._layers: list[int] = []  # by level: the layer of cells that holds the plane
        self._blocks: list[Integers] = []
        for level in solution.levels:
            spacing = level.spacing[normal]
            layer = min(int((self.position - lower) / spacing), round((upper - lower) / spacing) - 1)
            depth = layer - level.first_cells[:, normal]
            blocks = np.flatnonzero((depth >= 0) & (depth < level.block_size[normal]))
            if len(blocks) == 0:
                break
            self._layers.append(layer)
            self._blocks.append(blocks)

    @property
    def level_count(self) -> int:
        return len(self._blocks)

    def rectangles(self, level: int) -> tuple[Reals, Reals]:
        """The lower and upper corners, [block, 2], of the blocks that the plane cuts."""
        mesh = self.solution.levels[level]
        lower = mesh.corners[self._blocks[level]][:, self.axes]
        return lower, lower + mesh.block_extent[self.axes]

    def punctures(self) -> Reals:
        """Those within a fine cell of the plane."""
        position = _punctures_inside(self.solution)[:, :3]
        reach = self.solution.levels[self.level_count - 1].spacing[self.normal]
        near: Reals = position[np.abs(position[:, self.normal] - self.position) <= reach][:, self.axes]
        return near

    def find_horizons(self) -> None:
        """Figures of this plane then show where it cuts them."""
        self.horizons = horizon_outlines(self.solution, self.normal, self.position)[..., self.axes]

    def _clipped(self, lower: Reals, upper: Reals) -> Window:
        box = self.solution
        return Window(np.maximum(lower, box.lower[self.axes]), np.minimum(upper, box.upper[self.axes]))

    def around_focus(self, width: float) -> Window:
        return self._clipped(self.focus[self.axes] - width / 2, self.focus[self.axes] + width / 2)

    def _around_level(self, level: int) -> Window:
        lower, upper = self.rectangles(level)
        middle = (lower.min(axis=0) + upper.max(axis=0)) / 2
        reach = 0.6 * np.max(upper.max(axis=0) - lower.min(axis=0))
        return self._clipped(middle - reach, middle + reach)

    def windows(self) -> list[Window]:
        """The whole box, then up to two closer views, each at most half as wide as the one before."""
        finest = self.level_count - 1
        closest = self.around_focus(80 * float(self.solution.levels[finest].spacing.max()))
        chosen = [self._around_level(0)]
        for window in [self._around_level((finest + 1) // 2), closest] if finest > 0 else []:
            if np.max(window.upper - window.lower) <= 0.5 * np.max(chosen[-1].upper - chosen[-1].lower):
                chosen.append(window)
        # Horizons that would be specks in the closest view get one of their own.
        points = self.horizons.reshape(-1, 2)
        shown = points[((points >= chosen[-1].lower) & (points <= chosen[-1].upper)).all(axis=1)]
        width = 4 * np.abs(shown - self.focus[self.axes]).max(initial=0)
        if 0 < width < 0.25 * np.max(chosen[-1].upper - chosen[-1].lower):
            return [*chosen[:2], self.around_focus(width)]
        return chosen

    def anisotropy(self, window: Window, pixels: int = 192) -> Reals:
        """[row, column]: by what share the metric stretches one direction more than another, at most."""
        points = np.full((pixels, pixels, 3), self.position)
        points[..., self.axes[0]], points[..., self.axes[1]] = np.meshgrid(*window.centres(pixels).T)
        columns = self.solution.sample(points)
        metric = [[columns["g" + "".join(sorted(i + j))] for j in "xyz"] for i in "xyz"]
        squares = np.linalg.eigvalsh(np.moveaxis(np.array(metric), (0, 1), (2, 3)))
        return np.asarray(np.sqrt(squares[..., 2] / squares[..., 0]) - 1)

    def image(self, name: str, window: Window, pixels: int = 768) -> Reals:
        """[row, column]: each pixel shows the finest cell under it. A field that the run lacks is zero."""
        image = np.zeros((pixels, pixels))
        if name not in self.solution.fields + self.solution.omitted:
            return image
        centres = window.centres(pixels)
        for number, blocks in enumerate(self._blocks):
            level = self.solution.levels[number]
            cells = ((centres - self.solution.lower[self.axes]) // level.spacing[self.axes]).astype(np.int64)
            along = np.arange(3) == self.normal
            for block in blocks:
                local = cells - level.first_cells[block, self.axes]
                inside = (local >= 0) & (local < level.block_size[self.axes])
                columns, rows = np.flatnonzero(inside[:, 0]), np.flatnonzero(inside[:, 1])
                if len(columns) == 0 or len(rows) == 0:
                    continue
                first = np.where(along, self._layers[number] - level.first_cells[block], 0)
                layer = self.solution.block(name, number, block, first, np.where(along, 1, level.block_size))
                values = layer.squeeze(axis=2 - self.normal)
                image[np.ix_(rows, columns)] = values[np.ix_(local[rows, 1], local[columns, 0])]
        return image
