"""A scalar that the fluid's own flux carries: the bundled passive_scalar."""

import numpy as np
import pytest
from carried_runs import drift, overshoot, refined_tube, sliding_star, snapshots
from driver import ROOT

NAMES = ["D", "dye", "D_dye"]


def dye(radius, centre=(0, 0, 0), field="dye"):
    return {"plugin": "passive_scalar", "field": field, "radius": radius, "centre": centre}


def test_dye_in_a_moving_star_is_uniform_bounded_and_conserved_across_levels(folia):
    matter = [dye(6, (3, 1, 0)), dye(100, field="uniform")]
    output = folia.run(sliding_star([*NAMES, "uniform"], matter=matter))
    assert abs(np.concatenate(snapshots(output, "uniform")) - 1).max() < 1e-15
    values = snapshots(output, "dye")
    assert np.sum((values[-1] > 0.1) & (values[-1] < 0.9)) > 50
    assert overshoot(values) < 1e-15
    assert drift(output, "D_dye") < 1e-15


def test_dye_follows_the_removal_and_emptying_of_its_fluid(folia):
    settings = {"hydro.removal_lapse": 0.8, "hydro.atmosphere_density": 3e-5, "time.end": 1.28}
    output = folia.run(sliding_star(NAMES, matter=[dye(100)]), settings)
    assert drift(output, "D") > 0.05
    assert abs(np.concatenate(snapshots(output, "dye")) - 1).max() < 1e-15
    assert drift(output, "D_dye") == pytest.approx(drift(output, "D"), rel=1e-14)


def test_dye_moves_at_the_speed_of_the_fluid_and_stays_sharp(folia):
    description = refined_tube(NAMES, matter=[dye(0.1)])
    del description["grid"]["refinement"]
    state = {"density": 1e-3, "pressure": 1e-4, "velocity": -0.5}
    description["initial_data"] |= {"left": state, "right": state}
    first, *_, last = snapshots(folia.run(description), "dye")
    exact = np.roll(first.reshape(4, -1), -8, axis=1).ravel()
    # In cells, at each of two edges. A constant in each cell would give 2.2.
    assert abs(last - exact).sum() / 8 < 1.0


def test_a_carried_scalar_needs_its_carrier(folia):
    description = sliding_star(["alpha"], matter=[dye(1)])
    del description["hydro"], description["eos"]
    description["initial_data"] = {"plugin": "noise"}
    result = folia("check", folia.write(description))
    assert result.returncode == 2
    assert '"D_dye" is carried by "D"' in result.stderr


def test_the_plugin_takes_forty_lines_at_most():
    assert len((ROOT / "plugins/matter/passive_scalar.cpp").read_text().splitlines()) <= 40
