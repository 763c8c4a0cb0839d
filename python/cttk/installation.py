"""Where the compiled parts of cttk are."""

import os
import shlex
import shutil
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from .errors import BadInput

_PACKAGE = Path(__file__).resolve().parent
_BUILD = _PACKAGE.parent.parent / "build"
_LIBRARY = "libcttk.0.dylib" if sys.platform == "darwin" else "libcttk.so.0"


@cache
def _note() -> dict[str, str]:
    """What CMake leaves in the packages that it builds and installs."""
    path = _PACKAGE / "installation.txt"
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return {key: value for key, _, value in (line.partition("=") for line in lines)}


def _libraries() -> Iterator[Path]:
    if "libraries" in _note():
        yield _PACKAGE / _note()["libraries"] / _LIBRARY
    yield _BUILD / "lib" / _LIBRARY
    if on_path := shutil.which("cttk"):
        yield from Path(on_path).resolve().parent.parent.glob(f"lib*/{_LIBRARY}")


def library() -> str:
    """The path of libcttk, or its name for the loader to look for."""
    if chosen := os.environ.get("CTTK_LIBRARY"):
        return chosen
    return next((str(path) for path in _libraries() if path.exists()), _LIBRARY)


def program() -> str:
    if chosen := os.environ.get("CTTK_PROGRAM"):
        return chosen
    folders = [_PACKAGE / _note()["programs"]] if "programs" in _note() else []
    for candidate in [*(folder / "cttk" for folder in [*folders, _BUILD / "bin"]), "cttk"]:
        if found := shutil.which(str(candidate)):
            return os.path.abspath(found)
    raise OSError(
        "this needs the cttk program: run `pip install .` at the top of cttk's source, or name the program "
        "in CTTK_PROGRAM"
    )


def launcher(ranks: int, template: str | None) -> list[str]:
    template = template or os.environ.get("CTTK_MPIEXEC") or _note().get("launcher") or "mpiexec -n {ranks}"
    if ranks > 1 and "{ranks}" not in template:
        raise BadInput(f"the launcher '{template}' needs {{ranks}} where the number of ranks goes")
    return [word.replace("{ranks}", str(ranks)) for word in shlex.split(template)]
