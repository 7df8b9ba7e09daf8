"""Carries out a campaign on this machine."""

import os
import time
from collections import deque
from pathlib import Path
from typing import NamedTuple

from folia_tools import errors
from folia_tools.campaign.plan import Plan, PlannedRun
from folia_tools.campaign.process import SHARED_MACHINE, RunProcess, StopRequests
from folia_tools.campaign.progress import Progress, tally
from folia_tools.campaign.results import collect, result_of, write_results
from folia_tools.text import duration


class Allotment(NamedTuple):
    jobs: int
    threads: int  # of each rank
    memory_bytes: float  # of all runs together


def share_cores(cores: int, runs: int, ranks: int, jobs: int, threads: int) -> tuple[int, int]:
    """Jobs and threads that fit the cores. Zero leaves the choice open.

    Runs side by side scale better than threads, so threads get only the cores that are left.
    """
    jobs = max(1, min(jobs or runs, runs, cores // (ranks * (threads or 1))))
    return jobs, threads or max(1, cores // (ranks * jobs))


class _Session:
    def __init__(
        self, plan: Plan, shares_done: dict[str, float], executable: Path, allotment: Allotment
    ) -> None:
        self._plan, self._executable, self._allotment = plan, executable, allotment
        self._environment = os.environ | SHARED_MACHINE
        self._environment["OMP_NUM_THREADS"] = str(allotment.threads)
        self._waiting = deque(run for run in plan.runs if run.folder in shares_done)
        self._active: list[RunProcess] = []
        self._progress = Progress(plan, shares_done)
        self._requests = StopRequests()
        self.results = {result.folder: result for result in collect(plan)}

    def _has_room(self, run: PlannedRun) -> bool:
        memory = run.memory_bytes + sum(process.run.memory_bytes for process in self._active)
        fits = len(self._active) < self._allotment.jobs and memory <= self._allotment.memory_bytes
        return fits or not self._active

    def _start(self, run: PlannedRun) -> None:
        self._active.append(RunProcess(self._plan, run, self._executable, self._environment))
        result = self.results[run.folder]
        self._progress.say(f"{'started' if result.time is None else 'resumed':9}{run.folder}")
        result.status, result.reason = "running", None

    def _finish(self, run: PlannedRun) -> None:
        result = self.results[run.folder] = result_of(self._plan, run)
        self._progress.note_end(run.folder)
        line = f"{result.status:9}{run.folder}"
        if result.status == "finished":
            line += f" in {duration(result.evolve_seconds or 0)}"
        elif result.status == "failed":
            line += f": {result.reason} (see {self._plan.log_of(run)})"
        self._progress.say(line)

    def _turn(self) -> None:
        changed = False
        for process in list(self._active):
            if process.poll() is not None:
                self._active.remove(process)
                self._finish(process.run)
                changed = True
        while self._waiting and not self._requests.signals and self._has_room(self._waiting[0]):
            self._start(self._waiting.popleft())
            changed = True
        if changed:
            write_results(self._plan, list(self.results.values()))
        self._progress.refresh(self._active, list(self.results.values()))

    def _stop_all(self) -> None:
        if self._active:
            self._progress.say("Stopping at checkpoints. Press Ctrl-C again to kill the runs.")
        running = list(self._active)
        while running := [process for process in running if process.poll() is None]:
            for process in running:
                process.kill() if self._requests.insistent else process.stop()
            time.sleep(0.05)

    def work(self) -> None:
        try:
            while (self._waiting or self._active) and not self._requests.signals:
                self._turn()
                time.sleep(0.05)
        finally:
            self._stop_all()
        self._turn()


def run_here(
    plan: Plan, shares_done: dict[str, float], executable: Path, allotment: Allotment
) -> int:
    session = _Session(plan, shares_done, executable, allotment)
    session.work()
    results = list(session.results.values())
    print(f"{tally(results)}. Results: {plan.folder / 'results.csv'}")
    statuses = {result.status for result in results}
    if statuses == {"finished"}:
        return errors.FINISHED
    print("Repeat the command to go on with the runs that have not finished.")
    return errors.FAILED if "failed" in statuses else errors.STOPPED
