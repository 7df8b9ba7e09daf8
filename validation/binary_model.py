"""Waveform models from lalsuite, and the mismatch of a run's strain with them."""

import lal
import lalsimulation
import numpy as np
from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Series
from scipy.optimize import minimize_scalar

Pair = tuple[float, float]


def strain_on_axis(
    model: str, masses: Pair, spins: Pair, step: float, first_hertz: float, deformability: float = 0
) -> Series:
    """h+ - i hx along the orbit's axis, where only m = 2 is seen, with its peak at t = 0."""
    tides = lal.CreateDict()
    lalsimulation.SimInspiralWaveformParamsInsertTidalLambda1(tides, deformability)
    lalsimulation.SimInspiralWaveformParamsInsertTidalLambda2(tides, deformability)
    inclination_and_orbit = [0] * 5
    plus, cross = lalsimulation.SimInspiralChooseTDWaveform(
        *(mass * lal.MSUN_SI for mass in masses),
        *(0, 0, spins[0], 0, 0, spins[1], 1e6 * lal.PC_SI, *inclination_and_orbit),
        *(step * lal.MTSUN_SI, first_hertz, first_hertz, tides, getattr(lalsimulation, model)),
    )
    strain = plus.data.data - 1j * cross.data.data
    return Series(step * (np.arange(len(strain)) - np.argmax(np.abs(strain))), strain)


def mismatch(run: Series, model: Series, start: float, end: float) -> float:
    """1 - overlap between two times of the run, with white noise, at the best time and phase."""
    within = (run.time >= start) & (run.time <= end)
    time, strain = run.time[within], run.values[within]

    def at_merger(merger: float) -> float:
        shifted = at_times(model, time - merger)
        overlap = abs(np.vdot(strain, shifted)) / np.linalg.norm(strain) / np.linalg.norm(shifted)
        return float(1 - overlap)

    peak = time[np.argmax(np.abs(strain))]
    return float(minimize_scalar(at_merger, bounds=(peak - 10, peak + 10), method="bounded").fun)
