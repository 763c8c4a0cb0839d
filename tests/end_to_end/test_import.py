"""Other solvers' parameter files, imported and solved."""

from pathlib import Path

import h5py
import numpy as np
import pytest

from support.measures import relative_error
from support.program import cttk
from support.solver import Solution

POINTS = np.array([[0.3, 0.4, 0.5], [4.0, -1.0, -2.0], [-7.0, 3.0, 1.0]])


def import_and_solve(parameters: str, folder: Path, *overrides: str) -> Solution:
    (folder / "parameters").write_text(parameters)
    (folder / "run.toml").write_text(cttk("import", folder / "parameters").output())
    options = [word for override in overrides for word in ("--set", override)]
    cttk("solve", folder / "run.toml", "-o", folder, *options).output()
    return Solution(folder)


def two_punctures(**keys: object) -> str:
    return "".join(f"TwoPunctures::{key} = {value}\n" for key, value in keys.items())


def test_a_forks_own_keys_are_named_on_standard_error(tmp_path: Path) -> None:
    (tmp_path / "params.txt").write_text(
        "N = 16 16 16\nL = 9\nis_periodic = 0 0 0\nstar_mass = 0.3\nkind = boson\n"
    )
    outcome = cttk("import", tmp_path / "params.txt")
    assert "star_mass = 0.3" in outcome.output()
    assert [line.split(": ")[2] for line in outcome.stderr.splitlines()] == ["star_mass", "kind"]


def test_qc0_has_the_mass_and_the_lapse_of_two_punctures(tmp_path: Path) -> None:
    """The mass is from TwoPunctures at 36x36x12 points."""
    solution = import_and_solve(
        '$p = 0.3331917498\nADMBase::initial_lapse = "twopunctures-averaged"\n'
        + two_punctures(par_b="2.337285746 / 2", par_m_plus=0.453, par_m_minus=0.453)
        + two_punctures(par_P_plus="[0, $p, 0]", par_P_minus="[0, -$p, 0]"),
        tmp_path,
    )
    assert solution.summary["adm"]["mass"] == pytest.approx(1.00787644, abs=1e-6)
    assert solution.warnings == ""
    s = sum(0.453 / (2 * np.linalg.norm(POINTS - [x, 0, 0], axis=1)) for x in (1.168642873, -1.168642873))
    assert relative_error(solution.sample(POINTS)["lapse"], (1 + (1 - s) / (1 + s)) / 2) < 1e-13


@pytest.mark.long
def test_gw150914_has_the_mass_of_two_punctures(tmp_path: Path) -> None:
    """The mass is from TwoPunctures at 36x36x12 points, whose bare masses are good to 1e-6."""
    momentum = np.array([-0.00084541526517121, 0.09530152296974252, 0])
    solution = import_and_solve(
        "$plus = 36. / 65\n$minus = 1 - $plus\n"
        + two_punctures(par_b=5, give_bare_mass="no", target_M_plus="$plus", target_M_minus="$minus")
        + two_punctures(par_P_plus=momentum.tolist(), par_P_minus=(-momentum).tolist())
        + two_punctures(par_S_plus="[0, 0, 0.31 * $plus**2]", par_S_minus="[0, 0, -0.46 * $minus**2]"),
        tmp_path,
    )
    assert solution.summary["adm"]["mass"] == pytest.approx(0.98994578, abs=1e-6)


def test_the_predecessors_early_hole_adds_m_over_r_to_psi(tmp_path: Path) -> None:
    solution = import_and_solve(
        "N = 16 16 16\nL = 32\nis_periodic = 0\npsi_0 = 1\nbh1_bare_mass = 0.2\nbh1_offset = 3\n", tmp_path
    )
    assert (
        relative_error(solution.sample(POINTS)["psi"], 1 + 0.2 / np.linalg.norm(POINTS - [3, 0, 0], axis=1))
        < 1e-12
    )


def test_the_manuals_way_with_a_lattice_in_text_puts_its_first_value_on_the_corner(tmp_path: Path) -> None:
    x, y, z = np.meshgrid(*[np.arange(16) * 2 * np.pi / 16] * 3, indexing="ij")
    np.savetxt(tmp_path / "phi.csv", (np.sin(x) + np.cos(y) * np.sin(z)).ravel())
    with h5py.File(tmp_path / "lattice.h5", "w") as file:
        file["dphi"] = np.loadtxt(tmp_path / "phi.csv").reshape(16, 16, 16)
    solution = import_and_solve(
        "N = 16 16 16\nL = 8\nis_periodic = 1 1 1\nphi_0 = 1\ndphi = 0.01\nscalar_mass = 1\n",
        tmp_path,
        'profiles.lattice={file = "lattice.h5", dataset = "dphi", centering = "vertex"}',
        "matter.fields.phi.value=phi_0 + dphi * lattice",
    )
    centres, phi = solution.stored("field_phi")
    x, y, z = ((centres + 4) * 2 * np.pi / 8).T
    assert relative_error(phi - 1, 0.01 * (np.sin(x) + np.cos(y) * np.sin(z))) < 2e-3


def test_a_hole_in_a_periodic_box_is_that_in_the_corner_of_a_reflective_one(tmp_path: Path) -> None:
    hole = "bh1_bare_mass = 1\nmax_level = 1\nsign_of_K = -1\n"
    whole = import_and_solve(hole + "N = 32 32 32\nL = 12\nis_periodic = 1 1 1\n", tmp_path).sample(POINTS)
    mirrors = "N = 16 16 16\nL = 6\nis_periodic = 0 0 0\nlo_boundary = 1 1 1\nhi_boundary = 1 1 1\n"
    octant = import_and_solve(hole + mirrors, tmp_path).sample(POINTS)
    assert whole["K"].min() < -0.1
    for column in ("psi", "K"):
        assert relative_error(octant[column], whole[column]) < 3e-3


def test_a_hole_in_a_dense_universe_leaves_the_expansion_far_away_to_the_matter(tmp_path: Path) -> None:
    solution = import_and_solve(
        "N = 32 32 32\nL = 100\nis_periodic = 1 1 1\nphi_0 = 1\nscalar_mass = 0.1\nbh1_bare_mass = 1\n",
        tmp_path,
    )
    assert solution.sample([[50, 50, 50]])["K"][0] == pytest.approx(np.sqrt(24 * np.pi * 0.005), rel=1e-6)
