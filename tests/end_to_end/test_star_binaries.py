"""Side by side, each star keeps the charge or rest mass that it has alone."""

from typing import Any

import numpy as np
import pytest

from support.einstein import violations
from support.measures import largest
from support.run_file import changed
from support.solver import Solution, Solver
from support.stars import MINI, POLYTROPE, SOLITONIC, charge_within, points_within, star_run

SOLITON = MINI | {"central_amplitude": 0.17}
# Twenty of a star's masses apart.
NEUTRON_STARS = star_run([POLYTROPE | {"position": [14, 0, 0]}], "xyz", 128)


def at(star: dict[str, Any], x: float, **keys: Any) -> dict[str, Any]:
    return star | {"position": [x, 0, 0]} | keys


def gains(solution: Solution, radius: float) -> list[float]:
    """Of each star's charge or rest mass, as a share of the isolated star's."""
    return [
        charge_within(solution, star["position"], radius, "phi") / star["charge"] - 1
        if star["kind"] == "boson"
        else charge_within(solution, star["position"], star["isotropic_radius"] * 1.05) / star["rest_mass"]
        - 1
        for star in solution.summary["stars"]
    ]


def assert_sound(solution: Solution, radius: float) -> None:
    assert solution.warnings == ""
    assert max(solution.summary["constraints"][name] for name in ("hamiltonian", "momentum")) < 1e-3
    assert largest(gains(solution, radius)) < 1e-3


def test_two_neutron_stars_keep_their_rest_mass_and_have_the_binding_energy_of_two_holes(
    solve: Solver,
) -> None:
    solution = solve(NEUTRON_STARS)
    assert_sound(solution, 14)
    assert violations(solution, [14, 0, 0] + points_within(6), 0.25).hamiltonian < 1e-4
    assert solution.summary["rest_mass"] == pytest.approx(2 * 1.506176, rel=2e-4)
    # Brill and Lindquist's bare mass m, from 1.400160 = m (1 + m / 2d).
    bare_mass = 28 * (np.sqrt(1 + 1.400160 / 14) - 1)
    assert solution.summary["adm"]["mass"] == pytest.approx(2 * bare_mass, rel=1e-4)


@pytest.mark.long
def test_plain_superposition_inflates_them(solve: Solver) -> None:
    """The volume grows by the sixth power of 1 + m / (2 d psi), where the star's own psi is 1.09 to 1.19."""
    solution = solve(changed(NEUTRON_STARS, {"solver.superposition": "plain"}))
    assert 1.021**6 < solution.summary["rest_mass"] / (2 * 1.506176) < 1.023**6


def test_matter_that_is_kept_has_the_central_density_that_was_asked_for(solve: Solver) -> None:
    solution = solve(changed(NEUTRON_STARS, {"solver.rescale_matter": False}))
    centre = solution.sample([[14, 0, 0]])
    assert centre["rest_density"][0] == pytest.approx(1.28e-3, rel=1e-9)
    assert centre["rho"][0] == pytest.approx(1.28e-3 * 1.128, rel=1e-5)
    assert solution.summary["rest_mass"] == pytest.approx(
        2 * charge_within(solution, [14, 0, 0], 8.5), rel=1e-4
    )


def test_a_star_and_an_antistar_have_opposite_charges_on_any_number_of_ranks(solve: Solver) -> None:
    run = star_run([at(SOLITON, 8), at(SOLITON, -8, antistar=True)], "xyz", 64, SOLITONIC)
    solution = solve(run, ranks=2)
    assert_sound(solution, 8)
    assert solution.summary["noether_charge"]["phi"] == 0
    assert charge_within(solution, [-8, 0, 0], 8, "phi") == pytest.approx(-1.046978, rel=1e-3)


@pytest.mark.parametrize(
    ("hole", "mirrors"),
    [
        ({"target_mass": 1}, "yz"),
        pytest.param({"target_mass": 2, "spin": [0, 0, 3]}, "z", marks=pytest.mark.long),
        pytest.param({"kind": "kerr", "bare_mass": 2, "spin": [0, 0, 3.6]}, "z", marks=pytest.mark.long),
    ],
    ids=["still", "spinning", "kerr"],
)
def test_a_star_beside_a_hole(solve: Solver, hole: dict[str, Any], mirrors: str) -> None:
    run = star_run([at(SOLITON, 10)], mirrors, 64, SOLITONIC)
    assert_sound(solve(run | {"puncture": [hole | {"position": [-10, 0, 0]}]}), 10)


@pytest.mark.long
@pytest.mark.parametrize(
    ("stars", "mirrors"),
    [
        ([at(POLYTROPE, 20, velocity=[0, 0.12, 0]), at(POLYTROPE, -20, velocity=[0, -0.12, 0])], "z"),
        ([at(SOLITON, 8, velocity=[0, 0.1, 0]), at(SOLITON, -8, velocity=[0, -0.1, 0], phase=1)], "z"),
        ([at(SOLITON, 14, velocity=[-0.4, 0, 0]), at(POLYTROPE, -14, velocity=[0.2, 0, 0])], "yz"),
    ],
    ids=["neutron stars in orbit", "boson stars in orbit", "one of each, head-on"],
)
def test_moving_stars_keep_their_charges(solve: Solver, stars: list[Any], mirrors: str) -> None:
    potential = SOLITONIC if stars[0]["kind"] == "boson" else ""
    assert_sound(solve(star_run(stars, mirrors, 128, potential), ranks=2), 8)
