"""`cttk family` lists and draws the stars of a kind of matter, and reads equations of state from files."""

import io
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from support.program import Outcome, cttk
from support.run_file import Run, write_run

DENSITY = np.geomspace(1e-7, 6e-3, 12)
PRESSURE = 100 * DENSITY**2


def family(run: Run, folder: Path, *options: object) -> Outcome:
    return cttk("family", write_run(run, folder), *options)


def heaviest(table: str) -> Any:
    rows = np.genfromtxt(io.StringIO(table), delimiter=",", names=True)
    top = np.argmax(rows["mass"])
    assert rows["stable"][: top + 1].all() and not rows["stable"][top + 1 :].any()
    return rows[top]


def test_mini_boson_stars_are_listed_up_to_kaups_limit_and_drawn(tmp_path: Path) -> None:
    pytest.importorskip("matplotlib")
    run = {"matter": {"potential": "0.5 * phi_abs2"}, "star": [{"kind": "boson", "mass": 5}]}
    family(run, tmp_path, "-o", tmp_path / "out").output()
    assert heaviest((tmp_path / "out/family.csv").read_text())["mass"] == pytest.approx(0.633001, abs=1e-6)
    assert (tmp_path / "out/family.png").read_bytes().startswith(b"\x89PNG")


@pytest.fixture(scope="module")
def polytropes_limit(tmp_path_factory: pytest.TempPathFactory) -> float:
    run = {"star": [{"kind": "tov", "eos": {"K": 100, "gamma": 2}}]}
    return float(heaviest(family(run, tmp_path_factory.mktemp("polytrope")).output())["mass"])


@pytest.mark.parametrize(
    ("header", "columns", "keys"),
    [
        ("", [DENSITY, PRESSURE], {}),
        ("\ufeff# P eps rho", [PRESSURE[::-1], 100 * DENSITY[::-1], DENSITY[::-1]], {}),
        ("", [DENSITY * 7, DENSITY, PRESSURE], {"columns": ["ignore", "rest_density", "pressure"]}),
    ],
)
def test_a_table_of_a_polytrope_has_that_polytropes_heaviest_star(
    tmp_path: Path, header: str, columns: list[Any], keys: Run, polytropes_limit: float
) -> None:
    np.savetxt(tmp_path / "eos.dat", np.transpose(columns), header=header, comments="", encoding="utf-8")
    table = family({"star": [{"kind": "tov", "eos": {"table": "eos.dat", **keys}}]}, tmp_path).output()
    assert heaviest(table)["mass"] == pytest.approx(polytropes_limit, rel=1e-6)


def test_columns_without_names_are_not_guessed(tmp_path: Path) -> None:
    np.savetxt(tmp_path / "eos.dat", np.transpose([DENSITY, PRESSURE, DENSITY + PRESSURE]))
    assert "which columns" in family(
        {"star": [{"kind": "tov", "eos": {"table": "eos.dat"}}]}, tmp_path
    ).error(2)
