"""What the program writes on standard error: progress, warnings, and at last perhaps an error."""

import re
import sys
import warnings
from collections import deque
from collections.abc import Callable

from .errors import SolveWarning

# Python would show a warning only for the first of many solves.
warnings.filterwarnings("always", category=SolveWarning, append=True)

# Open MPI may add such lines as it ends the ranks.
_LAUNCHERS_LINE = re.compile(r"\[(warn|err|[\w.-]+:\d+)\] ")


class Messages:
    def __init__(self, progress: bool | Callable[[str], object]) -> None:
        self._progress = progress
        self._rewrites = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._width = 0  # of the line that the next iteration will overwrite
        self._unfinished = b""
        self._latest: deque[str] = deque(maxlen=30)
        self._error: list[str] = []

    def feed(self, data: bytes) -> None:
        *lines, self._unfinished = (self._unfinished + data).split(b"\n")
        for line in lines:
            self._take(line.decode(errors="replace"))

    def end_line(self) -> None:
        if self._width > 0:
            print(file=sys.stderr, flush=True)
        self._width = 0

    def error(self) -> str | None:
        """The program's message, without the banner that a launcher adds."""
        return "\n".join(self._error).split("\n-----")[0].removeprefix("error: ") if self._error else None

    def latest(self) -> str:
        return "\n".join(self._latest)

    def _take(self, line: str) -> None:
        self._latest.append(line)
        if self._error or line.startswith("error: "):
            if not _LAUNCHERS_LINE.match(line):
                self._error.append(line)
        elif line.startswith("warning: "):
            self.end_line()
            warnings.warn_explicit(line.removeprefix("warning: "), SolveWarning, "cttk.solve", 0)
        elif callable(self._progress):
            self._progress(line)
        elif self._progress and self._rewrites and line.startswith("iteration"):
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(line)
        elif self._progress:
            self.end_line()
            print(line, file=sys.stderr, flush=True)
