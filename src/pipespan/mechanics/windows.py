"""Cuts a long pipe into overlapping windows, so that the cost of its modes grows in proportion to its length."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem.mesh import midpoints
from pipespan.mechanics.soil import soil_springs, wave_numbers
from pipespan.mechanics.structure import Structure
from pipespan.model.case import Case

# A margin takes in so many contacts that a vibration falls by about exp(-_FADED) across them.
_FADED = 8.0
# Even across a hinge a vibration fades, since the next span is seldom in tune with it.
_FADING_AT_HINGE = 0.3
# Times 1 / beta: up to this length, a contact turns as a rigid body.
_RIGID_CONTACT = 1.8
# The least and the greatest length of a core, over that of the pipe that its first span needs.
_CORE = (1.3, 2.0)


@dataclass(frozen=True, eq=False)
class Window:
    """A stretch of the structure and the spans (count, 2) in it. It answers for those in `core`; the rest are margin.

    `first` is the index of its first span among all spans. `reach` is the distance over which a shoulder bends.
    """

    structure: Structure
    spans: Floats
    first: int
    core: Sequence[int]
    reach: float

    def shoulders(self, reaches: float = 1.0) -> Floats:
        """Each span with its shoulders (count, 2): out to the reach, or half way to the next span.

        A short shoulder bends as one, so both its spans have the whole of it.
        """
        between = self.spans[1:, 0] - self.spans[:-1, 1]
        own = np.minimum(np.maximum(between / 2, np.minimum(between, self.reach / 6)), reaches * self.reach)
        widths = np.concatenate([[reaches * self.reach], own, [reaches * self.reach]])
        return self.spans + np.column_stack([-widths[:-1], widths[1:]])


def windows(case: Case, structure: Structure, spans: Floats, *, whole: bool = False) -> list[Window]:
    """Windows that each span is in the core of once. With `whole`, there is one."""
    section = structure.section
    axial = soil_springs(case, section, spans.mean(axis=1))[3]
    reach = 6 / wave_numbers(case, section, spans.mean(axis=1))[2]
    if case.sections:
        reach = np.maximum(reach, 6 / wave_numbers(case, section, spans + np.array([-1.0, 1.0]))[2].min(axis=1))
    if whole:
        return [Window(structure, spans, 0, range(len(spans)), float(reach.max()))]
    fading = _fading(spans, 6 / reach[1:])
    lows, highs = _needed(spans, reach, np.sqrt(np.max(structure.axial_stiffness) / axial), fading)
    overlaps = highs[:-1] - lows[1:]
    found, start = [], 0
    while start < len(spans):
        # A core ends where the windows on either side overlap least, which is where the bed holds the pipe best.
        borders = spans[start, 0] + np.array(_CORE) * (highs[start] - lows[start])
        least, most = np.maximum(np.searchsorted(spans[:, 1], borders), start + 1).tolist()
        stop = least + int(overlaps[least - 1 : most].argmin()) if most < len(spans) else len(spans)
        shoulder = float(reach[start:stop].max())
        low, first = _cut(spans, lows[start], shoulder, -1)
        high, after = _cut(spans, highs[stop - 1], shoulder, 1)
        core = range(start - first, stop - first)
        found.append(Window(structure.part(low, high), spans[first:after], first, core, shoulder))
        start = stop
    return found


def _needed(spans: Floats, reach: Floats, stretch_reach: Floats, fading: Floats) -> tuple[Floats, Floats]:
    """The KP back to which each span and all after it need the pipe, and that up to which it and all before it do.

    Stretching fades over `stretch_reach`, which is sqrt(EA / K). Bending falls by exp(-fading) across each contact.
    """
    starts, ends = spans.T
    margins = np.maximum(np.clip(2.5 * stretch_reach, 2 * reach, 400), 3.5 * (ends - starts))
    faded = np.append(0.0, np.cumsum(fading))
    first = np.searchsorted(faded, faded - _FADED, side="right")
    last = np.searchsorted(faded, faded + _FADED) - 1
    lows, highs = np.minimum(starts - margins, starts[first]), np.maximum(ends + margins, ends[last])
    return np.minimum.accumulate(lows[::-1])[::-1], np.maximum.accumulate(highs)


def _fading(spans: Floats, wave_number: Floats) -> Floats:
    """An estimate of the logarithm of the factor by which a vibration falls across each contact between two spans.

    A short contact of length c is a hinge with a spring of K c^3 / 12, beside the 4 EI / L of each span. A crest of
    rock therefore passes on much of a vibration, however hard it is. Along a long contact it fades as exp(-beta x).
    """
    contact = wave_number * (spans[1:, 0] - spans[:-1, 1])
    span = wave_number * midpoints(spans[:, 1] - spans[:, 0])
    short = np.minimum(contact, _RIGID_CONTACT)
    return _FADING_AT_HINGE + np.log1p(span * short**3 / 24) + contact - short


def _cut(spans: Floats, kp: float, reach: float, outward: int) -> tuple[float, int]:
    """Where to cut at or beyond a KP so that the cut lies on a shoulder, and how many spans lie to its left."""
    left = int(np.searchsorted(spans[:, 0 if outward > 0 else 1], kp))
    before = spans[left - 1, 1] if left else -np.inf
    after = spans[left, 0] if left < len(spans) else np.inf
    room = min(reach, (after - before) / 2)
    return float(np.clip(kp, before + room, after - room)), left
