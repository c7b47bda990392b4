"""Stretches along the pipe, as arrays of shape (count, 2) that hold each one's start and end."""

from collections.abc import Iterable
from typing import Protocol

import numpy as np

from pipespan.arrays import Bools, Floats, Ints, floats


class Located(Protocol):
    """Whatever lies between two KPs: a span, a load, a zone or a section."""

    @property
    def kp_start(self) -> float:
        """Where it starts."""

    @property
    def kp_end(self) -> float:
        """Where it ends."""


def of(things: Iterable[Located]) -> Floats:
    """The stretches that some things take up, in their own order."""
    return floats([(one.kp_start, one.kp_end) for one in things]).reshape(-1, 2)


def reaches(thing: Located, start: float, end: float) -> bool:
    """Whether a thing reaches into the stretch between two KPs. To touch its end is not enough."""
    return thing.kp_start < end and start < thing.kp_end


def reaching(stretches: Floats, start: float, end: float) -> list[int]:
    """The indices of the stretches, in any order, that reach into that between two KPs.

    >>> reaching(np.array([[4.0, 5.0], [0.0, 2.0], [1.0, 3.0]]), 2.0, 4.5)
    [0, 2]
    """
    return np.flatnonzero((stretches[:, 0] < end) & (start < stretches[:, 1])).tolist()


def within(stretches: Floats, positions: Floats) -> Bools:
    """Which positions lie in one of the sorted stretches."""
    if not len(stretches):
        return np.zeros(np.shape(positions), dtype=bool)
    return np.searchsorted(stretches.ravel(), positions) & 1 == 1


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


def runs(holds: Bools) -> Ints:
    """The bounds (count, 2) of the slices in which something holds.

    >>> runs(np.array([1, 1, 0, 0, 1, 0], dtype=bool)).tolist()
    [[0, 2], [4, 5]]
    """
    return np.flatnonzero(np.diff(holds, prepend=False, append=False)).reshape(-1, 2)


def where(positions: Floats, holds: Bools) -> Floats:
    """The stretches from the first to the last of each run of positions at which something holds.

    >>> where(np.arange(6.0), np.array([1, 1, 0, 0, 1, 0], dtype=bool)).tolist()
    [[0.0, 1.0], [4.0, 4.0]]
    """
    return positions[runs(holds) - np.array([0, 1])]


def borders(stretches: Floats) -> Floats:
    """Half way between each two of the sorted stretches, with an infinity before and after them.

    >>> borders(np.array([[0.0, 2.0], [4.0, 5.0]])).tolist()
    [-inf, 3.0, inf]
    """
    return np.concatenate([[-np.inf], (stretches[:-1, 1] + stretches[1:, 0]) / 2, [np.inf]])


def cut(positions: Floats, start: float, end: float) -> Floats:
    """The two ends of a stretch, with the positions that lie between them.

    >>> cut(np.arange(6.0), 1.0, 3.5).tolist()
    [1.0, 2.0, 3.0, 3.5]
    """
    return np.concatenate([[start], positions[(positions > start) & (positions < end)], [end]])


def covering(positions: Floats, start: float, end: float) -> slice:
    """The fewest of the sorted positions that cover a stretch."""
    first = max(int(np.searchsorted(positions, start + 1e-6)) - 1, 0)
    return slice(first, min(int(np.searchsorted(positions, end - 1e-6)) + 1, len(positions)))
