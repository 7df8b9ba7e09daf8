"""Breaks in a record, such as a resumed run leaves if it did without a plugin for a while."""

import numpy as np

from folia_tools.arrays import Array


def gaps(time: Array, longest_step: float = 0) -> Array:
    """The indices of the samples that a gap follows. No step up to `longest_step` is a gap."""
    steps = np.diff(time)
    if len(steps) < 3:
        return np.zeros(0, dtype=int)
    around = np.pad(steps, 1)
    # The step doubles, and stays doubled, when a coarser level takes over a sphere. Two gaps may
    # lie side by side, which only the comparison with the usual step finds.
    isolated = steps > 2.5 * np.maximum(around[:-2], around[2:])
    beyond_any_level = (longest_step > 0) & (steps > 2.5 * np.median(steps))
    return np.flatnonzero((isolated | beyond_any_level) & (steps > 1.001 * longest_step))
