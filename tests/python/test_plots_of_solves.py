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
