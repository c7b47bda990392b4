"""The places at which the pipe is held between its free stretches, and which of them may not hold."""

from functools import cached_property

import numpy as np

from pipespan import intervals
from pipespan.arrays import Bools, Floats
from pipespan.fem.contact import ContactTangent
from pipespan.fem.lift_off import LiftOff, lift_off
from pipespan.fem.statics import typical
from pipespan.mechanics.state import SHORTEST_SPAN, State
from pipespan.model import along

# The bed within this many diameters of the pipe would take over the load of a contact beside it.
_NEAR_BED = 0.1
# A contact is overloaded only if it is pressed by more than this many times the pipe's weight.
_CONCENTRATED = 2.0
# The tangent at a contact overstates the compression that it bears, but by less than this.
_TANGENT_MARGIN = 2.0
_HAIR = 1e-3
# A list gives KPs to about a metre, so a smaller pipe's shoulders are measured in this diameter.
_LEAST_LISTED_DIAMETER = 0.505


class Contacts:
    """Each contact is a stretch of bed or a support, in `stretches` (count, 2)."""

    def __init__(self, state: State) -> None:
        self.state, self.coefficients = state, state.layout.case.coefficients
        props, chink = state.layout.props, SHORTEST_SPAN * state.section.diameter
        kp, owner = props.kp[state.touching], props.owner[state.touching]
        apart = np.flatnonzero((np.diff(owner) != 0) | (np.diff(kp) > chink))
        on_props = np.array([(part[0], part[-1]) for part in np.split(kp, apart + 1) if len(part)]).reshape(-1, 2)
        self.stretches = intervals.merged(np.concatenate([intervals.merged(state.resting, chink), on_props]), _HAIR)

    @cached_property
    def load(self) -> Floats:
        """The force on each contact."""
        statics = self.state.statics
        return self._tangent.total(statics.springs.forces(statics.shape))[: len(self.stretches)]

    @cached_property
    def between(self) -> Floats:
        """The stretch (count, 2) that each contact divides: from the contact before it to the one after it."""
        kp = self.state.kp
        return np.column_stack([np.append(kp[0], self.stretches[:-1, 1]), np.append(self.stretches[1:, 0], kp[-1])])

    def light(self) -> list[slice]:
        """The runs of contacts that may not be there, or that hold next to nothing.

        One that sheds its whole load within the bed's tolerance may be lost alone. Neighbours that each carry only a
        small share of the weight beside them may also be lost together.
        """
        if not self._removable.any():
            return []
        statics, lengths = self.state.statics, np.diff(self.between)[:, 0] - np.diff(self.stretches)[:, 0]
        weight = np.interp(self.stretches[:, 0], self.state.kp[1::2], statics.weight + 0 * statics.force)
        idle = self._removable & (self.load < self.coefficients["light_contact_share"] * weight * lengths / 2)
        grazing = self._removable & (self.load < self.state.layout.tolerance * self._tangent.per_lowering())
        runs = intervals.runs(idle).tolist()
        alone = [[index, index + 1] for index in np.flatnonzero(grazing & ~idle).tolist()]
        return [slice(*run) for run in sorted(runs + alone)]

    def yielding(self) -> Floats:
        """The stretches (count, 2) of bed that are too short to count on, or into which the pipe sinks too far."""
        of_bed = self._removable & ~self._holding(self.state.touching)
        if not of_bed.any():
            return np.empty((0, 2))
        statics, diameter = self.state.statics, self.state.section.diameter
        springs, count = statics.springs, len(self.stretches)
        sinking = self.load / np.maximum(self._tangent.total(self._tangent.stiffness)[:count], 1e-300)
        pressed = self.load > _CONCENTRATED * typical(statics.weight) * np.diff(self.stretches)[:, 0]
        sunk = of_bed & pressed & (sinking > self.coefficients["deepest_contact"] * diameter)
        near = springs.along((springs.compression(statics.shape) > -_NEAR_BED * diameter) & (springs.stiffness > 0))
        cells = statics.beam.nodes[0] + np.append(0.0, np.cumsum(springs.along(springs.cells)))
        ridges = cells[intervals.runs(near)]
        measure = max(diameter, _LEAST_LISTED_DIAMETER) if self.state.layout.listed else diameter
        ridges = ridges[np.diff(ridges)[:, 0] < self.coefficients["shortest_contact"] * measure]
        ridges = ridges[intervals.overlapping(ridges, self.stretches[of_bed])]
        return intervals.merged(np.concatenate([self.stretches[sunk], ridges]) + np.array([-_HAIR, _HAIR]))

    def lift_offs(self, most: float) -> list[LiftOff]:
        """Where the pipe would lift off under less than `most` times its compression, with no relief by feed-in."""
        state, statics = self.state, self.state.statics
        if statics.force.min() >= 0 or not self._removable.any():
            return []
        kp, middles = self.stretches.mean(axis=1), state.kp[1::2]
        shed = self._tangent.per_compression()
        compression = np.maximum(-np.interp(kp, middles, statics.force), 1.0)
        stiffness = along.values(state.layout.case, state.section, kp, lambda one: one.bending_stiffness)
        weight = along.values(state.layout.case, state.section, kp, lambda one: one.submerged_weight)
        # An arch is 4.5 sqrt(EI / P) long on each side, and lifts off a prop of height h at P = 3.96 sqrt(EI w / h).
        half = 4.5 * np.sqrt(stiffness / (most * compression))
        beside = np.interp(kp[:, None] + half[:, None] * np.array([-1, 1]), state.kp, state.elevation).mean(axis=1)
        height = np.interp(kp, state.kp, state.elevation) - beside
        likely = (self.load < (_TANGENT_MARGIN * most - 1) * shed) & (
            (most * compression) ** 2 * height > 6 * stiffness * weight
        )
        found: list[LiftOff] = []
        searched = np.zeros(len(kp), dtype=bool)
        for index in sorted(np.flatnonzero(likely).tolist(), key=lambda index: -height[index]):
            if searched[index]:
                continue
            reach = 2 * half[index] * np.sqrt(most)
            part = statics.part(intervals.covering(statics.beam.nodes, kp[index] - reach, kp[index] + reach))
            searched |= np.abs(kp - kp[index]) < half[index]
            if one := lift_off(part, most, state.section.diameter):
                found.append(one)
                searched |= (kp > one.start) & (kp < one.end)
        return found

    @cached_property
    def _tangent(self) -> ContactTangent:
        statics = self.state.statics
        return ContactTangent(statics, self._index(statics.springs.position), max(len(self.stretches), 1))

    @cached_property
    def _removable(self) -> Bools:
        """The contacts with free pipe on both sides, and no clamp."""
        kp, props = self.state.kp, self.state.layout.props
        inner = (self.stretches[:, 0] > kp[0]) & (self.stretches[:, 1] < kp[-1])
        return inner & ~self._holding(self.state.touching & props.fastened)

    def _holding(self, points: Bools) -> Bools:
        """Which contacts hold any of some points of the props."""
        return np.isin(np.arange(len(self.stretches)), self._index(self.state.layout.props.kp[points]))

    def _index(self, kp: Floats) -> np.ndarray:
        return np.searchsorted((self.stretches[:-1, 1] + self.stretches[1:, 0]) / 2, kp)
