"""Starts the program named by CTTK_PROGRAM, alone or under the launcher in CTTK_MPIEXEC."""

import os
import shlex
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[3]
PROGRAM = os.path.abspath(os.environ.get("CTTK_PROGRAM", SOURCE / "build/bin/cttk"))
LAUNCHER = shlex.split(os.environ.get("CTTK_MPIEXEC", "mpirun -n {ranks}"))
SECONDS_TO_A_HANG = 900

# The tests run as root in containers, side by side, and on more ranks than there are cores.
ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_MCA_pml": "ob1",  # looking for a network takes longer than a small solve
    # Open MPI 5 writes to standard error if TCP finds no interface. This list replaces the system's own, and
    # without the others a start takes over a second.
    "OMPI_MCA_btl": "^tcp,uct,openib,ofi",
    "OMPI_MCA_btl_sm_segment_size": "4194304",  # below the tests' limit on file size
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
    "OMP_NUM_THREADS": "2",
    "OMP_PROC_BIND": "false",
    "OMP_WAIT_POLICY": "passive",
    "OPENBLAS_NUM_THREADS": "1",
    "ASAN_OPTIONS": "detect_leaks=0",  # MPI leaks
    "UBSAN_OPTIONS": "halt_on_error=1:print_stacktrace=1",
} | dict(os.environ)


@dataclass(frozen=True)
class Outcome:
    status: int
    stdout: str
    stderr: str

    def output(self) -> str:
        """Standard output, of a command that must have worked."""
        assert self.status == 0, f"exit status {self.status}\n{self.stderr}"
        return self.stdout

    def error(self, status: int) -> str:
        """The message of a command that must have failed with this status, and said so once."""
        assert self.status == status, f"exit status {self.status}, not {status}\n{self.stderr}"
        parts = ("\n" + self.stderr).split("\nerror: ")
        assert len(parts) == 2, f"{len(parts) - 1} error messages\n{self.stderr}"
        return parts[1]


def launched(command: Sequence[object], ranks: int) -> list[str]:
    launcher = [word.replace("{ranks}", str(ranks)) for word in LAUNCHER] if ranks > 1 else []
    return launcher + [str(word) for word in command]


def cttk(*arguments: object, ranks: int = 1, program: Sequence[str] = (PROGRAM,)) -> Outcome:
    with subprocess.Popen(
        launched([*program, *arguments], ranks),
        env=ENVIRONMENT,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            stdout, stderr = process.communicate(timeout=SECONDS_TO_A_HANG)
        except subprocess.TimeoutExpired:
            process.terminate()  # a launcher that is killed outright leaves its ranks behind
            try:
                process.wait(10)
            finally:
                process.kill()
            raise
    return Outcome(process.returncode, stdout, stderr)
