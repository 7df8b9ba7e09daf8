"""Evolves the stable star of examples/tov.json and checks it.

radial        its fundamental radial frequency, with CCZ4
f_mode        its l = 2 f-mode on a fixed spacetime
mass          its baryon mass over the millisecond of examples/tov.json
formulations  7.1 ms of that star at spacing 0.45, with CCZ4, Z4c and BSSNOK
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import h5py
import numpy as np
from harness import MILLISECOND, Array, Fault, Finding, Runner, main, near, read
from scipy.optimize import least_squares

RADIAL_FREQUENCY = 1.4425  # in kHz, by linear theory
RADIAL_KICK: dict[str, object] = {
    "grid.extent": 38.4,
    "grid.refinement": [{"radii": [19.2, 9.6]}],
    "initial_data.perturbation": {"kind": "radial", "surface_velocity": -0.005},
    "time.end": "2.1 ms",
    "analysis": [],
}


def evolve(runner: Runner, name: str, settings: dict[str, object]) -> Path:
    folder = runner.run("tov", name, settings)
    if json.loads((folder / "summary.json").read_text())["status"] != "finished":
        raise SystemExit(f"{folder} did not finish")
    return folder


def series(folder: Path, name: str) -> tuple[Array, Array]:
    """Times in ms, and values."""
    time, values = read(folder / "series.h5", name)
    return time / MILLISECOND, values


def strongest_frequency(time: Array, values: Array, modes: int = 3) -> float:
    """Fits damped sinusoids and a drift, adding each mode where it explains most of the rest."""
    signal = (values - values.mean()) / values.std()

    def fit(rates: Array) -> tuple[Array, Array]:
        waves = np.exp(np.outer(time, 2j * np.pi * rates[0::2] - rates[1::2]))
        basis = np.column_stack([waves.real, waves.imag, np.ones_like(time), time])
        weights = np.linalg.lstsq(basis, signal, rcond=None)[0]
        real, imaginary = weights[:-2].reshape(2, -1)
        return basis @ weights - signal, np.linalg.norm(waves * (real - 1j * imaginary), axis=0)

    rates = np.zeros(0)
    lowest, highest = 1 / time[-1], 0.5 / (time[1] - time[0])
    for count in range(1, modes + 1):
        trials = [np.append(rates, [f, 0]) for f in np.arange(lowest, highest, lowest / 8)]
        start = trials[int(np.argmin([np.linalg.norm(fit(trial)[0]) for trial in trials]))]
        bounds = np.tile([lowest, -1], count), np.tile([highest, 10], count)
        rates = least_squares(lambda trial: fit(trial)[0], start, bounds=bounds).x
    return float(rates[0::2][np.argmax(fit(rates)[1])])


def quadrupole(folder: Path) -> tuple[Array, Array]:
    """The moment of D about the axis of symmetry, from slices of a single level."""
    rows = []
    for path in sorted(folder.glob("fields/xz_*.h5")):
        with h5py.File(path) as file:
            box = file["level_0/box_0"]
            density = box["D"][:, 0, :]
            z, x = (np.indices(density.shape) + 0.5) * box.attrs["spacing"]
            rows.append([file.attrs["time"] / MILLISECOND, np.sum(density * (2 * z**2 - x**2) * x)])
    return np.array(rows)[:, 0], np.array(rows)[:, 1]


def radial(runner: Runner) -> Iterator[Finding]:
    folder = evolve(runner, "radial", RADIAL_KICK)
    frequency = strongest_frequency(*series(folder, "/hydro/rho_max"))
    yield near("frequency in kHz", frequency, RADIAL_FREQUENCY, 6e-4)


def f_mode(runner: Runner) -> Iterator[Finding]:
    settings: dict[str, object] = {
        "grid": {"extent": 9.6, "spacing": 0.4, "symmetry": "octant"},
        "formulation": {"plugin": "fixed"},
        "time.end": "2.1 ms",
        "analysis": [],
        "output.fields": [{"names": ["D"], "every": 6.4, "shape": "xz"}],
    }
    frequency = strongest_frequency(*quadrupole(evolve(runner, "f_mode", settings)))
    yield near("frequency in kHz", frequency, 1.883, 0.001)


def mass_change(folder: Path) -> float:
    """The largest relative change, per millisecond of the run."""
    time, baryons = series(folder, "/hydro/baryon_mass")
    return float(np.max(np.abs(baryons / baryons[0] - 1)) / time[-1])


def mass(runner: Runner) -> Iterator[Finding]:
    yield Finding("change of baryon mass per ms", mass_change(evolve(runner, "mass", {})), 0, 9e-11)


def formulations(runner: Runner) -> Iterator[Finding]:
    grid = {"grid.extent": 43.2, "grid.spacing": 1.8, "grid.refinement": [{"radii": [21.6, 10.8]}]}
    hamiltonian, density = {}, {}
    for name in ("ccz4", "z4c", "bssnok"):
        folder = evolve(runner, name, grid | {"formulation.plugin": name, "time.end": "7.1 ms"})
        yield Finding(f"{name}: change of baryon mass per ms", mass_change(folder), 0, 1e-10)
        time, norm = series(folder, "/constraints/hamiltonian_l2")
        hamiltonian[name] = norm[time > time[-1] - 1].mean()
        time, density[name] = series(folder, "/hydro/rho_max")
        # The star oscillates by far more than it drifts, so its modes are averaged out.
        first, last = (
            np.average(density[name][part], weights=np.hanning(part.sum()))
            for part in (time < 2, time > time[-1] - 2)
        )
        yield Finding(f"{name}: drift of the central density", last / first - 1, -1.5e-4, 1.5e-4)
    for name in ("ccz4", "z4c"):
        ratio = hamiltonian["bssnok"] / hamiltonian[name]
        yield Finding(f"Hamiltonian norm in the last ms, bssnok over {name}", ratio, 300)
        difference = abs(density[name][-1] / density["bssnok"][-1] - 1)
        yield Finding(f"last central density, {name} against bssnok", difference, 0, 3e-4)


FAULTS = {
    "radial": Fault("frequency in kHz", {"formulation": {"plugin": "fixed"}}),
    "f_mode": Fault("frequency in kHz", {"initial_data.central_density": 1.33e-3}),
    "mass": Fault("change of baryon mass per ms", {"hydro.atmosphere_density": 1e-8}),
    "formulations": Fault("ccz4: drift of the central density", {"hydro.scheme": "ppm"}),
}

if __name__ == "__main__":
    checks = {check.__name__: check for check in (radial, f_mode, mass, formulations)}
    sys.exit(main(__doc__, checks, Path("runs/validation/star"), FAULTS))
