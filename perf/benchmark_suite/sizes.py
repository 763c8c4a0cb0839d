"""How large each part's problem is."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Sizes:
    """Cells along a side, unless named otherwise."""

    cells: int = 256
    small: int = 128
    large: int = 384
    traffic: int = 64
    binary: int = 32
    binary_levels: int = 10
    accuracy: tuple[int, ...] = (32, 64, 96)
    points: int = 1_000_000
    model_cells: int = 256
    model_ranks: int = 4096
    counted_ranks: int = 0  # for latency; 0 for those of the run
    scaling_rounds: int = 5


QUICK = Sizes(
    cells=32,
    small=16,
    large=32,
    binary=16,
    binary_levels=2,
    accuracy=(16,),
    points=1000,
    model_cells=32,
    model_ranks=64,
    scaling_rounds=2,
)
