"""The first and last picture of each field that a run wrote."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from folia_tools import Run, Snapshot
from folia_tools.report.content import Drawing, Item, Note, Section
from folia_tools.report.figures import plain
from folia_tools.report.planes import COMPONENTS, Picture, colouring_of, component_named, near_view

_MOST_PICTURES = 12


def _draw(run: Run, snapshots: Sequence[Snapshot], figure: Any) -> None:
    plane = snapshots[0].shape.replace("volume", "xy")
    ends = [Picture(run, each, plane) for each in [snapshots[0], snapshots[-1]][: len(snapshots)]]
    near = near_view(ends)
    panels = [(each, near, "") for each in ends]
    if near != ends[-1].whole:
        panels.append((ends[-1], ends[-1].whole, ", whole grid"))

    colouring = colouring_of(np.concatenate([each.extremes for each in ends]))
    figure.set_size_inches(11.5, 3.7)
    row = figure.subplots(1, len(panels), squeeze=False)[0]
    for axes, (picture, limits, view) in zip(row, panels, strict=True):
        image = picture.draw(axes, limits, colouring)
        axes.set_title(picture.title + view, fontsize=9.5)
    label = component_named(snapshots[0].component).label
    figure.colorbar(image, ax=row, label=plain(label), pad=0.02, aspect=25)


def slice_section(run: Run) -> Section:
    found = run.fields
    shown = [key for key in found if key[0] != "volume" or ("xy", key[1]) not in found]
    shown.sort(key=lambda key: key[1] not in COMPONENTS)
    items: list[Item] = []
    for shape, component in shown[:_MOST_PICTURES]:
        title = component_named(component).title
        plane = "just above z = 0" if shape == "volume" else f"in the {shape} plane"
        caption = "Lines mark the edges of the refinement levels." if run.levels > 1 else ""
        caption += " A circle has a horizon's mean radius." if run.horizons else ""
        draw = partial(_draw, run, found[shape, component])
        items.append(Drawing(f"{shape}_{component}", f"{title} {plane}", caption, draw, wide=True))
    if len(shown) > _MOST_PICTURES:
        items.append(Note(f"{len(shown) - _MOST_PICTURES} more are in the folder fields/."))
    if not found:
        items.append(Note("This run wrote no fields. Ask for them with output.fields."))
    return Section("Slices", items)
