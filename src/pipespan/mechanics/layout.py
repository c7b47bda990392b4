"""One description of a pipe and its bed, whether it came from a list of spans or from a profile."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pipespan import intervals
from pipespan.arrays import ArrayLike, Bools, Floats, floats
from pipespan.fem import mesh
from pipespan.fem.springs import Springs, bed_points
from pipespan.fem.statics import Beam
from pipespan.mechanics.props import Props
from pipespan.mechanics.soil import soil_springs, wave_number
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.layout import Route, Span, Support
from pipespan.model.phase import Phase
from pipespan.model.section import Section


@dataclass(frozen=True, eq=False)
class Layout:
    """A stretch of pipe that is solved as one, on one mesh for all phases.

    `bed` is the level at which the soil bears, but in the `hollows` (count, 2) there is no floor. `depths` gives the
    water's depth at some KPs. The props are the case's supports, and then its crossed lines.

    Results are given within `extent`. Any pipe beyond it is there to feed in against friction, and has the soil and the
    loads of the extent's nearer end. `listed` holds the spans that a survey named; without them, spans are found.
    The level of the bed or of a support may be off by `tolerance`.
    """

    case: Case = field(repr=False)
    name: str
    nodes: Floats = field(repr=False)
    extent: tuple[float, float]
    bed: Route
    depths: tuple[Floats, Floats] = field(repr=False)
    props: Props = field(repr=False)
    ends: tuple[str, str] = ("guided", "guided")
    end_slopes: tuple[float, float] = (0.0, 0.0)
    hollows: Floats = field(default_factory=lambda: np.empty((0, 2)))
    listed: tuple[Span, ...] = ()
    bonded: bool = False
    tolerance: float = 0.003

    @cached_property
    def datum(self) -> float:
        """The elevation from which the beam's heights run."""
        return float(self.bed.elevation.mean())

    @property
    def has_held_end(self) -> bool:
        """Whether an end is pinned or fixed."""
        return self.ends != ("guided", "guided")

    @property
    def reach(self) -> float:
        """The length of the shoulders that are modelled on either side of surveyed spans."""
        return self.listed[0].kp_start - self.extent[0]

    @cached_property
    def clear_of_ends(self) -> tuple[float, float]:
        """The stretch in which a span does not feel where the model ends."""
        ends, section = np.array(self.extent), self.case.section(self.case.phases[-1])
        clear = (2 if self.listed else 4) / wave_number(soil_springs(self.case, section, ends)[:3].min(axis=0), section)
        return float(ends[0] + clear[0]), float(ends[1] - clear[1])

    def holds_force(self, phase: Phase) -> bool:
        """Whether the axial force is taken as given. An idealised end earns no tension from the pipe's sag."""
        return phase.effective_axial_force is not None or self.has_held_end

    def depth(self, kp: ArrayLike) -> Floats:
        """The water's depth at KPs."""
        return np.interp(floats(kp), *self.depths)

    def beam(self, section: Section) -> Beam:
        """The pipe as a beam."""
        return Beam(self.nodes, section.bending_stiffness, section.axial_stiffness, self.ends, self.end_slopes)

    def weight(self, section: Section) -> Floats | float:
        """The downward load on each element, per length."""
        return section.submerged_weight

    def restrained_force(self, phase: Phase) -> Floats:
        """The force that each element would carry if it could neither slide nor sag."""
        middles = np.clip(mesh.midpoints(self.nodes), *self.extent)
        return restrained_force(self.case, phase, middles, self.depth(middles))

    def springs(self, tops: Floats) -> Springs:
        """The bed, and the props at the given heights. A prop whose top is NaN is not there."""
        props = (self.props.kp, self.props.stiffness[0] * np.isfinite(tops), np.nan_to_num(tops))
        return Springs(self.nodes, *self._bed_springs, props, self.bonded, self.props.fastened)

    def standing_tops(self) -> Floats:
        """The height of each prop that stands before the pipe is laid. It is NaN for those that are fitted later."""
        tops = [
            np.nan if one.height is None else float(self.bed.seabed(one.kp)) - self.datum + one.height - one.settlement
            for one in self.props.supports
        ]
        return np.array(tops)[self.props.owner]

    def present_in(self, phase: Phase) -> Bools:
        """Which props are there in a phase."""
        present = [phase in self.case.phases_with(support) for support in self.props.supports]
        return np.array(present, dtype=bool)[self.props.owner]

    def friction(self, phase: Phase, springs: Springs) -> Floats:
        """The axial friction coefficient at each spring. A support that gives none takes that of the soil around it."""
        soils = np.array(
            [s.axial_friction if phase.axial_friction is None else phase.axial_friction for s in self.case.soils]
        )
        friction = soils[self.case.soil_index(np.clip(springs.position, *self.extent))]
        own = np.array([_friction(support) for support in self.props.supports])[self.props.owner]
        friction[springs.bed_count :] = np.where(np.isnan(own), friction[springs.bed_count :], own)
        return friction

    @cached_property
    def _bed_springs(self) -> tuple[Floats, Floats]:
        points, section = bed_points(self.nodes), self.case.section(self.case.phases[0])
        stiffness = soil_springs(self.case, section, np.clip(points, *self.extent))[0]
        return stiffness * ~intervals.within(self.hollows, points), self.bed.seabed(points) - self.datum


def _friction(support: Support) -> float:
    return np.nan if support.friction is None else support.friction
