"""What a page holds. All strings are plain text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from folia_tools import units
from folia_tools.analysis.sampling import gaps
from folia_tools.arrays import Array, Series


class Curve(NamedTuple):
    label: str
    x: Array
    y: Array
    colour: int = 0
    dashes: int = 0


def over_time(
    label: str, series: Series, scale: float = 1, colour: int = 0, dashes: int = 0
) -> Curve:
    """The line breaks at any gap in the record."""
    time, values = (np.insert(each, gaps(series.time) + 1, np.nan) for each in series)
    return Curve(label, time * units.MS, values * scale, colour, dashes)


@dataclass
class Chart:
    name: str  # of its files
    title: str
    caption: str
    y_label: str
    curves: list[Curve]
    x_label: str = "t [ms]"
    log: bool = False
    is_map: bool = False  # both axes are lengths
    y_range: tuple[float, float] | None = None


@dataclass
class Drawing:
    name: str
    title: str
    caption: str
    draw: Callable[[Any], None]  # on a matplotlib Figure
    wide: bool = False


class Link(NamedTuple):
    text: str
    path: str


class Status(NamedTuple):
    word: str


Cell = str | float | bool | Link | Status | None


@dataclass
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    wide: bool = True


@dataclass
class Note:
    text: str


@dataclass
class Listing:
    title: str
    text: str


Item = Chart | Drawing | Table | Note | Listing


@dataclass
class Section:
    title: str
    items: list[Item]


class Fact(NamedTuple):
    label: str
    value: str
    unit: str = ""


@dataclass
class Page:
    kind: str
    title: str
    status: str
    subtitle: str
    facts: list[Fact]
    sections: list[Section]
    alerts: list[str] = field(default_factory=list)
