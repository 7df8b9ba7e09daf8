"""Plugins of the roles `boundary` and `source`."""

import h5py
import numpy as np
import pytest
from driver import TEST_PLUGINS, assert_same_series, set_arguments

PRESERVING = {"plugin": "constraint_preserving"}
NOISE = {
    "grid": {"extent": 4, "spacing": 1},
    "time": {"end": 6, "courant": 0.6},
    "initial_data": {"plugin": "noise", "amplitude": 1e-7},
    "formulation": {"plugin": "ccz4"},
    "damping": {"plugin": "constant"},
    "analysis": [{"plugin": "constraints"}],
}


def test_the_default_may_be_spelled_out_on_resuming(folia):
    whole = folia.run(NOISE)
    folder = folia.run(NOISE, {"time.end": 3}).folder
    resume = ["run", folia.write(NOISE | {"name": "description_2"}), "--output", folder, "--resume"]
    other = folia(*resume, *set_arguments({"boundary": PRESERVING}))
    assert other.returncode == 2
    assert "boundary" in other.stderr
    same = folia(*resume, "--set", "boundary.plugin=radiative")
    assert same.returncode == 0, same.stderr
    assert_same_series(type(whole)(folder).series(), whole.series())


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"boundary": PRESERVING, "grid.boundary": "periodic"}, "has no outer boundary"),
        ({"boundary": PRESERVING, "formulation.plugin": "bssnok"}, "such as ccz4 or z4c"),
        ({"boundary": PRESERVING, "formulation.order": 8}, "0.45 or less"),
        ({"source": {"plugin": "cooling", "time": 1}}, 'needs the field "S"'),
    ],
)
def test_what_does_not_fit_is_refused(folia, settings, cause):
    result = folia("check", folia.write(NOISE), *set_arguments(settings))
    assert result.returncode == 2
    assert cause in result.stderr


@pytest.mark.parametrize(("plugin", "order"), [("ccz4", 4), ("z4c", 6), ("ccz4", 8)])
def test_noise_decays_within_the_constraint_preserving_boundary(folia, plugin, order):
    """validation/boundaries.py runs this for 1000 crossing times."""
    settings = {
        "boundary": PRESERVING,
        "formulation": {"plugin": plugin, "order": order},
        "time": {"end": 144, "courant": 0.45 if order == 8 else 0.6},
        "output.series_every": 48,
    }
    norm = folia.run(NOISE, settings).series()["/constraints/hamiltonian_l2"][:, 1]
    assert (np.diff(norm) < 0).all()
    assert norm[-1] < (6e-3 if order == 8 else 4e-3) * norm[0]


def test_the_layers_do_not_depend_on_ranks_or_threads(folia):
    description = NOISE | {"boundary": PRESERVING, "time": {"end": 1.2, "courant": 0.6}}
    assert_same_series(
        folia.run(description, ranks=3, threads=2).series(), folia.run(description).series()
    )


def uniform_fluid(eos, velocity, scheme):
    fluid = {"density": 1e-3, "pressure": 2e-4, "velocity": velocity}
    return {
        "grid": {"extent": 1, "spacing": 1, "boundary": "periodic"},
        "time": {"end": 4, "courant": 0.25},
        "initial_data": {"plugin": "shock_tube", "left": fluid, "right": fluid},
        "formulation": {"plugin": "fixed"},
        "hydro": {"plugin": "valencia", "scheme": scheme},
        "eos": eos,
        "source": {"plugin": "cooling", "time": 2},
        "output": {"fields": [{"names": ["rho", "eps", "W_vel"], "every": 4, "shape": "volume"}]},
    }


def first_and_last(output, name):
    values = []
    for path in sorted(output.folder.glob("fields/volume_*.h5")):
        with h5py.File(path) as file:
            values.append(file["level_0/box_0"][name][0, 0, 0])
    return values


@pytest.mark.parametrize("scheme", ["high_order", "ppm"])
def test_the_heat_of_a_fluid_at_rest_decays_exponentially(folia, scheme):
    # The cold part is that of K = 100 and gamma = 2.
    eos = {"plugin": "piecewise_polytrope", "K": 100, "gammas": [2], "thermal_gamma": 1.5}
    start, end = first_and_last(folia.run(uniform_fluid(eos, 0, scheme)), "eps")
    assert (start - 0.1) == pytest.approx(0.2)
    assert (end - 0.1) / (start - 0.1) == pytest.approx(np.exp(-2), rel=6e-6)


def test_a_moving_fluid_cools_in_its_proper_time(folia):
    """To first order in eps. The pressure's fall speeds a uniform flow up by that order."""
    description = uniform_fluid({"plugin": "ideal_gas", "gamma": 1.5}, 0.6, "high_order")
    thin = {f"initial_data.{side}.pressure": 1e-9 for side in ("left", "right")}
    output = folia.run(description, thin)
    start, end = first_and_last(output, "eps")
    # W = 1.25
    assert end / start == pytest.approx(np.exp(-2 / 1.25), rel=1e-5)
    assert first_and_last(output, "W_vel_x")[1] == pytest.approx(0.75, rel=2e-6)


@pytest.mark.parametrize(
    ("kind", "fault", "check", "cause"),
    [
        ("boundary", "none", None, None),
        ("boundary", "unset", "results of boundary across x", "does not set D"),
        ("boundary", "one_side", "parities of boundary across x", "under reflection in x"),
        ("boundary", "centred", "layers", "beyond the outermost layer"),
        ("boundary", "asymptote", "layers", "alpha changes at the rate -1 in empty, flat space"),
        ("boundary", "sign", "layers", "a disturbance of A_tilde_xx in the outermost layer grows"),
        ("source", "none", None, None),
        ("source", "reach", "reach of add_sources", "beyond what it asked of tile.adm"),
        ("source", "parity", "parities of add_sources", "S_x should be odd"),
        ("source", "replace", "adding", "it replaces the rate of tau"),
        ("source", "auxiliary", "adding", "eps, which is not evolved"),
    ],
)
def test_verify_names_a_planted_fault_first(folia, monkeypatch, kind, fault, check, cause):
    monkeypatch.setenv("FAULTY_KIND", kind)
    key = "source.0" if kind == "source" else kind
    settings = {f"{key}.fault": fault, "grid.extent": 9, "time.end": 0.75}
    plugin = TEST_PLUGINS / "faulty" / "faulty_rates.so"
    result = folia("plugins", "--verify", plugin, *set_arguments(settings))
    assert result.returncode == (fault != "none"), result.stdout + result.stderr
    if check:
        first = next(line for line in result.stdout.splitlines() if line.startswith("FAULT"))
        assert first.startswith(f"FAULT    {check}: ")
        assert cause in first
