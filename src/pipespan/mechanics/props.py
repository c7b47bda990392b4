"""Supports and crossed lines, as points that push on the pipe."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pipespan.arrays import Bools, Floats, Ints, floats
from pipespan.fem.mesh import locate
from pipespan.fem.statics import Statics
from pipespan.model.layout import Support
from pipespan.results.statics import SupportResult

# A rigid support gives way by a micrometre under 100 kN.
RIGID = 1e11
# A support that is fitted with no lift carries nothing, and still holds the pipe when it vibrates.
_TOUCHING_GAP = 1e-5
_MOST_POINTS = 101
# A share of an element.
_ON_A_NODE = 1e-3
# In diameters.
_WIDEST_PIVOT = 4.0


@dataclass(frozen=True, eq=False)
class Props:
    """The points of some supports. `stiffness` is vertical, lateral and axial (3, points)."""

    supports: tuple[Support, ...]
    owner: Ints
    kp: Floats
    stiffness: Floats

    @property
    def fastened(self) -> Bools:
        """Which points hold the pipe whatever their load."""
        return np.array([support.fastened for support in self.supports], dtype=bool)[self.owner]

    def compression(self, statics: Statics) -> Floats:
        """How far the pipe lies below each point's top. A gap is negative."""
        return statics.springs.compression(statics.shape)[statics.springs.bed_count :]

    def present(self, statics: Statics) -> Bools:
        """Which points are there. The others are not yet fitted, or lie beyond this stretch of pipe."""
        return statics.springs.stiffness[statics.springs.bed_count :] > 0

    def touching(self, statics: Statics) -> Bools:
        """Which points the pipe touches."""
        if not self.supports:
            return np.zeros(0, dtype=bool)
        return self.present(statics) & ((self.compression(statics) > -_TOUCHING_GAP) | self.fastened)

    def dynamic_springs(self, touching: Bools, diameter: float) -> tuple[Floats, Floats]:
        """The KPs and stiffnesses (3, points) with which the touching points hold a vibrating pipe.

        The pipe rocks and swivels on a short contact. So unless they are fastened, a support's points act as one pivot.
        """
        owner, kp, stiffness = self.owner[touching], self.kp[touching], self.stiffness[:, touching]
        first, last = np.searchsorted(owner, owner), np.searchsorted(owner, owner, side="right") - 1
        pivots = (kp[last] - kp[first] < _WIDEST_PIVOT * diameter) & ~self.fastened[touching]
        return np.where(pivots, (kp[first] + kp[last]) / 2, kp), stiffness

    def point_load(self, statics: Statics, kp: Floats, diameter: float) -> Floats:
        """What the points within half a diameter of each KP press on the wall with."""
        if not self.supports:
            return np.zeros_like(kp)
        order = np.argsort(self.kp)
        summed = np.append(
            0.0, np.cumsum(np.abs(statics.springs.forces(statics.shape)[statics.springs.bed_count :])[order])
        )
        left, right = summed[np.searchsorted(self.kp[order], np.stack([kp - diameter / 2, kp + diameter / 2]))]
        return right - left

    def gathered(self, nodes: Floats, forces: Floats) -> Floats:
        """For each support, the sum of the forces at those nodes on which its points bear."""
        element, fraction = locate(nodes, self.kp)
        bearing = np.append(fraction < 1 - _ON_A_NODE, fraction > _ON_A_NODE)
        pairs = np.column_stack([np.tile(self.owner, 2), np.append(element, element + 1)])
        owner, node = np.unique(pairs[bearing], axis=0).T
        return floats(np.bincount(owner, forces[node], len(self.supports)))

    def results(self, statics: Statics, datum: float) -> dict[int, SupportResult]:
        """What each support that is there carries, by its index. `datum` is the elevation of a height of zero."""
        if not self.supports:
            return {}
        count, springs = len(self.supports), statics.springs
        reaction = np.bincount(self.owner, springs.forces(statics.shape)[springs.bed_count :], count)
        tops = datum + np.bincount(self.owner, springs.level[springs.bed_count :], count) / np.bincount(self.owner)
        gap = np.full(count, np.inf)
        np.minimum.at(gap, self.owner, np.maximum(-self.compression(statics), 0.0) * ~self.fastened)
        rows, present = np.column_stack([tops, reaction, gap]).tolist(), set(self.owner[self.present(statics)].tolist())
        return {
            index: SupportResult(one.id, one.kp, one.width, top, force, left, left < _TOUCHING_GAP, one.length)
            for index, (one, (top, force, left)) in enumerate(zip(self.supports, rows, strict=True))
            if index in present
        }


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
