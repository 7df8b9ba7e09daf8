"""Resolves the thin shell of Marti and Mueller's blast wave, and checks its exact state."""

import sys
from collections.abc import Iterator
from pathlib import Path

import h5py
import numpy as np
from harness import Fault, Finding, Runner, main, near

TAIL_SPEED, CONTACT_SPEED, SHOCK_SPEED = 0.668, 0.960410, 0.986804


def shell(runner: Runner) -> Iterator[Finding]:
    folder = runner.run("blast_wave", "shell")
    with h5py.File(max(folder.glob("fields/xy_*.h5"))) as file:
        time, box = file.attrs["time"], file["level_0/box_0"]
        rho, press, u = (box[name][0, 0] for name in ("rho", "press", "W_vel_x"))
        h = box.attrs["spacing"]
        speed = (box.attrs["origin"][0] + h * np.arange(len(rho))) / time
    middle = np.argmin(abs(speed - (CONTACT_SPEED + SHOCK_SPEED) / 2))
    yield near("density", rho[middle], 10.415582, 0.006)
    yield near("pressure", press[middle], 18.597079, 0.006)
    plateau = np.argmin(abs(speed - (TAIL_SPEED + CONTACT_SPEED) / 2))
    yield near("density behind the contact", rho[plateau], 0.091552, 0.002)
    yield near("pressure behind the contact", press[plateau], 18.597079, 0.004)
    yield near("velocity", u[middle] / np.hypot(1, u[middle]), CONTACT_SPEED, 4e-4)
    # Leaves out the mirrored shell, which comes from the boundary.
    dense = (rho > (1 + rho.max()) / 2) & (speed < 1.05)
    yield Finding("shock's offset in cells", (speed[dense].max() - SHOCK_SPEED) * time / h, -2, 2)


FAULTS = {"shell": Fault("density", {"eos.gamma": 1.65})}

if __name__ == "__main__":
    sys.exit(main(__doc__, {"shell": shell}, Path("runs/validation/blast_wave"), FAULTS))
