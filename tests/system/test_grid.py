"""The grid and the time stepping, on toy physics with exact answers."""

import numpy as np
import pytest
from driver import assert_same_series

WIDTH = 2.0
PROBE = np.array([-1.3, -0.7, -2.1])


def wave(symmetry, spacing, refinement, end, extent=8, **extra):
    return {
        "grid": {
            "extent": extent,
            "spacing": spacing,
            "symmetry": symmetry,
            "refinement": refinement,
        },
        "time": {"end": end, "courant": 0.4},
        "initial_data": {"plugin": "noise", "amplitude": 0},
        "formulation": {"plugin": "toy_wave"},
        "output": {"series_every": 0.4},
        "checkpoint": {"enabled": False},
    } | extra


def orbiting(symmetry, radius=3):
    """Boxes that circle, cross the planes, overlap, and give way to fixed and finer ones."""
    merged = {"quantity": "angle", "above": 1.7}
    moving = {"radii": [2.6, 1.2], "until": merged}
    regions = [
        moving | {"follow": "point_1", "centre": [radius, 0, 0]},
        moving | {"follow": "point_2", "centre": [-radius, 0, 0]},
        {"radii": [3], "from": merged},
        {"radii": [3, 1, 0.5], "from": {"time": 3.2}},
    ]
    return wave(
        symmetry,
        1,
        regions,
        end=4,
        extent=[12, 9, 8],
        matter=[{"plugin": "toy_dust", "spin": 1}],
        analysis=[{"plugin": "toy_orbit", "radius": radius, "speed": 0.7 * radius}],
    )


def exact_wave(x, t):
    r = np.linalg.norm(x)
    return sum(s * np.exp(-((s / WIDTH) ** 2)) for s in (r - t, r + t)) / (2 * r)


def test_a_wave_crosses_two_refinement_boundaries_at_fourth_order(folia):
    errors = [
        folia.run(wave("octant", spacing, [{"radii": [4, 2]}], end=4, extent=12)).series()[
            "/wave/error_l2"
        ][-1, 1]
        for spacing in (0.5, 0.25)
    ]
    assert errors[1] < 2e-6
    assert np.log2(errors[0] / errors[1]) > 3.8


def test_a_wave_leaves_through_the_radiative_boundary(folia):
    left_over = [
        folia.run(wave("octant", spacing, [], end=24), {"output.series_every": 24}).series()[
            "/wave/u_l2"
        ][:, 1]
        for spacing in (0.5, 0.25)
    ]
    # One-sided second-order differences reflect (k h)^2 / 6 of a wave, and k is about 2 / WIDTH.
    assert left_over[0][-1] / left_over[0][0] < (2 / WIDTH * 0.5) ** 2 / 6
    assert np.log2(left_over[0][-1] / left_over[1][-1]) > 1.9


def test_interpolation_reaches_mirrored_points_at_each_step_of_their_level(folia):
    series = folia.run(wave("octant", 0.5, [{"radii": [5, 3]}], end=0.8)).series()
    times = series["/probe/u"][:, 0]
    np.testing.assert_allclose(times, np.arange(17) * 0.05, atol=1e-14)

    def derivative(function, axis):
        step = 1e-3 * np.eye(3)[axis]
        return lambda x, t: (function(x + step, t) - function(x - step, t)) / 2e-3

    for name, exact in {
        "u": exact_wave,
        "u_x": derivative(exact_wave, 0),
        "slope_x": derivative(exact_wave, 0),
        "u_xz": derivative(derivative(exact_wave, 0), 2),
        "u_yy": derivative(derivative(exact_wave, 1), 1),
    }.items():
        expected = [exact(PROBE, time) for time in times]
        np.testing.assert_allclose(series[f"/probe/{name}"][:, 1], expected, atol=2e-5, rtol=0)


@pytest.mark.sanitized
def test_integrals_see_the_whole_space_and_leave_out_surfaces(folia):
    analysis = [{"plugin": "toy_orbit", "radius": 1.5, "speed": 0}]
    series = folia.run(
        wave("octant", 0.5, [{"radii": [5, 3]}], end=0.2, analysis=analysis)
    ).series()
    assert series["/wave/u_integral"][0, 1] == pytest.approx(np.pi**1.5 * WIDTH**3, rel=2e-3)
    assert series["/wave/slope_integral"][0, 1] == 0
    steepest = np.sqrt(2 / np.e) / WIDTH
    assert series["/wave/slope_max"][0, 1] == pytest.approx(steepest, rel=3e-3)
    hidden = 16**3 - series["/wave/visible_volume"][-1, 1]
    assert hidden == pytest.approx(2 * 4 / 3 * np.pi, rel=0.02)


@pytest.mark.parametrize("radius", [1.5, 3, 5.5], ids=["overlapping", "apart", "at_the_boundary"])
def test_moving_boxes_conserve_mass_and_pi_symmetry_changes_nothing(folia, radius):
    outputs = [folia.run(orbiting(symmetry, radius)) for symmetry in ("bitant_pi", "none")]
    assert "now has 2 levels" in outputs[0].log
    assert "now has 4 levels" in outputs[0].log
    half, full = (output.series() for output in outputs)
    mass = half["/dust/mass"][:, 1]
    np.testing.assert_allclose(mass, mass[0], rtol=1e-14)
    assert_same_series(half, full, tolerance=1e-12)


@pytest.mark.parametrize("boundary", ["radiative", "periodic"])
@pytest.mark.parametrize("symmetry", ["bitant", "octant"])
def test_symmetric_runs_agree_with_the_full_space(folia, symmetry, boundary):
    regions = [{"radii": [[7, 3, 4], [2, 1, 1.5]]}, {"radii": [[2, 6, 2]]}]
    extent = 9 if boundary == "radiative" else 8  # as near as level 1 may come
    part, full = (
        folia.run(
            wave(choice, 1, regions, end=10, extent=extent, matter=[{"plugin": "toy_dust"}]),
            {"grid.boundary": boundary},
        ).series()
        for choice in (symmetry, "none")
    )
    assert_same_series(part, full, tolerance=1e-12)


@pytest.mark.parametrize(
    ("ranks", "threads"),
    [(1, 3), (2, 1), pytest.param(3, 2, marks=pytest.mark.sanitized), (8, 1), (16, 1)],
)
def test_ranks_and_threads_change_no_bit(folia, ranks, threads):
    description = orbiting("bitant_pi")
    assert_same_series(
        folia.run(description, ranks=ranks, threads=threads).series(),
        folia.run(description).series(),
    )
