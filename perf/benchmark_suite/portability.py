"""Pennycook's performance portability, with the share of the roofline as the efficiency."""

from collections.abc import Sequence

from .launch import Json

_SINGLE_PRECISION = ("smooth", "defect", "restrict", "prolong", "anderson_step")


def portability(efficiencies: Sequence[float]) -> float:
    """Their harmonic mean; zero if any platform does not run the kernel."""
    if min(efficiencies) <= 0:
        return 0.0
    return len(efficiencies) / sum(1 / efficiency for efficiency in efficiencies)


def efficiency(results: Json, name: str) -> float:
    """The least time that the roofs allow, over the time taken."""
    kernel = results["kernels"]["covering"].get(name)
    if kernel is None:
        return 0.0
    machine = results["machine"]
    peak = machine["flops"]["single" if name.startswith(_SINGLE_PRECISION) else "double"]
    least_seconds = max(kernel["bytes"] / machine["bandwidth"]["best"], kernel["flops"] / peak)
    return float(least_seconds / kernel["seconds"])


def portability_table(platforms: Sequence[tuple[str, Json]]) -> str:
    names = dict.fromkeys(name for _, results in platforms for name in results["kernels"]["covering"])
    width = 2 + max(11, *(len(label) for label, _ in platforms))
    lines = [f"{'kernel':22}" + "".join(f"{label:>{width}}" for label, _ in platforms) + "  portability"]
    for name in names:
        if name.endswith("_blas"):  # not the solver's
            continue
        row = [efficiency(results, name) for _, results in platforms]
        lines.append(f"{name:22}" + "".join(f"{e:{width}.0%}" for e in row) + f"{portability(row):13.0%}")
    return "\n".join(lines)
