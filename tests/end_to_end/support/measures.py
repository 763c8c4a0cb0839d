"""Points to sample at, and ways to compare what comes back."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from . import Array, Columns
from .run_file import Run
from .solver import Solution

# The components of one tensor share a scale, and so do those of a vector.
GROUPS = [["psi"], ["K"], ["kxx", "kxy", "kxz", "kyy", "kyz", "kzz"], ["rho"], ["Sx", "Sy", "Sz"]]


def points_in_box(run: Run, count: int = 200) -> Array:
    return np.random.default_rng(1).uniform(run["domain"]["lower"], run["domain"]["upper"], (count, 3))


def points_in_shell(inner: float, outer: float, count: int = 200) -> Array:
    random = np.random.default_rng(2)
    directions = random.normal(size=(count, 3))
    radii = random.uniform(inner, outer, (count, 1))
    return np.asarray(radii * directions / np.linalg.norm(directions, axis=1, keepdims=True))


def tensor(columns: Columns, letter: str) -> Array:
    """The symmetric tensor g or k, on the last two axes."""
    rows = [np.stack([columns[letter + min(a, b) + max(a, b)] for b in "xyz"], -1) for a in "xyz"]
    return np.stack(rows, -2)


def abar(columns: Columns) -> Array:
    k = tensor(columns, "k")
    trace_free = k - np.einsum("...ii,jk->...jk", k, np.eye(3)) / 3
    return np.asarray(columns["psi"][..., None, None] ** 2 * trace_free)


def largest(values: Any) -> float:
    return float(np.max(np.abs(values)))


def rms(values: Any) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def relative_error(values: Any, expected: Any) -> float:
    """The largest difference, over the largest expected value."""
    error = largest(np.subtract(values, expected))
    return error and error / max(largest(expected), 1e-300)


def difference(a: Solution, b: Solution, points: Array) -> float:
    """The largest relative difference in the geometry or the matter."""
    first, second = a.sample(points), b.sample(points)
    errors = [relative_error([first[n] for n in group], [second[n] for n in group]) for group in GROUPS]
    print("differences in psi, K, k, rho, S:", *(f"{error:.1e}" for error in errors))
    return largest(errors)


def observed_order(errors: Iterable[float], refinement: float = 2) -> float:
    coarse, fine = errors
    order = float(np.log(coarse / fine) / np.log(refinement))
    print(f"errors {coarse:.3e} and {fine:.3e}: order {order:.2f}")
    return order
