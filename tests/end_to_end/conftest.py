import shutil
from collections.abc import Iterator

import pytest

from support.solver import Solver


@pytest.fixture(scope="module")
def solve(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Solver]:
    """The tests of one file share their solves. Solutions are large, so they go when the file is done."""
    folder = tmp_path_factory.mktemp("solves")
    yield Solver(folder)
    shutil.rmtree(folder)
