"""A run's waves at infinity, in code units. docs/waveforms.md defines each quantity."""

from dataclasses import dataclass
from typing import NamedTuple

from folia_tools.arrays import Series


class Estimate(NamedTuple):
    value: float
    error: float  # NaN if there is no second value to compare with


@dataclass(frozen=True)
class Waveform:
    """All series share their retarded times. Frequencies count cycles, not radians."""

    strain: dict[tuple[int, int], Series]  # r (h+ - i hx), by (l, m)
    psi4: dict[tuple[int, int], Series]  # r Psi4
    energy: Series  # radiated so far
    angular_momentum: Series  # about z, radiated so far

    strain_error: float  # relative, in the L2 norm over all modes
    radiated_energy: Estimate
    radiated_angular_momentum: Estimate
    radiated_momentum: tuple[Estimate, ...]
    kick: tuple[Estimate, ...] | None
    merger_time: Estimate | None
    merger_frequency: Estimate | None
    post_merger_frequency: Estimate | None
    initial_frequency: float | None  # of the (2, 2) mode, if the source is in orbit

    radii: list[float]
    order: int
    cutoff: float
    adm_mass: float
    warnings: list[str]

    def polarisations(self, inclination: float, azimuth: float = 0) -> tuple[Series, Series]:
        """r h+ and r hx, seen from these polar angles of the grid."""
        from folia_tools.analysis.harmonics import harmonic  # Campaigns do without SciPy.

        terms = [h.values * harmonic(mode, inclination, azimuth) for mode, h in self.strain.items()]
        total = sum(terms[1:], terms[0])
        return Series(self.energy.time, total.real), Series(self.energy.time, -total.imag)
