"""A black hole in a shell of scalar field that is given as an array: solves, horizons, plots and a scan.

python cloud_scan.py [FOLDER]
"""

import sys
from pathlib import Path

import numpy as np
import numpy.typing as npt
from matplotlib.figure import Figure

import cttk
from cttk.figures import overview_figure
from cttk.slices import Plane

SIDE = 16
RUN = {
    "domain": {
        "lower": [0, 0, 0],
        "upper": [SIDE] * 3,
        "cells": 16,
        "boundary": {"default": "asymptotic"} | {f"{axis}_lower": "reflective" for axis in "xyz"},
    },
    "mesh": {"levels": 3},
    "matter": {
        "potential": 0,
        "flatten_at_punctures": True,
        "fields": {"phi": {"value": "amplitude * shell"}},
    },
    "puncture": [{"position": [0, 0, 0], "bare_mass": 1}],
    "solver": {"method": "hybrid"},
}


def shell(cells: int = 64) -> npt.NDArray[np.float64]:
    """a[i, j, k] = f(x_i, y_j, z_k) at cell centres. It might as well come from another simulation."""
    centres = (np.arange(cells) + 0.5) * SIDE / cells
    x, y, z = np.meshgrid(centres, centres, centres, indexing="ij")
    return np.asarray(np.exp(-((np.sqrt(x**2 + y**2 + z**2) - 7) ** 2) / 4))


def main(folder: Path) -> None:
    run = RUN | {"profiles": {"shell": shell()}}
    rows = []
    for amplitude in (0.01, 0.02, 0.03):
        output = folder / f"amplitude-{amplitude}"
        solution = cttk.solve(run | {"parameters": {"amplitude": amplitude}}, output)
        (horizon,) = solution.horizons()
        rows.append((amplitude, solution.summary["adm"]["mass"], horizon["mass"]))
    np.savetxt(folder / "masses.txt", rows, header="amplitude, ADM mass, horizon mass")

    plane = Plane(solution, normal=2, position=0)
    plane.find_horizons()
    overview_figure(plane, plane.windows()[0]).savefig(folder / "overview.png")

    amplitudes, *masses = np.transpose(rows)
    figure = Figure(layout="constrained")
    axes = figure.add_subplot(xlabel="amplitude", ylabel="mass")
    for values, label in zip(masses, ["ADM", "horizon"], strict=True):
        axes.plot(amplitudes, values, "o-", label=label)
    axes.legend()
    figure.savefig(folder / "masses.png")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "output"))
