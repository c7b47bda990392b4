"""The results that run along the whole pipe in one state: its line, its strength at rest, and its clearances."""

from dataclasses import replace

import numpy as np

from pipespan import intervals
from pipespan.arrays import values_at
from pipespan.assessment.buckles.movement import check_elastic, check_on_supports, with_buckle_advice
from pipespan.assessment.clearance import crossed_result
from pipespan.assessment.spans.loads import Loads
from pipespan.assessment.spans.local_buckling import check_local_buckling
from pipespan.assessment.spans.stress import check_stress
from pipespan.assessment.steel import Steel
from pipespan.mechanics.buckles import moved_stretches
from pipespan.mechanics.state import State
from pipespan.model import along
from pipespan.model.layout import Crossed
from pipespan.results.check import Check, worst_by_name
from pipespan.results.phase import CrossedResult, RouteResult
from pipespan.results.statics import Line, SupportResult


def static_line(state: State) -> tuple[Line, dict[str, Check]]:
    """The state along the pipe, and the strength checks on it under static load."""
    layout, section, kp, moment = state.layout, state.section, state.kp, state.structure.moment
    combined, utilisation, checks = np.zeros_like(kp), np.zeros_like(kp), []
    parts = along.stretches(layout.case, kp[0], kp[-1])
    # A station on a change of section belongs to both sides.
    for start, end, pipe in parts:
        own = intervals.covering(kp, start, end)
        steel = Steel(layout.case, replace(section, pipe=pipe), kp[own], layout.depth(kp[own]))
        loads = Loads(kp[own], moment[own], state.axial_force[own], point_load=state.structure.point_load[own])
        loads = loads._replace(plan_moment=values_at(state.structure.plan_moment, own))
        (local, local_utilisation), stress = check_local_buckling(steel, loads), check_stress(steel, loads)
        combined[own] = np.maximum(combined[own], stress.combined)
        utilisation[own] = np.maximum(utilisation[own], np.maximum(local_utilisation, stress.utilisation))
        checks += [check.unless(section.phase.missing) for check in (local, stress.check)]
        checks += [check_elastic(steel, kp[own], stress.combined)] if state.plan else []
    line = Line(
        name=layout.name,
        surveyed=bool(layout.listed),
        kp=kp,
        elevation=state.elevation,
        seabed=state.seabed,
        gap=np.maximum(state.elevation - state.seabed, 0.0) * (state.reaction <= 0),
        deflection=state.sag,
        moment=moment,
        shear=np.gradient(moment, kp, edge_order=2),
        reaction=state.reaction,
        axial_force=state.axial_force,
        stress=combined,
        utilisation=utilisation,
        diameter=along.values(layout.case, section, kp, lambda one: one.coated_diameter),
        borders=tuple(one.kp_start for one in parts[1:]),
        loads=along.loads_in(layout.case, section.phase),
        plan=state.plan,
    )
    worst = worst_by_name(checks)
    return line, _in_plan(state, worst) if state.plan else worst


def _in_plan(state: State, strength: dict[str, Check]) -> dict[str, Check]:
    case = state.layout.case
    supports = [replace(support, length=case.length_of(support)) for support in case.supports]
    moved = [
        (supports[index], found.lateral_movement)
        for index, found in state.prop_results.items()
        if index < len(supports) and found.touching
    ]
    stays = check_on_supports(moved, state.section.diameter)
    return with_buckle_advice(strength, moved_stretches(state)) | ({stays.name: stays} if stays else {})


def route_result(state: State, line: Line, checks: dict[str, Check]) -> RouteResult:
    """The route as a whole."""
    moment = np.hypot(line.moment, state.structure.plan_moment)
    statics, slide, peak = state.statics, state.history.slide, int(moment.argmax())
    return RouteResult(
        moment_max=float(moment[peak]),
        moment_max_kp=float(line.kp[peak]),
        gap_max=float(line.gap.max()),
        effective_axial_force_min=float(statics.force.min()),
        effective_axial_force_max=float(statics.force.max()),
        weight=statics.whole_weight(),
        reaction=statics.whole_reaction(),
        end_expansion=(0.0 - float(slide[0]), float(slide[-1])),
        checks=checks,
    )


def clearances(state: State) -> tuple[CrossedResult, ...]:
    """How each crossed line is cleared."""
    case = state.layout.case
    return tuple(
        crossed_result(line, _where_crossed(state, line, state.prop_results[index]))
        for index, line in enumerate(case.crossed, len(case.supports))
    )


def _where_crossed(state: State, line: Crossed, prop: SupportResult) -> SupportResult:
    """A pipe that has moved sideways crosses an oblique line at another KP. The worse of the two sides is taken."""
    shift = abs(prop.lateral_movement / np.tan(line.angle))
    if shift < 1e-3:
        return prop
    lowest = np.interp(line.kp + np.array([-shift, shift]), state.kp, state.elevation).min()
    return replace(prop, gap=float(np.clip(lowest - prop.top, 0.0, prop.gap)))
