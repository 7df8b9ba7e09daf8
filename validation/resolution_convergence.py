"""The orders at which the paper's merger converges, from the summaries of three runs."""

from collections.abc import Iterator

import numpy as np
from folia_tools.analysis.convergence import (
    Extrapolation,
    Residuals,
    overall_order,
    residuals,
    richardson,
)
from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Series
from harness import MILLISECOND, REMNANT_MASS, REMNANT_SPIN, Finding, near
from scipy.signal import savgol_filter
from study_summaries import Summary

SPACINGS = {"0.566": 0.4 * 41 / 29, "0.4": 0.4, "0.283": 0.2 * 41 / 29, "0.2": 0.2}
CONTACT = 7 * MILLISECOND
RINGDOWN_LASTS = 130  # 40 masses, in which the wave falls to a twentieth
LEAST_ORDERS = {"inspiral": 2.5, "merger": 1.8, "ringdown": 1.6}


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
    peak = run["figures"]["wave_peak_time"]
    return between(phase(run), peak, peak + RINGDOWN_LASTS)


def aligned_ringdown(run: Summary) -> Series:
    """Time and phase count from the wave's peak, so that the merger's error drops out.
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
        for stage in (inspiral, merger, ringdown, aligned_ringdown)
    }


def extrapolated(runs: dict[str, Summary], figure: str) -> Extrapolation:
    return richardson(spacings_of(runs), [run["figures"][figure] for run in runs.values()])


def findings(runs: dict[str, Summary]) -> Iterator[Finding]:
    differences = phase_residuals(runs)
    for stage, least in LEAST_ORDERS.items():
        order = overall_order(spacings_of(runs), differences[stage])
        yield Finding(f"order of the phase in the {stage}", order, least)
    apart = np.abs(differences["aligned_ringdown"].fine.values).max()
    yield Finding("aligned ringdowns of the finer two runs", apart, 0, 0.15)
    # The paper's values, each within the error that it gives.
    finest = list(runs.values())[-1]["figures"]
    yield near("remnant's mass", finest["remnant_mass"], REMNANT_MASS, 0.009)
    yield near("extrapolated spin", extrapolated(runs, "remnant_spin").limit, REMNANT_SPIN, 0.003)
    yield near("first horizon in ms", finest["first_horizon"] / MILLISECOND, 8.94, 0.09)
