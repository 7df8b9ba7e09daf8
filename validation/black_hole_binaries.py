"""Merges black holes, and compares with published results. Each check can be run by itself.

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
from folia_tools.arrays import Series
from harness import FOLIA, Fault, Finding, Runner, main, near, read


def waveform(folder: Path) -> dict[str, Any]:
    subprocess.run([FOLIA, "waveform", folder], check=True)
    return dict(json.loads((folder / "waveform.json").read_text()))


def remnant(folder: Path) -> tuple[float, float]:
    mass, spin = (series(folder, f"/horizon_3/{name}")[1, -1] for name in ("mass", "spin"))
    return mass, spin


def energy_balance(folder: Path, waves: dict[str, Any]) -> float:
    total = remnant(folder)[0] + waves["radiated_energy"]
    return float(total / series(folder, "/initial_data/adm_mass")[1, 0] - 1)


def unequal(runner: Runner) -> Iterator[Finding]:
    folder = runner.run("bbh_unequal", "unequal")
    waves, (mass, spin) = waveform(folder), remnant(folder)
    yield near("remnant's mass", mass, 0.96121, 0.005)
    yield near("remnant's spin", spin, 0.62339, 0.005)
    yield near("kick in km/s", float(np.linalg.norm(waves["kick"])) * units.KM_PER_S, 150, 0.15)
    yield Finding("balance of energy", energy_balance(folder, waves), -0.002, 0.002)


def gw150914(runner: Runner) -> Iterator[Finding]:
    from binary_model import mismatch, strain_on_axis  # The other checks do without lalsuite.

    folder = runner.run("bbh_gw150914", "gw150914")
    waves, (mass, spin) = waveform(folder), remnant(folder)
    # The Einstein Toolkit's gallery run.
    yield near("remnant's mass", mass, 0.9527, 0.003)
    yield near("remnant's spin", spin, 0.6877, 0.003)
    yield near("first common horizon", series(folder, "/horizon_3/mass")[0, 0], 898.7, 0.01)
    yield Finding("balance of energy", energy_balance(folder, waves), -0.002, 0.002)
    time, real, imaginary = read(folder / "strain.h5", "l2_m2")
    strain = Series(time, real + 1j * imaginary)
    for name in ("IMRPhenomT", "SEOBNRv4"):
        model = strain_on_axis(name, (36 / 65, 29 / 65), (0.31, -0.46), step=0.25, first_hertz=1400)
        # From the end of the first cycle, which holds the junk radiation, to the late ringdown.
        found = mismatch(strain, model, start=120, end=waves["merger_time"] + 50)
        yield Finding(f"mismatch with {name}", found, 0, 1e-2)


FAULTS = {
    "unequal": Fault("remnant's mass", {"damping.kappa1": 0.2, "grid.spacing": 30.72}),
    "gw150914": Fault(
        "first common horizon",
        {"initial_data.tangential_momentum": 0.07, "grid.spacing": 61.44, "time.end": 220},
    ),
}

if __name__ == "__main__":
    checks = {check.__name__: check for check in (unequal, gw150914)}
    sys.exit(main(__doc__, checks, Path("runs/validation/black_hole_binaries"), FAULTS))
