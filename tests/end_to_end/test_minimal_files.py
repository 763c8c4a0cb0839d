"""A minimal file gives the answers of a full one, whose Abar and matter come from the solver's kernels."""

import json
from pathlib import Path

import h5py
import numpy as np
import pytest

from support.problems import hole, hole_in_cloud, open_box, unit_torus, universe
from support.program import cttk
from support.run_file import Run, changed
from support.solver import Solution, Solver, attempt

W = {"Wx", "Wy", "Wz"}
ABAR = {"Axx", "Axy", "Axz", "Ayy", "Ayz", "Azz"}
MATTER = {"rho", "Sx", "Sy", "Sz"}
PHI = {"field_phi", "Pi_phi", "rho_rest"}

MIRRORED = {
    "domain": unit_torus([12, 8, 16]) | {"boundary": {"default": "reflective"}},
    "matter": {
        "potential": "2 + phi^2",
        "fields": {
            "phi": {"value": "0.1 * cos(pi*x) * cos(2*pi*z)", "momentum": "0.5 + 0.2 * cos(pi*y)"},
            "chi": {"value": "0.05 * cos(pi*y) * cos(pi*z)", "momentum": 0.1, "phantom": True},
        },
        "raw": {"rho": 0.3, "S": ["0.02 * sin(pi*x)", 0, "0.01 * sin(pi*z) * cos(pi*x)"]},
    },
    "solver": {"order": 6, "conformal_factor": "1.1 + 0.01 * cos(pi*x)"},
}
FLUID = {"density": "1 + 0.1 * cos(2*pi*x)", "velocity": ["0.1 * sin(2*pi*y)", 0, 0]}

# Each with the fields that it must store, and no others.
RUNS = {
    "torus": (universe(), W | PHI | {"K"}),
    "rescaled": (changed(universe(), {"solver.method": "ctt", "solver.order": 2}), W | PHI | {"u", "K"}),
    "mirrored": (MIRRORED, W | PHI | {"u", "K", "field_chi", "Pi_chi", "Sx_rest", "Sy_rest", "Sz_rest"}),
    "fluid": ({"domain": unit_torus([16, 16, 1]), "matter": {"fluid": FLUID}}, W | MATTER | {"K"}),
    "split": (
        changed(universe(), {"solver.ansatz": "noncompact"}),
        {"Vx", "Vy", "Vz", "U", "K"} | ABAR | PHI,
    ),
    "free": (universe() | {"geometry": {"curvature": {"xy": "0.3 * sin(2*pi*z)"}}}, W | ABAR | PHI | {"K"}),
    "cloud": (hole_in_cloud(), W | ABAR | MATTER | PHI | {"u", "K"}),
    "vacuum": ({"domain": open_box(4, 24), "puncture": [hole(2, spin=[0, 0, 0.3])]}, {"u"}),
}


def minimal(run: Run) -> Run:
    return changed(run, {"output.fields": "minimal"})


def points_of(run: Run) -> np.ndarray:
    """Scattered, crowded in a corner, and at the centres of cells; through the faces of a closed box too."""
    domain = run["domain"]
    random = np.random.default_rng(1)
    centres = (random.integers(0, domain["cells"], (50, 3)) + 0.5) / domain["cells"]
    shares = np.vstack([random.random((20, 3)), 0.3 * random.random((400, 3)), centres, [[1, 1, 1]]])
    if "puncture" not in run:
        shares[::2] -= 1
    return np.asarray(domain["lower"] + shares * np.subtract(domain["upper"], domain["lower"]))


@pytest.mark.parametrize("name", RUNS)
def test_it_stores_little_and_samples_and_checks_as_a_full_file(solve: Solver, name: str) -> None:
    run, stored = RUNS[name]
    full, small = solve(run), solve(minimal(run))
    with h5py.File(small.path) as file:
        assert set(file["level_0"]) == stored | {"blocks"}
        assert file.attrs["format_version"] == 3  # which older readers refuse
    xdmf = (small.folder / "solution.xdmf").read_text()
    assert {part.split('"')[0] for part in xdmf.split('<Attribute Name="')[1:]} == stored

    expected, found = full.sample(points_of(run)), small.sample(points_of(run))
    assert list(found) == list(expected)
    for column, values in expected.items():
        np.testing.assert_allclose(found[column], values, rtol=1e-13, atol=1e-14, err_msg=column)

    checked = json.loads(cttk("check", small.path, "--json", ranks=2 if name == "cloud" else 1).output())
    for equation in ("hamiltonian", "momentum"):
        assert small.summary["constraints"][equation] == full.summary["constraints"][equation]
        assert checked[equation] == pytest.approx(full.summary["constraints"][equation], rel=1e-6, abs=1e-14)


def test_blocks_of_several_ranks_are_exported_as_from_a_full_file(solve: Solver, tmp_path: Path) -> None:
    exported = []
    for run in (universe(32), minimal(universe(32))):
        cttk("export", solve(run, ranks=2).path, "--format", "grchombo", "-o", tmp_path / "start.h5").output()
        with h5py.File(tmp_path / "start.h5") as file:
            exported.append(file["level_0/data:datatype=0"][:])
    np.testing.assert_allclose(exported[1], exported[0], rtol=1e-13, atol=1e-14)


def test_it_has_the_horizons_of_a_full_file(solve: Solver) -> None:
    run = RUNS["vacuum"][0]
    horizons = cttk("horizons", solve(run).path).output()
    assert len(json.loads(horizons)) == 1
    assert cttk("horizons", solve(minimal(run)).path).output() == horizons


@pytest.mark.parametrize("name", ["torus", "cloud"])
def test_as_a_guess_it_leaves_nothing_to_solve(solve: Solver, tmp_path: Path, name: str) -> None:
    run = RUNS[name][0]
    attempt(run, tmp_path, "--guess", solve(minimal(run)).path).output()
    assert Solution(tmp_path).summary["iterations"] == 0


@pytest.mark.parametrize("derived", [["Axx"], ["K"], sorted(MATTER)])
def test_a_file_that_claims_what_cannot_be_derived_is_refused(
    solve: Solver, tmp_path: Path, derived: list[str]
) -> None:
    path = tmp_path / "solution.h5"
    path.write_bytes(solve(minimal(RUNS["fluid"][0])).path.read_bytes())
    with h5py.File(path, "r+") as file:
        file.attrs["derived"] = derived
    assert "cannot be derived" in cttk("check", path).error(2)


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ({"fields": "few"}, '"minimal"'),
        ({"hints": {"a" * 36: 1}}, "1 to 35"),
        ({"hints": {"a": ""}}, "1 to 255"),
    ],
)
def test_bad_output_keys_are_refused(tmp_path: Path, output: Run, cause: str) -> None:
    assert cause in attempt(universe() | {"output": output}, tmp_path).error(2)
