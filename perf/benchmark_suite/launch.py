"""Starts a build's programs on a number of ranks and threads."""

import os
import shlex
import subprocess
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

Json = dict[str, Any]


class BenchmarkError(Exception):
    """A failure that is told to the user in one message."""


class NotMeasurable(BenchmarkError):
    """A part that this build or this Python cannot run. The others go on."""


class Refused(BenchmarkError):
    """The program called its input bad."""


@dataclass(frozen=True)
class Launcher:
    build: Path
    ranks: int
    threads: int
    template: str  # the command that starts {ranks} ranks of {threads} threads
    scratch: Path
    settings: tuple[str, ...] = ()  # KEY=VALUE, for every solve
    huge_pages_for_all: bool = False
    oversubscribed: bool = False

    def using(self, ranks: int, threads: int) -> "Launcher":
        return replace(self, ranks=ranks, threads=threads)

    def sharing_cores(self, ranks: int) -> "Launcher":
        return replace(self, ranks=ranks, threads=1, oversubscribed=True)

    def run(self, program: str, arguments: Sequence[str], accepted: Collection[int] = (0,)) -> str:
        """Returns the standard output."""
        executable = self.build / "bin" / program
        if not executable.is_file():
            cure = "build with -DCTTK_BUILD_PERF=ON" if program == "cttk_perf" else "name a build folder"
            raise BenchmarkError(f"there is no {executable}: {cure}")
        start = self.template.replace("{ranks}", str(self.ranks)).replace("{threads}", str(self.threads))
        command = [*shlex.split(start), str(executable.resolve()), *arguments]
        done = subprocess.run(command, env=self._environment(), capture_output=True, text=True, check=False)
        if done.returncode not in accepted:
            failure = Refused if done.returncode == 2 else BenchmarkError
            raise failure(f"{shlex.join(command)} ended with status {done.returncode}:\n{done.stderr}")
        return done.stdout

    def _environment(self) -> dict[str, str]:
        # cttk asks for huge pages itself; this gives them to hypre too.
        defaults = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"} if self.huge_pages_for_all else {}
        if os.geteuid() == 0:
            defaults |= {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
        if self.oversubscribed:
            defaults |= {"OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_mpi_yield_when_idle": "1"}
            defaults["PRTE_MCA_rmaps_default_mapping_policy"] = ":oversubscribe"
        if self.threads > 1:
            # Open MPI would otherwise hold all of a rank's threads on one core.
            defaults["OMPI_MCA_hwloc_base_binding_policy"] = "none"
            defaults["PRTE_MCA_hwloc_default_binding_policy"] = "none"
            defaults["OMP_PROC_BIND"] = "spread" if self.ranks == 1 else "false"
        return {**defaults, **os.environ, "OMP_NUM_THREADS": str(self.threads)}
