"""Periodic boxes without a closed form: reference values, and the constraints themselves."""

import re
from pathlib import Path

import numpy as np
import pytest

from support import Array, Columns
from support.einstein import Violations, violations
from support.measures import observed_order, points_in_box, relative_error
from support.problems import universe, universe_with_net_momentum
from support.run_file import Run, changed
from support.solver import Solver, attempt

CHOSEN_PSI = "1.2 + 0.004 * cos(2*pi*x) * cos(2*pi*y)"


def unit_mass(fields: Columns) -> Array:
    return 0.5 * fields["phi"] ** 2


def violations_of(solve: Solver, run: Run) -> Violations:
    return violations(solve(run), points_in_box(run), 1 / run["domain"]["cells"], unit_mass)


def first_test_of_the_paper(cells: int) -> Run:
    """Aurrekoetxea, Clough and Lim, arXiv:2207.03125, in units of the Hubble rate; the spectra are ours."""
    phi = {
        "value": {"mean": -0.09995, "rms": 1e-4, "spectrum": "k^(-3)", "max_mode": 4, "seed": 1},
        "momentum": {"mean": 0.345, "rms": 0.018, "spectrum": "k^(-1)", "max_mode": 4, "seed": 2},
    }
    return {
        "domain": {"lower": [0, 0, 0], "upper": [0.12] * 3, "cells": cells, "boundary": "periodic"},
        "matter": {"potential": "0.5 * (3.45 * phi)^2", "net_momentum": "remove", "fields": {"phi": phi}},
        "solver": {"order": 2},
    }


def test_a_density_contrast_of_130000_gives_the_K_of_a_fourier_solve_in_35_iterations(solve: Solver) -> None:
    """The physics of GRTresna's ScalarFieldCosmo; the values are from a spectral solve on the same cells."""
    wave = "0.1 + (sin(pi*x/64) + sin(pi*y/64) + sin(pi*z/64)) / 30"
    run = {
        "domain": {"lower": [-64] * 3, "upper": [64] * 3, "cells": 64, "boundary": "periodic"},
        "matter": {"potential": "0.005 * phi^2", "fields": {"phi": {"value": wave, "momentum": wave}}},
    }
    summary = solve(run).summary
    print(summary["K"], summary["iterations"], "iterations")
    assert summary["K"]["mean"] == pytest.approx(-0.7347590956, abs=2e-5)
    assert summary["K"]["min"] == pytest.approx(-1.2333737596, abs=2e-5)
    assert summary["K"]["max"] == pytest.approx(-0.0011784800, abs=2e-5)
    assert summary["iterations"] <= 35
    assert summary["residual"] <= 1e-8


def test_the_papers_first_test_converges_at_second_order(solve: Solver) -> None:
    measured = []
    for cells in (32, 64):
        run = first_test_of_the_paper(cells)
        measured.append(
            violations(solve(run), points_in_box(run), 0.12 / cells, lambda f: 3.45**2 * unit_mass(f))
        )
    assert observed_order(v.hamiltonian for v in measured) >= 1.8
    assert observed_order(v.momentum for v in measured) >= 1.8


def test_a_random_field_has_its_mean_and_rms_and_is_the_same_at_every_resolution(solve: Solver) -> None:
    coarse, fine = (solve(first_test_of_the_paper(cells)) for cells in (32, 64))
    centres, phi = coarse.stored("field_phi")
    assert (phi.mean(), phi.std()) == pytest.approx((-0.09995, 1e-4), rel=1e-9)
    assert relative_error(fine.sample(centres[::97])["phi"] + 0.09995, phi[::97] + 0.09995) < 1e-3


def test_the_summarys_constraint_errors_are_of_the_size_measured_from_outside(solve: Solver) -> None:
    run = changed(universe(16), {"solver.order": 2})
    for name, measured in violations_of(solve, run)._asdict().items():
        assert 0.2 < solve(run).summary["constraints"][name] / measured < 5


def test_a_chosen_conformal_factor_is_kept_and_the_constraints_converge(solve: Solver) -> None:
    runs = [changed(universe(cells), {"solver.conformal_factor": CHOSEN_PSI}) for cells in (16, 32)]
    centres, psi = solve(runs[0]).stored("psi")
    x, y, _ = 2 * np.pi * centres.T
    assert relative_error(psi, 1.2 + 0.004 * np.cos(x) * np.cos(y)) < 1e-14
    measured = [violations_of(solve, run) for run in runs]
    assert observed_order(v.hamiltonian for v in measured) >= 3.6
    assert observed_order(v.momentum for v in measured) >= 3.6


@pytest.mark.parametrize("psi", ["1", CHOSEN_PSI])
class TestNetMomentum:
    @staticmethod
    def run(psi: str, choice: str, cells: int = 16) -> Run:
        changes = {"solver.conformal_factor": psi, "matter.net_momentum": choice}
        return changed(universe_with_net_momentum(cells), changes)

    def test_it_is_refused_with_its_size(self, tmp_path: Path, psi: str) -> None:
        message = attempt(self.run(psi, "refuse"), tmp_path).error(3)
        size = re.search(r"net momentum is \(([^,]+),", message)
        # The mean of -psi^6 Pi d_x phi.
        expected = np.pi * 0.1 * 0.05 * (1 if psi == "1" else 1.2**6)
        assert size and float(size[1]) == pytest.approx(expected, rel=0.02), message
        assert not (tmp_path / "solution.h5").exists()

    def test_remove_adds_the_reported_slope_to_Pi(self, solve: Solver, psi: str) -> None:
        solution = solve(self.run(psi, "remove", 32))
        centres, momentum = solution.stored("Pi_phi")
        x, y, z = 2 * np.pi * centres.T
        oblique = 0.03 * np.sin(x + z)
        slope = -2 * np.pi * np.array([0.05 * np.sin(x) + oblique, 0.05 * np.sin(y), oblique])
        asked = 0.5 + 0.2 * np.cos(y - z) + 0.1 * np.sin(x)
        assert relative_error(momentum - asked, solution.summary["net_momentum_shift"] @ slope) < 1e-3
        assert "removed" in solution.warnings

    def test_remove_lets_the_momentum_constraint_converge(self, solve: Solver, psi: str) -> None:
        errors = [violations_of(solve, self.run(psi, "remove", cells)).momentum for cells in (16, 32)]
        assert observed_order(errors) >= 3.6

    def test_ignore_reports_the_violation_that_stays(self, solve: Solver, psi: str) -> None:
        run = self.run(psi, "ignore")
        assert "ignored" in solve(run).warnings
        assert violations_of(solve, run).momentum > 0.01
        assert solve(run).summary["constraints"]["momentum"] > 0.01
