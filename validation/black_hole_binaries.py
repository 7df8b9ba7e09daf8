"""Merges black holes, and compares with published results. Each check can be run by itself.

equal     examples/bbh_equal.json: the order of the phase, and Z4c and BSSNOK against CCZ4
unequal   examples/bbh_unequal.json: the remnant, its kick and the balance of energy
gw150914  examples/bbh_gw150914.json: the remnant, the time of merger and the strain

The last needs lalsuite, which `make tools` installs for build/venv/bin/python.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).parents[1] / "apps"))  # for folia_tools

import numpy as np
from black_holes import series
from folia_tools import units
from folia_tools.analysis.convergence import overall_order, residuals
from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Series
from harness import FOLIA, Fault, Finding, Runner, main, near, read


def waveform(folder: Path) -> dict[str, Any]:
    subprocess.run([FOLIA, "waveform", folder], check=True)
    return dict(json.loads((folder / "waveform.json").read_text()))


def remnant(folder: Path, horizon: int = 3) -> tuple[float, float]:
    mass, spin = (series(folder, f"/horizon_{horizon}/{name}")[1, -1] for name in ("mass", "spin"))
    return mass, spin


def energy_balance(folder: Path, waves: dict[str, Any]) -> float:
    total = remnant(folder)[0] + waves["radiated_energy"]
    return float(total / series(folder, "/initial_data/adm_mass")[1, 0] - 1)


def wave_phase(folder: Path) -> Series:
    """Of Psi4's (2, 2) mode, from the last orbit on. Before that, echoes of the junk radiation
    ripple it by more than the runs differ."""
    time, real, imaginary = read(folder / "mp_psi4.h5", "l2_m2_r20.00")
    clean = time > 60
    phase = Series(time[clean], -np.unwrap(np.angle(real + 1j * imaginary)[clean]))
    late = np.linspace(120, 190, 141)
    return Series(late, at_times(phase, late) if time[-1] >= late[-1] else late * np.nan)


def equal(runner: Runner) -> Iterator[Finding]:
    spacings, phases = (12.8, 8, 6.4), []
    for spacing, mass_bound in zip(spacings, (2e-3, 1e-4, 1e-4), strict=True):
        folder = runner.run("bbh_equal", f"equal_{spacing}", {"grid.spacing": spacing})
        mass, spin = remnant(folder, horizon=2)
        yield near(f"remnant's mass at spacing {spacing}", mass, 0.95162, mass_bound)
        yield near(f"remnant's spin at spacing {spacing}", spin, 0.68646, 0.0015)
        phases.append(wave_phase(folder))
    differences = residuals(phases)
    yield Finding("order of the phase", overall_order(spacings, differences), 5, 7)
    yield Finding("phases of the finer two runs", np.abs(differences.fine.values).max(), 0, 0.04)
    for name, bound in (("z4c", 1e-3), ("bssnok", 0.2)):
        other = wave_phase(runner.run("bbh_equal", f"equal_{name}", {"formulation.plugin": name}))
        difference = np.abs(other.values - phases[1].values).max()
        yield Finding(f"phases with {name} and ccz4", difference, 0, bound)


def unequal(runner: Runner) -> Iterator[Finding]:
    folder = runner.run("bbh_unequal", "unequal")
    mass, spin = remnant(folder)
    yield near("remnant's mass", mass, 0.96121, 0.001)
    yield near("remnant's spin", spin, 0.62339, 0.001)
    waves = waveform(folder)
    yield near("kick in km/s", float(np.linalg.norm(waves["kick"])) * units.KM_PER_S, 150, 0.1)
    yield Finding("balance of energy", energy_balance(folder, waves), -0.0012, 0.0012)


def gw150914(runner: Runner) -> Iterator[Finding]:
    from binary_model import mismatch, strain_on_axis  # The other checks do without lalsuite.

    folder = runner.run("bbh_gw150914", "gw150914")
    waves, (mass, spin) = waveform(folder), remnant(folder)
    # The Einstein Toolkit's gallery run.
    yield near("remnant's mass", mass, 0.9527, 5e-4)
    yield near("remnant's spin", spin, 0.6877, 0.0015)
    yield near("first common horizon", series(folder, "/horizon_3/mass")[0, 0], 898.7, 0.01)
    yield Finding("balance of energy", energy_balance(folder, waves), -1.9e-4, 1.9e-4)
    for horizon, start in ((1, 0.31), (2, -0.46)):
        time, spins = series(folder, f"/horizon_{horizon}/spin_z")
        drift = np.abs(np.interp(np.arange(50, 860), time, spins, right=np.nan) - start).max()
        yield Finding(f"drift of hole {horizon}'s spin in the inspiral", drift, 0, 6e-4)
    time, real, imaginary = read(folder / "strain.h5", "l2_m2")
    strain = Series(time, real + 1j * imaginary)
    for name, bound in (("IMRPhenomT", 6e-4), ("SEOBNRv4", 2.8e-3)):
        model = strain_on_axis(name, (36 / 65, 29 / 65), (0.31, -0.46), step=0.25, first_hertz=1400)
        # From the end of the first cycle, which holds the junk radiation, to the late ringdown.
        found = mismatch(strain, model, start=120, end=waves["merger_time"] + 50)
        yield Finding(f"mismatch with {name}", found, 0, bound)


FAULTS = {
    "equal": Fault("remnant's mass at spacing 12.8", {"damping.kappa1": 0.2}),
    "unequal": Fault(
        "remnant's mass",
        {"initial_data.tangential_momentum": 0.05, "grid.spacing": 25.6, "time.end": 60},
    ),
    "gw150914": Fault(
        "first common horizon",
        {"initial_data.tangential_momentum": 0.07, "grid.spacing": 61.44, "time.end": 220},
    ),
}

if __name__ == "__main__":
    checks = {check.__name__: check for check in (equal, unequal, gw150914)}
    sys.exit(main(__doc__, checks, Path("runs/validation/black_hole_binaries"), FAULTS))
