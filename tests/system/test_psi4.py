"""The multipoles of Psi4, against the exact ones of a Teukolsky wave."""

import numpy as np
import pytest
from driver import set_arguments
from scipy.special import eval_hermite

AMPLITUDE = 1e-8
RADIUS = 2
# The wave's pattern Q_ij mbar^i mbar^j in harmonics of spin weight -2, as {m of the wave: modes}.
PATTERNS = {
    0: {0: np.sqrt(6)},
    2: {2: 1, -2: 1},
    -2: {2: -1j, -2: 1j},
    1: {1: -1, -1: 1},
}


def exact_mode(wave, l, m, time, r=RADIUS):  # noqa: E741
    def profile(n, x):  # the nth derivative of x exp(-x^2)
        return (-1) ** n * eval_hermite(n + 1, x) * np.exp(-(x**2)) / 2

    outgoing = sum(
        factor * profile(6 - n, time - r) / r ** (n + 1)
        for n, factor in enumerate([1, 2, 3, 3, 1.5])
    )
    radial = outgoing - 1.5 * profile(2, time + r) / r**5
    pattern = PATTERNS[wave].get(m, 0) if l == 2 else 0
    return AMPLITUDE * np.sqrt(4 * np.pi / 5) * pattern * radial


def largest_error(output, wave, start):
    """Over all modes and times, relative to the largest exact value."""
    errors, sizes = [], []
    for (l, m, radius), rows in output.modes().items():  # noqa: E741
        exact = exact_mode(wave, l, m, start + rows[:, 0], radius)
        errors.append(np.abs(rows[:, 1] + 1j * rows[:, 2] - exact).max())
        sizes.append(np.abs(exact).max())
    return max(errors) / max(sizes)


def teukolsky(m, spacing, symmetry, start=1.7):
    return {
        "name": "wave",
        "grid": {"extent": 3, "spacing": spacing, "symmetry": symmetry},
        "time": {"end": 0, "courant": 0.25},
        "initial_data": {"plugin": "teukolsky", "amplitude": AMPLITUDE, "m": m, "time": start},
        "formulation": {"plugin": "ccz4"},
        "analysis": [{"plugin": "psi4", "radii": [RADIUS], "l_max": 8}],
    }


@pytest.mark.parametrize(
    ("m", "symmetry"), [(0, "octant"), (2, "octant"), (-2, "bitant_pi"), (1, "none")]
)
def test_modes_converge_at_fourth_order(folia, m, symmetry):
    outputs = [folia.run(teukolsky(m, spacing, symmetry)) for spacing in (0.25, 0.125)]
    assert len(outputs[0].modes()) == 77
    coarse, fine = (largest_error(output, m, 1.7) for output in outputs)
    assert fine < 2e-3
    assert np.log2(coarse / fine) > 3.7


def test_an_evolved_wave_converges_at_fourth_order(folia):
    settings = {"time.end": 0.5, "grid.extent": 4}
    coarse, fine = (
        largest_error(folia.run(teukolsky(2, spacing, "octant"), settings), 2, 1.7)
        for spacing in (0.25, 0.125)
    )
    assert fine < 1e-2
    assert np.log2(coarse / fine) > 3.7


def test_symmetry_does_not_change_the_modes(folia):
    settings = {"time.end": 0.125, "initial_data.amplitude": 1e-4}
    whole = folia.run(teukolsky(2, 0.25, "none"), settings).modes()
    size = np.abs(whole[2, 2, RADIUS][:, 1]).max()
    for symmetry in ("bitant", "bitant_pi", "octant"):
        reduced = folia.run(teukolsky(2, 0.25, symmetry), settings).modes()
        for key, rows in whole.items():
            np.testing.assert_allclose(reduced[key], rows, rtol=0, atol=1e-9 * size)


def test_each_sphere_is_sampled_at_the_step_of_its_coarsest_level(folia):
    settings = {
        "time.end": 0.25,
        "grid.extent": 8,
        "grid.refinement": [{"radii": [4, 2]}],
        "analysis.0.radii": [1.5, 2.5, 5],
        "analysis.0.l_max": 2,
    }
    modes = folia.run(teukolsky(0, 0.5, "octant"), settings).modes()
    for radius, steps in ((1.5, 8), (2.5, 4), (5, 2)):
        rows = modes[2, 0, radius]
        np.testing.assert_allclose(rows[:, 0], np.linspace(0, 0.25, steps + 1))
        assert np.isfinite(rows).all()


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        ({}, None),
        ({"analysis.0.radii": [11]}, "near the outer boundary"),
        ({"analysis.0.radii": [2], "analysis.0.l_max": 8}, "cannot resolve l = 8"),
        ({"initial_data": {"plugin": "kerr", "mass": 2}}, None),
        ({"initial_data": {"plugin": "kerr", "mass": 0.4}}, "cannot resolve the ringdown"),
        ({"time.end": 4, "initial_data.width": 4}, None),
        ({"time.end": 4}, "cannot resolve its signal"),
    ],
)
def test_a_poor_sphere_draws_one_warning(folia, settings, warning):
    common = {"grid.extent": 12, "analysis.0.radii": [3.5], "analysis.0.l_max": 2}
    log = folia.run(teukolsky(0, 0.75, "octant"), common | settings).log
    assert log.count("the sphere of radius") == (1 if warning else 0), log
    assert (warning or "") in log


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"analysis.0.radii": []}, "at least one"),
        ({"analysis.0.radii": [3]}, "leaves the grid"),
        ({"analysis.0.radii": [1, 1.001]}, "same radius"),
        ({"initial_data.m": -2}, "does not have the grid's symmetry"),
    ],
)
def test_bad_input_is_refused_with_its_cause(folia, settings, cause):
    result = folia("check", folia.write(teukolsky(0, 0.25, "octant")), *set_arguments(settings))
    assert result.returncode == 2
    assert cause in result.stderr
