"""Stretches along the pipe, as arrays of shape (count, 2) that hold each one's start and end."""

import numpy as np

from pipespan.arrays import Bools, Floats


def within(stretches: Floats, positions: Floats) -> Bools:
    """Which positions lie in one of the sorted stretches."""
    return np.searchsorted(stretches.ravel(), positions) % 2 == 1


def merged(stretches: Floats, gap: float = 0.0) -> Floats:
    """Stretches in order, with those that are no more than a gap apart made into one.

    >>> merged(np.array([[4.0, 5.0], [0.0, 2.0], [1.0, 3.0]])).tolist()
    [[0.0, 3.0], [4.0, 5.0]]
    """
    if not len(stretches):
        return stretches
    ordered = stretches[np.argsort(stretches[:, 0], kind="stable")]
    reached = np.maximum.accumulate(ordered[:, 1])
    apart = ordered[1:, 0] - reached[:-1] > gap
    return np.column_stack([ordered[np.append(True, apart), 0], reached[np.append(apart, True)]])


def overlapping(stretches: Floats, others: Floats) -> Bools:
    """Which stretches overlap one of the sorted, separate others."""
    return np.searchsorted(others[:, 0], stretches[:, 1]) > np.searchsorted(others[:, 1], stretches[:, 0], side="right")


def where(positions: Floats, holds: Bools) -> Floats:
    """The stretches from the first to the last of each run of positions at which something holds.

    >>> where(np.arange(6.0), np.array([1, 1, 0, 0, 1, 0], dtype=bool)).tolist()
    [[0.0, 1.0], [4.0, 4.0]]
    """
    return positions[np.flatnonzero(np.diff(holds, prepend=False, append=False)).reshape(-1, 2) - np.array([0, 1])]
