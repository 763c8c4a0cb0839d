"""Solves for initial data, and reads solutions as NumPy arrays. For example:

with cttk.solve("run.toml", output="out") as solution:  # or cttk.open("out")
    K = solution["K"]  # [z, y, x] on the coarsest level
    psi = solution.sample([[0.0, 0.0, 1.0]])["psi"]
"""

import os

from .errors import BadInput, NoSolution, SolveWarning
from .solution import Level, Solution
from .solver import solve

__all__ = ["BadInput", "Level", "NoSolution", "Solution", "SolveWarning", "open", "solve"]


def open(path: str | os.PathLike[str]) -> Solution:
    """Opens a solution file, or the solution.h5 in a folder."""
    return Solution(path)
