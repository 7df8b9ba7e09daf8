"""The merger's convergence, from its summaries, so that its resolutions can be run apart."""

from collections.abc import Iterator

import numpy as np
from folia_tools.analysis.convergence import overall_order, residuals, richardson
from folia_tools.arrays import Series
from harness import MILLISECOND
from study_summaries import Summary

EXTRAPOLATED = ("first_horizon", "remnant_mass", "remnant_spin", "wave_peak", "wave_phase_at_peak")
INSPIRAL_ENDS = 6.5 * MILLISECOND  # before the stars touch


def resolutions(runs: dict[str, Summary]) -> list[Summary]:
    """The sweep's three finest runs that reached a remnant, from coarse to fine."""
    sweep = [
        run
        for name, run in runs.items()
        if name.startswith("spacing-") and all(figure in run["figures"] for figure in EXTRAPOLATED)
    ]
    return sorted(sweep, key=lambda run: -run["coarsest_spacing"])[-3:]


def inspiral(run: Summary, quantity: str) -> Series:
    """Not aligned at the first horizon as in the paper: between two searches for it, the phase
    turns by more than the runs differ."""
    time, values = np.array(run["series"][quantity])
    return Series(time[time <= INSPIRAL_ENDS], values[time <= INSPIRAL_ENDS])


def findings(runs: dict[str, Summary]) -> Iterator[tuple[str, float]]:
    """Nothing without three resolutions, and NaN for what does not converge."""
    sweep = resolutions(runs)
    if len(sweep) < 3:
        return
    spacings = [run["coarsest_spacing"] for run in sweep]
    for figure in EXTRAPOLATED:
        order, limit = richardson(spacings, [run["figures"][figure] for run in sweep])
        yield f"order of {figure}", order
        yield f"extrapolated {figure}", limit
    for quantity in ("wave_amplitude", "wave_phase"):
        coarse, fine = differences = residuals([inspiral(run, quantity) for run in sweep])
        yield f"order of the inspiral's {quantity}", overall_order(spacings, differences)
        yield f"largest coarse residual of {quantity}", np.abs(coarse.values).max()
        yield f"largest fine residual of {quantity}", np.abs(fine.values).max()
