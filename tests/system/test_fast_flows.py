"""Streams that collide and part at nearly the speed of light, at the default Courant factor."""

import numpy as np
import pytest
from test_shock_tubes import END, MILD, profile, tube

IDEAL_GAS = {"plugin": "ideal_gas", "gamma": 4 / 3}


def streams(cells, left, right, eos=IDEAL_GAS):
    """Each side is (density, pressure, velocity). What collides at 0 parts at the boundary."""
    description = tube(MILD, cells) | {"time": {"end": END}, "eos": eos}
    for side, state in (("left", left), ("right", right)):
        keys = ("density", "pressure", "velocity")
        description["initial_data"][side] = dict(zip(keys, state, strict=True))
    return description


# From the jump conditions. The centre is left out: a shock that starts at a wall overheats it.
@pytest.mark.parametrize(
    ("cells", "speed", "pressure", "plateau", "shock_speed"),
    [(100, 0.999, 0.01, 92.5, 0.319), (200, 0.9, 1e-5, 12.18, 0.209)],
)
def test_colliding_streams_leave_a_level_plateau(
    folia, cells, speed, pressure, plateau, shock_speed
):
    x, rho, _, _ = profile(folia.run(streams(cells, (1, pressure, speed), (1, pressure, -speed))))
    shock = END * shock_speed
    behind = (abs(x) > 0.25 * shock) & (abs(x) < 0.8 * shock)
    np.testing.assert_allclose(rho[behind], plateau, rtol=0.01)
    assert x[rho > (1 + plateau) / 2].max() == pytest.approx(shock, abs=1.01 / cells)


def test_a_shock_heats_cold_matter_as_it_does_a_cold_gas(folia):
    eos = {"plugin": "piecewise_polytrope", "K": 1e-5, "gammas": [1.1], "densities": []}
    stream = (1, 1e-5)
    description = streams(100, (*stream, 0.9), (*stream, -0.9), eos | {"thermal_gamma": 4 / 3})
    x, rho, press, _ = profile(folia.run(description))
    behind = (abs(x) > 0.03) & (abs(x) < 0.06)
    # All of the kinetic energy turns into heat.
    np.testing.assert_allclose(3 * press[behind] / rho[behind], 0.19**-0.5 - 1, rtol=0.01)


def test_parting_streams_leave_thin_gas_and_no_vacuum(folia):
    """The exact 7.2e-3 is out of reach: that plateau holds 1% of the first mass of one cell."""
    gas = {"plugin": "ideal_gas", "gamma": 5 / 3}
    output = folia.run(streams(100, (1, 1, -0.98), (1, 1, 0.98), gas))
    x, rho, _, _ = profile(output)
    np.testing.assert_allclose(rho[abs(x) < 0.05], 7.2e-3, rtol=0.55)
    mass = output.series()["/hydro/baryon_mass"][:, 1]
    np.testing.assert_allclose(mass, mass[0], rtol=1e-14)


@pytest.mark.parametrize("seed", range(6))
def test_random_fast_streams_keep_their_mass(folia, seed):
    random = np.random.default_rng(seed)

    def side():
        density = 10 ** random.uniform(-3, 1)
        return density, density * 10 ** random.uniform(-6, 2), np.tanh(random.uniform(-4, 4))

    mass = folia.run(streams(30, side(), side())).series()["/hydro/baryon_mass"][:, 1]
    np.testing.assert_allclose(mass, mass[0], rtol=1e-9)


def test_repairs_are_counted_by_kind(folia):
    def counts(speed, settings):
        output = folia.run(streams(20, (1, 1, speed), (1, 1, speed)), settings)
        prefix = "/hydro/repairs/"
        series = {key: rows for key, rows in output.series().items() if key.startswith(prefix)}
        return {key.removeprefix(prefix): rows[-1, 1] for key, rows in series.items()}

    kinds = [
        "emptied",
        "negative_density",
        "momentum_above_energy",
        "too_cold",
        "too_dense",
        "too_fast",
    ]
    assert counts(0.99, {}) == dict.fromkeys(kinds, 0)
    # Gas that parts at the speed of light leaves cells below so high a threshold.
    parting = {"initial_data.left.velocity": -0.99, "hydro.atmosphere_density": 0.1}
    assert counts(0.99, parting)["emptied"] > 0
    limited = {"hydro.lenient_density": 100, "initial_data.right.pressure": 1e-4}
    assert counts(0.94, limited)["too_fast"] > 0
