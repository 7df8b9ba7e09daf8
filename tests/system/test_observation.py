"""Weighted reductions, bounded interpolation, and derived fields that others read."""

import numpy as np
import pytest
from driver import set_arguments
from folia_tools import open_run
from probes import FLAT, MAGNETISED, SYMMETRIES, dipole, probe, probed
from shell import SHELL

INTEGRAL, L2_NORM, MINIMUM, MAXIMUM = range(4)
# Near the mirror planes, the edges of level 1 and the outer boundary.
POINTS = np.array(
    [[0.1, -0.2, 0.05], [-1.99, 1.9, -1.7], [2.01, -1, 0.6], [-4.4, -3.7, 4.2], [7.99, -7.9, -7.6]]
)


def cells():
    """The centres and volumes of FLAT's visible cells, in the whole space."""

    def cube(half_width, spacing):
        axis = np.arange(-half_width, half_width, spacing) + spacing / 2
        return np.stack(np.meshgrid(axis, axis, axis), -1).reshape(-1, 3)

    coarse, fine = cube(8, 1), cube(2, 0.5)
    coarse = coarse[abs(coarse).max(1) > 2]
    return np.vstack([coarse, fine]), np.hstack([np.ones(len(coarse)), np.full(len(fine), 0.125)])


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_weighted_reductions_are_the_sums_over_the_whole_space(folia, symmetry):
    position, volume = cells()
    x, y, z = position.T
    odd, axial_x, axial_z = x**5 * y * z, y * z, x * y
    ball = np.linalg.norm(position - [1, -2, 0.5], axis=1) < 3.3
    beyond = np.sign(x - y + 1) / 2 + 0.5  # the plane passes through cells' centres
    everywhere = np.ones_like(x)
    cases = [
        ({"component": "probe_one", "powers": [2, 0, 4]}, x**2 * z**4, everywhere),
        (
            {"component": "probe_odd", "weight": "probe_axial_x", "powers": [1, 0, 0]},
            odd * axial_x * x,
            everywhere,
        ),
        ({"component": "probe_axial_x", "centre": [1, -2, 0.5], "radius": 3.3}, axial_x, ball),
        (
            {"component": "probe_axial_z", "powers": [1, 0, 0], "normal": [1, -1, 0], "offset": -1},
            axial_z * x,
            beyond,
        ),
        ({"component": "probe_odd", "mask": "probe_odd", "above": 2}, odd, odd > 2),
        (
            {"component": "alpha", "mask": "probe_axial_x", "above": -3, "powers": [1, 0, 1]},
            x * z,
            axial_x > -3,
        ),
    ]
    reductions, expected = [], []
    for request, values, share in cases:
        reductions += [request | {"operation": n} for n in (INTEGRAL, L2_NORM, MINIMUM, MAXIMUM)]
        norm = np.sqrt(np.average(values**2, weights=share * volume))
        inside = values[share == 1]
        expected += [(values * share * volume).sum(), norm, inside.min(), inside.max()]
    # toy_orbit publishes unit spheres about (3, 0, 0) and (-3, 0, 0), of eight cells each.
    reductions.append({"component": "probe_one", "outside_surfaces": 1})
    expected.append(16**3 - 16)
    analysis = [{"plugin": "toy_orbit"}, probe(reductions=reductions)]
    output = folia.run(FLAT, {"grid.symmetry": symmetry, "analysis": analysis})
    assert probed(output, "reduced") == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_derived_polynomials_are_interpolated_exactly_up_to_every_edge(folia, symmetry):
    analysis = [probe(POINTS, fields=["probe_odd", "alpha", "probe_axial_x"])]
    output = folia.run(FLAT, {"grid.symmetry": symmetry, "analysis": analysis})
    x, y, z = POINTS.T
    exact = [
        [x**5 * y * z, 5 * x**4 * y * z, x**5 * z, x**5 * y],
        [1 + 0 * x, 0 * x, 0 * x, 0 * x],
        [y * z, 0 * x, z, y],
    ]
    found = probed(output, "interpolated").reshape(-1, 3, 4)
    np.testing.assert_allclose(found, np.moveaxis(exact, 2, 0), rtol=1e-12, atol=1e-11)


def test_a_level_of_four_cells_gets_a_narrower_stencil(folia):
    grid = FLAT["grid"] | {"symmetry": "none", "refinement": [{"radii": [1]}]}
    analysis = [probe([0.9, -0.3, 0.6], fields=["probe_axial_x", "probe_odd"])]
    axial, odd = probed(folia.run(FLAT, {"grid": grid, "analysis": analysis}), "interpolated")[::4]
    nodes = np.array([-0.75, -0.25, 0.25, 0.75])
    assert axial == pytest.approx(-0.18, rel=1e-14)
    assert odd == pytest.approx(-0.18 * np.polyval(np.polyfit(nodes, nodes**5, 3), 0.9), rel=1e-13)


def test_a_derived_copy_is_interpolated_like_its_original_across_periodic_faces(folia):
    settings = {
        "grid": {"extent": [8, 4, 1], "spacing": 1, "boundary": "periodic"},
        "initial_data": {"plugin": "noise", "amplitude": 0.1},
        "analysis": [probe(POINTS, fields=["probe_copy", "alpha"])],
    }
    found = probed(folia.run(FLAT, settings), "interpolated").reshape(-1, 2, 4)
    assert np.ptp(found[:, 1, 0]) > 0.01
    np.testing.assert_array_equal(found[:, 0], found[:, 1])


def test_a_derived_field_with_a_stencil_is_the_same_on_any_ranks(folia):
    points = np.vstack([POINTS, np.random.default_rng(1).uniform(-3, 3, (20, 3))])
    fields = ["magnetic_divergence", "magnetic_pressure", "probe_copy", "magnetic_z"]
    analysis = [probe(points, fields=fields, copy="hamiltonian"), {"plugin": "constraints"}]
    settings = {"perturbation.0.radius": 6, "analysis": analysis}
    one, three = (folia.run(MAGNETISED, settings, ranks=n, threads=min(n, 2)) for n in (1, 3))
    np.testing.assert_array_equal(probed(three, "interpolated"), probed(one, "interpolated"))
    _, pressure, hamiltonian, _ = probed(one, "interpolated").reshape(-1, 4, 4)[..., 0].T
    assert pressure == pytest.approx((dipole(points, radius=6) ** 2).sum(1) / 2, abs=7e-4)
    assert hamiltonian == pytest.approx(-16 * np.pi * pressure, abs=1e-13)


def test_bounded_interpolation_changes_only_the_overshoots(folia):
    x = np.array([-3.2, -2.9, -2.2, -1.6, -1.1, 1.3, 2.7])
    points = np.column_stack([x, 0 * x + 5.2, 0 * x - 4.9])
    output = folia.run(FLAT, {"analysis": [probe(points, fields=["probe_step", "probe_axial_x"])]})
    plain = probed(output, "interpolated").reshape(-1, 2, 4)[..., 0]
    step, smooth = probed(output, "bounded").reshape(-1, 2).T
    assert plain[:, 0].min() < -0.05
    assert plain[:, 0].max() > 1.05
    assert step.tolist() == [0, 0, plain[2, 0], plain[3, 0], 1, 1, 0]
    np.testing.assert_array_equal(smooth, plain[:, 1])


def test_tracers_carry_derived_fields_within_their_bounds(folia):
    tracers = {"plugin": "tracers", "count": 50, "fields": ["probe_axial", "probe_step"]}
    settings = {"time.end": 0, "analysis": [probe(), tracers | {"bounded": True}]}
    found = open_run(folia.run(SHELL, settings).folder).tracers
    _, y, z = found.positions[0].T
    assert found.fields["probe_axial_x"][0] == pytest.approx(y * z, abs=1e-12)
    assert (found.fields["probe_step"].min(), found.fields["probe_step"].max()) == (0, 1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"copy": "probe_one", "reductions": [{"component": "probe_one"}]}, "depend on themselves"),
        ({"reductions": [{"component": "alpha", "powers": [-1, 0, 0]}]}, "powers from 0 to 16"),
        ({"reductions": [{"component": "alpha", "radius": -1}]}, "a radius that is not negative"),
        ({"reductions": [{"component": "alpha", "operation": 4}]}, "an unknown operation"),
        ({"reductions": [{"component": "alpha", "mask": "rho"}]}, 'has a component "rho"'),
    ],
)
def test_a_plugin_that_asks_for_the_impossible_is_told_why(folia, options, words):
    result = folia("run", folia.write(FLAT), *set_arguments({"analysis": [probe(**options)]}))
    assert result.returncode == 1
    assert words in result.stdout + result.stderr
