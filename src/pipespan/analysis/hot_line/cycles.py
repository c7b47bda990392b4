"""Shutdowns and restarts of a line that has buckled sideways, and the shutdown of one that has not."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pipespan import intervals
from pipespan.analysis.along_pipe import static_line
from pipespan.analysis.hot_line.route_checks import checks_of, with_checks, with_trials
from pipespan.analysis.state_result import spans_of
from pipespan.assessment.buckles.movement import check_walking
from pipespan.assessment.buckles.shutdowns import Shutdowns, check_shutdowns
from pipespan.assessment.spans.trials import trial_of
from pipespan.mechanics.buckles import moved_stretches
from pipespan.mechanics.free_spans import free_spans
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.load_history import shutdown, shutdown_and_restart
from pipespan.mechanics.loading import shut_down
from pipespan.mechanics.readings import Reading, longer_spans
from pipespan.mechanics.state import State
from pipespan.results.check import Check, Verdict, governing, worst_by_name
from pipespan.results.phase import PhaseResult
from pipespan.results.span import Trial
from pipespan.wording import kp_text

_CYCLE = _COLD, _RESTARTED = "in a shutdown", "after a restart"
_LATER = "after further shutdowns"
_CYCLES_FOLLOWED = 3
_CURE = "support the span, or list a shutdown and a restart as phases, each with its own duration"
_COLD_CURE = "list the shutdown as a phase, with its own duration, and support the pipe for it"
# A phase that keeps less than this share of the greatest pressure and heat is a shutdown.
_IDLE = 0.1


class Cycle(NamedTuple):
    """The worst of each check in the cycles, and the states of the first under the words that say when they hold."""

    checks: Mapping[str, Check] = {}
    shutdowns: Shutdowns | None = None
    states: Mapping[str, State] = {}


def cycled_phase(layout: Layout) -> str | None:
    """The phase from which a shutdown is followed: the last of the operating ones that compress the pipe most."""
    operating = [phase for phase in layout.case.phases if phase.kind == "operation"]
    hottest = min(reversed(operating), key=lambda phase: layout.restrained_force(phase).min(), default=None)
    return hottest.name if hottest and layout.bed.plan and layout.bed.plan.shutdowns else None


def cycle_of(state: State) -> Cycle:
    """A shutdown and a restart from a state, if the pipe has moved."""
    plan = state.layout.bed.plan
    if plan is None or not len(moved_stretches(state)):
        return Cycle()
    later = dict(zip(_CYCLE, shutdown_and_restart(state), strict=False))
    found = [_when(check, when) for when, one in later.items() for check in checks_of(one)]
    cold, restarted = later[_COLD], later.get(_RESTARTED)
    if not (isinstance(cold, State) and isinstance(restarted, State)):
        return Cycle(worst_by_name(found))
    if all(check.verdict == Verdict.PASS for check in found):
        found += _walking(state, restarted, plan.shutdowns)
    before, between, after = (static_line(one)[0] for one in (state, cold, restarted))
    case = state.layout.case
    shutdowns = check_shutdowns(case, plan.shutdowns, (cold.section, between), (state.section, (before, after)))
    return Cycle(worst_by_name(found) | shutdowns.checks, shutdowns, {_COLD: cold, _RESTARTED: restarted})


def with_cycle(result: PhaseResult, cycle: Cycle) -> PhaseResult:
    """The result with the cycle's checks, and with the range of stress in each buckle."""
    result, shutdowns = with_checks(result, cycle.checks), cycle.shutdowns
    if shutdowns is None:
        return result
    ranges = [shutdowns.stress_range[intervals.covering(shutdowns.kp, b.kp_start, b.kp_end)] for b in result.buckles]
    buckles = [replace(b, stress_range=float(r.max())) for b, r in zip(result.buckles, ranges, strict=True)]
    return replace(result, buckles=tuple(buckles))


def span_readings(cycle: Cycle, trial: str = "") -> list[Reading]:
    """A buckle that cools pulls the spans taut and lengthens them. A `trial` adds only its shutdown."""
    return [
        Reading(f"{when} {trial}".strip(), _CURE, state)
        for when, state in cycle.states.items()
        if (when == _COLD or not trial) and not _lists_a_cycle(state.layout)
    ]


def with_cooling(result: PhaseResult, state: State) -> tuple[PhaseResult, list[Reading]]:
    """The result of a pipe that has stayed in line, with the trials of its shutdown, and those readings for its spans.

    Cooling pulls the pipe taut, which may lift it out of a hollow or off a support.
    """
    if not _needs_cooling(result, state):
        return result, []
    cold = shutdown(state)
    readings = [Reading(_COLD, _COLD_CURE, cold)]
    if result.route is None:
        return result, [] if isinstance(cold, State) and cold.touching[state.touching].all() else readings
    usual = (*result.route.checks.values(), *(one.checks["clearance"] for one in result.crossed))
    known = {check.name for check in usual if check.is_obstacle}
    worst = governing(check for check in checks_of(cold) if check.is_obstacle and check.name not in known)
    trials = [Trial(_COLD, worst.utilisation, worst.verdict, worst, _COLD_CURE)] if worst else []
    if isinstance(cold, State):
        trials, readings = [*trials, *new_spans(result, readings)], [*longer_spans(_COLD, _COLD_CURE, state, cold)]
    return with_trials(result, trials), readings


def _needs_cooling(result: PhaseResult, state: State) -> bool:
    layout, phase = state.layout, state.section.phase
    phases, plan = layout.case.phases, layout.bed.plan
    if state.force_is_held or (plan and (not plan.shutdowns or len(moved_stretches(state)))):
        return False
    if layout.listed:
        matters = any(span.verdict == Verdict.PASS for span in result.spans)
    else:
        # The pipe as laid shows the same hollows open, so the trial can wait while the phase fails anyway.
        matters = result.verdict != Verdict.FAIL or phases[0].kind != "installation"
    if not matters:
        return False
    cold = layout.restrained_force(shut_down(layout, phase))
    later = [one for one in phases[phases.index(phase) :] if one.kind == "operation"]
    # Heavier contents would hold the pipe down, and so stand for no shutdown.
    heats = [
        (cold - layout.restrained_force(one)).max() for one in later if one.content_density <= phase.content_density
    ]
    return bool(min(heats) > max(_IDLE * heats[0], 0.0))


def new_spans(result: PhaseResult, readings: Sequence[Reading]) -> Iterator[Trial]:
    """For each reading, the worst of the spans that it opens where the result has none to be tried."""
    usual = intervals.merged(intervals.of(result.spans) + np.array([1e-2, -1e-2]))
    for reading in readings:
        assert isinstance(reading.state, State)
        found = free_spans(reading.state)
        new = np.flatnonzero(~intervals.overlapping(intervals.of(one.span for one in found.spans), usual)).tolist()
        if new:
            worst = max(spans_of([(reading.state, found.some(new))], trial=True)[0], key=lambda span: span.severity)
            where = kp_text((worst.kp_start + worst.kp_end) / 2)
            yield trial_of(f"for the span that opens at {where} {reading.name}", reading.cure, worst.deciding)


def _lists_a_cycle(layout: Layout) -> bool:
    """Whether the case has a shutdown between two of its hottest phases, so that their own spans are assessed."""
    operating = [phase for phase in layout.case.phases if phase.kind == "operation"]
    forces = np.array([layout.restrained_force(phase).min() for phase in operating])
    first, last = np.flatnonzero(forces == forces.min())[[0, -1]]
    cold = layout.restrained_force(shut_down(layout, operating[first])).min()
    return bool((forces[first:last] > cold + _IDLE * (forces.min() - cold)).any())


def _walking(first: State, restarted: State, count: int) -> list[Check]:
    """The checks after more shutdowns, if the pipe slides on a support."""
    diameter, before, done = first.section.diameter, first, 1
    if not any(one.touching and abs(one.lateral_movement) > diameter / 2 for one in restarted.supports):
        return []
    while done < min(count, _CYCLES_FOLLOWED):
        last = shutdown_and_restart(restarted)[-1]
        if not isinstance(last, State):
            return [_when(check, _LATER) for check in checks_of(last)]
        before, restarted, done = restarted, last, done + 1
    case = first.layout.case
    supports = {support.id: replace(support, length=case.length_of(support)) for support in case.supports}
    moved = [
        (supports[now.id], then.lateral_movement, now.lateral_movement)
        for then, now in zip(before.supports, restarted.supports, strict=True)
        if now.touching
    ]
    walked = check_walking(moved, diameter, done, count)
    return [*(_when(check, _LATER) for check in checks_of(restarted)), *([walked] if walked else [])]


def _when(check: Check, when: str) -> Check:
    reason = f"{when}, {check.cause}" if check.is_obstacle else None
    return replace(check, notes=(*check.notes, when), reason=reason)
