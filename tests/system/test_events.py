"""Regridding, series, searches and stops within a step of level 0."""

import h5py
import numpy as np
import pytest
from driver import example
from sittings import STOPPED, Job, assert_same_results, edit_state, unbroken

FINEST_STEP = 0.25


def running(levels, speed=0.3, **extra):
    """One step of level 0. Boxes of 16 cells follow a point, and the finest spacing is 1."""
    spacing = 2 ** (levels - 1)
    radii = [8 * spacing / 2**level for level in range(1, levels)]
    return {
        "grid": {
            "extent": [10 * spacing, 10 * spacing, 9 * spacing],
            "spacing": spacing,
            "symmetry": "bitant",
            "refinement": [{"radii": radii, "follow": "runner"}],
        },
        "time": {"end": spacing * FINEST_STEP, "courant": FINEST_STEP},
        "initial_data": {"plugin": "blank"},
        "formulation": {"plugin": "acoustic"},
        "analysis": [
            {"plugin": "toy_runner", "velocity": [0.8 * speed, -0.6 * speed, 0], "clearance": 7.85}
        ],
        "output": {"fields": [{"names": ["p"], "every": 0, "shape": "volume"}]},
        "checkpoint": {"enabled": False},
    } | extra


def test_a_point_stays_in_the_middle_of_the_tenth_level(folia):
    series = unbroken(folia, running(10)).series()
    time, level = series["/runner/level"].T
    assert time.tolist() == (FINEST_STEP * np.arange(513)).tolist()
    assert (level == 9).all()
    assert series["/runner/distance"][-1, 1] == pytest.approx(0.3 * 128, rel=1e-13)


def test_ten_levels_answer_a_signal_after_one_finest_step_and_resume_on_other_ranks(folia):
    job, signal_at = Job(folia, running(10)), 468 * FINEST_STEP
    summary = job.sit(settings={"analysis.0.signal_at": signal_at}, expect=STOPPED).summary()
    assert (summary["reason"], summary["iteration"]) == ("received SIGTERM", 0)
    assert summary["time"] == signal_at + FINEST_STEP
    assert job.checkpoints() == ["step_00000000+000469"]
    assert "time.end" in job.sit("--resume", settings={"time.end": 0}, expect=2).errors()[0]
    assert_same_results(job.sit("--resume", ranks=3), unbroken(folia, running(10)))


def test_the_schedule_of_the_coarsest_level_lets_the_point_escape_and_the_signal_wait(folia):
    settings = {"time.events": "coarsest_level", "time.end": 16, "analysis.0.signal_at": 1}
    job = Job(folia, running(6)).sit(settings=settings, expect=STOPPED)
    assert job.checkpoints() == ["step_00000001"]
    assert job.series()["/runner/level"][-1, 1] == 4
    with h5py.File(job.folder / "checkpoints/step_00000001/state.h5") as file:
        assert file.attrs["format_version"] == 1


def stirred(levels):
    """With matter to reflux, rows at each finest step, and a level that comes late and far away."""
    description = running(levels, speed=1, matter=[{"plugin": "toy_dust", "spin": 1}])
    late = {"radii": [2] * levels, "centre": [-9, 9, 0], "from": {"time": 0.6}}
    description["grid"]["refinement"].append(late)
    description["output"]["series_every"] = FINEST_STEP
    return description


@pytest.mark.sanitized
def test_a_run_can_stop_after_every_finest_step(folia):
    job = Job(folia, stirred(3))
    for ranks in (1, 3, 2):
        job.sit("--resume", settings={"time.wall_limit": 1e-3}, ranks=ranks, expect=STOPPED)
    assert job.checkpoints() == ["step_00000000+000004", "step_00000000+000006"]
    assert_same_results(job.sit("--resume", threads=2), unbroken(folia, stirred(3)))


def test_parts_are_found_in_a_checkpoint_that_has_no_names_for_them(folia):
    def forget_names(file):
        parts = [each for each in file["board"].values() if "_memory/" in each.attrs["name"]]
        assert len(parts) == 2
        for part in parts:
            part.attrs.modify("name", part.attrs["name"].upper())

    job = Job(folia, running(2)).sit(settings={"checkpoint.enabled": True})
    edit_state(job.folder / "checkpoints/step_00000001", forget_names)
    series = job.sit("--resume", settings={"time.end": 1}).series()
    assert series["/runner/distance"][-1, 1] == pytest.approx(0.3, rel=1e-15)


def test_mass_is_conserved_while_the_levels_are_at_different_times(folia):
    output = folia.run(stirred(4), {"time.end": 4})
    # The late region has to wait until a level that reaches it can change.
    assert "t = 1: the grid now has 5 levels" in output.log
    series = output.series()
    time, mass = series["/dust/mass"].T
    assert time.tolist() == (FINEST_STEP * np.arange(17)).tolist()
    np.testing.assert_allclose(mass, mass[0], rtol=1e-15)
    # A plugin that asks whether series are due, as those of the first release do, sees level 0.
    assert series["/sound/norm"][:, 0].tolist() == [0, 2, 4]


def test_norms_within_a_step_are_as_accurate_as_those_after_it(folia):
    description = {
        "grid": {
            "extent": 8,
            "spacing": 0.5,
            "symmetry": "octant",
            "refinement": [{"radii": [4, 2, 1]}],
        },
        "time": {"end": 0.8, "courant": 0.4},
        "initial_data": {"plugin": "noise", "amplitude": 0},
        "formulation": {"plugin": "toy_wave"},
    }
    often = folia.run(description, {"output.series_every": 0.03}).series()
    seldom = folia.run(description).series()
    for name in ("/wave/error_l2", "/wave/slope_error_l2"):
        np.testing.assert_allclose(often[name][:, 0], 0.025 * np.arange(33), atol=1e-15)
        assert np.array_equal(often[name][::8], seldom[name])
        # Stale ghosts, or the wrong time on a level that is ahead, would give far larger errors.
        at_both_ends = np.maximum(seldom[name][:-1, 1], seldom[name][1:, 1])
        assert (often[name][1:, 1] <= 1.01 * np.repeat(at_both_ends, 8)).all()


def test_a_horizon_is_found_at_each_step_of_the_levels_that_it_lies_on(folia):
    settings = {
        "grid": {
            "extent": 16,
            "spacing": 1,
            "symmetry": "octant",
            "refinement": [{"radii": [4, 2, 0.5]}],
        },
        "time": {"end": 0.25, "courant": 0.25},
        "initial_data.holes.0.mass": 2.4,
        "formulation.order": 4,
        "analysis": [{"plugin": "apparent_horizon", "every": 0.03}, {"plugin": "isolated_horizon"}],
    }
    output = folia.run(example("black_hole"), settings)
    time, mass = output.series()["/horizon_1/mass"].T
    # Level 3 steps twice as often, but lies inside the horizon.
    assert time.tolist() == [0, 0.0625, 0.125, 0.1875, 0.25]
    np.testing.assert_allclose(mass, 2.4, rtol=1e-5)
    assert "not found" not in output.log


def test_stars_are_tracked_within_a_step_whatever_the_series_do(folia):
    radii = [16, 16, 16, 12]
    settings = {
        "grid.extent": 307.2,
        "grid.spacing": 25.6,
        "grid.refinement": [{"radii": radii, "centre": [15.2, 0, 0], "follow": "star_2"}],
        "time": {"end": 12.8, "courant": 0.5},
        "initial_data.resolution": 1,
        "formulation": {"plugin": "fixed"},
        "analysis": [{"plugin": "star_tracker"}],
        "output": {"series_every": 1.6},
        "checkpoint": {"every": 6.4},
    }
    output = folia.run(example("bns_merger"), settings)
    time, y = output.series()["/star_2/y"].T
    np.testing.assert_allclose(time, 1.6 * np.arange(9))
    assert (np.diff(np.abs(y)) > 0).all()
    # A checkpoint comes before its step's analysis, so the last one has the point from halfway.
    with h5py.File(output.folder / "checkpoints/step_00000001/state.h5") as file:
        published = {each.attrs["name"]: each[:] for each in file["board"].values()}
    assert published["star_2"][1] == y[4]
    assert published["star_tracker_memory/star_2"][1] == y[4]
