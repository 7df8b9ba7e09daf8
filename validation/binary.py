"""Takes the paper's binary through merger and collapse, and checks the remnant and its ringdown.

This is the run of examples/bns_resolutions.json at half the paper's resolution.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from black_holes import example
from harness import (
    MILLISECOND,
    REMNANT_MASS,
    REMNANT_SPIN,
    WAVE_RADIUS,
    Fault,
    Finding,
    Runner,
    main,
    near,
    read,
)
from ringdown import fitted_mode, kerr_mode

ORBITAL_FREQUENCY = 0.009388
BARYON_MASS = 2 * 1.779
CONTACT_SEPARATION = 18


def inspiral(folder: Path) -> Iterator[Finding]:
    time, mass = read(folder / "series.h5", "/hydro/baryon_mass")
    _, separation = read(folder / "series.h5", "/binary/separation")
    _, phase = read(folder / "series.h5", "/binary/phase")
    apart = np.minimum.accumulate(separation) > CONTACT_SEPARATION
    print(f"Contact at {time[apart][-1] / MILLISECOND:.2f} ms, ", end="")
    print(f"after {phase[apart][-1] / (2 * np.pi):.2f} orbits")
    yield near("initial baryon mass", mass[0], BARYON_MASS, 2e-5)
    # By then the shift has grown, and the orbit has hardly shrunk.
    early = (time > 100) & (time < 200)
    turning = np.polyfit(time[early], phase[early], 1)[0]
    yield near("early angular velocity", turning, ORBITAL_FREQUENCY, 0.003)
    first_orbit = np.diff(separation[phase < 2 * np.pi])
    yield Finding("widening of the first orbit", first_orbit.clip(0).sum() / separation[0], 0, 0)
    drift = np.abs(mass[apart] / mass[0] - 1).max()
    yield Finding("drift of baryon mass until contact", drift, 0, 1.8e-8)


def remnant(folder: Path) -> Iterator[Finding]:
    found, masses = read(folder / "series.h5", "/horizon_1/mass")
    mass, spin = masses[-1], read(folder / "series.h5", "/horizon_1/spin")[1, -1]
    print(f"First horizon at {found[0] / MILLISECOND:.2f} ms (the paper: 8.94 ms, to about 9%)")
    time, real, imaginary = read(folder / "mp_psi4.h5", f"l2_m2_r{WAVE_RADIUS:.2f}")
    frequency, decay = fitted_mode(time, real + 1j * imaginary, mass)
    kerr_frequency, kerr_decay = kerr_mode(mass, spin)
    yield near("remnant mass", mass, REMNANT_MASS, 0.009)
    yield near("remnant spin", spin, REMNANT_SPIN, 0.01)
    yield near("ringdown frequency", frequency, kerr_frequency, 0.015)
    yield near("ringdown decay rate", decay, kerr_decay, 0.07)


def merger(runner: Runner) -> Iterator[Finding]:
    campaign = example("bns_resolutions")
    case = next(each for each in campaign["cases"] if each["name"] == "0.4")
    folder = runner.run("bns_merger", "merger", campaign["set"] | case["set"])
    yield from inspiral(folder)
    yield from remnant(folder)
    summary = json.loads((folder / "summary.json").read_text())
    minutes, gigabytes = summary["evolve_seconds"] / 60, summary["peak_memory_bytes"] / 1e9
    print(f"{summary['cell_updates']:.3g} cell updates, {minutes:.0f} minutes, {gigabytes:.2f} GB")


FAULTS = {
    "merger": Fault(
        "early angular velocity", {"initial_data.angular_velocity": 0.009, "time.end": 210}
    )
}

if __name__ == "__main__":
    sys.exit(main(__doc__, {"merger": merger}, Path("runs/validation/binary"), FAULTS))
