"""The files that version 0.1.0 wrote still open, and give what they gave it. See tests/data/README.md."""

import json
import lzma
import shutil
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pytest

from support.program import SOURCE, cttk
from support.solver import Solution

pytestmark = pytest.mark.smoke

RELEASE = SOURCE / "tests/data/0.1.0"
CASES = ["cttk", "hybrid", "ctt", "split"]


@pytest.fixture(params=CASES)
def folder(request: pytest.FixtureRequest, tmp_path: Path) -> Path:
    """A copy of one case, with its files unpacked."""
    copy = Path(shutil.copytree(RELEASE / request.param, tmp_path / "case"))
    for packed in copy.glob("*.xz"):
        packed.with_suffix("").write_bytes(lzma.decompress(packed.read_bytes()))
    return copy


def recorded(folder: Path) -> Any:
    return json.loads((folder / "recorded.json").read_text(encoding="utf-8"))


def assert_holds(found: Any, expected: Any, rtol: float, atol: float, path: str = "") -> None:
    """Everything expected is there; there may be more keys."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(found[key], value, rtol, atol, f"{path}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), path
        for n, value in enumerate(expected):
            assert_holds(found[n], value, rtol, atol, f"{path}.{n}")
    elif isinstance(expected, str):
        assert found == expected, path
    else:
        assert found == pytest.approx(expected, rel=rtol, abs=atol), path


def samples(folder: Path, solution: Path) -> dict[str, list[float]]:
    points = np.transpose([recorded(folder)["samples"][axis] for axis in "xyz"])
    np.savetxt(folder / "points.csv", points, delimiter=",")
    header, *rows = cttk("sample", solution, folder / "points.csv").output().splitlines()
    return dict(zip(header.split(","), np.loadtxt(rows, delimiter=",").T.tolist(), strict=True))


def exported(folder: Path, form: str) -> dict[str, Any]:
    """The printed lines, and each array's shape and a sum of it in which every value's place counts."""
    output = folder / "export.h5"
    lines = cttk("export", folder / "solution.h5", "--format", form, "-o", output).output().splitlines()
    found: dict[str, Any] = {"lines": [line for line in lines if not line.startswith("restart_file")]}

    def add(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and item.dtype.names is None:
            found[name] = [*item.shape, float(np.ravel(item) @ np.cos(np.arange(item.size)))]

    with h5py.File(output) as file:
        file.visititems(add)
    return found


def test_a_released_solution_gives_the_same_columns_and_samples(folder: Path) -> None:
    found, expected = samples(folder, folder / "solution.h5"), recorded(folder)["samples"]
    assert list(found) == list(expected)
    assert_holds(found, expected, 1e-12, 1e-15)


def test_a_released_solution_gives_the_same_constraints(folder: Path) -> None:
    found = json.loads(cttk("check", folder / "solution.h5", "--json").output())
    assert_holds(found, recorded(folder)["check"], 1e-6, 1e-12)


@pytest.mark.parametrize("form", ["grchombo", "uniform"])
def test_a_released_solution_gives_the_same_export(folder: Path, form: str) -> None:
    found, expected = exported(folder, form), recorded(folder)[form]
    assert found.keys() == expected.keys()
    assert_holds(found, expected, 1e-11, 1e-11)


def assert_same_slice(folder: Path, output: Path) -> None:
    released = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    results = ["cells", "K", "adm", "punctures", "noether_charge"]
    expected = {key: released[key] for key in results if key in released}
    assert_holds(Solution(output).summary, expected, 1e-7, 1e-8)
    assert_holds(samples(folder, output / "solution.h5"), recorded(folder)["samples"], 1e-7, 1e-8)


def test_a_released_checkpoint_resumes_to_the_released_solution(folder: Path) -> None:
    output = folder / "resumed"
    output.mkdir()
    shutil.copy(folder / "checkpoint.h5", output)
    outcome = cttk("solve", folder / "run.toml", "-o", output, "--resume")
    assert outcome.status == 0, outcome.stderr
    assert "afresh" not in outcome.stderr
    first = np.genfromtxt(output / "history.csv", delimiter=",", names=True)[0]
    assert first["residual"] < 2 * recorded(folder)["checkpoint_residual"]
    assert_same_slice(folder, output)


def test_the_run_file_in_a_released_solution_is_solved_by_that_solution(folder: Path) -> None:
    with h5py.File(folder / "solution.h5") as file:
        (folder / "stored.toml").write_text(file.attrs["run_file"], encoding="utf-8")
    output = folder / "again"
    cttk("solve", folder / "stored.toml", "-o", output, "--guess", folder / "solution.h5").output()
    assert Solution(output).summary["iterations"] <= 2
    assert_same_slice(folder, output)
