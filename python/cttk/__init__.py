"""Reads cttk's solutions as NumPy arrays. For example:

with cttk.open("out/solution.h5") as solution:
    K = solution["K"]  # [z, y, x] on the coarsest level
    psi = solution.sample([[0.0, 0.0, 1.0]])["psi"]
"""

import os

from .library import BadInput
from .solution import Level, Solution

__all__ = ["BadInput", "Level", "Solution", "open"]


def open(path: str | os.PathLike[str]) -> Solution:
    """Opens a solution file, or the solution.h5 in a folder."""
    return Solution(path)
