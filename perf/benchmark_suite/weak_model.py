"""A model of one outer iteration on many GPUs. Nothing overlaps, and each step waits for its busiest rank."""

from dataclasses import dataclass, field, fields
from math import ceil, log2

from .launch import BenchmarkError, Json

_OUTER_KERNELS = ("mean_curvature_of_W", "momentum_residual", "anderson_products", "anderson_step")
_SKETCH_BYTES = 3 * (4 + 1)  # of three floats: each is read, and one is written for four


@dataclass(frozen=True)
class Hardware:
    """Assumptions, not measurements: round figures for a data-centre GPU with a network card of its own."""

    memory_gb_s: float = field(default=1400, metadata={"help": "a GPU's memory bandwidth"})
    kernel_share: float = field(default=0.6, metadata={"help": "the share of it that kernels reach"})
    launch_us: float = field(default=5, metadata={"help": "a kernel launch"})
    fence_us: float = field(default=10, metadata={"help": "waiting for the device before MPI"})
    latency_us: float = field(default=5, metadata={"help": "an exchange, or one hop of a reduction"})
    message_us: float = field(default=1, metadata={"help": "each message of an exchange"})
    network_gb_s: float = field(default=20, metadata={"help": "a GPU's network bandwidth, one way"})


@dataclass(frozen=True)
class Work:
    """Of the busiest rank, in one iteration."""

    ranks: int
    memory_bytes: float
    launches: float
    exchanges: float
    messages: float
    message_bytes: float
    reductions: float  # among the ranks
    device_reductions: float


def seconds_by_cause(work: Work, hardware: Hardware) -> dict[str, float]:
    hops = ceil(log2(work.ranks))
    waiting = work.exchanges * (hardware.fence_us + hardware.latency_us) + work.messages * hardware.message_us
    reducing = work.device_reductions * hardware.fence_us + work.reductions * hops * hardware.latency_us
    return {
        "memory": work.memory_bytes / (hardware.kernel_share * hardware.memory_gb_s * 1e9),
        "launches": work.launches * hardware.launch_us * 1e-6,
        "messages": waiting * 1e-6 + work.message_bytes / (hardware.network_gb_s * 1e9),
        "reductions": reducing * 1e-6,
    }


def assumptions(hardware: Hardware) -> str:
    return "assumed: " + ", ".join(f"{i.name} = {getattr(hardware, i.name):g}" for i in fields(hardware))


def time_columns(seconds: dict[str, float]) -> str:
    return "".join(f"{1e3 * part:11.2f}" for part in [*seconds.values(), sum(seconds.values())])


def bytes_per_cell(kernels: Json) -> dict[str, float]:
    """As the solver uses them: Anderson's products are of a sketch with a quarter of the cells."""
    cost = {name: kernel["bytes_per_cell"] for name, kernel in kernels.items()}
    return cost | {"anderson_products": cost["anderson_products"] / 4 + _SKETCH_BYTES}


def work_of(plan: Json, counted: Json, kernels: Json) -> Work:
    cost = bytes_per_cell(kernels)
    level_cost = cost["restrict"] + cost["prolong"] + plan["sweeps"] * cost["smooth"]
    memory_bytes = plan["outer"]["cells"] * sum(cost[name] for name in _OUTER_KERNELS)
    memory_bytes += level_cost * sum(level["cells"] for level in plan["levels"])

    # Every level above the last is charged as the busiest that was counted.
    *smoothed, direct = (level["gpu_work_launches"] for level in counted["levels"])
    outer = counted["ranks"][0]["gpu_work_launches"] - sum(smoothed) - direct
    stages = [plan["outer"], *plan["levels"]]
    exchanges = sum(stage["exchanges"] for stage in stages)
    return Work(
        ranks=int(plan["ranks"]),
        memory_bytes=memory_bytes,
        launches=outer + max(smoothed) * (len(plan["levels"]) - 1) + direct + exchanges,  # one unpacks each
        exchanges=exchanges,
        messages=sum(stage["messages"] for stage in stages),
        message_bytes=sum(stage["bytes"] for stage in stages),
        reductions=counted["ranks"][0]["reductions"],
        device_reductions=counted["ranks"][0]["device_reductions"],
    )


def model_table(results: Json, hardware: Hardware) -> str:
    traffic = results["traffic"]
    if not traffic["plan_matches_count"]:
        raise BenchmarkError("the planned exchanges differ from the counted ones: see exchange_plans.cpp")
    lines = [
        f"MODEL, not a measurement: one iteration of the cosmological case, "
        f"{results['sizes']['model_cells']}^3 cells a GPU",
        assumptions(hardware),
        "",
        "                                               milliseconds",
        " GPUs levels launches messages  MB sent     memory   launches   messages reductions      total"
        " efficiency",
    ]
    totals = []
    for plan in traffic["weak"]:
        work = work_of(plan, traffic["counted"], results["kernels"]["covering"])
        seconds = seconds_by_cause(work, hardware)
        totals.append(sum(seconds.values()))
        lines.append(
            f"{work.ranks:5}{len(plan['levels']):7}{work.launches:9.0f}{work.messages:9.0f}"
            f"{work.message_bytes / 1e6:9.1f}{time_columns(seconds)}{totals[0] / totals[-1]:11.0%}"
        )
    largest = traffic["weak"][-1]
    lines += ["", f"by multigrid level, on {largest['ranks']:.0f} GPUs"]
    lines.append("level  ranks cells a rank messages      bytes")
    lines += [
        f"{n:5}{level['ranks']:7.0f}{level['cells']:13.0f}{level['messages']:9.0f}{level['bytes']:11.0f}"
        for n, level in enumerate(largest["levels"])
    ]
    return "\n".join(lines)
