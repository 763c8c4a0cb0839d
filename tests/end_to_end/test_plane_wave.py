"""Periodic CTTK against its closed form."""

import pytest

from support.measures import observed_order
from support.plane_wave import PlaneWave
from support.run_file import changed
from support.solver import Solver

WAVE = PlaneWave()


def test_the_closed_form_has_the_constant_that_a_fourier_solve_gives() -> None:
    assert abs(WAVE.c + 16.456346535487) < 1e-10


@pytest.mark.parametrize(("order", "least_order", "bound"), [(2, 1.8, 8e-3), (4, 3.6, 8e-5), (6, 5.3, 3e-6)])
def test_K_converges_to_the_closed_form(solve: Solver, order: int, least_order: float, bound: float) -> None:
    errors = [WAVE.error(solve(WAVE.run(cells, order))) for cells in (32, 64)]
    assert observed_order(errors) >= least_order
    assert errors[1] <= bound


@pytest.mark.parametrize(("order", "least_order"), [(2, 1.8), (4, 3.6), (6, 5.3)])
def test_the_order_holds_across_refinement_interfaces(solve: Solver, order: int, least_order: float) -> None:
    ball = {"mesh.refine": [{"center": [0.25, 0.5, 0.75], "radius": 0.12, "level": 1}]}
    solutions = [solve(changed(WAVE.run(cells, order), ball)) for cells in (32, 64)]
    assert all(cells > 0 for solution in solutions for cells in solution.uncovered_cells())
    assert observed_order(map(WAVE.error, solutions)) >= least_order


@pytest.mark.parametrize(
    ("sides", "cells"),
    [
        pytest.param((1, 0.75, 0.5), (64, 48, 32), id="box is no cube"),
        pytest.param((1, 1, 1), (48, 32, 40), id="cells are no cubes"),
        pytest.param((1, 4, 0.5), (32, 32, 32), id="cells eight times as long as wide"),
        pytest.param((1, 1.25, 0.1), (96, 120, 8), id="96 and 120"),
        pytest.param((1, 1, 1), (33, 35, 27), id="odd"),
        pytest.param((1, 1, 1), (37, 31, 29), id="prime"),
        pytest.param((1, 1, 0.01), (64, 64, 1), id="one cell thick"),
        pytest.param((1, 1, 1), (1, 1, 101), id="a line of cells"),
    ],
)
def test_any_box_and_cell_counts_give_the_closed_form(
    solve: Solver, sides: tuple[float, ...], cells: tuple[int, ...]
) -> None:
    wave = PlaneWave(sides, mode=[int(n > 8) for n in cells])
    solution = solve(wave.run(cells))
    print(f"error {wave.error(solution):.2e} in {solution.summary['iterations']} iterations")
    assert wave.error(solution) < 1.5e-3 * (32 / min(n for n in cells if n > 8)) ** 4
    assert solution.summary["iterations"] <= 2 * solve(WAVE.run(32)).summary["iterations"]


def test_a_positive_sign_gives_the_collapsing_solution(solve: Solver) -> None:
    wave = PlaneWave(sign=1)
    assert wave.c > 0
    assert wave.error(solve(wave.run(32))) < 1e-3


def test_the_noncompact_form_of_W_converges_to_the_closed_form_too(solve: Solver) -> None:
    wave = PlaneWave(mode=(1, 1, 0))
    runs = [changed(wave.run([n, n, 1]), {"solver.ansatz": "noncompact"}) for n in (32, 64)]
    assert observed_order(wave.error(solve(run)) for run in runs) >= 3.6
