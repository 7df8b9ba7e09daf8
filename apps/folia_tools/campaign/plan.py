"""A campaign's runs, as validated by the executable and kept in the campaign's folder."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from folia_tools.campaign.names import folder_name, sweep_name
from folia_tools.campaign.new_options import former_values, lacking_values, with_values
from folia_tools.errors import BadInputError
from folia_tools.output.descriptions import INCIDENTAL, differences, value_at
from folia_tools.output.files import Json, read_json, replace_json

PRIVATE_FOLDER = ".campaign"
PLAN_FILE = f"{PRIVATE_FOLDER}/plan.json"


@dataclass(frozen=True)
class PlannedRun:
    name: str
    folder: str
    settings: Json  # the value of each key that the campaign varies
    description: Json
    cell_updates: float
    memory_bytes: float
    # Options that are newer than the run in its folder, with the values that this run had.
    new_options: Json = field(default_factory=dict)

    def changes_from(self, stored: Json) -> list[str]:
        """The keys in which the plan departs from the description in the run's folder."""
        lacking = {k: v for k, v in self.new_options.items() if value_at(stored, k) is None}
        return differences(with_values(stored, lacking), self.description, INCIDENTAL)


def _setting(run: Json, key: str) -> Any:
    """In code units where the description has one value for the key, else as it was written."""
    resolved = value_at(run["description"], key)
    if resolved is None or isinstance(resolved, dict | list):
        return run["varied"].get(key, resolved)
    return resolved


@dataclass(frozen=True)
class Plan:
    folder: Path
    name: str
    ranks: int
    varied: list[str]
    runs: list[PlannedRun]

    @staticmethod
    def from_request(folder: Path, request: Json) -> "Plan":
        varied = list(dict.fromkeys(key for run in request["runs"] for key in run["varied"]))
        runs: dict[str, PlannedRun] = {}
        names = [run["name"] or sweep_name(run["varied"]) for run in request["runs"]]
        stored = [read_json(folder / folder_name(name) / "run.json") for name in names]
        kept = former_values(stored, request["runs"])
        for run, name, old, former in zip(request["runs"], names, stored, kept, strict=True):
            run["description"] = with_values(run["description"], former)
            own = folder_name(name)
            # Some file systems ignore letter case.
            if own.lower() in runs:
                raise BadInputError(
                    f"{request['file']}: two runs would share the folder {own}; remove the "
                    "repeated value from the sweep, or give the case another name"
                )
            settings = {key: _setting(run, key) for key in varied}
            description = run["description"] | {"name": own}
            cost = run["cell_updates"], run["memory_bytes"]
            runs[own.lower()] = PlannedRun(
                name, own, settings, description, *cost, lacking_values(old, run)
            )
        return Plan(folder, request["name"], request["ranks"], varied, list(runs.values()))

    @staticmethod
    def load(folder: Path) -> "Plan":
        stored = read_json(folder / PLAN_FILE)
        try:
            runs = [PlannedRun(**run) for run in stored["runs"]]
            return Plan(folder, stored["name"], stored["ranks"], stored["varied"], runs)
        except (KeyError, TypeError):
            message = f"{folder / PLAN_FILE} is damaged; run `folia campaign` again to restore it"
            raise BadInputError(message) from None

    def save(self) -> None:
        content = asdict(self)
        del content["folder"]
        replace_json(self.folder / PLAN_FILE, content)

    def private(self, name: str) -> Path:
        return self.folder / PRIVATE_FOLDER / name

    def log_of(self, run: PlannedRun) -> Path:
        return self.folder / "logs" / f"{run.folder}.log"

    def failure_of(self, run: PlannedRun) -> Path:
        """Says why a run failed, since one that crashes cannot say so in its summary."""
        return self.private(f"{run.folder}.failure")
