"""Coarse, short evolutions of a star."""

import h5py
import numpy as np
import pytest
from driver import assert_same_series, example

RADIUS = 8.1251
SMALL = {"grid": {"extent": 9.6, "spacing": 0.8, "symmetry": "octant"}, "analysis": []}
FROZEN = SMALL | {"formulation": {"plugin": "fixed"}}


def at_rest():
    description = example("tov")
    del description["initial_data"]["perturbation"]
    return description


def history(output, name):
    """Of a /hydro series, relative to its start."""
    values = output.series()["/hydro/" + name][:, 1]
    return values / values[0]


def initial_velocity(folia, kind):
    """Positions and v^i, each indexed [axis, z, y, x]."""
    settings = FROZEN | {
        "grid.spacing": 0.2,
        "time.end": 0,
        "initial_data.perturbation": {"kind": kind, "surface_velocity": 0.017},
        "output.fields": [{"names": ["W_vel", "gamma_xx"], "every": 1, "shape": "volume"}],
    }
    output = folia.run(example("tov"), settings)
    assert output.series()["/hydro/baryon_mass"][0, 1] == pytest.approx(1.506176, rel=3e-4)
    with h5py.File(next(output.folder.glob("fields/volume_*.h5"))) as file:
        u = np.array([file[f"level_0/box_0/W_vel_{axis}"] for axis in "xyz"])
        lorentz = np.sqrt(1 + file["level_0/box_0/gamma_xx"][:] * (u**2).sum(axis=0))
    return (np.indices(lorentz.shape)[::-1] + 0.5) * 0.2, u / lorentz


def test_radial_kick_is_in_proportion_to_the_radius(folia):
    x, v = initial_velocity(folia, "radial")
    inside = np.linalg.norm(x, axis=0) < RADIUS
    np.testing.assert_allclose(v, 0.017 * x / RADIUS * inside, rtol=2e-5)


def test_f_mode_stretches_the_pole_and_draws_in_the_equator(folia):
    _, v = initial_velocity(folia, "f_mode")
    assert v[2, 40, 0, 0] == pytest.approx(0.017, rel=0.01)
    assert v[0, 0, 0, 40] == pytest.approx(-0.017 / 2, rel=0.01)
    # Near the centre the flow is the pure strain (-x, -y, 2z).
    assert v[:, 0, 0, 0] / v[0, 0, 0, 0] == pytest.approx([1, 1, -2], rel=1e-3)


@pytest.mark.parametrize(
    "eos", [{"plugin": "ideal_gas", "gamma": 2}, {"plugin": "polytrope", "K": 100, "gamma": 2}]
)
def test_imbalance_of_a_star_at_rest_falls_at_second_order(folia, eos):
    drifts = []
    for spacing in (0.8, 0.4):
        settings = FROZEN | {"grid.spacing": spacing, "eos": eos, "time.end": 9.6}
        output = folia.run(at_rest(), settings)
        drifts.append(history(output, "rho_max")[-1] - 1)
        np.testing.assert_allclose(history(output, "baryon_mass"), 1, atol=1e-6)
    assert abs(drifts[1]) < 2.2e-3
    assert drifts[0] / drifts[1] > 3.2


def test_pressure_bears_the_weight_of_a_coarse_stars_core(folia):
    """Gravity from second-order differences would leave 1.5% of the weight over."""
    fields = [{"names": ["S_x", "D", "alpha"], "every": 1, "shape": "volume"}]
    settings = FROZEN | {"time": {"end": 1e-3, "courant": 0.01}, "output.fields": fields}
    with h5py.File(max(folia.run(at_rest(), settings).folder.glob("fields/*.h5"))) as file:
        box, core = file["level_0/box_0"], np.s_[:5, :5, :5]
        weight = (box["D"][:] * np.gradient(box["alpha"][:], 0.8, axis=2))[core].sum()
        assert abs(box["S_x"][core].sum() / file.attrs["time"]) < 2e-3 * weight


def test_sly_star_holds_still(folia):
    settings = SMALL | {
        "grid.spacing": 0.6,
        "initial_data": {"plugin": "tov", "central_density": "8.8e14 g/cm^3"},
        "eos": {"plugin": "piecewise_polytrope", "preset": "SLy"},
        "time.end": 15,
    }
    output = folia.run(example("tov"), settings)
    np.testing.assert_allclose(history(output, "rho_max"), 1, atol=0.02)
    np.testing.assert_allclose(history(output, "baryon_mass"), 1, atol=1e-5)


def test_symmetry_ranks_and_threads_change_nothing(folia):
    grid = {"extent": 19.2, "spacing": 2.4, "refinement": [{"radii": [7.2]}]}
    settings = {"grid": grid, "time.end": 2.8, "output.series_every": 0.96}
    octant = settings | {"grid.symmetry": "octant"}
    alone = folia.run(example("tov"), octant).series()
    assert_same_series(folia.run(example("tov"), octant, ranks=3, threads=2).series(), alone)
    whole = folia.run(example("tov"), settings).series()
    for name, rows in alone.items():
        np.testing.assert_allclose(whole[name], rows, rtol=1e-10, err_msg=name)


@pytest.mark.parametrize("ranks", [pytest.param(8, marks=pytest.mark.sanitized), 16])
def test_ranks_follow_the_matter_without_changing_the_result(folia, ranks):
    grid = {"extent": 24, "spacing": 1.2, "symmetry": "octant", "refinement": [{"radii": [12]}]}
    settings = {"grid": grid, "time.end": 0.9, "output.series_every": 0.48}
    alone, shared = (folia.run(example("tov"), settings, ranks=count) for count in (1, ranks))
    assert "level 1 is shared out anew" in shared.log
    assert "anew" not in alone.log
    assert_same_series(shared.series(), alone.series())


@pytest.mark.parametrize(("lapse", "decays"), [(0.99, True), (0.6, False)])
def test_matter_is_removed_exponentially_below_the_chosen_lapse(folia, lapse, decays):
    removal = {"hydro.removal_lapse": lapse, "hydro.removal_time": 5, "time.end": 5}
    time, mass = folia.run(at_rest(), FROZEN | removal).series()["/hydro/baryon_mass"].T
    np.testing.assert_allclose(mass / mass[0], np.exp(-time / 5) if decays else 1, rtol=1e-6)


def test_a_run_without_initial_fluid_stays_empty(folia):
    fluid = {role: example("tov")[role] for role in ("hydro", "eos")}
    settings = {"grid": SMALL["grid"], "time.end": 0.4}
    vacuum = folia.run(example("bench_vacuum"), settings).series()
    series = folia.run(example("bench_vacuum") | fluid, settings).series()
    assert not series["/hydro/baryon_mass"][:, 1].any()
    np.testing.assert_array_equal(series["/spacetime/lapse_min"], vacuum["/spacetime/lapse_min"])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"initial_data": {"plugin": "tov", "central_density": 1e-3}}, "needs a polytrope"),
        ({"initial_data": {"plugin": "tov", "central_density": 5e15}}, "give the unit"),
        ({"hydro": None, "eos": None}, '"hydro" and "eos"'),
    ],
)
def test_an_impossible_star_is_refused(folia, change, words):
    description = {key: value for key, value in (example("tov") | change).items() if value}
    result = folia("check", folia.write(description))
    assert result.returncode == 2
    assert words in result.stderr
