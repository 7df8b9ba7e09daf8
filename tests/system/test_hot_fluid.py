"""valencia with an EOS of density, temperature and Y_e."""

import h5py
import numpy as np
import pytest
from carried_runs import SCHEMES, drift, overshoot, refined_tube, sliding_star, snapshots
from hot_tables import Matter, table_axes, write_stellar_collapse
from recovery_errors import errors_of, random_states
from sittings import Job, assert_same_results

NAMES = ["D", "D_Y_e", "Y_e", "rho", "press", "temperature"]
# Y_e varies with the density, and thin, cold matter has a negative eps.
NUCLEAR = {"Y_thin": 0.45, "binding": 0.008}


def table(folia, axes=None, **matter):
    return write_stellar_collapse(folia.folder / "table.h5", Matter(**matter), axes)


def star_of_table(folia, **matter):
    description = sliding_star(NAMES, eos=table(folia, **matter))
    del description["initial_data"]["polytrope"]
    return description


def difference(found, expected, name):
    """In the L1 norm, at the end."""
    a, b = (snapshots(output, name, where="alpha")[-1] for output in (found, expected))
    return abs(a - b).sum() / b.sum()


def test_a_table_of_a_polytrope_gives_its_star_and_a_uniform_Y_e_stays_so(folia):
    settings = {"output.fields.0.names": [*NAMES, "alpha"]}
    hot = folia.run(star_of_table(folia), settings)
    ideal = folia.run(sliding_star(["rho", "press", "alpha"]))
    assert difference(hot, ideal, "rho") < 8e-5
    assert difference(hot, ideal, "press") < 5e-5
    assert np.ptp(np.concatenate(snapshots(hot, "Y_e", where="rho"))) < 3e-16
    assert snapshots(hot, "Y_e", where="rho")[0][0] == pytest.approx(0.1, abs=1e-3)
    assert hot.series()["/hydro/temperature_max"][-1, 1] == pytest.approx(1e-4)


# The default scheme labels isentropes in another way with a table, which shows at the contact.
@pytest.mark.parametrize(("scheme", "bound"), [("high_order", 3e-3), ("ppm", 2.5e-5)])
def test_a_table_of_an_ideal_gas_gives_its_shock_tube(folia, scheme, bound):
    description = refined_tube(["rho", "press", "alpha"])
    del description["grid"]["refinement"]
    eos = table(folia, table_axes(temperature=(1, 300), rho=(1e-5, 1e-2)), K=1e-6)
    ideal, hot = (
        folia.run(description | each, {"hydro.scheme": scheme}) for each in ({}, {"eos": eos})
    )
    assert max(difference(hot, ideal, name) for name in ("rho", "press")) < bound
    assert "contradicts" not in hot.log


@pytest.mark.parametrize("scheme", SCHEMES)
def test_Y_e_is_bounded_and_conserved_as_a_contact_crosses_a_level(folia, scheme):
    description = refined_tube(NAMES, eos=table(folia, K=1, **NUCLEAR))
    output = folia.run(description, {"hydro.scheme": scheme})
    values = snapshots(output, "Y_e")
    beta = Matter(**NUCLEAR).Y_beta(np.array([1e-3, 2e-4]))
    assert [values[0].min(), values[0].max()] == pytest.approx(beta, abs=1e-3)
    assert overshoot(values) < 1e-15
    assert drift(output, "D_Y_e") < 1e-15
    total = output.series()["/hydro/proton_mass"][:, 1]
    np.testing.assert_allclose(total, total[0], rtol=1e-15)


def test_results_are_the_same_on_other_ranks_and_after_a_restart(folia):
    description = star_of_table(folia, **NUCLEAR)
    description["time"]["end"] = 1.92
    description["matter"] = [{"plugin": "passive_scalar", "radius": 6, "centre": [3, 1, 0]}]
    description["output"]["fields"][0]["names"] = [*NAMES, "D_dye"]
    broken = Job(folia, description).sit(settings={"time.end": 0.64}).sit("--resume", ranks=2)
    assert_same_results(broken, Job(folia, description).sit())


def test_an_entropy_that_breaks_the_first_law_is_not_used(folia):
    description = refined_tube(["rho", "alpha"], eos=table(folia, K=1e-6))
    description["time"]["end"] = 0.08
    sound = folia.run(description)
    with h5py.File(description["eos"]["file"], "r+") as file:
        file["entropy"][:] = 20 + file["logtemp"][:][None, :, None] + 0 * file["entropy"][:]
    flawed = folia.run(description)
    assert "the entropy of the equation of state contradicts" in flawed.log
    assert difference(flawed, sound, "rho") < 0.013


def test_recovery_round_trips_throughout_a_table(folia):
    errors = errors_of(folia.run(random_states(table(folia, **NUCLEAR), 16)).folder)
    assert errors.pop("temperature").max() < 1e-6
    assert max(values.max() for values in errors.values()) < 2e-12


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"initial_data.Y_e_offset": 0.1}, "is above the range of the equation of state"),
        ({"initial_data.Y_e_offset": -0.1}, "is below the range of the equation of state"),
        ({"initial_data.eps_offset": 1}, "too hot for the equation of state"),
    ],
)
def test_initial_data_outside_the_table_are_refused(folia, settings, cause):
    job = Job(folia, random_states(table(folia), 4))
    assert job.wait(job.start(settings=settings)) != 0
    assert cause in job.log


def test_matter_that_is_heated_beyond_the_table_follows_the_error_policy(folia):
    description = refined_tube(NAMES, eos=table(folia, table_axes(temperature=(1, 20)), K=1e-6))
    del description["grid"]["refinement"]
    description["time"]["end"] = 0.08
    for side, velocity in (("left", 0.5), ("right", -0.5)):
        description["initial_data"][side] = {
            "density": 1e-3,
            "pressure": 1e-5,
            "velocity": velocity,
        }
    stopped = Job(folia, description).sit(expect=1)
    assert "temperature is not allowed (the matter is hotter" in stopped.log
    series = folia.run(description, {"hydro.lenient_density": 1e-2}).series()
    assert series["/hydro/repairs/too_hot"][-1, 1] > 0
    assert series["/hydro/temperature_max"][:, 1].max() == pytest.approx(20)


def test_a_Y_e_outside_the_table_follows_the_error_policy(folia):
    description = refined_tube(NAMES, eos=table(folia, K=1))
    del description["grid"]["refinement"]
    first = Job(folia, description).sit(settings={"time.end": 0.008, "checkpoint.enabled": True})
    start = ["--from", first.folder / "checkpoints" / first.checkpoints()[-1]]
    narrow = folia.folder / "narrow.h5"
    description["eos"] = write_stellar_collapse(narrow, Matter(K=1), table_axes(Y_e=(0.2, 0.5)))
    description["time"]["end"] = 0.016
    stopped = Job(folia, description)
    assert stopped.wait(stopped.start(*start)) != 0
    assert "Y_e is not allowed (it is outside the range" in stopped.log
    lenient = Job(folia, description).sit(*start, settings={"hydro.lenient_density": 1e-2})
    assert lenient.series()["/hydro/repairs/Y_e_out_of_range"][-1, 1] > 0
    assert snapshots(lenient, "Y_e")[-1] == pytest.approx(0.2)
