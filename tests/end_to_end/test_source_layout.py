"""Dependencies point one way, kernels <- core <- drivers, and every kernel has a name in a profile."""

import re
from collections.abc import Iterator

import pytest

from support.program import SOURCE

pytestmark = pytest.mark.smoke

FILES = r"hdf5|H5|fstream|filesystem|cstdio|stdio\.h|iostream|toml|json"
LAUNCHES = (
    r"parallel_(?:for|reduce|scan)|for_each_(?:\w*cell|box|in_stages)|sum_(?:over|in)_\w+|sweep_red_black"
)


def matches(layer: str, pattern: str) -> Iterator[tuple[str, str]]:
    """Each file of a layer, with each match of the pattern's group outside comments."""
    for path in sorted((SOURCE / layer).rglob("*.[ch]pp")):
        code = re.sub(r"//.*", "", path.read_text(encoding="utf-8"))
        for match in re.findall(pattern, code):
            yield str(path.relative_to(SOURCE)), match


@pytest.mark.parametrize(
    ("layer", "forbidden"),
    [
        ("kernels", rf"^(core|drivers|tests|perf)/|mpi\.h|{FILES}"),
        ("core", r"^(drivers|tests|perf)/|^kernels/physics/|hdf5|H5|fstream|filesystem|toml|json"),
        ("drivers", r"^(tests|perf)/"),
    ],
)
def test_a_layer_includes_nothing_from_above_it(layer: str, forbidden: str) -> None:
    includes = list(matches(layer, r'#\s*include\s*[<"]([^>"]+)'))
    assert includes
    assert [(file, name) for file, name in includes if re.search(forbidden + r"|\.\./", name)] == []


def test_every_kernel_label_starts_with_cttk() -> None:
    first_argument = rf"\b(?:{LAUNCHES})(?:<[^(]*>)?\(\s*([^,]+),"
    labels = [match for layer in ("kernels", "core", "drivers") for match in matches(layer, first_argument)]
    assert len(labels) > 20
    # The loop wrappers pass their caller's label on; a loop inside a team has none.
    allowed = r'"cttk::|(const char\* )?label$|Kokkos::(Team|Thread)\w*Range'
    assert [(file, label) for file, label in labels if not re.match(allowed, label)] == []


def test_fmt_is_included_as_its_version_11_needs() -> None:
    """Debian's older fmt has `format` in core.h and `join` in format.h, so its compiler would not tell."""
    for layer in ("core", "drivers", "perf", "tests"):
        assert list(matches(layer, r"fmt/core\.h")) == []
        joining = {file for file, _ in matches(layer, "fmt::join")}
        assert joining <= {file for file, _ in matches(layer, r"fmt/ranges\.h")}
