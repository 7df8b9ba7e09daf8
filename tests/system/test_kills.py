"""kill -9 at any moment: a resumed run leaves what an unbroken one does, bit for bit."""

import random
import signal

import pytest
from sittings import Job, assert_same_results, fault, sound

KILLED = -signal.SIGKILL


def kill_until_finished(job, generator, most_calls):
    """Kills each sitting at a random one of its changes to the folder. Returns the kills."""
    for kills in range(200):
        call = generator.randint(1, most_calls)
        code = job.wait(job.start("--resume", env=fault(job.folder, call)))
        assert "damaged" not in job.log
        if code == 0:
            return kills
        assert code == KILLED, job.log
    raise AssertionError("the run makes no progress")


def assert_no_trace_of_kills(job, unbroken):
    assert_same_results(job, unbroken)
    assert job.checkpoints() == unbroken.checkpoints()
    assert not (job.folder / "set_aside").exists()


@pytest.mark.parametrize("seed", range(6))
def test_kills_at_seeded_moments(folia, seed):
    job = Job(folia, sound())
    assert kill_until_finished(job, random.Random(seed), most_calls=400) >= 3
    assert_no_trace_of_kills(job, Job(folia, sound()).sit())


@pytest.mark.parametrize("path", ["series.h5", "sound.asc", "xz_00000003", "checkpoints"])
def test_a_kill_at_each_stage_of_a_write(folia, path):
    """Covers the renaming of a new checkpoint and the deletion of the oldest, too."""
    grid = {"extent": 4, "spacing": 1, "symmetry": "octant"}
    description = sound(grid=grid, time={"end": 0.75}, checkpoint={"every": 0.25})
    unbroken = Job(folia, description).sit()
    for call in range(1, 200):
        job = Job(folia, description).sit(settings={"time.end": 0.5})
        if job.wait(job.start("--resume", env=fault(path, call))) == 0:
            break
        assert "damaged" not in job.sit("--resume").log
        assert_no_trace_of_kills(job, unbroken)
    assert 3 < call < 199


def test_a_rank_killed_in_the_middle_of_a_checkpoint(folia):
    job = Job(folia, sound())
    job.sit(ranks=3, env=fault("step_00000008.partial/part_1", 3), expect=128 + signal.SIGKILL)
    assert job.checkpoints() == ["step_00000004", "step_00000008.partial"]
    assert_no_trace_of_kills(job.sit("--resume", ranks=2), Job(folia, sound()).sit())
