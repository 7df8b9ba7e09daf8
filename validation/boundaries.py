"""Checks that the boundary `constraint_preserving` is stable. Each check can be run by itself.

noise_NAME  random noise in a box of 8 cells for 1000 crossing times, with ccz4 or z4c
"""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from black_holes import series
from harness import Check, Fault, Finding, Runner, main

BOUNDARY: dict[str, object] = {"boundary": {"plugin": "constraint_preserving"}, "time.courant": 0.6}


def noise(formulation: str, runner: Runner) -> Iterator[Finding]:
    width, crossings = 8, 1000
    settings = {
        "grid": {"extent": width / 2, "spacing": 1},
        "time.end": crossings * width,
        # Large enough that round-off hides no growth.
        "initial_data": {"plugin": "noise", "amplitude": 1e-7},
        "formulation": {"plugin": formulation},
        "damping": {"plugin": "constant"},
        "analysis": [{"plugin": "constraints"}],
        "output.series_every": 75 * width,
        "checkpoint": {},
    }
    folder = runner.run("black_hole", f"noise_{formulation}", BOUNDARY | settings)
    yield Finding(
        "crossing times", series(folder, "/spacetime/lapse_min")[0, -1] / width, crossings
    )
    for name in ("hamiltonian_l2", "momentum_l2"):
        norm = series(folder, f"/constraints/{name}")[1]
        yield Finding(f"{name}, last over first", norm[-1] / norm[0], 0, 2.5e-4)
        yield Finding(f"{name}, largest ratio of two rows", np.max(norm[1:] / norm[:-1]), 0, 1)


CHECKS: dict[str, Check] = {f"noise_{name}": partial(noise, name) for name in ("ccz4", "z4c")}
# Too little dissipation, but enough that the run gets far enough to record its norms.
FAULTS = {
    f"noise_{name}": Fault("hamiltonian_l2, last over first", {"formulation.dissipation": strength})
    for name, strength in (("ccz4", 0.06), ("z4c", 0.02))
}

if __name__ == "__main__":
    sys.exit(main(__doc__, CHECKS, Path("runs/validation/boundaries"), FAULTS))
