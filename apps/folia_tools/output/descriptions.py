"""Looking into run descriptions, and comparing them."""

from collections.abc import Iterable
from typing import Any

# These do not change what a run computes or writes.
INCIDENTAL = ("name", "checkpoint", "time.wall_limit")


def value_at(description: Any, key: str) -> Any:
    """The value at a path such as "analysis.0.plugin", or None."""
    for part in key.split("."):
        if isinstance(description, dict):
            description = description.get(part)
        elif isinstance(description, list) and part.isdecimal() and int(part) < len(description):
            description = description[int(part)]
        else:
            return None
    return description


def differences(old: Any, new: Any, ignored: Iterable[str] = (), at: str = "") -> list[str]:
    """The paths at which two descriptions differ."""
    if at in ignored or old == new:
        return []
    if isinstance(old, list) and isinstance(new, list):
        old, new = dict(enumerate(old)), dict(enumerate(new))
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return [at]
    return [
        path
        for key in old | new
        for path in differences(old.get(key), new.get(key), ignored, f"{at}.{key}".lstrip("."))
    ]
