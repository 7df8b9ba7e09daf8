"""A solve of initial data serves later runs, but never one that it was not made for."""

import json
import shutil

import numpy as np
import pytest
from driver import TEST_PLUGINS, assert_same_series
from sittings import Job
from test_neutron_star_binary import PAPER, binary
from test_solved_data import SOLVED

TOY = SOLVED | {"time": {"end": 0}, "output": {}}
HOLE = {
    "grid": {"extent": 4, "spacing": 0.5, "symmetry": "bitant_pi"},
    "time": {"end": 0},
    "initial_data": {
        "plugin": "punctures",
        "holes": [{"mass": 1, "spin": [0, 0, 0.1]}],
        "tolerance": 1e-2,
    },
    "formulation": {"plugin": "fixed"},
}
KEPT = "take the solve that is kept"


def solves(job, settings=None, **options):
    return KEPT not in job.sit("--overwrite", settings=settings, **options).log


def test_a_binary_of_stars_restarts_with_the_same_bits_and_without_a_solve(folia):
    data = PAPER | {"stars": [{"central_density": 1.2e-3}] * 2}
    regions = [{"radii": [10], "follow": "star_2"}]
    grid = {"extent": [48, 32, 32], "spacing": 4, "symmetry": "bitant_pi", "refinement": regions}
    description = binary(data, **grid) | {
        "time": {"end": 2},
        "hydro": {"plugin": "valencia"},
        "analysis": [{"plugin": "star_tracker"}],
        "checkpoint": {},
    }
    job = Job(folia, description).sit()
    assert "iteration" in job.log
    series, fields = job.series(), job.saved()
    for end, flag in [(0, "--overwrite"), (1, "--resume"), (2, "--resume")]:
        assert "iteration" not in job.sit(flag, settings={"time.end": end}).log
    assert_same_series(job.series(), series)
    np.testing.assert_equal(job.saved(), fields)


def test_only_a_solver_that_promises_so_is_shared_between_grids(folia):
    toy, hole = Job(folia, TOY).sit(), Job(folia, HOLE).sit()
    assert "solving" not in toy.sit("--overwrite", settings={"time.end": 0.25}, ranks=2).log
    assert toy.series()["/initial_data/sum"].tolist() == [[0, 285]]
    assert solves(toy, {"grid.spacing": 0.5})
    assert not solves(hole, {"grid.spacing": 0.4, "formulation.plugin": "z4c"})
    assert solves(hole, {"initial_data.holes.0.mass": 1 + 1e-15})


def test_the_eos_and_the_content_of_its_table_and_of_libraries_count(folia):
    def write_table(name, K):
        rho = np.logspace(-12, -2, 30)
        # The columns of LORENE's format: number, n in 1/fm^3, e in g/cm^3 and p in dyn/cm^2.
        rows = [np.arange(30), 372 * rho, 6.176e17 * (rho + K * rho**2), 5.551e38 * K * rho**2]
        header = "#\n" * 5 + "30\n" + "#\n" * 2 + "#"
        np.savetxt(folia.folder / name, np.transpose(rows), "%.12g", header=header, comments="")
        return {"eos": {"plugin": "tabulated", "file": str(folia.folder / name)}}

    library = folia.folder / "own" / "toy_solved.so"
    library.parent.mkdir()
    shutil.copy(TEST_PLUGINS / library.name, library)
    job = Job(folia, TOY | {"plugin_path": "own"}).sit(settings=write_table("a.d", 100))
    assert not solves(job, write_table("moved.d", 100))
    assert solves(job, write_table("moved.d", 101))
    assert solves(job, write_table("moved.d", 101) | {"eos.thermal_gamma": 1.6})
    assert solves(job)
    assert not solves(job)
    with library.open("ab") as file:
        file.write(b"another build")
    assert solves(job)


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-8], lambda b: b[:-1] + bytes([b[-1] ^ 1])]
)
def test_a_damaged_solve_is_replaced(folia, damage):
    job = Job(folia, TOY).sit()
    file = job.folder / ".solve"
    sound = file.read_bytes()
    file.write_bytes(damage(sound))
    assert solves(job)
    assert "does not match its checksum" in job.log
    assert file.read_bytes() == sound


def test_a_shared_folder_that_is_of_no_use_costs_only_a_warning(folia):
    job = Job(folia, TOY)
    assert "the solve is not kept" in job.sit(env={"FOLIA_SOLVES": str(job.file)}).log
    assert json.loads(job.file.read_text()) == TOY


def test_a_campaign_over_resolutions_solves_once_even_if_its_runs_start_together(folia):
    study = {"name": "s", "base": folia.write(HOLE).name, "sweep": {"grid.spacing": [0.5, 0.4]}}
    result = folia("campaign", folia.write(study), "--jobs", 2)
    assert result.returncode == 0, result.stdout + result.stderr
    logs = [file.read_text() for file in (folia.folder / "runs" / "s" / "logs").iterdir()]
    assert sorted(KEPT in log for log in logs) == [False, True]
