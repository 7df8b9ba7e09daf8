"""From the modes of r Psi4 to strain and radiated energy and angular momentum.

Psi4 is the second time derivative of h = h+ - i hx.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.integrate import cumulative_trapezoid

from folia_tools.analysis.interpolation import evenly_spaced
from folia_tools.arrays import Array, Series

Modes = Mapping[tuple[int, int], Series]  # by (l, m)

# The share of the record at each end that is faded out before a Fourier transform.
TAPER = 0.05


class Radiated(NamedTuple):
    energy: Series
    angular_momentum: Series  # about z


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


def initial_orbital_frequency(track: Series) -> float | None:
    """The mean over the first half turn of x + iy about the origin, if it makes one."""
    turned = np.abs(phase(track).values - np.angle(track.values[0]))
    after = np.flatnonzero(turned >= np.pi)
    # A body that sits at the origin or falls through it jumps in angle.
    if len(after) == 0 or np.diff(turned[: after[0] + 1]).max() > np.pi / 4:
        return None
    return float(turned[after[0]] / (track.time[after[0]] - track.time[0]))


def default_cutoff(duration: float, orbital_frequency: float | None) -> float:
    """The angular frequency below which an m = 2 mode is taken to hold only drift."""
    if orbital_frequency:
        return 0.75 * 2 * orbital_frequency
    return 2 * (2 * np.pi / duration)


def mode_cutoff(cutoff: float, m: int) -> float:
    """A binary radiates mode m at m times its orbital frequency. `cutoff` is that of m = 2."""
    return cutoff * abs(m) / 2 if m else cutoff


def _window(count: int) -> Array:
    from_end = np.minimum(np.arange(count), np.arange(count)[::-1]) / (TAPER * count)
    return np.asarray(np.sin(np.pi / 2 * np.minimum(from_end, 1)) ** 2)


def _without_faded_end(time: Array, values: Array) -> Series:
    kept = len(time) - int(TAPER * len(time))
    return Series(time[:kept], values[:kept])


def fixed_frequency_integral(series: Series, cutoff: float, times: int) -> Series:
    """Integrates in frequency, treating those below `cutoff` as `cutoff` (arXiv:1006.1632).

    The faded end of the record is left out of the result.
    """
    time, values = evenly_spaced(series)
    count = len(time)
    padded = fft.next_fast_len(4 * count)
    omega = 2 * np.pi * fft.fftfreq(padded, time[1] - time[0])
    fixed = np.copysign(np.maximum(np.abs(omega), cutoff), omega)
    spectrum = fft.fft(values * _window(count), padded) / (1j * fixed) ** times
    # Frequencies with no partner of the other sign would give a real signal an imaginary part.
    spectrum[0] = 0 if times % 2 else spectrum[0]
    if padded % 2 == 0:
        spectrum[padded // 2] = 0
    return _without_faded_end(time, fft.ifft(spectrum))


def analytic_signal(series: Series) -> Series:
    """Gives a real oscillation the imaginary part that defines its amplitude and phase."""
    time, values = evenly_spaced(series)
    padded = fft.next_fast_len(4 * len(time))
    spectrum = fft.fft(values.real * _window(len(time)), padded)
    spectrum *= 1 - np.sign(fft.fftfreq(padded))
    return _without_faded_end(time, fft.ifft(spectrum))


def strain(mode: Series, m: int, cutoff: float) -> Series:
    """r (h+ - i hx) of one mode."""
    return fixed_frequency_integral(mode, mode_cutoff(cutoff, m), 2)


def radiated(modes: Modes, cutoff: float) -> Radiated:
    """What has crossed the sphere so far, summed over modes that share their times."""
    powers, torques = [], []
    for (_, m), mode in modes.items():
        time, news = fixed_frequency_integral(mode, mode_cutoff(cutoff, m), 1)
        powers.append(np.abs(news) ** 2)
        torques.append(m * np.imag(strain(mode, m, cutoff).values * np.conj(news)))

    def total(rates: list[Array]) -> Series:
        rate = np.sum(rates, axis=0) / (16 * np.pi)
        return Series(time, cumulative_trapezoid(rate, time, initial=0))

    energy, angular_momentum = total(powers), total(torques)
    # Waves with no sense of rotation leave only round-off.
    if np.abs(angular_momentum.values).max() < 1e-12 * energy.values[-1] / cutoff:
        angular_momentum.values[:] = 0
    return Radiated(energy, angular_momentum)
