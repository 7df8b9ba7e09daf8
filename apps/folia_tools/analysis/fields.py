"""Differences between fields on grids whose cell centres do not coincide."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from folia_tools.analysis.interpolation import along_axis
from folia_tools.arrays import Array, Block

NORMS = ("L1", "L2", "maximum")


class Sphere(NamedTuple):
    centre: Sequence[float]
    radius: float


def resampled(block: Block, centres: Sequence[Array]) -> Array:
    values = block.values
    for axis, targets in enumerate(centres):
        values = along_axis(values, axis, block.centres[axis], targets)
    return values


def _outside(centres: Sequence[Array], sphere: Sphere) -> Array:
    offsets = np.ix_(*(axis - at for axis, at in zip(centres, sphere.centre, strict=True)))
    return np.asarray(sum(offset**2 for offset in offsets) > sphere.radius**2)


def _norms(sizes: Array) -> Array:
    return np.stack([sizes.mean(1), np.sqrt((sizes**2).mean(1)), sizes.max(1)], axis=1)


def _on_coarse_cells(blocks: Sequence[Block], excluded: Sequence[Sphere]) -> Array:
    """[block, cell], for the cells of the first block that all cover."""
    centres = blocks[0].centres
    values = np.array([blocks[0].values, *(resampled(block, centres) for block in blocks[1:])])
    counted = np.isfinite(values).all(axis=0)
    for sphere in excluded:
        counted &= _outside(centres, sphere)
    return np.asarray(values[:, counted])


def size_norms(blocks: Sequence[Block], excluded: Sequence[Sphere] = ()) -> Array:
    """[block, norm] of a field that should vanish, over the coarse cells that all cover."""
    values = _on_coarse_cells(blocks, excluded)
    return _norms(np.abs(values)) if values.size else np.full((len(blocks), len(NORMS)), np.nan)


def difference_norms(blocks: Sequence[Block], excluded: Sequence[Sphere] = ()) -> Array:
    """[pair, norm] of coarse - medium and medium - fine, over the coarse cells that all cover."""
    values = _on_coarse_cells(blocks, excluded)
    if not values.size:
        return np.full((2, len(NORMS)), np.nan)
    sizes = np.abs(np.diff(values, axis=0))
    # Round-off has no order of convergence.
    if sizes.max() < 1e-13 * np.abs(values[0]).max():
        sizes[:] = 0
    return _norms(sizes)
