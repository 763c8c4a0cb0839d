"""`cttk converge`, on problems whose limits are known."""

import json
from pathlib import Path
from typing import Any

import pytest

from support.plane_wave import PlaneWave
from support.problems import hole, open_box, universe
from support.program import Outcome, cttk
from support.run_file import Run, changed, write_run


def study(run: Run, folder: Path) -> tuple[Outcome, dict[str, Any]]:
    outcome = cttk("converge", write_run(run, folder), "-o", folder)
    print(outcome.output())
    return outcome, json.loads((folder / "converge.json").read_text())


@pytest.mark.parametrize("order", [2, 4])
def test_the_mean_K_of_a_plane_wave_is_extrapolated_to_within_its_error_bar(
    tmp_path: Path, order: int
) -> None:
    wave = PlaneWave(mode=(1, 1, 0))
    outcome, result = study(wave.run([32, 32, 8], order), tmp_path)
    mean = result["values"]["K.mean"]
    assert mean["observed_order"] == pytest.approx(order, abs=0.2)
    assert abs(mean["extrapolated"] - wave.c) <= mean["error"] <= 3 * abs(mean["runs"][2] - wave.c)
    assert result["convergent"]
    assert "+-" in outcome.stdout


def test_the_mass_of_a_refined_hole_is_extrapolated_to_within_its_error_bar(tmp_path: Path) -> None:
    run = {
        "domain": open_box(64, 16, "yz"),
        "mesh": {"levels": 6},
        "puncture": [hole(1, momentum=[0.005, 0, 0])],
    }
    _, result = study(run, tmp_path)
    mass, extra = result["values"]["adm.mass"], 5 * 0.005**2 / 8
    # The series' next term and the finite box are outside the error bar.
    assert abs(mass["extrapolated"] - 1 - extra) <= mass["error"] + 1e-3 * extra
    assert mass["error"] < 0.01 * extra
    assert "punctures.0.mass" in result["values"]


def test_runs_that_do_not_resolve_their_data_get_a_plain_warning(tmp_path: Path) -> None:
    outcome, result = study(
        changed(universe(8), {"matter.fields.phi": {"value": "1 + 0.1 * cos(10*pi*x)"}}), tmp_path
    )
    assert "not yet in the convergent regime" in outcome.stderr
    assert not result["convergent"]
