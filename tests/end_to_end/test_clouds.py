"""The hybrid method with matter, about a black hole or not."""

import numpy as np
import pytest

from support import Array, Columns
from support.einstein import surface_charges, violations
from support.measures import abar, observed_order, points_in_shell, relative_error
from support.problems import hole, open_box, travelling_cloud
from support.run_file import Run, changed
from support.solver import Solver
from support.spherical_cloud import SphericalCloud


@pytest.mark.parametrize(
    ("amplitude", "power", "bare_mass", "levels"),
    [pytest.param(0.03, 0, 0, 3, id="alone"), pytest.param(1e-3, 4, 1, 5, id="about a hole")],
)
def test_a_spherical_cloud_agrees_with_the_radial_equations(
    solve: Solver, amplitude: float, power: int, bare_mass: float, levels: int
) -> None:
    cloud = SphericalCloud(amplitude, power, bare_mass)
    solution = solve(cloud.run(32, levels))
    points = points_in_shell(1, 18)
    radii = np.linalg.norm(points, axis=1)
    sampled = solution.sample(points)
    errors = {
        "u": relative_error(sampled["psi"] - 1 - bare_mass / (2 * radii), cloud.at(cloud.u, points)),
        "K": relative_error(sampled["K"], cloud.at(cloud.K, points)),
        "Abar": relative_error(
            np.einsum("pij,pi,pj->p", abar(sampled), points, points) / radii**2, cloud.at(cloud.a, points)
        ),
        "mass": relative_error(solution.summary["adm"]["mass"] - bare_mass, cloud.adm_mass - bare_mass),
    }
    print(errors, "ADM mass", cloud.adm_mass)
    assert all(error < 1e-3 for error in errors.values())


def second_test_of_the_paper(cells: int) -> Run:
    """Aurrekoetxea, Clough and Lim, arXiv:2207.03125, in a smaller box and with our constants."""
    envelope = "(x^2 + y^2) * exp(-r^2 / 25)"
    phase = "(cos(0.5 * sqrt(x^2 + y^2)) - 2 * atan2(y, x))"
    phi = {"value": f"1e-4 * {envelope} * sin{phase}", "momentum": f"1e-5 * {envelope} * cos{phase}"}
    return {
        "domain": changed(open_box(32, cells, "z"), {"boundary.default": "extrapolating"}),
        "mesh": {"refine": [{"radius": 7, "level": 3}], "follow_sources": False},
        "matter": {"potential": "0.5 * (0.01 * phi)^2", "fields": {"phi": phi}},
        "puncture": [hole(1, spin=[0, 0, 0.5])],
        "solver": {"method": "hybrid", "ansatz": "compact", "order": 2, "tolerance": 1e-6},
    }


def test_the_papers_second_test_converges_at_second_order(solve: Solver) -> None:
    def potential(fields: Columns) -> Array:
        return 0.5 * (0.01 * fields["phi"]) ** 2

    # The density all but vanishes on the z axis and at the field's four extrema, 5 from it on the equator.
    # K has cones there, which would hold the momentum constraint's rms to an order of 1.5.
    points = points_in_shell(2.5, 6.4, 600)
    from_axis = np.hypot(points[:, 0], points[:, 1])
    points = points[(from_axis > 1.5) & (np.hypot(from_axis - 5, points[:, 2]) > 1.5)]
    measured = [violations(solve(second_test_of_the_paper(n)), points, 8 / n, potential) for n in (32, 64)]
    assert observed_order(v.hamiltonian for v in measured) >= 1.8
    assert observed_order(v.momentum for v in measured) >= 1.8


def binary_in_a_moving_cloud(cells: int) -> Run:
    # The cloud vanishes at both holes, fast enough to tame psi^6.
    hollows = " * ".join(f"(1 - exp(-((x - {x})^2 + y^2 + z^2) / 6))^4" for x in (2, -2))
    cloud = f"exp(-r^2 / 36) * {hollows}"
    phi = {"value": f"0.004 * {cloud}", "momentum": f"0.001 * (1 + 0.2 * y) * {cloud}"}
    return {
        "domain": open_box(24, cells, "z"),
        "mesh": {"levels": 2, "refine": [{"radius": 8, "level": 2}]},
        "matter": {"potential": "0.5 * phi^2", "fields": {"phi": phi}},
        "puncture": [
            hole(0.5, [2, 0, 0], momentum=[0, 0.1, 0], spin=[0, 0, 0.05]),
            hole(0.4, [-2, 0, 0], momentum=[0.02, -0.1, 0]),
        ],
    }


def test_both_constraints_converge_for_holes_inside_a_moving_cloud(solve: Solver) -> None:
    points = points_in_shell(4.5, 12, 400)
    measured = [
        violations(solve(binary_in_a_moving_cloud(n)), points, 12 / n, lambda f: 0.5 * f["phi"] ** 2)
        for n in (32, 48)
    ]
    assert observed_order((v.hamiltonian for v in measured), 1.5) >= 3
    assert observed_order((v.momentum for v in measured), 1.5) >= 3


@pytest.mark.parametrize(
    ("run", "radius"),
    [
        pytest.param(travelling_cloud(48), 15, id="cloud"),
        pytest.param(binary_in_a_moving_cloud(48), 22, id="binary in a cloud"),
    ],
)
def test_the_summarys_momentum_and_spin_are_the_fluxes_through_a_sphere(
    solve: Solver, run: Run, radius: float
) -> None:
    solution = solve(run)
    momentum, spin = surface_charges(solution, radius)
    print(momentum, spin, solution.summary["adm"])
    assert relative_error(solution.summary["adm"]["momentum"], momentum) < 2e-3
    assert relative_error(solution.summary["adm"]["angular_momentum"], spin) < 2e-3


@pytest.mark.parametrize("ansatz", ["compact", "noncompact"])
def test_the_forms_of_W_give_the_same_Abar_with_net_momentum(solve: Solver, ansatz: str) -> None:
    points = points_in_shell(0, 8)
    # The forms differ at an open boundary, at any resolution, so it is far away.
    regions = [{"radius": 30, "level": 1}, {"radius": 12, "level": 2}]
    errors = []
    for cells in (24, 36):
        run = travelling_cloud(cells) | {"domain": open_box(64, cells)}
        run["mesh"] = {"refine": regions, "follow_sources": False}
        direct, split = solve(run), solve(changed(run, {"solver.ansatz": ansatz}))
        assert np.linalg.norm(direct.summary["adm"]["momentum"]) > 1e-3
        errors.append(relative_error(abar(split.sample(points)), abar(direct.sample(points))))
    assert observed_order(errors, 1.5) >= 3
    assert errors[1] < 3e-3


def test_flattening_leaves_the_matter_outside_the_horizon_alone_and_the_mass_settles(solve: Solver) -> None:
    """Unflattened, the radial equations give a mass of 1.03 from r = 0.1, and 1.9 from r = 0.003."""
    cloud = "0.01 * exp(-r / 5)"
    run = {
        "domain": open_box(64, 32, "xyz"),
        "matter": {
            "potential": "0.005 * phi^2",
            "fields": {"phi": {"value": cloud, "momentum": cloud}},
            "flatten_at_punctures": True,
        },
        "puncture": [hole(1)],
    }
    coarse, fine = (solve(changed(run, {"mesh.levels": levels})) for levels in (8, 10))
    points = points_in_shell(0.7, 3)
    assert (
        relative_error(fine.sample(points)["phi"], 0.01 * np.exp(-np.linalg.norm(points, axis=1) / 5)) < 1e-5
    )
    print("ADM masses", coarse.summary["adm"]["mass"], fine.summary["adm"]["mass"])
    assert fine.summary["adm"]["mass"] == pytest.approx(coarse.summary["adm"]["mass"], abs=1e-4)
    assert fine.summary["adm"]["mass"] == pytest.approx(1.032, abs=2e-3)
