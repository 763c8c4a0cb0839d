"""What `cttk new` prints solves as it stands."""

import json
from pathlib import Path

import pytest

from support.program import cttk
from support.solver import Solution

SLOW_KINDS = ["cloud", "lattice"]


def solve_new(folder: Path, *arguments: object) -> Solution:
    (folder / "run.toml").write_text(cttk("new", *arguments).output())
    cttk("solve", folder / "run.toml", "-o", folder).output()
    return Solution(folder)


@pytest.mark.parametrize("kind", [*SLOW_KINDS, "stars"])
def test_a_kind_passes_its_checks_without_a_warning(kind: str, tmp_path: Path) -> None:
    (tmp_path / "run.toml").write_text(cttk("new", kind).output())
    outcome = cttk("solve", tmp_path / "run.toml", "--dry-run")
    assert "cells" in outcome.output()
    assert "warning" not in outcome.stderr


@pytest.mark.parametrize(
    "kind", ["cosmology", *(pytest.param(kind, marks=pytest.mark.long) for kind in SLOW_KINDS)]
)
def test_a_kind_solves_well_and_without_a_warning(kind: str, tmp_path: Path) -> None:
    solution = solve_new(tmp_path, kind)
    assert solution.warnings == ""
    assert solution.summary["constraints"]["hamiltonian"] < 1e-3
    assert solution.summary["constraints"]["momentum"] < 1e-3


@pytest.mark.long
def test_a_binary_has_the_binding_energy_of_its_orbit(tmp_path: Path) -> None:
    """The circular orbit's energy in the ADM-TT gauge to 1PN; the next term is about 3e-5 here."""
    eta, r = 2 / 9, 14
    summary = solve_new(tmp_path, "binary", "--mass-ratio", 2, "--separation", r).summary
    binding = -eta / (2 * r) * (1 - (7 - eta) / (4 * r))
    assert summary["adm"]["mass"] == pytest.approx(1 + binding, abs=1e-4)
    assert [hole["mass"] for hole in summary["punctures"]] == pytest.approx([2 / 3, 1 / 3], abs=1e-5)


@pytest.mark.long
def test_the_fastest_spin_that_is_allowed_is_reached(tmp_path: Path) -> None:
    solution = solve_new(tmp_path, "binary", "--chi1", "0,0,0.97")
    horizons = json.loads(cttk("horizons", solution.path).output())
    assert [horizon["mass"] for horizon in horizons] == pytest.approx([0.5, 0.5], abs=1e-5)
    assert [horizon["chi"] for horizon in horizons] == pytest.approx([0.97, 0], abs=1e-3)


@pytest.mark.long
def test_the_stars_are_bound_and_keep_their_rest_mass(tmp_path: Path) -> None:
    """The standard star of mass 1.40016 has the rest mass 1.50618. Newton's binding energy is 0.0245."""
    solution = solve_new(tmp_path, "stars")
    assert solution.warnings == ""
    assert solution.summary["rest_mass"] == pytest.approx(2 * 1.506, abs=1e-3)
    assert solution.summary["adm"]["mass"] == pytest.approx(2.8 - 0.0245, abs=5e-3)


def test_options_are_read_whole_or_refused() -> None:
    assert "spin = [-0.125, 0.0, 0.0625]" in cttk("new", "binary", "--chi1", "-0.5,0,0.25").output()
    assert "--chi1" in cttk("new", "binary", "--chi1", "0.5").error(2)
    assert "--separation" in cttk("new", "binary", "--separation", "").error(2)
    assert "--mass-ratio" in cttk("new", "binary", "--mass-ratio", "1,5").error(2)
