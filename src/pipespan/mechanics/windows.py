"""Cuts a long pipe into overlapping windows, so that the cost of its modes grows in proportion to its length."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pipespan.arrays import Floats
from pipespan.mechanics.soil import soil_springs, wave_numbers
from pipespan.mechanics.structure import Structure
from pipespan.model.case import Case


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
    # A mode reaches through several neighbours, and its stretching fades over sqrt(EA / K).
    lengths = spans[:, 1] - spans[:, 0]
    margins = np.maximum(
        np.clip(2.5 * np.sqrt(np.max(structure.axial_stiffness) / axial), 2 * reach, 400), 3.5 * lengths
    )
    found, start = [], 0
    while start < len(spans):
        stop = max(int(np.searchsorted(spans[:, 1], spans[start, 0] + 3 * margins[start])), start + 1)
        if spans[-1, 1] - spans[stop - 1, 1] < margins[start]:
            stop = len(spans)
        shoulder = float(reach[start:stop].max())
        low, first = _cut(spans, (spans[start:stop, 0] - margins[start:stop]).min(), shoulder, -1)
        high, after = _cut(spans, (spans[start:stop, 1] + margins[start:stop]).max(), shoulder, 1)
        core = range(start - first, stop - first)
        found.append(Window(structure.part(low, high), spans[first:after], first, core, shoulder))
        start = stop
    return found


def _cut(spans: Floats, kp: float, reach: float, outward: int) -> tuple[float, int]:
    """Where to cut at or beyond a KP so that the cut lies on a shoulder, and how many spans lie to its left."""
    left = int(np.searchsorted(spans[:, 0 if outward > 0 else 1], kp))
    before = spans[left - 1, 1] if left else -np.inf
    after = spans[left, 0] if left < len(spans) else np.inf
    room = min(reach, (after - before) / 2)
    return float(np.clip(kp, before + room, after - room)), left
