"""Runs the program as a child process: MPI starts only once in a process, and no solve can harm Python's."""

import contextlib
import os
import selectors
import signal
import subprocess
from collections.abc import Sequence

from .errors import error_for
from .functions import Function, serving
from .progress import Messages

# If Python itself runs under a launcher, these would make the child take its place in that job. The counts of
# tasks stay, so that the program refuses several copies of one solve.
_PLACE_IN_A_JOB = (
    *("PMIX_NAMESPACE", "PMIX_RANK", "PMIX_ID", "PMIX_SERVER_", "PMIX_DSTORE_", "PALS_RANKID"),
    *("PMI_FD", "PMI_PORT", "PMI_RANK", "PMI_ID", "OMPI_COMM_WORLD_RANK", "OMPI_UNIVERSE_SIZE"),
    *("OMPI_MCA_ess", "OMPI_MCA_orte_", "OMPI_MCA_pmix", "OMPI_APP_CTX_"),
)

# Open MPI refuses the root of a container, miscounts its cores, and is slow to stop. Version 5 has new names.
_LAUNCHER_DEFAULTS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
}


def _environment(launched: bool) -> dict[str, str]:
    in_a_job = any(name in os.environ for name in ("OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"))
    own = {
        name: value
        for name, value in os.environ.items()
        if not (in_a_job and name.startswith(_PLACE_IN_A_JOB))
    }
    return _LAUNCHER_DEFAULTS | own if launched else own


def _stop(child: "subprocess.Popen[bytes]", launched: bool) -> None:
    try:
        if launched and child.poll() is None:  # a launcher that is killed outright leaves its ranks behind
            child.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.communicate(timeout=5)
    finally:
        if child.poll() is None:
            os.killpg(child.pid, signal.SIGKILL)
        child.wait()


def run(
    launcher: Sequence[str], command: Sequence[str], functions: Sequence[Function], messages: Messages
) -> None:
    """Returns if the command succeeds. Whatever is raised meanwhile, Ctrl-C too, first ends the child."""
    with (
        selectors.DefaultSelector() as selector,
        serving(functions, selector) as variables,
        subprocess.Popen(
            [*launcher, *command],
            env=_environment(bool(launcher)) | variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            start_new_session=True,  # so that only Python gets the terminal's Ctrl-C
        ) as child,
    ):
        try:
            assert child.stderr is not None
            stderr = child.stderr.fileno()

            def read_messages() -> None:
                if data := os.read(stderr, 65536):
                    messages.feed(data)
                else:
                    selector.unregister(stderr)

            selector.register(stderr, selectors.EVENT_READ, read_messages)
            while stderr in selector.get_map():
                for key, _ in selector.select(timeout=0.5):  # a signal may reach another thread
                    key.data()
            status = child.wait()
        finally:
            _stop(child, bool(launcher))
            messages.end_line()
    if status == 0:
        return
    if (error := messages.error()) is not None:
        raise error_for(status, error)
    cause = (
        f"was ended by a signal ({signal.strsignal(-status)})"
        if status < 0
        else f"ended with status {status}"
    )
    raise RuntimeError(f"{[*launcher, *command][0]} {cause}\n{messages.latest()}")
