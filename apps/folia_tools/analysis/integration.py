"""Fixed-frequency integration of Psi4, the second time derivative of h (arXiv:1006.1632)."""

import math
from collections.abc import Callable

import numpy as np
from scipy import fft, signal

from folia_tools.arrays import Array

_PREDICTOR_ORDER = 64
_FITTED_PERIODS, _CONTINUED_PERIODS = 2, 5  # of the cut-off


def _predictor(values: Array) -> Array:
    """The filter of linear prediction, by Burg's method, whose forecasts cannot grow for ever."""
    coefficients = np.ones(1, dtype=complex)
    forward, backward = values[1:], values[:-1]
    floor = 1e-9 * np.vdot(values, values).real
    for _ in range(min(_PREDICTOR_ORDER, len(values) // 3)):
        power = np.vdot(forward, forward).real + np.vdot(backward, backward).real
        if power <= floor:  # More terms would only fit round-off.
            break
        k = -2 * np.vdot(backward, forward) / power
        padded = np.append(coefficients, 0)
        coefficients = padded + k * padded[::-1].conj()
        forward, backward = (forward + k * backward)[1:], (backward + k.conjugate() * forward)[:-1]
    return coefficients


def _fading_forecast(values: Array, count: int) -> Array:
    """`count` more samples, which go on as the last ones did, and fade to zero."""
    recent = values[-max(16, _FITTED_PERIODS * count // _CONTINUED_PERIODS) :]
    # A filter that was fitted to a merger would blow up the noise that follows it.
    while (
        len(recent) >= 32 and np.abs(recent).max() > 4 * np.abs(recent[-len(recent) // 4 :]).max()
    ):
        recent = recent[len(recent) // 4 :]
    if (size := np.abs(recent).max()) <= 1e-15 * np.abs(values).max() or size < 1e-150:
        return np.zeros(count, dtype=complex)
    coefficients = _predictor(recent / size)
    state = signal.lfiltic(np.ones(1, dtype=complex), coefficients, recent[::-1])
    forecast, _ = signal.lfilter([1], coefficients, np.zeros(count, dtype=complex), zi=state)
    return np.asarray(forecast * np.cos(np.linspace(0, np.pi / 2, count)) ** 2)


class Spectrum:
    """The Fourier transform of evenly spaced samples.

    A record that stops abruptly has power at low frequencies, which integration turns into drift.
    A window would avoid that at the price of the record's ends, where a merger often lies. So the
    record is continued beyond both ends, and only the continuation is faded out.
    """

    def __init__(self, values: Array, step: float, lowest: float) -> None:
        """`lowest` is the lowest angular frequency of interest."""
        period = 2 * math.pi / lowest / step
        added = math.ceil(min(_CONTINUED_PERIODS * period, 4 * len(values)))
        values = values.astype(complex)
        before, after = _fading_forecast(values[::-1], added), _fading_forecast(values, added)
        size = fft.next_fast_len(len(values) + 4 * added)
        self._transform = fft.fft(np.concatenate([before[::-1], values, after]), size)
        self._omega = 2 * np.pi * fft.fftfreq(size, step)
        self._record = slice(added, added + len(values))

    def power_below(self, omega: float) -> float:
        """The sum of the squares of the samples, counting only frequencies below `omega`."""
        return float(np.mean(np.abs(self._transform) ** 2 * (np.abs(self._omega) < omega)))

    def integrals(self, cutoff: float, divisor: Callable[[Array], Array] | None = None) -> Array:
        """The record, and its first and second integrals. Frequencies below `cutoff` count as it.

        All three are first divided by `divisor`, a function of i omega.
        """
        rate = 1j * np.copysign(np.maximum(np.abs(self._omega), cutoff), self._omega)
        factors = rate ** -np.arange(3)[:, None] / (divisor(rate) if divisor else 1)
        # Frequencies with no partner of the other sign would give a real signal an imaginary part.
        unpaired = [0] if len(rate) % 2 else [0, len(rate) // 2]
        factors[:, unpaired] = factors[:, unpaired].real
        return np.asarray(fft.ifft(self._transform * factors)[:, self._record])
