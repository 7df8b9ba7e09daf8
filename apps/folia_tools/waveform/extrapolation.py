"""Chooses how the spheres' waves are taken to infinity, and the variants that give the errors."""

from collections.abc import Sequence

import numpy as np

from folia_tools.analysis import infinity
from folia_tools.arrays import Array
from folia_tools.errors import BadInputError
from folia_tools.waveform.spheres import Integrated

_OTHER_CUTOFF = 0.8  # times the chosen one, for the errors
_LARGEST_STEP = 0.4  # from the outermost sphere to infinity, as a part of the strain
_NEWS, _STRAIN = 1, 2  # their indices among the integrals


def _on_spheres(spheres: Sequence[Integrated], cutoff: float, mass: float | None) -> Array:
    """[sphere, integral, mode, time]."""
    return np.array([sphere.integrals(cutoff, mass) for sphere in spheres])


def _limit(radii: Sequence[float], order: int, values: Array) -> Array:
    return np.tensordot(infinity.extrapolation_weights(radii, order), values, 1)


def _default_order(radii: Sequence[float], strains: Array) -> int:
    """Up to 2, but 1 if the spheres lie close together and the second term outgrows the first."""
    if len(radii) < 3:
        return len(radii) - 1
    first, second = np.diff([_limit(radii, order, strains) for order in range(3)], axis=0)
    gain = np.abs(infinity.extrapolation_weights(radii, 2)).sum()
    return 2 if gain < 10 or np.linalg.norm(second) < np.linalg.norm(first) else 1


def _is_beyond_a_fit(radii: Sequence[float], strains: Array) -> bool:
    """Whether the first term in 1/r is so large that the next ones must matter as much."""
    outermost, limit = (_limit(radii, order, strains) for order in range(2))
    return bool(np.linalg.norm(limit - outermost) > _LARGEST_STEP * np.linalg.norm(outermost))


def strain_error_of(limits: Sequence[Array]) -> float:
    """The largest difference of the variants from the first, as a part of its strain."""
    best, *variants = (each[_STRAIN] for each in limits)
    return float(max(np.linalg.norm(each - best) for each in variants) / np.linalg.norm(best))


def _from_outermost(spheres: Sequence[Integrated], cutoff: float, mass: float) -> list[Array]:
    """The next sphere serves only as one more variant."""
    *_, inner, outer = sorted(spheres, key=lambda sphere: sphere.radius)
    return [*extrapolations([outer], cutoff, mass, None)[1], inner.integrals(cutoff, mass)]


def extrapolations(
    spheres: Sequence[Integrated], cutoff: float, mass: float, order: int | None
) -> tuple[int, list[Array]]:
    """The order, and [integral, mode, time] by the chosen method and then by its variants."""
    radii = [sphere.radius for sphere in spheres]
    if order is not None and not 0 <= order < len(radii):
        raise BadInputError(
            f"the order must be from 0 to {len(radii) - 1}, one less than the number of spheres"
        )
    raw, corrected = (_on_spheres(spheres, cutoff, each) for each in (None, mass))
    corrects = order != 0
    if corrects and len(radii) > 1:
        # The near zone's terms assume a gauge, so the spheres must bear them out.
        fit = min(2, len(radii) - 2)
        misfits = [infinity.misfit(radii, fit, each[:, _NEWS]) for each in (corrected, raw)]
        corrects = misfits[0] < misfits[1]
    values, others = (corrected, raw) if corrects else (raw, corrected)
    may_skip_fit = order is None and len(radii) > 1
    if may_skip_fit and _is_beyond_a_fit(radii, values[:, _STRAIN]):
        return 0, _from_outermost(spheres, cutoff, mass)
    order = _default_order(radii, values[:, _STRAIN]) if order is None else order
    if corrects and len(radii) == 1:
        # The correction is exact in flat space, so it is in doubt only by terms of order M / r.
        others = values + max(4 * mass / radii[0], 0.1) * (others - values)
    lower = _on_spheres(spheres, _OTHER_CUTOFF * cutoff, mass if corrects else None)
    limits = [_limit(radii, order, each) for each in (values, others, lower)]
    limits += [_limit(radii, order - 1, values)] if order else []
    if may_skip_fit and strain_error_of(limits) > _LARGEST_STEP:
        # Between close spheres, a fit magnifies whatever is no outgoing wave.
        unfitted = _from_outermost(spheres, cutoff, mass)
        if strain_error_of(unfitted) < strain_error_of(limits):
            return 0, unfitted
    return order, limits
