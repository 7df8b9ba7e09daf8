"""Spherical harmonics of spin weight -2, with Y_22 = sqrt(5 / 64 pi) (1 + cos)^2 exp(2 i phi)."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import eval_jacobi, roots_legendre

from folia_tools.arrays import Array

Mode = tuple[int, int]  # l, m


def harmonic(mode: Mode, theta: Array | float, phi: Array | float) -> Array:
    """From Wigner's d^l_m2 as a Jacobi polynomial, which stays accurate at high l."""
    degree, m = mode
    a, b = abs(m - 2), abs(m + 2)
    n = degree - (a + b) // 2
    norm = (2 * degree + 1) / (4 * math.pi) * math.comb(n + a + b, a) / math.comb(n + a, a)
    sign = (-1) ** max(m - 2, 0)
    polar = np.sin(theta / 2) ** a * np.cos(theta / 2) ** b * eval_jacobi(n, a, b, np.cos(theta))
    return np.asarray(sign * math.sqrt(norm) * polar * np.exp(1j * m * phi))


def direction_matrices(modes: Sequence[Mode]) -> Array:
    """[i, a, b]: the integral of conj(Y_a) n^i Y_b over the sphere, where n is the unit normal."""
    cosine, weights = roots_legendre(max(modes)[0] + 2)
    polar = np.array([harmonic(mode, np.arccos(cosine), 0.0).real for mode in modes])
    m = np.array([mode[1] for mode in modes])
    step = m[:, None] - m[None, :]
    x_plus_iy = 2 * np.pi * (step == 1) * ((polar * weights * np.sqrt(1 - cosine**2)) @ polar.T)
    z = 2 * np.pi * (step == 0) * ((polar * weights * cosine) @ polar.T)
    return np.array([(x_plus_iy + x_plus_iy.T) / 2, (x_plus_iy - x_plus_iy.T) / 2j, z])
