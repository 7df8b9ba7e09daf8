"""Evolves the stable star of examples/tov.json at finest spacing 0.4, and checks it.

radial        its fundamental radial frequency, with CCZ4
f_mode        its l = 2 f-mode on a fixed spacetime
mass          its baryon mass over the millisecond of examples/tov.json
formulations  7.1 ms of that run with CCZ4, Z4c and BSSNOK
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import h5py
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

Array = NDArray[np.float64]
MILLISECOND = 1 / 4.925491e-3


class Finding(NamedTuple):
    name: str
    measured: float
    lowest: float
    highest: float


class Star:
    def __init__(self, output: Path, settings: list[str]) -> None:
        self.output, self.settings = output, settings

    def run(self, name: str, settings: dict[str, object]) -> Path:
        folder = self.output / name
        command = [
            "build/bin/folia",
            "run",
            "examples/tov.json",
            "--resume",
            "--output",
            str(folder),
        ]
        pairs = [f"{key}={json.dumps(value)}" for key, value in settings.items()] + self.settings
        subprocess.run(command + [word for pair in pairs for word in ("--set", pair)], check=True)
        return folder


def series(folder: Path, name: str) -> tuple[Array, Array]:
    """Times in ms, and values."""
    with h5py.File(folder / "series.h5") as file:
        rows = file[name][:]
    return rows[:, 0] / MILLISECOND, rows[:, 1]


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


def radial(star: Star) -> Iterator[Finding]:
    settings: dict[str, object] = {
        "grid.extent": 38.4,
        "grid.refinement": [{"radii": [19.2, 9.6]}],
        "initial_data.perturbation": {"kind": "radial", "surface_velocity": -0.005},
        "time.end": "2.1 ms",
        "analysis": [],
    }
    frequency = strongest_frequency(*series(star.run("radial", settings), "/hydro/rho_max"))
    yield Finding("radial frequency in kHz", frequency, 0.98 * 1.4425, 1.02 * 1.4425)


def f_mode(star: Star) -> Iterator[Finding]:
    settings: dict[str, object] = {
        "grid": {"extent": 9.6, "spacing": 0.4, "symmetry": "octant"},
        "formulation": {"plugin": "fixed"},
        "time.end": "2.1 ms",
        "analysis": [],
        "output.fields": [{"names": ["D"], "every": 6.4, "shape": "xz"}],
    }
    frequency = strongest_frequency(*quadrupole(star.run("f_mode", settings)))
    yield Finding("Cowling f-mode in kHz", frequency, 0.97 * 1.883, 1.03 * 1.883)


def mass_change(folder: Path) -> float:
    """The largest relative change, per millisecond of the run."""
    time, baryons = series(folder, "/hydro/baryon_mass")
    return float(np.max(np.abs(baryons / baryons[0] - 1)) / time[-1])


def mass(star: Star) -> Iterator[Finding]:
    yield Finding("change of baryon mass per ms", mass_change(star.run("mass", {})), 0, 1e-4)


def formulations(star: Star) -> Iterator[Finding]:
    hamiltonian, density = {}, {}
    for name in ("ccz4", "z4c", "bssnok"):
        folder = star.run(name, {"formulation.plugin": name, "time.end": "7.1 ms"})
        yield Finding(f"{name}: change of baryon mass per ms", mass_change(folder), 0, 1e-4)
        time, norm = series(folder, "/constraints/hamiltonian_l2")
        hamiltonian[name] = norm[time > time[-1] - 1].mean()
        density[name] = series(folder, "/hydro/rho_max")[1]
    for name in ("ccz4", "z4c"):
        ratio = hamiltonian["bssnok"] / hamiltonian[name]
        yield Finding(f"Hamiltonian norm in the last ms, bssnok over {name}", ratio, 10, np.inf)
        # The paper's star oscillates by 1.5%, and its formulations agree far better than that.
        difference = abs(density[name][-1] / density["bssnok"][-1] - 1)
        yield Finding(f"last central density, {name} against bssnok", difference, 0, 0.015)


CHECKS: dict[str, Callable[[Star], Iterator[Finding]]] = {
    check.__name__: check for check in (radial, f_mode, mass, formulations)
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--check", action="append", choices=CHECKS, help="default: all")
    parser.add_argument("--output", type=Path, default=Path("runs/validation/star"))
    parser.add_argument("--set", action="append", default=[], help="as for folia run")
    arguments = parser.parse_args()
    missed = False
    for check in arguments.check or CHECKS:
        for name, measured, lowest, highest in CHECKS[check](Star(arguments.output, arguments.set)):
            holds = lowest <= measured <= highest
            missed |= not holds
            verdict = "ok" if holds else "MISSED"
            print(
                f"{name}: {measured:.5g}, expected {lowest:.5g} to {highest:.5g}: {verdict}",
                flush=True,
            )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
