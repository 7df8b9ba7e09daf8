"""Evolves the rigidly rotating star BU2 for three periods, in about 15 minutes on one core."""

import math
import sys
from collections.abc import Iterator
from pathlib import Path

import h5py
import numpy as np
from harness import Array, Fault, Finding, Runner, main, read

ANGULAR_VELOCITY = 0.01509  # Stergioulas, Apostolatos and Font 2004
PERIOD = 2 * math.pi / ANGULAR_VELOCITY


def rotation_profile(file: Path) -> Array:
    """u^phi / u^t in the equator's cells that have more than a tenth of the central density."""
    with h5py.File(file) as fields:
        box = fields["level_2/box_0"]
        u = {name: values[0] for name, values in box.items()}
        origin, spacing = box.attrs["origin"], box.attrs["spacing"]
    rho = u["rho"]
    x = origin[0] + spacing * np.arange(rho.shape[1])
    y = origin[1] + spacing * np.arange(rho.shape[0])[:, None]
    gamma = {(i, j): u["gamma_" + min(i, j) + max(i, j)] for i in "xyz" for j in "xyz"}
    W = np.sqrt(1 + sum(g * u["W_vel_" + i] * u["W_vel_" + j] for (i, j), g in gamma.items()))
    dx_dt, dy_dt = (u["alpha"] * u["W_vel_" + i] / W - u["beta_" + i] for i in "xy")
    omega = (x * dy_dt - y * dx_dt) / (x**2 + y**2)
    return np.array(omega[rho > 0.1 * rho.max()])


def three_periods(runner: Runner) -> Iterator[Finding]:
    names = ["rho", "W_vel", "alpha", "beta", "gamma"]
    fields = [{"names": names, "every": PERIOD / 4, "shape": "xy"}]
    folder = runner.run("rotating_star", "bu2", {"time.end": 3 * PERIOD, "output.fields": fields})
    time, density = read(folder / "series.h5", "hydro/rho_max")
    yield Finding("periods", time[-1] / PERIOD, 2.99, 3.01)
    yield Finding("change of the central density", abs(density / density[0] - 1).max(), 0, 0.005)
    profiles = map(rotation_profile, folder.glob("fields/xy_*.h5"))
    error = max(abs(omega / ANGULAR_VELOCITY - 1).max() for omega in profiles)
    yield Finding("error of the angular velocity", error, 0, 0.02)


FAULTS = {
    "three_periods": Fault(
        "change of the central density", {"eos.gamma": 1.98, "time.end": PERIOD / 4}
    )
}

if __name__ == "__main__":
    sys.exit(
        main(
            __doc__, {"three_periods": three_periods}, Path("runs/validation/rotating_star"), FAULTS
        )
    )
