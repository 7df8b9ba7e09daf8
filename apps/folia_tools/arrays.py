"""Array types."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]


class Series(NamedTuple):
    """Real or complex values at increasing times."""

    time: Array
    values: Array
