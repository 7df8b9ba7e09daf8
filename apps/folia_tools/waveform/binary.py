"""A waveform as a catalogue describes it: that of two bodies of known mass."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from folia_tools.errors import BadInputError
from folia_tools.output.run import Run
from folia_tools.waveform import source
from folia_tools.waveform.result import Waveform


class Binary(NamedTuple):
    bodies: list[source.Body]  # the heavier first
    masses: list[float]
    initial_frequency: float  # of the (2, 2) mode

    @property
    def mass(self) -> float:
        return sum(self.masses)


def _is_symmetric(waveform: Waveform) -> bool:
    """Under a half turn, as only equal bodies are."""
    odd = [np.linalg.norm(h.values) for (_, m), h in waveform.strain.items() if m % 2]
    return bool(odd and max(odd) < 1e-4 * np.linalg.norm(waveform.strain[2, 2].values))


def describe_binary(
    run: Run, waveform: Waveform, given: Sequence[float] | None, warnings: list[str]
) -> Binary:
    bodies = source.bodies(run)
    if waveform.initial_frequency is None or (2, 2) not in waveform.strain or len(bodies) != 2:
        raise BadInputError(
            "this format holds binaries in orbit, and the run's waves show no orbit"
        )
    if given and not all(0 < mass < math.inf for mass in given):
        raise BadInputError("--masses must be above 0")
    masses = list(given or filter(None, (body.mass for body in bodies)))
    if len(masses) < 2:
        if not (waveform.adm_mass and _is_symmetric(waveform)):
            raise BadInputError(
                "the run did not record its bodies' masses; give them with --masses"
            )
        masses = [waveform.adm_mass / 2] * 2
        warnings.append(
            f"The run did not record its bodies' masses, so each is taken as {masses[0]:.4g}, half "
            "the total. Give their masses in isolation with --masses."
        )
    step = 1 if masses[0] >= masses[1] else -1
    return Binary(bodies[::step], masses[::step], waveform.initial_frequency)
