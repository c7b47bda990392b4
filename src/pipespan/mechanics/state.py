"""The pipe in equilibrium in one phase: where it rests, what it puts on its supports, and how it would vibrate."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from pipespan import intervals
from pipespan.arrays import Bools, Floats, values_at
from pipespan.fem import mesh
from pipespan.fem.contact import flexibility
from pipespan.fem.history import History
from pipespan.fem.statics import Statics
from pipespan.fem.touchdown import arches, bed_reaction, free_stretches, resting_stretches
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.soil import soil_springs
from pipespan.mechanics.structure import Structure, structure_about
from pipespan.model import along
from pipespan.model.layout import surveyed_gap
from pipespan.model.section import Section
from pipespan.results.buckles import PlanLine
from pipespan.results.statics import SupportResult

# A free stretch shorter than this many diameters is a chink under the resting pipe, not a span.
SHORTEST_SPAN = 2.0


@dataclass(frozen=True, eq=False)
class State:
    """The pipe within `extent`. Arrays along it are given at the stations, `kp`.

    `start` is the last equilibrium before the phase's own load.
    Two fields give other readings of the same equilibrium. Contacts in the stretches `released` do not hold the
    vibrating pipe. Without `sag_stiffening`, its modes do not stretch it.
    """

    layout: Layout
    section: Section
    history: History = field(repr=False)
    extent: tuple[float, float]
    force_is_held: bool
    released: Floats = field(default_factory=lambda: np.empty((0, 2)))
    sag_stiffening: bool = True
    start: History | None = field(default=None, repr=False)

    @cached_property
    def statics(self) -> Statics:
        """The equilibrium."""
        return self.history.statics.part(intervals.covering(self.layout.nodes, *self.extent))

    @cached_property
    def kp(self) -> Floats:
        """The nodes, and the middles of the elements."""
        return mesh.stations(self.statics.beam.nodes)

    @cached_property
    def elevation(self) -> Floats:
        """That of the pipe's underside."""
        return self.statics.height() + self.layout.datum

    @cached_property
    def axial_force(self) -> Floats:
        """The effective axial force."""
        return mesh.from_elements(self.statics.force)

    @cached_property
    def plan(self) -> PlanLine | None:
        """The state in plan, of a pipe that may move sideways."""
        laid, sway, whole = self.layout.plan, self.history.sway, self.history.statics
        if laid is None or sway is None:
            return None
        nodes, kp = intervals.covering(whole.beam.nodes, *self.extent), self.kp
        own = slice(2 * nodes.start, 2 * nodes.stop - 1)
        return PlanLine(
            heading=np.interp(kp, whole.beam.nodes, laid.heading),
            laid=laid.distance(kp),
            movement=sway.movement(whole.beam.lengths)[own],
            slope=np.interp(kp, whole.beam.nodes, sway.shape[:, 1]) + laid.slope(kp),
            moment=sway.moment(whole.beam, whole.force)[own],
            restrained_force=mesh.from_elements(self.history.loads.restrained)[own],
        )

    @cached_property
    def bed_level(self) -> Floats:
        """The elevation at which the soil bears."""
        level, springs = self.layout.bed.seabed(self.kp), self.statics.springs
        if not self._under_cover.any():
            return level
        filled = np.interp(self.kp, springs.along(springs.position), springs.along(springs.level)) + self.layout.datum
        return np.where(self._under_cover, filled, level)

    @cached_property
    def _under_cover(self) -> Bools:
        return intervals.within(along.covered(self.layout.case, self.section.phase), self.kp)

    @cached_property
    def seabed(self) -> Floats:
        """The seabed's elevation. A survey gives none under a span, so that is a sketch with the surveyed gap."""
        listed, survey = self.layout.listed, self.layout.bed.listing
        if survey:
            beside = np.interp(self.kp, survey.kp, survey.seabed)
            return np.clip(beside, self.bed_level, self.bed_level + survey.tolerance)
        if not listed:
            return self.bed_level
        inside, hollows = intervals.within(self.layout.hollows, self.kp), self.layout.hollows
        start, end = hollows[np.maximum(np.searchsorted(hollows[:, 0], self.kp) - 1, 0)].T
        bowl = np.clip(8 * (self.kp - start) * (end - self.kp) / (end - start) ** 2, 0, 1)
        shoulders = np.maximum(self.elevation, self.bed_level) if self.layout.bonded else self.bed_level
        return np.where(
            inside & ~self._under_cover, self.elevation - surveyed_gap(self.layout.listed, self.kp) * bowl, shoulders
        )

    @cached_property
    def reaction(self) -> Floats:
        """The soil's push per length."""
        layout, compression = self.layout, self.bed_level - self.elevation
        if not layout.bonded:
            return bed_reaction(self.statics, compression)
        soil = soil_springs(layout.case, self.section, self.kp)[0]
        return soil * compression * (~intervals.within(layout.hollows, self.kp) | self._under_cover)

    @cached_property
    def resting(self) -> Floats:
        """The stretches (count, 2) in which the soil holds the pipe."""
        layout = self.layout
        bed = None if layout.listed else lambda kp: layout.bed.seabed(kp) - layout.datum
        resting = resting_stretches(self.statics, bed)
        return resting[~intervals.within(self.released, resting.mean(axis=1))]

    @cached_property
    def touching(self) -> Bools:
        """Which points of the props hold the pipe."""
        props = self.layout.props
        return props.touching(self.statics) & (~intervals.within(self.released, props.kp) | props.fastened)

    @cached_property
    def free(self) -> Floats:
        """The stretches (count, 2) between all that holds the pipe."""
        return free_stretches(self.kp[0], self.kp[-1], self.resting, self.layout.props.kp[self.touching])

    @cached_property
    def lifted(self) -> Floats:
        """The stretches (count, 2) that compression holds up off the bed."""
        return arches(self.statics)

    @cached_property
    def sag(self) -> Floats:
        """For a surveyed span it runs from the settled level of the shoulders, and on a route from each chord."""
        layout, kp = self.layout, self.kp
        if layout.listed:
            soil = soil_springs(layout.case, self.section, kp)[0]
            weight = along.values(layout.case, self.section, kp, lambda one: one.submerged_weight)
            return layout.bed.seabed(kp) - weight / soil * (not layout.has_held_end) - self.elevation
        if not len(self.free):
            return np.zeros_like(kp)
        ends = self.free.ravel()
        chords = np.interp(kp, ends, np.interp(ends, kp, self.elevation))
        return np.where(intervals.within(self.free, kp), chords - self.elevation, 0.0)

    @cached_property
    def prop_results(self) -> dict[int, SupportResult]:
        """What each prop that is there carries, by its index."""
        props, plan, sway, whole = self.layout.props, self.plan, self.history.sway, self.history.statics
        found = props.results(self.statics, self.layout.datum)
        if plan is None or sway is None:
            return found
        forces = props.gathered(whole.beam.nodes, sway.push(whole.beam, whole.force)).tolist()
        return {
            i: replace(s, lateral_movement=float(np.interp(s.kp, self.kp, plan.movement)), lateral_force=forces[i])
            for i, s in found.items()
        }

    @property
    def supports(self) -> tuple[SupportResult, ...]:
        """What each of the case's supports carries. One that is not yet fitted is left out."""
        return tuple(found for index, found in self.prop_results.items() if index < len(self.layout.case.supports))

    def flexibility_at(self, supports: list[int]) -> Floats:
        """The pipe's rise at each of some supports, by index, under a unit force at each and without them."""
        kp = np.array([self.layout.case.supports[index].kp for index in supports])
        return flexibility(self.statics, np.isin(self.layout.props.owner, supports), kp)

    @cached_property
    def structure(self) -> Structure:
        """The pipe as its modes need it. A cut end is held along the axis as by the pipe beyond."""
        layout, section, statics, middles = self.layout, self.section, self.statics, self.kp[1::2]
        gap = np.maximum(self.elevation - self.bed_level, 0.0)[1::2] * (not layout.bonded)
        if layout.listed:
            gap = np.where(intervals.within(layout.hollows, middles), surveyed_gap(layout.listed, middles), gap)
        covered = layout.covered(section.phase)
        cut = [self.kp[end] != layout.nodes[end] for end in (0, -1)]
        runs_on = np.array([cut[end] or (bool(layout.listed) and layout.ends[end] == "guided") for end in (0, 1)])
        axial = values_at(statics.beam.axial_stiffness, np.array([0, -1]))
        beyond = np.sqrt(axial * soil_springs(layout.case, section, self.kp[[0, -1]])[3])
        left, right = np.where(runs_on, beyond, np.inf if layout.bed.ends == "anchored" else 0.0).tolist()
        ends = ["pinned" if cut[end] and self.extent != layout.extent else layout.ends[end] for end in (0, 1)]
        props = layout.props.dynamic_springs(self.touching, section.diameter)
        structure = structure_about(
            layout.case,
            section,
            statics,
            self.resting,
            props,
            gap,
            self.sag,
            (ends[0], ends[1]),
            (left, right),
            force_is_held=self.force_is_held,
            point_load=layout.props.point_load(statics, self.kp, section.diameter),
            covered=covered,
        )
        if self.plan:
            structure = replace(structure, plan_moment=self.plan.moment, bow=self._bow())
        return structure if self.sag_stiffening else replace(structure, shape=np.zeros_like(structure.shape))

    def _bow(self) -> Floats:
        """The gradient of the stretch in plan (4, elements). An imperfection that is only assumed stiffens no mode."""
        laid, sway, nodes = self.layout.plan, self.history.sway, self.layout.nodes
        assert laid is not None
        assert sway is not None
        known = replace(sway, curvature=replace(laid, assumed=()).sway(nodes).curvature)
        own = intervals.covering(nodes, *self.extent)
        return known.stretch_gradient(np.diff(nodes))[:, own.start : own.stop - 1]

    def forget_structure(self) -> None:
        """Free the largest of what the state keeps. It is made again if it is asked for."""
        vars(self).pop("structure", None)
