"""Punctures that orbit on moving boxes."""

import numpy as np
import pytest
from driver import ROOT, example
from folia_tools import open_run
from sittings import Job, assert_same_results, unbroken

COARSE = example("bbh_qc0") | {
    "grid": {
        "extent": [6, 6, 5],
        "spacing": 0.5,
        "symmetry": "bitant_pi",
        "refinement": [{"radii": [0.75], "follow": "puncture_1"}],
    },
    "time": {"end": 6, "courant": 0.4},
    "formulation": {"plugin": "ccz4", "kappa3": 1, "eta": 1},
    "analysis": [{"plugin": "puncture_tracker"}],
    "output": {"series_every": 0.1, "fields": [{"names": ["alpha"], "every": 6, "shape": "xy"}]},
}
COARSE["initial_data"]["tolerance"] = 1e-5


def test_qc_0_orbits_through_regrids_and_a_restart(folia):
    whole = unbroken(folia, COARSE)
    series = {name: rows[:, 1] for name, rows in whole.series().items()}
    first, second = (np.array([series[f"/puncture_{n}/{a}"] for a in "xyz"]) for n in (1, 2))
    assert first[:, 0].tolist() == [1.168642873, 0, 0]
    assert (second == -first).all()
    assert not first[2].any()
    assert series["/binary/separation"] == pytest.approx(2 * np.hypot(*first[:2]))
    assert series["/binary/phase"] == pytest.approx(np.pi + np.arctan2(first[1], first[0]))

    # The lapse has its minimum at the puncture, and the box has come along.
    before, after = (
        snapshot.levels(unfold=False)[-1]
        for snapshot in open_run(whole.folder).fields["xy", "alpha"]
    )
    x, y, _ = np.meshgrid(*after.centres, indexing="ij")
    lowest = np.argmin(after.values)
    assert [x.flat[lowest], y.flat[lowest]] == pytest.approx(first[:2, -1], abs=0.125)
    assert before.centres[1][-1] < first[1, -1] < after.centres[1][-1] - 0.75

    job = Job(folia, COARSE).sit(settings={"time.end": 1}, ranks=2, threads=2)
    assert "ADM mass" not in job.sit("--resume").log
    assert_same_results(job, whole)


def sliding(**tracker):
    """A frozen shift of -0.3 along x, so that every point moves at 0.3."""
    star = {"central_density": 1e-3, "polytrope": {"K": 100, "gamma": 2}, "sliding_speed": 0.3}
    return {
        "grid": {
            "extent": 16,
            "spacing": 2,
            "refinement": [{"radii": [3], "follow": "puncture_2"}],
        },
        "time": {"end": 4, "courant": 0.25},
        "initial_data": {"plugin": "tov"} | star,
        "eos": {"plugin": "ideal_gas", "gamma": 2},
        "formulation": {"plugin": "fixed"},
        "analysis": [{"plugin": "puncture_tracker"} | tracker],
        "output": {"series_every": 0.25},
    }


def test_points_on_different_levels_move_with_the_shift(folia):
    series = folia.run(sliding(positions=[[-10, 9, 1], [2, 0, 0]])).series()
    time = 0.25 * np.arange(17)
    for name, start in (("/puncture_1/x", -10), ("/puncture_2/x", 2)):
        np.testing.assert_allclose(series[name], np.c_[time, start + 0.3 * time], atol=1e-13)


def test_a_tracker_that_cannot_know_where_to_start_asks_for_positions(folia):
    result = folia("check", folia.write(sliding()))
    assert result.returncode == 2
    assert "list their positions" in result.stderr

    hole = {"plugin": "punctures", "holes": [{"mass": 1}]}
    description = sliding() | {"grid": {"extent": 8, "spacing": 2}, "initial_data": hole}
    job = Job(folia, description).sit(settings={"analysis": [], "time.end": 1})
    assert "present positions" in job.sit("--resume", expect=1).log


@pytest.mark.parametrize("name", ["bbh_qc0", "bbh_gw150914", "bbh_unequal"])
def test_the_examples_pass_the_check(folia, name):
    result = folia("check", ROOT / "examples" / f"{name}.json")
    assert f"The run {name} is valid" in result.stdout, result.stderr
    assert "warning" not in result.stderr
