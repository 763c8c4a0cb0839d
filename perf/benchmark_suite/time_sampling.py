"""A program: prints the time that the `cttk` on Python's path takes to sample a solution at random points."""

import importlib
import json
import sys
import time

import numpy as np


def main(path: str, count: int) -> None:
    cttk = importlib.import_module("cttk")
    with cttk.Solution(path) as solution:
        points = np.random.default_rng(0).uniform(solution.lower, solution.upper, (count, 3))
        wall, processor = time.perf_counter(), time.process_time()
        columns = solution.sample(points)
        seconds = {"wall": time.perf_counter() - wall, "processor": time.process_time() - processor}
    print(json.dumps({**seconds, "mean_gxx": float(columns["gxx"].mean())}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
