"""results.csv and results.json: one row a run, in code units."""

import csv
import io
import json
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

from folia_tools.campaign.plan import Plan, PlannedRun
from folia_tools.output.files import Json, replace_json, replace_text
from folia_tools.output.run import Run

_COSTS = ("cell_updates", "evolve_seconds", "core_hours", "peak_memory_bytes")


@dataclass
class Result:
    name: str
    folder: str
    status: str  # pending, running, stopped, failed or finished
    settings: Json
    reason: str | None = None
    time: float | None = None
    final: dict[str, float | None] = field(default_factory=dict)  # None stands for NaN
    cell_updates: int | None = None
    evolve_seconds: float | None = None
    core_hours: float | None = None
    peak_memory_bytes: int | None = None


def result_of(plan: Plan, planned: PlannedRun) -> Result:
    run = Run(plan.folder / planned.folder)
    summary = run.summary
    result = Result(planned.name, planned.folder, run.status, planned.settings, run.reason)
    if result.status == "finished" and summary["end_time"] != planned.description["time"]["end"]:
        result.status, result.reason = "stopped", "time.end has changed"
    if result.status != "finished":
        with suppress(FileNotFoundError):
            result.reason = plan.failure_of(planned).read_text(encoding="utf-8")
            result.status = "failed"
    if summary and run.description:
        result.time = summary["time"]
        result.cell_updates, result.evolve_seconds = (
            summary["cell_updates"],
            summary["evolve_seconds"],
        )
        result.core_hours = summary["evolve_seconds"] * summary["ranks"] * summary["threads"] / 3600
        result.peak_memory_bytes = summary["peak_memory_bytes"]
        try:
            last = {name: float(series.values[-1]) for name, series in run.series.items()}
            result.final = {name: x if math.isfinite(x) else None for name, x in last.items()}
        except OSError as error:
            result.status, result.reason = "failed", str(error)
    return result


def collect(plan: Plan) -> list[Result]:
    return [result_of(plan, run) for run in plan.runs]


def _cell(value: Any) -> Any:
    if isinstance(value, bool | dict | list):
        return json.dumps(value, ensure_ascii=False)
    # A spreadsheet would take these for the start of a formula.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value


def rows_of(plan: Plan, results: Sequence[Result]) -> list[list[Any]]:
    """The first row is the header."""
    series = sorted({name for result in results for name in result.final})
    rows: list[list[Any]] = [["name", "status", *plan.varied, "time", *series, *_COSTS, "folder"]]
    for each in results:
        settings = (each.settings[key] for key in plan.varied)
        values = (*map(each.final.get, series), *(getattr(each, cost) for cost in _COSTS))
        rows.append([each.name, each.status, *settings, each.time, *values, each.folder])
    return rows


def write_results(plan: Plan, results: Sequence[Result]) -> None:
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows_of(plan, results))
    replace_text(plan.folder / "results.csv", text.getvalue())
    content = {"name": plan.name, "runs": [asdict(result) for result in results]}
    replace_json(plan.folder / "results.json", content)
