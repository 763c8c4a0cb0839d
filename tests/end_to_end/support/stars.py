"""Runs with stars, and each star's own charge or rest mass."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import Array, Columns
from .measures import tensor
from .run_file import Run
from .solver import Solution

MINI = {"kind": "boson", "central_amplitude": 0.0124}
POLYTROPE = {"kind": "tov", "central_density": 1.28e-3, "eos": {"K": 100, "gamma": 2}}
MASS_TERM = "0.5 * phi_abs2"
SOLITONIC = "0.5 * phi_abs2 * (1 - 2 * phi_abs2 / 0.2^2)^2"


def star_run(stars: list[Any], mirrors: str, reach: float, potential: str = "", cells: int = 16) -> Run:
    """A box with reflective faces at zero along the axes in `mirrors`, and this many cells in `reach`."""
    run: Run = {
        "domain": {
            "lower": [0 if axis in mirrors else -reach for axis in "xyz"],
            "upper": [reach] * 3,
            "cells": [cells if axis in mirrors else 2 * cells for axis in "xyz"],
            "boundary": {"default": "asymptotic"} | {axis + "_lower": "reflective" for axis in mirrors},
        },
        "star": stars,
    }
    return run | ({"matter": {"potential": potential}} if potential else {})


def mass_term(columns: Columns) -> Array:
    return (columns["phi_re"] ** 2 + columns["phi_im"] ** 2) / 2


def points_within(radius: float, count: int = 40) -> Array:
    return np.asarray(np.random.default_rng(1).uniform(-1, 1, (count, 3)) * radius / np.sqrt(3))


def charge_within(solution: Solution, centre: Any, radius: float, field: str = "") -> float:
    """The Noether charge of a field, or else the rest mass, in a ball."""
    gauss_legendre: Callable[[int], tuple[Array, Array]] = np.polynomial.legendre.leggauss
    (nodes, node_weights), (cosines, cosine_weights) = gauss_legendre(60), gauss_legendre(8)
    r, z, angle = np.meshgrid(radius * (nodes + 1) / 2, cosines, np.arange(12) * np.pi / 6, indexing="ij")
    ring = np.sqrt(1 - z**2)
    at = solution.sample(
        centre + r[..., None] * np.stack([ring * np.cos(angle), ring * np.sin(angle), z], -1)
    )
    g = tensor(at, "g")
    if field:
        density = at[f"{field}_re"] * at[f"Pi_{field}_im"] - at[f"{field}_im"] * at[f"Pi_{field}_re"]
    else:
        v = np.stack([at["v" + axis] for axis in "xyz"], -1)
        density = at["rest_density"] / np.sqrt(1 - np.einsum("...i,...ij,...j", v, g, v))
    integrand = density * np.sqrt(np.linalg.det(g)) * r**2
    return float(np.einsum("rza,r,z", integrand, node_weights, cosine_weights).sum() * radius * np.pi / 12)
