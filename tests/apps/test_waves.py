"""The mathematics of waves, against closed forms and post-Newtonian theory."""

import numpy as np
import pytest
from folia_tools.analysis import cutoff, waves
from folia_tools.analysis.harmonics import harmonic
from folia_tools.analysis.integration import Spectrum
from folia_tools.analysis.radiation import radiated
from folia_tools.analysis.sampling import gaps
from folia_tools.arrays import Series

OMEGA, NU, DELTA = 0.02, 2 / 9, 1 / 3


def circular_binary(time, sense=1):
    """The leading modes of r h, for masses 2/3 and 1/3. The heavier starts on the x axis."""
    x = OMEGA ** (2 / 3)
    odd = 1j * sense * DELTA * np.sqrt(x)
    shares = {(2, 2): 1, (2, 1): odd / 3, (3, 3): -0.75 * np.sqrt(15 / 14) * odd}
    shares[3, 1] = odd / (12 * np.sqrt(14))
    modes = {}
    for (degree, m), share in shares.items():
        h = -8 * np.sqrt(np.pi / 5) * NU * x * share * np.exp(-1j * m * sense * OMEGA * time)
        modes[degree, m], modes[degree, -m] = h, (-1) ** degree * h.conj()
    return modes


def radiated_by(modes, time, sense=1):
    news = np.array([-1j * m * sense * OMEGA * h for (_, m), h in modes.items()])
    return radiated(list(modes), time, np.array(list(modes.values())), news)


def burst(time):
    """A Gaussian wave packet and its second derivative."""
    slope = -(time - 300) / 50**2 - 0.3j
    h = np.exp(-((time - 300) ** 2) / (2 * 50**2) - 0.3j * time)
    return h, (slope**2 - 1 / 50**2) * h


def strain_of(psi4, step, lowest):
    return Spectrum(psi4, step, lowest).integrals(lowest)[2]


def test_strain_of_a_burst_is_exact():
    h, psi4 = burst(np.arange(0, 700, 0.5))
    assert np.abs(strain_of(psi4, 0.5, 0.1) - h).max() < 1e-6


def test_an_offset_gives_no_drift():
    # Integrated in time, this offset would grow to 2.5 times the burst's amplitude.
    h, psi4 = burst(np.arange(0, 700, 0.5))
    assert np.abs(strain_of(psi4 + 1e-5, 0.5, 0.1) - h).max() < 1.1e-3


@pytest.mark.parametrize("part", [np.real, np.asarray])
def test_a_wave_that_is_cut_off_is_right_to_its_ends(part):
    h = part(np.exp(-0.3j * np.arange(0, 70, 0.5)))
    assert np.abs(strain_of(-0.09 * h, 0.5, 0.2) - h).max() < 1e-2


def test_a_real_mode_has_real_integrals():
    psi4 = burst(np.arange(0, 400, 0.5))[1].real
    assert np.abs(Spectrum(psi4, 0.5, 0.1).integrals(0.1).imag).max() < 1e-13


def test_harmonics_have_the_signs_of_the_manual():
    theta, phi = 0.7, 0.4
    c, s = np.cos(theta), np.sin(theta)
    exact = {
        (2, 2): np.sqrt(5 / 64) * (1 + c) ** 2,
        (2, -1): np.sqrt(5 / 16) * s * (1 - c),
        (3, 3): -np.sqrt(21 / 128) * s * (1 + c) ** 2,
    }
    for mode, polar in exact.items():
        wanted = polar / np.sqrt(np.pi) * np.exp(1j * mode[1] * phi)
        assert harmonic(mode, theta, phi) == pytest.approx(wanted, rel=1e-13)


@pytest.mark.parametrize("sense", [1, -1])
def test_fluxes_follow_the_quadrupole_formula(sense):
    time = np.arange(0, 101.0)
    modes = {mode: h for mode, h in circular_binary(time, sense).items() if mode[1] % 2 == 0}
    found = radiated_by(modes, time, sense)
    energy = 100 * 32 / 5 * NU**2 * OMEGA ** (10 / 3)
    assert found.energy.values[-1] == pytest.approx(energy, rel=1e-12)
    assert found.angular_momentum.values[-1] == pytest.approx(sense * energy / OMEGA, rel=1e-12)
    assert not found.momentum.any()


def test_momentum_follows_fitchetts_formula():
    """The waves carry it along the lighter body's velocity, which starts along -y."""
    time = np.linspace(0, np.pi / 2 / OMEGA, 1001)
    force = 464 / 105 * DELTA * NU**2 * OMEGA ** (11 / 3)
    found = radiated_by(circular_binary(time), time).momentum
    assert found * OMEGA / force == pytest.approx([1, -1, 0], abs=1e-6)


def test_momentum_along_z_is_that_of_the_flux_over_the_sphere():
    sizes = {(2, 2): 1, (3, 2): 0.4 + 0.3j}
    news = np.array([[size] * 2 for size in sizes.values()])
    c = np.linspace(-1, 1, 20001)
    y22, y32 = np.sqrt(5 / 64) * (1 + c) ** 2, np.sqrt(7 / 64) * (1 + c) ** 2 * (3 * c - 2)
    flux = np.abs(sizes[2, 2] * y22 + sizes[3, 2] * y32) ** 2 / np.pi / (16 * np.pi)
    exact = 2 * np.pi * np.mean((flux * c)[1:] + (flux * c)[:-1])
    found = radiated(list(sizes), np.array([0, 1]), news, news).momentum
    assert found == pytest.approx([0, 0, exact], rel=1e-7)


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
    assert cutoff.initial_orbital_frequency(orbit) == pytest.approx(OMEGA)
    assert cutoff.initial_orbital_frequency(Series(time, 15.1 - 0.1 * time + 0j)) is None


def test_junk_and_an_offset_do_not_hide_the_orbit_and_are_not_taken_for_one():
    time = np.arange(0, 3000, 1.0)
    junk = 30 * np.exp(-(((time - 40) / 15) ** 2)) * np.cos(0.5 * time) + 3
    orbit = np.exp(-2j * OMEGA * time)
    found = cutoff.lowest_rotating_frequency(Series(time, junk + orbit))
    assert found == pytest.approx(2 * OMEGA, rel=0.03)
    assert cutoff.lowest_rotating_frequency(Series(time, junk + orbit.real + 0j)) is None


def test_a_change_of_step_is_no_gap():
    time = np.concatenate([np.arange(0, 8, 0.25), np.arange(8, 20), np.arange(20, 24, 0.25)])
    assert not len(gaps(time, 1))
    assert time[gaps(np.delete(time, range(5, 12)), 1)].tolist() == [1]
