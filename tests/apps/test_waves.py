"""Strain and fluxes against the quadrupole formula and closed forms."""

import numpy as np
import pytest
from folia_tools.analysis import waves
from folia_tools.arrays import Series

OMEGA, NU = 0.02, 0.25


def circular_binary(time, sense=1):
    """r h of the (2, 2) mode of a Newtonian binary of unit mass, anticlockwise if sense is 1."""
    return -8 * np.sqrt(np.pi / 5) * NU * OMEGA ** (2 / 3) * np.exp(-2j * sense * OMEGA * time)


def burst(time):
    """A Gaussian wave packet and its second derivative."""
    slope = -(time - 300) / 50**2 - 0.3j
    h = np.exp(-((time - 300) ** 2) / (2 * 50**2) - 0.3j * time)
    return h, (slope**2 - 1 / 50**2) * h


def test_strain_of_a_burst_is_exact():
    time = np.arange(0, 700, 0.5)
    result = waves.strain(Series(time, burst(time)[1]), 2, 0.1)
    assert np.abs(result.values - burst(result.time)[0]).max() < 1e-6


def test_a_change_of_sampling_rate_does_not_matter():
    time = np.concatenate([np.arange(0, 280, 1.0), np.arange(280, 700, 0.5)])
    result = waves.strain(Series(time, burst(time)[1]), 2, 0.1)
    assert np.abs(result.values - burst(result.time)[0]).max() < 1e-5


def test_an_offset_gives_no_drift():
    # Integrated in time, this offset would grow to 2.5 times the burst's amplitude.
    time = np.arange(0, 700, 0.5)
    result = waves.strain(Series(time, burst(time)[1] + 1e-5), 2, 0.1)
    assert np.abs(result.values - burst(result.time)[0]).max() < 2e-3


def test_a_real_mode_has_real_integrals():
    time = np.arange(0, 400, 0.5)
    for times in (1, 2):
        result = waves.fixed_frequency_integral(Series(time, burst(time)[1].real), 0.1, times)
        assert np.abs(result.values.imag).max() < 1e-13


@pytest.mark.parametrize("sense", [1, -1])
def test_fluxes_follow_the_quadrupole_formula(sense):
    time = np.arange(0, 12000, 4.0)
    psi4 = -((2 * OMEGA) ** 2) * circular_binary(time, sense)
    modes = {(2, 2): Series(time, psi4), (2, -2): Series(time, psi4.conj())}
    energy, angular_momentum = waves.radiated(modes, waves.default_cutoff(12000, OMEGA))

    def rate(series):
        return np.ptp(np.interp([3000, 9000], *series)) / 6000 * np.sign(series.values[-1])

    luminosity = 32 / 5 * NU**2 * OMEGA ** (10 / 3)
    assert rate(energy) == pytest.approx(luminosity, rel=1e-4)
    assert rate(angular_momentum) == pytest.approx(sense * luminosity / OMEGA, rel=1e-4)


def test_the_cutoff_spares_a_mode_at_the_orbital_frequency():
    time = np.arange(0, 40000, 8.0)
    h = np.exp(-1j * OMEGA * time)
    result = waves.strain(Series(time, -(OMEGA**2) * h), 1, waves.default_cutoff(40000, OMEGA))
    assert np.abs(result.values[2000:3000] - h[2000:3000]).max() < 1e-3


def test_amplitude_phase_and_frequency_of_a_chirp():
    time = np.arange(0, 200, 0.5)
    angle = -(0.1 * time + 1e-3 * time**2)
    mode = Series(time, (1 + time) * np.exp(1j * angle))
    assert waves.amplitude(mode).values == pytest.approx(1 + time)
    assert waves.phase(mode).values == pytest.approx(angle)
    assert waves.frequency(mode).values == pytest.approx(0.1 + 2e-3 * time)


def test_a_real_burst_gets_its_envelope_and_frequency():
    time = np.arange(0, 700, 0.5)
    mode = waves.audible(waves.analytic_signal(Series(time, burst(time)[0].real)))
    assert mode.values == pytest.approx(burst(mode.time)[0], abs=1e-6)
    assert np.ptp(mode.time) == pytest.approx(2 * 50 * np.sqrt(2 * np.log(100)), abs=1)


def test_only_a_body_that_orbits_has_an_orbital_frequency():
    time = np.arange(0, 400, 2.0)
    orbit = Series(time, -15 * np.exp(-1j * OMEGA * time))
    assert waves.initial_orbital_frequency(orbit) == pytest.approx(OMEGA)
    assert waves.initial_orbital_frequency(Series(time, 15.1 - 0.1 * time + 0j)) is None


def test_waves_that_do_not_rotate_carry_energy_alone():
    time = np.arange(0, 700, 0.5)
    mode = Series(time, burst(time)[1].real + 0j)
    energy, angular_momentum = waves.radiated({(2, 2): mode, (2, -2): mode}, 0.1)
    news_squared = 50 * np.sqrt(np.pi) * (0.3**2 + 0.5 / 50**2) / 2
    assert energy.values[-1] == pytest.approx(2 * news_squared / (16 * np.pi))
    assert not angular_momentum.values.any()
