"""A waveform's main results in physical units, for people to read."""

import math
from typing import NamedTuple

from folia_tools import units
from folia_tools.text import number
from folia_tools.waveform.result import Estimate, Waveform


class Line(NamedTuple):
    label: str
    value: str
    error: str
    unit: str


def _speed(kick: tuple[Estimate, ...] | None) -> Estimate | None:
    if kick is None or not any(each.value for each in kick):
        return None
    return Estimate(*(math.hypot(*parts) for parts in zip(*kick, strict=True)))


def main_results(waveform: Waveform) -> list[Line]:
    peak = "Merger time" if waveform.initial_frequency else "Peak of the strain"
    spin = waveform.radiated_angular_momentum
    rows = [
        ("Radiated energy", waveform.radiated_energy, 1, "M☉c²"),
        ("Radiated angular momentum", spin if spin.value else None, 1, "GM☉²/c"),
        ("Kick", _speed(waveform.kick), units.KM_PER_S, "km/s"),
        (peak, waveform.merger_time, units.MS, "ms"),
        ("Frequency at merger", waveform.merger_frequency, units.HZ, "Hz"),
        ("Post-merger peak", waveform.post_merger_frequency, units.HZ, "Hz"),
    ]
    return [
        Line(
            label, number(found.value * scale, 4), number(float(f"{found.error * scale:.2g}")), unit
        )
        for label, found, scale, unit in rows
        if found is not None
    ]


def method(waveform: Waveform) -> str:
    radii = ", ".join(f"{radius:g}" for radius in waveform.radii)
    fit = f" at order {waveform.order} in 1/r" if waveform.order else ""
    cutoff = number(waveform.cutoff * units.HZ, 5)
    return (
        f"From r = {radii}{fit}, with a cut-off of {cutoff} Hz. The strain is uncertain by "
        f"{number(100 * waveform.strain_error, 2)}%. No error includes that of the grid's spacing."
    )
