"""Array types."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]


class Series(NamedTuple):
    """Real or complex values at increasing times."""

    time: Array
    values: Array


class Block(NamedTuple):
    """Values at the cell centres of a box. An axis that a slice cuts has one centre."""

    centres: tuple[Array, ...]  # x, y, z
    values: Array  # [x, y, z], NaN where there is no cell
    spacing: float
