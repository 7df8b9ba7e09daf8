"""Runs campaigns through a real Slurm of one node, which it starts on loopback and stops again.

Needs Debian's slurmctld, slurmd, slurm-client and munge. Takes about five minutes.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import h5py
from slurm_node import call, slurm_node, wait_until

FOLIA = Path(os.environ.get("FOLIA_BUILD", "build")).resolve() / "bin" / "folia"
WAVE = {
    "grid": {"extent": [0.5, 0.0625, 0.0625], "spacing": 0.0625, "boundary": "periodic"},
    "time": {"end": 1},
    "initial_data": {"plugin": "gauge_wave", "amplitude": 1e-6},
    "formulation": {"plugin": "z4c"},
    "damping": {"plugin": "constant"},
    "output": {"series_every": 1},
}
misses: list[str] = []


def check(what: str, measured: object, expected: object) -> None:
    print(f"{'ok  ' if measured == expected else 'MISS'} {what}: {measured}, expected {expected}")
    if measured != expected:
        misses.append(what)


def read(file: Path) -> Any:
    return json.loads(file.read_text()) if file.exists() else {}


def submit(folder: Path, cases: dict[str, Any], **keys: Any) -> subprocess.CompletedProcess[str]:
    listed = [{"name": name, "set": settings} for name, settings in cases.items()]
    file = folder.parent / "campaign.json"
    file.write_text(json.dumps({"name": folder.name, "base": "wave.json", "cases": listed, **keys}))
    command = [str(FOLIA), "campaign", str(file), "--output", str(folder), "--slurm"]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def statuses_at_the_end(folder: Path) -> list[str]:
    wait_until(lambda: not call("squeue", "--noheader"), "the queue to empty")
    return [run["status"] for run in read(folder / "results.json")["runs"]]


def run_directly(folder: Path, *settings: str) -> Any:
    changes = [word for setting in settings for word in ("--set", setting)]
    command = [FOLIA, "run", folder.parent / "wave.json", "--output", folder, *changes]
    subprocess.run(list(map(str, command)), capture_output=True, check=False)
    return read(folder / "summary.json")


def lapse_series(folder: Path) -> bytes:
    with h5py.File(folder / "series.h5") as file:
        return bytes(file["spacetime/lapse_min"][:].tobytes())


def time_limit(output: Path) -> None:
    """A run of about 75 seconds, in jobs of one minute, beside a short one and one that fails."""
    pace = run_directly(output / "pace", "time.end=1e5", "time.wall_limit=10")
    end = round(75 * pace["time"] / pace["evolve_seconds"])
    unstable = {"initial_data.amplitude": 0.999, "time.end": 50, "time.courant": 0.5}
    cases = {"short": {}, "unstable": unstable, "long": {"time.end": end}}
    folder = output / "it's $(touch made) 100%j"
    check("exit code of submitting", submit(folder, cases, slurm=["--time=1"]).returncode, 0)
    check("a second submission is refused", "in use by Slurm" in submit(folder, cases).stderr, True)
    check("statuses", statuses_at_the_end(folder), ["finished", "failed", "finished"])
    check("the long run was requeued", read(folder / "long" / "summary.json")["resumes"] > 0, True)
    logs = [log.read_text() for log in folder.glob("logs/slurm-*.out")]
    check("Slurm's logs", len(logs), 3)
    check("a job hit its time limit", any("TIME LIMIT" in log for log in logs), False)
    run_directly(output / "unbroken", f"time.end={end}")
    same = lapse_series(folder / "long") == lapse_series(output / "unbroken")
    check("its series is bit-identical to an unbroken run's", same, True)
    check("repeating submits", submit(folder, cases).stdout.count("Submitted 1 of 3"), 1)
    statuses_at_the_end(folder)


def signals(output: Path) -> None:
    """An endless run on two ranks is requeued by SIGUSR1, and ended by scancel."""
    folder = output / "ranks"
    summary = folder / "endless" / "summary.json"
    submit(folder, {"endless": {"time.end": 1e5}}, ranks=2)
    wait_until(lambda: read(summary).get("iteration"), "the run to start", 120)
    call("scancel", "--batch", "--signal=USR1", "--partition=test")
    wait_until(lambda: read(summary).get("resumes"), "the run to be resumed", 240)
    check("ranks", read(summary)["ranks"], 2)
    call("scancel", "--partition=test")
    check("statuses after scancel", statuses_at_the_end(folder), ["stopped"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, required=True, help="a folder that does not exist")
    output = parser.parse_args().output.resolve()
    if output.exists():
        parser.error(f"{output} exists")
    output.mkdir(parents=True)
    (output / "wave.json").write_text(json.dumps(WAVE))
    os.environ.update(
        OMP_NUM_THREADS="1",
        OMPI_ALLOW_RUN_AS_ROOT="1",
        OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
        OMPI_MCA_btl="self,vader",
        OMPI_MCA_mpi_yield_when_idle="1",
    )
    with slurm_node(output):
        time_limit(output)
        signals(output)
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
