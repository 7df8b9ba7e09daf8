"""The orders at which the paper's merger converges, from the summaries of three runs."""

import numpy as np
from folia_tools.analysis.convergence import Extrapolation, Residuals, residuals, richardson
from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Series
from harness import MILLISECOND
from scipy.signal import savgol_filter
from study_summaries import Summary

SPACINGS = {"0.566": 0.4 * 41 / 29, "0.4": 0.4, "0.283": 0.2 * 41 / 29, "0.2": 0.2}
CONTACT = 7 * MILLISECOND
RINGDOWN_LASTS = 130  # 40 masses, in which the wave falls to a twentieth


def between(series: Series, start: float, end: float) -> Series:
    inside = (series.time >= start) & (series.time <= end)
    return Series(series.time[inside], series.values[inside])


def phase(run: Summary) -> Series:
    return Series(*np.array(run["series"]["wave_phase"]))


def inspiral(run: Summary) -> Series:
    """Echoes of the first burst ripple the phase with a period of about 35, so it is smoothed by
    a cubic over 200. Before 3 ms, the runs differ by less than the ripple that is left."""
    time, values = between(phase(run), 0, CONTACT)
    return between(Series(time, savgol_filter(values, 101, 3)), 3 * MILLISECOND, CONTACT)


def merger(run: Summary) -> Series:
    return between(phase(run), CONTACT, run["figures"]["wave_peak_time"])


def ringdown(run: Summary) -> Series:
    """Time and phase count from the wave's peak, or the merger's error would hide the ringdown's.
    The paper counts from the first horizon, which is only known to the time between searches."""
    age = np.linspace(0, RINGDOWN_LASTS, 66)
    values = at_times(phase(run), run["figures"]["wave_peak_time"] + age)
    return Series(age, values - values[0])


def finest_three(runs: dict[str, Summary]) -> dict[str, Summary]:
    return {name: runs[name] for name in [name for name in SPACINGS if name in runs][-3:]}


def spacings_of(runs: dict[str, Summary]) -> list[float]:
    return [SPACINGS[name] for name in runs]


def phase_residuals(runs: dict[str, Summary]) -> dict[str, Residuals]:
    return {
        stage.__name__: residuals([stage(run) for run in runs.values()])
        for stage in (inspiral, merger, ringdown)
    }


def extrapolated(runs: dict[str, Summary], figure: str) -> Extrapolation:
    return richardson(spacings_of(runs), [run["figures"][figure] for run in runs.values()])
