"""The angular frequency below which Psi4 holds only drift. Series are evenly spaced."""

from collections.abc import Mapping

import numpy as np
from scipy import fft

from folia_tools.analysis.harmonics import Mode
from folia_tools.analysis.integration import Spectrum
from folia_tools.analysis.waves import phase
from folia_tools.arrays import Series

# A binary's cut-off over its lowest frequency: the usual choice, and then lower ones.
FRACTIONS = (0.75, 0.65, 0.55, 0.45, 0.35)
_CYCLES = 2
# The share of a window's power that one rotating tone must hold. A real signal reaches 0.5.
_LEAST_COHERENCE = 0.65


def mode_cutoff(cutoff: float, m: int) -> float:
    """A binary radiates mode m at m times its orbital frequency. `cutoff` is that of m = 2."""
    return cutoff * abs(m) / 2 if m else cutoff


def lowest_rotating_frequency(mode: Series) -> float | None:
    """The lowest frequency at which a mode turns steadily for two cycles, if it ever does.

    Junk radiation and noise do not turn steadily, however strong they are. Windows begin between
    time 0 and the decay of the signal, since a tail or an echo may be slower than the orbit.
    """
    values = mode.values[mode.time >= 0]
    count, size = len(values), np.abs(values)
    if count < 8 or not size.any():
        return None
    if np.vdot(values[:-1], values[1:]).imag < 0:
        values = values.conj()
    last_start = np.searchsorted(np.cumsum(size), 0.9 * size.sum())
    sums = np.cumsum(np.pad([values, size**2], ((0, 0), (1, 0))), axis=1)
    best, best_width = np.full(count, _LEAST_COHERENCE), np.zeros(count)
    for n in np.unique(np.geomspace(8, count, int(50 * np.log(count / 8)) + 1).astype(int)):
        starts = min(count - n, int(last_start)) + 1
        tone = np.cumsum(values * np.exp(-2j * np.pi * _CYCLES / n * np.arange(count)))
        in_tone = np.abs(tone[n - 1 : n - 1 + starts] - np.append(0, tone[: starts - 1])) / n
        mean, power = (sums[:, n : n + starts] - sums[:, :starts]) / n
        # The floor keeps round-off and the faintest precursors out.
        coherence = in_tone**2 / (power.real - np.abs(mean) ** 2 + 1e-8 * size.max() ** 2)
        better = np.flatnonzero(coherence > best[:starts])
        best[better], best_width[better] = coherence[better], n
    longest = best_width.max() * (mode.time[1] - mode.time[0])
    return float(2 * np.pi * _CYCLES / longest) if longest else None


def binary_cutoff(spectra: Mapping[Mode, Spectrum], lowest: float) -> float:
    """Three quarters of the lowest frequency, or less if that clearly spares part of the signal.

    A lower cut-off shrinks the strain below it if that is signal, and swells it if it is drift.
    """

    def strain_below(fraction: float) -> float:
        cutoffs = ((each, mode_cutoff(fraction * lowest, m)) for (_, m), each in spectra.items())
        return sum(each.power_below(cutoff) / cutoff**4 for each, cutoff in cutoffs)

    # Each step down has to pay for itself, since drift spoils the whole of a waveform.
    costs = [strain_below(fraction) * 1.5**n for n, fraction in enumerate(FRACTIONS)]
    return FRACTIONS[int(np.argmin(costs))] * lowest


def burst_cutoff(mode: Series) -> float:
    """For waves that come from no orbit: below all but 0.1% of the power of Psi4.

    It stays between an eighth and a half of the median frequency, since drift has power too.
    """
    size = fft.next_fast_len(8 * len(mode.time))
    omega = np.abs(2 * np.pi * fft.fftfreq(size, mode.time[1] - mode.time[0]))
    order = np.argsort(omega)
    power = np.cumsum(np.abs(fft.fft(mode.values - mode.values.mean(), size)[order]) ** 2)
    low, median = omega[order][np.searchsorted(power, np.array([1e-3, 0.5]) * power[-1])]
    return float(np.clip(low, median / 8, median / 2))


def initial_orbital_frequency(track: Series) -> float | None:
    """The mean over the first half turn of x + iy about the origin, or over as much as there is."""
    turned = np.abs(phase(track).values - np.angle(track.values[0]))
    last = min([*np.flatnonzero(turned >= np.pi), len(turned) - 1])
    radius = np.abs(track.values[: last + 1])
    # A body that sits at the origin or falls through it has no orbit, whatever its angle does.
    if turned[last] < 0.2 or np.diff(turned[: last + 1]).max() > np.pi / 4:
        return None
    if radius.min() <= radius.max() / 2:
        return None
    return float(turned[last] / (track.time[last] - track.time[0]))
