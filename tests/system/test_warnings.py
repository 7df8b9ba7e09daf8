"""Plausible input that would give wrong physics is refused, or draws a warning."""

import re

import numpy as np
import pytest
from driver import BUILD, EXAMPLES, ROOT, example, set_arguments
from folia_tools import open_run
from folia_tools.report.run_page import run_page
from sittings import Job
from stand_ins import assert_refused

STAR = {
    "grid": {"extent": 16, "spacing": 2, "symmetry": "octant"},
    "time": {"end": 2},
    "initial_data": {
        "plugin": "tov",
        "central_density": 0.00128,
        "polytrope": {"K": 100, "gamma": 2},
    },
    "formulation": {"plugin": "ccz4"},
    "damping": {"plugin": "constant"},
    "hydro": {"plugin": "valencia"},
    "eos": {"plugin": "ideal_gas", "gamma": 2},
    "analysis": [{"plugin": "constraints"}, {"plugin": "star_tracker"}],
    "checkpoint": {"enabled": False},
}
PIECES = {"plugin": "piecewise_polytrope", "K": 100, "gammas": [2, 3], "densities": [5e14]}
FLUID = {"density": 1e-3, "pressure": 1e-4}
TUBE = {"plugin": "shock_tube", "left": FLUID, "right": FLUID}
LAPSE, SEPARATION = "/spacetime/lapse_min", "/binary/separation"


def check(folia, settings):
    return folia("check", folia.write(STAR), *set_arguments(settings))


def warnings_in(log):
    return re.findall(r"^warning: (.*)", log, re.MULTILINE)


def region(**keys):
    return {"grid.refinement": [{"radii": [4], **keys}]}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"hydro.atmosphere_density": 1e3}, 'as in "1000 g/cm^3"'),
        ({"hydro.atmosphere_density": 2e-3}, "would empty every cell"),
        ({"hydro.lenient_density": 6e12}, 'as in "6e+12 g/cm^3"'),
        ({"eos": PIECES}, "eos.densities.0"),
        ({"initial_data": TUBE, "initial_data.left.pressure": 1e34}, '"1e+34 dyn/cm^2"'),
        ({"initial_data": {"plugin": "kerr", "mass": 2e30}}, '"2e+30 kg"'),
        ({"damping.kappa1": 4060}, '"4060 1/s"'),
        ({"grid.extent": 16000, "grid.spacing": 400}, "does not resolve the star"),
        ({"initial_data.polytrope.K": 1e300}, "the star is too extreme"),
        ({"initial_data.polytrope.gamma": 200}, "the star is too extreme"),
        (region(follow=LAPSE), "a region follows a point"),
        ({"analysis": [{"plugin": "psi4", "radii": [9] * 1001}]}, "at most 1000 spheres"),
        ({"analysis": [{"plugin": "apparent_horizon", "horizons": [{}] * 101}]}, "at most 100"),
    ],
)
def test_what_cannot_be_meant_is_refused(folia, settings, words):
    assert_refused(check(folia, settings), words)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"hydro.removal_time": 2.5e-5}, '"2.5e-05 s"'),
        ({"formulation.eta_radius": 2e4}, '"20000 m"'),
        ({"formulation.eta": 150}, '"150 1/ms"'),
        ({"grid.extent": 64, "grid.spacing": 8}, "does not resolve the star's radius"),
        ({"initial_data": {"plugin": "kerr", "mass": 3}}, "does not resolve the hole"),
        ({"initial_data": {"plugin": "kerr", "mass": 40}}, "reaches beyond the grid"),
        ({"initial_data": {"plugin": "teukolsky"}}, "does not resolve the pulse"),
        ({"time.courant": 0.5, "formulation.dissipation": 1}, "unstable together"),
        ({"analysis": [{"plugin": "psi4", "radii": [6], "l_max": 2}]}, "passes through matter"),
        ({"time.end": 0.3}, "rounded from 0.3 to 0.5"),
        ({"output.series_every": 0.7}, "rounded from 0.7 to 0.5"),
        ({"checkpoint.every": 0.2}, "rounded from 0.2 to 0.5"),
        (region() | {"output.fields": [{"names": "rho", "every": 0.25}]}, "from 0.25 to 0.5"),
        ({"analysis": [{"plugin": "apparent_horizon", "every": 0.2}]}, "from 0.2 to 0.5"),
        (region(follow="hamiltonian"), "a field, not a point"),
        (region(until={"quantity": "momentum", "above": 1}), "a field, not a series"),
        (region(until={"quantity": "/hydro/rho_max", "above": 1e15}), "never holds"),
        (region(until={"quantity": SEPARATION, "below": 0}), "never holds"),
        (region(until={"quantity": SEPARATION, "below": 2e4}), "holds at once"),
        (region(until={"quantity": LAPSE, "above": 0.1, "below": 0.3}), "holds at once"),
        (region(**{"from": {"time": 2}}), "before this region exists"),
        (region(until={"time": 0}), "never exists"),
        (region(**{"from": {"time": 1}, "until": {"time": 0.5}}), "never exists"),
        (
            region(
                **{
                    "from": {"quantity": LAPSE, "below": 0.2},
                    "until": {"quantity": LAPSE, "below": 0.3},
                }
            ),
            "never exists",
        ),
    ],
)
def test_what_is_doubtful_draws_one_warning(folia, settings, words):
    result = check(folia, settings)
    assert result.returncode == 0, result.stderr
    (warning,) = warnings_in(result.stderr)
    assert words in warning


@pytest.mark.parametrize(
    "settings",
    [
        {"hydro.atmosphere_density": "1e3 g/cm^3", "damping.kappa1": "4060 Hz"},
        {"hydro.lenient_density": 1e30, "formulation.eta_radius": 1e30, "checkpoint.every": 1e30},
        {"analysis": [{"plugin": "psi4", "radii": [8.2], "l_max": 2}], "grid.extent": 20},
        region(
            **{
                "from": {"quantity": LAPSE, "below": 0.3},
                "until": {"quantity": LAPSE, "below": 0.2, "time": 1},
            }
        ),
    ],
)
def test_what_is_sound_draws_none(folia, settings):
    result = check(folia, settings)
    assert (result.returncode, warnings_in(result.stderr)) == (0, []), result.stderr


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_draw_no_false_warning(folia, name):
    data = example(name)["initial_data"]["plugin"]
    if not (BUILD / "lib" / "folia" / "plugins" / f"{data}.so").exists():
        pytest.skip("this build is without LORENE")
    result = folia("check", ROOT / "examples" / f"{name}.json")
    assert result.returncode == 0, result.stderr
    true = "near the outer boundary|GB of memory"
    assert [each for each in warnings_in(result.stderr) if not re.search(true, each)] == []


def test_a_K_in_cgs_units_is_converted_in_the_warning(folia):
    log = check(folia, {"initial_data.polytrope.K": 1.4553e5}).stderr
    assert "if this value is in cgs units, use 100\n" in log


def test_the_baryon_mass_on_the_grid_is_compared_with_the_stars(folia):
    assert folia.run(STAR, {"time.end": 0}).summary()["warnings"] == []
    output = folia.run(STAR, {"time.end": 0, "grid.extent": 64, "grid.spacing": 8})
    assert "starts with baryon mass 1.086 of 1.506" in output.log
    assert output.summary()["warnings"] == warnings_in(output.log)


@pytest.mark.parametrize(("order", "dissipation"), [(4, 1), (6, 0), (8, 1)])
def test_noise_grows_only_beyond_the_stated_courant_factor(folia, order, dissipation):
    noise = {
        "grid": {"extent": 2, "spacing": 1, "boundary": "periodic"},
        "time": {"end": 120, "courant": 0.5},
        "initial_data": {"plugin": "noise", "amplitude": 1e-12},
        "formulation": {"plugin": "z4c", "order": order, "dissipation": dissipation},
        "checkpoint": {"enabled": False},
    }
    log = folia("check", folia.write(noise)).stderr
    limit = float(re.search(r"may be (\S+) at most", log)[1])
    for courant, unstable in (limit, False), (limit + 0.006, True):
        output = folia.run(noise, {"time.courant": courant})
        dip = np.abs(1 - output.series()[LAPSE][:, 1])
        assert ("unstable together" in output.log) == unstable
        assert (dip[-10:].max() > 100 * dip[:10].max()) == unstable


def test_a_mirrored_tube_runs_with_the_symmetry(folia):
    tube = {
        "grid": {"extent": [1, 0.02, 0.02], "spacing": 0.02, "boundary": "periodic"},
        "time": {"end": 0.2},
        "initial_data": {
            "plugin": "shock_tube",
            "left": {"density": 1, "pressure": 1, "velocity": 0.5},
            "right": {"density": 1, "pressure": 1, "velocity": -0.5},
        },
        "formulation": {"plugin": "fixed"},
        "hydro": {"plugin": "valencia"},
        "eos": {"plugin": "ideal_gas", "gamma": 5 / 3},
    }
    whole, octant = (
        folia.run(tube, {"grid.symmetry": symmetry}).series()["/hydro/rho_max"]
        for symmetry in ("none", "octant")
    )
    assert whole[-1, 1] > 2
    np.testing.assert_allclose(octant, whole, rtol=1e-12)
    settings = {"grid.symmetry": "octant", "initial_data.right.velocity": 0.5}
    assert_refused(folia("check", folia.write(tube), *set_arguments(settings)), "ends differ")


def test_a_jump_in_eta_at_the_edge_of_a_level_is_reported_with_its_cure(folia):
    hole = {
        "grid": {"extent": 64, "spacing": 8, "symmetry": "octant", "refinement": [{"radii": [16]}]},
        "time": {"end": 0, "courant": 0.25},
        "initial_data": {"plugin": "punctures", "holes": [{"mass": 8}]},
        "formulation": {"plugin": "ccz4", "eta": 1},
    }

    def advice(settings):
        log = folia("check", folia.write(hole), *set_arguments(settings)).stderr
        return re.findall(r"An eta_radius of (\S+) or less", log)

    # Level 0 caps eta at a half, which it falls to at the level's edge if eta_radius is 16.
    assert advice({"formulation.eta_radius": 22}) == ["15"]
    assert not advice({"formulation.eta_radius": 20})  # a jump of 22%
    assert not advice({"formulation.eta": 0.5})
    assert not advice({"formulation.shift": "frozen"})
    assert not advice({"grid.refinement": []})


def runner():
    return {
        "grid": {"extent": 10, "spacing": 1, "symmetry": "bitant"},
        "time": {"end": 3},
        "initial_data": {"plugin": "blank"},
        "formulation": {"plugin": "acoustic"},
        "analysis": [{"plugin": "toy_runner", "velocity": [-0.9, 0, 0]}],
    }


def test_a_body_that_leaves_its_box_is_reported_once_and_stays_on_record(folia):
    description = runner()
    description["grid"]["refinement"] = [{"radii": [2]}]
    job = Job(folia, description).sit()
    (warning,) = [each for each in warnings_in(job.log) if each.startswith("runner")]
    # It crosses x = -2 at t = 2.22, and level 1 has steps of 0.125.
    assert "has left the boxes of level 1 at t = 2.25" in warning
    job.sit("--resume", settings={"time.end": 3.25})
    assert warning in job.summary()["warnings"]
    assert f"Warning: {warning}" in run_page(open_run(job.folder), None).alerts


@pytest.mark.parametrize("keys", [{"follow": "runner"}, {"until": {"time": 1}}])
def test_a_box_that_follows_or_is_removed_is_no_fault(folia, keys):
    log = folia.run(runner(), {"grid.refinement": [{"radii": [2], **keys}]}).log
    assert "runner has left" not in log


@pytest.mark.parametrize("follows", [True, False])
def test_a_seldom_published_point_is_judged_only_when_it_is_fresh(folia, follows):
    """As a horizon's centre is, in a small box that follows the puncture."""
    settings = {
        "grid.refinement": [{"radii": [1]} | ({"follow": "runner"} if follows else {})],
        "analysis.0.straggler": True,
        "output.series_every": 3,
    }
    assert ("straggler has left" in folia.run(runner(), settings).log) != follows


@pytest.mark.parametrize("speed", [0, 0.5])
def test_a_star_that_slides_out_of_its_box_is_reported_without_a_tracker(folia, speed):
    settings = {
        "grid": {"extent": [48, 24, 24], "spacing": 4, "symmetry": "bitant"},
        "grid.refinement": [{"radii": [8]}],
        "time": {"end": 17.6, "courant": 0.4},
        "initial_data.sliding_speed": speed,
        "formulation.shift": "frozen",
        "analysis": [],
    }
    warnings = folia.run(STAR, settings).summary()["warnings"]
    assert len(warnings) == (1 if speed else 0), warnings
    # Its centre reaches the edge of the box at t = 8 / 0.5.
    assert all("has left the boxes of level 1 by t = 16:" in each for each in warnings)


def test_a_point_that_never_appeared_is_named_at_the_end(folia):
    settings = region(follow="horizon_1") | {"analysis": [{"plugin": "apparent_horizon"}]}
    assert "never published" in folia.run(STAR, settings | {"time.end": 0.5}).log


def test_the_memory_estimate_counts_the_rows_of_psi4(folia):
    def megabytes(end):
        psi4 = {"plugin": "psi4", "radii": [9, 10], "l_max": 8}
        printed = check(folia, {"analysis": [psi4], "time.end": end, "output.series_every": 1e6})
        return float(re.search(r"memory +about (\S+) MB", printed.stdout)[1])

    rows, modes = 5e4 / 0.5, 9**2 - 4
    assert megabytes(5e4) - megabytes(0) == pytest.approx(2 * modes * rows * 24e-6, abs=0.11)
