"""The modes of several spans in one plane, laid out as arrays."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats, Ints
from pipespan.results.response import Mode

# The frequency of the modes that fill out a span's rows. They have no stress, and no flow can excite them.
_OUT_OF_REACH = 1e6
_ZERO = np.zeros(1, np.float32)


class ModeTable(NamedTuple):
    """The modes that stress each span, in order: (modes, spans, 1), and their unit `stress` (spans, modes, KPs).

    `reach` is the largest share of its peak that a mode reaches on the span.
    """

    frequency: Floats
    mass: Floats
    participation: Floats
    reach: Floats
    stress: Floats

    def only(self, spans: Sequence[int], points: int) -> "ModeTable":
        """Some of the spans, at their first KPs."""
        return ModeTable._make([*(one.take(spans, axis=1) for one in self[:-1]), self.stress[spans, :, :points]])


def tabulate(modes: Sequence[Sequence[Mode]], kp: Floats, ends: Floats) -> ModeTable:
    """The table of each span's modes, for its KPs (spans, KPs) and its two ends (spans, 2)."""
    counts = [len(own) for own in modes]
    present = np.arange(max(1, *counts)) < np.array(counts)[:, None]
    numbers, stress = np.zeros((4, *present.shape)), np.zeros((*present.shape, kp.shape[1]))
    numbers[0], numbers[1] = _OUT_OF_REACH, 1.0
    if every := [mode for own in modes for mode in own]:
        table = np.array([(m.frequency, m.effective_mass, m.participation, m.first, len(m.shape)) for m in every]).T
        first, length = table[3:, :, None].astype(np.intp)
        points, bounds = _places(modes, kp, ends)
        table[3] = _greatest(np.abs(np.concatenate([*(m.shape for m in every), _ZERO])), length, bounds - first)
        numbers[:, present] = table[:4]
        stress[present] = _values(np.concatenate([*(m.stress for m in every), _ZERO]), length, points - first)
    return ModeTable._make([*numbers.swapaxes(1, 2)[..., None], stress])


def _places(modes: Sequence[Sequence[Mode]], kp: Floats, ends: Floats) -> tuple[Floats, Ints]:
    """For each mode, where its span's KPs lie among its stations, and the range of stations on the span."""
    points, bounds, counts = [], [], []
    for own, along, both in zip(modes, kp, ends + np.array([0.0, 1e-6]), strict=True):
        for _, sharing in groupby(own, lambda mode: id(mode.stations)):
            stations = (run := list(sharing))[0].stations
            points.append(np.interp(along, stations, np.arange(float(len(stations))), -1.0, -1.0))
            bounds.append(stations.searchsorted(both))
            counts.append(len(run))
    return np.array(points).repeat(counts, axis=0), np.array(bounds).repeat(counts, axis=0)


def _greatest(joined: Floats, length: Ints, bounds: Ints) -> Floats:
    """The greatest value within a range of each row, where the rows are joined end to end. An empty range has 0."""
    bounds = np.minimum(np.maximum(bounds, 0), length) + (length.cumsum(axis=0) - length)
    return np.maximum.reduceat(joined, bounds.ravel())[::2] * (bounds[:, 1] > bounds[:, 0])


def _values(joined: Floats, length: Ints, places: Floats) -> Floats:
    """Each row's values at places along it, where the rows are joined end to end. Beyond its ends a row is 0."""
    below, inside = places.astype(np.intp), (places >= 0) & (places <= length - 1)
    index = below + (length.cumsum(axis=0) - length)
    values = joined.take(index, mode="clip")
    # The KPs are nearly always stations themselves.
    if (beyond := places - below).any():
        values = values * (1 - beyond) + joined.take(index + 1, mode="clip") * beyond
    return values * inside
