"""Psi4 as the spheres recorded it, and the waveform that a run's spheres give together."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from folia_tools import BadInputError, Run, Series, Waveform
from folia_tools.analysis import waves
from folia_tools.analysis.harmonics import Mode


@cache
def waveform_of(run: Run, cutoff: float | None) -> Waveform | str:
    """The waveform, or why there is none."""
    try:
        return run.waveform(cutoff=cutoff)
    except BadInputError as error:
        return str(error)


def best_radius(runs: Sequence[Run], cutoff: float | None) -> float | None:
    """The outermost sphere that the waveform of every run trusts."""
    found = [waveform_of(run, cutoff) for run in runs]
    radii = (set(each.radii if isinstance(each, Waveform) else ()) for each in found)
    return max(set.intersection(*radii), default=None)


def strongest_mode(modes: dict[Mode, Series]) -> Mode:
    """Among those with m >= 0, if there are any."""
    return max(modes, key=lambda key: (key[1] >= 0, np.nansum(np.abs(modes[key].values) ** 2)))


def retarded(run: Run, radius: float, key: Mode) -> Series:
    time, values = run.psi4[radius][key]
    return Series(time - radius, values)


def oscillation(run: Run, radius: float, key: Mode) -> Series:
    """A mode as A exp(i phi) against t - r, where it is strong enough to have a phase."""
    mode = retarded(run, radius, key)
    turning = abs(np.vdot(mode.values[:-1], mode.values[1:]).imag)
    is_real = key[1] == 0 or turning <= 1e-9 * np.vdot(mode.values, mode.values).real
    if is_real and np.abs(mode.values.imag).max() > np.abs(mode.values.real).max():
        mode = Series(mode.time, mode.values.imag)
    return waves.audible(waves.analytic_signal(mode) if is_real else mode)
