"""The ADM evolution equations for any metric, from nothing but the output of `cttk sample`, with G = 1."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import Array, Columns
from .measures import rms, tensor
from .solver import Solution

Potential = Callable[[Columns], Array]

# The value, the slope and the second derivative, at fourth order.
WEIGHTS = np.array([[0, 0, 12, 0, 0], [1, -8, 0, 8, -1], [-1, 16, -30, 16, -1]]) / 12
AXES = np.eye(3, dtype=int)


class Jet:
    """A quantity on cubes of 5^3 points, with its derivatives at their centres. Those indices come first."""

    def __init__(self, cubes: Array, step: float) -> None:
        def derivative(orders: Array) -> Array:
            return np.asarray(
                np.einsum("pabc...,a,b,c->p...", cubes, *WEIGHTS[orders]) / step ** orders.sum()
            )

        self.value = cubes[:, 2, 2, 2]
        self.d = np.stack([derivative(a) for a in AXES], 1)
        self.dd = np.stack([np.stack([derivative(a + b) for b in AXES], 1) for a in AXES], 1)

    def lie(self, shift: Array, d_shift: Array) -> Array:
        """Of a symmetric tensor with its indices down."""
        turned = np.einsum("pik,pkj->pij", d_shift, self.value)
        return np.asarray(np.einsum("pk,pkij->pij", shift, self.d) + turned + turned.swapaxes(1, 2))


def connection_and_ricci(g: Jet) -> tuple[Array, Array]:
    up = np.linalg.inv(g.value)

    def lowered(d: Array) -> Array:
        return np.asarray(np.einsum("...ijl->...lij", d) + np.einsum("...jil->...lij", d) - d) / 2

    connection = np.einsum("pkl,plij->pkij", up, lowered(g.d))
    slope = np.einsum("pkl,pmlij->pmkij", up, lowered(g.dd) - np.einsum("pmla,paij->pmlij", g.d, connection))
    ricci = np.einsum("pkkij->pij", slope) - np.einsum("pjkki->pij", slope)
    ricci += np.einsum("pkkl,plij->pij", connection, connection)
    return connection, ricci - np.einsum("pkil,plkj->pij", connection, connection)


def matter_ricci(cubes: Columns, g: Array, step: float, potential: Potential | None) -> Array:
    """8 pi (T_ij - g_ij T / 2)."""
    at = {name: values[:, 2, 2, 2] for name, values in cubes.items()}
    total = g * potential(at)[:, None, None] if potential else np.zeros_like(g)
    for name in (name[3:] for name in cubes if name.startswith("Pi_")):
        slope = Jet(cubes[name], step).d
        total += np.einsum("pi,pj->pij", slope, slope)
    if "pressure" in at:
        energy, pressure = at["rest_density"] * (1 + at["specific_internal_energy"]), at["pressure"]
        up = np.stack([at["v" + axis] for axis in "xyz"], -1)
        down = np.einsum("pij,pj->pi", g, up)
        inertia = (energy + pressure) / (1 - np.sum(up * down, -1))
        total += np.einsum("p,pi,pj->pij", inertia, down, down) + g * (energy - pressure)[:, None, None] / 2
    return np.asarray(8 * np.pi * total)


class Drift(NamedTuple):
    metric: float
    curvature: float


def drift(
    solution: Solution, points: Array, step: float, velocity: Array, potential: Potential | None = None
) -> Drift:
    """The rms of (d_t + velocity . d) g_ij and of the same for K_ij, each over that of its terms."""
    offsets = np.moveaxis(np.indices((5, 5, 5)), 0, -1) - 2
    cubes = solution.sample(points[:, None, None, None] + step * offsets)
    g, K, lapse = (Jet(values, step) for values in (tensor(cubes, "g"), tensor(cubes, "k"), cubes["lapse"]))
    shift = Jet(np.stack([cubes["shift_" + axis] for axis in "xyz"], -1), step)
    connection, ricci = connection_and_ricci(g)
    mixed, N = np.linalg.inv(g.value) @ K.value, lapse.value[:, None, None]

    metric_terms = [-2 * N * K.value, g.lie(shift.value + velocity, shift.d)]
    curvature_terms = [
        np.einsum("pkij,pk->pij", connection, lapse.d) - lapse.dd,
        N * ricci,
        N * (np.einsum("pii,pjk->pjk", mixed, K.value) - 2 * K.value @ mixed),
        -N * matter_ricci(cubes, g.value, step, potential),
        K.lie(shift.value + velocity, shift.d),
    ]
    return Drift(
        *(
            rms(np.sum(terms, 0)) / max(rms(np.sum(np.abs(terms), 0)), 1e-300)
            for terms in (metric_terms, curvature_terms)
        )
    )
