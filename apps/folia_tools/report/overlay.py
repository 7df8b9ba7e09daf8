"""How the runs on one chart are told apart."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from folia_tools import Run, units
from folia_tools.report.figures import COLOURS, DASHES


class Style(NamedTuple):
    label: str
    colour: int
    dashes: int


Overlay = Mapping[Run, Style]
_SPACINGS = ("grid.spacing", "grid.auto.finest")


def alone(run: Run) -> Overlay:
    return {run: Style(run.name, 0, 0)}


def _spacing_in_words(run: Run) -> str:
    return f"h = {run.finest_spacing * units.KM * 1e3:.4g} m"


def _label(run: Run, by_spacing: bool) -> str:
    if not by_spacing:
        return run.name
    # A sweep names a run after a spacing in code units, but a reader wants the finest in metres.
    rest = re.sub(r"(^|_)(spacing|finest)-[^_]*", "", run.name).strip("_")
    return ", ".join(filter(None, [rest, _spacing_in_words(run)]))


def _ranks(values: Sequence[Any]) -> list[int]:
    """Numbers the distinct values as they appear."""
    texts = [json.dumps(value, sort_keys=True) for value in values]
    return list(map(list(dict.fromkeys(texts)).index, texts))


def overlay(runs: Sequence[Run], settings: Sequence[Mapping[str, Any]]) -> Overlay:
    """Line style follows one varied key, the spacing if it can, and colour follows the others."""
    ranks = {key: _ranks([each[key] for each in settings]) for key in (settings or [{}])[0]}
    keys = [key for key in ranks if max(ranks[key]) > 0]
    colours, dashes = list(range(len(runs))), [0] * len(runs)
    if len(keys) > 1:
        dashed = min(keys[::-1], key=lambda key: (key not in _SPACINGS, max(ranks[key])))
        others = _ranks([[each[key] for key in keys if key != dashed] for each in settings])
        distinct = len(set(zip(others, ranks[dashed], strict=True))) == len(runs)
        if distinct and max(others) < len(COLOURS) and max(ranks[dashed]) < len(DASHES):
            colours, dashes = others, ranks[dashed]
    by_spacing = len({run.finest_spacing for run in runs}) > 1
    return {
        run: Style(_label(run, by_spacing), colours[n], dashes[n]) for n, run in enumerate(runs)
    }


def styled(runs: Overlay, run: Run, part: str, index: int) -> Style:
    """For one part of a run, such as a horizon. Parts take whichever of the two means is free."""
    if len(runs) == 1:
        return Style(part, index, 0)
    label, colour, dashes = runs[run]
    dashes_taken = any(style.dashes for style in runs.values())
    return Style(f"{label}, {part}" if part else label, colour, dashes if dashes_taken else index)
