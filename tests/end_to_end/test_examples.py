"""Every example solves, at half its resolution."""

import re
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest

from support.measures import relative_error
from support.program import SOURCE, cttk
from support.solver import Solution

EXAMPLES = sorted(path.name for path in (SOURCE / "examples").glob("*.toml"))
# What the examples' comments announce.
EXPECTED_WARNINGS = "rescales the matter|it is removed"


@pytest.fixture(scope="module")
def examples(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = Path(shutil.copytree(SOURCE / "examples", tmp_path_factory.mktemp("copy") / "examples"))
    runpy.run_path(str(folder / "make_lattice.py"))["write_lattice"](str(folder / "lattice.h5"))
    return folder


def halved_cells(path: Path) -> str:
    line = re.findall(r"^cells = .*", path.read_text(), re.MULTILINE)[0]
    return "domain." + re.sub(r"\d+", lambda n: str(int(n[0]) // 2), line).replace(" ", "")


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_solves_and_obeys_the_constraints(examples: Path, tmp_path: Path, name: str) -> None:
    path = examples / name
    cttk(
        "solve", path, "-o", tmp_path, "--set", halved_cells(path), "--set", "solver.tolerance=1e-5"
    ).output()
    solution = Solution(tmp_path)
    solution.path.unlink()
    print(solution.summary["constraints"], solution.warnings)
    assert solution.summary["constraints"]["hamiltonian"] < 0.03
    assert solution.summary["constraints"]["momentum"] < 0.03
    for warning in solution.summary["warnings"]:
        assert re.search(EXPECTED_WARNINGS + "|resolved", warning)


def test_the_grtresna_example_is_imported_with_the_fields_it_describes(
    examples: Path, tmp_path: Path
) -> None:
    (tmp_path / "run.toml").write_text(cttk("import", examples / "grtresna-params.txt").output())
    cttk("solve", tmp_path / "run.toml", "-o", tmp_path).output()
    solution = Solution(tmp_path)
    centres, phi = solution.stored("field_phi")
    waves = np.sin(2 * np.pi * centres / 40).mean(axis=1)
    assert relative_error(phi, 0.5 + 0.06 * waves) < 1e-13
    assert relative_error(solution.stored("Pi_phi")[1], -0.02 + 0.01 * waves) < 1e-13
    assert solution.summary["K"]["max"] < 0
    assert solution.summary["constraints"]["momentum"] < 0.03
