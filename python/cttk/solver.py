"""cttk.solve."""

import contextlib
import numbers
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from . import child, installation
from .errors import BadInput
from .progress import Messages
from .run_file import Translator
from .solution import Solution


def solve(
    run: str | os.PathLike[str] | Mapping[str, Any],
    output: str | os.PathLike[str] = "output",
    *,
    settings: Mapping[str, Any] | None = None,
    ranks: int = 1,
    launcher: str | None = None,
    guess: str | os.PathLike[str] | Solution | None = None,
    resume: bool = False,
    progress: bool | Callable[[str], object] = True,
) -> Solution:
    """Solves a run file, or a dict in its shape, into the folder `output`, and opens the solution.

    A profile may be an array a[i, j, k] = f(x_i, y_j, z_k) at the cell centres of any grid over the box, or a
    function of the arrays x, y and z.

    settings: overrides, such as {"domain.cells": 128}.
    ranks: the number of MPI ranks.
    launcher: the command that starts them, such as "srun -n {ranks}".
    guess: a solution to start from.
    resume: go on from the checkpoint in `output`.
    progress: whether to show it, or a function that gets each line.

    Raises BadInput or NoSolution, and warns with SolveWarning. Ctrl-C ends the solve.
    """
    if not isinstance(ranks, numbers.Integral) or ranks < 1:
        raise BadInput(f"ranks must be a whole number from 1 up, not {ranks!r}")
    if not isinstance(run, str | os.PathLike | Mapping):
        raise BadInput(f"the run must be a path or a dict, not a {type(run).__name__}")
    program = installation.program()
    folder = Path(output).absolute()
    translator = Translator(folder / "python-arrays.h5")
    options = ["--output", str(folder)]
    for key, value in (settings or {}).items():
        options.append(f"--set={translator.override(key, value)}")
    if guess is not None:
        start = guess._unreplaced_path() if isinstance(guess, Solution) else Path(guess).absolute()
        options += ["--guess", str(start / "solution.h5" if start.is_dir() else start)]
    if resume:
        options.append("--resume")

    run_file = _write_input(run, translator, folder)
    start_ranks = installation.launcher(ranks, launcher) if ranks > 1 or launcher else []
    command = [program, "solve", str(run_file), *options]
    child.run(start_ranks, command, translator.functions, Messages(progress))

    solution = Solution(folder)
    with contextlib.suppress(OSError):  # only sampling needs the library, and it will say so
        solution._opened_sampler()  # now, so that it outlives the next solve into this folder
    return solution


def _write_input(
    run: str | os.PathLike[str] | Mapping[str, Any], translator: Translator, folder: Path
) -> Path:
    """The output folder holds it, since all ranks can see that, and the solution refers to its arrays."""
    path = folder / "python-run.toml" if isinstance(run, Mapping) else Path(run).absolute()
    try:
        if isinstance(run, Mapping):
            text = translator.run_file(run)
            folder.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        translator.save_arrays()
    except (FileExistsError, NotADirectoryError, PermissionError) as error:
        raise BadInput(f"cannot write to the output folder {folder}: {error.strerror}") from None
    return path
