"""What Folia says to Slurm, against stand-ins for its commands. validation/slurm.py uses Slurm."""

import os
import re
import subprocess

import pytest
from campaigns import case, write_campaign
from driver import EXECUTABLE, ROOT, environment


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    (tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}:{os.environ['PATH']}")

    def write(command, script):
        (tmp_path / "bin" / command).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "bin" / command).chmod(0o755)

    return write


def test_a_job_on_another_cluster_is_not_submitted_twice(folia, stand_in):
    stand_in("sbatch", "echo >> submissions; echo '41;far'")
    squeue = """case "$*" in
        *--clusters=far*"--jobs 41 "*) echo 'CLUSTER: far'; cat state;;
        *) echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1;;
    esac"""
    stand_in("squeue", squeue)
    command = ("campaign", write_campaign(folia.folder, cases=[case("a")]), "--slurm")
    assert "job 41 on the cluster far" in folia(*command).stdout

    (folia.folder / "state").write_text("PENDING\n")
    assert "`scancel --clusters=far 41`" in folia(*command).stderr
    assert (folia.folder / "submissions").read_text() == "\n"

    (folia.folder / "state").write_text("")
    assert folia(*command).returncode == 0
    assert (folia.folder / "submissions").read_text() == "\n\n"


@pytest.mark.parametrize(
    ("run", "sbatch", "job", "submits"),
    [(0, 0, 0, False), (75, 0, 0, True), (75, 1, 1, True), (2, 0, 2, False)],
)
def test_the_manuals_job_script_fails_only_on_failure(stand_in, run, sbatch, job, submits):
    stand_in("mpirun", f"exit {run}")
    stand_in("sbatch", f"echo submitted; exit {sbatch}")
    manual = (ROOT / "docs" / "clusters.md").read_text()
    (script,) = re.findall(r"```sh\n(#!/bin/sh.*?)```", manual, re.DOTALL)
    result = subprocess.run(["sh", "-c", script], capture_output=True, check=False)
    assert (result.returncode, b"submitted" in result.stdout) == (job, submits)


def test_a_campaign_on_a_full_disk_names_the_file(tmp_path):
    file = write_campaign(tmp_path, cases=[case("a")])
    script = 'mkdir out; ln -s /dev/full out/results.csv.$$.partial; exec "$@" --output out'
    command = ["sh", "-c", script, "sh", EXECUTABLE, "campaign", file]
    result = subprocess.run(
        command, cwd=tmp_path, env=environment(), capture_output=True, text=True, check=False
    )
    assert result.returncode == 1
    assert "cannot write out/results.csv: No space left on device" in result.stderr
