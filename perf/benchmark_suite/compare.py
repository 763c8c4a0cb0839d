"""Two builds, run by turns, so that both meet the same load on the machine."""

import statistics
from collections.abc import Iterator, Sequence

from .launch import Json, Launcher, NotMeasurable, Refused
from .sizes import Sizes
from .whole_runs import COMPARABLE


def spread(values: Sequence[float]) -> Json:
    return {"median": statistics.median(values), "least": min(values), "most": max(values)}


def moved(name: str, this: Json, other: Json) -> float:
    """Relative to the answer, or to the run's scale for it: a mean may be zero but for rounding."""
    a, b = this["answers"][name], other["answers"][name]
    scale = this.get("scales", {}).get(name) or max(abs(a), abs(b))
    return float(abs(a - b) / scale) if a != b else 0.0


def summarise(rounds: Sequence[tuple[Json, Json]]) -> Json:
    """Of pairs of runs: this build's, then the other's."""
    this, other = rounds[0]
    figures = {}
    for name in this["figures"]:
        pairs = [(a["figures"][name], b["figures"][name]) for a, b in rounds]
        figures[name] = {
            "this": spread([a for a, _ in pairs]),
            "other": spread([b for _, b in pairs]),
            "ratio": spread([b / a if a else float(a == b) for a, b in pairs]),
        }
    answers = {
        name: {
            "this": this["answers"][name],
            "other": other["answers"][name],
            "moved": max(moved(name, a, b) for a, b in rounds),
        }
        for name in this["answers"]
    }
    return {"problems": [this["problem"], other["problem"]], "figures": figures, "answers": answers}


def compare_part(part: str, this: Launcher, other: Launcher, sizes: Sizes, rounds: int) -> Json:
    def run(launcher: Launcher) -> Json:
        try:
            return COMPARABLE[part](launcher, sizes)
        except Refused as refusal:
            if launcher is this:
                raise
            cause = str(refusal).partition("\n")[2].partition("\n")[0]
            raise NotMeasurable(f"the other build refuses it: {cause}") from refusal

    pairs = []
    try:
        for number in range(rounds):
            # Each goes first in turn: the second finds memory and the disk as the first left them.
            step = -1 if number % 2 else 1
            a, b = [run(launcher) for launcher in (this, other)[::step]][::step]
            pairs.append((a, b))
    except NotMeasurable as reason:
        return {"not_measured": str(reason)}
    return summarise(pairs)


def _with_range(values: Json) -> str:
    style = ".0f" if values["least"] >= 100 else ".3g"
    return f"{values['median']:{style}} ({values['least']:{style}} to {values['most']:{style}})"


def part_lines(name: str, part: Json, tolerance: float) -> Iterator[str]:
    if "not_measured" in part:
        yield f"{name}: not measured: {part['not_measured']}"
        return
    yield f"{name}: " + "; the other: ".join(dict.fromkeys(part["problems"]))
    yield f"{'':24}{'this':>32}{'other':>32}{'other / this':>26}"
    for title, figure in part["figures"].items():
        this, other, ratio = (_with_range(figure[key]) for key in ("this", "other", "ratio"))
        yield f"  {title:22}{this:>32}{other:>32}{ratio:>26}"
    for title, answer in part["answers"].items():
        verdict = "within" if answer["moved"] <= tolerance else "MORE THAN"
        yield (
            f"  {title:22}{answer['this']:32.12g}{answer['other']:32.12g}"
            f"   moved {answer['moved']:.1e}, {verdict} the tolerance"
        )


def comparison_table(results: Json) -> str:
    heading = (
        f"this: {results['this']}; other: {results['other']}\n"
        f"{results['ranks']} rank(s) of {results['threads']} thread(s), tolerance {results['tolerance']:g}; "
        f"medians and ranges of {results['rounds']} round(s)"
    )
    parts = (
        "\n".join(part_lines(name, part, results["tolerance"])) for name, part in results["parts"].items()
    )
    return "\n\n".join([heading, *parts])
