"""Amplitude, phase and frequency of one mode."""

import numpy as np
from scipy import fft, signal

from folia_tools.analysis.interpolation import evenly_spaced
from folia_tools.arrays import Series

# The share of the record at each end that is faded out before a Fourier transform.
_TAPER = 0.05


def amplitude(mode: Series) -> Series:
    return Series(mode.time, np.abs(mode.values))


def phase(mode: Series) -> Series:
    """The continuous phi of A exp(i phi)."""
    return Series(mode.time, np.unwrap(np.angle(mode.values)))


def frequency(mode: Series) -> Series:
    """The angular frequency |d phi / dt|."""
    return Series(mode.time, np.abs(np.gradient(phase(mode).values, mode.time, edge_order=2)))


def audible(mode: Series) -> Series:
    """The stretch between the first and last time that the amplitude is 1% of its peak."""
    size = np.abs(mode.values)
    first, last = np.flatnonzero(size >= 0.01 * size.max())[[0, -1]]
    return Series(mode.time[first : last + 1], mode.values[first : last + 1])


def analytic_signal(series: Series) -> Series:
    """Gives a real oscillation the imaginary part that defines its amplitude and phase.

    The faded end of the record is left out of the result.
    """
    time, values = evenly_spaced(series)
    count, padded = len(time), fft.next_fast_len(4 * len(time))
    spectrum = fft.fft(values.real * signal.windows.tukey(count, 2 * _TAPER), padded)
    spectrum *= 1 - np.sign(fft.fftfreq(padded))
    kept = count - int(_TAPER * count)
    return Series(time[:kept], fft.ifft(spectrum)[:kept])
