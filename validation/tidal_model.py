"""The paper's binary in the effective-one-body model TEOBResumS, from lalsuite."""

import lal
import lalsimulation
import numpy as np
from binary_model import strain_on_axis
from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Series
from harness import MILLISECOND
from scipy.optimize import minimize_scalar

POLYTROPIC_K = 123.5331
STAR_MASS = 1.6437  # in isolation, at a baryon mass of 1.779


def tidal_deformability() -> float:
    density = lal.MSUN_SI / lal.MRSUN_SI**3
    eos = lalsimulation.SimNeutronStarEOSPolytrope(2, POLYTROPIC_K * density * lal.C_SI**2, density)
    family = lalsimulation.CreateSimNeutronStarFamily(eos)
    mass = STAR_MASS * lal.MSUN_SI
    radius = lalsimulation.SimNeutronStarRadius(mass, family) / (STAR_MASS * lal.MRSUN_SI)
    return float(2 / 3 * lalsimulation.SimNeutronStarLoveNumberK2(mass, family) * radius**5)


def model_phase() -> Series:
    """Of Psi4, up to the merger at t = 0."""
    time, strain = strain_on_axis(
        "TEOBResumS", (STAR_MASS, STAR_MASS), (0, 0), 2.0, 350, tidal_deformability()
    )
    psi4 = np.diff(strain[time < 0], 2)
    return Series(time[time < 0][1:-1], -np.unwrap(np.angle(psi4)))


def aligned_model_phase(run: Series) -> Series:
    """Shifted in time and phase to fit the whole run. A part would be one eccentric swing."""
    model = model_phase()

    def misfit(merger: float) -> float:
        return float(np.var(run.values - at_times(model, run.time - merger)))

    bounds = (run.time[-1] + 0.1 * MILLISECOND, run.time[-1] + 5 * MILLISECOND)
    phase = at_times(model, run.time - minimize_scalar(misfit, bounds=bounds, method="bounded").x)
    return Series(run.time, phase + np.mean(run.values - phase))
