"""Array types and constants that every layer shares."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["GRAVITY", "YEAR", "ArrayLike", "Bools", "Floats", "Ints", "floats", "plain", "values_at"]

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

GRAVITY = 9.81
YEAR = 365.25 * 86400.0


def floats(values: ArrayLike) -> Floats:
    """The values as an array of doubles, without a copy where they already are one."""
    return np.asarray(values, dtype=np.float64)


def plain(values: ArrayLike) -> Any:
    """A float for a single value, else the array, so that a model whose numbers are samples works unchanged."""
    array = floats(values)
    return array if array.ndim else float(array)


def values_at(values: Floats | float, places: slice | Ints) -> Floats | float:
    """A property's values at some places along the pipe. It may be one number for all."""
    return values[..., places] if isinstance(values, np.ndarray) and values.ndim else values
