"""The results of one layout in one phase, whether it has an equilibrium there or not."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pipespan import intervals
from pipespan.analysis.along_pipe import clearances, route_result, static_line
from pipespan.analysis.failure_messages import failure_message, floats_message, lifted_message
from pipespan.analysis.phase_parts import bare_result, joined
from pipespan.analysis.span_results import span_result
from pipespan.analysis.span_windows import FEW_SPANS, assess_spans
from pipespan.assessment.site import Site
from pipespan.assessment.spans.assess import buckled, unsolved
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING, with_lift_off_force
from pipespan.mechanics.buckles import buckles_of
from pipespan.mechanics.contacts import Contacts
from pipespan.mechanics.free_spans import FoundSpans, free_spans
from pipespan.mechanics.lay_out import group_layout
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.load_history import state_in
from pipespan.mechanics.state import State
from pipespan.mechanics.survey_layout import interacting
from pipespan.mechanics.unsolved import Unsolved
from pipespan.model import along
from pipespan.model.axial_force import force_before_sag
from pipespan.model.layout import Doubt, Span, hollows_of
from pipespan.parallel import SERIAL, Workers
from pipespan.results.check import Check
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult
from pipespan.results.statics import Line
from pipespan.wording import listing

# Lift-off is sought up to these multiples of the compression: among few spans, and among many.
_LIFT_OFF_SOUGHT = (5.0, 2.0)


def state_result(layout: Layout, state: State | Unsolved, workers: Workers = SERIAL) -> PhaseResult:
    """The layout's part of the phase's result. Its warnings are not yet whole sentences."""
    if isinstance(state, Unsolved):
        return (
            _set_aside(layout, state)
            if layout.listed
            else bare_result(state.section, None, failure=failure_message(state))
        )
    line, checks = along_checks(state)
    lifted = [lifted_message(state, start, end) for start, end in state.lifted.tolist()]
    return bare_result(
        state.section,
        min([float(line.axial_force.min()), *(_restrained(layout, state, span) for span in layout.listed)]),
        spans=tuple(spans_of([(state, free_spans(state))], workers)[0]),
        lines=(line,),
        route=None if layout.listed else route_result(state, line, checks),
        supports=state.supports,
        crossed=clearances(state),
        buckles=buckles_of(state, line.utilisation),
        warnings=(*lifted, *_named_as_one(layout)),
    )


def along_checks(state: State) -> tuple[Line, dict[str, Check]]:
    """The line, and the checks on it: a stretch that compression holds up fails, and none in doubt can pass."""
    line, checks = static_line(state)
    if len(state.lifted):
        checks["global_buckling"] = GLOBAL_BUCKLING.failed(lifted_message(state, *state.lifted[0]))
    for doubt in state.layout.bed.doubts:
        checks = {name: check.unless(doubt.reason) for name, check in checks.items()}
    return line, checks


def spans_of(
    jobs: Sequence[tuple[State, FoundSpans]], workers: Workers = SERIAL, *, trial: bool = False
) -> list[list[SpanResult]]:
    """The results of the spans that were found in each state."""
    return [_qualified(*job, spans) for job, spans in zip(jobs, assess_spans(jobs, workers, trial=trial), strict=True)]


def with_lift_off(result: PhaseResult, contacts: Contacts) -> PhaseResult:
    """The result, in which global buckling also takes the compression at which the pipe lifts off its contacts."""
    spans = list(result.spans)
    ends = intervals.of(spans)
    for factor, start, end in contacts.lift_offs(_LIFT_OFF_SOUGHT[len(spans) > FEW_SPANS]) if spans else ():
        for index in intervals.reaching(ends, start, end):
            span = spans[index]
            check = with_lift_off_force(
                span.fe.checks["global_buckling"], span.effective_axial_force, factor, start, end
            )
            spans[index] = span.with_check(check)
    return replace(result, spans=tuple(spans))


def _qualified(state: State, found: FoundSpans, spans: list[SpanResult]) -> list[SpanResult]:
    """A span that compression holds up fails, and one in a stretch that is in doubt cannot pass."""
    stretches = found.stretches[found.stretch_of]
    for start, end in state.lifted.tolist():
        failed = GLOBAL_BUCKLING.failed(lifted_message(state, start, end))
        for index in intervals.reaching(stretches, start, end):
            if spans[index].fe.response:
                spans[index] = spans[index].with_check(failed)
    for start, end, reason in (*state.layout.bed.doubts, *_near_the_ends(state.layout)):
        for index in intervals.reaching(stretches, start, end):
            spans[index] = spans[index].unless(reason)
    return spans


def _set_aside(layout: Layout, state: Unsolved) -> PhaseResult:
    """Surveyed spans with no equilibrium. The one at fault is set aside, so that the others still get their results."""
    case, section, runs = layout.case, state.section, hollows_of(layout.listed, layout.case.supports)
    lost = min(runs, key=lambda run: max(run[0].kp_start - state.kp, state.kp - run[-1].kp_end))
    lost = list(layout.listed) if state.cause == "floats" else lost
    spans = []
    for span in lost:
        site = Site(
            case,
            along.section_at(case, section, span.kp_middle),
            span,
            span.gap,
            span.length,
            _restrained(layout, state, span),
        )
        critical = state.critical_force if state.cause == "buckles" else None
        spans.append(
            span_result(
                site, layout.name, buckled(site, critical) if critical else unsolved(site, failure_message(state))
            )
        )
    least = min(span.effective_axial_force for span in spans)
    parts = [bare_result(section, least, spans=tuple(spans), failure=floats_message(section))]
    reason = f'it was solved without its neighbour "{lost[0].id}", which has no stable solution'
    for group in interacting(case, [span for span in layout.listed if span not in lost]):
        rest = group_layout(case, group)
        near = Doubt(lost[0].kp_start - layout.reach, lost[-1].kp_end + layout.reach, reason)
        rest = replace(rest, bed=replace(rest.bed, doubts=(*layout.bed.doubts, near)))
        parts.append(state_result(rest, state_in(rest, section.phase.name)))
    return joined(parts)


def _restrained(layout: Layout, state: State | Unsolved, span: Span) -> float:
    return force_before_sag(layout.case, state.section.phase, span)


def _near_the_ends(layout: Layout) -> list[Doubt]:
    start, end = layout.clear_of_ends
    reason = "the span is too close to the end of the route; extend the route"
    if layout.listed:
        reason = "it lifts the pipe off its shoulders further than the model reaches; assess the stretch as a route"
    return [Doubt(-np.inf, start, reason), Doubt(end, np.inf, reason)]


def _named_as_one(layout: Layout) -> list[str]:
    return [
        f"{listing([span.id for span in run])} meet with no shoulder between them, and are assessed as one span of "
        f"{run[-1].kp_end - run[0].kp_start:.1f} m"
        for run in hollows_of(layout.listed, layout.case.supports)
        if len(run) > 1
    ]
