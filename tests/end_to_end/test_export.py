"""The exports of solved slices."""

import sys
from pathlib import Path

import h5py
import numpy as np
import pytest

from support import Array, Columns
from support.measures import tensor
from support.problems import hole, hole_in_cloud, open_box, unit_torus, universe
from support.program import PROGRAM, cttk
from support.run_file import changed
from support.solver import Solution, Solver

PEAK_KB = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def coarsest_box(solution: Solution, folder: Path) -> tuple[Array, Columns]:
    """The centres and variables of a checkpoint's first box and its ghosts, with x, y, z for 1, 2, 3."""
    cttk("export", solution.path, "--format", "grchombo", "-o", folder / "start.h5").output()
    with h5py.File(folder / "start.h5") as file, h5py.File(solution.path) as source:
        level = file["level_0"]
        corners = np.array(list(level["boxes"][0]))
        shape = (corners[3:] - corners[:3] + 7)[::-1]
        cells = np.moveaxis(np.indices(shape)[::-1], 0, -1) + corners[:3] - 3
        values = level["data:datatype=0"][: level["data:offsets=0"][1]].reshape(-1, *shape)
        names = [file.attrs[f"component_{n}"].decode() for n in range(len(values))]
        names = [name.translate(str.maketrans("123", "xyz")) for name in names]
        return source.attrs["lower"] + (cells + 0.5) * level.attrs["dx"], dict(
            zip(names, values, strict=True)
        )


@pytest.mark.parametrize("ranks", [2, 5])
def test_any_number_of_ranks_writes_the_checkpoint_of_one(solve: Solver, tmp_path: Path, ranks: int) -> None:
    export = ["export", solve(hole_in_cloud()).path, "--format", "grchombo", "-o"]
    parameters = cttk(*export, tmp_path / "one.h5").output()
    assert cttk(*export, tmp_path / "many.h5", ranks=ranks).output() == parameters.replace(
        "one.h5", "many.h5"
    )
    with h5py.File(tmp_path / "one.h5") as one, h5py.File(tmp_path / "many.h5") as many:
        for name in ("level_0/data:datatype=0", "level_1/data:datatype=0", "level_1/boxes"):
            assert np.array_equal(one[name], many[name])


def test_a_value_that_one_rank_cannot_export_stops_all_and_leaves_no_file(
    solve: Solver, tmp_path: Path
) -> None:
    """Only the finer level, which the last ranks write, comes this near to the puncture."""
    solution = solve(hole_in_cloud())
    options = ["--format", "grchombo", "--variables", "K,root=sqrt(2 - psi)", "-o", tmp_path / "start.h5"]
    cttk("export", solution.path, *options[:-1], tmp_path / "coarse.h5", "--max-level", 0).output()
    assert "root is" in cttk("export", solution.path, *options, ranks=3).error(2)
    assert [path.name for path in tmp_path.iterdir()] == ["coarse.h5"]


def test_a_sheared_torus_gets_a_unit_determinant_and_its_gamma_in_every_ghost(
    solve: Solver, tmp_path: Path
) -> None:
    """Flat space with X = 2 (x + f(y)), Y = 2 y, Z = 2 z has Gamma^x = f'', and Friedmann's K."""
    slope = "(0.3 * cos(2*pi*y))"
    metric = {"xx": 4, "xy": f"4 * {slope}", "yy": f"4 + 4 * {slope}^2", "zz": 4}
    run = {"domain": unit_torus(16), "geometry": {"metric": metric}, "matter": {"raw": {"rho": 0.1}}}
    centres, found = coarsest_box(solve(run), tmp_path)
    phase = 2 * np.pi * centres[..., 1]
    expected = {"chi": 0.25, "hxx": 1, "hxy": 0.3 * np.cos(phase), "hyy": 1 + (0.3 * np.cos(phase)) ** 2}
    for name, value in expected.items():
        assert np.abs(found[name] - value).max() < 1e-12, name
    assert np.abs(found["Gammax"] + 0.6 * np.pi * np.sin(phase)).max() < 0.01
    assert np.abs([found["Gammay"], found["Gammaz"]]).max() < 0.01
    assert np.abs(found["K"] + np.sqrt(2.4 * np.pi)).max() < 0.01


KERR = {"domain": open_box(8, 16, "z"), "puncture": [hole(1, kind="kerr", spin=[0, 0, 0.9])]}


def test_the_variables_of_a_kerr_hole_make_up_its_metric_and_curvature(solve: Solver, tmp_path: Path) -> None:
    solution = solve(KERR)
    centres, everywhere = coarsest_box(solution, tmp_path)
    inside = np.abs(centres).max(axis=-1) < 8  # the ghosts behind the mirror too
    found = {name: values[inside] for name, values in everywhere.items()}
    sampled = solution.sample(centres[inside])
    h, A = tensor(found, "h"), tensor(found, "A")
    chi, K = found["chi"][:, None, None], found["K"][:, None, None]
    assert np.linalg.det(tensor(everywhere, "h")) == pytest.approx(1, abs=1e-12)
    assert np.abs(np.einsum("nij,nij->n", np.linalg.inv(h), A)).max() < 1e-12
    np.testing.assert_allclose(h / chi, tensor(sampled, "g"), rtol=1e-11, atol=1e-12)
    np.testing.assert_allclose((A + h * K / 3) / chi, tensor(sampled, "k"), rtol=1e-11, atol=1e-12)


def test_a_uniform_grid_has_the_metric_of_kerr_on_the_axis(solve: Solver, tmp_path: Path) -> None:
    """There g_xx = (R^2 + a^2) / r^2, with R = r (1 + r_+ / 4r)^2. The grid reaches through the mirror."""
    grid = ["--lower", -1, -1, -4, "--upper", 1, 1, 4, "--cells", 1, 1, 8]
    cttk("export", solve(KERR).path, "--format", "uniform", *grid, "-o", tmp_path / "adm.h5").output()
    with h5py.File(tmp_path / "adm.h5") as file:
        r = np.abs(file["z"][:])
        R = r * (1 + (1 + np.sqrt(1 - 0.81)) / (4 * r)) ** 2
        assert file["gxx"][:, 0, 0] == pytest.approx((R**2 + 0.81) / r**2, rel=1e-9)


@pytest.mark.long
@pytest.mark.parametrize("fields", ["all", "minimal"])
def test_the_export_of_a_mesh_64_times_as_large_takes_hardly_more_memory(
    solve: Solver, tmp_path: Path, fields: str
) -> None:
    def peak_bytes(cells: int) -> int:
        solution = solve(changed(universe(cells), {"solver.tolerance": 0.01, "output.fields": fields}))
        export = [
            "export",
            solution.path,
            "--format",
            "grchombo",
            "--variables",
            "K",
            "-o",
            tmp_path / "K.h5",
        ]
        return 1024 * int(
            cttk(*export, program=[sys.executable, "-c", PEAK_KB, PROGRAM]).output().split()[-1]
        )

    assert peak_bytes(128) - peak_bytes(32) < 30e6  # the larger solution has 130 or 330 MB
