"""What waves carry away. Arrays are [mode, time], of r h = r (h+ - i hx) and of its rate."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.integrate import cumulative_trapezoid

from folia_tools.analysis.harmonics import Mode, direction_matrices
from folia_tools.arrays import Array, Series

_ROUND_OFF = 1e-10


class Radiated(NamedTuple):
    energy: Series  # so far
    angular_momentum: Series  # about z, so far
    momentum: Array  # x, y, z, in all


def radiated(modes: Sequence[Mode], time: Array, strain: Array, news: Array) -> Radiated:
    def so_far(rate: Array) -> Array:
        return np.asarray(cumulative_trapezoid(rate, time, initial=0) / (16 * np.pi))

    m = np.array([mode[1] for mode in modes])
    energy = so_far(np.sum(np.abs(news) ** 2, axis=0))
    angular_momentum = so_far(m @ np.imag(strain * news.conj()))
    forces = (np.sum(news.conj() * (n @ news), axis=0).real for n in direction_matrices(modes))
    momentum = np.array([so_far(force)[-1] for force in forces])

    # Symmetric waves leave only round-off.
    momentum[np.abs(momentum) < _ROUND_OFF * energy[-1]] = 0
    if np.abs(angular_momentum).max() < _ROUND_OFF * so_far(np.abs(strain * news).sum(0))[-1]:
        angular_momentum[:] = 0
    return Radiated(Series(time, energy), Series(time, angular_momentum), momentum)
