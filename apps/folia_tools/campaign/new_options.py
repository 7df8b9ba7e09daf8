"""Options that are newer than a campaign's runs, whose stored descriptions therefore lack them.

The executable lists, for each run, what the absence of a key implies: its "key", its "value", and
whether the default "yields" to that value, as it does where an unset option has a former value.
"""

import copy
from typing import Any

from folia_tools.output.descriptions import value_at
from folia_tools.output.files import Json


def _has_place_for(stored: Json, planned: Json, key: str) -> bool:
    """Whether the key lies in the same plugins, and in entries of lists that both have."""
    parts = key.split(".")
    for length in range(1, len(parts)):
        outer = ".".join(parts[:length])
        before, now = value_at(stored, outer), value_at(planned, outer)
        if value_at(before, "plugin") != value_at(now, "plugin"):
            return False
        if parts[length - 1].isdecimal() if before is None else type(before) is not type(now):
            return False
    return True


def with_values(description: Json, values: Json) -> Json:
    """A copy with the value at each key, such as "analysis.0.every"."""
    changed = copy.deepcopy(description)
    for key, value in values.items():
        *outer, last = key.split(".")
        place: Any = changed
        for part in outer:
            place = place[int(part)] if isinstance(place, list) else place.setdefault(part, {})
        place[last] = value
    return changed


def lacking_values(stored: Json, run: Json) -> Json:
    """The implied value of each option that the stored description lacks."""
    return {
        each["key"]: each["value"]
        for each in run["implied"]
        if stored
        and value_at(stored, each["key"]) is None
        and _has_place_for(stored, run["description"], each["key"])
    }


def former_values(stored: list[Json], runs: list[Json]) -> list[Json]:
    """For each run, the unset options that keep their former values.

    A run that has begun keeps what it began with. One that has not follows those that have, so
    that the runs of one campaign can be compared.
    """
    offered = [{e["key"]: e["value"] for e in run["implied"] if e["yields"]} for run in runs]
    kept = [
        {
            key: value
            for key, value in former.items()
            if old
            and _has_place_for(old, run["description"], key)
            and value_at(old, key) in (None, value)
        }
        for old, run, former in zip(stored, runs, offered, strict=True)
    ]
    anywhere = {key for values in kept for key in values}
    return [
        own if old else {key: value for key, value in former.items() if key in anywhere}
        for old, own, former in zip(stored, kept, offered, strict=True)
    ]
