"""Solves run files, and reads the results as a user would."""

import io
import json
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from . import Array, Columns
from .program import PROGRAM, Outcome, cttk
from .run_file import Run, toml_text, write_run


class Solution:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.path = folder / "solution.h5"
        self.summary: dict[str, Any] = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        self.warnings = "\n".join(self.summary["warnings"])

    def sample(self, points: Any) -> Columns:
        """The columns of `cttk sample`, each shaped like the points without their last axis."""
        np.savetxt(self.folder / "points.csv", np.reshape(points, (-1, 3)), delimiter=",")
        header, rows = cttk("sample", self.path, self.folder / "points.csv").output().split("\n", 1)
        table = np.loadtxt(io.StringIO(rows), delimiter=",", ndmin=2)
        return {name: table[:, n].reshape(np.shape(points)[:-1]) for n, name in enumerate(header.split(","))}

    def stored(self, field: str, level: int = 0) -> tuple[Array, Array]:
        """The centres of a level's cells, and a field's values there."""
        with h5py.File(self.path) as file:
            group, g = file[f"level_{level}"], file.attrs["ghosts"]
            size = group.attrs["block_size"]
            within = np.moveaxis(np.indices(size[::-1])[::-1], 0, -1)
            index = (group["blocks"][:] * size)[:, None, None, None, :] + within
            centres = file.attrs["lower"] + (index + 0.5) * group.attrs["spacing"]
            return centres.reshape(-1, 3), group[field][:][:, g:-g, g:-g, g:-g].ravel()

    def uncovered_cells(self) -> list[int]:
        return [level["cells"] for level in self.summary["constraints"]["levels"]]


def attempt(run: Run, folder: Path, *options: object, ranks: int = 1, program: str = PROGRAM) -> Outcome:
    """Runs `cttk solve`, which may fail, with `folder` for both the run file and the results."""
    return cttk("solve", write_run(run, folder), "-o", folder, *options, ranks=ranks, program=[program])


class Solver:
    """Solves each run once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._done: dict[tuple[str, int, str], tuple[Path, Outcome]] = {}

    def __call__(self, run: Run, ranks: int = 1, program: str = PROGRAM) -> Solution:
        key = (toml_text(run), ranks, program)
        if key not in self._done:
            folder = self._folder / str(len(self._done))
            self._done[key] = folder, attempt(run, folder, ranks=ranks, program=program)
        folder, outcome = self._done[key]
        assert outcome.status == 0, f"{key[0]}\non {ranks} rank(s): {outcome.stderr[-1500:]}"
        return Solution(folder)
