"""Looking into run descriptions, and comparing them."""

from collections.abc import Iterable, Sequence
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


def first_finest_spacing(description: Any) -> float:
    """That of the regions which exist from the start."""
    grid = description["grid"]
    levels = (len(region["radii"]) for region in grid["refinement"] if "from" not in region)
    return float(grid["spacing"] / 2 ** max(levels, default=0))


def _differ_in_resolution_only(first: Any, second: Any) -> bool:
    may_differ = [*INCIDENTAL, "grid.spacing", "output", "time.end"]
    # grid.auto rounds the extent up to whole cells.
    extents = [value_at(each, "grid.extent") for each in (first, second)]
    if all(isinstance(extent, float) for extent in extents):
        cell = max(value_at(each, "grid.spacing") for each in (first, second))
        may_differ += ["grid.extent"] * (abs(extents[0] - extents[1]) < cell)
    return not differences(first, second, may_differ)


def resolution_sets(descriptions: Sequence[Any]) -> list[list[int]]:
    """The indices of three or more descriptions that differ only in spacing, coarsest first."""
    sets: list[tuple[Any, dict[float, int]]] = []
    for n, description in enumerate(descriptions):
        like = (found for first, found in sets if _differ_in_resolution_only(first, description))
        if (members := next(like, None)) is None:
            sets.append((description, members := {}))
        members.setdefault(value_at(description, "grid.spacing"), n)
    return [[each[h] for h in sorted(each, reverse=True)] for _, each in sets if len(each) > 2]
