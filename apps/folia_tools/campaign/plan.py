"""A campaign's runs, as validated by the executable and kept in the campaign's folder."""

from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from folia_tools.campaign.inputs import same_inputs
from folia_tools.campaign.names import folder_name, sweep_name
from folia_tools.campaign.new_options import former_values, lacking_values, with_values
from folia_tools.errors import BadInputError
from folia_tools.output.descriptions import INCIDENTAL, differences, first_finest_spacing, value_at
from folia_tools.output.files import Json, read_json, replace_json
from folia_tools.output.run import Run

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
    # The checksums of the input files, by key: as they are, and as the run in its folder had them.
    inputs: Json = field(default_factory=dict)
    began_with: Json = field(default_factory=dict)

    def changes_from(self, stored: Json) -> list[str]:
        """The keys in which the plan departs from the description in the run's folder."""
        lacking = {k: v for k, v in self.new_options.items() if value_at(stored, k) is None}
        files = same_inputs(stored, self.began_with, self.description, self.inputs)
        changed = differences(with_values(stored, lacking), self.description, (*INCIDENTAL, *files))
        return changed + [f"the content of {key}" for key, same in files.items() if not same]

    def on_grid_of(self, stored: Json, laid_out: list[str]) -> "PlannedRun":
        """A run keeps the grid that grid.auto once gave it, if nothing else has changed."""
        if not laid_out or any(value_at(stored, key) is None for key in laid_out):
            return self
        grid = {key: value_at(stored, key) for key in laid_out}
        kept = replace(self, description=with_values(self.description, grid))
        same_finest = first_finest_spacing(stored) == first_finest_spacing(self.description)
        return kept if same_finest and set(kept.changes_from(stored)) <= {"time.end"} else self


def _setting(run: Json, key: str) -> Any:
    """In code units where the description has one value for the key, else as it was written."""
    resolved = value_at(run["description"], key)
    if resolved is None or isinstance(resolved, dict | list):
        return run["varied"].get(key, resolved)
    return resolved


def _in_stored_order(keys: list[str], stored_plan: Json) -> list[str]:
    """Runs are named in the order of the keys, which so must not follow an edit of the file."""
    known = [key for key in stored_plan.get("varied", []) if key in keys]
    return known if len(known) == len(keys) else keys


def _began_with(folder: Path, stored_plan: Json) -> Json:
    """A run without a history has the files that the campaign last found to be its own."""
    if history := Run(folder).history:
        return dict(history[-1]["inputs"])
    inputs = {run.get("folder"): run.get("inputs", {}) for run in stored_plan.get("runs", [])}
    return dict(inputs.get(folder.name, {}))


@dataclass(frozen=True)
class Plan:
    folder: Path
    name: str
    ranks: int
    varied: list[str]
    runs: list[PlannedRun]
    # The "checkpoint" that all runs branch from, with its "checksum" and "time"; or empty.
    source: Json = field(default_factory=dict)

    @staticmethod
    def from_request(folder: Path, request: Json) -> "Plan":
        previous, source = read_json(folder / PLAN_FILE), request["source"]
        for run in request["runs"]:
            if not run["name"]:
                keys = _in_stored_order([*run["varied"]], previous)
                run["varied"] = {key: run["varied"][key] for key in keys}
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
            if source and Path(source["checkpoint"]).resolve().is_relative_to(
                (folder / own).resolve()
            ):
                raise BadInputError(
                    f"{request['file']}: the run {own} would replace the one that it branches "
                    "from; choose another folder with --output"
                )
            settings = {key: _setting(run, key) for key in varied}
            description = run["description"] | {"name": own}
            cost = run["cell_updates"], run["memory_bytes"]
            inputs = run["inputs"], _began_with(folder / own, previous)
            runs[own.lower()] = PlannedRun(
                name, own, settings, description, *cost, lacking_values(old, run), *inputs
            ).on_grid_of(old, run["laid_out"])
        return Plan(folder, request["name"], request["ranks"], varied, list(runs.values()), source)

    @staticmethod
    def load(folder: Path) -> "Plan":
        stored = read_json(folder / PLAN_FILE)
        try:
            runs = [PlannedRun(**run) for run in stored["runs"]]
            source = stored.get("source", {})
            return Plan(folder, stored["name"], stored["ranks"], stored["varied"], runs, source)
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
