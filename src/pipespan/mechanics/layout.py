"""One description of a pipe and its bed, whether it came from a list of spans or from a profile."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from pipespan import intervals
from pipespan.arrays import ArrayLike, Bools, Floats, floats
from pipespan.fem import mesh
from pipespan.fem.springs import Springs, bed_points
from pipespan.fem.statics import Beam, Statics
from pipespan.mechanics.carried import spread
from pipespan.mechanics.laid_plan import LaidPlan
from pipespan.mechanics.props import Props
from pipespan.mechanics.soil import wave_numbers
from pipespan.model import along
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.layout import Route, Span, Support
from pipespan.model.loads import Load
from pipespan.model.phase import Phase
from pipespan.model.section import Section


@dataclass(frozen=True, eq=False)
class Layout:
    """A stretch of pipe that is solved as one, on one mesh for all phases.

    `bed` is the level at which the soil bears, but in the `hollows` (count, 2) there is no floor. `depths` gives the
    water's depth at some KPs. The props are the case's supports, and then its crossed lines.

    Results are given within `extent`. Any pipe beyond it is there to feed in against friction, and has the soil and the
    loads of the extent's nearer end. `listed` holds the spans that a survey named; without them, spans are found.
    In the stretches `buried` the soil holds the pipe down as well as up.
    The level of the bed or of a support may be off by `tolerance`. A pipe with a `plan` may move sideways.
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
    buried: Floats | None = None
    tolerance: float = 0.003
    plan: LaidPlan | None = None

    @cached_property
    def datum(self) -> float:
        """The elevation from which the beam's heights run. An end that is held lies at it."""
        held = [kp for kp, end in zip(self.extent, self.ends, strict=True) if end != "guided"]
        return float(self.bed.seabed(held[0]) if held else self.bed.elevation.mean())

    @property
    def has_held_end(self) -> bool:
        """Whether an end is pinned or fixed."""
        return self.ends != ("guided", "guided")

    @property
    def reach(self) -> float:
        """The length of the shoulders that are modelled on either side of surveyed spans."""
        return max(self.listed[0].kp_start - self.extent[0], self.extent[1] - self.listed[-1].kp_end)

    @cached_property
    def clear_of_ends(self) -> tuple[float, float]:
        """The stretch in which a span does not feel where the model ends."""
        ends, section = np.array(self.extent), self.case.section(self.case.phases[-1])
        clear = (2 if self.listed else 4) / wave_numbers(self.case, section, ends)[:3].min(axis=0)
        clear[np.array(self.ends) != "guided"] = -np.inf
        return float(ends[0] + clear[0]), float(ends[1] - clear[1])

    def holds_force(self, phase: Phase) -> bool:
        """Whether the axial force is taken as given. An idealised end earns no tension from the pipe's sag."""
        own = any(along.own_force(self.case, phase, span) is not None for span in self.listed)
        return phase.effective_axial_force is not None or self.has_held_end or own

    def depth(self, kp: ArrayLike) -> Floats:
        """The water's depth at KPs."""
        return np.interp(floats(kp), *self.depths)

    def beam(self, section: Section) -> Beam:
        """The pipe as a beam."""
        bending = self.by_element(section, lambda one: one.bending_stiffness)
        axial = self.by_element(section, lambda one: one.axial_stiffness)
        return Beam(self.nodes, bending, axial, self.ends, self.end_slopes)

    def by_element(self, section: Section, value: Callable[[Section], float]) -> Floats | float:
        """A property of each element's cross-section, in the phase of `section`."""
        return along.values(self.case, section, mesh.midpoints(self.nodes), value)

    def weight(self, section: Section, loads: Sequence[Load] | None = None) -> Floats | float:
        """The downward load on each element, per length. The loads are those of the phase, unless they are given."""
        loads = along.loads_in(self.case, section.phase) if loads is None else loads
        return self.by_element(section, lambda one: one.submerged_weight) + self.download(loads)

    def download(self, loads: Sequence[Load]) -> Floats | float:
        """The weight of some loads on each element, per length."""
        return spread(self.nodes, loads, lambda load: load.weight)

    def covered(self, phase: Phase) -> Floats:
        """The stretches (count, 2) that are buried or under cover, which the flow does not reach."""
        covered = along.covered(self.case, phase)
        return covered if self.buried is None else intervals.merged(np.concatenate([covered, self.buried]))

    def filled(self, statics: Statics, loads: Sequence[Load]) -> Floats:
        """The level, at the bed's points, up to which cover fills the gap under the pipe. Elsewhere it is -inf."""
        ends = intervals.of(one for one in loads if one.cover)
        springs, points = statics.springs, bed_points(self.nodes)
        height = (springs.level - springs.compression(statics.shape))[: springs.bed_count].reshape(points.shape)
        return np.where(intervals.within(intervals.merged(ends), points), height, -np.inf)

    def restrained_force(self, phase: Phase) -> Floats:
        """The force that each element would carry if it could neither slide nor sag."""
        middles = np.clip(mesh.midpoints(self.nodes), *self.extent)
        force = restrained_force(self.case, phase, middles, self.depth(middles))
        own = np.array([along.own_force(self.case, phase, span) for span in self.listed], dtype=float)
        if np.isnan(own).all():
            return force
        # A span's own force holds out to the middle of its shoulders.
        borders = [(before.kp_end + after.kp_start) / 2 for before, after in pairwise(self.listed)]
        own = own[np.searchsorted(borders, middles)]
        return np.where(np.isnan(own), force, own)

    def springs(self, tops: Floats, fill: Floats | None = None) -> Springs:
        """The bed with any `fill` on it, and the props at the given heights. A prop whose top is NaN is not there."""
        props = (self.props.kp, self.props.stiffness[0] * np.isfinite(tops), np.nan_to_num(tops))
        stiffness, level, floor = self._bed_springs
        if fill is not None:
            level = np.where(floor | np.isinf(fill), np.maximum(level, fill), fill)
            floor = floor | np.isfinite(fill)
        return Springs(self.nodes, stiffness * floor, level, props, self.bonded, self.props.fastened, self.buried)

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

    def mobilisation(self) -> Floats:
        """The slip (nodes, 2) at which friction is full, along and across the pipe."""
        slips = np.array([(soil.axial_mobilisation, soil.lateral_mobilisation) for soil in self.case.soils])
        return slips[self.case.soil_index(np.clip(self.nodes, *self.extent))]

    @cached_property
    def _bed_springs(self) -> tuple[Floats, Floats, Bools]:
        points, section = bed_points(self.nodes), self.case.section(self.case.phases[0])
        static = np.array([soil.springs(section).static for soil in self.case.soils])
        stiffness = static[self.case.soil_index(np.clip(points, *self.extent))]
        return stiffness, self.bed.seabed(points) - self.datum, ~intervals.within(self.hollows, points)


def _friction(support: Support) -> float:
    return np.nan if support.friction is None else support.friction
