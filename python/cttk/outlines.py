"""The curves in which a plane cuts the apparent horizons."""

import itertools

import numpy as np

from .library import Reals
from .solution import Solution


def _section(surface: Reals, normal: int, position: float) -> Reals:
    """[segment, end, axis], of a mesh of points [theta, phi, axis]."""
    a, b, c, d = surface[:-1, :-1], surface[1:, :-1], surface[1:, 1:], surface[:-1, 1:]
    starts = np.concatenate([np.stack([a, b, c], axis=2), np.stack([a, c, d], axis=2)]).reshape(-1, 3, 3)
    ends = np.roll(starts, 1, axis=1)
    # A triangle has no edge that crosses the plane, or two.
    crossing = (starts[..., normal] > position) != (ends[..., normal] > position)
    start, step = starts[crossing], (ends - starts)[crossing]
    share = (position - start[:, normal]) / step[:, normal]
    return np.asarray(start + share[:, None] * step).reshape(-1, 2, 3)


def periodic_shifts(solution: Solution) -> Reals:
    """[shift, axis]: to the box itself, and to each copy that touches it."""
    steps = [(0, -1, 1) if face == "periodic" else (0,) for face in solution.boundary[::2]]
    return np.asarray(np.array(list(itertools.product(*steps))) * (solution.upper - solution.lower))


def horizon_outlines(solution: Solution, normal: int, position: float) -> Reals:
    """[segment, end, axis], with the parts that come back through periodic faces."""
    segments = [np.empty((0, 2, 3))]
    for horizon in solution.horizons(surfaces=True):
        for shift in periodic_shifts(solution):
            segments.append(_section(np.array(horizon["surface"]) + shift, normal, position))
    return np.concatenate(segments)
