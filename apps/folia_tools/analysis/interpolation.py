"""Interpolation whose error is far below that of the evolution, in time and in space."""

import numpy as np
from scipy.interpolate import make_interp_spline

from folia_tools.arrays import Array, Series

# Eighth order, so that the order of sixth-order differences can still be measured.
STENCIL = 8


def at_times(series: Series, times: Array | float) -> Array:
    """The series on a quintic spline, or of lower degree if it is too short for that."""
    degree = min(5, len(series.time) - 1)
    return np.asarray(make_interp_spline(series.time, series.values, k=degree)(times))


def evenly_spaced(series: Series) -> Series:
    """The series at its usual step. The step changes when another level takes over a sphere."""
    steps = np.diff(series.time)
    if np.ptp(steps) <= 1e-9 * steps[0]:
        return series
    count = round(float(np.ptp(series.time) / np.median(steps))) + 1
    times = np.linspace(series.time[0], series.time[-1], count)
    return Series(times, at_times(series, times))


def along_axis(values: Array, axis: int, centres: Array, targets: Array) -> Array:
    """Lagrange interpolation from evenly spaced cell centres, one-sided near the ends.

    A target outside the cells, or whose stencil holds a NaN, gives NaN.
    """
    if len(centres) == 1:
        return np.take(values, np.zeros(len(targets), dtype=int), axis)
    width = min(STENCIL, len(centres))
    position = (targets - centres[0]) / (centres[1] - centres[0])
    first = np.clip(np.floor(position).astype(int) - (width // 2 - 1), 0, len(centres) - width)
    outside = (position < -0.5) | (position > len(centres) - 0.5)
    rows = np.moveaxis(values, axis, -1)
    result = np.zeros((*rows.shape[:-1], len(targets)))
    for node in range(width):
        weight = np.where(outside, np.nan, 1.0)
        for other in range(width):
            if other != node:
                weight *= (position - first - other) / (node - other)
        result += weight * rows[..., first + node]
    return np.moveaxis(result, -1, axis)
