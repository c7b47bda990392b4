"""Finds the bays of a case that need supports, on a survey and on a route."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from pipespan import intervals
from pipespan.design.supports.bays import Bay, Hanging, fitting_phase, needs_support, past_phases
from pipespan.mechanics.lay_out import group_layout, layouts_of
from pipespan.mechanics.load_history import state_in
from pipespan.mechanics.state import State
from pipespan.mechanics.survey_layout import interacting
from pipespan.model.case import Case
from pipespan.model.layout import surveyed_gap
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult
from pipespan.wording import kp_range

Phases = Mapping[str, PhaseResult]
Failure = tuple[str, SpanResult]


def failures(case: Case, phases: Phases) -> list[Failure]:
    """Each span that needs support, with its phase, in the phases' order."""
    found: list[Failure] = []
    for name, phase in reversed(list(phases.items())):
        tired = [
            span
            for _, span in found
            if span.deciding.fatigue and span.deciding.checks["fatigue"].verdict == Verdict.FAIL
        ]
        tired *= name not in past_phases(case)
        own = [span for span in phase.spans if needs_support(case, phase, span) or _spends_the_life(span, tired)]
        found = [*((name, span) for span in own), *found]
    return found


def _spends_the_life(span: SpanResult, later: Sequence[SpanResult]) -> bool:
    """Whether it takes more damage than a later phase of a higher safety class allows, though its own does allow it."""
    damage = span.deciding.fatigue.spent.damage if span.deciding.fatigue and span.deciding.fatigue.spent else 0.0
    return any(
        one.kp_start < span.kp_end
        and span.kp_start < one.kp_end
        and damage > (one.deciding.checks["fatigue"].capacity or 0.0)
        for one in later
    )


def failing_groups(case: Case, phases: Phases) -> list[Case]:
    """Each group of surveyed spans that needs support, as a case."""
    groups = interacting(case, case.spans)
    failing = {span.id for _, span in failures(case, phases)}
    return [
        replace(
            case.without_tables(),
            spans=tuple(group),
            supports=tuple(one for one in case.supports if group[0].kp_start < one.kp < group[-1].kp_end),
        )
        for group in groups
        if any(span.id in failing for span in group)
    ]


def survey_bays(case: Case, phases: Phases) -> list[Bay]:
    """The bays of a group's case, between its shoulders and its own supports. All are fitted in one phase."""
    found = failures(case, phases)
    stable = {name: all(_hangs(phases[name], span) for other, span in found if other == name) for name, _ in found}
    hanging, bays = _surveyed_hanging(case, fitting_phase(case, stable)), []
    for span in case.spans:
        under = sorted((one for one in case.supports if span.kp_start < one.kp < span.kp_end), key=lambda one: one.kp)
        edges = [span.kp_start, *(one.kp + side * one.width / 2 for one in under for side in (-1, 1)), span.kp_end]
        # A span that passes for now gets supports only if its neighbour's make it fail.
        needed = tuple(name for name, failed in found if failed.id == span.id) or (hanging.phase,)
        bays += [Bay(span.id, start, end, hanging, needed) for start, end in zip(edges[::2], edges[1::2], strict=True)]
    return bays


def route_bays(case: Case, before: Phases, now: Phases, found: Sequence[Failure]) -> Iterator[Bay]:
    """A bay for each place that fails, as long as the longest span that fails there in any phase."""
    pending, hangings = sorted(found, key=lambda failure: -failure[1].length), dict[str, Hanging]()
    while pending:
        longest = pending[0][1]
        here = [intervals.reaches(span, longest.kp_start, longest.kp_end) for _, span in pending]
        stable: dict[str, bool] = {}
        for name, span in compress(pending, here):
            stable[name] = stable.get(name, True) and _hangs(now[name], span)
        pending = [failure for failure, inside in zip(pending, here, strict=True) if not inside]
        phase = fitting_phase(case, stable)
        if before[phase].lines:
            hangings[phase] = hangings.get(phase) or _route_hanging(case, before[phase])
            name = kp_range(longest.kp_start, longest.kp_end)
            yield Bay(name, longest.kp_start, longest.kp_end, hangings[phase], tuple(stable))


def _hangs(phase: PhaseResult, span: SpanResult) -> bool:
    """Whether the span stands its phase's static loads: it neither buckles nor is overstressed before any storm."""
    if span.fe.response is None:
        return False
    start, end = span.fe.response.kp[[0, -1]]
    lines = (line for line in phase.lines if line.name == span.group or not line.surveyed)
    return not any((line.utilisation[slice(*np.searchsorted(line.kp, (start, end)))] > 1).any() for line in lines)


def _surveyed_hanging(case: Case, phase: str) -> Hanging:
    now, bare = (_hanging_state(one, phase) for one in (case, replace(case, supports=())))
    if now is None or bare is None:
        starts, gaps = np.array([(span.kp_start, span.gap) for span in case.spans]).T
        return Hanging(phase, starts, 0 * gaps, gaps, 0 * gaps)
    gap = surveyed_gap(case.spans, now.kp)
    return Hanging(phase, now.kp, now.sag, gap, now.elevation - np.interp(now.kp, bare.kp, bare.elevation))


def _hanging_state(case: Case, phase: str) -> State | None:
    """One that buckles is taken as it would hang with no axial force, as its supports' tops are."""
    slack = replace(case, phases=tuple(replace(one, effective_axial_force=0.0) for one in case.phases))
    states = (state_in(group_layout(one, case.spans), phase) for one in (case, slack))
    return next((state for state in states if isinstance(state, State)), None)


def _route_hanging(case: Case, phase: PhaseResult) -> Hanging:
    line = phase.lines[0]
    raised = np.zeros_like(line.kp)
    earlier = tuple(support for support in case.supports if support.fitted_in != phase.name)
    if len(earlier) < len(case.supports):
        bare = state_in(layouts_of(replace(case, supports=earlier))[0], phase.name)
        if isinstance(bare, State):
            raised = line.elevation - np.interp(line.kp, bare.kp, bare.elevation)
    return Hanging(phase.name, line.kp, line.deflection, line.gap, raised)
