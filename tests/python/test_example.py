"""examples/cloud_scan.py, run as a user would."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import matplotlib.image
import numpy as np
from numpy.testing import assert_allclose

SCRIPT = Path(__file__).resolve().parents[2] / "examples" / "cloud_scan.py"


class Example(unittest.TestCase):
    def test_the_mass_outside_the_horizon_is_the_shells_energy(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            outcome = subprocess.run([sys.executable, "-B", SCRIPT, folder], capture_output=True, text=True)
            self.assertEqual(outcome.returncode, 0, outcome.stderr)
            self.assertNotIn("Warning", outcome.stderr)
            amplitude, adm, horizon = np.loadtxt(f"{folder}/masses.txt").T
            for name in ("overview", "masses"):
                self.assertGreater(matplotlib.image.imread(f"{folder}/{name}.png").std(), 0.05)

        # Misner and Sharp's dM = 4 pi R^2 rho dR, with Schwarzschild's areal radius R = r (1 + 1 / 2r)^2.
        r, dr = np.linspace(0.5, 16, 2000, retstep=True)
        slope = -(r - 7) / 2 * np.exp(-((r - 7) ** 2) / 4)
        energy = np.sum(2 * np.pi * r**2 * slope**2 * (1 - 1 / (4 * r**2))) * dr
        assert_allclose(adm - horizon, energy * amplitude**2, rtol=0.02)
