"""Differences between fields on grids whose cell centres do not coincide."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from folia_tools.analysis.interpolation import along_axis
from folia_tools.arrays import Array

NORMS = ("L1", "L2", "maximum")


class Block(NamedTuple):
    """Values at the cell centres of a box. An axis that a slice cuts has one centre."""

    centres: tuple[Array, ...]  # x, y, z
    values: Array  # [x, y, z], NaN where there is no cell
    spacing: float


class Sphere(NamedTuple):
    centre: Sequence[float]
    radius: float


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


def resampled(block: Block, centres: Sequence[Array]) -> Array:
    values = block.values
    for axis, targets in enumerate(centres):
        values = along_axis(values, axis, block.centres[axis], targets)
    return values


def _outside(centres: Sequence[Array], sphere: Sphere) -> Array:
    offsets = np.ix_(*(axis - at for axis, at in zip(centres, sphere.centre, strict=True)))
    return np.asarray(sum(offset**2 for offset in offsets) > sphere.radius**2)


def difference_norms(blocks: Sequence[Block], excluded: Sequence[Sphere] = ()) -> Array:
    """[pair, norm] of coarse - medium and medium - fine, over the coarse cells that all cover."""
    centres, coarse, _ = blocks[0]
    medium, fine = (resampled(block, centres) for block in blocks[1:])
    counted = np.isfinite(coarse + medium + fine)
    for sphere in excluded:
        counted &= _outside(centres, sphere)
    if not counted.any():
        return np.full((2, len(NORMS)), np.nan)
    sizes = np.abs([(coarse - medium)[counted], (medium - fine)[counted]])
    # Round-off has no order of convergence.
    if sizes.max() < 1e-13 * np.abs(coarse[counted]).max():
        sizes[:] = 0
    return np.stack([sizes.mean(1), np.sqrt((sizes**2).mean(1)), sizes.max(1)], axis=1)
