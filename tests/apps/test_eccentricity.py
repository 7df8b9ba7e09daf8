"""Eccentricity reduction, on orbits of a test mass about a Schwarzschild hole, with a drag."""

import json

import h5py
import numpy as np
import pytest
from folia_tools.eccentricity import eccentricity
from folia_tools.errors import BadInputError
from scipy.integrate import solve_ivp

RADIUS, NU = 13.0, 0.25  # the total mass is 1
STARS = {"plugin": "neutron_star_binary", "angular_velocity": 0.0188, "radial_velocity": 0}
HOLES = {"plugin": "black_hole_binary", "holes": [{"mass": 0.5}] * 2}
HOLES |= {"tangential_momentum": 0.0805, "radial_momentum": 0}


def lapse_and_psi4(r):
    return (2 * r - 1) / (2 * r + 1), (1 + 0.5 / r) ** 4


def energy(r, p_r, L):
    lapse, psi4 = lapse_and_psi4(r)
    return lapse * np.sqrt(1 + (p_r**2 + (L / r) ** 2) / psi4)


def rates(_, state):
    r, _, p_r, L = state
    d_r, d_p, Omega = (energy(*([r, p_r, L] + 1e-20j * step)).imag * 1e20 for step in np.eye(3))
    return d_p, Omega, -d_r, -6.4 * NU * Omega ** (7 / 3)


def momenta(data):
    if "holes" in data:
        return -data["radial_momentum"] / NU, RADIUS * data["tangential_momentum"] / NU
    lapse, psi4 = lapse_and_psi4(RADIUS)
    velocity = np.array([data["radial_velocity"], RADIUS * data["angular_velocity"]])
    return velocity * [1, RADIUS] * psi4 / np.sqrt(lapse**2 - psi4 * velocity @ velocity)


def evolve(folder, data, end=1100):
    time = np.arange(0, end, 5.0)
    start = [RADIUS, 0, *momenta(data)]
    r, phase, *_ = solve_ivp(rates, (0, end), start, "DOP853", time, rtol=1e-9, atol=1e-11).y
    folder.mkdir()
    description = {"name": "orbit", "grid": {"spacing": 1}, "time": {"end": end}}
    description["initial_data"] = data | {"separation": RADIUS}
    (folder / "run.json").write_text(json.dumps(description))
    with h5py.File(folder / "series.h5", "w") as file:
        # The gauge's early swing is no eccentricity.
        file["binary/separation"] = np.transpose([time, r + 0.02 * time * np.exp(-time / 20)])
        file["binary/phase"] = np.transpose([time, phase])
        for name, value in data.items():
            if name.endswith(("velocity", "momentum")):
                file[f"initial_data/{name}"] = [[0, value]]
    return time, r


@pytest.mark.parametrize("data", [STARS, HOLES], ids=["stars", "holes"])
def test_two_rounds_make_an_orbit_circular(tmp_path, capsys, data):
    swings = []
    for n in range(3):
        time, r = evolve(tmp_path / str(n), data)
        # A swing of eccentricity e has the radial acceleration e r Omega^2, roughly.
        acceleration = np.gradient(np.gradient(r, time), time)[2:100]
        swings.append(np.ptp(acceleration) / 2 / (RADIUS * 0.015**2))
        eccentricity(tmp_path / str(n), None, None)
        data = json.loads((tmp_path / str(n) / "less_eccentric.json").read_text())["initial_data"]
    printed = [float(x.split(";")[0]) for x in capsys.readouterr().out.split("Eccentricity")[1:]]
    assert swings[0] > 0.015
    assert printed == pytest.approx(swings, rel=0.2)
    assert swings[2] < 1e-3


def test_a_short_run_or_other_data_are_refused(tmp_path):
    evolve(tmp_path / "short", STARS, end=400)
    with pytest.raises(BadInputError, match="run for longer"):
        eccentricity(tmp_path / "short", None, None)
    evolve(tmp_path / "other", STARS | {"plugin": "lorene_binary"}, end=50)
    with pytest.raises(BadInputError, match="cannot be corrected"):
        eccentricity(tmp_path / "other", None, None)
    assert not list(tmp_path.glob("*/less_eccentric.json"))


def test_a_swing_of_the_coordinates_is_blamed_on_the_shift(tmp_path):
    time, r = evolve(tmp_path / "run", STARS | {"zero_shift": False})
    with h5py.File(tmp_path / "run" / "series.h5", "r+") as file:
        file["binary/separation"][:, 1] = r * (1 + 0.05 * np.sin(2 * 0.0188 * time))
    with pytest.raises(BadInputError, match="zero_shift"):
        eccentricity(tmp_path / "run", None, None)
