"""The waveform of made-up Psi4, against the strain that it was made from."""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from folia_tools import BadInputError, open_run
from made_up_waves import FIRST_OMEGA, LAST_OMEGA, MASS, known_strain, mismatch, tortoise, write_run
from scipy.integrate import trapezoid


def only_22(strain):
    return {mode: strain[mode] for mode in ((2, 2), (2, -2))}


def waveform_of(folder, strain, **arguments):
    return open_run(write_run(folder, strain, **arguments)).waveform()


def mismatch_of(waveform, strain):
    found = np.array([waveform.strain[mode].values for mode in strain])
    return mismatch(found, np.array([h(waveform.energy.time) for h in strain.values()]))


def energy_of(strain, time):
    return sum(trapezoid(np.abs(h(time, 1)) ** 2, time) for h in strain.values()) / (16 * np.pi)


def cut(folder, radius, keep):
    """Keeps the rows of one sphere for which keep(l, time) holds."""
    with h5py.File(folder / "mp_psi4.h5", "r+") as file:
        for name in [name for name in file if name.endswith(f"r{radius:.2f}")]:
            rows = file.pop(name)[:]
            file[name] = rows[keep(int(name[1]), rows[:, 0])]


def test_a_known_strain_comes_back_through_finite_radii_noise_and_junk(tmp_path):
    strain = known_strain()
    found = waveform_of(tmp_path, strain)
    time = found.energy.time
    assert (found.radii, found.order, found.warnings) == ([300, 400, 600, 800], 2, [])
    assert mismatch_of(found, strain) < 1e-4
    assert found.radiated_energy.value == pytest.approx(energy_of(strain, time), rel=1e-4)
    torque = sum(m * np.imag(h(time) * h(time, 1).conj()) for (_, m), h in strain.items())
    spin = trapezoid(torque, time) / (16 * np.pi)
    assert found.radiated_angular_momentum.value == pytest.approx(spin, rel=1e-4)

    fine = np.linspace(2000, 3000, 10001)
    merger = fine[np.argmax(np.abs(strain[2, 2](fine)))]
    omega = -np.imag(strain[2, 2](merger, 1) / strain[2, 2](merger))
    assert found.merger_time.value == pytest.approx(merger, abs=0.4)
    assert found.merger_frequency.value == pytest.approx(omega / (2 * np.pi), rel=0.002)
    # The first two whole cycles lie about t = 600.
    first = -np.imag(strain[2, 2](600, 1) / strain[2, 2](600))
    assert found.initial_frequency == pytest.approx(first / (2 * np.pi), rel=0.02)
    assert found.post_merger_frequency is None

    kick, momentum = (np.array(each)[:, 0] for each in (found.kick, found.radiated_momentum))
    assert np.hypot(*kick[:2]) > 1e-5
    assert kick * (MASS - found.radiated_energy.value) == pytest.approx(-momentum)


def test_the_stated_errors_cover_the_true_ones_when_the_fit_is_too_short(tmp_path):
    strain = only_22(known_strain())
    found = waveform_of(tmp_path, strain, radii=(300, 600))
    error = abs(found.radiated_energy.value - energy_of(strain, found.energy.time))
    assert error < found.radiated_energy.error < 4 * error
    assert mismatch_of(found, strain) < found.strain_error**2 / 2


def teukolsky(h, degree, time, radius):
    """Psi4 of an outgoing quadrupole wave in flat space, where h is F''."""
    first, second = h.antiderivative(1), h.antiderivative(2)
    terms = (h(time, 2), 2 * h(time, 1), 3 * h(time), 3 * first(time), 1.5 * second(time))
    return sum(term / radius**k for k, term in enumerate(terms))


def test_spheres_too_near_for_a_fit_give_the_outermost_one(tmp_path):
    """On the (2, +-2) modes of examples/bns_merger.json at spacing 0.64. A fit of first order makes
    its early strain half as large again as the post-Newtonian one."""
    folder = write_run(tmp_path, only_22(known_strain()), radii=[120], end=2138, step=6.144)
    shutil.copy(Path(__file__).parents[1] / "data/merger_psi4.h5", folder / "mp_psi4.h5")
    mass = 2 * 1.6437
    found = open_run(folder).waveform(adm_mass=3.2511)
    assert (found.radii, found.order) == ([80, 90, 105, 120], 0)
    assert any("too near the source" in warning for warning in found.warnings)
    time, h = found.strain[2, 2]
    cycle = (time > 500) & (time < 1050)
    omega = -np.polyfit(time[cycle], np.unwrap(np.angle(h[cycle])), 1)[0] / 2
    x = (mass * omega) ** (2 / 3)
    # Kidder, arXiv:0710.0614, eq. (79), for equal masses and to order 2.
    size = (
        2 * np.sqrt(np.pi / 5) * mass * x * abs(1 - 2.2202 * x + 2 * np.pi * x**1.5 - 2.5899 * x**2)
    )
    assert np.abs(h[cycle]).mean() == pytest.approx(size, rel=0.015)


def test_a_fit_that_magnifies_the_near_zone_gives_way_to_the_outermost_sphere(tmp_path):
    """On the l = 2 modes of examples/bbh_unequal.json. The fit's peak is 3% too low."""
    folder = write_run(tmp_path, only_22(known_strain()), radii=[44], end=391.68, step=0.72)
    shutil.copy(Path(__file__).parents[1] / "data/unequal_psi4.h5", folder / "mp_psi4.h5")
    found = open_run(folder).waveform(adm_mass=0.98833)
    assert (found.radii, found.order) == ([30, 36, 44], 0)
    assert found.strain_error < 0.06
    # The peak for equal masses, scaled by the symmetric mass ratio.
    assert np.abs(found.strain[2, 2].values).max() == pytest.approx(0.394 * 8 / 9, rel=0.015)


def test_one_sphere_is_freed_of_the_near_zone(tmp_path):
    exact = known_strain()[2, 2]
    # The integrals of this one vanish at late times, as a real source's moments do.
    strain = {(2, 2): exact.derivative(2)}
    run = open_run(write_run(tmp_path, strain, radii=[150], terms=teukolsky, faults=0))
    delay = tortoise(150) - 150

    def error(**arguments):
        time, h = run.waveform(adm_mass=0, **arguments).strain[2, 2]
        return mismatch(h, strain[2, 2](time - delay))

    assert error() < 3e-7
    assert error(order=0) > 0.01


def test_a_remnant_that_rings_on_has_a_post_merger_peak(tmp_path):
    found = waveform_of(tmp_path, only_22(known_strain(remnant=True)), end=5000)
    assert found.post_merger_frequency.value == pytest.approx(LAST_OMEGA / (2 * np.pi), rel=0.01)


@pytest.mark.parametrize("end", [2400, 2700])  # The later one shows the inner sphere the plunge.
def test_an_inspiral_alone_has_no_merger_and_says_so(tmp_path, end):
    strain = only_22(known_strain(switched_on=False))
    found = waveform_of(tmp_path, strain, end=end)
    assert found.merger_time is None
    assert "had not all arrived" in found.warnings[0]
    assert mismatch_of(found, strain) < 2e-5


def test_a_record_too_short_to_show_its_frequency_takes_the_orbits(tmp_path):
    write_run(tmp_path, only_22(known_strain()), radii=[45], end=120)
    time = np.arange(0, 120.0, 4)
    with h5py.File(tmp_path / "series.h5", "r+") as file:
        for axis, part in (("x", np.cos), ("y", np.sin)):
            for star, radius in ((1, -15), (2, 15)):
                position = radius * part(FIRST_OMEGA / 2 * time)
                file[f"star_{star}/{axis}"] = np.column_stack([time, position])
    found = open_run(tmp_path).waveform()
    assert 0.3 < 2 * np.pi * found.cutoff / FIRST_OMEGA < 0.76
    assert any("under two cycles" in warning for warning in found.warnings)


def test_a_record_that_starts_late_says_where(tmp_path):
    folder = write_run(tmp_path, only_22(known_strain()))
    for radius in (300, 400, 600, 800):
        cut(folder, radius, lambda _, t: t >= 1000)
    assert any("only from t = 1000 on" in each for each in open_run(tmp_path).waveform().warnings)


@pytest.mark.parametrize(
    ("keep", "words"),
    [
        (lambda _, t: t < 700, "before waves arrive"),
        (lambda _, t: t < 3100, "missed"),
        (lambda _, t: t > 3300, "missed"),
        (lambda _, t: (t < 1000) | (t > 1100), "gap in its record from t = 998 to 1102"),
        (lambda _, t: t % 8 == 0, "cannot resolve the waves"),
    ],
)
def test_a_sphere_that_cannot_be_trusted_is_named_and_left_out(tmp_path, keep, words):
    strain = only_22(known_strain())
    cut(write_run(tmp_path, strain), 800, keep)
    found = open_run(tmp_path).waveform()
    (warning,) = found.warnings
    assert "radius 800" in warning
    assert words in warning
    assert found.radii == [300, 400, 600]
    assert found.radiated_energy.value == pytest.approx(energy_of(strain, found.energy.time), 1e-3)


def test_a_change_of_sampling_rate_does_not_matter(tmp_path):
    write_run(tmp_path, only_22(known_strain()), radii=[600], faults=0, step=1)
    whole = open_run(tmp_path).waveform().radiated_energy.value
    cut(tmp_path, 600, lambda _, t: (t > 1000) | (t % 2 == 0))
    assert open_run(tmp_path).waveform().radiated_energy.value == pytest.approx(whole, rel=1e-7)


def test_modes_that_cover_part_of_the_run_are_named_and_left_out(tmp_path):
    cut(write_run(tmp_path, known_strain(), radii=(300, 600)), 300, lambda n, t: (n < 3) | (t > 50))
    found = open_run(tmp_path).waveform()
    assert max(found.strain) == (2, 2)
    assert "l = 3 cover only part" in found.warnings[0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"radii": [350]}, "no sphere of radius 350; the radii are 300, 600"),
        ({"order": 2}, "from 0 to 1"),
        ({"cutoff": float("nan")}, "above 0"),
        ({"cutoff": 500}, "The flag takes Hz"),
        ({"adm_mass": -1}, "0 or more"),
        ({"adm_mass": 1000}, "Schwarzschild radius"),
    ],
)
def test_bad_arguments_are_refused(tmp_path, arguments, words):
    run = open_run(write_run(tmp_path, only_22(known_strain()), radii=(300, 600)))
    with pytest.raises(BadInputError, match=words):
        run.waveform(**arguments)
