"""Orders and limits of data whose order is known."""

import math

import numpy as np
import pytest
from folia_tools.analysis import convergence, fields
from folia_tools.analysis.blocks import mosaic
from folia_tools.arrays import Block, Series

SPACINGS = [(0.3, 0.2, 0.2 / 1.5), (0.4, 0.25, 0.2)]


def block(spacing, order, lower=(0, 0, 0), upper=(6, 6, 6)):
    """A smooth field with an error of 1e-2 spacing^order, on its own cell centres."""
    centres = tuple(
        np.arange(low + spacing / 2, high, spacing) for low, high in zip(lower, upper, strict=True)
    )
    x, y, z = np.ix_(*centres)
    exact = np.sin(0.5 * x + 0.3) * np.cos(0.4 * y) * np.exp(-0.2 * z)
    return Block(centres, exact + 1e-2 * spacing**order * np.cos(x - y + z), spacing)


def orders(spacings, norms):
    return [convergence.order_of(spacings, coarse, fine) for coarse, fine in norms.T]


@pytest.mark.parametrize("spacings", SPACINGS)
@pytest.mark.parametrize("order", [0.5, 1.7, 4])
def test_richardson_finds_order_and_limit(spacings, order):
    result = convergence.richardson(spacings, [3.2 - 0.7 * h**order for h in spacings])
    assert result == pytest.approx((order, 3.2), abs=1e-8)


@pytest.mark.parametrize("values", [(1, 2, 1.5), (1, 1.1, 2), (1, 1, 1), (1, math.nan, 2)])
def test_values_that_do_not_converge_have_no_limit(values):
    assert math.isnan(convergence.richardson(SPACINGS[0], values).limit)


@pytest.mark.parametrize("spacings", SPACINGS)
def test_rescaled_residuals_of_series_coincide(spacings):
    times = [np.arange(0, 50 + 20 * h, h) for h in spacings]
    series = [
        Series(t, np.sin(0.5 * t) + h**4 * np.cos(0.1 * t))
        for t, h in zip(times, spacings, strict=True)
    ]
    found = convergence.residuals(series)
    assert convergence.overall_order(spacings, found) == pytest.approx(4, abs=1e-3)
    rescaled = found.fine.values * convergence.residual_ratio(spacings, 4)
    assert rescaled == pytest.approx(found.coarse.values, abs=1e-6)


@pytest.mark.parametrize("spacings", SPACINGS)
@pytest.mark.parametrize("order", [2, 4, 6])
def test_fields_show_their_order_in_every_norm(spacings, order):
    norms = fields.difference_norms([block(h, order) for h in spacings])
    assert orders(spacings, norms) == pytest.approx([order] * 3, abs=0.01)


def test_norms_of_a_known_difference():
    blocks = [block(0.25, 2) for _ in range(3)]
    blocks[0].values[:6] += 2  # a quarter of the cells
    assert fields.difference_norms(blocks)[0] == pytest.approx([0.5, 1, 2])


def test_only_cells_that_all_levels_cover_are_compared():
    spacings = SPACINGS[0]
    parts = [((0, 0, 0), (2.4, 6, 6)), ((2.4, 0, 0), (6, 3.6, 6))]
    blocks = [
        block(spacings[0], 4, upper=(7.2, 6, 6)),
        *(mosaic([block(h, 4, *part) for part in parts]) for h in spacings[1:]),
    ]
    assert orders(spacings, fields.difference_norms(blocks)) == pytest.approx([4] * 3, abs=0.01)


def test_the_inside_of_a_horizon_is_left_out():
    spacings = SPACINGS[0]
    blocks = [block(h, 4) for h in spacings]
    blocks[0].values[10, 3, 15] = 1e3
    assert fields.difference_norms(blocks)[0, 2] > 900
    norms = fields.difference_norms(blocks, [fields.Sphere((3.1, 1, 4.6), 1)])
    assert orders(spacings, norms) == pytest.approx([4] * 3, abs=0.01)
