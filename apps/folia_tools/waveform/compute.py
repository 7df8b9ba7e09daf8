"""From a run's Psi4 to its waveform. docs/waveforms.md explains the method."""

import math
from collections.abc import Sequence

import numpy as np

from folia_tools import units
from folia_tools.analysis import merger
from folia_tools.analysis.cutoff import (
    FRACTIONS,
    binary_cutoff,
    burst_cutoff,
    lowest_rotating_frequency,
)
from folia_tools.analysis.harmonics import Mode
from folia_tools.analysis.radiation import radiated
from folia_tools.arrays import Array, Series
from folia_tools.errors import BadInputError
from folia_tools.output.run import Run
from folia_tools.waveform import source
from folia_tools.waveform.extrapolation import extrapolations, strain_error_of
from folia_tools.waveform.result import Estimate, Waveform
from folia_tools.waveform.spheres import (
    Integrated,
    Sphere,
    fullest,
    has_died_down,
    read_spheres,
    trusted,
)

_TURN = 2 * math.pi


def _lowest_frequency(run: Run, sphere: Sphere) -> float | None:
    """Of the (2, 2) mode, if the source is in orbit."""
    from_signal, mode = None, sphere.modes.get((2, 2))
    strongest = sphere.modes[sphere.strongest_mode()]
    if mode and np.linalg.norm(mode.values) > 0.1 * np.linalg.norm(strongest.values):
        from_signal = lowest_rotating_frequency(mode)
    # Junk hides the first cycle, and a short record may hold nothing else.
    orbit = source.orbital_frequency(run)
    return min(filter(None, (from_signal, orbit and 2 * orbit)), default=None)


def _cutoff_warnings(given: float, usual: float, lowest: float | None) -> list[str]:
    if usual / 4 <= given <= (lowest or 2 * usual):
        return []
    effect = "removes part of the signal" if given > usual else "lets drift into the strain"
    return [f"The cut-off is {given / usual:.3g} times the usual one, which {effect}."]


def _shared_times(spheres: Sequence[Integrated]) -> Array:
    start, end = max(each.time[0] for each in spheres), min(each.time[-1] for each in spheres)
    step = min(each.time[1] - each.time[0] for each in spheres)
    if end - start < 8 * step:
        raise BadInputError("the spheres' records do not overlap in retarded time")
    return np.asarray(start + step * np.arange(math.floor((end - start) / step + 1e-6) + 1))


class _Measurement:
    """What one extrapolation gives."""

    merger_time: float | None = None
    merger_frequency: float | None = None
    post_merger_frequency: float | None = None

    def __init__(
        self,
        modes: Sequence[Mode],
        time: Array,
        integrals: Array,
        lowest: float | None,
        period: float,
    ) -> None:
        self.time, self.lowest = time, lowest
        self.psi4, news, self.strain = integrals
        self.radiated = radiated(modes, self.time, self.strain, news)
        luminosity = Series(time, np.sum(np.abs(news) ** 2, axis=0))
        self.finished = has_died_down(luminosity, period)
        if self.lowest and (2, 2) in modes:
            self._find_merger(Series(self.time, self.strain[modes.index((2, 2))]), self.lowest)
        elif has_died_down(luminosity, period, 0.1):
            self.merger_time = merger.peak_time(
                Series(self.time, np.linalg.norm(self.strain, axis=0))
            )

    def _find_merger(self, mode: Series, lowest: float) -> None:
        # Junk radiation passes within a quarter of the first cycle.
        clean = self.time >= min(_TURN / lowest / 4, self.time[-1])
        self.merger_time = merger.peak_time(Series(self.time[clean], np.abs(mode.values[clean])))
        if self.merger_time is not None:
            self.merger_frequency = merger.frequency_at(mode, self.merger_time) / _TURN
            ringing = merger.post_merger_frequency(mode, self.merger_time)
            self.post_merger_frequency = ringing and ringing / _TURN


def _estimate(values: Sequence[float]) -> Estimate:
    """The first value, and its largest difference from the others."""
    return Estimate(float(values[0]), float(np.abs(np.subtract(values[1:], values[0])).max()))


def _optional_estimate(values: Sequence[float | None]) -> Estimate | None:
    return None if values[0] is None else _estimate([math.nan if x is None else x for x in values])


def _kick(found: Sequence[_Measurement], mass: float) -> tuple[Estimate, ...] | None:
    momenta = np.array([each.radiated.momentum for each in found])
    remnants = np.array([mass - each.radiated.energy.values[-1] for each in found])
    if momenta[0].any() and remnants.min() <= 0:
        return None
    kicks = np.divide(-momenta.T, remnants, out=np.zeros((3, len(found))), where=momenta.T != 0)
    return tuple(_estimate(list(each)) for each in kicks)


def _caveats(best: _Measurement, radii: Sequence[float], strain_error: float) -> list[str]:
    start, end = best.time[[0, -1]]
    checks = {
        f"The record begins at the retarded time {start:.4g}, so the totals lack earlier waves.": (
            start > 0
        ),
        f"The waves had not all arrived when the record ended: the totals run to the retarded time "
        f"{end:.4g}.": not best.finished,
        "The record holds under two cycles of the binary's waves, too few for a reliable strain.": (
            best.lowest is not None and end < 2 * _TURN / best.lowest
        ),
        f"Only the sphere of radius {radii[0]:g} is used, so no spread between radii checks the "
        "result.": len(radii) == 1,
        f"The strain is uncertain by {strain_error:.0%}.": strain_error > 0.1,
    }
    return [text for text, applies in checks.items() if applies]


def compute_waveform(
    run: Run,
    cutoff: float | None,
    radii: Sequence[float] | None,
    order: int | None,
    adm_mass: float | None,
) -> Waveform:
    if cutoff is not None and not 0 < cutoff < math.inf:
        raise BadInputError("the cut-off must be a frequency above 0")
    if adm_mass is not None and not 0 <= adm_mass < math.inf:
        raise BadInputError(f"the ADM mass must be 0 or more, not {adm_mass:g}")
    warnings: list[str] = []
    mass = source.adm_mass(run, warnings) if adm_mass is None else adm_mass
    records = read_spheres(run, radii, mass, warnings)
    reference, modes = fullest(records), list(records[0].modes)

    lowest = _lowest_frequency(run, reference)
    usual = (
        FRACTIONS[0] * lowest
        if lowest
        else burst_cutoff(reference.modes[reference.strongest_mode()])
    )
    omega = _TURN * cutoff if cutoff else usual
    if not 1e-3 * usual < omega < 1e3 * usual:
        raise BadInputError(
            f"a cut-off of {omega / _TURN * units.HZ:.3g} Hz is far from this signal's, which is "
            f"{usual / _TURN * units.HZ:.3g} Hz. The flag takes Hz, and Python takes code units"
        )
    warnings += _cutoff_warnings(omega, usual, lowest)

    integrated = {sphere.radius: Integrated(sphere, omega) for sphere in records}
    witness = integrated[reference.radius]
    spheres = trusted(list(integrated.values()), witness, lowest, bool(radii), warnings)
    used, time = [sphere.radius for sphere in spheres], _shared_times(spheres)
    # On equal stretches of time the errors at the ends are alike, so the fit does not magnify them.
    spheres = [Integrated(each.at(time), omega) for each in records if each.radius in used]
    if lowest and not cutoff:
        # Extrapolation magnifies noise, so it is the extrapolated Psi4 that has to be judged.
        psi4 = extrapolations(spheres, omega, mass, order)[1][0][0]
        at_infinity = {mode: Series(time, each) for mode, each in zip(modes, psi4, strict=True)}
        omega = binary_cutoff(Sphere(math.inf, at_infinity, None).spectra(omega), lowest)
    automatic = order is None
    order, limits = extrapolations(spheres, omega, mass, order)
    if automatic and order == 0 and len(used) > 1:
        warnings.append(
            "The spheres lie too near the source for a fit in 1/r, so the outermost is used, with "
            "the near zone's known terms divided out."
        )
    found = [_Measurement(modes, time, each, lowest, witness.wavelength) for each in limits]
    best, strain_error = found[0], strain_error_of(limits)
    momenta = np.transpose([each.radiated.momentum for each in found])
    return Waveform(
        strain={mode: Series(time, h) for mode, h in zip(modes, best.strain, strict=True)},
        psi4={mode: Series(time, x) for mode, x in zip(modes, best.psi4, strict=True)},
        energy=best.radiated.energy,
        angular_momentum=best.radiated.angular_momentum,
        strain_error=strain_error,
        radiated_energy=_estimate([each.radiated.energy.values[-1] for each in found]),
        radiated_angular_momentum=_estimate(
            [each.radiated.angular_momentum.values[-1] for each in found]
        ),
        radiated_momentum=tuple(_estimate(list(each)) for each in momenta),
        kick=_kick(found, mass),
        merger_time=_optional_estimate([each.merger_time for each in found]),
        merger_frequency=_optional_estimate([each.merger_frequency for each in found]),
        post_merger_frequency=_optional_estimate([each.post_merger_frequency for each in found]),
        initial_frequency=lowest and lowest / _TURN,
        radii=used,
        order=order,
        cutoff=omega / _TURN,
        adm_mass=mass,
        warnings=warnings + _caveats(best, used, strain_error),
    )
