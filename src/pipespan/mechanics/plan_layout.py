"""Lays a route out in plan. Imperfections are assumed where it has none, since a straight pipe could not buckle."""

from dataclasses import replace

import numpy as np

from pipespan import intervals
from pipespan.arrays import Bools, Floats
from pipespan.fem.newton import NotConverged, Unstable
from pipespan.fem.statics import solve_statics
from pipespan.fem.touchdown import free_stretches, resting_stretches
from pipespan.mechanics.laid_plan import LaidPlan, route_heading
from pipespan.mechanics.layout import Layout
from pipespan.model import along
from pipespan.model.plan import Offset, Plan

# In diameters.
_SHORTEST_OFFSET = 125.0
_SHORTEST_SPAN = 2.0
_CALM_BEYOND = 200.0
_LONGEST_ELEMENT = 6.5
# A change of slope, or of curvature in 1/m, from one element to the next that is too small to matter.
_EVEN = 1e-4
# A route that is curved by this share of an assumed offset's curvature needs no such offset.
_CURVED_ENOUGH = 0.5


def with_plan(layout: Layout, plan: Plan) -> Layout:
    """The layout with its shape in plan. Each crossing and span that lies straight gets an offset, longest first."""
    case, nodes = layout.case, layout.nodes
    diameter = case.section(case.phases[0]).diameter
    heading = route_heading(layout.bed, nodes, diameter)
    curvature, assumed = np.diff(heading) / np.diff(nodes), list[Offset]()

    def assume(kp: float, length: float) -> None:
        length = max(length, _SHORTEST_OFFSET * diameter)
        offset = Offset(kp, length, case.coefficients["default_offset_ratio"] * length)
        there = curvature[(nodes[1:] > kp - length / 2) & (nodes[:-1] < kp + length / 2)]
        sharpest = there[np.abs(there).argmax()]
        taken = any(abs(kp - other.kp) < max(length, other.length) / 2 for other in (*plan.offsets, *assumed))
        if not taken and abs(sharpest) < _CURVED_ENOUGH * offset.curvature:
            # To the outside of a curve, the offset sharpens it.
            assumed.append(replace(offset, amplitude=-offset.amplitude) if sharpest > 1e-9 else offset)

    raised = _raised(layout, diameter)
    for start, end in sorted(raised.tolist(), key=lambda ends: ends[0] - ends[1]):
        assume((start + end) / 2, end - start)
    if not (assumed or plan.offsets):
        force = np.min([layout.restrained_force(phase) for phase in case.phases], axis=0)
        inner = np.abs(nodes[:-1] - nodes[[0, -1]].mean()) <= 0.4 * (nodes[-1] - nodes[0])
        hottest = np.flatnonzero(inner & (force <= force[inner].min() + 0.01 * abs(force[inner].min())))
        assume(float(nodes[hottest[len(hottest) // 2]]), 0.0)
    offsets = [(one.kp - one.length / 2, one.kp + one.length / 2) for one in (*plan.offsets, *assumed)]
    kept = _kept_nodes(layout, np.concatenate([raised, np.reshape(offsets, (-1, 2))]), curvature, diameter)
    laid = LaidPlan(heading[kept], plan.offsets, tuple(sorted(assumed, key=lambda one: one.kp)))
    return replace(layout, nodes=nodes[kept], plan=laid)


def _kept_nodes(layout: Layout, busy: Floats, curvature: Floats, diameter: float) -> Bools:
    """Far from all that is uneven, the pipe only feeds in or forms a long buckle, and longer elements serve."""
    case, nodes = layout.case, layout.nodes
    if case.analysis.element_length:
        return np.ones(len(nodes), dtype=bool)
    slopes = np.diff(layout.bed.seabed(nodes)) / np.diff(nodes)
    uneven = (np.abs(np.diff(slopes)) > _EVEN) | (np.abs(np.diff(curvature)) > _EVEN)
    points = np.concatenate([nodes[1:-1][uneven], along.changes(case), [soil.kp_end for soil in case.soils[:-1]]])
    near = np.concatenate([busy, np.column_stack([points, points])]) + _CALM_BEYOND * diameter * np.array([-1, 1])
    stride = max(int(_LONGEST_ELEMENT * diameter / np.diff(nodes).max()), 1)
    kept = intervals.within(intervals.merged(near), nodes) | (np.arange(len(nodes)) % stride == 0)
    kept[-1] = True
    return kept


def _raised(layout: Layout, diameter: float) -> Floats:
    """The stretches (count, 2) in which the laid pipe is off the bed. A crossing's spans make one stretch."""
    case, nodes, props = layout.case, layout.nodes, layout.props.kp
    section, spans = case.section(case.phases[0]), np.empty((0, 2))
    tension = max(case.phases[0].effective_axial_force or 0.0, 0.0)
    if section.submerged_weight > 0:
        try:
            laid = solve_statics(
                layout.beam(section), layout.springs(layout.standing_tops()), layout.weight(section), tension
            )
            free = free_stretches(nodes[0], nodes[-1], resting_stretches(laid), np.empty(0))
            spans = free[free[:, 1] - free[:, 0] >= _SHORTEST_SPAN * diameter]
        except (Unstable, NotConverged):
            pass  # The load history meets the same failure, and reports it.
    return intervals.merged(np.concatenate([spans, np.column_stack([props, props])]))
