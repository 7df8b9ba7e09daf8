"""Folders whose Psi4 comes from a known strain, with the faults that a real run's has."""

import json
from functools import cache

import h5py
import numpy as np
from scipy.interpolate import make_interp_spline

MASS, MERGER = 2.7, 2400.0
FIRST_OMEGA, LAST_OMEGA = 0.02, 0.1  # of the (2, 2) mode
RADII = (300, 400, 600, 800)
_TIME = np.arange(-1000, 5000, 2.0)


def _step(x):
    return (1 + np.tanh(x)) / 2


def _chirp(remnant):
    """Amplitude and phase of r h22. A remnant star rings on at LAST_OMEGA."""
    since = _TIME - MERGER
    late = _step((since - 200) / 60)
    early = FIRST_OMEGA * (1 + 0.3 * _TIME / MERGER) + 0.068 * _step(since / 80)
    omega = early * (1 - late) + LAST_OMEGA * late
    phase = make_interp_spline(_TIME, omega, k=5).antiderivative()
    size = 0.35 + 0.35 / np.sqrt(1 + (since / 50) ** 2)
    fade = 1 - _step((since - 150) / 30)
    fade += (
        remnant * 0.5 * _step((since - 150) / 30) * np.exp(-(np.maximum(since, 0) ** 2) / 1000**2)
    )
    return size * fade, phase(_TIME) - phase(0)


@cache
def known_strain(*, remnant=False, switched_on=True, odd=0.1):
    """r h of each mode up to l = 3, as splines in retarded time. The first body starts at x < 0."""
    size, phase = _chirp(remnant)
    if switched_on:  # within two cycles, since initial data hold no waves
        size = size * _step((_TIME - 250) / 150)
    orbit = np.pi + phase / 2
    shares = {(2, 2): -1, (2, 1): 0.3j * odd, (3, 3): 1j * odd, (3, 2): -0.03}
    modes = {(degree, m): 0 * size + 0j for degree in (2, 3) for m in range(-degree, degree + 1)}
    for (degree, m), share in shares.items():
        modes[degree, m] = share * size * np.exp(-1j * m * orbit)
        modes[degree, -m] = (-1) ** degree * modes[degree, m].conj()
    modes[2, 0] += 0.02 * np.exp(-(((_TIME - MERGER) / 100) ** 2)) * np.cos(0.08 * _TIME)
    return {mode: make_interp_spline(_TIME, h, k=7) for mode, h in modes.items()}


def tortoise(radius):
    return radius + 2 * MASS * np.log(radius / (2 * MASS) - 1)


def arbitrary_terms(h, degree, time, radius):
    return h(time, 2) * (1 + (12 + 25j) / radius + (3000 - 2000j) / radius**2)


def write_run(folder, strain, *, radii=RADII, end=4200, terms=arbitrary_terms, faults=1, step=2):
    """`faults` scales the junk, and the noise, which is 0.1% of the early inspiral's Psi4."""
    folder.mkdir(exist_ok=True)
    description = {
        "name": "binary",
        "grid": {"spacing": step / 0.4, "symmetry": "bitant"},
        "time": {"end": end, "courant": 0.4},
    }
    (folder / "run.json").write_text(json.dumps(description))
    with h5py.File(folder / "series.h5", "w") as file:
        first = {"adm_mass": MASS, "angular_momentum": 7.3, "body_1/mass": 1.2, "body_2/mass": 1.53}
        for name, value in first.items():
            file[f"initial_data/{name}"] = [[0, value]]
    random, time = np.random.default_rng(1), np.arange(0, end + step / 2, step)
    peak = np.abs(strain[2, 2](_TIME, 2)).max()
    with h5py.File(folder / "mp_psi4.h5", "w") as file:
        for radius in radii:
            retarded = time - tortoise(radius)
            junk = 0.1 * np.exp(-(((retarded - 20) / 15) ** 2)) * np.cos(0.4 * retarded)
            for (degree, m), h in strain.items():
                noise = 2e-5 * (random.normal(size=(len(time), 2)) @ [1, 1j])
                psi4 = terms(h, degree, retarded, radius) + faults * peak * (
                    noise + junk * (abs(m) == 2)
                )
                rows = np.column_stack([time, psi4.real / radius, psi4.imag / radius])
                file[f"l{degree}_m{m}_r{radius:.2f}"] = rows
    return folder


def mismatch(found, exact):
    """With no freedom of time or phase."""
    return 1 - np.vdot(found, exact).real / (np.linalg.norm(found) * np.linalg.norm(exact))
