"""Runs examples for a validation command, and prints what was measured against what is expected."""

import argparse
import json
import math
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

sys.path.append(str(Path(__file__).parents[1] / "apps"))  # for folia_tools

import h5py
import numpy as np
from folia_tools import units
from numpy.typing import NDArray

Array = NDArray[np.float64]
Settings = Mapping[str, object]

FOLIA = str(Path(os.environ.get("FOLIA_BUILD", "build"), "bin/folia"))
MILLISECOND = 1 / units.MS
COLLAPSING_MASS = 1.4432  # of the star in examples/collapse.json
REMNANT_MASS, REMNANT_SPIN = 3.204, 0.840  # of the paper's merger
WAVE_RADIUS = 90  # a sphere of examples/bns_merger.json and of the studies built on it


class Finding(NamedTuple):
    name: str
    measured: float
    lowest: float
    highest: float = math.inf


def near(name: str, measured: float, expected: float, share: float) -> Finding:
    return Finding(name, measured, (1 - share) * expected, (1 + share) * expected)


def as_pairs(settings: Mapping[str, object]) -> list[str]:
    return [f"{key}={json.dumps(value)}" for key, value in settings.items()]


class Runner(NamedTuple):
    output: Path
    overrides: list[str]

    def run(self, example: str, name: str, settings: Mapping[str, object] | None = None) -> Path:
        """Runs or resumes an example. A run that fails is left for the check to judge."""
        folder = self.output / name
        command = [FOLIA, "run", f"examples/{example}.json", "--resume"]
        command += ["--output", str(folder)]
        for pair in as_pairs(settings or {}) + self.overrides:
            command += ["--set", pair]
        status = subprocess.run(command, check=False).returncode
        if status not in (0, 1):
            raise SystemExit(status)
        return folder


Check = Callable[[Runner], Iterator[Finding]]


class Fault(NamedTuple):
    """Settings that break a check's physics on purpose, and the finding that must notice."""

    finding: str
    settings: Mapping[str, object]


def read(file: Path, name: str) -> Array:
    """A dataset's columns. If it is absent, one row of NaN, which misses every bound."""
    with h5py.File(file) as contents:
        return np.array(contents[name][:].T if name in contents else np.full((2, 1), np.nan))


def judge(check: str, findings: Iterator[Finding]) -> int:
    """Prints each finding beside its bounds, and returns 1 if any misses them."""
    missed = False
    for name, measured, lowest, highest in findings:
        holds = lowest <= measured <= highest
        missed |= not holds
        expected = f"expected {lowest:.5g} to {highest:.5g}: {'ok' if holds else 'MISSED'}"
        print(f"{check}: {name}: {measured:.5g}, {expected}", flush=True)
    return int(missed)


def judge_fault(name: str, findings: Iterator[Finding], fault: Fault) -> int:
    """Returns 0 only if the finding misses its bounds. A run that merely fails is no proof."""
    finding = next(each for each in findings if each.name == fault.finding)
    noticed = judge(f"broken {name}", iter([finding])) and math.isfinite(finding.measured)
    print(f"broken {name}: the fault is {'noticed' if noticed else 'NOT NOTICED'}", flush=True)
    return int(not noticed)


def judge_broken(name: str, check: Check, fault: Fault, runner: Runner) -> int:
    broken = Runner(runner.output / f"broken_{name}", runner.overrides + as_pairs(fault.settings))
    return judge_fault(name, check(broken), fault)


def main(
    description: str, checks: Mapping[str, Check], output: Path, faults: Mapping[str, Fault]
) -> int:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--check", action="append", choices=checks, help="default: all")
    parser.add_argument("--output", type=Path, default=output)
    parser.add_argument("--set", action="append", default=[], help="as for folia run")
    parser.add_argument(
        "--broken", action="store_true", help="break the physics, and demand that each check misses"
    )
    arguments = parser.parse_args()
    runner, chosen = Runner(arguments.output, arguments.set), arguments.check or checks
    if arguments.broken:
        return max(judge_broken(name, checks[name], faults[name], runner) for name in chosen)
    return max(judge(name, checks[name](runner)) for name in chosen)
