"""Horizons in the Python package. The slice has a hole at rest, whose horizon is a sphere of radius m / 2."""

import shutil
import tempfile
import unittest
from pathlib import Path

import h5py
import numpy as np
from matplotlib.collections import LineCollection
from numpy.testing import assert_allclose

import cttk
from cttk.figures import QUANTITIES, slice_figure
from cttk.slices import Plane

SOLUTION = Path(__file__).parent.parent / "data" / "format-1.h5"
CENTRE = [0.5, -0.25, 0.0]


class Horizons(unittest.TestCase):
    def hole_at_rest(self, mass: float) -> cttk.Solution:
        path = Path(tempfile.mkdtemp()) / "solution.h5"
        self.addCleanup(shutil.rmtree, path.parent)
        shutil.copyfile(SOLUTION, path)
        with h5py.File(path, "r+") as file:
            file["punctures"][0] = [*CENTRE, mass, 0, 0, 0, 0, 0, 0]
            for level in range(file.attrs["num_levels"]):
                for name in file.attrs["fields"]:
                    file[f"level_{level}/{name}"][...] = 0
        solution = cttk.open(path)
        self.addCleanup(solution.close)
        return solution

    def test_a_hole_at_rest_has_its_bare_mass(self) -> None:
        (horizon,) = self.hole_at_rest(2).horizons()
        self.assertAlmostEqual(horizon["mass"], 2)
        self.assertEqual(horizon["punctures"], [0])

    def test_a_horizon_that_leaves_the_box_is_a_warning(self) -> None:
        with self.assertWarnsRegex(RuntimeWarning, "no horizon about puncture 0|edge of the box"):
            self.assertEqual(self.hole_at_rest(20).horizons(), [])

    def test_a_figure_shows_the_whole_circle_in_which_its_plane_cuts_the_sphere(self) -> None:
        plane = Plane(self.hole_at_rest(2), 0, CENTRE[0] + 0.6)
        plane.find_horizons()
        axes = slice_figure(plane, plane.windows(), QUANTITIES["K"]).axes[0]
        curve = next(drawn for drawn in axes.collections if isinstance(drawn, LineCollection))
        ends = np.array(curve.get_segments()) - CENTRE[1:]
        assert_allclose(np.linalg.norm(ends, axis=-1), 0.8, rtol=3e-3)
        assert_allclose(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=-1).sum(), 2 * np.pi * 0.8, rtol=3e-3)

    def test_a_small_horizon_gets_a_view_of_its_own(self) -> None:
        plane = Plane(self.hole_at_rest(0.2))
        plane.find_horizons()
        closest = plane.windows()[-1]
        assert_allclose(closest.upper - closest.lower, 0.4, rtol=1e-2)
