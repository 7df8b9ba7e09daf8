"""The slices and volumes of a run. docs/output.md describes the files."""

from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np

from folia_tools.analysis.fields import Block, mosaic

# The sign that each element of a symmetry group gives each axis.
SYMMETRY_GROUPS = {
    "none": [(1, 1, 1)],
    "bitant": [(1, 1, 1), (1, 1, -1)],
    "bitant_pi": [(xy, xy, z) for xy in (1, -1) for z in (1, -1)],
    "octant": [(x, y, z) for x in (1, -1) for y in (1, -1) for z in (1, -1)],
}
NORMALS = {"xy": 2, "xz": 1, "yz": 0, "volume": 2}  # a volume is pictured in the xy plane


class Snapshot(NamedTuple):
    file: Path
    shape: str
    time: float


def _open(file: Path) -> Any:
    return h5py.File(file, "r", locking=False)


def snapshots(folder: Path) -> dict[tuple[str, str], list[Snapshot]]:
    """The files of a run by shape and component, in order of time."""
    found: dict[tuple[str, str], list[Snapshot]] = {}
    for shape in NORMALS:
        for file in sorted((folder / "fields").glob(f"{shape}_[0-9]*.h5")):
            with _open(file) as opened:
                names = [name for name in opened.get("level_0/box_0", ()) if name != "covered"]
                snapshot = Snapshot(file, shape, float(opened.attrs["time"]))
            for name in names:
                found.setdefault((shape, name), []).append(snapshot)
    return found


def _block(box: Any, component: str, layers: slice = slice(None)) -> Block:
    spacing, dataset = float(box.attrs["spacing"]), box[component]
    x, y, z = (
        start + spacing * np.arange(count)
        for start, count in zip(box.attrs["origin"], dataset.shape[::-1], strict=True)
    )
    return Block((x, y, z[layers]), dataset[layers].T, spacing)


def read_level(snapshot: Snapshot, component: str, level: int) -> Block | None:
    """The stored part of one level."""
    with _open(snapshot.file) as opened:
        boxes = [_block(box, component) for box in opened.get(f"level_{level}", {}).values()]
    return mosaic(boxes) if boxes else None


def _images(block: Block, parity: Any, symmetry: str, normal: int) -> list[Block]:
    images = []
    for signs in SYMMETRY_GROUPS[symmetry]:
        if signs[normal] > 0:
            mirrored = [axis for axis in range(3) if signs[axis] < 0]
            centres = (sign * axis[::sign] for sign, axis in zip(signs, block.centres, strict=True))
            values = np.prod(parity[mirrored]) * np.flip(block.values, mirrored)
            images.append(Block(tuple(centres), values, block.spacing))
    return images


def read_plane(snapshot: Snapshot, component: str, symmetry: str) -> list[Block]:
    """Each level in the plane through the origin, unfolded over the whole of that plane.

    Of a volume, this is the layer of cells just above z = 0.
    """
    levels = []
    with _open(snapshot.file) as opened:
        for name in sorted(opened, key=lambda name: int(name.removeprefix("level_"))):
            blocks = []
            for box in opened[name].values():
                layers = slice(None)
                if snapshot.shape == "volume":
                    layer = round(0.5 - box.attrs["origin"][2] / box.attrs["spacing"])
                    if not 0 <= layer < len(box[component]):
                        continue
                    layers = slice(layer, layer + 1)
                block, parity = _block(box, component, layers), box[component].attrs["parity"]
                blocks += _images(block, parity, symmetry, NORMALS[snapshot.shape])
            if blocks:
                levels.append(mosaic(blocks))
    return levels
