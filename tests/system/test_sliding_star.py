"""A coarse star that crosses the grid, against its exact solution."""

import pytest
from driver import example
from sliding_errors import errors_of

COARSE = {
    "grid": {"extent": [13.44, 11.52, 11.52], "spacing": 0.96, "symmetry": "bitant"},
    "time.end": 7.68,
    "output.fields.0.every": 3.84,
}


def test_a_moving_star_keeps_its_shape_and_its_entropy(folia):
    new, ppm = (
        errors_of(folia.run(example("sliding_star"), COARSE | {"hydro.scheme": scheme}).folder)
        for scheme in ("high_order", "ppm")
    )
    assert new.density < 5e-3
    assert new.entropy == pytest.approx(0, abs=1e-14)
    assert ppm.density > 1.5 * new.density
    assert ppm.entropy > 1e-2
