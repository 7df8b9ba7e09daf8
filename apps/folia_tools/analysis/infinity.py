"""From spheres of finite radius to infinity."""

import math
from collections.abc import Sequence

import numpy as np

from folia_tools.arrays import Array


def tortoise(radius: float, mass: float) -> float:
    """As kuibit and the CoRe database take it, with the coordinate radius for the areal one."""
    return radius + 2 * mass * math.log(radius / (2 * mass) - 1) if mass else radius


def near_zone_factor(degree: int, radius: float, mass: float, rate: Array) -> Array:
    """r Psi4 on a sphere over r Psi4 at infinity, for an outgoing wave that goes as exp(rate t).

    The sum is exact in flat space. The mass gives only the areal radius and the tetrad's redshift,
    for an isotropic radius.
    """
    areal_radius = radius * (1 + mass / (2 * radius)) ** 2
    total, term = np.ones_like(rate), np.ones_like(rate)
    for k in range(1, degree + 3):
        term = term * (degree + 3 - k) * (degree - 2 + k) / (2 * k * rate * areal_radius)
        total = total + term
    return total / (1 - mass / (2 * radius)) ** 2


def _powers(radii: Sequence[float], order: int) -> Array:
    return np.vander(min(radii) / np.array(radii), order + 1, increasing=True)


def extrapolation_weights(radii: Sequence[float], order: int) -> Array:
    """Those that give the limit of a least-squares polynomial in 1/r.

    Order 0 takes the outermost sphere.
    """
    if order == 0:
        return np.asarray(np.array(radii) == max(radii), dtype=float)
    return np.asarray(np.linalg.pinv(_powers(radii, order))[0])


def misfit(radii: Sequence[float], order: int, values: Array) -> float:
    """The relative size of what a polynomial in 1/r leaves of values[sphere, ...]."""
    powers, rows = _powers(radii, order), values.reshape(len(radii), -1)
    return float(
        np.linalg.norm(rows - powers @ np.linalg.pinv(powers) @ rows) / np.linalg.norm(rows)
    )
