"""The landmarks of a strain. Series are evenly spaced, and frequencies are angular."""

import numpy as np
from scipy import fft, signal

from folia_tools.analysis import waves
from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Array, Series

# A black hole rings down within three cycles, or five at a spin of 0.95.
_POST_MERGER_CYCLES = 6


def _vertex(x: Array, y: Array, top: int) -> float:
    """Where the parabola through a local maximum and its neighbours peaks."""
    before, at, after = y[top - 1 : top + 2]
    return float(x[top] + (x[1] - x[0]) * (after - before) / (4 * at - 2 * (before + after)))


def peak_time(amplitude: Series) -> float | None:
    """None unless the amplitude has clearly fallen since, so an inspiral alone has no peak."""
    time, size = amplitude
    top = int(np.argmax(size))
    if top == 0 or size[top:].min() > 0.6 * size[top]:
        return None
    return _vertex(time, size, top)


def frequency_at(mode: Series, time: float) -> float:
    return float(at_times(waves.frequency(mode), time))


def post_merger_frequency(mode: Series, merger_time: float) -> float | None:
    """The highest peak of the spectrum above the merger's frequency, if a remnant rings on."""
    after = mode.values[mode.time >= merger_time]
    loud = np.abs(after) > 0.1 * np.abs(after[0])
    turns = np.angle(after[1:] * after[:-1].conj())[loud[1:]].sum() / (2 * np.pi)
    if abs(turns) < _POST_MERGER_CYCLES:
        return None
    size = fft.next_fast_len(32 * len(after))
    spectrum = np.abs(fft.fft(after * signal.windows.tukey(len(after), 0.1), size))
    omega = np.sign(turns) * 2 * np.pi * fft.fftfreq(size, mode.time[1] - mode.time[0])
    peaks = signal.find_peaks(spectrum)[0]
    peaks = peaks[omega[peaks] > frequency_at(mode, merger_time)]
    return _vertex(omega, spectrum, peaks[np.argmax(spectrum[peaks])]) if len(peaks) else None
