"""What makes an iteration of the refined binary wait: counts of a real one, and a model of it on GPUs."""

from .launch import Json, Launcher
from .program import run_program
from .weak_model import Hardware, Work, assumptions, bytes_per_cell, seconds_by_cause, time_columns

# The binary has one unknown, and these kernels are timed on three.
_ON_THREE = ("anderson_products", "anderson_step", "restrict", "prolong", "halo_residual")
_SWEEPS = 2


def count_binary(launcher: Launcher, side: int, levels: int, most_ranks: int) -> list[Json]:
    """On 1, 2, 4, ... ranks. No count depends on the machine, so the ranks may share cores."""
    options = (f"--binary-cells={side}", f"--binary-levels={levels}")
    doublings = (1 << n for n in range(most_ranks.bit_length()))
    return [
        run_program(launcher.sharing_cores(ranks), ["latency"], side, *options)["latency"]["counted"]
        for ranks in sorted({*doublings, most_ranks})
    ]


def busiest(counted: Json, key: str) -> float:
    return float(max(rank[key] for rank in counted["ranks"]))


def binary_work(counted: Json, kernels: Json) -> Work:
    cost = bytes_per_cell(kernels)
    sweep = cost["smooth_screened"] + cost["halo_smoother"] / 3
    each_cell = cost["psi_residual"] + sum(cost[name] for name in _ON_THREE) / 3 + _SWEEPS * sweep
    return Work(
        ranks=len(counted["ranks"]),
        memory_bytes=counted["cells_of_fullest_rank"] * each_cell,
        launches=busiest(counted, "gpu_launches"),
        exchanges=busiest(counted, "exchanges"),
        messages=busiest(counted, "messages"),
        message_bytes=busiest(counted, "bytes"),
        reductions=busiest(counted, "reductions"),
        device_reductions=busiest(counted, "device_reductions"),
    )


def binary_model_table(results: Json, hardware: Hardware) -> str:
    sizes = results["sizes"]
    lines = [
        f"MODEL, not a measurement: one iteration of the binary, {sizes['binary_levels']} levels over "
        f"{sizes['binary']}^3 cells, shared among the GPUs",
        assumptions(hardware),
        "",
        f"{'':51}milliseconds",
        " GPUs launches exchanges messages  MB sent     memory   launches   messages reductions      total"
        "   speed-up",
    ]
    totals = []
    for counted in results["latency"]:
        work = binary_work(counted, results["kernels"]["refined"])
        seconds = seconds_by_cause(work, hardware)
        totals.append(sum(seconds.values()))
        lines.append(
            f"{work.ranks:5}{work.launches:9.0f}{work.exchanges:10.0f}{work.messages:9.0f}"
            f"{work.message_bytes / 1e6:9.1f}{time_columns(seconds)}{totals[0] / totals[-1]:11.2f}"
        )
    return "\n".join(lines)
