"""Seeded random problems must respect translations, axis permutations, reflections and the unit of length."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pytest

from support import Array
from support.measures import points_in_box, relative_error, tensor
from support.problems import universe
from support.run_file import Run, changed
from support.solver import Solver


@dataclass
class Frame:
    """New coordinates x' = scale (turn x + shift), where `turn` permutes and reflects the axes."""

    turn: Array = field(default_factory=lambda: np.eye(3))
    shift: Array = field(default_factory=lambda: np.zeros(3))
    scale: float = 1

    @staticmethod
    def drawn(random: np.random.Generator) -> "Frame":
        turn = random.permutation(np.eye(3)) * random.choice([-1, 1], 3)
        return Frame(turn, random.uniform(-50, 50, 3), float(random.choice([1e-12, 1e-3, 7, 1e15])))

    def point(self, x: Any) -> Array:
        return np.asarray(self.scale * (x @ self.turn.T + self.shift))

    def old_coordinates(self) -> list[str]:
        new = [
            f"({axis} / {self.scale:.17g} - ({s:.17g}))" for axis, s in zip("xyz", self.shift, strict=True)
        ]
        return [f"({column.sum():g} * {new[np.abs(column).argmax()]})" for column in self.turn.T]

    def domain(self, sides: Array, cells: Any, boundary: str) -> Run:
        corners = self.point(np.array([-sides / 2, sides / 2]))
        counts = (np.abs(self.turn) @ cells).astype(int)
        return {"lower": corners.min(0), "upper": corners.max(0), "cells": counts, "boundary": boundary}

    def matter(self, value: str, momentum: str) -> Run:
        phi = {"value": value, "momentum": f"({momentum}) / {self.scale:.17g}"}
        return {"potential": f"0.5 * (phi / {self.scale:.17g})^2", "fields": {"phi": phi}}


def random_torus(seed: int, frame: Frame) -> Run:
    random = np.random.default_rng(seed)
    cells = random.integers(10, 25, 3)
    sides = cells * random.uniform(0.04, 0.06, 3)

    def waves(mean: float) -> str:
        terms = [str(mean)]
        for mode in random.integers(-1, 2, (4, 3)):
            k = 2 * np.pi * mode / sides
            phase = " + ".join(f"({k[n]:.17g}) * {x}" for n, x in enumerate(frame.old_coordinates()))
            terms.append(f"{random.uniform(0.005, 0.02):.3f} * cos({phase} + {random.uniform(0, 6):.3f})")
        return " + ".join(terms)

    ball = {
        "center": frame.point(random.uniform(-0.5, 0.5, 3) * sides),
        "radius": 0.1 * frame.scale,
        "level": 1,
    }
    return {
        "domain": frame.domain(sides, cells, "periodic"),
        "mesh": {"refine": [ball] * (seed % 2), "follow_sources": False},
        "matter": frame.matter(waves(1), waves(0.4)) | {"net_momentum": "remove"},
        "solver": {
            "method": "ctt" if seed % 3 == 2 else "cttk",
            "ansatz": random.choice(["direct", "noncompact"]),
            "order": random.choice([2, 4, 6]),
            "tolerance": 1e-10,
        },
    }


def random_hole_in_cloud(seed: int, frame: Frame) -> Run:
    random = np.random.default_rng(seed)
    cells = 4 * random.integers(3, 6, 3)
    sides = cells * random.uniform(1.4, 1.7, 3)
    x, y, z = (f"({old} - ({random.uniform(-1, 1):.3f}))" for old in frame.old_coordinates())
    cloud = f"exp(-({x}^2 + {y}^2 + {z}^2) / 9)"
    position, momentum, spin = random.uniform(-3, 3, 3), *random.uniform(-0.15, 0.15, (2, 3))
    puncture = {
        "position": frame.point(position),
        "bare_mass": frame.scale,
        "momentum": frame.scale * frame.turn @ momentum,
        "spin": frame.scale**2 * np.linalg.det(frame.turn) * frame.turn @ spin,
    }
    return {
        "domain": frame.domain(sides, cells, random.choice(["asymptotic", "extrapolating"])),
        "mesh": {"levels": seed % 2, "follow_sources": False},
        "matter": frame.matter(f"0.002 * {cloud}", f"0.001 * ({x} + 0.5 * {y}) * {cloud}"),
        "puncture": [puncture],
        "solver": {
            "method": random.choice(["hybrid", "hybrid", "ctt"]),
            "ansatz": random.choice(["direct", "compact", "noncompact"]),
            "order": random.choice([2, 4, 6]),
            "tolerance": 1e-10,
        },
    }


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("problem", [random_torus, random_hole_in_cloud])
def test_a_solution_transforms_with_its_coordinates(solve: Solver, problem: Any, seed: int) -> None:
    random = np.random.default_rng(1000 + seed)
    frame, ranks = Frame.drawn(random), int(random.integers(1, 5))
    run = problem(seed, Frame())
    original, moved = solve(run), solve(problem(seed, frame), ranks)
    print(run["solver"], frame, ranks, "ranks", original.summary["iterations"], moved.summary["iterations"])

    points = points_in_box(run)
    before, after = original.sample(points), moved.sample(frame.point(points))
    turned = frame.turn @ tensor(before, "k") @ frame.turn.T
    assert relative_error(after["psi"], before["psi"]) < 1e-8
    assert relative_error(frame.scale * tensor(after, "k"), turned) < 1e-7
    assert relative_error(frame.scale**2 * after["rho"], before["rho"]) < 1e-7
    assert len(moved.summary["warnings"]) == len(original.summary["warnings"])
    if "adm" in original.summary:
        old, new = original.summary["adm"], moved.summary["adm"]
        assert new["mass"] / frame.scale == pytest.approx(old["mass"], rel=1e-7)
        assert relative_error(new["momentum"], frame.scale * frame.turn @ old["momentum"]) < 1e-7


def test_moving_the_fields_round_a_torus_by_whole_cells_moves_the_solution(solve: Solver) -> None:
    run = universe(20)
    phi = {
        key: formula.replace("x", "(x - 0.15)").replace("z", "(z + 0.35)")
        for key, formula in run["matter"]["fields"]["phi"].items()
    }
    points = points_in_box(run)
    moved = solve(changed(run, {"matter.fields.phi": phi}), 2).sample(points + [0.15, 0, -0.35])
    assert relative_error(tensor(moved, "k"), tensor(solve(run).sample(points), "k")) < 1e-8
