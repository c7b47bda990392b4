"""Finds which spans of one survey are which of the next. Stretches are sorted arrays of shape (count, 2)."""

import numpy as np

from pipespan.arrays import Floats

_SHIFT_STEP = 0.25
# A shift in KP is told from the spans on each side of one, and fewer than the second number cannot show it.
_NEIGHBOURS, _FEWEST = 5, 3
# Spans are the same if they share this much of the shorter.
_LEAST_OVERLAP = 0.1


def kp_shifts(earlier: Floats, later: Floats, tolerance: float) -> Floats:
    """What to add to each earlier span's KP, so that it and its neighbours lie best on the later ones.

    >>> spans = np.array([[100.0, 110.0], [150.0, 165.0], [300.0, 308.0]])
    >>> kp_shifts(spans, spans + 12, 20.0).tolist()
    [12.0, 12.0, 12.0]
    """
    if min(len(earlier), len(later)) < _FEWEST:
        return np.zeros(len(earlier))
    shifts = _SHIFT_STEP * np.arange(-(steps := int(tolerance / _SHIFT_STEP)), steps + 1)
    moved = earlier[:, None, :] + shifts[:, None]
    after = np.searchsorted(later.mean(axis=1), moved.mean(axis=2))
    likeness = np.maximum(*(_likeness(moved, later[np.clip(index, 0, len(later) - 1)]) for index in (after - 1, after)))
    count = min(2 * _NEIGHBOURS + 1, len(earlier))
    first = np.clip(np.arange(len(earlier)) - _NEIGHBOURS, 0, len(earlier) - count)

    def around(values: Floats) -> Floats:
        totals = np.cumsum(np.pad(values, ((1, 0), (0, 0))), axis=0)
        summed: Floats = totals[first + count] - totals[first]
        return summed

    # One span that has moved must not shift the rest, so a shift counts only where several agree on it.
    agreeing = around((likeness > 0.3).astype(float)) >= _FEWEST
    score = np.where(agreeing | (shifts == 0), around(likeness), -1.0) - 0.01 * np.abs(shifts)
    best: Floats = shifts[score.argmax(axis=1)]
    return best


def links(earlier: Floats, later: Floats, tolerance: float) -> list[tuple[int, int]]:
    """The pairs that overlap. Spans that are left over are paired if their middles are within the tolerance."""
    pairs = [
        (old, new)
        for old, (start, end) in enumerate(earlier.tolist())
        for new in range(np.searchsorted(later[:, 1], start), np.searchsorted(later[:, 0], end))
        if min(end, later[new, 1]) - max(start, later[new, 0]) > _LEAST_OVERLAP * min(end - start, np.ptp(later[new]))
    ]
    olds, news = (
        sorted(set(range(len(s))) - {pair[side] for pair in pairs}) for side, s in enumerate((earlier, later))
    )
    apart = np.abs(earlier[olds].mean(axis=1)[:, None] - later[news].mean(axis=1))
    while apart.size and apart.min() <= tolerance:
        old, new = np.unravel_index(apart.argmin(), apart.shape)
        pairs.append((olds[old], news[new]))
        apart[old, :] = apart[:, new] = np.inf
    return pairs


def _likeness(first: Floats, second: Floats) -> Floats:
    """The share of their joint length that two stretches have in common. It is greatest where they are centred."""
    common = np.minimum(first[..., 1], second[..., 1]) - np.maximum(first[..., 0], second[..., 0])
    joint = np.maximum(first[..., 1], second[..., 1]) - np.minimum(first[..., 0], second[..., 0])
    return np.maximum(common, 0.0) / (joint + np.abs(first.mean(axis=-1) - second.mean(axis=-1)) / 2)
