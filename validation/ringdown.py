"""The fundamental (2, 2) mode of a remnant: a run's, and that of a Kerr hole."""

import numpy as np
from harness import Array
from numpy.typing import NDArray


def kerr_mode(mass: float, spin: float) -> tuple[float, float]:
    """The frequency and decay rate of the fundamental (2, 2) mode (arXiv:gr-qc/0512160)."""
    frequency = (1.5251 - 1.1568 * (1 - spin) ** 0.1292) / mass
    quality = 0.7000 + 1.4187 * (1 - spin) ** -0.4990
    return frequency, frequency / (2 * quality)


def fitted_mode(time: Array, psi4: NDArray[np.complex128], mass: float) -> tuple[float, float]:
    """The frequency and decay rate from 10 to 40 masses after the peak, where one mode is left."""
    since_peak = (time - time[np.argmax(np.abs(psi4))]) / mass
    if not since_peak[-1] > 40:
        return np.nan, np.nan
    ringing = (since_peak > 10) & (since_peak < 40)
    turning = np.polyfit(time[ringing], np.unwrap(np.angle(psi4[ringing])), 1)[0]
    growth = np.polyfit(time[ringing], np.log(np.abs(psi4[ringing])), 1)[0]
    return abs(turning), -growth
