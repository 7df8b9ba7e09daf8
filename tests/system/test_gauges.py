"""Gauge plugins against the first integrals of their equations, and the built-in conditions."""

import h5py
import numpy as np
import pytest
from driver import assert_same_series

FORMULATIONS = ["ccz4", "z4c", "bssnok"]
HOLE = {
    "grid": {"extent": 8, "spacing": 1, "symmetry": "octant", "refinement": [{"radii": [4]}]},
    "time": {"end": 1.8, "courant": 0.6},
    "initial_data": {"plugin": "punctures", "holes": [{"mass": 1, "position": [0, 0, 0]}]},
    "formulation": {"plugin": "ccz4"},
    "analysis": [{"plugin": "constraints"}],
}


def first_and_last(folia, gauge, end, names, **formulation):
    """Fields along a strong gauge wave, at t = 0 and at the end."""
    description = {
        "grid": {"extent": [0.5, 1 / 64, 1 / 64], "spacing": 1 / 64, "boundary": "periodic"},
        "time": {"end": end, "courant": 0.25},
        "initial_data": {"plugin": "gauge_wave", "amplitude": 0.2},
        "formulation": {"plugin": "ccz4", "dissipation": 0, "order": 6} | formulation,
        "gauge": gauge,
        "output": {"fields": [{"names": names, "every": end, "shape": "volume"}]},
    }
    states = []
    for name in sorted(folia.run(description).folder.glob("fields/volume_*.h5")):
        with h5py.File(name) as file:
            states.append({name: file["level_0/box_0"][name][0, 0] for name in names})
    return states[0], states[-1]


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize(("plugin", "slicing"), [("one_plus_log", "1+log"), ("harmonic",) * 2])
def test_a_plugin_gives_the_bits_of_the_built_in_slicing(folia, formulation, plugin, slicing):
    other = "harmonic" if slicing == "1+log" else "1+log"
    built_in = {"formulation": {"plugin": formulation, "slicing": slicing}}
    replaced = {"formulation": {"plugin": formulation, "slicing": other}, "gauge.plugin": plugin}
    assert_same_series(folia.run(HOLE, replaced).series(), folia.run(HOLE, built_in).series())


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize(
    ("gauge", "integral"),
    [
        ({"plugin": "one_plus_log", "n": 1.5}, lambda alpha, volume: alpha - 1.5 * np.log(volume)),
        ({"plugin": "harmonic"}, lambda alpha, volume: alpha / volume),
        (
            {"plugin": "shock_avoiding", "kappa": 0.7},
            lambda alpha, volume: (alpha**2 + 0.7) / volume**2,
        ),
    ],
    ids=["1+log", "harmonic", "shock-avoiding"],
)
def test_a_slicing_keeps_its_first_integral(folia, formulation, gauge, integral):
    """Without a shift, d(alpha) / (alpha f) = d ln(sqrt(gamma)) at each point."""
    names = ["alpha", "sqrt_gamma"]
    first, last = first_and_last(folia, gauge, 0.125, names, plugin=formulation, shift="frozen")
    assert abs(last["alpha"] - first["alpha"]).max() > 0.05
    np.testing.assert_allclose(
        integral(*last.values()), integral(*first.values()), rtol=0, atol=1e-7
    )


def test_the_slow_start_adds_its_source_to_an_earlier_gauge(folia):
    step, names, slicing = 1 / 256, ["alpha", "phi"], {"plugin": "harmonic"}
    _, plain = first_and_last(folia, slicing, step, names)
    first, last = first_and_last(folia, [slicing, {"plugin": "slow_start"}], step, names)
    alpha, phi = ((first[name] + last[name]) / 2 for name in names)
    rate = (last["alpha"] - plain["alpha"]) / step
    np.testing.assert_allclose(rate, -0.6 * phi * (alpha - phi), rtol=0.005, atol=1e-5)


def test_the_slow_start_is_stable_on_a_coarse_level(folia):
    settings = {"gauge": {"plugin": "slow_start", "strength": 100}, "time.end": 12}
    lapse = folia.run(HOLE, settings).series()["/spacetime/lapse_min"][:, 1]
    assert 0.01 < lapse.min() <= lapse.max() < 0.5


def test_eta_grows_with_the_slope_of_phi(folia):
    """From rest, B - Gamma_hat changes by -eta beta / mu."""
    names = ["beta_x", "B_x", "Gamma_hat_x", "phi", "gamma_tilde_xx"]
    gauge = {"plugin": "adaptive_eta", "strength": 10}
    first, last = first_and_last(folia, gauge, 1 / 256, names, eta=1)
    change = last["B_x"] - (last["Gamma_hat_x"] - first["Gamma_hat_x"])
    slope = np.fft.irfft(2j * np.pi * np.arange(33) * np.fft.rfft(first["phi"] + last["phi"]) / 2)
    eta = np.sqrt(1 + 100 * slope**2 / first["gamma_tilde_xx"])
    assert eta.max() > 2
    expected = -eta * last["beta_x"] / 0.75
    np.testing.assert_allclose(change, expected, rtol=0.015)


def test_a_shock_avoiding_lapse_passes_through_zero_and_the_hole_keeps_its_mass(folia):
    settings = {
        "gauge.plugin": "shock_avoiding",
        "grid.extent": 16,
        "grid.refinement": [{"radii": [8, 4, 2]}],
        "time.end": 9.6,
        "damping": {"plugin": "inverse_lapse", "kappa1": 0.1},
        "analysis": [{"plugin": "apparent_horizon"}],
        "output.series_every": 1.2,
    }
    series = folia.run(HOLE, settings).series()
    assert series["/spacetime/lapse_min"][:, 1].min() < -0.05
    np.testing.assert_allclose(series["/horizon_1/irreducible_mass"][:, 1], 1, atol=5e-4)


def test_gauges_give_the_same_bits_on_any_ranks(folia):
    gauges = {"gauge": [{"plugin": "slow_start"}, {"plugin": "adaptive_eta"}]}
    assert_same_series(folia.run(HOLE, gauges, ranks=2).series(), folia.run(HOLE, gauges).series())


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            {"formulation": {"plugin": "fixed"}, "gauge": {"plugin": "harmonic"}},
            ["gauge.plugin", "does not take"],
        ),
        ({"gauge": {"plugin": "shock_avoiding", "kappa": 6}}, ["unstable together"]),
        ({"gauge": [{"plugin": "slow_stat"}]}, ["gauge.0.plugin", "slow_start"]),
    ],
)
def test_a_gauge_that_cannot_work_is_refused(folia, change, words):
    result = folia("check", folia.write(HOLE | change))
    assert result.returncode == 2
    assert all(word in result.stderr for word in words), result.stderr
