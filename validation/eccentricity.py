"""Reduces a binary's eccentricity in two rounds: three runs of about 5 minutes on one core."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from harness import FOLIA, Fault, Finding, Runner, main

# Of each run's eccentricity.
BOUNDS = ((0.012, 0.018), (0.0, 3e-3), (0.0, 1e-3))


def two_rounds(runner: Runner) -> Iterator[Finding]:
    settings: dict[str, float] = {}
    for done, bounds in enumerate(BOUNDS):
        folder = runner.run("bns_orbit", f"round_{done}", settings)
        command = [FOLIA, "eccentricity", str(folder)]
        printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        eccentricity = float(re.findall(r"Eccentricity (\S+);", printed)[0])
        yield Finding(f"eccentricity after {done} rounds", eccentricity, *bounds)
        data = json.loads((folder / "less_eccentric.json").read_text())["initial_data"]
        settings = {
            f"initial_data.{key}": data[key] for key in ("angular_velocity", "radial_velocity")
        }


FAULTS = {
    "two_rounds": Fault("eccentricity after 0 rounds", {"initial_data.radial_velocity": -0.005})
}

if __name__ == "__main__":
    sys.exit(
        main(__doc__, {"two_rounds": two_rounds}, Path("runs/validation/eccentricity"), FAULTS)
    )
