"""The other readings of a line that moves in plan: friction at its estimates, and buckles that may or may not form."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats, values_at
from pipespan.codes.gl.lateral import lateral_buckling_force
from pipespan.fem import mesh
from pipespan.mechanics.buckles import moved_stretches
from pipespan.mechanics.friction import soil_friction
from pipespan.mechanics.laid_plan import Estimate, LaidPlan
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.load_history import load_history
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved
from pipespan.model.plan import Offset
from pipespan.wording import kp_text

# An assumed imperfection may be this much smaller than it was taken to be.
_FAINT = 0.1
# Friction hardly matters to a line whose restrained force is below this share of the least that a buckle needs.
_AT_EASE = 0.5
# An offset whose curvature, times the force, is this many times the friction is sure to start a buckle.
_TRIGGER = 3.5
_LEAST_FRICTION = 0.01
_NARROW = "narrow the estimates of friction, or design for that case"


class PlanReading(NamedTuple):
    """The states, phase by phase, under one reading. `cure` says how to settle the doubt."""

    name: str
    cure: str
    states: list[State | Unsolved]


def plan_readings(layout: Layout, states: Sequence[State]) -> Iterator[PlanReading]:
    """The readings that may govern, each solved when it is asked for. `states` are the usual ones, in order."""
    plan, moving = layout.plan, [state for state in states if state.plan]
    if plan is None or not moving:
        return
    hottest = min(moving, key=lambda state: state.history.loads.restrained.min())
    buckled = [state for state in moving if len(moved_stretches(state))]
    if not buckled and all(
        (-s.history.loads.restrained < _AT_EASE * _least_force(s, "low", "low")).all() for s in moving
    ):
        return

    def solved(name: str, cure: str, other: LaidPlan) -> PlanReading:
        count = layout.case.phases.index(states[-1].section.phase) + 1
        history = load_history(replace(layout, plan=other))
        return PlanReading(name, cure, [next(history) for _ in range(count)])

    faint = tuple(replace(offset, amplitude=_FAINT * offset.amplitude) for offset in plan.assumed)
    survey = f"give the line's out_of_straightness, {_NARROW}" if faint else _NARROW
    if buckled:
        # The buckle that is bent most has the feed-in to itself, and the soil keeps it short.
        state, kp = max(((state, _most_bent(state)) for state in buckled), key=lambda pair: _moment(*pair))
        own = moved_stretches(state)
        start, end = own[intervals.overlapping(own, np.array([[kp - 1e-6, kp + 1e-6]]))][0]
        assumed = tuple(full if start <= full.kp <= end else one for full, one in zip(plan.assumed, faint, strict=True))
        tight = replace(plan, assumed=assumed, axial="low", lateral="high")
        reading = solved("with high lateral and low axial friction", survey, tight)
        yield reading
        if not _buckles_at(reading, state.section.phase.name, kp):
            # At some friction between the estimates it still forms, and is then bent more than at the best one.
            started = replace(tight, assumed=(*assumed, _trigger(state, kp, "high")))
            yield solved(f"with the buckle at {kp_text(kp)} formed against high lateral friction", survey, started)
    yield solved("with high friction", survey, replace(plan, assumed=faint, axial="high", lateral="high"))
    yield solved("with low friction", _NARROW, replace(plan, axial="low", lateral="low"))
    estimates: tuple[Estimate, ...] = ("high", "best", "low")
    for lateral in estimates:
        if (place := _exposed(hottest, lateral)) is not None:
            other = replace(plan, assumed=(*faint, _trigger(hottest, place, lateral)), axial="low", lateral=lateral)
            cure = "the line is still compressed enough to buckle there, so start a buckle nearer to it or cover it"
            yield solved(f"with an unplanned buckle at {kp_text(place)}", cure, other)
            return


def _moment(state: State, kp: float) -> float:
    return float(np.interp(kp, state.kp, np.abs(state.plan.moment))) if state.plan else 0.0


def _most_bent(state: State) -> float:
    assert state.plan is not None
    inside = intervals.within(moved_stretches(state), state.kp)
    return float(state.kp[(np.abs(state.plan.moment) * inside).argmax()])


def _buckles_at(reading: PlanReading, phase: str, kp: float) -> bool:
    """Whether the reading has a buckle there. One with no stable state needs no more trying."""
    state = next(state for state in reading.states if state.section.phase.name == phase)
    return not isinstance(state, State) or bool(intervals.within(moved_stretches(state), np.array([kp]))[0])


def _friction(state: State, axial: Estimate, lateral: Estimate) -> Floats:
    """The axial and the lateral coefficient (2, elements)."""
    case = state.layout.case
    soils = np.array([soil_friction(case, soil, state.section.phase, axial, lateral) for soil in case.soils])
    return np.maximum(soils[case.soil_index(state.kp[1::2])].T, _LEAST_FRICTION)


def _least_force(state: State, axial: Estimate, lateral: Estimate) -> Floats:
    """Hobbs' least force at which a buckle can stand, for each element."""
    statics, constants = state.statics, state.layout.case.coefficients.row("gl_buckle_constants")
    stiffness, friction = (
        (statics.beam.bending_stiffness, statics.beam.axial_stiffness),
        _friction(state, axial, lateral),
    )
    kinds, which = np.unique(
        np.column_stack(np.broadcast_arrays(*stiffness, statics.weight, *friction)), axis=0, return_inverse=True
    )
    bending, stretching, weight, along, across = kinds.T
    first, second, third = constants
    return lateral_buckling_force(bending, stretching, weight, along, across, (first, second, third))[0][which.ravel()]


def _exposed(state: State, lateral: Estimate) -> float | None:
    """The middle of the stretch that has most compression to spare for a buckle, if there is one."""
    if state.section.phase.laterally_restrained:
        return None
    nodes, spare = state.statics.beam.nodes, -state.statics.force - _least_force(state, "low", lateral)
    if state.layout.buried is not None:
        spare[intervals.within(state.layout.buried, state.kp[1::2])] = 0.0
    runs = intervals.runs(spare > 0)
    if not len(runs):
        return None
    summed = np.append(0.0, np.cumsum(spare * np.diff(nodes)))
    first, last = runs[np.diff(summed[runs])[:, 0].argmax()]
    return float(np.interp((summed[first] + summed[last]) / 2, summed[first : last + 1], nodes[first : last + 1]))


def _trigger(state: State, kp: float, lateral: Estimate) -> Offset:
    """An offset that starts a buckle at about the least force at which one can stand."""
    statics, element = state.statics, mesh.locate(state.statics.beam.nodes, np.array([kp]))[0]
    stiffness, weight = (
        float(np.mean(values_at(values, element))) for values in (statics.beam.bending_stiffness, statics.weight)
    )
    force, friction = _least_force(state, "low", lateral)[element[0]], _friction(state, "low", lateral)[1, element[0]]
    amplitude = float(2 * _TRIGGER * friction * weight * stiffness / force**2)
    side = np.interp(kp, state.kp, state.plan.movement) if state.plan else 1.0
    return Offset(kp, float(2 * np.pi * np.sqrt(stiffness / force)), amplitude if side >= 0 else -amplitude)
