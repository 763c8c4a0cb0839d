"""What a newcomer is told on a machine that lacks something."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from support.program import SOURCE


def quickstart_without_toml(folder: Path, **variables: str) -> tuple[subprocess.CompletedProcess[str], str]:
    """On stand-ins for a system that lacks toml++ and fmt, and offers only fmt. Returns apt's calls too."""
    stand_ins = {
        "dpkg-query": 'case "$*" in *toml* | *fmt*) exit 1 ;; *) echo installed ;; esac',
        "apt-cache": 'case "$*" in *toml*) ;; *) echo "  Candidate: 8.1.1" ;; esac',
        "apt-get": f'echo "$*" >> "{folder}/calls"',
        "sudo": '[ "$1" = -n ] || exec "$@"',
    }
    for name, script in stand_ins.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    environment = {"PATH": f"{folder}:{os.environ['PATH']}"} | variables
    outcome = subprocess.run(
        [SOURCE / "quickstart", "packages"], env=environment, capture_output=True, text=True
    )
    return outcome, (folder / "calls").read_text()


def test_quickstart_names_a_package_that_is_not_offered_before_it_installs_any(tmp_path: Path) -> None:
    outcome, calls = quickstart_without_toml(tmp_path)
    assert (outcome.returncode, calls) == (1, "update\n")
    assert "offers no libtomlplusplus-dev;" in outcome.stderr and "CMAKE_PREFIX_PATH" in outcome.stderr


def test_quickstart_installs_the_rest_if_the_user_has_a_prefix(tmp_path: Path) -> None:
    outcome, calls = quickstart_without_toml(tmp_path, CMAKE_PREFIX_PATH=str(tmp_path))
    assert outcome.returncode == 0
    assert calls.endswith(" libfmt-dev\n") and "toml" not in calls


@pytest.mark.skipif(not shutil.which("cmake"), reason="needs CMake")
def test_cmake_names_every_missing_library_with_the_command_that_installs_it(tmp_path: Path) -> None:
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("MPI", "HDF5", "fmt", "Kokkos")]
    outcome = subprocess.run(["cmake", "-S", SOURCE, "-B", tmp_path, *hidden], capture_output=True, text=True)
    assert outcome.returncode != 0
    debian = next(line for line in outcome.stderr.splitlines() if "apt-get install" in line).split()
    assert {"libopenmpi-dev", "libhdf5-openmpi-dev", "libfmt-dev", "libtrilinos-kokkos-dev"} <= set(debian)
    assert "conda install -c conda-forge openmpi 'hdf5=*=mpi_openmpi*'" in outcome.stderr


def test_the_missing_libraries_are_named_as_quickstart_knows_them() -> None:
    words = set((SOURCE / "cmake/CttkDependencies.cmake").read_text().replace('"', " ").split())
    named = {word for word in words if word.endswith("-dev")} - {"libc6-dev"}
    assert named and named <= set((SOURCE / "cmake/debian-packages.txt").read_text().split())
