"""How the forces at a beam's contacts answer to small changes in the bed and in the axial force."""

import numpy as np

from pipespan.arrays import Bools, Floats, Ints
from pipespan.fem import element
from pipespan.fem.assembly import assemble, cholesky, hold, solve
from pipespan.fem.springs import Springs
from pipespan.fem.statics import Statics

# Contacts this many apart are moved together, since they hardly feel each other.
_APART = 3


class ContactTangent:
    """The equilibrium, linearised with every contact kept. `contact` gives each spring's, of `count` in all.

    Compression is left out of the stiffness, which keeps that regular and errs toward contacts that let go easily.
    """

    def __init__(self, statics: Statics, contact: Ints, count: int) -> None:
        springs = statics.springs
        self.statics, self.contact, self.count = statics, contact, count
        self.stiffness = springs.stiffness * springs.engaged(springs.compression(statics.shape))
        self._factor = _factor(statics, self.stiffness)

    def total(self, at_springs: Floats) -> Floats:
        """Values at the springs, summed for each contact."""
        return np.bincount(self.contact, at_springs, self.count).astype(float)

    def per_lowering(self) -> Floats:
        """The load that each contact sheds for each metre by which it alone is lowered."""
        shed = np.zeros(self.count)
        for first in range(min(_APART, self.count)):
            moved = self.stiffness * (self.contact % _APART == first)
            rise = self._rise(self.statics.springs.end_forces(moved))
            shed[first::_APART] = self.total(moved * (1 - rise))[first::_APART]
        return shed

    def per_compression(self) -> Floats:
        """The load that each contact sheds as the compression grows, scaled to a doubling."""
        statics = self.statics
        pushed = element.internal_forces(statics.beam.lengths, statics.shape, 0.0, np.maximum(-statics.force, 0.0))
        return self.total(self.stiffness * self._rise(pushed))

    def _rise(self, end_forces: Floats) -> Floats:
        """The beam's rise at each spring under some forces."""
        springs, loads = self.statics.springs, element.gather(end_forces)
        if self._factor is None:
            return np.zeros_like(springs.level)
        loads.ravel()[self.statics.beam.held(2)] = 0.0
        return springs.level - springs.compression(solve(self._factor, loads))


def flexibility(statics: Statics, without: Bools, positions: Floats) -> Floats:
    """The rise at each position under a unit force at each, with every contact kept but some of the props."""
    springs, count = statics.springs, len(positions)
    stiffness = springs.stiffness * springs.engaged(springs.compression(statics.shape))
    stiffness[springs.bed_count :] *= ~without
    factor, rises = _factor(statics, stiffness), np.zeros((count, count))
    if factor is None:
        return rises
    points = Springs(springs.nodes, 0.0, props=(positions, np.ones(count), np.zeros(count)))
    for rise, unit in zip(rises, np.eye(count), strict=True):
        loads = element.gather(points.end_forces(np.append(np.zeros(points.bed_count), unit)))
        loads.ravel()[statics.beam.held(2)] = 0.0
        rise[:] = -points.compression(solve(factor, loads))[points.bed_count :]
    return rises


def _factor(statics: Statics, stiffness: Floats) -> Floats | None:
    beam = statics.beam
    packed = element.bending_matrix(beam.lengths, beam.bending_stiffness) + statics.springs.matrix(stiffness)
    packed += element.geometric_matrix(beam.lengths, np.maximum(statics.force, 0.0))
    return cholesky(hold(assemble(packed), beam.held(2)))
