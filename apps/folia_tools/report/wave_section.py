"""The waves at infinity, and Psi4 on the spheres: all of one run's, or one for several runs."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from scipy import fft, signal

from folia_tools import BadInputError, Run, Series, Waveform, units
from folia_tools.analysis import waves
from folia_tools.analysis.harmonics import Mode
from folia_tools.report.content import Cell, Chart, Curve, Item, Note, Section, Table, over_time
from folia_tools.report.overlay import Overlay, Style
from folia_tools.report.spheres import (
    best_radius,
    oscillation,
    retarded,
    strongest_mode,
    waveform_of,
)
from folia_tools.waveform.summary import main_results

_DISTANCE_MPC = 100
_AT_DISTANCE = units.MPC / _DISTANCE_MPC

Shown = tuple[Style, Run, float]  # a sphere


def _real(series: Series) -> Series:
    return Series(series.time, series.values.real)


def _phase_from_peak(mode: Series) -> Series:
    time, phase = waves.phase(mode)
    return Series(time, phase - phase[np.argmax(np.abs(mode.values))])


def _frequency(mode: Series) -> Series:
    return waves.frequency(mode) if len(mode.time) > 2 else Series(mode.time, mode.time * np.nan)


def _name(key: Mode) -> str:
    return f"({key[0]}, {key[1]}) mode"


def _psi4_charts(
    spheres: Sequence[Shown], unbroken: Sequence[Shown], key: Mode, where: str
) -> list[Item]:
    def chart(
        name: str,
        title: str,
        caption: str,
        label: str,
        scale: float,
        of: Callable[[Series], Series],
    ) -> Chart:
        shown, read = (spheres, retarded) if name == "psi4" else (unbroken, oscillation)
        curves = [
            over_time(style.label, of(read(run, radius, key)), scale, style.colour, style.dashes)
            for style, run, radius in shown
            if key in run.psi4[radius]
        ]
        caption = f"{caption} {where}".strip()
        return Chart(name, f"{title}, {_name(key)}", caption, label, curves, "t − r [ms]")

    real = chart("psi4", "Ψ₄", "The real part, as recorded.", "r Re Ψ₄ [km⁻¹]", 1 / units.KM, _real)
    amplitude = chart(
        "psi4_amplitude", "Amplitude of Ψ₄",
        "From the first to the last time that it is 1% of its peak.",
        "r |Ψ₄| [km⁻¹]", 1 / units.KM, waves.amplitude,
    )  # fmt: skip
    if not amplitude.curves:
        return [real]
    amplitude.log = True
    phase = chart(
        "psi4_phase", "Phase of Ψ₄", "Zero at the peak of the amplitude.",
        "φ [rad]", 1, _phase_from_peak,
    )  # fmt: skip
    frequency = chart(
        "psi4_frequency", "Frequency of Ψ₄", "The rate of change of the phase.",
        "f [kHz]", units.ANGULAR_KHZ, _frequency,
    )  # fmt: skip
    # The frequency leaps wherever the amplitude nears zero.
    usual = np.percentile(np.concatenate([curve.y for curve in frequency.curves]), 95)
    frequency.y_range = (0, 1.4 * usual) if usual > 0 else None
    return [real, amplitude, phase, frequency]


def _spectrum(style: Style, mode: Series, cutoff: float) -> Curve:
    """From the cut-off to where the amplitude has fallen for good to 2% of its peak."""
    step, size = mode.time[1] - mode.time[0], fft.next_fast_len(8 * len(mode.time))
    windowed = mode.values * signal.windows.tukey(len(mode.time), 0.15)
    frequency = fft.rfftfreq(size, step)
    parts = fft.rfft([windowed.real, windowed.imag], size)
    amplitude = 2 * frequency * step * np.sqrt(np.mean(np.abs(parts) ** 2, axis=0))
    shown = slice(
        np.searchsorted(frequency, cutoff), np.flatnonzero(amplitude >= 0.02 * amplitude.max())[-1]
    )
    x, y = frequency[shown] * units.HZ / 1e3, amplitude[shown] * _AT_DISTANCE
    return Curve(style.label, x, y, style.colour, style.dashes)


def _infinity_charts(found: Mapping[Style, Waveform], key: Mode) -> list[Item]:
    def chart(
        name: str,
        title: str,
        caption: str,
        label: str,
        scale: float,
        of: Callable[[Waveform], Series],
    ) -> Chart:
        curves = [over_time(s.label, of(w), scale, s.colour, s.dashes) for s, w in found.items()]
        return Chart(name, title, caption, label, curves, "t − r* [ms]")

    found = {style: each for style, each in found.items() if key in each.strain}
    spectra = [_spectrum(style, each.strain[key], each.cutoff) for style, each in found.items()]
    charts = [
        chart(
            "strain", f"Strain, {_name(key)}", "The real part of this mode of h₊ − i h×.",
            f"h at {_DISTANCE_MPC} Mpc", _AT_DISTANCE, lambda each: _real(each.strain[key]),
        ),
        Chart(
            "strain_spectrum", f"Spectrum of the strain, {_name(key)}",
            "The characteristic strain, above the cut-off.",
            f"2 f |h(f)| at {_DISTANCE_MPC} Mpc", spectra, "f [kHz]", log=True,
        ),
        chart(
            "radiated_energy", "Radiated energy", "Summed over all modes, with any junk radiation.",
            "E [M☉c²]", 1, lambda each: each.energy,
        ),
        chart(
            "radiated_angular_momentum", "Radiated angular momentum",
            "About the z axis, summed over all modes.",
            "J [GM☉²/c]", 1, lambda each: each.angular_momentum,
        ),
    ]  # fmt: skip
    return [each for each in charts if any(curve.y.any() for curve in each.curves)]


def _results(found: Mapping[Style, Waveform]) -> Table:
    lines = {style.label: main_results(each) for style, each in found.items()}
    columns = dict.fromkeys((line.label, line.unit) for own in lines.values() for line in own)
    rows: list[list[Cell]] = []
    for (run, own), each in zip(lines.items(), found.values(), strict=True):
        cells = {line.label: f"{line.value} ± {line.error}" for line in own}
        radii = ", ".join(f"{radius * units.KM:.4g}" for radius in each.radii)
        values = (cells.get(label) for label, _ in columns)
        rows.append([run, *values, radii, each.order, round(each.cutoff * units.HZ)])
    header = ["Run", *(f"{label} [{unit}]" for label, unit in columns)]
    caption = (
        "Errors come from the spread between radii and from a lower cut-off, and do not include "
        "that of the grid's spacing. `folia waveform` writes these results and the strain to files."
    )
    return Table("At infinity", [*header, "Radii [km]", "Order", "Cut-off [Hz]"], rows, caption)


def _each_sphere(run: Run, cutoff: float) -> dict[float, Waveform]:
    found = {}
    for radius in run.psi4:
        try:
            found[radius] = run.waveform(cutoff=cutoff, radii=[radius], order=0)
        except BadInputError:
            continue  # The warnings of the whole waveform say why.
    return found


def _sphere_totals(spheres: Mapping[float, Waveform]) -> Table:
    rows: list[list[Cell]] = [
        [
            radius * units.KM,
            *(float(f"{total.values[-1]:.4g}") for total in (each.energy, each.angular_momentum)),
        ]
        for radius, each in spheres.items()
    ]
    header = ["Radius [km]", "Energy [M☉c²]", "J [GM☉²/c]"]
    caption = "Over each sphere's whole record, and not corrected for its finite radius."
    return Table("Through each sphere", header, rows, caption, wide=False)


def _spheres_of_one(run: Run, waveform: Waveform | None, key: Mode) -> list[Item]:
    spheres = [(Style(f"r = {r * units.KM:.4g} km", n, 0), run, r) for n, r in enumerate(run.psi4)]
    usable = _each_sphere(run, waveform.cutoff) if waveform else {}
    charts = _psi4_charts(spheres, [each for each in spheres if each[2] in usable], key, "")
    return [*charts, _sphere_totals(usable)] if usable else charts


def _spheres_of_many(
    runs: Overlay, found: Mapping[Run, Waveform], cutoff: float | None, key: Mode
) -> list[Item]:
    common = best_radius(list(found), cutoff)
    spheres = [(runs[run], run, common or each.radii[-1]) for run, each in found.items()]
    where = f"At r = {common * units.KM:.4g} km." if common else "At unequal radii."
    return _psi4_charts(spheres, spheres, key, where)


def wave_section(runs: Overlay, cutoff: float | None) -> Section:
    outcomes = {run: waveform_of(run, cutoff) for run in runs if run.psi4}
    found = {run: each for run, each in outcomes.items() if isinstance(each, Waveform)}
    notes: dict[str, list[str]] = {}
    for run, each in outcomes.items():
        for text in (
            each.warnings if isinstance(each, Waveform) else [f"{each[0].upper()}{each[1:]}."]
        ):
            notes.setdefault(text, []).append(runs[run].label)
    items: list[Item] = [
        Note(text if len(names) == len(runs) else f"{'; '.join(names)}: {text}")
        for text, names in notes.items()
    ]
    if found:
        key = strongest_mode(list(found.values())[-1].psi4)
        named = {runs[run]: each for run, each in found.items()}
        drawn = named if len(runs) > 1 else {Style("", 0, 0): next(iter(found.values()))}
        items = [_results(named), *items, *_infinity_charts(drawn, key)]
        if len(runs) > 1:
            items += _spheres_of_many(runs, found, cutoff, key)
    if outcomes and len(runs) == 1:
        (run,) = runs
        key = strongest_mode(found[run].psi4 if found else run.psi4[min(run.psi4)])
        items += _spheres_of_one(run, found.get(run), key)
    return Section("Gravitational waves", items)
