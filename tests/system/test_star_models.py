"""Rotating stars, and stars that are chosen by their mass."""

import numpy as np
import pytest
from driver import example
from folia_tools import open_run

POLYTROPE = {"polytrope": {"K": 100, "gamma": 2}}
BU = {"plugin": "rotating_star", "central_density": 1.28e-3} | POLYTROPE
TOV = {"plugin": "tov"} | POLYTROPE


def star(data, preset=None, **grid):
    nuclear = {"plugin": "piecewise_polytrope", "preset": preset}
    return {
        "grid": {"extent": 32, "spacing": 4, "symmetry": "bitant_pi"} | grid,
        "time": {"end": 0},
        "initial_data": data,
        "formulation": {"plugin": "fixed"},
        "eos": nuclear if preset else example("tov")["eos"],
        "checkpoint": {"enabled": False},
    }


def recorded(output, *names):
    series = output.series()
    return [series[f"/initial_data/{name}"][0, 1] for name in names]


@pytest.mark.parametrize(
    ("shape", "masses", "J", "Omega"),
    [
        ({"axis_ratio": 1}, [1.400160, 1.506176], 0, 0),
        ({"axis_ratio": 0.89997}, [1.466051, 1.578464], 0.685018, 0.01509),
        ({"axis_ratio": 0.69985}, [1.627411, 1.755596], 1.504333, 0.02452),
        ({"axis_ratio": 0.80005, "differential": 1}, [1.578143, 1.703552], 1.1569, 0.03728),
    ],
    ids=["TOV", "BU2", "BU6", "B4"],
)
def test_rotating_stars_are_those_of_lorene(folia, shape, masses, J, Omega):
    output = folia.run(star(BU | shape))
    assert recorded(output, "adm_mass", "body_1/baryon_mass") == pytest.approx(masses, rel=5e-6)
    rotation = recorded(output, "angular_momentum", "angular_velocity")
    assert rotation == pytest.approx([J, Omega], rel=2e-5)


def test_a_differentially_rotating_star_satisfies_the_constraints(folia):
    names = ["hamiltonian", "momentum_x", "momentum_y"]
    errors = []
    for spacing in (1, 0.5):
        data = BU | {"axis_ratio": 0.6, "differential": 1}
        output = folia.run(
            star(data, extent=[12, 12, 8], spacing=spacing)
            | {
                "hydro": {"plugin": "valencia"},
                "analysis": [{"plugin": "constraints"}],
                "output": {"fields": [{"names": names, "every": 1, "shape": "volume"}]},
            }
        )
        blocks = [open_run(output.folder).fields["volume", name][0].levels()[0] for name in names]
        x, y, z = np.meshgrid(*blocks[0].centres, indexing="ij")
        inside = (np.hypot(x, y) < 5) & (np.abs(z) < 3)
        errors.append([np.abs(block.values[inside]).mean() for block in blocks])
    assert np.log2(np.divide(*errors)) == pytest.approx(4, abs=0.2)
    on_grid = output.series()["/hydro/baryon_mass"][0, 1]
    assert [on_grid] == pytest.approx(recorded(output, "body_1/baryon_mass"), rel=2e-4)


def test_a_heavy_star_of_nuclear_matter_can_rotate_fast(folia):
    """Rigid rotation raises the maximum mass, 2.048 with SLy, by up to a fifth."""
    data = {"plugin": "rotating_star", "central_density": 3e-3, "axis_ratio": 0.6}
    output = folia.run(star(data, "SLy"))
    assert 1.15 < recorded(output, "adm_mass")[0] / 2.048 < 1.2
    assert float(output.log.split("virial error")[1].split()[0]) < 1e-5


def logged(folia, description, words):
    return float(folia("check", folia.write(description)).stderr.split(words)[1].split()[0])


@pytest.mark.parametrize("given", [{"mass": 1.400160}, {"baryon_mass": 1.506176}])
def test_a_mass_chooses_the_stable_star(folia, given):
    density = logged(folia, star(TOV | given), "central density is")
    assert density == pytest.approx(1.28e-3, rel=2e-6)


def test_tidal_deformabilities_are_newtons_and_lalsuites(folia):
    # An n = 1 polytrope of low density has k_2 = (15 - pi^2) / (2 pi^2) and R^2 = pi K / 2.
    radius, density = np.sqrt(50 * np.pi), 1e-9
    compactness = 4 / np.pi * density * radius**2
    newtonian = (15 - np.pi**2) / (3 * np.pi**2) / compactness**5
    light = star(TOV | {"central_density": density})
    assert logged(folia, light, "tidal deformability") == pytest.approx(newtonian, rel=2e-5)
    # From SimNeutronStarEOS4ParameterPiecewisePolytrope of LALSuite 7.26, with the same fits.
    for preset, known in {"SLy": 295.63, "APR4": 247.61, "H4": 855.25, "MPA1": 479.11}.items():
        fitted = star({"plugin": "tov", "mass": 1.4}, preset)
        assert logged(folia, fitted, "tidal deformability") == pytest.approx(known, rel=2e-5)


@pytest.mark.parametrize(
    ("description", "words"),
    [
        (star(BU | {"axis_ratio": 0.55}), "is beyond mass shedding"),
        (star(BU | {"axis_ratio": 0.9}, symmetry="octant"), "breaks this grid.symmetry"),
        (star(TOV | {"mass": 1.7}), "above the maximum, 1.637"),
        (star({"plugin": "tov", "mass": 0.05}, "SLy"), "below the minimum"),
        (star(TOV | {"mass": 1.4, "baryon_mass": 1.5}), "give only one"),
        (star(TOV), "needs one of central_density, mass and baryon_mass"),
    ],
)
def test_a_star_that_cannot_exist_is_refused(folia, description, words):
    result = folia("run", folia.write(description))
    assert result.returncode == 2
    assert words in result.stderr
