"""The constraints on any spatial metric, from nothing but the output of `cttk sample`."""

from collections.abc import Callable

import numpy as np

from . import Array, Columns
from .einstein import OFFSETS, Violations, stencil
from .measures import rms, tensor
from .solver import Solution


def any_violations(
    solution: Solution, points: Array, step: float, potential: Callable[[Columns], Array] | None = None
) -> Violations:
    """Each constraint's rms over that of its terms, with G = 1.

    The connection is formed along three lines through each point, and differenced again. Given a potential,
    rho and S come from the scalar fields; otherwise they are the sampled ones.
    """
    lines = step * np.einsum("o,ai->aoi", OFFSETS, np.eye(3))
    around = points[:, None, None, :] + lines
    star = solution.sample(around)
    wide = tensor(solution.sample(around[:, :, :, None, None, :] + lines), "g")

    def centre(values: Array) -> Array:
        return values[:, 0, 4]

    def gradient(values: Array) -> Array:
        return np.asarray(np.einsum("pao...,o->pa...", values, stencil(1)) / step)

    inverse = np.linalg.inv(tensor(star, "g"))
    slope = np.einsum("pnmaoij,o->pnmaij", wide, stencil(1)) / step
    first_kind = (np.einsum("...ilj->...lij", slope) + np.einsum("...jli->...lij", slope) - slope) / 2
    gamma = np.einsum("...kl,...lij->...kij", inverse, first_kind)
    bend, gamma0, up = gradient(gamma), centre(gamma), centre(inverse)
    ricci_terms = [
        np.einsum("pij,pkkij->p", up, bend),
        -np.einsum("pij,pikkj->p", up, bend),
        np.einsum("pij,pkkl,plij->p", up, gamma0, gamma0),
        -np.einsum("pij,pkil,plkj->p", up, gamma0, gamma0),
    ]
    mixed = inverse @ tensor(star, "k")
    trace, mixed0 = np.einsum("...ii", mixed), centre(mixed)

    rho, current = centre(star["rho"]), np.stack([centre(star["S" + axis]) for axis in "xyz"], -1)
    if potential is not None:
        rho, current = potential({name: centre(values) for name, values in star.items()}), 0 * current
        for name in (name[3:] for name in star if name.startswith("Pi_")):
            field_slope, momentum = gradient(star[name]), centre(star["Pi_" + name])
            rho = rho + (momentum**2 + np.einsum("pij,pi,pj->p", up, field_slope, field_slope)) / 2
            current = current - momentum[:, None] * field_slope

    hamiltonian = [
        *ricci_terms,
        centre(trace) ** 2,
        -np.einsum("pij,pji->p", mixed0, mixed0),
        -16 * np.pi * rho,
    ]
    momentum_terms = [
        *(gradient(mixed)[:, j, j] for j in range(3)),
        np.einsum("pkkj,pji->pi", gamma0, mixed0),
        -np.einsum("pkji,pjk->pi", gamma0, mixed0),
        -gradient(trace),
        -8 * np.pi * current,
    ]
    sizes = rms(np.sum(np.abs(hamiltonian), 0)) + rms(bend), rms(np.sum(np.abs(momentum_terms), 0))
    return Violations(
        rms(np.sum(hamiltonian, 0)) / sizes[0], rms(np.sum(momentum_terms, 0)) / (sizes[1] or 1)
    )
