"""Self-convergence of three resolutions, whose errors are taken to follow a power of the spacing.

Everything is listed from coarse to fine. The ratios of the spacings need not be equal.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Series

_LARGEST_ORDER = 30.0
# Below this range an extrapolation is mostly correction. No scheme of Folia's lies above it, so an
# order there is an accident, and the small error that it implies is false.
CREDIBLE_ORDERS = (1.0, 8.0)


class Extrapolation(NamedTuple):
    order: float
    limit: float  # NaN unless the values converge


class Residuals(NamedTuple):
    coarse: Series  # coarse minus medium
    fine: Series  # medium minus fine


def residual_ratio(spacings: Sequence[float], order: float) -> float:
    """(coarse - medium) / (medium - fine) at an order of convergence."""
    up, down = math.log(spacings[0] / spacings[1]), math.log(spacings[2] / spacings[1])
    if order == 0:
        return -up / down
    return -math.expm1(order * up) / math.expm1(order * down)


def order_of(spacings: Sequence[float], coarse: float, fine: float) -> float:
    """The order that two residuals imply: negative if they diverge, NaN if none fits."""
    ratio = coarse / fine if fine else math.nan
    bracket = (-_LARGEST_ORDER, _LARGEST_ORDER)
    if not residual_ratio(spacings, bracket[0]) < ratio < residual_ratio(spacings, bracket[1]):
        return math.nan
    return float(brentq(lambda order: math.log(residual_ratio(spacings, order) / ratio), *bracket))


def is_credible(order: float) -> bool:
    return CREDIBLE_ORDERS[0] <= round(order, 2) <= CREDIBLE_ORDERS[1]


def order_to_zero(spacings: Sequence[float], sizes: Sequence[float]) -> float:
    """The lower of the two orders at which three sizes of a constraint approach zero."""
    if not min(sizes) > 0 or not math.isfinite(sum(sizes)):
        return math.nan
    return float(np.min(np.diff(np.log(sizes)) / np.diff(np.log(spacings))))


def richardson(spacings: Sequence[float], values: Sequence[float]) -> Extrapolation:
    """The value at zero spacing, at the order that the three values themselves show."""
    order = order_of(spacings, values[0] - values[1], values[1] - values[2])
    if not order > 1e-6:
        return Extrapolation(order, math.nan)
    correction = (values[2] - values[1]) / ((spacings[1] / spacings[2]) ** order - 1)
    return Extrapolation(order, values[2] + correction)


def residuals(series: Sequence[Series]) -> Residuals:
    """The differences at those times of the coarse run that all three span."""
    start, end = max(each.time[0] for each in series), min(each.time[-1] for each in series)
    time = series[0].time[(series[0].time >= start) & (series[0].time <= end)]
    coarse, medium, fine = (at_times(each, time) for each in series)
    return Residuals(Series(time, coarse - medium), Series(time, medium - fine))


def overall_order(spacings: Sequence[float], differences: Residuals) -> float:
    """The order from the time averages of the residuals' sizes."""
    coarse, fine = (float(np.mean(np.abs(each.values))) for each in differences)
    return order_of(spacings, coarse, fine)
