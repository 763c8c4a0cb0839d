"""Run files that several tests start from."""

from collections.abc import Sequence
from typing import Any

from .run_file import Run


def mirrors(axes: str, default: str = "asymptotic") -> dict[str, str]:
    return {"default": default} | {axis + "_lower": "reflective" for axis in axes}


OCTANT = mirrors("xyz")


def open_box(half_side: float, cells: int, reflected: str = "") -> Run:
    """The domain of a cube about the origin, or of its upper half along each reflected axis."""
    return {
        "lower": [0 if axis in reflected else -half_side for axis in "xyz"],
        "upper": [half_side] * 3,
        "cells": [cells // 2 if axis in reflected else cells for axis in "xyz"],
        "boundary": mirrors(reflected),
    }


def unit_torus(cells: int | Sequence[int]) -> Run:
    return {"lower": [0, 0, 0], "upper": [1, 1, 1], "cells": cells, "boundary": "periodic"}


def hole(bare_mass: float, position: Sequence[float] = (0, 0, 0), **more: Any) -> Run:
    return {"position": position, "bare_mass": bare_mass, **more}


def universe(cells: int | Sequence[int] = 16) -> Run:
    """Varies along all three axes, and has momentum but none in total."""
    phi = {
        "value": "1 + 0.05 * (cos(2*pi*x) + cos(2*pi*y)) + 0.03 * cos(2*pi*(x + z))",
        "momentum": "0.5 + 0.2 * cos(2*pi*(y - z))",
    }
    return {
        "domain": unit_torus(cells),
        "matter": {"potential": "0.5 * phi^2", "fields": {"phi": phi}},
        "solver": {"tolerance": 1e-10},
    }


def universe_with_net_momentum(cells: int = 16) -> Run:
    run = universe(cells)
    run["matter"]["fields"]["phi"]["momentum"] += " + 0.1 * sin(2*pi*x)"
    return run


def hole_in_cloud(cells: int = 16, levels: int = 1) -> Run:
    """A moving, spinning hole beside a moving cloud, with no symmetry."""
    cloud = "exp(-((x - 2)^2 + (y + 1)^2 + z^2) / 9)"
    phi = {"value": f"0.003 * {cloud}", "momentum": f"0.001 * (1 + 0.3 * (x + z)) * {cloud}"}
    return {
        "domain": open_box(12, cells),
        "mesh": {"levels": levels},
        "matter": {"potential": "0.5 * phi^2", "fields": {"phi": phi}, "flatten_at_punctures": True},
        "puncture": [hole(1, [-3, 0.5, 0.2], momentum=[0.05, 0.1, 0], spin=[0.1, 0, 0.2])],
        "solver": {"tolerance": 1e-10},
    }


def travelling_cloud(cells: int) -> Run:
    """Smooth, off centre, and with both momentum and angular momentum."""
    cloud = "exp(-((x - 1)^2 + (y + 0.5)^2 + (z - 0.3)^2) / 16)"
    rho = f"3e-4 * {cloud}^2"
    current = [f"{rho} * (0.1 - 0.05 * y)", f"{rho} * (0.05 * x - 0.2)", f"{rho} * 0.15"]
    return {"domain": open_box(16, cells), "matter": {"raw": {"rho": rho, "S": current}}}


def brill(amplitude: float, cells: int = 32) -> Run:
    return {
        "domain": open_box(64, cells, "xyz"),
        "mesh": {"refine": [{"radius": 3, "level": 5}, {"radius": 6, "level": 4}]},
        "profiles": {"f": f"(exp(2 * {amplitude} * (x^2 + y^2) * exp(-r^2)) - 1) / (x^2 + y^2 + 1e-300)"},
        "geometry": {
            "metric": {
                "xx": "1 + f * x^2",
                "xy": "f * x * y",
                "yy": "1 + f * y^2",
                "zz": "1 + f * (x^2 + y^2)",
            }
        },
    }
