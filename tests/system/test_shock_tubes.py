"""The shock tubes of Marti and Mueller, on thin periodic grids."""

import re

import h5py
import numpy as np
import pytest
from driver import Output
from riemann import Riemann

MILD = Riemann((10, 40 / 3), (1, 1e-6))
BLAST = Riemann((1, 1000), (1, 0.01))
END = 0.4


def tube(problem, cells, axis=0, across=2):
    """`cells` to a unit length. Waves from the jumps at 0 and 1 stay within 0.5 of them."""
    extent = [across / 2 / cells] * 3
    extent[axis] = 1
    left, right = ({"density": d, "pressure": p} for d, p in (problem.left, problem.right))
    names = ["rho", "press", "W_vel"]
    return {
        "name": "tube",
        "grid": {"extent": extent, "spacing": 1 / cells, "boundary": "periodic"},
        "time": {"end": END, "courant": 0.4},
        "initial_data": {"plugin": "shock_tube", "axis": "xyz"[axis], "left": left, "right": right},
        "formulation": {"plugin": "fixed"},
        "hydro": {"plugin": "valencia"},
        "eos": {"plugin": "ideal_gas", "gamma": 5 / 3},
        "output": {"fields": [{"names": names, "every": END, "shape": "volume"}]},
    }


def profile(output, axis=0):
    """Position, density, pressure and velocity along level 0 at the end."""
    with h5py.File(max(output.folder.glob("fields/volume_*.h5"))) as file:
        assert file.attrs["time"] == pytest.approx(END)
        box = file["level_0/box_0"]
        rho, press, u = (
            np.moveaxis(box[name][:], 2 - axis, 0)[:, 0, 0]
            for name in ("rho", "press", "W_vel_" + "xyz"[axis])
        )
        x = box.attrs["origin"][axis] + box.attrs["spacing"] * np.arange(len(rho))
    return x, rho, press, u / np.sqrt(1 + u * u)


def density_error(problem, output, axis=0):
    """The L1 norm, against exact cell means: point values would depend on where a jump falls."""
    x, rho, _, _ = profile(output, axis)
    within = x[:, None] + (x[1] - x[0]) * np.linspace(-0.495, 0.495, 100)
    return np.mean(abs(rho - problem.density(within / END).mean(axis=1))[abs(x) < 0.5])


@pytest.mark.parametrize(
    ("problem", "published"),
    [
        (MILD, (1.447945, 0.714021, 2.639296, 5.070776, 0.828398)),
        (BLAST, (18.597079, 0.960410, 0.091552, 10.415582, 0.986804)),
    ],
)
def test_exact_solution_has_the_published_states(problem, published):
    rho_left = problem.rarefied(problem.press)[0]
    found = (problem.press, problem.velocity, rho_left, problem.rho_right, problem.shock_speed)
    assert found == pytest.approx(published, abs=1e-6)


# The blast's shell is only two and four cells thick here; validation/blast_wave.py resolves it.
@pytest.mark.parametrize(
    ("problem", "order", "height", "error"), [(MILD, 0.8, 0.95, 0.01), (BLAST, 0.5, 0.7, 0.015)]
)
def test_tube_converges_to_the_exact_solution(folia, problem, order, height, error):
    cells = 400
    coarse, fine = (folia.run(tube(problem, n)) for n in (cells // 2, cells))
    errors = [density_error(problem, output) for output in (coarse, fine)]
    assert np.log2(errors[0] / errors[1]) > order

    x, rho, press, velocity = profile(fine)
    rho_left, _, tail = problem.rarefied(problem.press)
    plateau = np.argmin(abs(x - END * (tail + problem.velocity) / 2))
    assert press[plateau] == pytest.approx(problem.press, rel=error)
    assert velocity[plateau] == pytest.approx(problem.velocity, rel=0.002)
    assert rho[plateau] == pytest.approx(rho_left, rel=0.01)
    ahead = (x > END * problem.velocity - 2 / cells) & (x < 0.5)
    shock = x[ahead & (rho > (problem.right[0] + rho[ahead].max()) / 2)].max()
    assert shock == pytest.approx(END * problem.shock_speed, abs=2 / cells)
    shell = ahead & (x <= shock)
    assert height < rho[shell].max() / problem.rho_right < 1.05
    assert press[shell].max() == pytest.approx(problem.press, rel=0.02)


@pytest.mark.parametrize(("problem", "bound"), [(MILD, 0.032), (BLAST, 0.122)])
def test_the_default_scheme_is_as_sharp_as_the_papers(folia, problem, bound):
    description = tube(problem, 200)
    default, ppm = (
        density_error(problem, folia.run(description, settings))
        for settings in ({}, {"hydro.scheme": "ppm"})
    )
    assert default < bound < ppm


@pytest.mark.parametrize("problem", [MILD, BLAST])
def test_every_axis_and_direction_gives_the_same_flow(folia, problem):
    along_x, *others = (profile(folia.run(tube(problem, 50, axis)), axis) for axis in range(3))
    for other in others:
        np.testing.assert_allclose(other, along_x, rtol=1e-11, atol=1e-13)
    # The second jump mirrors the first about x = 0.5.
    _, rho, _, velocity = (values[50:] for values in along_x)
    np.testing.assert_array_equal(rho, rho[::-1])
    np.testing.assert_array_equal(velocity, -velocity[::-1])


@pytest.mark.parametrize("axis", range(3))
def test_mass_is_exact_as_a_shock_enters_and_leaves_a_finer_level(folia, axis):
    description = tube(MILD, 100, axis)
    radii, centre = list(description["grid"]["extent"]), [0, 0, 0]
    radii[axis], centre[axis] = 0.06, 0.16
    description["grid"]["refinement"] = [{"radii": [radii], "centre": centre}]
    description["output"]["series_every"] = 0.02
    output = folia.run(description)

    mass = output.series()["/hydro/baryon_mass"][:, 1]
    np.testing.assert_allclose(mass, 11 * 0.02**2, rtol=1e-14)
    assert density_error(MILD, output, axis) < 0.15


def test_pressure_that_the_eos_cannot_give_is_refused(folia):
    description = tube(MILD, 10) | {"eos": {"plugin": "polytrope", "K": 1, "gamma": 2}}
    result = folia("check", folia.write(description))
    assert result.returncode == 2
    assert "initial_data.left.pressure" in result.stderr
    assert "100" in result.stderr


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_state_that_the_policy_forbids_stops_the_run(folia, ranks):
    """Cold streams at W = 70 have too little heat to absorb PPM's truncation error."""
    description = tube(MILD, 20)
    description["initial_data"]["left"] = {"density": 1, "pressure": 1e-8, "velocity": 0.9999}
    description["initial_data"]["right"] = {"density": 1e-4, "pressure": 1e-12, "velocity": -0.9999}
    description["hydro"] |= {"scheme": "ppm", "lenient_density": 0}
    result = folia("run", folia.write(description), ranks=ranks)
    assert result.returncode == 1
    message = r"(S|tau|D) is not allowed \(.+\) at t = [\d.]+ on level 0, at \(.+, .+, .+\)"
    assert len(re.findall(message, result.stderr)) == 1
    summary = Output(folia.folder / "runs" / "tube").summary()
    assert summary["status"] == "failed"
    assert re.search(message, summary["reason"])
