"""Axial vectors and pseudoscalars, through Maxwell's fields."""

import numpy as np
import pytest
from driver import assert_same_series, set_arguments
from folia_tools import open_run
from probes import DIPOLE, FLAT, MAGNETISED, SYMMETRIES, probe, probed, vector, volume, volumes
from sittings import Job, assert_same_results

ELECTROVACUUM = FLAT | {"matter": [{"plugin": "maxwell"}], "analysis": [{"plugin": "constraints"}]}


def test_the_symmetry_does_not_change_the_results(folia):
    fields = ["magnetic_x", "magnetic_z", "electric_y", "magnetic_cleaning", "magnetic_divergence"]
    points = [[0.1, 0.2, 0.3], [-1.2, 0.1, 0.7], [0.4, -2.2, -1.1], [-5.3, -0.6, -7.9]]
    settings = {"time.end": 1, "analysis": [probe(points, fields=fields)]} | volumes(*fields)
    settings["perturbation"] = [
        DIPOLE | {"field": [0, 0, x * y], "centre": [x, 1.5 * y, 0]}
        for x in (1, -1)
        for y in (1, -1)
    ]
    *symmetric, whole = (
        folia.run(MAGNETISED, settings | {"grid.symmetry": symmetry}) for symmetry in SYMMETRIES
    )
    for output in symmetric:
        assert_same_series(output.series(), whole.series(), 1e-14)
        expected = probed(whole, "interpolated")
        assert abs(expected).min() > 1e-12
        assert probed(output, "interpolated") == pytest.approx(expected, abs=1e-14)
        for name in fields:
            for level in (0, 1):
                found, expected = (
                    volume(open_run(each.folder), name, level)[1] for each in (output, whole)
                )
                assert abs(expected).max() > 1e-5
                np.testing.assert_allclose(found, expected, rtol=0, atol=1e-14)


@pytest.mark.parametrize(("symmetry", "field"), [("bitant", [1, 0, 0]), ("octant", [0, 0, 1])])
def test_a_dipole_in_a_mirror_plane_is_refused(folia, symmetry, field):
    settings = set_arguments({"grid.symmetry": symmetry, "perturbation.0.field": field})
    result = folia("check", folia.write(MAGNETISED), *settings)
    assert result.returncode == 2
    assert "magnetic_dipole break this symmetry: magnetic_" in result.stderr


def test_a_restart_on_other_ranks_changes_no_bit(folia):
    description = MAGNETISED | {"time": {"end": 1}, "checkpoint": {}}
    broken = Job(folia, description).sit(settings={"time.end": 0.5})
    assert_same_results(broken.sit("--resume", ranks=2), Job(folia, description).sit())


def test_a_dipole_disperses_as_the_exact_solution_does(folia):
    def error(spacing):
        grid = {"extent": 5, "spacing": spacing, "symmetry": "bitant_pi"}
        analysis = [probe([0, 0, 0], fields=["magnetic_z"])]
        settings = {"grid": grid, "time.end": 1.5, "analysis": analysis, "output.series_every": 1.5}
        t = 1.5 / DIPOLE["radius"]
        exact = (1 - 4 * t**2) / (1 + t**2) ** 3.5
        return abs(probed(folia.run(MAGNETISED, settings), "interpolated")[0] - exact)

    coarse, fine = error(0.5), error(0.25)
    assert fine < 1.5e-3
    assert np.log2(coarse / fine) > 3.7


def test_a_uniform_field_about_a_black_hole_is_stationary(folia):
    """Wald's solution has a lapse, a shift, a curvature and a flux of energy."""
    hole, step = [-4, -3, -5], 1e-6

    def errors(spacing):
        settings = {
            "grid": {"extent": 4 * spacing, "spacing": spacing},
            "time": {"end": step, "courant": step / spacing},
            "perturbation": [{"plugin": "toy_electrovacuum", "field": 1, "hole": hole}],
        } | volumes("electric", "magnetic", "electric_cleaning", "gamma", "hamiltonian", "momentum")
        run = open_run(folia.run(ELECTROVACUUM, settings).folder)
        change = max(
            abs(last.levels()[0].values - first.levels()[0].values)[3:5, 3:5, 3:5].max()
            for (_, name), (first, last) in run.fields.items()
            if name.startswith(("electric", "magnetic"))
        )
        # It is a test field, so the constraints give its energy and momentum.
        x, hamiltonian = (each[4, 4, 4] for each in volume(run, "hamiltonian"))
        r = np.linalg.norm(x - hole)
        gamma = np.eye(3) + 2 * np.outer(x - hole, x - hole) / r**3
        e, b, momentum = (
            vector(run, each)[4, 4, 4] for each in ("electric", "magnetic", "momentum")
        )
        assert hamiltonian == pytest.approx(-8 * np.pi * (e @ gamma @ e + b @ gamma @ b), rel=1e-5)
        assert momentum == pytest.approx(-8 * np.pi * np.sqrt(1 + 2 / r) * np.cross(e, b), abs=1e-5)
        return change / step

    coarse, fine = errors(0.25), errors(0.125)
    assert fine < 2.5e-8
    assert np.log2(coarse / fine) > 3.7


def test_a_magnetised_universe_keeps_its_constraint_and_its_flux(folia):
    settings = {
        "grid": {"extent": 0.125, "spacing": 0.125, "boundary": "periodic"},
        "time.end": 1,
        "formulation": {"plugin": "bssnok", "slicing": "harmonic", "shift": "frozen"},
        "perturbation": [{"plugin": "toy_electrovacuum", "field": 0.1}],
    } | volumes("magnetic", "sqrt_gamma")
    output = folia.run(ELECTROVACUUM, settings)
    run = open_run(output.folder)
    growth = volume(run, "sqrt_gamma")[1][0, 0, 0]
    assert growth > 1.5
    assert growth * vector(run, "magnetic")[0, 0, 0] == pytest.approx(
        0.08 * np.array([1, 2, 2]) / 3, rel=3e-9
    )
    assert output.series()["/constraints/hamiltonian_l2"][:, 1].max() < 2.5e-10  # of terms of 0.25
