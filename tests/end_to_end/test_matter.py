"""The kinds of matter, and the ways to give a profile."""

from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pytest

from support.einstein import violations
from support.measures import difference, points_in_box, points_in_shell, relative_error
from support.problems import open_box, unit_torus, universe
from support.program import cttk
from support.run_file import Run, changed
from support.solver import Solver, attempt

POINTS = points_in_box(universe())


@pytest.mark.parametrize(
    ("matter", "G_rho"),
    [
        ({"fluid": {"density": 0.3, "pressure": 0.1}}, 0.3),
        ({"fluid": {"density": 0.3}, "newton_constant": "1 / (8 * pi)"}, 0.3 / (8 * np.pi)),
        ({"potential": 0.7}, 0.7),
        (
            {
                "potential": "phi^2 + c_abs2",
                "fields": {"phi": {"value": 1, "momentum": 2}},
                "complex_fields": {"c": {"real": 0.3, "imaginary": 0.4, "momentum_real": 1}},
                "fluid": {"density": 0.1},
                "raw": {"rho": 0.02},
            },
            3 + 0.75 + 0.1 + 0.02,
        ),
    ],
    ids=["fluid", "8 pi G = 1", "vacuum energy", "all kinds add up"],
)
def test_homogeneous_matter_gives_friedmanns_K(solve: Solver, matter: Run, G_rho: float) -> None:
    hubble = np.sqrt(8 * np.pi * G_rho / 3)
    K = solve({"domain": unit_torus(8), "matter": matter}).summary["K"]
    assert list(K.values()) == pytest.approx([-3 * hubble] * 3, rel=1e-12)


def test_a_moving_fluid_has_its_boosted_sources_and_obeys_the_constraints(solve: Solver) -> None:
    fluid = {"density": 2, "pressure": 0.5, "velocity": ["0.1 * sin(2*pi*y)", 0, "0.2 * sin(2*pi*x)"]}
    solution = solve(
        {"domain": unit_torus([32, 32, 8]), "matter": {"fluid": fluid}, "solver": {"conformal_factor": 1.1}}
    )
    centres, rho = solution.stored("rho")
    vx, vz = 0.1 * np.sin(2 * np.pi * centres[:, 1]), 0.2 * np.sin(2 * np.pi * centres[:, 0])
    enthalpy = 2.5 / (1 - vx**2 - vz**2)
    assert relative_error(rho, enthalpy - 0.5) < 1e-13
    assert relative_error(solution.stored("Sz")[1], 1.1**2 * enthalpy * vz) < 1e-13
    assert all(violation < 1e-3 for violation in violations(solution, POINTS, 1 / 32))


def test_a_complex_field_equals_two_real_ones(solve: Solver) -> None:
    a, b, pi_a, pi_b = "1 + 0.1 * cos(2*pi*x)", "0.1 * cos(2*pi*y)", "0.2 * cos(2*pi*z)", "0.8"
    reals = {"a": {"value": a, "momentum": pi_a}, "b": {"value": b, "momentum": pi_b}}
    joined = {"c": {"real": a, "imaginary": b, "momentum_real": pi_a, "momentum_imaginary": pi_b}}
    two = solve(changed(universe(), {"matter": {"potential": "(a^2 + b^2)^2", "fields": reals}}))
    one = solve(changed(universe(), {"matter": {"potential": "c_abs2^2", "complex_fields": joined}}))
    assert difference(one, two, POINTS) < 1e-9


def test_the_noether_charge_of_a_faint_gaussian_is_its_integral_over_all_space(solve: Solver) -> None:
    field = {"real": "1e-5 * exp(-r^2 / 9)", "momentum_imaginary": "0.7e-5 * exp(-r^2 / 9)"}
    run = {
        "domain": open_box(12, 32, "xyz"),
        "matter": {"potential": "c_abs2", "complex_fields": {"c": field}},
    }
    expected = 0.7e-10 * (4.5 * np.pi) ** 1.5
    assert solve(run).summary["noether_charge"]["c"] == pytest.approx(expected, rel=1e-6, abs=0)


def test_the_noether_charge_counts_proper_volume(solve: Solver) -> None:
    matter = {"complex_fields": {"c": {"imaginary": 2, "momentum_real": 0.3}}}
    run = {"domain": unit_torus(8), "matter": matter, "solver": {"conformal_factor": 1.5}}
    assert solve(run).summary["noether_charge"]["c"] == pytest.approx(-0.6 * 1.5**6, rel=1e-12)


def test_another_newton_constant_is_a_change_of_the_fields_unit(solve: Solver) -> None:
    phi = {
        key: f"({formula}) * sqrt(8 * pi)" for key, formula in universe()["matter"]["fields"]["phi"].items()
    }
    reduced = solve(changed(universe(), {"matter.fields.phi": phi, "matter.newton_constant": "1 / (8 * pi)"}))
    a, b = reduced.sample(POINTS), solve(universe()).sample(POINTS)
    assert relative_error(a["kxz"], b["kxz"]) < 1e-8
    assert relative_error(a["K"], b["K"]) < 1e-8
    assert relative_error(a["rho"], 8 * np.pi * b["rho"]) < 1e-12


def write_table(path: Path, radii: Any) -> Path:
    np.savetxt(path, np.transpose([radii, 0.01 * np.exp(-np.square(radii) / 16)]), header="r f")
    return path


def cloud_of(value: Any, **more: Run) -> Run:
    matter = {"potential": "0.5 * phi^2", "fields": {"phi": {"value": value}}}
    return {"domain": open_box(14, 16), "matter": matter, **more}


def test_a_table_equals_its_formula(solve: Solver, tmp_path: Path) -> None:
    table = write_table(tmp_path / "cloud.txt", np.linspace(0, 30, 151))
    tabulated = solve(cloud_of({"table": table, "column": "f", "center": [1, 0, -2]}))
    formula = solve(cloud_of("0.01 * exp(-((x - 1)^2 + y^2 + (z + 2)^2) / 16)"))
    assert difference(tabulated, formula, points_in_shell(0, 12)) < 1e-7


def test_a_table_can_be_placed_twice_and_multiplied_by_a_harmonic(solve: Solver, tmp_path: Path) -> None:
    tables = {"f": {"file": write_table(tmp_path / "cloud.txt", np.linspace(0, 30, 151))}}
    pair = "f(sqrt((x - 2)^2 + y^2 + z^2)) + f(r) * x * y / 50"
    formula = "0.01 * (exp(-((x - 2)^2 + y^2 + z^2) / 16) + exp(-r^2 / 16) * x * y / 50)"
    assert (
        difference(solve(cloud_of(pair, tables=tables)), solve(cloud_of(formula)), points_in_shell(0, 12))
        < 1e-7
    )


@pytest.mark.parametrize(
    ("radii", "cause", "line"),
    [
        (np.linspace(0, 5, 11), "too short", 12),
        ([0, 1, 2, 4, 3, 5, 6, 30], "not sorted", 6),
        ([0, 1, 2, np.nan, 4, 5, 6, 30], "nan", 5),
    ],
)
def test_a_bad_table_is_refused_with_its_file_and_line(
    tmp_path: Path, radii: Any, cause: str, line: int
) -> None:
    message = attempt(cloud_of({"table": write_table(tmp_path / "cloud.txt", radii)}), tmp_path).error(2)
    assert cause in message.lower()
    assert f"cloud.txt:{line}" in message


def with_array(path: Path, shape: tuple[int, ...]) -> Run:
    x, y, z = np.meshgrid(*(2 * np.pi * (np.arange(n) + 0.5) / n for n in shape), indexing="ij")
    with h5py.File(path, "w") as file:
        file["phi"] = 1 + 0.05 * (np.cos(x) + np.cos(y)) + 0.03 * np.cos(x + z)
    return changed(universe(), {"matter.fields.phi.value": {"file": path, "dataset": "phi"}})


@pytest.mark.parametrize(("sites", "ranks", "bound"), [(16, 1, 1e-9), (40, 3, 1e-6)])
def test_an_array_equals_its_formula(
    solve: Solver, tmp_path: Path, sites: int, ranks: int, bound: float
) -> None:
    run = with_array(tmp_path / "lattice.h5", (sites,) * 3)
    assert difference(solve(run, ranks), solve(universe()), POINTS) < bound


def test_an_array_of_the_wrong_shape_is_refused_with_its_file_and_shape(tmp_path: Path) -> None:
    message = attempt(with_array(tmp_path / "lattice.h5", (16, 16, 9)), tmp_path).error(2)
    assert "lattice.h5" in message
    assert "16, 16, 9" in message


def test_fields_come_back_from_an_exported_checkpoint(solve: Solver, tmp_path: Path) -> None:
    checkpoint = tmp_path / "start.3d.hdf5"
    cttk("export", solve(universe()).path, "--format", "grchombo", "-o", checkpoint).output()
    phi = {
        "value": {"checkpoint": checkpoint, "component": "phi"},
        "momentum": {"checkpoint": checkpoint, "component": "Pi"},
    }
    assert (
        difference(solve(changed(universe(), {"matter.fields.phi": phi})), solve(universe()), POINTS) < 1e-9
    )
