"""Condenses the runs of examples/bns_resolutions.json, so that they can be made apart."""

import json
from pathlib import Path

import numpy as np
from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Series
from harness import MILLISECOND, WAVE_RADIUS, read
from ringdown import fitted_mode
from study_summaries import Summary, thinned, wave

WAVE_STEP = 2  # a sixteenth of the ringdown's period


def peak_of(amplitude: Series) -> tuple[float, float]:
    """Between the samples, because the phase turns by 0.3 radians from one to the next."""
    highest = amplitude.time[np.argmax(amplitude.values)]
    near = np.abs(amplitude.time - highest) < 10
    parabola = np.polyfit(amplitude.time[near] - highest, amplitude.values[near], 2)
    offset = -parabola[1] / (2 * parabola[0])
    return float(highest + offset), float(np.polyval(parabola, offset))


def resampled(series: Series) -> list[list[float]]:
    time = WAVE_STEP * np.arange(np.ceil(series.time[0] / WAVE_STEP), series.time[-1] / WAVE_STEP)
    return [time.tolist(), [float(f"{value:.6g}") for value in at_times(series, time)]]


def summarise(folder: Path) -> Summary:
    ending = json.loads((folder / "summary.json").read_text())
    amplitude, phase = (Series(*wave(folder)[name]) for name in ("wave_amplitude", "wave_phase"))
    peak_time, peak = peak_of(amplitude)
    mass, spin, disc = (
        read(folder / "series.h5", name)
        for name in ("/horizon_1/mass", "/horizon_1/spin", "/disc/mass")
    )
    # The hole still accretes a little, so the runs are compared at the same age.
    settled_mass, settled_spin, settled_disc = (
        float(np.interp(peak_time + MILLISECOND, time, values, right=np.nan))
        for time, values in (mass, spin, disc)
    )
    time, real, imaginary = read(folder / "mp_psi4.h5", f"l2_m2_r{WAVE_RADIUS:.2f}")
    frequency, decay = fitted_mode(time, real + 1j * imaginary, settled_mass)
    return {
        "cost": {key: ending[key] for key in ("cell_updates", "work_seconds", "peak_memory_bytes")},
        "figures": {
            "first_horizon": mass[0, 0],
            "wave_peak_time": peak_time,
            "wave_peak": peak,
            "remnant_mass": settled_mass,
            "remnant_spin": settled_spin,
            "disc_mass": settled_disc,
            "ringdown_frequency": frequency,
            "ringdown_decay": decay,
        },
        "series": {
            "mass": thinned(mass),
            "spin": thinned(spin),
            "wave_amplitude": resampled(amplitude),
            "wave_phase": resampled(phase),
        },
    }
