"""The kernels under the machine's roofs."""

from pathlib import Path

from matplotlib.figure import Figure

from .launch import Json

_INTENSITIES = (0.1, 30.0)


def draw_roofline(results: Json, path: Path) -> None:
    bandwidth = results["machine"]["bandwidth"]["best"] / 1e9
    figure = Figure(figsize=(9, 5.5), layout="constrained")
    axes = figure.add_subplot(xscale="log", yscale="log", xlim=_INTENSITIES)
    for precision, style in (("single", "--"), ("double", "-")):
        peak = results["machine"]["flops"][precision] / 1e9
        corners = sorted([*_INTENSITIES, peak / bandwidth])
        roof = [min(peak, bandwidth * intensity) for intensity in corners]
        axes.plot(corners, roof, style, color="black", label=f"{precision} precision, {peak:.0f} GFLOP/s")

    covering, refined = results["kernels"]["covering"], results["kernels"]["refined"]
    computing = {name: kernel for name, kernel in covering.items() if kernel["flops"] > 0}
    for number, (name, kernel) in enumerate(computing.items()):
        style_of_kernel = {"marker": "osD^vPX"[number % 7], "color": f"C{number % 10}", "linestyle": ""}
        intensity = kernel["flops"] / kernel["bytes"]
        rate = kernel["flops"] / kernel["seconds"] / 1e9
        axes.plot(intensity, rate, label=f"{name}, {kernel['share']:.0%}", **style_of_kernel)
        if name in refined:
            rate = refined[name]["flops"] / refined[name]["seconds"] / 1e9
            axes.plot(intensity, rate, fillstyle="none", **style_of_kernel)

    context = results["context"]
    axes.set_title(
        f"{context['backend']}, {context['ranks']} rank(s) of {context['threads']} thread(s), "
        f"{results['sizes']['cells']}³ cells, {bandwidth:.1f} GB/s\n"
        f"Filled: blocks of {covering['smooth']['block']}. Open: {refined['smooth']['block']}."
    )
    axes.set_xlabel("flops per byte that must move")
    axes.set_ylabel("GFLOP/s")
    axes.grid(which="both", alpha=0.2)
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), title="share of the bandwidth", fontsize="small")
    figure.savefig(path, dpi=150)
