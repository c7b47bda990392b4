"""Supports and crossed lines, as points that push on the pipe."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pipespan.arrays import Bools, Floats, Ints
from pipespan.fem.statics import Statics
from pipespan.model.layout import Support
from pipespan.results.statics import SupportResult

# A rigid support gives way by a micrometre under 100 kN.
RIGID = 1e11
# A support that is fitted with no lift carries nothing, and still holds the pipe when it vibrates.
_TOUCHING_GAP = 1e-5
_MOST_POINTS = 101


@dataclass(frozen=True, eq=False)
class Props:
    """The points of some supports. `stiffness` is vertical, lateral and axial (3, points)."""

    supports: tuple[Support, ...]
    owner: Ints
    kp: Floats
    stiffness: Floats

    def compression(self, statics: Statics) -> Floats:
        """How far the pipe lies below each point's top. A gap is negative."""
        return statics.springs.compression(statics.shape)[statics.springs.bed_count :]

    def touching(self, statics: Statics) -> Bools:
        """Which points the pipe touches."""
        return self.compression(statics) > -_TOUCHING_GAP

    def acting(self, statics: Statics) -> tuple[Floats, Floats]:
        """The KPs and stiffnesses of the points that the pipe touches."""
        touching = self.touching(statics)
        return self.kp[touching], self.stiffness[:, touching]

    def results(self, statics: Statics, datum: float) -> list[SupportResult]:
        """What each support carries. `datum` is the elevation at which the beam's height is zero."""
        count, compression = len(self.supports), self.compression(statics)
        reaction = np.bincount(self.owner, self.stiffness[0] * np.maximum(compression, 0.0), count)
        total = np.bincount(self.owner, statics.springs.level[statics.springs.bed_count :], count)
        tops = datum + total / np.bincount(self.owner, minlength=count)
        gap = np.full(count, np.inf)
        np.minimum.at(gap, self.owner, np.maximum(-compression, 0.0))
        return [
            SupportResult(support.id, support.kp, support.width, top, force, left, left < _TOUCHING_GAP)
            for support, top, force, left in zip(
                self.supports, tops.tolist(), reaction.tolist(), gap.tolist(), strict=True
            )
        ]


def props_of(supports: Sequence[Support], diameter: float) -> Props:
    """A point for a narrow support. A wide one has points at its edges, its middle and every half diameter."""
    counts = np.array([min(1 + 2 * int(np.ceil(s.width / diameter)), _MOST_POINTS) for s in supports], dtype=np.intp)
    owner = np.repeat(np.arange(len(supports)), counts)
    steps = np.maximum(counts[owner] - 1, 1)
    place = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
    share = np.where((counts[owner] > 1) & (place % steps == 0), 0.5, 1.0) / steps
    centre, width, *stiffness = np.array([(s.kp, s.width, *_stiffness(s)) for s in supports]).reshape(-1, 5)[owner].T
    return Props(tuple(supports), owner, centre + width * (place / steps - 0.5), np.array(stiffness) * share)


def support_edges(supports: Sequence[Support]) -> Floats:
    """The KPs at which supports should have a node."""
    return np.array([support.kp + side * support.width / 2 for support in supports for side in (-1, 0, 1)])


def _stiffness(support: Support) -> tuple[float, float, float]:
    vertical = min(support.stiffness or RIGID, RIGID)
    lateral = min(support.lateral_stiffness or vertical, RIGID)
    return vertical, lateral, min(support.axial_stiffness or lateral, RIGID)
