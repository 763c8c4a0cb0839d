"""Single stars. The figures come from a separate integration of the stars' equations."""

from pathlib import Path

import h5py
import numpy as np
import pytest

from support.evolution import drift
from support.measures import largest, relative_error
from support.program import cttk
from support.run_file import changed
from support.solver import Solver
from support.stars import MASS_TERM, MINI, POLYTROPE, mass_term, points_within, star_run

BOSON_STAR = star_run([MINI], "xyz", 256, MASS_TERM)
TOV_STAR = star_run([POLYTROPE], "xyz", 128)
FLUID_COLUMNS = ["rest_density", "pressure", "specific_internal_energy", "vx", "vy", "vz"]
SHIFT_COLUMNS = ["shift_x", "shift_y", "shift_z"]


def test_a_boson_star_alone_has_its_mass_and_charge_and_is_stationary(solve: Solver) -> None:
    solution = solve(BOSON_STAR)
    summary = solution.summary
    assert summary["warnings"] == []
    assert summary["stars"][0]["frequency"] == pytest.approx(0.970734, abs=1e-6)
    assert summary["adm"]["mass"] == pytest.approx(0.395020, rel=1e-5)
    assert summary["noether_charge"]["phi"] == pytest.approx(0.398712, rel=1e-5)
    at = solution.sample(points_within(20))
    assert list(at)[-4:] == ["Pi_phi_im", *SHIFT_COLUMNS]
    assert largest(at["K"]) == 0
    assert relative_error(at["lapse"] * at["Pi_phi_im"], 0.970734 * at["phi_re"]) < 1e-5
    assert drift(solution, points_within(20), 0.7, np.zeros(3), mass_term).curvature < 1e-4


def test_a_tov_star_alone_has_its_masses_and_is_static(solve: Solver) -> None:
    solution = solve(TOV_STAR)
    assert solution.summary["warnings"] == []
    assert solution.summary["adm"]["mass"] == pytest.approx(1.400160, rel=1e-5)
    assert solution.summary["rest_mass"] == pytest.approx(1.506176, rel=1e-5)
    assert solution.sample([[0, 0, 0]])["psi"][0] == pytest.approx(1.193913, rel=1e-5)
    assert drift(solution, points_within(7), 0.25, np.zeros(3)).curvature < 1e-5


def test_another_lapse_sets_a_star_in_motion(solve: Solver) -> None:
    solution = solve(changed(BOSON_STAR, {"solver.lapse": "sqrt(star_lapse)"}))
    assert drift(solution, points_within(20), 0.7, np.zeros(3), mass_term).curvature > 0.1


def test_the_fluids_columns_obey_its_equation_of_state_and_end_at_the_surface(solve: Solver) -> None:
    radii = np.array([0, 3, 6, 8.12, 8.13, 50])
    at = solve(TOV_STAR).sample(np.outer(radii, [-0.6, 0, 0.8]))
    assert list(at)[-10:] == ["lapse", *FLUID_COLUMNS, *SHIFT_COLUMNS]
    density = at["rest_density"]
    assert density[0] == pytest.approx(1.28e-3, rel=1e-5)
    assert (density[:4] > 0).all() and (density[4:] == 0).all()
    assert at["pressure"] == pytest.approx(100 * density**2, rel=1e-4, abs=0)
    assert at["specific_internal_energy"] == pytest.approx(100 * density, rel=1e-4, abs=0)
    assert relative_error(at["rho"][:3], (density + at["pressure"])[:3]) < 1e-6


def test_the_exports_hold_the_fluid(solve: Solver, tmp_path: Path) -> None:
    path = solve(TOV_STAR).path
    grid = ["--lower", "0", "--upper", "4", "--cells", "2", "--vertex-centred"]
    cttk("export", path, "--format", "uniform", *grid, "-o", tmp_path / "uniform.h5").output()
    with h5py.File(tmp_path / "uniform.h5") as file:
        assert file["rest_density"][0, 0, 0] == pytest.approx(1.28e-3, rel=1e-5)
    options = ["--variables", "ratio=rest_density/1.28e-3,chi", "--max-level", "1"]
    cttk("export", path, "--format", "grchombo", *options, "-o", tmp_path / "start.hdf5").output()
    with h5py.File(tmp_path / "start.hdf5") as file:
        first_centre = solve(TOV_STAR).sample([[2, 2, 2]])["rest_density"][0] / 1.28e-3
        assert np.isclose(file["level_1/data:datatype=0"][:], first_centre, rtol=1e-3).any()


def test_a_damaged_star_is_refused(solve: Solver, tmp_path: Path) -> None:
    copy = tmp_path / "solution.h5"
    copy.write_bytes(solve(BOSON_STAR).path.read_bytes())
    with h5py.File(copy, "r+") as file:
        assert file.attrs["format_version"] == 2
        file["stars/0/profile"][5, 0] = -1
    assert "profile" in cttk("check", copy).error(2)


@pytest.mark.parametrize(
    "star", [POLYTROPE, pytest.param(MINI, marks=pytest.mark.long)], ids=["tov", "boson"]
)
def test_a_moving_star_is_the_boosted_one(solve: Solver, star: dict[str, object]) -> None:
    boson = star is MINI
    velocity, gamma = np.array([0.5, 0, 0]), 1 / np.sqrt(0.75)
    run = star_run([star | {"velocity": velocity}], "yz", 256 if boson else 128, MASS_TERM if boson else "")
    solution = solve(changed(run, {"mesh.levels": 5 if boson else 4}))
    summary = solution.summary
    mass, charge = (0.395020, 0.398712) if boson else (1.400160, 1.506176)
    assert summary["adm"]["mass"] == pytest.approx(gamma * mass, rel=1e-3)
    assert summary["adm"]["momentum"] == pytest.approx(gamma * mass * velocity, rel=1e-3)
    assert (summary["noether_charge"]["phi"] if boson else summary["rest_mass"]) == pytest.approx(
        charge, rel=1e-4
    )
    # With its own lapse and shift, the slice only moves along.
    assert max(drift(solution, points_within(6), 0.25, velocity, mass_term if boson else None)) < 3e-3
