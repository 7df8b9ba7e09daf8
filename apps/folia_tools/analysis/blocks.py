"""Putting boxes of cells together."""

from collections.abc import Sequence

import numpy as np

from folia_tools.arrays import Array, Block


def mosaic(blocks: Sequence[Block]) -> Block:
    """The boxes of one level as a single block."""
    spacing = blocks[0].spacing
    lower = np.min([[axis[0] for axis in block.centres] for block in blocks], axis=0)
    upper = np.max([[axis[-1] for axis in block.centres] for block in blocks], axis=0)
    shape = np.rint((upper - lower) / spacing).astype(int) + 1
    values = np.full(shape, np.nan)
    for block in blocks:
        first = np.rint(([axis[0] for axis in block.centres] - lower) / spacing).astype(int)
        values[tuple(map(slice, first, first + block.values.shape))] = block.values
    centres = (start + spacing * np.arange(n) for start, n in zip(lower, shape, strict=True))
    return Block(tuple(centres), values, spacing)


def composed(levels: Sequence[Block], centres: Sequence[Array]) -> Block:
    """At each point, the value of the cell that holds it on the last level that has one."""
    values = np.full([len(axis) for axis in centres], np.nan)
    for level in levels:
        cells = [
            np.rint((wanted - own[0]) / level.spacing).astype(int)
            for wanted, own in zip(centres, level.centres, strict=True)
        ]
        inside = [(i >= 0) & (i < n) for i, n in zip(cells, level.values.shape, strict=True)]
        found = level.values[np.ix_(*(i[ok] for i, ok in zip(cells, inside, strict=True)))]
        part = np.ix_(*inside)
        values[part] = np.where(np.isnan(found), values[part], found)
    return Block(tuple(centres), values, levels[-1].spacing)
