"""The GRChombo export of solved slices."""

from pathlib import Path

import h5py
import numpy as np
import pytest

from support.problems import hole_in_cloud
from support.program import cttk
from support.solver import Solver


@pytest.mark.parametrize("ranks", [2, 5])
def test_any_number_of_ranks_writes_the_checkpoint_of_one(solve: Solver, tmp_path: Path, ranks: int) -> None:
    export = ["export", solve(hole_in_cloud()).path, "--format", "grchombo", "-o"]
    parameters = cttk(*export, tmp_path / "one.h5").output()
    assert cttk(*export, tmp_path / "many.h5", ranks=ranks).output() == parameters.replace(
        "one.h5", "many.h5"
    )
    with h5py.File(tmp_path / "one.h5") as one, h5py.File(tmp_path / "many.h5") as many:
        for name in ("level_0/data:datatype=0", "level_1/data:datatype=0", "level_1/boxes"):
            assert np.array_equal(one[name], many[name])


def test_a_value_that_one_rank_cannot_export_stops_all_and_leaves_no_file(
    solve: Solver, tmp_path: Path
) -> None:
    """Only the finer level, which the last ranks write, comes this near to the puncture."""
    solution = solve(hole_in_cloud())
    options = ["--format", "grchombo", "--variables", "K,root=sqrt(2 - psi)", "-o", tmp_path / "start.h5"]
    cttk("export", solution.path, *options[:-1], tmp_path / "coarse.h5", "--max-level", 0).output()
    assert "root is" in cttk("export", solution.path, *options, ranks=3).error(2)
    assert [path.name for path in tmp_path.iterdir()] == ["coarse.h5"]
