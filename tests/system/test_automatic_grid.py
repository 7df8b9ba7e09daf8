"""Grids that Folia lays out from the initial data."""

import json
import re

import pytest
from driver import ROOT, example, set_arguments
from folia_tools.output.descriptions import first_finest_spacing, resolution_sets
from sittings import Job

GAMMA_2 = {"polytrope": {"K": 100, "gamma": 2}}
TOV = {"plugin": "tov", "central_density": 1.28e-3} | GAMMA_2
ROTATING = TOV | {"plugin": "rotating_star", "axis_ratio": 0.7}
STARS = {"plugin": "neutron_star_binary", "separation": 30} | GAMMA_2
HOLES = {"plugin": "black_hole_binary", "separation": 10}
ONE_ARM = {"plugin": "fluid_mode", "m": 1, "density": 0.01, "radius": 9}
FLUID = {"hydro": {"plugin": "valencia"}, "eos": {"plugin": "ideal_gas", "gamma": 2}}


def automatic(data, finest, *analysis, **grid):
    return {
        "grid": {"auto": {"finest": finest}} | grid,
        "time": {"end": 0},
        "initial_data": data,
        "formulation": {"plugin": "fixed"},
        "analysis": [{"plugin": each} if isinstance(each, str) else each for each in analysis],
    } | (FLUID if "polytrope" in data else {})


def stars(*densities, **second):
    first, other = ({"central_density": each} for each in densities)
    return automatic(STARS | {"stars": [first, other | second]}, 0.5, "star_tracker")


def holes(*masses, finest=0.03, radii=(60,)):
    data = HOLES | {"holes": [{"mass": mass} for mass in masses]}
    return automatic(data, finest, "puncture_tracker", {"plugin": "psi4", "radii": radii})


def printed(result):
    assert result.returncode == 0, result.stderr
    return json.loads(re.search(r'^"grid": (.*?^})', result.stdout, re.DOTALL | re.MULTILINE)[1])


def layout(folia, description):
    return printed(folia("check", folia.write(description)))


def spacing_within(grid, radius):
    """The finest that holds a sphere about the origin from the start."""
    return grid["spacing"] / 2 ** sum(each > radius for each in grid["refinement"][0]["radii"])


def test_the_papers_binary_gets_the_grid_that_was_made_for_it_by_hand(folia):
    merger = example("bns_merger")
    by_hand = merger["grid"]
    result = folia("check", folia.write(merger | {"grid": {"auto": {"finest": 0.4}}}))
    grid = printed(result)
    assert "iteration" not in result.stderr
    assert (grid["spacing"], grid["symmetry"]) == (by_hand["spacing"], by_hand["symmetry"])
    assert grid["extent"] == pytest.approx(by_hand["extent"], rel=0.03)
    for found, known in zip(grid["refinement"], by_hand["refinement"], strict=True):
        assert found.keys() == known.keys()
        assert found.get("follow") == known.get("follow")
        assert len(found["radii"]) == len(known["radii"])
        assert found["radii"][-2:] == pytest.approx(known["radii"][-2:], rel=0.1)
        assert found.get("centre", 0) == pytest.approx(known.get("centre", 0), rel=0.01)
        for part in {"from", "until"} & known.keys():
            assert found[part] == pytest.approx(known[part], rel=0.1)


@pytest.mark.parametrize(
    ("description", "symmetry"),
    [
        (automatic(TOV, 0.5), "octant"),
        (automatic(TOV, 0.5, symmetry="bitant"), "bitant"),
        (automatic(TOV, 0.5) | {"perturbation": ONE_ARM}, "none"),
        (automatic(ROTATING, 0.5), "bitant_pi"),
        (stars(1.2e-3, 1e-3), "bitant"),
        (stars(1.2e-3, 1.2e-3, spin=[0.1, 0, 0]), "none"),
        (holes(0.5, 0.5), "bitant_pi"),
        (automatic({"plugin": "kerr", "spin": [0, 0, 0.5], "position": [9, 0, 0]}, 0.1), "bitant"),
        (automatic({"plugin": "punctures", "holes": [{"mass": 1}]}, 0.1), "octant"),
    ],
)
def test_the_layout_has_the_datas_symmetry_and_can_be_pasted(folia, description, symmetry):
    result = folia("check", folia.write(description))
    grid = printed(result)
    assert "warning" not in result.stderr
    assert grid["symmetry"] == symmetry
    assert first_finest_spacing({"grid": grid}) == description["grid"]["auto"]["finest"]
    pasted = folia("check", folia.write(description | {"grid": grid}))
    assert pasted.stdout.partition("\nlevel ")[2] == result.stdout.partition("\nlevel ")[2] != ""


def test_a_rotating_star_lies_within_the_finest_level(folia):
    output = folia.run(automatic(ROTATING, 2, extent=64))
    radius = float(re.search(r"equatorial coordinate radius ([\d.]+)", output.log)[1])
    grid = json.loads((output.folder / "run.json").read_text())["grid"]
    assert 1.2 < grid["refinement"][0]["radii"][-1] / radius < 1.5
    assert grid["extent"] == 64


def test_a_heavier_hole_has_fewer_levels_about_its_own_place(folia):
    _, heavy, light = layout(folia, holes(0.8, 0.2, finest=0.01))["refinement"]
    assert (heavy["follow"], heavy["centre"], light["centre"]) == (
        "puncture_1",
        [-2, 0, 0],
        [8, 0, 0],
    )
    assert len(light["radii"]) - len(heavy["radii"]) == 2
    assert (heavy["radii"][-1], light["radii"][-1]) == (0.96, 0.24)


@pytest.mark.parametrize(("finest", "radius"), [(0.02, 20), (0.02, 300), (0.05, 60), (0.19, 60)])
def test_spheres_have_eight_cells_in_a_wavelength_of_the_ringdown(folia, finest, radius):
    grid = layout(folia, holes(0.5, 0.5, finest=finest, radii=[radius, 15]))
    assert spacing_within(grid, 1.05 * radius) <= 10 / 8
    assert grid["extent"] >= 4 * radius


def test_a_sweep_of_the_finest_spacing_is_a_convergence_study(folia):
    grids = [layout(folia, holes(0.6, 0.4, finest=finest)) for finest in (0.019, 0.013, 0.011)]
    assert len({grid["extent"] for grid in grids}) == 3
    assert resolution_sets([{"grid": grid} for grid in grids]) == [[0, 1, 2]]
    assert (
        resolution_sets([{"grid": grid | {"extent": 1e3 * n}} for n, grid in enumerate(grids)])
        == []
    )


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"grid.spacing": 1}, "grid.spacing = 1 (from --set): grid.auto sets this"),
        ({"grid.refinement": []}, "grid.auto sets this"),
        ({"grid.boundary": "periodic"}, "isolated bodies only"),
        ({"grid.extent": 70}, "grid.extent = 70 (from --set): grid.auto needs"),
        ({"grid.symmetry": "octant"}, "break grid.symmetry"),
        ({"grid.auto.finest": 300}, "cannot resolve the initial data"),
        ({"grid.auto.finest": 1e-9}, "(from grid.auto): level 0 would be"),
        ({"grid.auto": {}}, "grid.auto.finest: is missing"),
        ({"grid.auto": None}, "grid.extent: is missing"),
        ({"analysis": []}, 'add {"plugin": "puncture_tracker"} to "analysis"'),
        ({"initial_data": {"plugin": "blank"}, "analysis": []}, "do not say what grid they need"),
    ],
)
def test_what_cannot_be_laid_out_is_refused(folia, settings, words):
    result = folia("check", folia.write(holes(0.5, 0.5)), *set_arguments(settings))
    assert result.returncode == 2
    assert words in result.stderr


SMALL = automatic({"plugin": "kerr"}, 0.3, extent=28.8)
SPHERE = [{"plugin": "psi4", "radii": [4], "l_max": 2}]


def test_a_resumed_run_keeps_its_grid_though_a_new_one_would_have_another(folia):
    job = Job(folia, SMALL).sit(settings={"time.end": 0.6})
    first = json.loads((job.folder / "run.json").read_text())["grid"]
    assert "auto" not in first
    fresh = layout(folia, SMALL | {"analysis": SPHERE})
    assert fresh["refinement"][0]["radii"] != first["refinement"][0]["radii"]
    job.sit("--resume", settings={"analysis": SPHERE, "time.end": 1.2})
    assert "the grid stays as this run began" in job.log
    assert json.loads((job.folder / "run.json").read_text())["grid"] == first
    job.sit("--resume", settings={"grid.auto.finest": 0.15}, expect=2)
    assert "the checkpoint was made with 0.3" in job.log


def test_a_campaign_keeps_the_grid_of_a_run_from_a_release_with_other_rules(folia):
    def action(settings):
        study = {"name": "s", "base": folia.write(SMALL).name, "set": settings}
        file = folia.write(study | {"cases": [{"name": "a"}]})
        return folia("campaign", file, "--dry-run").stdout.splitlines()[1].split()[4]

    older = layout(folia, SMALL)
    older["refinement"][0]["radii"][0] += 1
    description = folia.write(SMALL | {"name": "a", "grid": older})
    assert folia("run", description, "--output", "runs/s/a").returncode == 0
    assert action({"time.end": 1}) == "resume"
    assert action({"grid.auto.finest": 0.15}) == "redo"


def test_the_last_run_of_the_campaign_over_masses_and_eos_is_valid(folia):
    study = example("bns_campaign")
    study["base"] = str(ROOT / "examples" / study["base"])
    study["sweep"] = {key: values[-1:] for key, values in study["sweep"].items()}
    result = folia("campaign", folia.write(study), "--dry-run")
    assert "1 valid run" in result.stdout, result.stderr
    assert "preset-H4_mass-1.4" in result.stdout
