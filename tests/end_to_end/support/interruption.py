"""Sends a signal to a solve in the middle of its iteration, however fast the machine.

The solve's standard error is a pipe with room for only a few lines, so it waits there until it is drained.
"""

import fcntl
import os
import subprocess
import sys
import termios
import time
from pathlib import Path

from .program import ENVIRONMENT, PROGRAM, SECONDS_TO_A_HANG, Outcome, launched
from .run_file import Run, write_run

ROOM = 256
A_FEW_ITERATIONS = 160


def bytes_waiting(pipe: int) -> int:
    return int.from_bytes(fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)), sys.byteorder)


def interrupted(run: Run, folder: Path, signal: int, ranks: int = 1) -> Outcome:
    """Solves into `folder`. Only one of the ranks gets the signal."""
    path, fifo, pids = write_run(run, folder), folder / "stderr", folder / "pids"
    os.mkfifo(fifo)
    with open(fifo, "r+b", buffering=0) as pipe:
        padding = fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1) - ROOM
        pipe.write(b"\n" * padding)
        script = 'echo $$ >> "$1"; exec 2> "$2"; shift 2; exec "$@"'
        command = launched(
            ["sh", "-c", script, "sh", pids, fifo, PROGRAM, "solve", path, "-o", folder], ranks
        )
        process = subprocess.Popen(command, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True)
        deadline = time.monotonic() + SECONDS_TO_A_HANG
        stderr, sent = b"", False
        try:
            while (running := process.poll() is None) or bytes_waiting(pipe.fileno()):
                assert time.monotonic() < deadline, "the solve hangs"
                waiting = bytes_waiting(pipe.fileno())
                if running and not sent and waiting > padding + A_FEW_ITERATIONS:
                    os.kill(int(pids.read_text().split()[-1]), signal)
                    sent = True
                if waiting and (sent or not running):
                    stderr += pipe.read(waiting)
                time.sleep(0.01)
        finally:
            process.terminate()
    fifo.unlink()
    pids.unlink()
    assert sent, stderr.decode().strip()
    stdout = process.communicate()[0]
    return Outcome(process.returncode, stdout, stderr.decode().lstrip())
