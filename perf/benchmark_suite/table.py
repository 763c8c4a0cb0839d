"""The results as text."""

from collections.abc import Callable, Iterator
from functools import partial

from .latency import busiest
from .launch import Json
from .whole_runs import WHOLE_RUNS


def _machine(results: Json) -> Iterator[str]:
    context, machine = results["context"], results["machine"]
    yield (
        f"{context['backend']}, Kokkos {context['kokkos']}, {context['ranks']} rank(s) of "
        f"{context['threads']} thread(s)"
    )
    yield "GB/s: " + ", ".join(f"{name} {rate / 1e9:.1f}" for name, rate in machine["bandwidth"].items())
    yield "GFLOP/s: " + ", ".join(f"{name} {rate / 1e9:.0f}" for name, rate in machine["flops"].items())


def _kernels(results: Json) -> Iterator[str]:
    covering, refined = results["kernels"]["covering"], results["kernels"]["refined"]
    on_cpu = results["context"]["backend"] in ("Serial", "OpenMP", "Threads")
    blocks = [f"share {layout['smooth']['block']}" for layout in (covering, refined)]
    shares = f"{blocks[0]:>18}{blocks[1]:>18}{'of triad':>10}{'in cache':>10}"
    yield f"{'kernel':24}{'MB':>8}{'MFLOP':>8}{'ms':>9}{shares}"
    for name, kernel in covering.items():
        small_blocks = f"{refined[name]['share']:.0%}" if name in refined else ""
        cached = on_cpu and kernel["bytes"] < 2 * results["context"]["largest_cpu_cache_bytes"]
        yield (
            f"{name:24}{kernel['bytes'] / 1e6:8.0f}{kernel['flops'] / 1e6:8.0f}{kernel['seconds'] * 1e3:9.2f}"
            f"{kernel['share']:18.0%}{small_blocks:>18}{kernel['share_of_triad']:10.0%}"
            f"{results['kernels']['cached'][name]['share']:10.0%}{'  may be in cache' if cached else ''}"
        )


def _v_cycle(results: Json) -> Iterator[str]:
    for kind, sizes in results["v_cycle"].items():
        for size, cycle in sizes.items():
            levels = " ".join(f"{seconds * 1e3:.2f}" for seconds in cycle["level_seconds"])
            yield (
                f"{kind:5} V-cycle at {size.removeprefix('cells_'):>3}^3: "
                f"residual x {cycle['mean_reduction']:.3f} (worst {cycle['worst_reduction']:.3f}); "
                f"ms by level {levels}"
            )


def _poisson(results: Json) -> Iterator[str]:
    poisson = results["poisson"]
    yield f"Poisson at {results['sizes']['cells']}^3 to 1e-10, set-up included"
    for solver in ("cttk", "hypre"):
        for choice, run in poisson.get(solver, {}).items():
            yield (
                f"  {solver + ' ' + choice:46}{run['seconds']:8.3f} s, {run['cycles']:2.0f} cycles, "
                f"error {run['error']:.0e}"
            )
    yield f"  hypre / cttk = {poisson['speedup']:.2f}" if "speedup" in poisson else "  built without hypre"


def _profiles(results: Json) -> Iterator[str]:
    yield f"A profile on {results['sizes']['cells']}^3 cells"
    for name, run in results["profiles"].items():
        yield f"  {name:14}{run['seconds'] * 1e3:9.1f} ms, {run['over_filling']:5.1f} times a plain fill"


def _traffic(results: Json) -> Iterator[str]:
    yield f"One iteration at {results['sizes']['traffic']}^3"
    ranks = results["traffic"]["counted"]["ranks"]
    for number, rank in enumerate(ranks[:4]):
        counts = (f"{rank[key]:.0f} {key}" for key in ("messages", "bytes", "reductions", "launches"))
        yield f"  rank {number}: " + ", ".join(counts)
    if not results["traffic"]["plan_matches_count"]:
        yield "  the planned exchanges differ from these, so the model of weak scaling does not hold"


def _latency(results: Json) -> Iterator[str]:
    yield f"One iteration of the binary on {results['sizes']['binary_levels']} levels: the most of any rank"
    columns = {
        "launches on a GPU": "gpu_launches",
        "device reductions": "device_reductions",
        "MPI reductions": "reductions",
        "fenced exchanges": "exchanges",
        "messages": "messages",
        "bytes sent": "bytes",
    }
    yield "  ".join(["ranks", *columns])
    for counted in results["latency"]:
        counts = (f"{busiest(counted, key):{len(title)}.0f}" for title, key in columns.items())
        yield "  ".join([f"{len(counted['ranks']):5}", *counts])


def _whole_run(name: str, results: Json) -> Iterator[str]:
    run = results[name]
    if "not_measured" in run:
        yield f"{name}: not measured: {run['not_measured']}"
        return
    yield f"{name}: {run['problem']}"
    yield from (f"  {title:20}{value:10.3g}" for title, value in run["figures"].items())
    if "unknowns_per_second" in run:
        yield f"  {'unknowns a second':20}{run['unknowns_per_second']:10.3g}"


def _scaling(results: Json) -> Iterator[str]:
    for over, points in results["scaling"].items():
        yield f"{over:>8}{'strong speed-up':>18}{'weak efficiency':>18}{'bandwidth gain':>18}"
        for point in points:
            yield (
                f"{point[over]:8}{point['strong_speedup']:18.2f}{point['weak_efficiency']:18.0%}"
                f"{point['bandwidth_gain']:18.2f}"
            )


def _comparison(title: str, pair: Json) -> Iterator[str]:
    other, base = (
        f"{run['seconds_per_cell_and_iteration'] * 1e9:.1f} ns on {run['cells']} cells"
        for run in (pair["other"], pair["base"])
    )
    yield f"{title}, a cell and iteration: {other} / {base} = {pair['ratio']:.2f}"


def _size(results: Json) -> Iterator[str]:
    return _comparison("Large against small", results["size"])


def _refinement(results: Json) -> Iterator[str]:
    return _comparison(f"{results['refinement']['levels']} levels against none", results["refinement"])


def _curved(results: Json) -> Iterator[str]:
    for method in ("hybrid", "ctt"):
        yield from _comparison(f"Curved against flat, by {method}", results["curved"][method])
    counts = (f"{run['iterations']} on {run['cells']} cells" for run in results["curved"]["iterations"])
    yield "Iterations for a Brill wave: " + ", ".join(counts)


def _accuracy(results: Json) -> Iterator[str]:
    for order in (2, 4, 6):
        yield f"Error in K at order {order}: " + ", ".join(
            f"{point['error']:.1e} in {point['seconds']:.2f} s ({point['side']}^3)"
            for point in results["accuracy"]
            if point["order"] == order
        )


_SECTIONS: dict[str, Callable[[Json], Iterator[str]]] = {
    "machine": _machine,
    "kernels": _kernels,
    "v_cycle": _v_cycle,
    "poisson": _poisson,
    "profiles": _profiles,
    "traffic": _traffic,
    "latency": _latency,
    **{name: partial(_whole_run, name) for name in WHOLE_RUNS},
    "scaling": _scaling,
    "size": _size,
    "refinement": _refinement,
    "curved": _curved,
    "accuracy": _accuracy,
}


def results_table(results: Json) -> str:
    return "\n\n".join("\n".join(lines(results)) for name, lines in _SECTIONS.items() if name in results)
