"""Initial data that add to other initial data."""

import numpy as np
import pytest
from driver import set_arguments
from folia_tools import open_run
from probes import DIPOLE, FLAT, dipole, probe, probed, vector, volume, volumes
from sittings import COARSE_STAR, Job

STAR = COARSE_STAR | {
    "grid": COARSE_STAR["grid"] | {"symmetry": "bitant_pi"},
    "time": {"end": 0},
    "formulation": {"plugin": "fixed"},
}
BAR = {"plugin": "fluid_mode", "m": 2, "density": 0.2, "velocity": 0.05, "radius": 9}
MAXWELL = {"matter": [{"plugin": "maxwell"}]}


def test_modes_add_up_and_keep_the_entropy(folia):
    x = np.array([3.75, 0.75, 2.25])
    settings = volumes("rho", "eps", "W_vel", "gamma_xx") | {"analysis": [probe(x, initial="rho")]}
    radial = BAR | {"m": 0, "density": -0.1, "velocity": -0.02}
    before, after = (folia.run(STAR, settings | {"perturbation": p}) for p in ([], [BAR, radial]))

    def factor(x):
        return 0.9 * (1 + 0.2 * (x[..., 0] ** 2 - x[..., 1] ** 2) / 81)

    assert probed(after, "initial") == pytest.approx(
        factor(x) * probed(before, "initial"), rel=1e-14
    )
    x, rho = volume(open_run(before.folder), "rho")
    run, inside = open_run(after.folder), rho > 1e-6
    np.testing.assert_allclose(volume(run, "rho")[1][inside], (rho * factor(x))[inside], rtol=1e-9)
    np.testing.assert_allclose(
        volume(run, "eps")[1][inside], 100 * (rho * factor(x))[inside], rtol=1e-8
    )
    velocity = (0.05 * x * [1, -1, 0] - 0.02 * x) / 9
    velocity /= np.sqrt(1 - volume(run, "gamma_xx")[1] * (velocity**2).sum(-1))[..., None]
    np.testing.assert_allclose(vector(run, "W_vel")[inside], velocity[inside], rtol=1e-9)


def test_dipoles_add_up_on_a_star_and_are_weighed_against_its_pressure(folia):
    dipoles = [{"field": (0, 0, 1e-3), "radius": 5, "centre": (0, 0, z)} for z in (-2, 2)]
    settings = MAXWELL | {
        "perturbation": [DIPOLE | each for each in dipoles],
        "analysis": [{"plugin": "magnetisation", "min_density": 1e-4}],
    }
    output = folia.run(STAR, settings | volumes("magnetic", "sqrt_gamma", "press", "rho", "D"))
    run = open_run(output.folder)
    x, sqrt_gamma = volume(run, "sqrt_gamma")
    field = sum(dipole(x, **each) for each in dipoles) / sqrt_gamma[..., None]
    np.testing.assert_allclose(vector(run, "magnetic"), field, rtol=0, atol=1e-17)

    press, rho, density = (volume(run, name)[1] for name in ("press", "rho", "D"))
    dense = rho > 1e-4
    ratio = (sqrt_gamma ** (2 / 3) * (field**2).sum(-1) / 2)[dense] / press[dense]
    series = output.series()
    mean = np.average(ratio, weights=density[dense])
    assert series["/magnetisation/mean"][0, 1] == pytest.approx(mean, rel=1e-13)
    assert series["/magnetisation/maximum"][0, 1] == pytest.approx(ratio.max(), rel=1e-13)


def test_a_branch_keeps_the_perturbed_state_and_cannot_change_the_perturbation(folia):
    description = STAR | MAXWELL | {"time": {"end": 0.375}, "perturbation": [BAR, DIPOLE]}
    first = Job(folia, description).sit()
    source = ("--from", first.folder)
    other_eos = Job(folia, description).sit(*source, settings={"eos.gamma": 2.1})
    for name in ("D", "magnetic_z"):
        np.testing.assert_array_equal(other_eos.saved()[name], first.saved()[name])
    for settings in ({"perturbation.0.density": 0.1}, {"perturbation": [DIPOLE]}):
        refused = Job(folia, description).sit(*source, settings=settings, expect=2)
        assert "perturbation.0" in refused.errors()[0]


@pytest.mark.parametrize(
    ("description", "perturbation", "words"),
    [
        (STAR, BAR | {"m": 1, "density": 1e-5, "velocity": 0}, "fluid_mode break this symmetry"),
        (STAR, BAR | {"density": 0, "velocity": 0}, "nothing is perturbed"),
        (STAR, DIPOLE, 'needs "magnetic"'),
        (FLAT, BAR, "hold no fluid"),
    ],
)
def test_bad_input_is_refused(folia, description, perturbation, words):
    result = folia(
        "check", folia.write(description), *set_arguments({"perturbation": perturbation})
    )
    assert result.returncode == 2
    assert words in result.stderr
