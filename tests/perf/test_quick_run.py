"""The whole benchmark at tiny sizes, on three ranks. No time is judged."""

import importlib.util
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

RUN = Path(__file__).resolve().parents[2] / "perf" / "run.py"
KERNELS = {
    "smooth",
    "smooth_screened",
    "restrict",
    "prolong",
    "prolong_and_smooth",
    "poisson_residual_2",
    "poisson_residual_4",
    "halo_smoother",
    "halo_residual",
    "psi_residual",
    "abar_squared",
    "mean_curvature",
    "mean_curvature_of_W",
    "momentum_residual",
    "anderson_products",
    "anderson_step",
}


def run(*arguments: object) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-B", str(RUN), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


class QuickRun(unittest.TestCase):
    output: Path
    results: dict[str, Any]

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.output = Path(folder.name)
        done = run("measure", os.environ["CTTK_BUILD"], "-n", 3, "--quick", "-o", cls.output)
        if done.returncode != 0:
            raise AssertionError(done.stderr)
        cls.results = json.loads((cls.output / "results.json").read_text())

    def test_every_figure_is_there(self) -> None:
        paths = [
            *(f"machine/bandwidth/{key}" for key in ("triad", "update", "read", "best")),
            *(f"machine/flops/{key}" for key in ("single", "double")),
            *(
                f"kernels/{layout}/{kernel}/{key}"
                for layout in ("covering", "refined", "cached")
                for kernel in KERNELS
                for key in ("bytes", "flops", "seconds", "share")
            ),
            *(f"kernels/covering/anderson_{name}_blas/share" for name in ("products", "step")),
            *(f"v_cycle/full/cells_32/{key}" for key in ("level_seconds/0", "worst_reduction")),
            "poisson/cttk/full/seconds",
            *(["poisson/speedup"] if "hypre" in self.results["context"] else []),
            *(f"traffic/counted/ranks/2/{key}" for key in ("messages", "bytes", "reductions", "launches")),
            *(
                f"{case}/figures/{key}"
                for case in (
                    "cosmology",
                    "cosmology_unmirrored",
                    "binary",
                    "binary_unmirrored",
                    "brill_wave",
                    "stars",
                )
                for key in ("whole run, s", "solve, s", "peak bytes a cell")
            ),
            *(["sampling/figures/sample(), s"] if importlib.util.find_spec("h5py") else []),
            *(f"scaling/ranks/2/{key}" for key in ("strong_speedup", "weak_efficiency", "bandwidth_gain")),
            *(f"profiles/{name}/over_filling" for name in ("waves", "potential", "table", "star_psi")),
            "size/ratio",
            "refinement/ratio",
            "curved/hybrid/ratio",
            *(f"accuracy/2/{key}" for key in ("error", "seconds")),
        ]
        for path in paths:
            with self.subTest(path):
                value: Any = self.results
                for key in path.split("/"):
                    value = value[int(key) if key.isdigit() else key]
                self.assertGreaterEqual(value, 0)

    @unittest.skipUnless(importlib.util.find_spec("matplotlib"), "needs matplotlib")
    def test_the_roofline_is_drawn(self) -> None:
        self.assertEqual((self.output / "roofline.png").read_bytes()[1:4], b"PNG")

    def test_the_planned_exchanges_are_those_of_a_real_iteration(self) -> None:
        self.assertGreater(self.results["traffic"]["counted"]["ranks"][0]["messages"], 0)
        self.assertTrue(self.results["traffic"]["plan_matches_count"])

    def test_the_binary_exchanges_only_among_several_ranks(self) -> None:
        alone, pair, three = (counted["ranks"] for counted in self.results["latency"])
        self.assertEqual((len(alone), len(pair), len(three)), (1, 2, 3))
        self.assertEqual(alone[0]["exchanges"], 0)
        self.assertTrue(0 < alone[0]["device_reductions"] < alone[0]["gpu_launches"])
        # Each exchange between two ranks carries a message one way or both.
        sent = [rank["messages"] for rank in pair]
        self.assertTrue(0 < max(sent) <= pair[0]["exchanges"] <= sum(sent), pair)

    def test_higher_orders_come_nearer_to_the_closed_form(self) -> None:
        second, fourth, sixth = (point["error"] for point in self.results["accuracy"])
        self.assertTrue(sixth < fourth < second < 0.1, (second, fourth, sixth))

    def test_the_other_commands_read_the_results(self) -> None:
        path = self.output / "results.json"
        self.assertIn("momentum_residual", run("portability", path, path).stdout)
        self.assertEqual(run("model", path).stdout.count("MODEL, not a measurement"), 2)

    def test_a_build_is_compared_with_one_that_has_only_the_program(self) -> None:
        """The other makes the holes heavier by a part in a thousand, and so the ADM mass too."""
        build, other = Path(os.environ["CTTK_BUILD"]).resolve(), self.output / "other"
        (other / "bin").mkdir(parents=True)
        heavier = " ".join(f"--set puncture.{n}.bare_mass=0.5005" for n in (0, 1))
        (other / "bin/cttk").write_text(
            f'#!/bin/sh\ncase "$2" in *binary.toml) set -- "$@" {heavier};;\n'
            '*stars.toml) set -- "$@" --set no_such_key=1;; esac\n'
            f'exec "{build}/bin/cttk" "$@"\n'
        )
        (other / "bin/cttk").chmod(0o755)
        options = (
            "--quick",
            "--rounds",
            1,
            "--launcher",
            "",
            "--only",
            "cosmology",
            "binary",
            "stars",
            "sampling",
        )
        done = run("compare", build, other, "-o", other, *options)
        self.assertEqual(done.returncode, 0, done.stderr)
        parts = json.loads((other / "comparison.json").read_text())["parts"]
        mass = parts["binary"]["answers"]["ADM mass"]
        self.assertGreater(mass["other"], mass["this"])
        self.assertAlmostEqual(mass["moved"], 1e-3, delta=2e-4)
        self.assertRegex(done.stdout, "ADM mass .* MORE THAN the tolerance")
        self.assertLess(parts["cosmology"]["answers"]["mean K"]["moved"], 1e-12)
        self.assertIn("no_such_key", parts["stars"]["not_measured"])
        self.assertIn("libcttk", parts["sampling"]["not_measured"])

    def test_a_folder_without_a_build_is_refused(self) -> None:
        done = run("measure", self.output, "-o", self.output / "unused")
        self.assertEqual(done.returncode, 1)
        self.assertIn("CTTK_BUILD_PERF", done.stderr)
