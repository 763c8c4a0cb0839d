"""cttk.solve, against closed forms and against the same profiles written as formulas."""

import contextlib
import gc
import io
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose

import cttk
from cttk import installation

POINTS = np.random.default_rng(2).uniform(0, 1, (20, 3))
ENDLESS = {"domain.cells": 48, "solver.tolerance": 1e-13}


def torus(value: Any, cells: int = 8) -> dict[str, Any]:
    return {
        "domain": {
            "lower": np.zeros(3),
            "upper": (1, 1, 1),
            "cells": np.int64(cells),
            "boundary": "periodic",
        },
        "matter": {"potential": "0.5 * phi^2", "fields": {"phi": {"value": value}}},
    }


def wave(x: Any, y: Any, z: Any) -> Any:
    return 1 + 0.1 * np.sin(2 * np.pi * x) + 0.05 * np.cos(2 * np.pi * y) * np.sin(2 * np.pi * z)


def stirred() -> dict[str, Any]:
    """A problem that takes some iterations."""
    run = torus("1 + 0.1 * sin(2*pi*x)", 16)
    run["matter"]["fields"]["phi"]["momentum"] = 0.3
    return run


def processes_that_name(folder: Path) -> list[str]:
    listing = subprocess.run(["ps", "-eww", "-o", "args"], capture_output=True, text=True, check=True).stdout
    return [line for line in listing.splitlines() if str(folder) in line]


class Solving(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="a folder's é "))
        self.addCleanup(shutil.rmtree, self.folder)
        self.addCleanup(os.chdir, Path.cwd())
        os.chdir(self.folder)

    def solve(self, run: Any, output: str = "out", **options: Any) -> cttk.Solution:
        return cttk.solve(run, output, **{"progress": False} | options)

    def test_a_dict_gives_friedmanns_equation(self) -> None:
        assert_allclose(self.solve(torus(2.0)).summary["K"]["mean"], -np.sqrt(24 * np.pi * 2), rtol=1e-12)

    def test_a_path_takes_settings_of_every_kind(self) -> None:
        self.solve(torus(2.0), "first")
        settings = {"matter.fields.phi.value": np.full((8, 8, 8), 3), "solver.sign_of_K": 1}
        solution = self.solve("first/python-run.toml", settings=settings)
        assert_allclose(solution.summary["K"]["mean"], np.sqrt(24 * np.pi * 4.5), rtol=1e-12)

    def test_an_array_on_any_grid_has_the_axes_x_y_z(self) -> None:
        centres = np.meshgrid(*((np.arange(n) + 0.5) / n for n in (40, 24, 30)), indexing="ij")
        solution = self.solve(torus(np.asfortranarray(wave(*centres)), 24))
        assert_allclose(solution.sample(POINTS)["phi"], wave(*POINTS.T), atol=1e-6)

    def test_a_function_is_exact_on_every_level_and_rank(self) -> None:
        run = torus(wave, 16) | {"mesh": {"refine": [{"center": [0.5] * 3, "radius": 0.1, "level": 2}]}}
        for ranks in (1, 2):
            solution = self.solve(run, ranks=ranks)
            z, y, x = np.meshgrid(*reversed(solution.coordinates(2)), indexing="ij")
            assert_allclose(solution.field("phi", 2), wave(x, y, z), rtol=1e-14)
            self.assertEqual(solution.summary["ranks"], ranks)

    def test_functions_and_arrays_can_be_named_in_formulas(self) -> None:
        run = torus("table + 2 * b") | {"profiles": {"table": "a", "a": wave, "b": np.ones((8, 8, 8))}}
        solution = self.solve(run)
        z, y, x = np.meshgrid(*reversed(solution.coordinates()), indexing="ij")
        assert_allclose(solution["phi"], wave(x, y, z) + 2, rtol=1e-14)

    def test_paths_in_a_dict_start_at_the_working_directory(self) -> None:
        np.savetxt("flat.dat", [[r, 2] for r in range(9)])
        assert_allclose(self.solve(torus({"table": "flat.dat"}))["phi"], 2)

    def test_a_solution_made_with_a_function_can_be_checked_but_not_rerun(self) -> None:
        self.solve(torus(wave, 16))
        subprocess.run([installation.program(), "check", "out/solution.h5"], check=True, capture_output=True)
        self.assertRaisesRegex(cttk.BadInput, "Python function", self.solve, "out/python-run.toml")

    def test_mistakes_are_bad_input_with_their_key(self) -> None:
        for value, cause in [
            ("sinn(x)", "sinn"),
            (np.ones((8, 8)), "three axes"),
            (np.ones((8, 8, 8), complex), "real numbers"),
            (np.ma.masked_all((8, 8, 8)), "masked"),
            (np.full((8, 8, 8), np.nan), "NaN|nan|finite"),
            (None, "NoneType"),
            (lambda x, y, z: x[0], "shape"),
            (lambda x, y, z: None, "real numbers"),
            (lambda x, y, z: np.log(x - 0.5), "NaN|nan|finite"),
        ]:
            with self.subTest(cause):
                self.assertRaisesRegex(cttk.BadInput, f"phi.value.*({cause})", self.solve, torus(value))
        self.assertRaisesRegex(cttk.BadInput, "absent.toml", self.solve, "absent.toml")
        self.assertRaisesRegex(cttk.BadInput, "ranks", self.solve, torus(1), ranks=0)
        self.assertRaisesRegex(cttk.BadInput, "{ranks}", self.solve, torus(1), ranks=2, launcher="mpiexec")

    def test_a_failed_solve_raises_no_solution_with_the_programs_words_alone(self) -> None:
        with self.assertRaises(cttk.NoSolution) as caught:
            self.solve(stirred(), settings={"solver.max_iterations": 1}, ranks=2)
        self.assertRegex(str(caught.exception), r"\Anot converged[^\n]*\Z")
        self.assertTrue(self.solve(stirred(), resume=True).converged)

    def test_a_functions_own_exception_comes_through_and_ends_the_ranks(self) -> None:
        self.assertRaises(ZeroDivisionError, self.solve, torus(lambda x, y, z: 1 // 0), ranks=2)
        self.assertEqual(processes_that_name(self.folder), [])

    def test_a_launchers_own_lines_are_left_out_of_an_error(self) -> None:
        lines = r"error: first\n[warn] Epoll failed\n[node-1:42] PMIX ERROR\n[domain] second\n"
        launcher = f"sh -c 'printf \"{lines}\" >&2; exit 2'"
        with self.assertRaises(cttk.BadInput) as caught:
            self.solve(torus(1), launcher=launcher)
        self.assertEqual(str(caught.exception), "first\n[domain] second")

    def test_a_crash_is_named(self) -> None:
        crashing = "sh -c 'echo last words >&2; kill -SEGV $$'"
        self.assertRaisesRegex(RuntimeError, "signal.*\nlast words", self.solve, torus(1), launcher=crashing)

    def test_a_guess_saves_iterations(self) -> None:
        first = self.solve(stirred())
        self.assertLess(
            self.solve(stirred(), "next", guess=first).summary["iterations"], first.summary["iterations"]
        )

    def test_progress_is_shown_or_handed_over_and_warnings_are_pythons(self) -> None:
        with contextlib.redirect_stderr(io.StringIO()) as shown:
            self.solve(stirred(), progress=True)
            lines: list[str] = []
            with self.assertWarnsRegex(cttk.SolveWarning, "starting afresh"):
                iterations = self.solve(stirred(), progress=lines.append, resume=True).summary["iterations"]
        self.assertEqual(sum(line.startswith("iteration") for line in lines), iterations + 1)
        self.assertEqual(shown.getvalue().count("\niteration"), iterations + 1)

    def test_ctrl_c_ends_the_solve_and_the_next_one_works(self) -> None:
        self.addCleanup(
            signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        for ranks in (1, 2):
            with self.assertRaises(KeyboardInterrupt):
                self.solve(
                    stirred(),
                    settings=ENDLESS,
                    ranks=ranks,
                    progress=lambda _: os.kill(os.getpid(), signal.SIGINT),
                )
            self.assertEqual(processes_that_name(self.folder), [])
            self.assertFalse(Path("out/solution.h5").exists())
        self.assertTrue(self.solve(stirred()).converged)

    def test_a_solution_outlives_the_next_solve_into_its_folder(self) -> None:
        first, opened = self.solve(torus(1.0)), cttk.open("out")
        self.solve(torus(2.0))
        assert_allclose(first.sample(POINTS)["phi"], 1)
        assert_allclose(first.summary["K"]["mean"], -np.sqrt(12 * np.pi))
        self.assertRaisesRegex(cttk.BadInput, "replaced", opened.sample, POINTS)

    @unittest.skipUnless(sys.platform == "linux", "reads /proc")
    def test_many_solves_leave_no_descriptor_mapping_or_temporary_file(self) -> None:
        def held() -> tuple[int, int, list[str]]:
            self.solve(torus(wave, 16)).sample(POINTS)
            gc.collect()
            mappings = Path("/proc/self/maps").read_text().count("solution.h5")
            return len(os.listdir("/proc/self/fd")), mappings, sorted(os.listdir())

        with mock.patch.object(tempfile, "tempdir", str(self.folder)), warnings.catch_warnings():
            warnings.simplefilter("error", ResourceWarning)
            before = held()
            self.assertEqual([held() for _ in range(5)], [before] * 5)

    def test_each_task_of_a_farm_solves_alone_but_only_if_asked(self) -> None:
        self.solve(torus(1.0))
        script = (
            "import cttk, os; print(cttk.solve('out/python-run.toml', str(os.getpid())).summary['ranks'])"
        )
        command = [*installation.launcher(2, None), sys.executable, "-B", "-c", script]
        refused = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertIn("CTTK_TASK_FARM", refused.stderr)
        farm = subprocess.check_output(
            command, stderr=subprocess.DEVNULL, env=os.environ | {"CTTK_TASK_FARM": "1"}, text=True
        )
        self.assertEqual("".join(farm.split()), "11")
