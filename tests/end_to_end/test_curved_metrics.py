"""A conformal metric and a free curvature: waves, distorted coordinates, and data to repair."""

import json
from pathlib import Path

import h5py
import numpy as np
import pytest

from support import Array
from support.any_metric import any_violations
from support.measures import difference, observed_order, points_in_shell, relative_error, tensor
from support.problems import brill, hole, open_box, unit_torus, universe
from support.program import cttk
from support.run_file import Run, changed
from support.solver import Solution, Solver, attempt

PAIRS = {"xyz"[i] + "xyz"[j]: (i, j) for i in range(3) for j in range(i, 3)}
LONG = pytest.mark.long


def moved_by_gradient(x: Array) -> Array:
    """The coordinates X = x + grad Phi, with Phi = 3 exp(-|x - c|^2 / 25) and c = (1, 0.5, 0)."""
    y = x - [1, 0.5, 0]
    return np.asarray(x - 0.24 * y * np.exp(-np.sum(y**2, -1, keepdims=True) / 25))


def distorted(cells: int, levels: int, order: int) -> Run:
    """Flat space in those coordinates. The Jacobian is 1 + a (b y y - 1), so the metric is its square."""
    profiles = {
        "y0": "x - 1",
        "y1": "y - 0.5",
        "y2": "z",
        "s": "y0^2 + y1^2 + y2^2",
        "a": "0.24 * exp(-s / 25)",
    }
    metric = {
        name: f"{int(i == j)} * (1 - a)^2 + 0.08 * a * (2 * (1 - a) + 0.08 * a * s) * y{i} * y{j}"
        for name, (i, j) in PAIRS.items()
    }
    mesh = {"levels": levels, "follow_sources": False}
    run = {"domain": open_box(64, cells, "z"), "mesh": mesh, "profiles": profiles, "solver": {"order": order}}
    return run | {"geometry": {"metric": metric}}


def waves(cells: int, order: int = 4, method: str = "cttk") -> Run:
    h, p = "0.05 * cos(2*pi*z)", "0.04 * sin(2*pi*(x + 0.1))"
    geometry = {
        "metric": {"xx": f"1 + {h}", "yy": f"1 / (1 + {h})", "yz": p},
        "curvature": {"xy": "0.3 * sin(2*pi*z)", "yz": "0.2 * sin(2*pi*(x + 0.1))"},
    }
    matter = {
        "potential": "0.5 * phi^2",
        "fields": {"phi": {"value": "1 + 0.02 * cos(2*pi*y)", "momentum": 0.5}},
    }
    solver = {"order": order, "method": method}
    return {"domain": unit_torus(cells), "geometry": geometry, "matter": matter, "solver": solver}


def random_waves(cells: int) -> Run:
    fields = {f"n{n}": {"rms": 0.02, "max_mode": 1, "seed": n} for n in range(5)}
    metric = {"xx": "1 + n0", "yy": "1 - n0", "xz": "n1", "yz": "n2"}
    geometry = {"metric": metric, "curvature": {"xy": "10 * n3", "xz": "10 * n4"}}
    return waves(cells) | {"profiles": fields, "geometry": geometry}


def assert_order_on_torus(solve: Solver, runs: list[Run], order: int) -> None:
    points = np.random.default_rng(5).uniform(0, 1, (20, 3))
    errors = [
        any_violations(solve(run), points, 1 / run["domain"]["cells"], lambda c: 0.5 * c["phi"] ** 2)
        for run in runs
    ]
    assert observed_order(error.hamiltonian for error in errors) > order - 0.6
    assert observed_order(error.momentum for error in errors) > order - 0.6


def test_a_brill_wave_has_the_spectral_mass(solve: Solver) -> None:
    solution = solve(brill(2))
    assert solution.summary["adm"]["mass"] == pytest.approx(0.1263409, abs=5e-5)
    assert solution.warnings == ""
    checked = json.loads(cttk("check", solution.path, "--json").output())
    assert checked["hamiltonian"] == pytest.approx(solution.summary["constraints"]["hamiltonian"], rel=1e-6)
    with h5py.File(solution.path) as file:
        assert file.attrs["format_version"] == 2


@LONG
@pytest.mark.parametrize(("amplitude", "order", "mass"), [(10, 4, 2.913196), (12, 6, 4.669345)])
def test_a_strong_brill_wave_has_the_spectral_mass(
    solve: Solver, amplitude: float, order: int, mass: float
) -> None:
    run = brill(amplitude, 64) | {"solver": {"order": order}}
    assert solve(run).summary["adm"]["mass"] == pytest.approx(mass, rel=1e-3)


def test_flat_space_in_distorted_coordinates_stays_flat(solve: Solver) -> None:
    summary = solve(distorted(32, 2, 4)).summary
    assert abs(summary["adm"]["mass"]) < 1e-4
    assert summary["moved"]["metric"] < 1e-4


@LONG
def test_a_binary_in_distorted_coordinates_has_the_same_invariants(solve: Solver) -> None:
    places = np.array([[3.0, 0, 0], [-3, 0.5, 0]])
    motions = [{"momentum": [0, 0.2, 0], "spin": [0, 0, 0.3]}, {"momentum": [0.05, -0.2, 0]}]
    run = distorted(16, 6, 4)
    bent = solve(run | {"puncture": [hole(1, x, **more) for x, more in zip(places, motions, strict=True)]})
    holes = [hole(1, x, **more) for x, more in zip(moved_by_gradient(places), motions, strict=True)]
    plain = solve(changed(run, {"geometry": None, "profiles": None}) | {"puncture": holes})
    for name in ("mass", "momentum", "angular_momentum"):
        assert bent.summary["adm"][name] == pytest.approx(plain.summary["adm"][name], abs=2e-3)
    points = points_in_shell(5, 8)
    assert relative_error(bent.sample(points)["psi"], plain.sample(moved_by_gradient(points))["psi"]) < 2e-4


@pytest.mark.parametrize(("order", "method"), [(2, "hybrid"), (4, "cttk"), (6, "ctt")])
def test_tensor_waves_on_a_torus_converge(solve: Solver, order: int, method: str) -> None:
    assert_order_on_torus(solve, [waves(cells, order, method) for cells in (16, 32)], order)


def test_random_waves_converge_although_they_carry_momentum(solve: Solver) -> None:
    assert_order_on_torus(solve, [random_waves(cells) for cells in (16, 32)], 4)


def as_arrays(columns: dict[str, Array], file: Path, spoil: float = 0) -> Run:
    with h5py.File(file, "w") as arrays:
        for name, values in columns.items():
            arrays[name] = values + (spoil * np.cos(2 * np.pi * columns["x"]) if name == "kyy" else 0)
    given = {name: {"file": file, "dataset": name} for name in columns}
    geometry = {"metric": {n: given["g" + n] for n in PAIRS}, "curvature": {n: given["k" + n] for n in PAIRS}}
    field = {"value": given["phi"], "momentum": given["Pi_phi"]}
    return changed(waves(32), {"geometry": geometry, "matter.fields.phi": field})


@pytest.mark.parametrize("keeping", [{}, {"geometry.keep_trace": True, "solver": {"rescale_matter": False}}])
def test_an_exact_slice_comes_back_and_a_spoilt_one_is_repaired(
    solve: Solver, tmp_path: Path, keeping: Run
) -> None:
    exact = solve(waves(32, 6, "ctt"))
    columns = exact.sample((np.moveaxis(np.indices((32, 32, 32)), 0, -1) + 0.5) / 32)
    back = solve(changed(as_arrays(columns, tmp_path / "exact.h5"), keeping))
    points = np.random.default_rng(6).uniform(0, 1, (20, 3))
    for letter in "gk":
        assert (
            relative_error(tensor(back.sample(points), letter), tensor(exact.sample(points), letter)) < 1e-4
        )
    assert max(back.summary["moved"].values()) < 1e-4

    repaired = solve(changed(as_arrays(columns, tmp_path / "spoilt.h5", 0.1), keeping))
    assert repaired.summary["moved"]["curvature"] > 0.02
    assert max(any_violations(repaired, points, 1 / 32, lambda c: 0.5 * c["phi"] ** 2)) < 1e-4


def test_a_curved_solve_resumes_to_the_same_slice(solve: Solver, tmp_path: Path) -> None:
    run = waves(16, 2, "hybrid")
    assert attempt(changed(run, {"solver.max_iterations": 4}), tmp_path).status == 3
    assert attempt(run, tmp_path, "--resume", ranks=2).status == 0
    resumed, whole = Solution(tmp_path), solve(run)
    assert resumed.summary["iterations"] < whole.summary["iterations"] + 4
    assert difference(resumed, whole, points_in_shell(0, 1)) < 1e-7


def test_a_fluid_moves_at_its_speed_on_a_sheared_metric(solve: Solver) -> None:
    fluid = {"density": 1, "velocity": [0.3, 0.4, 0]}
    matter = {"fluid": fluid, "net_momentum": "ignore"}
    run = {"domain": unit_torus(8), "geometry": {"metric": {"xx": 2, "xy": 0.5}}, "matter": matter}
    columns = solve(run).sample([0.5, 0.5, 0.5])
    current = np.array([columns["S" + axis] for axis in "xyz"])
    assert np.sqrt(current @ np.linalg.solve(tensor(columns, "g"), current)) == pytest.approx(0.5 / 0.75)


def test_the_noether_charge_takes_the_proper_volume(solve: Solver) -> None:
    matter = {"complex_fields": {"phi": {"real": 1, "momentum_imaginary": 0.5}}}
    run = {"domain": unit_torus(8), "geometry": {"metric": {"xx": 4, "zz": 9}}, "matter": matter}
    assert solve(run).summary["noether_charge"]["phi"] == pytest.approx(0.5 * 6)


def test_a_free_curvature_on_a_flat_metric_stays_in_format_1(solve: Solver) -> None:
    solution = solve(universe() | {"geometry": {"curvature": {"xy": "0.3 * sin(2*pi*z)"}}})
    with h5py.File(solution.path) as file:
        assert file.attrs["format_version"] == 1
    assert solution.summary["constraints"]["momentum"] < 1e-2


@pytest.mark.parametrize(
    ("metric", "words"),
    [
        ({"xy": "40 * x * y * exp(-r^2)"}, "not positive definite at ("),
        ({"xy": "0.1 * exp(-r^2)"}, "must be odd across x = 0"),
        ({"zz": "1.1"}, "does not tend to flat towards the open face x = 8"),
        ({"zz": "1 + 1e-4 * cos(x)"}, "does not tend to flat"),
        ({"yx": "0.1 * exp(-r^2)"}, "yx"),
    ],
)
def test_an_impossible_metric_is_bad_input(tmp_path: Path, metric: Run, words: str) -> None:
    outcome = attempt({"domain": open_box(8, 32, "xyz"), "geometry": {"metric": metric}}, tmp_path, ranks=2)
    assert outcome.status == 2
    assert words in outcome.stderr
