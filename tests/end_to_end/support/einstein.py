"""The constraints and the ADM charges, from nothing but the output of `cttk sample`."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import Array, Columns
from .measures import abar, relative_error, rms, tensor
from .solver import Solution

OFFSETS = np.arange(-4, 5)


def stencil(derivative: int) -> Array:
    """Centred weights of eighth order, from the Taylor conditions."""
    moments = np.zeros(len(OFFSETS))
    moments[derivative] = derivative  # its factorial, for the first and the second
    return np.linalg.solve(np.vander(OFFSETS.astype(float), increasing=True).T, moments)


class Violations(NamedTuple):
    hamiltonian: float
    momentum: float


def violations(
    solution: Solution, points: Array, step: float, potential: Callable[[Columns], Array] | None = None
) -> Violations:
    """Each constraint's rms over that of its terms, with G = 1. For g = psi^4 delta they read

        -8 psi^-5 lap psi + K^2 - K^i_j K^j_i = 16 pi rho
        psi^-6 d_j (psi^6 K^j_i) - 2 K d_i log psi - d_i K = 8 pi S_i

    Given a potential, rho and S come from the scalar fields; otherwise they are the sampled ones.
    """
    # Arrays are indexed [point, axis, offset along that axis, ...].
    star = solution.sample(points[:, None, None, :] + step * np.einsum("o,ai->aoi", OFFSETS, np.eye(3)))
    centre = {name: values[:, 0, 4] for name, values in star.items()}

    def gradient(values: Array) -> Array:
        return np.asarray(np.einsum("pao...,o->pa...", values, stencil(1)) / step)

    psi = star["gxx"] ** 0.25
    assert relative_error(tensor(star, "g"), psi[..., None, None] ** 4 * np.eye(3)) < 1e-13
    mixed = tensor(star, "k") / psi[..., None, None] ** 4
    trace = np.einsum("...ii", mixed)
    psi0, trace0 = psi[:, 0, 4], trace[:, 0, 4]

    rho, current = centre["rho"], np.stack([centre["S" + axis] for axis in "xyz"], -1)
    if potential is not None:
        rho, current = potential(centre), np.zeros_like(current)
        for name in (name[3:] for name in star if name.startswith("Pi_")):
            slope, momentum = gradient(star[name]), centre["Pi_" + name]
            rho = rho + (momentum**2 + np.sum(slope**2, -1) / psi0**4) / 2
            current -= momentum[:, None] * slope

    hamiltonian = [
        -8 * np.einsum("pao,o->p", psi - 1, stencil(2)) / step**2 / psi0**5,
        trace0**2,
        -np.sum(mixed[:, 0, 4] ** 2, (1, 2)),
        -16 * np.pi * rho,
    ]
    flux = gradient(psi[..., None, None] ** 6 * mixed) / psi0[:, None, None, None] ** 6
    momentum_terms = [
        *(flux[:, j, j] for j in range(3)),
        -2 * trace0[:, None] * gradient(np.log(psi)),
        -gradient(trace),
        -8 * np.pi * current,
    ]
    return Violations(imbalance(hamiltonian), imbalance(momentum_terms))


def imbalance(terms: list[Array]) -> float:
    return rms(np.sum(terms, 0)) / max(rms(np.sum(np.abs(terms), 0)), 1e-300)


def surface_charges(solution: Solution, radius: float) -> tuple[Array, Array]:
    """Momentum and angular momentum, as fluxes of Abar / (8 pi) through a sphere in vacuum.

    Abar has no divergence there, so any sphere gives the values at infinity.
    """
    gauss_legendre: Callable[[int], tuple[Array, Array]] = np.polynomial.legendre.leggauss
    cosines, weights = gauss_legendre(16)
    cosine, azimuth = np.meshgrid(cosines, (np.arange(32) + 0.3) * np.pi / 16, indexing="ij")
    sine = np.sqrt(1 - cosine**2)
    normal = np.stack([sine * np.cos(azimuth), sine * np.sin(azimuth), cosine], -1)
    area = radius**2 * weights * np.pi / 16
    flux = np.einsum("tpij,tpj,t->tpi", abar(solution.sample(radius * normal)), normal, area) / (8 * np.pi)
    return flux.sum((0, 1)), np.cross(radius * normal, flux).sum((0, 1))
