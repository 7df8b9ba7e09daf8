"""The paper's binary in the effective-one-body model TEOBResumS, from lalsuite."""

import lal
import lalsimulation
import numpy as np
from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Series
from harness import MILLISECOND
from scipy.optimize import minimize_scalar

POLYTROPIC_K = 123.5331
STAR_MASS = 1.6437  # in isolation, at a baryon mass of 1.779
ALIGNED_UNTIL = 4 * MILLISECOND


def tidal_deformability() -> float:
    density = lal.MSUN_SI / lal.MRSUN_SI**3
    eos = lalsimulation.SimNeutronStarEOSPolytrope(2, POLYTROPIC_K * density * lal.C_SI**2, density)
    family = lalsimulation.CreateSimNeutronStarFamily(eos)
    mass = STAR_MASS * lal.MSUN_SI
    radius = lalsimulation.SimNeutronStarRadius(mass, family) / (STAR_MASS * lal.MRSUN_SI)
    return float(2 / 3 * lalsimulation.SimNeutronStarLoveNumberK2(mass, family) * radius**5)


def model_phase() -> Series:
    """Of Psi4 along the orbit's axis, where only m = 2 is seen, up to the merger at t = 0."""
    tides = lal.CreateDict()
    lalsimulation.SimInspiralWaveformParamsInsertTidalLambda1(tides, tidal_deformability())
    lalsimulation.SimInspiralWaveformParamsInsertTidalLambda2(tides, tidal_deformability())
    mass, step, first_hertz = STAR_MASS * lal.MSUN_SI, 2.0, 350
    spins, inclination_and_orbit = [0] * 6, [0] * 5
    plus, cross = lalsimulation.SimInspiralChooseTDWaveform(
        *(mass, mass, *spins, 1e6 * lal.PC_SI, *inclination_and_orbit),
        *(step * lal.MTSUN_SI, first_hertz, first_hertz, tides, lalsimulation.TEOBResumS),
    )
    strain = plus.data.data + 1j * cross.data.data
    psi4 = np.diff(strain[: np.argmax(np.abs(strain))], 2)
    return Series(step * np.arange(-len(psi4), 0), np.unwrap(np.angle(psi4)))


def aligned_model_phase(run: Series) -> Series:
    """Shifted in time and phase to fit the early part of the run, and cut to the run's span."""
    model, early = model_phase(), run.time <= ALIGNED_UNTIL

    def lead(merger: float) -> Series:
        time = run.time[early]
        return Series(time, run.values[early] - at_times(model, time - merger))

    bounds = (ALIGNED_UNTIL + MILLISECOND, 12 * MILLISECOND)
    merger = minimize_scalar(lambda t: lead(t).values.var(), bounds=bounds, method="bounded").x
    time = run.time[run.time < merger + model.time[-1]]
    return Series(time, at_times(model, time - merger) + lead(merger).values.mean())
