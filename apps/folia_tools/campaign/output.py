"""The output folder of a campaign, finished or not."""

import os
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from folia_tools.arrays import Array
from folia_tools.campaign.plan import PLAN_FILE, Plan
from folia_tools.campaign.results import Result, collect, rows_of
from folia_tools.errors import BadInputError
from folia_tools.output.descriptions import resolution_sets
from folia_tools.output.run import Run


def _column(cells: tuple[Any, ...]) -> Array:
    if all(cell is None or type(cell) in (int, float) for cell in cells):
        return np.array(cells, dtype=float)
    return np.fromiter(cells, dtype=object)


class Campaign:
    def __init__(self, folder: Path) -> None:
        self._plan = Plan.load(folder)
        self.folder = folder
        self.name = self._plan.name
        self.varied = self._plan.varied

    @cached_property
    def results(self) -> list[Result]:
        """The rows of results.json, brought up to date."""
        return collect(self._plan)

    def table(self) -> dict[str, Array]:
        """The columns of results.csv, with NaN for a missing number."""
        header, *rows = rows_of(self._plan, self.results)
        return dict(zip(header, map(_column, zip(*rows, strict=True)), strict=True))

    @cached_property
    def runs(self) -> dict[str, Run]:
        """Those that have started, by name."""
        started = (each for each in self.results if each.time is not None)
        return {each.name: Run(self.folder / each.folder, each.name) for each in started}

    @property
    def resolution_sets(self) -> list[list[Run]]:
        """The sets of three or more runs that differ only in their spacing, coarsest first."""
        runs = list(self.runs.values())
        # The plan also has the options that are newer than a finished run.
        planned = {run.name: run.description for run in self._plan.runs}
        sets = resolution_sets([planned[name] for name in self.runs])
        return [[runs[n] for n in each] for each in sets]


def open_campaign(folder: str | os.PathLike[str]) -> Campaign:
    if not (Path(folder) / PLAN_FILE).exists():
        raise BadInputError(f"{folder} holds no campaign: it has no {PLAN_FILE}")
    return Campaign(Path(folder))
