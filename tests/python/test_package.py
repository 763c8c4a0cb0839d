"""The Python package, on the file whose closed forms tests/data/README.md gives."""

import contextlib
import io
import os
import shutil
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import h5py
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import cttk
from cttk.plot import main
from cttk.slices import Plane, Window

SOLUTION = Path(__file__).parent.parent / "data" / "format-1.h5"


class Reading(unittest.TestCase):
    def setUp(self) -> None:
        self.solution = cttk.open(SOLUTION)
        self.addCleanup(self.solution.close)

    def test_a_field_joins_its_blocks_in_zyx_order(self) -> None:
        z, y, x = np.meshgrid(*reversed(self.solution.coordinates()), indexing="ij")
        assert_array_equal(x[0, 0], np.arange(-3.5, 4))
        assert_array_equal(self.solution["K"], x + 16 * y + 256 * z**2)

    def test_a_refined_level_is_nan_where_it_has_no_block(self) -> None:
        _, y, x = np.meshgrid(*reversed(self.solution.coordinates(1)), indexing="ij")
        assert_array_equal(self.solution.field("phi", 1), np.where((x > 0) & (y > 0), np.nan, x * y))

    def test_samples_keep_the_shape_of_the_points(self) -> None:
        points = np.random.default_rng(1).uniform(-4, 4, (3, 7, 5)).T
        assert_allclose(self.solution.sample(points)["rho"], (points**2).sum(axis=-1), atol=1e-12)
        self.assertEqual(self.solution.sample([1, 2, 3])["K"].shape, ())

    @mock.patch.dict(os.environ, OMP_NUM_THREADS="3")
    def test_threads_keep_the_order_of_many_points_and_report_a_bad_one(self) -> None:
        points = np.random.default_rng(2).uniform(-4, 4, (3, 50_001, 3))
        assert_allclose(self.solution.sample(points)["rho"], (points**2).sum(axis=-1), atol=1e-12)
        points[-1, -1, 0] = 9
        self.assertRaisesRegex(cttk.BadInput, "outside the domain", self.solution.sample, points)

    def test_bad_points_are_refused(self) -> None:
        self.assertRaisesRegex(cttk.BadInput, "outside the domain", self.solution.sample, [9, 0, 0])
        self.assertRaisesRegex(cttk.BadInput, "shape", self.solution.sample, [[1, 2]])

    def test_the_default_slice_passes_through_the_hole(self) -> None:
        plane = Plane(self.solution)
        self.assertEqual((plane.normal, plane.position), (2, 0))

    def test_a_slice_shows_the_finest_cell_under_each_pixel(self) -> None:
        image = Plane(self.solution, 1, -0.9).image("K", Window(np.array([0, 0]), np.array([4, 4])), pixels=8)
        self.assertEqual(image[1, 2], 1.25 + 16 * -0.75 + 256 * 0.75**2)
        self.assertEqual(image[1, 7], 3.5 + 16 * -0.5 + 256 * 0.5**2)


class Plotting(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        shutil.copyfile(SOLUTION, self.folder / "solution.h5")
        history = "iteration,residual,hamiltonian,momentum,seconds\n0,1,0,1,0.1\n1,1e-9,0,1e-9,0.2\n"
        (self.folder / "history.csv").write_text(history)

    def plot(self, *options: str) -> tuple[int, str]:
        messages = io.StringIO()
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(messages):
            return main([str(self.folder), "--dpi", "20", *options]), messages.getvalue()

    def pictures(self) -> set[str]:
        return {path.stem for path in self.folder.glob("*.png")}

    def test_every_picture_is_drawn(self) -> None:
        # The made-up K of this file leaves its hole without a horizon.
        self.assertEqual(self.plot(), (0, "warning: found no horizon about puncture 0 alone\n"))
        slices = {"psi", "K", "density", "hamiltonian", "momentum"}
        self.assertEqual(self.pictures(), slices | {"mesh", "overview", "convergence"})

    def test_a_failed_solve_still_gets_its_history(self) -> None:
        (self.folder / "solution.h5").unlink()
        status, message = self.plot()
        self.assertEqual((status, self.pictures()), (2, {"convergence"}))
        self.assertIn("no such file", message)

    def test_a_newer_format_is_bad_input(self) -> None:
        with h5py.File(self.folder / "solution.h5", "r+") as file:
            file.attrs["format_version"] = 4
        status, message = self.plot()
        self.assertEqual(status, 2)
        self.assertIn("newer", message)
