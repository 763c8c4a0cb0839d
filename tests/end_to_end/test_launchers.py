"""Batch systems, launchers and login nodes, as their environment variables show them."""

import json
from pathlib import Path

import pytest

from support.program import PROGRAM, SOURCE, Outcome, cttk

RUN = [SOURCE / "examples/cosmology.toml", "--set", "domain.cells=8"]


def cttk_with(variables: str, *arguments: object, ranks: int = 1) -> Outcome:
    return cttk(*arguments, ranks=ranks, program=["env", *variables.split(), PROGRAM])


@pytest.mark.parametrize(
    ("variables", "cure"),
    [
        ("SLURM_STEP_NUM_TASKS=4", "srun --mpi=pmix"),
        ("PMI_SIZE=4", "mpirun"),
        ("SLURM_STEP_NUM_TASKS=1 MV2_COMM_WORLD_SIZE=4", "mpirun"),
    ],
)
def test_tasks_that_mpi_did_not_join_are_refused(variables: str, cure: str, tmp_path: Path) -> None:
    message = cttk_with(variables, "solve", *RUN, "-o", tmp_path / "out").error(2)
    assert all(words in message for words in ("4 tasks", cure, "CTTK_TASK_FARM=1")), message
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("variables", "ranks"),
    [
        ("SLURM_STEP_NUM_TASKS=4 CTTK_TASK_FARM=1", 1),
        ("SLURM_STEP_NUM_TASKS=4 OMPI_COMM_WORLD_SIZE=1", 1),
        ("SLURM_NTASKS=4", 1),
        ("SLURM_STEP_NUM_TASKS=4", 2),
    ],
)
def test_task_farms_batch_scripts_and_inner_launchers_solve(
    variables: str, ranks: int, tmp_path: Path
) -> None:
    cttk_with(variables, "solve", *RUN, "-o", tmp_path, ranks=ranks).output()
    assert json.loads((tmp_path / "summary.json").read_text())["ranks"] == ranks


def test_only_commands_that_compute_start_kokkos(tmp_path: Path) -> None:
    """Kokkos aborts on this variable as it starts, as it does without its device."""
    no_device = "KOKKOS_DEVICE_ID=none"
    assert cttk_with(no_device, "solve", *RUN, "-o", tmp_path).status != 0
    (tmp_path / "points.csv").write_text("0,0,1\n")
    for ranks in (1, 2):
        for arguments, answer in [
            (["solve", *RUN, "--dry-run"], "memory: about"),
            (["--help"], "Exit status"),
            (["import", SOURCE / "examples/grtresna-params.txt"], "[domain]"),
            (["sample", SOURCE / "tests/data/format-1.h5", tmp_path / "points.csv"], "x,y,z"),
        ]:
            assert answer in cttk_with(no_device, *arguments, ranks=ranks).output()


def test_open_mpi_skips_its_search_for_networks_unless_the_user_chose(tmp_path: Path) -> None:
    def layers_tried(variables: str, ranks: int = 1) -> str:
        unset = "-u OMPI_MCA_pml -u OMPI_MCA_btl -u OMPI_MCA_btl_sm_segment_size"
        watched = f"{unset} HOME={tmp_path} OMPI_MCA_pml_base_verbose=10 {variables}"
        return cttk_with(watched, "info", ranks=ranks).stderr

    if "component cm" not in layers_tried("OMPI_MCA_pml=cm,ob1"):
        pytest.skip("this is not an Open MPI with a layer for networks")
    assert "component cm" not in layers_tried("")
    if "devices: CPU" in cttk("info").output():
        assert "component cm" not in layers_tried("", ranks=2)
    assert "component cm" in layers_tried("OMPI_COMM_WORLD_LOCAL_SIZE=1", ranks=2)
    assert "component cm" in layers_tried("OMPI_MCA_mtl=^ofi")
    (tmp_path / ".openmpi").mkdir()
    (tmp_path / ".openmpi/mca-params.conf").write_text("pml = cm,ob1\n")
    assert "component cm" in layers_tried("")
