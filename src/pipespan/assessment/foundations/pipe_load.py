"""How the pipe rests on its supports, and how much of it each one holds."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.model.layout import Support
from pipespan.results.sliding import Sliding
from pipespan.results.statics import SupportResult

# Supports further apart than this do not belong to one row.
_LONGEST_SPACING = 60.0


class Resting(NamedTuple):
    """The supports in one state of the pipe, its free stretches (count, 2), and how it slides on each support."""

    supports: Sequence[SupportResult]
    stretches: Floats
    sliding: Mapping[str, Sliding] = {}

    def held_length(self, support: SupportResult) -> float:
        """The pipe that a support holds against the flow: its own width, and half of each free length beside it."""
        if not support.touching:
            return 0.0
        cuts = np.array([other.kp for other in self.supports if other.touching])
        reach, held = support.width / 2 + 1e-3, support.width
        near = (self.stretches[:, 0] < support.kp + reach) & (self.stretches[:, 1] > support.kp - reach)
        for start, end in self.stretches[near]:
            ends = np.concatenate([[start], np.sort(cuts[(cuts > start) & (cuts < end)]), [end]])
            on_it = np.abs(ends - support.kp) <= reach
            held += float(np.diff(ends)[on_it[:-1] != on_it[1:]].sum()) / 2
        return held


def spacing_at(support: Support, supports: Sequence[Support]) -> float | None:
    """The mean distance to the support on either side, or None for one that stands alone."""
    offsets = np.array([other.kp for other in supports]) - support.kp
    nearest = [(side * offsets)[side * offsets > 0].min(initial=np.inf) for side in (-1, 1)]
    gaps = [float(gap) for gap in nearest if gap <= _LONGEST_SPACING]
    return sum(gaps) / len(gaps) if gaps else None
