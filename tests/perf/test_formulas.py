"""Portability, the comparison of builds and the models of scaling, against numbers worked out on paper."""

import unittest

from benchmark_suite.compare import summarise
from benchmark_suite.latency import binary_work
from benchmark_suite.portability import efficiency, portability
from benchmark_suite.weak_model import Hardware, Work, seconds_by_cause, work_of


class Portability(unittest.TestCase):
    def test_it_is_the_harmonic_mean(self) -> None:
        self.assertAlmostEqual(portability([0.5, 0.25, 1.0]), 3 / 7)

    def test_one_platform_without_the_kernel_makes_it_zero(self) -> None:
        self.assertEqual(portability([0.9, 0.0]), 0)

    def test_the_lower_roof_sets_the_efficiency(self) -> None:
        kernel = {"bytes": 10, "flops": 80, "seconds": 4}
        results = {
            "machine": {"bandwidth": {"best": 10}, "flops": {"single": 160, "double": 40}},
            "kernels": {"covering": {"smooth": kernel, "abar_squared": kernel}},
        }
        self.assertEqual(efficiency(results, "smooth"), 1 / 4)
        self.assertEqual(efficiency(results, "abar_squared"), 2 / 4)
        self.assertEqual(efficiency(results, "prolong"), 0)


class Comparison(unittest.TestCase):
    def test_ratios_are_taken_within_a_round_and_answers_at_their_worst(self) -> None:
        def run(seconds: float, mass: float, error: float) -> dict[str, object]:
            return {
                "problem": "",
                "figures": {"s": seconds},
                "answers": {"mass": mass, "its error": error},
                "scales": {"its error": 1},
            }

        part = summarise(
            [
                (run(1, 4, 0), run(2, 4, 0)),
                (run(10, 4, 0.25), run(30, 3, 0.75)),
                (run(2, 4, 0), run(16, 4, 0)),
            ]
        )
        self.assertEqual(part["figures"]["s"]["other"], {"median": 16, "least": 2, "most": 30})
        self.assertEqual(part["figures"]["s"]["ratio"], {"median": 3, "least": 2, "most": 8})
        self.assertEqual([answer["moved"] for answer in part["answers"].values()], [0.25, 0.5])


class WeakScaling(unittest.TestCase):
    def test_each_cause_has_its_time(self) -> None:
        hardware = Hardware(
            memory_gb_s=1000,
            kernel_share=0.5,
            launch_us=4,
            fence_us=10,
            latency_us=2,
            message_us=1,
            network_gb_s=10,
        )
        work = Work(
            ranks=64,
            memory_bytes=1e9,
            launches=100,
            exchanges=10,
            messages=30,
            message_bytes=1e6,
            reductions=3,
            device_reductions=5,
        )
        microseconds = {cause: round(1e6 * s, 6) for cause, s in seconds_by_cause(work, hardware).items()}
        self.assertEqual(
            microseconds,
            {"memory": 2000, "launches": 400, "messages": 120 + 30 + 100, "reductions": 50 + 3 * 12},
        )

    def test_the_work_adds_up_over_the_levels(self) -> None:
        def stage(cells: int, exchanges: int) -> dict[str, int]:
            return {
                "cells": cells,
                "exchanges": exchanges,
                "messages": 6 * exchanges,
                "bytes": 50 * exchanges,
            }

        outer = ("mean_curvature_of_W", "momentum_residual", "anderson_products", "anderson_step")
        costs = {**dict.fromkeys(outer, 10), "restrict": 1, "prolong": 2, "smooth": 3}
        plan = {
            "ranks": 8,
            "sweeps": 2,
            "outer": stage(512, 2),
            "levels": [stage(512, 2), stage(64, 2), stage(8, 3), stage(1, 0)],
        }
        counted = {
            "ranks": [{"gpu_work_launches": 44, "reductions": 3, "device_reductions": 2}],
            "levels": [{"gpu_work_launches": launches} for launches in (8, 9, 20)],
        }
        work = work_of(plan, counted, {name: {"bytes_per_cell": cost} for name, cost in costs.items()})
        self.assertEqual(work, Work(8, 512 * (30 + 2.5 + 15) + 585 * 9, 7 + 3 * 9 + 20 + 9, 9, 54, 450, 3, 2))

    def test_the_binary_waits_for_the_busiest_rank_in_each_count(self) -> None:
        keys = ("gpu_launches", "exchanges", "messages", "bytes", "reductions", "device_reductions")
        ranks = [
            dict(zip(keys, counts, strict=True)) for counts in ((90, 7, 8, 10, 3, 5), (80, 9, 6, 20, 3, 4))
        ]
        on_three = ("anderson_products", "anderson_step", "restrict", "prolong", "halo_residual")
        costs = {**dict.fromkeys(on_three, 6), "psi_residual": 30, "smooth_screened": 16, "halo_smoother": 9}
        kernels = {name: {"bytes_per_cell": cost} for name, cost in costs.items()}
        work = binary_work({"ranks": ranks, "cells_of_fullest_rank": 100}, kernels)
        self.assertEqual(work, Work(2, 100 * (30 + (24 + 1.5 + 15) / 3 + 2 * 19), 90, 9, 8, 20, 3, 5))
