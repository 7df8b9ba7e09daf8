"""The LIGO-Virgo-KAGRA format for numerical relativity, as LALSimulation's NR_hdf5 reads it.

This is its format 2, since for format 1 LALSimulation needs a data file that PyPI's build lacks.
Times and lengths are in units of the sum of the masses, and time 0 is the merger.
"""

import math
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from folia_tools import units
from folia_tools.analysis import waves
from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Array, Series
from folia_tools.errors import BadInputError
from folia_tools.output.files import new_hdf5
from folia_tools.output.run import Run
from folia_tools.waveform.binary import Binary
from folia_tools.waveform.result import Waveform


def _write_spline(file: Any, name: str, time: Array, values: Array | float) -> None:
    """Every sample is a knot, so the spline has no error of compression."""
    group = file.create_group(name)
    group["X"], group["Y"] = time, np.broadcast_to(values, time.shape)
    group["deg"], group["tol"], group["errors"] = 3, 0.0, np.zeros(1)


def _amplitude_and_phase(m: int, values: Array) -> tuple[Array, Array]:
    """A mode with m = 0 passes through zero, where only a signed amplitude is smooth."""
    phase = np.unwrap(np.angle(values), period=2 * np.pi if m else np.pi)
    return (values * np.exp(-1j * phase)).real, phase


def _orbital_phase(h22: Series, binary: Binary) -> Series:
    """The angle of the heavier body, from h22 = -|h22| exp(-2 i phi).

    That leaves half a turn open, which the body's place at time 0 settles.
    """
    phase = -np.unwrap(np.angle(-h22.values)) / 2
    sense = np.sign(phase[-1] - phase[0])
    expected = binary.bodies[0].angle + sense * np.pi * binary.initial_frequency * h22.time[0]
    return Series(h22.time, phase + np.pi * np.rint((expected - phase[0]) / np.pi))


def _rising_frequency(phase: Series) -> Series:
    """The orbital frequency, which the reader inverts. Each value is a mean over an eighth turn."""
    turned = np.maximum.accumulate(np.abs(phase.values - phase.values[0]))
    marks = np.interp(np.arange(0, turned[-1], np.pi / 4), turned, phase.time)
    kept: list[tuple[float, float]] = []
    for time, omega in zip((marks[1:] + marks[:-1]) / 2, np.pi / 4 / np.diff(marks), strict=True):
        if not kept or omega > 1.01 * kept[-1][1]:
            kept.append((time, omega))
    if len(kept) < 4:
        raise BadInputError(
            "the LVK format needs an inspiral whose frequency rises, and this is too short"
        )
    return Series(*np.transpose(kept))


def _write_orbit(file: Any, binary: Binary, phase: Series, omega: Series) -> None:
    """Positions come from the waves and Kepler's law. The reader uses only their direction."""
    time, angle = phase
    separation = np.interp(time, *omega) ** (-2 / 3)
    direction = np.array([np.cos(angle), np.sin(angle), 0 * angle])
    normal = (0.0, 0.0, float(np.sign(angle[-1] - angle[0])))
    fractions = [mass / binary.mass for mass in binary.masses]
    _write_spline(file, "Omega-vs-time", *omega)
    for axis, x in enumerate("xyz"):
        _write_spline(file, f"LNhat{x}-vs-time", time, normal[axis])
        file.attrs.update({f"LNhat{x}": normal[axis], f"nhat{x}": direction[axis, 0]})
        for n, share in ((1, fractions[1]), (2, -fractions[0])):
            spin = binary.bodies[n - 1].spin[axis]
            _write_spline(
                file, f"position{n}{x}-vs-time", time, share * separation * direction[axis]
            )
            _write_spline(file, f"spin{n}{x}-vs-time", time, spin)
            file.attrs[f"spin{n}{x}"] = spin
    for n, body in enumerate(binary.bodies):
        _write_spline(file, f"mass{n + 1}-vs-time", time, fractions[n])
        file.attrs[f"mass{n + 1}"], file.attrs[f"mass{n + 1}-msol"] = fractions[n], binary.masses[n]
        file.attrs[f"object{n + 1}"] = "NS" if body.is_star else "BH"
    file.attrs["eta"], file.attrs["Omega"] = math.prod(fractions), omega.values[0]
    # A hair below the table, so that round-off cannot ask the reader to extrapolate it.
    file.attrs["f_lower_at_1MSUN"] = (1 - 1e-6) * omega.values[0] / np.pi * units.HZ


def _metadata(run: Run, waveform: Waveform, binary: Binary) -> dict[str, Any]:
    spins = any(any(body.spin) for body in binary.bodies)
    radius = "Extrapolated-Waveform" if waveform.order else "Finite-Radius-Waveform"
    # Only the author knows these.
    blank = "NR-group point-of-contact-email INSPIRE-bibtex-keys license alternative-names"
    return dict.fromkeys([*blank.split(), "files-in-error-series", "comparable-simulation"], "") | {
        "Format": 2,
        "type": "NRinjection",
        "name": run.name,
        "NR-code": "Folia",
        "NR-techniques": f"Psi4-integrated, {radius}",
        "modification-date": date.today().isoformat(),
        "simulation-type": "aligned-spins" if spins else "non-spinning",
        "production-run": 0,
        "Lmax": max(waveform.strain)[0],
        "eccentricity": math.nan,
        "mean_anomaly": -1.0,
    }


def write_lvk(run: Run, waveform: Waveform, binary: Binary) -> Path:
    if any(math.hypot(*body.spin[:2]) > 1e-3 for body in binary.bodies):
        raise BadInputError(
            "the LVK file needs spins along z: Folia does not follow a precessing orbit"
        )
    time = waveform.energy.time
    merger = waveform.merger_time.value if waveform.merger_time else time[-1]
    # The first cycle holds the junk radiation.
    kept = time >= min(1 / binary.initial_frequency, merger / 3)
    h22 = Series(time[kept], waveform.strain[2, 2].values[kept])
    phase = _orbital_phase(waves.audible(h22), binary)
    scaled = (time[kept] - merger) / binary.mass
    inspiral = np.linspace(h22.time[0], merger, max(8, np.count_nonzero(h22.time <= merger)))
    orbit = Series((inspiral - merger) / binary.mass, at_times(phase, inspiral))
    omega = _rising_frequency(orbit)

    path = run.folder / "strain_lvk.h5"
    with new_hdf5(path) as file:
        file.attrs.update(_metadata(run, waveform, binary))
        _write_orbit(file, binary, orbit, omega)
        file["NRtimes"] = scaled
        file.create_group("auxiliary-info").attrs["positions"] = "from the waves and Kepler's law"
        for (degree, m), mode in waveform.strain.items():
            amplitude, angle = _amplitude_and_phase(m, mode.values[kept] / binary.mass)
            _write_spline(file, f"amp_l{degree}_m{m}", scaled, amplitude)
            _write_spline(file, f"phase_l{degree}_m{m}", scaled, angle)
    return path
