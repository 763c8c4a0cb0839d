"""Black holes in vacuum, against TwoPunctures (commit 64f264e), published binaries and series expansions."""

import numpy as np
import pytest

from support import Array
from support.einstein import surface_charges
from support.measures import largest, points_in_shell, relative_error
from support.problems import hole, open_box
from support.run_file import Run, changed
from support.solver import Solution, Solver

PROBES = np.array([[0, 0, 0], [1, 2, 0.5], [-4, 1, 3], [10, -6, 2]])
EQUAL = [hole(0.5, [3, 0, 0], momentum=[0, 0.2, 0]), hole(0.5, [-3, 0, 0], momentum=[0, -0.2, 0])]
TILTED = [
    hole(0.6, [2.5, 0, 0], momentum=[-0.01, 0.12, 0.02], spin=[0.15, 0.1, 0.25]),
    hole(0.25, [-2.5, 0, 0], momentum=[0.01, -0.12, -0.02], spin=[-0.03, 0.04, 0.02]),
]


def vacuum(
    holes: list[Run], levels: int, reflected: str = "", half_side: float = 512, cells: int = 32
) -> Run:
    return {"domain": open_box(half_side, cells, reflected), "mesh": {"levels": levels}, "puncture": holes}


def regular_part(solution: Solution, points: Array) -> Array:
    u = solution.sample(points)["psi"] - 1
    for puncture in solution.summary["punctures"]:
        u -= puncture["bare_mass"] / (2 * np.linalg.norm(points - puncture["position"], axis=1))
    return u


def masses(solution: Solution) -> list[float]:
    print(solution.summary["adm"], solution.summary["punctures"], solution.summary["cells"], "cells")
    return [puncture["mass"] for puncture in solution.summary["punctures"]]


def test_an_equal_binary_agrees_with_twopunctures_to_2e_6(solve: Solver) -> None:
    solution = solve(vacuum(EQUAL, 10))
    errors = regular_part(solution, PROBES) - [9.14918e-3, 8.105971e-3, 6.065007e-3, 2.626816e-3]
    print("errors in u", errors)
    assert masses(solution) == pytest.approx([0.5295663] * 2, abs=2e-5)
    assert solution.summary["adm"]["mass"] == pytest.approx(1.06022242, abs=2e-6)
    assert largest(errors) < 2e-6


def test_unequal_masses_with_fast_tilted_spins_agree_with_twopunctures_to_2e_6(solve: Solver) -> None:
    """TwoPunctures at 40 x 40 x 24, whose own puncture masses are good to 5e-6."""
    solution = solve(vacuum(TILTED, 12))
    errors = regular_part(solution, PROBES) - [3.355167e-2, 2.9572327e-2, 1.6140731e-2, 8.107756e-3]
    print("errors in u", errors)
    assert masses(solution) == pytest.approx([0.7330107, 0.3145868], abs=5e-5)
    assert solution.summary["adm"]["mass"] == pytest.approx(1.02609092, abs=2e-6)
    assert largest(errors) < 2e-6


def test_the_einstein_toolkits_qc0_has_its_masses_and_angular_momentum(solve: Solver) -> None:
    pair = [hole(0.453, [s * 2.337285746 / 2, 0, 0], momentum=[0, s * 0.3331917498, 0]) for s in (1, -1)]
    solution = solve(vacuum(pair, 11, "z"))
    assert masses(solution) == pytest.approx([0.5168196] * 2, abs=2e-5)
    assert solution.summary["adm"]["mass"] == pytest.approx(1.0078765, abs=2e-5)
    assert solution.summary["adm"]["angular_momentum"] == pytest.approx([0, 0, 0.77876433], abs=2e-5)


def test_the_published_equal_mass_binary_has_holes_of_mass_0_505(solve: Solver) -> None:
    pair = [hole(0.483, [s * 3.257, 0, 0], momentum=[0, s * 0.133, 0]) for s in (1, -1)]
    assert masses(solve(vacuum(pair, 6, "z", 64))) == pytest.approx([0.505] * 2, abs=1e-3)


def test_the_published_binary_of_mass_ratio_ten_has_its_adm_mass(solve: Solver) -> None:
    distance, momentum = 8.3863049205, np.array([-0.000168519, 0.0366988, 0])
    pair = [
        hole(0.085237276, [distance * 10 / 11, 0, 0], momentum=momentum),
        hole(0.907396855, [-distance / 11, 0, 0], momentum=-momentum),
    ]
    solution = solve(vacuum(pair, 8, "z", 64))
    light, heavy = masses(solution)
    assert heavy / light == pytest.approx(10, rel=1e-2)
    assert solution.summary["adm"]["mass"] == pytest.approx(1.00004, abs=1e-4)


@pytest.mark.parametrize(
    ("motion", "reflected", "extra_mass", "central_u"),
    [
        ({"momentum": [0.02, 0, 0]}, "yz", 5 * 0.02**2 / 8, 0.02**2 / 8),
        ({"spin": [0, 0, 0.02]}, "z", 2 * 0.02**2 / 5, 2 * 0.02**2 / 5),
    ],
)
def test_one_slow_hole_follows_the_leading_order(
    solve: Solver, motion: Run, reflected: str, extra_mass: float, central_u: float
) -> None:
    solution = solve(vacuum([hole(1, **motion)], 8, reflected, 256))
    ratios = (solution.summary["adm"]["mass"] - 1) / extra_mass, (masses(solution)[0] - 1) / central_u
    print("over the leading order:", ratios)
    assert ratios == pytest.approx((1, 1), abs=5e-3)


def test_holes_at_rest_give_brill_lindquist_data(solve: Solver) -> None:
    solution = solve(vacuum([hole(0.6, [2, 0, 0]), hole(0.4, [-3, 0, 0])], 2, half_side=16, cells=16))
    assert largest(regular_part(solution, points_in_shell(0, 10))) < 1e-12
    assert solution.summary["adm"]["mass"] == pytest.approx(1, abs=1e-12)
    assert masses(solution) == pytest.approx([0.6 + 0.024, 0.4 + 0.024], abs=1e-12)


def test_the_momentum_and_spin_at_infinity_are_those_put_in(solve: Solver) -> None:
    holes = [TILTED[0], changed(TILTED[1], {"momentum": [0.04, -0.05, 0.03]})]
    solution = solve(vacuum(holes, 2, half_side=16, cells=16))
    momentum = sum(np.array(h["momentum"]) for h in holes)
    spin = sum(h["spin"] + np.cross(h["position"], h["momentum"]) for h in holes)
    assert relative_error(surface_charges(solution, 12), [momentum, spin]) < 1e-9
    adm = solution.summary["adm"]
    assert relative_error([adm["momentum"], adm["angular_momentum"]], [momentum, spin]) < 1e-12


def test_target_masses_give_back_twopunctures_bare_masses_and_the_file_has_them(solve: Solver) -> None:
    targets = [changed(h, {"bare_mass": None, "target_mass": 0.5295663}) for h in EQUAL]
    solution = solve(vacuum(targets, 7, "z", 64))
    assert masses(solution) == pytest.approx([0.5295663] * 2, abs=1e-6)
    assert [p["bare_mass"] for p in solution.summary["punctures"]] == pytest.approx([0.5] * 2, abs=1e-4)
    # So near a puncture, u comes out only if the file has the bare mass that the summary has.
    u_at_puncture = 0.5295663 / 0.5 - 1 - 0.5 / 12
    assert regular_part(solution, np.array([[3, 0, 1e-5]])) == pytest.approx([u_at_puncture], abs=3e-4)


def test_ten_levels_take_at_most_half_as_many_iterations_again_as_two(solve: Solver) -> None:
    two, ten = (solve(vacuum(EQUAL, levels)).summary["iterations"] for levels in (2, 10))
    print(f"{two} iterations with two levels, {ten} with ten")
    assert ten <= 1.5 * two


def test_a_puncture_on_a_cell_centre_gives_finite_output_and_the_same_mass(solve: Solver) -> None:
    solutions = [
        solve(vacuum([hole(1, [offset] * 3, spin=[0, 0, 0.3])], 4, half_side=16, cells=16))
        for offset in (0, 1 / 16)
    ]
    assert np.isfinite(list(solutions[1].sample([[1 / 16] * 3]).values())).all()
    assert np.isfinite(solutions[1].stored("psi", 4)[1]).all()
    assert solutions[1].summary["adm"]["mass"] == pytest.approx(solutions[0].summary["adm"]["mass"], abs=1e-3)


@pytest.mark.parametrize(("lapse", "power"), [(None, 0), ("psi^-2", -2), ("exp(-3 * log(psi))", -3)])
def test_the_lapse_is_its_formula_in_psi(solve: Solver, lapse: str | None, power: int) -> None:
    run = changed(vacuum([hole(1)], 0, half_side=8, cells=8), {"solver.lapse": lapse})
    points = points_in_shell(0.01, 7)
    psi = 1 + 0.5 / np.linalg.norm(points, axis=1)
    assert solve(run).sample(points)["lapse"] == pytest.approx(psi**power, rel=1e-12)


def test_both_ends_of_a_spinning_hole_have_the_same_mass(solve: Solver) -> None:
    """Inversion in the sphere r = m / 2 maps the equation to itself, and swaps the two ends."""
    solution = solve(vacuum([hole(1, spin=[0, 0, 0.8])], 9, "z", 128))
    assert masses(solution) == pytest.approx([solution.summary["adm"]["mass"]], abs=2e-5)
