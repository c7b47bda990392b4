"""The pipe about its static state, as the modes need it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats, values_at
from pipespan.fem import element, mesh
from pipespan.fem.modes import OtherPlane, Plane, Sag
from pipespan.fem.springs import lump, point_matrix, stretch_points
from pipespan.fem.statics import Statics, typical
from pipespan.mechanics.carried import spread
from pipespan.mechanics.soil import soil_springs
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.section import Section

# On a harder bed a sharp edge, which is a pivot, would clamp the pipe over the width of one contact point.
HARDEST_CONTACT = 1e10
# A span that is curved less than this in plan vibrates in its two planes apart.
_STRAIGHT = 2e-5


@dataclass(frozen=True, eq=False)
class Structure:
    """Arrays go by element, but `axial_springs` and `shape` by node, and `moment`, `sag` and `point_load` by station.

    `cutoffs` holds, for each plane, the squared angular frequency of the resting pipe. `column_springs` are those
    that resist buckling. `anchorage` is the axial spring at each end. `mass` is that of the pipe and its added mass,
    and `carried_mass` that of its loads. `exposed` is 1 where the flow reaches it. What is the same all along may be
    one number, and `section` is that of the longest stretch of `case`. A pipe that may move sideways has a
    `plan_moment` by station, and in `bow` (4, elements) the gradient of its stretch in plan.
    """

    section: Section
    nodes: Floats
    shape: Floats
    force: Floats
    mass: Floats
    lateral_springs: Floats
    vertical_springs: Floats
    axial_springs: Floats
    column_springs: Floats
    cutoffs: Floats
    moment: Floats
    sag: Floats
    ends: tuple[str, str]
    anchorage: tuple[float, float]
    point_load: Floats
    case: Case
    bending_stiffness: Floats | float
    axial_stiffness: Floats | float
    axial_mass: Floats | float
    carried_mass: Floats | float
    exposed: Floats | float
    plan_moment: Floats | float = 0.0
    bow: Floats | None = None

    def part(self, start: float, end: float) -> "Structure":
        """The stretch between two KPs. A cut end is pinned, and held along the axis as by the pipe beyond."""
        nodes = intervals.covering(self.nodes, start, end)
        first, last = nodes.start, nodes.stop - 1
        whole = (first == 0, last == len(self.force))
        if all(whole):
            return self
        elements, stations = slice(first, last), slice(2 * first, 2 * last + 1)
        bedding = self.axial_springs[nodes].sum() / (self.nodes[last] - self.nodes[first])
        beyond = float(np.sqrt(typical(values_at(self.axial_stiffness, elements)) * bedding))
        by_element = ("force", "mass", "lateral_springs", "vertical_springs", "column_springs", "cutoffs")
        properties = ("bending_stiffness", "axial_stiffness", "axial_mass", "carried_mass", "exposed")
        cut: dict[str, Any] = {name: values_at(getattr(self, name), elements) for name in by_element + properties}
        return replace(
            self,
            **cut,
            **{name: getattr(self, name)[nodes] for name in ("nodes", "shape", "axial_springs")},
            moment=self.moment[stations],
            sag=self.sag[stations],
            plan_moment=values_at(self.plan_moment, stations),
            bow=None if self.bow is None else self.bow[:, elements],
            point_load=self.point_load[stations],
            ends=(self.ends[0] if whole[0] else "pinned", self.ends[1] if whole[1] else "pinned"),
            anchorage=(self.anchorage[0] if whole[0] else beyond, self.anchorage[1] if whole[1] else beyond),
        )

    def inline_plane(self) -> Plane:
        """The horizontal plane."""
        return self._inclined(0) or self._plane(self.lateral_springs, self.cutoffs[0], None)

    def crossflow_plane(self) -> Plane:
        """The vertical plane, with the stretching that its sag brings."""
        return self._inclined(1) or self._plane(self.vertical_springs, self.cutoffs[1], self._sag())

    def _sag(self) -> Sag:
        mass = self.axial_mass + self.carried_mass
        return Sag(self.shape, self.axial_stiffness, mass, self.axial_springs, self.anchorage)

    def _inclined(self, own: int) -> Plane | None:
        """The horizontal (0) or the vertical plane (1) joined to the other, if a span is curved in plan.

        Taken apart, each plane would be stiffened by its own curve. Together they have a mode that stretches nothing.
        """
        if self.bow is None:
            return None
        lengths = np.diff(self.nodes)
        curvature = element.gather(self.bow)[1:-1, 0] / mesh.midpoints(lengths)
        if not (np.abs(curvature[np.isinf(self.cutoffs[0, 1:])]) > _STRAIGHT).any():
            return None
        springs = self.lateral_springs, self.vertical_springs
        gradients = self.bow, element.stretch_gradient(lengths, self.shape)
        other = OtherPlane(springs[1 - own], (gradients[own], gradients[1 - own]))
        return replace(self._plane(springs[own], self.cutoffs, self._sag()), other=other)

    def _plane(self, springs: Floats, cutoffs: Floats, sag: Sag | None) -> Plane:
        stiffness, mass, cutoff = self.bending_stiffness, self.mass + self.carried_mass, float(cutoffs.min())
        return Plane(self.nodes, stiffness, self.force, mass, springs, cutoff, self.ends, sag, self.exposed)


def structure_about(
    case: Case,
    section: Section,
    statics: Statics,
    resting: Floats,
    props: tuple[Floats, Floats],
    gap: Floats,
    sag: Floats,
    ends: tuple[str, str],
    anchorage: tuple[float, float],
    *,
    force_is_held: bool,
    point_load: Floats,
    covered: Floats,
) -> Structure:
    """Dynamic springs act where the pipe rests, and at the props that touch it.

    `props` holds their KPs, and their vertical, lateral and axial stiffness (3, props). `gap` goes by element.
    The flow does not reach the stretches that are `covered`.
    """
    nodes, loads = statics.beam.nodes, along.loads_in(case, section.phase)
    middles = mesh.midpoints(nodes)
    hidden = intervals.within(covered, middles)
    mass = _vibrating_mass(case, section, middles, gap * ~hidden)
    points, lengths = stretch_points(nodes, resting)
    soil = np.minimum(soil_springs(case, section, points), np.inf if statics.springs.bonded else HARDEST_CONTACT)
    owner = mesh.locate(nodes, points)[0]
    soil[1:] += values_at(spread(nodes, loads, lambda load: load.stiffness * load.length), owner)
    positions = np.concatenate([points, props[0]])
    static, vertical, lateral, axial = np.concatenate([soil * lengths, props[1][[0, 0, 1, 2]]], axis=1)
    resting_mass = along.values(case, section, points, lambda one: one.vibrating_mass(0.0))
    cutoffs = np.full((2, len(mass)), np.inf)
    cutoffs[:, owner] = soil[2] / resting_mass, soil[1] / resting_mass
    lateral_springs = column_springs = point_matrix(nodes, positions, lateral)
    if force_is_held and statics.force.min() < 0:
        # A force that sag cannot relax also buckles the span downward, on the soil's static stiffness.
        column_springs = point_matrix(nodes, positions, np.minimum(static, lateral))
    return Structure(
        section=section,
        nodes=nodes,
        shape=statics.shape,
        force=statics.force,
        mass=mass,
        lateral_springs=lateral_springs,
        vertical_springs=point_matrix(nodes, positions, vertical),
        axial_springs=lump(nodes, positions, axial),
        column_springs=column_springs,
        cutoffs=cutoffs,
        moment=statics.moment(),
        sag=sag,
        ends=ends,
        anchorage=anchorage,
        point_load=point_load,
        case=case.without_tables(),
        bending_stiffness=statics.beam.bending_stiffness,
        axial_stiffness=statics.beam.axial_stiffness,
        axial_mass=along.values(case, section, middles, lambda one: one.mass),
        carried_mass=spread(nodes, loads, lambda load: load.mass),
        exposed=np.where(hidden, 0.0, 1.0) if hidden.any() else 1.0,
    )


def _vibrating_mass(case: Case, section: Section, kp: Floats, gap: Floats) -> Floats:
    if not case.sections:
        return section.vibrating_mass(gap)
    mass = np.empty_like(gap)
    for start, end, pipe in along.stretches(case, kp[0] - 1.0, kp[-1] + 1.0):
        own = slice(*np.searchsorted(kp, (start - 1e-5, end)))
        mass[own] = replace(section, pipe=pipe).vibrating_mass(gap[own])
    return mass
