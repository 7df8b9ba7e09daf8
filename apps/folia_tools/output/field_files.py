"""The slices and volumes of a run. docs/output.md describes the files."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from folia_tools.analysis.blocks import composed, mosaic
from folia_tools.arrays import Block
from folia_tools.errors import BadInputError
from folia_tools.output.files import open_hdf5

Signs = tuple[int, int, int]
# The sign that each element of a symmetry group gives each axis.
SYMMETRY_GROUPS = {
    "none": [(1, 1, 1)],
    "bitant": [(1, 1, 1), (1, 1, -1)],
    "bitant_pi": [(xy, xy, z) for xy in (1, -1) for z in (1, -1)],
    "octant": [(x, y, z) for x in (1, -1) for y in (1, -1) for z in (1, -1)],
}
_NORMALS = {"xy": 2, "xz": 1, "yz": 0}
_MOST_COMPOSED_CELLS = 5e8


def _image(box: Any, component: str, normal: int | None, signs: Signs) -> Block | None:
    """The mirror image of a box, or that image's layer just above zero along `normal`, if any."""
    spacing, dataset = float(box.attrs["spacing"]), box[component]
    centres = [
        start + spacing * np.arange(count)
        for start, count in zip(box.attrs["origin"], dataset.shape[::-1], strict=True)
    ]
    part = [slice(None)] * 3
    if normal is not None:
        layer = round(signs[normal] / 2 - centres[normal][0] / spacing)
        if not 0 <= layer < len(centres[normal]):
            return None
        part[normal] = slice(layer, layer + 1)
    mirrored = [axis for axis in range(3) if signs[axis] < 0]
    values = np.flip(dataset[tuple(part[::-1])].T, mirrored)
    moved = (sign * axis[cut][::sign] for sign, axis, cut in zip(signs, centres, part, strict=True))
    return Block(tuple(moved), np.prod(dataset.attrs["parity"][mirrored]) * values, spacing)


@dataclass(frozen=True)
class Snapshot:
    """One component at one time. Its values are read when they are asked for."""

    component: str
    shape: str  # "xy", "xz", "yz" or "volume"
    time: float
    _file: Path = field(repr=False)
    _symmetry: str = field(repr=False)

    def levels(self, plane: str | None = None, *, unfold: bool = True) -> list[Block]:
        """Each level as one block, coarsest first, with its mirror images unless `unfold` is off.

        Of a volume, `plane` takes the layer of cells next to that plane.
        """
        plane = plane or self.shape
        if plane != self.shape and (self.shape != "volume" or plane not in _NORMALS):
            raise BadInputError(f"a snapshot of the shape {self.shape} holds no plane {plane}")
        group, found = SYMMETRY_GROUPS[self._symmetry if unfold else "none"], []
        cut = None if plane == self.shape else _NORMALS[plane]
        with open_hdf5(self._file) as opened:
            for name in sorted(opened, key=lambda name: int(name.removeprefix("level_"))):
                images = [
                    image
                    for box in opened[name].values()
                    for signs in group
                    if (image := _image(box, self.component, cut, signs))
                ]
                if images:
                    found.append(mosaic(images))
        return found

    def composed(self, level: int = -1, half_width: float | None = None) -> Block:
        """One array at the spacing of `level`, filled from coarser levels where that one ends.

        It spans that level, or the grid within `half_width` of the origin along each axis.
        """
        levels = self.levels()
        if not -len(levels) <= level < len(levels):
            raise BadInputError(f"there is no level {level}: the last is {len(levels) - 1}")
        levels = levels[: level % len(levels) + 1]
        centres, spacing = list(levels[-1].centres), levels[-1].spacing
        if half_width is not None:
            if not half_width >= spacing:
                raise BadInputError(f"half_width must be at least the spacing, {spacing:g}")
            for axis, coarse in enumerate(levels[0].centres):
                if axis != _NORMALS.get(self.shape):
                    count = round(min(half_width, coarse[-1] + levels[0].spacing / 2) / spacing)
                    centres[axis] = spacing * (np.arange(-count, count) + 0.5)
        if (cells := math.prod(map(len, centres))) > _MOST_COMPOSED_CELLS:
            raise BadInputError(f"that is {cells:.2g} cells; lower `level` or `half_width`")
        return composed(levels, centres)


def snapshots(folder: Path, symmetry: str) -> dict[tuple[str, str], list[Snapshot]]:
    """By shape and component, in order of time."""
    found: dict[tuple[str, str], list[Snapshot]] = {}
    for shape in (*_NORMALS, "volume"):
        for file in (folder / "fields").glob(f"{shape}_[0-9]*.h5"):
            with open_hdf5(file) as opened:
                names = [name for name in opened.get("level_0/box_0", ()) if name != "covered"]
                time = float(opened.attrs["time"])
            for name in names:
                snapshot = Snapshot(name, shape, time, file, symmetry)
                found.setdefault((shape, name), []).append(snapshot)
    return {key: sorted(found[key], key=lambda each: each.time) for key in sorted(found)}
