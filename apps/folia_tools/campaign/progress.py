"""One view of all runs: redrawn on a terminal, plain lines otherwise."""

import math
import shutil
import sys
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from folia_tools.campaign.plan import Plan
from folia_tools.campaign.process import RunProcess
from folia_tools.campaign.results import Result
from folia_tools.text import duration, printable


def tally(results: Sequence[Result]) -> str:
    counts = Counter(result.status for result in results)
    order = ("finished", "running", "stopped", "failed", "pending")
    return ", ".join(f"{counts[status]} {status}" for status in order if counts[status])


def _bar(share: float) -> str:
    return f"[{'#' * round(20 * share):-<20}] {math.floor(100 * share):3}%"


class Progress:
    def __init__(self, plan: Plan, shares_done: dict[str, float]) -> None:
        """`shares_done` has an entry for each run that is to be done, by its folder."""
        self._costs = {r.folder: r.cell_updates for r in plan.runs if r.folder in shares_done}
        self._shares = dict(shares_done)
        self._at_start = self._share_done()
        self._started = time.monotonic()
        self._on_terminal = sys.stdout.isatty()
        self._interval = 0.5 if self._on_terminal else 30
        self._due = self._started + self._interval
        self._lines_drawn = 0

    def _share_done(self) -> float:
        done = sum(cost * self._shares[folder] for folder, cost in self._costs.items())
        return done / (sum(self._costs.values()) or 1)

    def _write(self, lines: Sequence[str]) -> None:
        erase = f"\x1b[{self._lines_drawn}F\x1b[J" if self._lines_drawn else ""
        self._lines_drawn = 0
        # The runs must be seen to their checkpoints even if the terminal or the pipe has gone.
        with suppress(OSError):
            print(erase + "".join(f"{printable(line)}\n" for line in lines), end="", flush=True)

    def say(self, line: str) -> None:
        self._write([line])
        if self._on_terminal:
            self._due = 0

    def note_end(self, folder: str) -> None:
        self._shares[folder] = 1

    def refresh(self, active: Sequence[RunProcess], results: Sequence[Result]) -> None:
        now = time.monotonic()
        if now < self._due or not active:
            return
        self._due = now + self._interval
        shares = {process.run.folder: process.share_done() for process in active}
        self._shares |= shares
        done = self._share_done()
        line = f"{_bar(done)}  {tally(results)}"
        if done > self._at_start:
            left = (now - self._started) * (1 - done) / (done - self._at_start)
            line += f"; about {duration(left)} left"
        if not self._on_terminal:
            return self._write([line])
        width, height = shutil.get_terminal_size()
        own = [f"{_bar(share)}  {folder}" for folder, share in shares.items()][: max(0, height - 3)]
        self._write([each[: width - 1] for each in (*own, line)])
        self._lines_drawn = len(own) + 1
