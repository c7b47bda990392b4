"""The layout of a route: the pipe on a seabed profile, with its supports and the lines that it crosses."""

import numpy as np

from pipespan.arrays import Floats
from pipespan.errors import InputError
from pipespan.fem import mesh
from pipespan.fem.springs import Springs, bed_points
from pipespan.fem.statics import Beam, solve_statics
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.props import Props, props_of, support_edges
from pipespan.mechanics.soil import soil_springs, wave_number
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.layout import Route, Support
from pipespan.model.section import Section

MAX_ELEMENTS = 1_000_000
# Shorter elements add rounding error and no accuracy.
_FINEST = 0.02
# In diameters: how far a corner of the bed stands out within half an element, for it to need a node.
_SHARP = 0.05
# In diameters: enough pipe for its far end not to matter.
_END_LENGTH = 300.0
# A contact may be off, against its neighbours, by this many standard deviations of the mean over a length in metres.
_DEVIATIONS, _SHOULDER = 3.2, 10.0


def route_layout(case: Case, route: Route) -> Layout:
    """The whole route as one layout."""
    case = along.within(case, float(route.kp[0]), float(route.kp[-1]))
    sections = [case.section(phase) for phase in case.phases]
    every = [one for phase in case.phases for one in along.sections(case, phase)]
    lines = [Support(line.id, line.kp, line.height) for line in case.crossed]
    props = props_of([*case.supports, *lines], sections[0].diameter)
    return Layout(
        case,
        "route",
        _nodes(case, route, [section for section in every if section.submerged_weight > 0], props),
        extent=(float(route.kp[0]), float(route.kp[-1])),
        bed=route,
        depths=(route.kp, -route.elevation),
        props=props,
        end_slopes=(_end_slope(case, route, sections[0], 0), _end_slope(case, route, sections[0], -1)),
        buried=route.listing.buried if route.listing and len(route.listing.buried) else None,
        tolerance=max(Layout.tolerance, _level_error(route)),
    )


def _level_error(route: Route) -> float:
    """How far the noise may put a contact off. Smoothing averages it over the length of a shoulder."""
    averaged = np.sqrt(min(np.median(np.diff(route.kp)) / _SHOULDER, 1.0)) if route.smoothed else 0.4
    return float(_DEVIATIONS * route.noise * averaged)


def _nodes(case: Case, route: Route, sections: list[Section], props: Props) -> Floats:
    """Even elements, with nodes at supports and sharp corners, and at the profile's points where that costs little."""
    sections = sections or [case.section(case.phases[0])]
    section = min(sections, key=lambda one: one.bending_stiffness)
    hardest = max(max(soil.springs(one)[:3]) for soil in case.soils for one in sections)
    size = float(np.clip(0.5 / wave_number(hardest, section), section.diameter / 2, 2.1 * section.diameter))
    size = max(min(size, case.analysis.element_length or np.inf), _FINEST)
    start, end = route.kp[0], route.kp[-1]
    if (end - start) / size > MAX_ELEMENTS:
        raise InputError(
            f"The route needs {(end - start) / size:,.0f} elements of {size:.2f} m, and the limit is {MAX_ELEMENTS:,}. "
            "Assess it in parts with route.kp_start and route.kp_end, or raise analysis.element_length."
        )
    wanted = np.concatenate([support_edges(props.supports), [soil.kp_end for soil in case.soils[:-1]]])
    breaks = mesh.distinct(np.concatenate([wanted[(wanted > start) & (wanted < end)], [start, end]]), size / 10)
    changes = along.changes(case)
    if len(changes := changes[(changes > start) & (changes < end)]):
        breaks = np.union1d(
            breaks, mesh.far_from(mesh.distinct(np.append(changes, [start, end]), _FINEST), breaks, _FINEST)
        )
    beside = (route.seabed(route.kp - size / 4) + route.seabed(route.kp + size / 4)) / 2
    corners = route.kp[np.abs(route.elevation - beside) > _SHARP * section.diameter]
    corners = mesh.distinct(np.append(corners, [start, end]), max(size / 25, _FINEST))
    breaks = np.union1d(breaks, mesh.far_from(corners, breaks, size / 10))
    spacing = np.diff(route.kp)
    roomy = route.kp[1:-1][np.minimum(spacing[:-1], spacing[1:]) >= 0.6 * size]
    return mesh.even_nodes(np.union1d(breaks, mesh.far_from(roomy, breaks, size / 2)), size)


def _end_slope(case: Case, route: Route, section: Section, end: int) -> float:
    """The slope at which a slack pipe comes to rest at the first (0) or the last (-1) point of the route."""
    section = along.section_at(case, section, float(route.kp[end]))
    case = along.of_pipe(case, section.pipe)
    length = min(_END_LENGTH * section.diameter, route.kp[-1] - route.kp[0])
    nodes = np.linspace(0.0, length, 201) + (route.kp[0] if end == 0 else route.kp[-1] - length)
    near = nodes[:41] if end == 0 else nodes[-41:]
    slopes = np.diff(route.seabed(near)) / np.diff(near)
    if section.submerged_weight <= 0 or np.ptp(slopes) < 1e-5:
        return float(slopes.mean())
    points = bed_points(nodes)
    springs = Springs(nodes, soil_springs(case, section, points)[0], route.seabed(points) - route.elevation[end])
    beam = Beam(nodes, section.bending_stiffness, section.axial_stiffness, ("free", "free"))
    return float(solve_statics(beam, springs, section.submerged_weight, 0.0).shape[end, 1])
