"""Node positions along the pipe."""

from collections.abc import Callable

import numpy as np

from pipespan.arrays import ArrayLike, Floats, Ints, floats


def distinct(points: ArrayLike, tolerance: float) -> Floats:
    """The points in order, with each cluster closer than the tolerance merged into one. The outermost two stay."""
    ordered = np.unique(floats(points))
    starts = np.flatnonzero(np.diff(ordered, prepend=-np.inf) > tolerance)
    ends = np.append(starts[1:], len(ordered)) - 1
    merged = (ordered[starts] + ordered[ends]) / 2
    return np.concatenate([ordered[:1], merged[1:-1], ordered[-1:]])


def far_from(points: Floats, others: Floats, distance: float) -> Floats:
    """Those points that lie further than a distance from all of the sorted others."""
    return points[distance_to(points, others) > distance]


def distance_to(points: Floats, others: Floats) -> Floats:
    """The distance from each point to the nearest of the sorted others."""
    after = np.minimum(np.searchsorted(others, points), len(others) - 1)
    return np.minimum(np.abs(others[after] - points), np.abs(others[np.maximum(after - 1, 0)] - points))


def even_nodes(breaks: Floats, size: float) -> Floats:
    """Nodes at every break, and between them equal elements no longer than the size.

    >>> even_nodes(np.array([0.0, 1.0, 4.0]), 1.5).tolist()
    [0.0, 1.0, 2.5, 4.0]
    """
    counts = np.maximum(np.ceil(np.diff(breaks) / size - 1e-6), 1)
    marks = np.concatenate([[0.0], np.cumsum(counts)])
    return floats(np.interp(np.arange(marks[-1] + 1), marks, breaks))


def graded_nodes(breaks: Floats, size: Callable[[Floats], Floats]) -> Floats:
    """Nodes at every break, and between them elements whose length follows a function of position."""
    # The samples crowd toward the breaks, where the size changes fastest.
    half = np.concatenate([[0.0], np.geomspace(1e-4, 0.5, 48)])
    fractions = np.concatenate([half, 1 - half[-2:0:-1]])
    samples = np.append((breaks[:-1, None] + np.diff(breaks)[:, None] * fractions).ravel(), breaks[-1])
    elements = np.concatenate([[0.0], np.cumsum(np.diff(samples) / size(midpoints(samples)))])
    return floats(np.interp(even_nodes(elements[:: len(fractions)], 1.0), elements, samples))


def midpoints(nodes: Floats) -> Floats:
    """The mean of each pair of neighbours along the last axis."""
    return (nodes[..., :-1] + nodes[..., 1:]) / 2


def interleave(at_nodes: Floats, at_midpoints: Floats) -> Floats:
    """Values at the stations, which are the nodes and the middles of the elements."""
    values = np.empty((*at_nodes.shape[:-1], 2 * at_nodes.shape[-1] - 1))
    values[..., ::2], values[..., 1::2] = at_nodes, at_midpoints
    return values


def stations(nodes: Floats) -> Floats:
    """The positions at which results are given."""
    return interleave(nodes, midpoints(nodes))


def from_elements(values: Floats) -> Floats:
    """Values that are constant in each element, at the stations."""
    return interleave(np.concatenate([values[:1], midpoints(values), values[-1:]]), values)


def to_nodes(values: Floats) -> Floats:
    """Each element's amount, shared equally between its two nodes."""
    return np.convolve(values, [0.5, 0.5])


def with_peaks(positions: Floats, values: Floats) -> Floats:
    """The rows of values, with each one's largest raised to the top of the parabola through it and its neighbours."""
    rows, middle = np.arange(len(values))[:, None], np.abs(values[:, 1:-1]).argmax(axis=1)[:, None] + 1
    around = middle + np.array([-1, 0, 1])
    steps = np.diff(positions[around])
    left, right = (np.diff(values[rows, around]) / steps).T
    bend = (right - left) / steps.sum(axis=1)
    raised = values.copy()
    turning = left * right < 0
    slope = (left + bend * steps[:, 0])[turning]
    raised[turning, middle[turning, 0]] -= slope**2 / (4 * bend[turning])
    return raised


def locate(nodes: Floats, positions: Floats) -> tuple[Ints, Floats]:
    """The element that holds each position, and the fraction of the way along it."""
    element = np.clip(np.searchsorted(nodes, positions, side="right") - 1, 0, len(nodes) - 2)
    return element, (positions - nodes[element]) / (nodes[element + 1] - nodes[element])
