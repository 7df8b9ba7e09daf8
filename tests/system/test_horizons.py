"""Apparent and isolated horizons on the grid, against exact solutions."""

import h5py
import numpy as np
import pytest
from driver import assert_same_series, example, set_arguments

AXIS = np.array([2, -3, 6]) / 7
OFF_CENTRE = [0.05, -0.08, 0.03]


def on_fixed_slice(grid, initial_data, centres=((0, 0, 0),)):
    return {
        "name": "horizons",
        "grid": grid,
        "time": {"end": 0},
        "initial_data": initial_data,
        "formulation": {"plugin": "fixed"},
        "analysis": [
            {"plugin": "apparent_horizon", "horizons": [{"centre": c} for c in centres]},
            {"plugin": "isolated_horizon"},
        ],
    }


def kerr(spacing, spin, position=(0, 0, 0)):
    data = {"plugin": "kerr", "spin": list(spin), "position": list(position)}
    return on_fixed_slice({"extent": 0.75, "spacing": spacing}, data)


def two_holes(separation, symmetry="octant"):
    """Holes of unit mass; the horizons are the upper, the lower and the common one."""
    places = [[0, 0, separation / 2], [0, 0, -separation / 2]]
    grid = {"extent": 3, "spacing": 0.125, "symmetry": symmetry}
    grid["refinement"] = [{"radii": [[1.5, 1.5, 2], [0.75, 0.75, 1.5]]}]
    data = {"plugin": "punctures", "holes": [{"mass": 1, "position": p} for p in places]}
    return on_fixed_slice(grid, data, [*places, [0, 0, 0]])


def last_values(output):
    return {name: rows[-1, 1] for name, rows in output.series().items()}


def kerr_errors(output, spin):
    """Of the area, relative, and of the mass and the spin vector."""
    found = last_values(output)
    area = 8 * np.pi * (1 + np.sqrt(1 - np.dot(spin, spin)))
    vector = np.array([found[f"/horizon_1/spin_{axis}"] for axis in "xyz"])
    assert found["/horizon_1/spin"] == pytest.approx(np.linalg.norm(vector), abs=1e-14)
    assert 16 * np.pi * found["/horizon_1/irreducible_mass"] ** 2 == pytest.approx(
        found["/horizon_1/area"]
    )
    errors = found["/horizon_1/area"] / area - 1, found["/horizon_1/mass"] - 1
    return np.abs([*errors, np.linalg.norm(vector - spin)])


def test_the_kerr_example(folia):
    assert kerr_errors(folia.run(example("kerr")), [0, 0, 0.6]).max() < 1e-3


@pytest.mark.parametrize("spin", [0, 0.6, 0.9])
def test_a_tilted_hole_off_centre_converges(folia, spin):
    coarse, fine = (
        kerr_errors(folia.run(kerr(spacing, spin * AXIS, OFF_CENTRE)), spin * AXIS).max()
        for spacing in (1 / 20, 1 / 40)
    )
    assert fine < 1e-4
    assert coarse / fine > 2**4


@pytest.mark.parametrize(("separation", "is_common"), [(1.0, True), (1.53, True), (1.535, False)])
def test_two_holes_share_a_horizon_up_to_a_separation_of_1_532(folia, separation, is_common):
    found = last_values(folia.run(two_holes(separation)))
    for hole in (1, 2):
        assert found[f"/horizon_{hole}/mass"] == pytest.approx(1 + 0.5 / separation, rel=2e-3)
    assert ("/horizon_3/area" in found) == is_common
    if is_common:
        assert 1.97 < found["/horizon_3/mass"] < 2  # Penrose's inequality


def test_the_common_horizon_of_unequal_holes_is_not_the_larger_holes_own(folia):
    grid = {"extent": 2, "spacing": 0.125, "symmetry": "bitant", "refinement": [{"radii": [1.3]}]}
    holes = [{"mass": 1}, {"mass": 0.25, "position": [0.75, 0, 0]}]
    description = on_fixed_slice(grid, {"plugin": "punctures", "holes": holes}, [[0.15, 0, 0]])
    output = folia.run(description | {"formulation": {"plugin": "ccz4"}})
    assert last_values(output)["/horizon_1/irreducible_mass"] == pytest.approx(1.247009, abs=2e-5)


def test_a_horizon_follows_a_published_point(folia):
    # The point starts outside the hole, and enters it at t = 0.09.
    description = kerr(1 / 8, [0, 0, 0], [0.95, 0, 0])
    description["grid"] |= {"extent": [2, 1, 1], "symmetry": "bitant"}
    description["analysis"][0]["horizons"] = [{"follow": "runner"}]
    description["analysis"].insert(0, {"plugin": "toy_runner", "velocity": [5, 0, 0]})
    description |= {"time": {"end": 0.1875, "courant": 0.25}, "output": {"series_every": 0.0625}}
    description["formulation"] = {"plugin": "ccz4"}
    mass = folia.run(description).series()["/horizon_1/mass"]
    assert list(mass[:, 0]) == [0.125, 0.1875]
    np.testing.assert_allclose(mass[:, 1], 1, atol=0.02)


def test_a_hole_whose_horizon_is_never_found_draws_one_warning(folia):
    grid = {"extent": 1.5, "spacing": 0.1, "symmetry": "octant"}
    description = on_fixed_slice(grid, {"plugin": "punctures", "holes": [{"mass": 1}]})
    description |= {"time": {"end": 71, "courant": 0.625}, "output": {"series_every": 10}}
    assert "been found" not in folia.run(description).log

    log = folia.run(description, {"analysis.0.horizons.0.centre": [1.2, 0, 0]}).log
    assert log.count("where no horizon has been found") == 1
    assert "At t = 70, the lapse has collapsed" in log

    log = folia.run(description, {"grid.spacing": 0.375}).log
    assert log.count("been found") == 1
    assert "At t = 0, horizon_1 has not been found" in log


def test_symmetry_does_not_change_the_horizons(folia):
    whole = last_values(folia.run(two_holes(1.4, "none")))
    assert "/horizon_3/mass" in whole
    for symmetry in ("bitant", "bitant_pi", "octant"):
        assert last_values(folia.run(two_holes(1.4, symmetry))) == pytest.approx(whole, abs=1e-8)


def test_a_horizon_across_levels_is_the_same_on_any_ranks(folia):
    description = kerr(1 / 16, 0.6 * AXIS, OFF_CENTRE)
    description["grid"] |= {"extent": 1.5, "refinement": [{"centre": [0.5, 0, 0], "radii": [0.5]}]}
    description["analysis"].append({"plugin": "psi4", "radii": [0.9], "l_max": 2})
    alone = folia.run(description)
    assert kerr_errors(alone, 0.6 * AXIS).max() < 1e-3
    for ranks in (2, 3):
        shared = folia.run(description, ranks=ranks)
        assert last_values(shared) == last_values(alone)
        np.testing.assert_equal(shared.modes(), alone.modes())


def test_finding_no_horizon_is_normal(folia):
    output = folia.run(on_fixed_slice({"extent": 4, "spacing": 0.5}, {"plugin": "teukolsky"}))
    assert not any(name.startswith("/horizon") for name in output.series())
    assert not list(output.folder.glob("BH_diagnostics*"))


def evolving_hole(end):
    return example("black_hole") | {
        "grid": {
            "extent": 4,
            "spacing": 0.25,
            "symmetry": "octant",
            "refinement": [{"radii": [1.5]}],
        },
        "time": {"end": end, "courant": 0.25},
        "output": {"series_every": 0.25},
    }


def test_a_horizon_is_tracked_alike_across_a_restart(folia):
    straight = folia.run(evolving_hole(1)).series()
    np.testing.assert_allclose(straight["/horizon_1/mass"][:, 0], np.arange(5) / 4)
    np.testing.assert_allclose(straight["/horizon_1/mass"][:, 1], 1, atol=0.01)

    first = folia.run(evolving_hole(0.5), {"checkpoint.every": 0.25})
    result = folia("run", folia.write(evolving_hole(1)), "--output", first.folder, "--resume")
    assert result.returncode == 0, result.stderr
    assert first.summary()["resumes"] == 1
    assert_same_series(first.series(), straight)


def test_a_horizon_that_shrinks_draws_one_warning(folia):
    """The puncture is coarse, and nothing damps the violations that leak from it."""
    coarse = {"grid.refinement": [], "damping": None, "time.courant": 0.4, "output.series_every": 1}
    output = folia.run(evolving_hole(11), coarse)
    time, mass = output.series()["/horizon_1/irreducible_mass"].T
    first = time[mass < 0.99 * np.maximum.accumulate(mass)][0]
    assert output.log.count("area theorem") == 1
    assert f"by t = {first:g} the irreducible mass of horizon_1 has fallen" in output.log


def test_searches_keep_their_own_cadence(folia):
    series = folia.run(evolving_hole(0.25), {"analysis.0.every": 0.13}).series()
    for name in ("area", "spin"):
        np.testing.assert_allclose(series[f"/horizon_1/{name}"][:, 0], [0, 0.125, 0.25])


def test_norms_leave_out_the_interior(folia):
    description = evolving_hole(0)
    outside = last_values(folia.run(description))
    everywhere = last_values(folia.run(description, {"analysis": [{"plugin": "constraints"}]}))
    name = "/constraints/hamiltonian_l2"
    assert outside[name] < everywhere[name] / 5


def test_a_lost_horizon_is_not_recorded_and_its_interior_stays_out_of_norms(folia):
    # The finer levels go, and leave the horizon one cell in radius.
    regions = [{"radii": [2, 1], "until": {"time": 0.1}}]
    settings = {"grid.spacing": 0.5, "grid.refinement": regions}
    output = folia.run(evolving_hole(0.5), settings)
    assert output.log.count("horizon_1 not found") == 1
    series = output.series()
    assert list(series["/horizon_1/area"][:, 0]) == list(series["/horizon_1/spin"][:, 0]) == [0]
    everywhere = folia.run(evolving_hole(0.5), settings | {"analysis": [{"plugin": "constraints"}]})
    name = "/constraints/hamiltonian_l2"
    assert series[name][-1, 1] < 0.75 * last_values(everywhere)[name]


def test_a_hole_of_three_cells_is_measured_with_each_formulation(folia):
    for name in ("ccz4", "z4c", "bssnok"):
        settings = {"formulation": {"plugin": name}, "initial_data.holes.0.mass": 0.75}
        mass = last_values(folia.run(evolving_hole(0), settings))["/horizon_1/mass"]
        assert mass == pytest.approx(0.75, rel=2e-4)


def test_refinement_can_switch_on_at_a_horizon_and_follow_it(folia):
    description = kerr(1 / 8, [0, 0, 0], [0.9, 0, 0])
    description["analysis"][0]["horizons"] = [{"centre": [0.8, 0, 0]}]
    region = {"radii": [0.75], "follow": "horizon_1", "from": {"quantity": "/horizon_1/area"}}
    description["grid"] |= {"extent": 2.5, "symmetry": "bitant", "refinement": [region]}
    description |= {"time": {"end": 0.01}, "formulation": {"plugin": "ccz4"}}
    settings = {"output": {"fields": [{"names": ["alpha"], "every": 1, "shape": "xy"}]}}
    output = folia.run(description, settings)
    with h5py.File(output.folder / "fields" / "xy_00000001.h5") as file:
        box = file["level_1/box_0"]
        middle = box.attrs["origin"][0] + box.attrs["spacing"] * (box["alpha"].shape[2] - 1) / 2
    assert middle == pytest.approx(0.9, abs=0.15)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"initial_data.spin": [0.8, 0, 0.6]}, "below 1"),
        ({"grid.symmetry": "octant"}, "does not have the grid's symmetry"),
        ({"grid.symmetry": "bitant", "initial_data.position": [0, 0, 1]}, "second hole"),
        ({"analysis.0.horizons": []}, "at least one"),
        ({"analysis.0.horizons.0.centre": [9, 0, 0]}, "outside the grid"),
        ({"analysis.0.horizons.0.follow": "puncture_1"}, "no plugin before apparent_horizon"),
        ({"analysis.0.horizons.0.radius": 9}, "leaves the grid"),
        ({"analysis": [{"plugin": "isolated_horizon"}]}, "needs apparent_horizon"),
    ],
)
def test_bad_input_is_refused_with_its_cause(folia, settings, cause):
    result = folia("check", folia.write(example("kerr")), *set_arguments(settings))
    assert result.returncode == 2
    assert cause in result.stderr
