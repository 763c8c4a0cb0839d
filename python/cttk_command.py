"""The `cttk` command that pip installs. It stands outside the package, so that it need not import NumPy."""

import os
import signal
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(os.path.abspath(__file__)), "cttk", "bin", "cttk")
    os.environ.setdefault("CTTK_PYTHON", sys.executable)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and so would the program
    os.execv(program, [program, *sys.argv[1:]])
