"""Each template builds, passes its own tests, and gives a known answer."""

import h5py
import numpy as np
import pytest
from driver import assert_same_series
from riemann import Riemann

STAR = {
    "grid": {"extent": 12, "spacing": 0.75, "symmetry": "octant"},
    "initial_data": {
        "plugin": "tov",
        "central_density": 1.28e-3,
        "polytrope": {"K": 100, "gamma": 2},
    },
    "eos": {"plugin": "ideal_gas", "gamma": 2},
}


def order(coarse, fine, series):
    return np.log2(coarse.series()[series][-1, 1] / fine.series()[series][-1, 1])


def test_damping_with_a_wide_radius_is_the_bundled_one(user):
    file = user.tested_plugin("damping", "my-damping")
    bundled = user.run(file, {"damping": {"plugin": "inverse_lapse", "kappa1": 0.1}}).series()
    assert_same_series(user.run(file, {"damping.radius": 1e12}).series(), bundled)
    theta = "/constraints/theta_l2"
    assert user.run(file, {"damping.radius": 1}).series()[theta][-1, 1] > bundled[theta][-1, 1]


def test_a_gauge_gives_the_built_in_slicings_at_its_ends(user):
    file = user.tested_plugin("gauge")
    assert len((file.parent / "mine.cpp").read_text().splitlines()) <= 40
    for share, slicing in ((0, "harmonic"), (1, "1+log")):
        built_in = user.run(file, {"gauge": [], "formulation.slicing": slicing}).series()
        assert_same_series(user.run(file, {"gauge.share": share}).series(), built_in)


def test_eos_gives_the_standard_star(user):
    output = user.run(user.tested_plugin("eos"))
    assert output.series()["/hydro/baryon_mass"][-1, 1] == pytest.approx(1.506, abs=2e-3)


def test_initial_data_have_a_horizon_of_their_mass(user):
    output = user.run(user.tested_plugin("initial_data"), {"initial_data.mass": 1.2, "time.end": 0})
    assert output.series()["/horizon_1/irreducible_mass"][0, 1] == pytest.approx(1.2, rel=1e-3)


def test_analysis_measures_the_gauge_wave(user):
    series = user.run(user.tested_plugin("analysis")).series()
    norm = series["/mine/norm"][:, 1]
    # To first order in the amplitude A, K = pi A cos(phase).
    np.testing.assert_allclose(norm, np.pi * 0.01 / np.sqrt(2), rtol=1e-3)
    np.testing.assert_array_equal(series["/mine/peak"][:, 1], np.maximum.accumulate(norm))


def test_formulation_converges_and_evolves_a_star_as_ccz4_does(user):
    file = user.tested_plugin("formulation")
    for wave in ({}, {"initial_data.plugin": "linear_wave", "initial_data.amplitude": 1e-8}):
        coarse, fine = user.refined(file, 0.5, wave), user.run(file, wave)
        assert order(coarse, fine, "/wave/error_l2") > 3.7

    # Without its matter terms, the central density would change by a few per cent.
    star = STAR | {"time.end": 3, "hydro.plugin": "valencia", "analysis": []}
    ccz4 = {"plugin": "ccz4", "slicing": "harmonic", "shift": "frozen"}
    found, expected = (
        user.run(file, star | {"formulation": formulation}).series()["/hydro/rho_max"][:, 1]
        for formulation in ({"plugin": "mine"}, ccz4)
    )
    assert found == pytest.approx(expected, rel=1e-4)


def last_row_along_x(output, *names):
    with h5py.File(max(output.folder.glob("fields/volume_*.h5"))) as fields:
        box = fields["level_0/box_0"]
        rows = [box[name][0, 0] for name in names]
        return box.attrs["origin"][0] + box.attrs["spacing"] * np.arange(len(rows[0])), *rows


def test_a_perturbation_heats_a_star(user):
    settings = {"time.end": 0, "perturbation.factor": 1.5}
    settings["output.fields"] = [{"names": ["rho", "press"], "every": 1, "shape": "volume"}]
    x, rho, press = last_row_along_x(
        user.run(user.tested_plugin("perturbation"), settings), "rho", "press"
    )
    np.testing.assert_allclose(press[x < 7], 1.5 * 100 * rho[x < 7] ** 2, rtol=1e-9)


def test_source_makes_the_momentum_decay(user):
    _, momentum = last_row_along_x(user.run(user.tested_plugin("source")), "S_x")
    # rho h W^2 v, with h = 4 and W^2 = 4/3.
    np.testing.assert_allclose(momentum, 8 / 3 * np.exp(-0.5), rtol=1e-9)


def test_boundary_lets_a_wave_leave(user):
    file = user.tested_plugin("boundary")
    volume = {"output.fields": [{"names": ["A_tilde"], "every": 10, "shape": "volume"}]}
    closed = {"boundary": None, "grid.boundary": "periodic"}
    left, kept = (
        abs(last_row_along_x(user.run(file, volume | settings), "A_tilde_zz")[1]).max()
        for settings in ({}, closed)
    )
    assert left < 0.05 * kept


def test_hydro_solves_a_shock_tube_and_balances_a_star(user):
    file = user.tested_plugin("hydro")
    tube, exact = user.run(file), Riemann((1, 1), (0.125, 0.1))
    mass = tube.series()["/hydro/baryon_mass"][:, 1]
    np.testing.assert_allclose(mass, mass[0], rtol=1e-13)
    x, press, velocity = last_row_along_x(tube, "press", "vel_x")
    # Between the rarefaction and the contact.
    assert np.interp(0.08, x, press) == pytest.approx(exact.press, rel=0.01)
    assert np.interp(0.08, x, velocity) == pytest.approx(exact.velocity, rel=0.01)

    # In free fall, or without gravity, the inner star would reach about 0.01 by now.
    star = user.run(file, STAR | {"time.end": 0.375})
    x, velocity = last_row_along_x(star, "vel_x")
    assert max(abs(velocity[x < 5])) < 1e-3


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
def test_scalar_field_drives_a_universe_and_keeps_the_constraints(user, compiler):
    file = user.tested_plugin("matter", "scalar_field", f"-DCMAKE_CXX_COMPILER={compiler}")
    library = (file.parent / "build" / "scalar_field.so").read_bytes()
    assert (b"clang version" in library) == (compiler == "clang++")

    # A uniform massless field in harmonic time: phi = Pi t and alpha = a^3 = exp(sqrt(12 pi) Pi t).
    uniform = {"initial_data.ripple": 0, "initial_data.mass": 0, "matter.0.mass": 0}
    series = user.run(file, uniform).series()
    time, phi = series["/scalar_field/maximum"].T
    np.testing.assert_allclose(phi, 0.1 * time, rtol=1e-8)
    np.testing.assert_allclose(
        series["/spacetime/lapse_min"][:, 1], np.exp(np.sqrt(12 * np.pi) * 0.1 * time), rtol=1e-8
    )

    # With a ripple and a mass, any wrong term in the equations or the stress-energy would leave a
    # violation that does not shrink with the spacing.
    for gauge in ({}, {"formulation": {"plugin": "z4c"}}):
        coarse, fine = user.run(file, gauge), user.refined(file, 2, gauge)
        assert order(coarse, fine, "/constraints/hamiltonian_l2") > 3.7
        assert order(coarse, fine, "/constraints/momentum_l2") > 3.7
