"""The fluid scheme's order, on a nonlinear wave of sound that crosses the grid diagonally."""

import h5py
import numpy as np
import pytest
from scipy.optimize import newton

END = 0.4


def first_density(x_plus_y):
    return 1 + 0.2 * np.sin(np.pi * x_plus_y)


def exact_density(x_plus_y):
    """In a simple wave each density travels at its own speed of sound, added to the fluid's."""

    def arrival(start):
        sound = np.arcsinh(np.sqrt(0.2 * first_density(start)))
        speed = np.tanh(0.3 + 2 * (sound - np.arcsinh(np.sqrt(0.2))) + sound)
        return start + np.sqrt(2) * speed * END - x_plus_y

    return first_density(newton(arrival, x_plus_y - END, tol=1e-14))


def density_error(folia, cells, scheme, eos):
    spacing = 2 / cells
    description = {
        "grid": {"extent": [1, 1, spacing], "spacing": spacing, "boundary": "periodic"},
        "time": {"end": END, "courant": 0.2},
        "initial_data": {"plugin": "toy_sound"},
        "formulation": {"plugin": "fixed"},
        "hydro": {"plugin": "valencia", "scheme": scheme},
        "eos": eos,
        "output": {"fields": [{"names": ["rho"], "every": END, "shape": "volume"}]},
    }
    with h5py.File(max(folia.run(description).folder.glob("fields/*.h5"))) as file:
        assert file.attrs["time"] == pytest.approx(END)
        rho = file["level_0/box_0/rho"][0]
    x_plus_y = (np.indices(rho.shape).sum(axis=0) + 1) * spacing - 2
    return np.mean(abs(rho.ravel() - exact_density(x_plus_y.ravel())))


@pytest.mark.parametrize(
    "eos",
    [
        {"plugin": "ideal_gas", "gamma": 2},
        {"plugin": "piecewise_polytrope", "K": 0.1, "gammas": [2], "densities": []},
    ],
)
def test_the_default_scheme_is_of_fifth_order(folia, eos):
    coarse, fine = (density_error(folia, cells, "high_order", eos) for cells in (30, 60))
    assert np.log2(coarse / fine) > 4.9
    assert fine < 3e-7


def test_the_papers_scheme_is_of_second_order(folia):
    eos = {"plugin": "ideal_gas", "gamma": 2}
    coarse, fine = (density_error(folia, cells, "ppm", eos) for cells in (30, 60))
    assert np.log2(coarse / fine) > 2
    assert fine < 1.2e-4
