"""Campaigns of a gauge wave on a grid two cells thick."""

import csv
import json
import subprocess
import time
from pathlib import Path

from driver import command_line, environment

WAVE = {
    "grid": {"extent": [0.5, 0.0625, 0.0625], "spacing": 0.0625, "boundary": "periodic"},
    "time": {"end": 0.125},
    "initial_data": {"plugin": "gauge_wave"},
    "formulation": {"plugin": "ccz4", "kappa3": 1},
    "damping": {"plugin": "constant"},
    "analysis": [{"plugin": "constraints"}],
}


def case(name, settings=None):
    return {"name": name, "set": settings or {}}


def write_campaign(folder, **keys):
    """Its output goes to runs/study."""
    (folder / "wave.json").write_text(json.dumps(WAVE))
    file = folder / "study.json"
    file.write_text(json.dumps({"base": "wave.json", **keys}))
    return file


def start_campaign(folia, file, *arguments):
    """In a process group of its own, as a shell starts a command."""
    return subprocess.Popen(
        command_line("campaign", file, *arguments),
        cwd=folia.folder,
        env=environment(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )


def results_in(folder):
    with (folder / "results.csv").open(newline="", encoding="utf-8") as file:
        return {row["name"]: row for row in csv.DictReader(file)}


def summary_in(folder):
    file = folder / "summary.json"
    return json.loads(file.read_text()) if file.exists() else {}


def wait_until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.05)
    raise TimeoutError


def processes_naming(folder):
    found = []
    for file in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            if bytes(folder) in file.read_bytes():
                found.append(int(file.parent.name))
        except OSError:
            continue
    return found
