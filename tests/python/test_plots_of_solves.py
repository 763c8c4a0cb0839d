"""Plots of curved slices and of holes in closed boxes."""

import contextlib
import io
import shutil
import tempfile
import unittest
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose

import cttk
from cttk.plot import main
from cttk.slices import Plane

TORUS = {"lower": [0, 0, 0], "upper": [8, 8, 8], "cells": 16, "boundary": "periodic"}


class PlotsOfSolves(unittest.TestCase):
    def solve(self, run: dict[str, Any]) -> cttk.Solution:
        folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, folder)
        solution = cttk.solve(run, output=folder, progress=False)
        self.addCleanup(solution.close)
        return solution

    def test_a_curved_slice_gets_a_picture_of_how_its_metric_stretches(self) -> None:
        geometry = {"metric": {"xx": "(1.5 + 0.2 * sin(pi * x / 4))^2"}}
        solution = self.solve({"domain": TORUS, "geometry": geometry, "matter": {"raw": {"rho": 0.1}}})
        plane = Plane(solution)
        image = plane.anisotropy(plane.windows()[0], 8)
        assert_allclose(image[3], 0.5 + 0.2 * np.sin(np.pi * np.arange(0.5, 8) / 4), atol=1e-4)
        with contextlib.redirect_stdout(io.StringIO()):
            self.assertEqual(main([str(solution.path), "--dpi", "20"]), 0)
        self.assertTrue(solution.path.with_name("metric.png").is_file())

    def test_a_horizon_at_a_periodic_corner_is_drawn_in_all_four(self) -> None:
        plane = Plane(self.solve({"domain": TORUS, "puncture": [{"position": [0, 0, 0], "bare_mass": 2}]}))
        plane.find_horizons()
        points = plane.horizons.reshape(-1, 2)
        shown = points[((points > 0) & (points < 8)).all(axis=1)]
        self.assertEqual(len(np.unique(shown > 4, axis=0)), 4)

    def test_what_a_minimal_file_leaves_out_is_derived_or_refused(self) -> None:
        phi = {"value": "0.1 * sin(pi * x / 4) * cos(pi * z / 4)", "momentum": "0.3 + 0.1 * cos(pi * y / 4)"}
        run = {"domain": TORUS, "matter": {"fields": {"phi": phi}}, "solver": {"conformal_factor": 1.5}}
        full, minimal = self.solve(run), self.solve(run | {"output": {"fields": "minimal"}})
        window = Plane(full).windows()[0]
        for name in ["psi", "rho", "Sx"]:
            assert_allclose(minimal[name], full[name], rtol=1e-13, atol=1e-16)
            assert_allclose(Plane(minimal).image(name, window), Plane(full).image(name, window), atol=1e-14)
        for name in ["Axy", "hamiltonian"]:
            self.assertRaisesRegex(KeyError, "minimal", minimal.field, name)
            self.assertRaisesRegex(KeyError, "minimal", Plane(minimal).image, name, window)
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()) as errors:
            self.assertEqual(main([str(minimal.path), "--dpi", "20"]), 0)
        self.assertIn("hamiltonian is not drawn", errors.getvalue())
        drawn = {path.stem for path in minimal.path.parent.glob("*.png")}
        self.assertEqual(drawn, {"convergence", "psi", "K", "density", "mesh", "overview"})
