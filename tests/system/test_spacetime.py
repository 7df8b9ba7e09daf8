"""The formulations against exact solutions, on thin periodic grids."""

import numpy as np
import pytest

FORMULATIONS = ["ccz4", "z4c", "bssnok"]
HARMONIC = {"slicing": "harmonic", "shift": "frozen"}
AMPLITUDES = {"gauge_wave": 0.01, "linear_wave": 1e-8}
END = 0.5


def wave(kind, formulation, cells, periods=(1, 0, 0), courant=0.25):
    """A unit box that is two cells thick along the axes on which the wave does not vary."""
    return {
        "name": kind,
        "grid": {
            "extent": [0.5 if count else 1 / cells for count in periods],
            "spacing": 1 / cells,
            "boundary": "periodic",
        },
        "time": {"end": END, "courant": courant},
        "initial_data": {"plugin": kind, "amplitude": AMPLITUDES[kind], "periods": list(periods)},
        "formulation": formulation | (HARMONIC if kind == "gauge_wave" else {}),
        "output": {"series_every": END},
    }


def relative_error(folia, description):
    time, error = folia.run(description).series()["/wave/error_l2"][-1]
    assert time == pytest.approx(END)
    return error / description["initial_data"]["amplitude"]


def lag(derivative, order, cells):
    """Radians by which a centred difference delays a wave of unit length, to leading order."""
    divisor = {1: {4: 30, 6: 140, 8: 630}, 2: {4: 180, 6: 1120, 8: 6300}}[derivative][order]
    return 2 * np.pi * END * (2 * np.pi / cells) ** order / divisor


@pytest.mark.parametrize("order", [4, 6])
@pytest.mark.parametrize("plugin", FORMULATIONS)
@pytest.mark.parametrize("kind", AMPLITUDES)
def test_waves_converge_at_the_order_of_the_stencils(folia, kind, plugin, order):
    # Sixth order shows only with a short step, and before the linear wave meets round-off.
    courant, cells = {4: (0.25, 32), 6: (0.0625, 20)}[order]
    formulation = {"plugin": plugin, "order": order, "dissipation": 0.02}
    coarse, fine = (
        relative_error(folia, wave(kind, formulation, count, courant=courant))
        for count in (cells // 2, cells)
    )
    assert np.log2(coarse / fine) == pytest.approx(order, abs=0.25)
    # The linear wave meets second derivatives alone, the gauge wave first ones too.
    if kind == "linear_wave":
        assert fine == pytest.approx(lag(2, order, cells), rel=0.05)
    else:
        assert fine < lag(1, order, cells)


@pytest.mark.parametrize("plugin", FORMULATIONS)
def test_the_linear_wave_converges_at_eighth_order(folia, plugin):
    def error(cells):
        formulation = {"plugin": plugin, "order": 8, "dissipation": 0.002}
        return relative_error(folia, wave("linear_wave", formulation, cells, courant=1 / 32))

    coarse, fine = error(6), error(10)
    assert np.log(coarse / fine) / np.log(10 / 6) == pytest.approx(8, abs=0.35)
    assert fine == pytest.approx(lag(2, 8, 10), rel=0.1)


@pytest.mark.parametrize(
    ("plugin", "periods"), [("ccz4", (1, 1, 0)), ("z4c", (0, 1, 1)), ("bssnok", (1, 0, -1))]
)
@pytest.mark.parametrize("kind", AMPLITUDES)
def test_oblique_waves_converge(folia, kind, plugin, periods):
    coarse, fine = (
        relative_error(folia, wave(kind, {"plugin": plugin}, cells, periods)) for cells in (16, 32)
    )
    assert np.log2(coarse / fine) > 3.8
    assert fine < lag(1, 4, 32)


@pytest.mark.parametrize("plugin", FORMULATIONS)
@pytest.mark.parametrize("kind", AMPLITUDES)
def test_fourth_order_holds_across_a_refinement_boundary(folia, kind, plugin):
    def error(cells):
        description = wave(kind, {"plugin": plugin, "dissipation": 0.02}, cells)
        description["grid"]["refinement"] = [{"radii": [[0.25, 1 / cells, 1 / cells]]}]
        return relative_error(folia, description)

    coarse, fine = error(32), error(64)
    assert np.log2(coarse / fine) == pytest.approx(4, abs=0.25)
    # Prolongation enters through the first derivative of its error.
    assert fine < lag(1, 4, 64)


LONG_STEPS = {"time.courant": 0.66}


@pytest.mark.parametrize("settings", [{}, LONG_STEPS], ids=["short steps", "long steps"])
@pytest.mark.parametrize("plugin", FORMULATIONS)
def test_noise_stays_bounded(folia, plugin, settings):
    """For 50 crossing times, with the plain gauge and with the one for long steps."""
    description = {
        "name": "noise",
        "grid": {"extent": [4, 2, 2], "spacing": 0.5, "boundary": "periodic"},
        "time": {"end": 200, "courant": 0.4},
        "initial_data": {"plugin": "noise", "amplitude": 1e-10},
        "formulation": {"plugin": plugin},
        "damping": {"plugin": "constant"},
        "analysis": [{"plugin": "constraints"}],
        "output": {"series_every": 20},
    }
    series = folia.run(description, settings).series()
    assert ("/constraints/theta_l2" in series) == (plugin != "bssnok")
    for name in ("hamiltonian_l2", "momentum_l2"):
        norm = series["/constraints/" + name][:, 1]
        assert norm[0] > 1e-11
        assert norm[1:].max() < norm[0]
        assert norm[-1] <= norm[len(norm) // 2]


@pytest.mark.parametrize("boundary", ["periodic", "radiative"])
@pytest.mark.parametrize(("order", "courant"), [(4, 0.7), (6, 0.6), (6, 0.67), (8, 0.6)])
def test_long_steps_are_stable_with_all_damping_at_its_caps(folia, order, courant, boundary):
    """Z4c is the first to fail if the caps are too high."""
    description = {
        "grid": {"extent": 2 if boundary == "periodic" else 4, "spacing": 1, "boundary": boundary},
        "time": {"end": 300 * courant, "courant": courant},
        "initial_data": {"plugin": "noise", "amplitude": 1e-10},
        "formulation": {"plugin": "z4c", "order": order, "eta": 50},
        "damping": {"plugin": "constant", "kappa1": 5},
        "analysis": [{"plugin": "constraints"}],
        "output": {"series_every": 100 * courant},
    }
    norm = folia.run(description).series()["/constraints/hamiltonian_l2"][:, 1]
    assert len(norm) == 4
    assert (np.diff(norm) < 0).all()


def puncture(mass, **formulation):
    return {
        "name": "puncture",
        "grid": {"extent": 8, "spacing": 1, "symmetry": "octant"},
        "time": {"end": 0, "courant": 0.25},
        "initial_data": {"plugin": "punctures", "holes": [{"mass": mass, "position": [0, 0, 0]}]},
        "formulation": {"plugin": "ccz4"} | formulation,
    }


def test_a_fixed_spacetime_keeps_the_collapsed_lapse_of_a_puncture(folia):
    output = folia.run(puncture(2, plugin="fixed"), {"time.end": 1, "output.series_every": 0.5})
    lapse = (1 + 2 / (2 * np.sqrt(0.75))) ** -2
    expected = np.array([[0, 0, lapse], [2, 0.5, lapse], [4, 1, lapse]])
    assert np.loadtxt(output.folder / "alp.minimum.asc") == pytest.approx(expected, rel=1e-14)
    assert output.series()["/spacetime/lapse_min"] == pytest.approx(expected[:, 1:], rel=1e-14)


@pytest.mark.parametrize("steps", [{}, LONG_STEPS], ids=["short steps", "long steps"])
def test_a_coarse_puncture_keeps_its_mass_with_weak_damping(folia, steps):
    """Centred advection, or full dissipation at the puncture, makes the error 0.7% or more."""
    settings = {
        "grid.extent": 16,
        "grid.refinement": [{"radii": [8, 4, 2]}],
        "time": {"end": 20, "courant": 0.4},
        "damping": {"plugin": "inverse_lapse", "kappa1": 0.05},
        "analysis": [{"plugin": "apparent_horizon"}, {"plugin": "isolated_horizon"}],
        "output.series_every": 2,
    }
    output = folia.run(puncture(1, eta=0.375), settings | steps)
    time, mass = output.series()["/horizon_1/mass"].T
    assert time[-1] == pytest.approx(20, abs=0.5)
    np.testing.assert_allclose(mass, 1, atol=0.004)


@pytest.mark.parametrize("plugin", ["ccz4", "z4c"])
def test_damping_too_strong_for_the_step_is_capped(folia, plugin):
    settings = {"time.end": 5, "damping": {"plugin": "inverse_lapse", "kappa1": 500}}
    output = folia.run(puncture(1, plugin=plugin, eta=1000), settings)
    for name, cap in (("eta = 1000", 4), ("kappa1 = 500", 2)):
        assert f"{name} is too large for the time step of level 0" in output.log
        assert f"capped there (at {cap} on level 0)" in output.log
    assert 0 < output.series()["/spacetime/lapse_min"][-1, 1] < 1


HOLE_ABOVE = [{"mass": 1, "position": [0, 0, 1]}]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"formulation": {"plugin": "z4c", "order": 5}}, ["formulation.order", "4, 6 or 8"]),
        (
            {"time": {"end": 1, "courant": 0.7}, "formulation": {"plugin": "ccz4", "order": 6}},
            ["unstable together", "0.67"],
        ),
        ({"initial_data": {"plugin": "punctures", "holes": HOLE_ABOVE}}, ["position", "mirror"]),
        ({"initial_data": {"plugin": "punctures", "holes": []}}, ["holes", "at least one"]),
        ({"initial_data": {"plugin": "gauge_wave"}}, ["periods", "grid.symmetry"]),
    ],
)
def test_settings_that_cannot_work_are_refused(folia, change, words):
    result = folia("check", folia.write(puncture(1) | change))
    assert result.returncode == 2
    for word in words:
        assert word in result.stderr
