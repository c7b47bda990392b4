"""The time until a growing span reaches its allowable length."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from pipespan.results.case import Results
from pipespan.results.history import SpanHistory


def with_time_left(spans: Sequence[SpanHistory], results: Results, phase: str) -> list[SpanHistory]:
    """Each open span goes on growing as it has, by half at each end. It may get there sooner by meeting a neighbour."""
    timed = [_alone(span, _allowable(span, results, phase)) if span.is_open else span for span in spans]
    for (first, left), (second, right) in pairwise((at, span) for at, span in enumerate(timed.copy()) if span.is_open):
        pace = (max(left.growth or 0.0, 0.0) + max(right.growth or 0.0, 0.0)) / 2
        if not pace or left.allowable is None:
            continue
        shoulder = max(right.last.kp_start - left.last.kp_start - left.last.length, 0.0)
        whole = right.last.kp_start + right.last.length - left.last.kp_start
        years = max(shoulder, left.allowable - whole) / pace
        for at, other in ((first, right), (second, left)):
            own = timed[at].years_to_allowable
            if own is not None and years < own:
                timed[at] = replace(timed[at], years_to_allowable=years, joins=other.id)
    return timed


def _alone(span: SpanHistory, allowable: float | None) -> SpanHistory:
    if allowable is None or not span.growth or span.growth < 0:
        return replace(span, allowable=allowable)
    return replace(span, allowable=allowable, years_to_allowable=max(allowable - span.last.length, 0.0) / span.growth)


def _allowable(span: SpanHistory, results: Results, phase: str) -> float | None:
    """The least in the span's zones, in the phase of the surveys and those after it."""
    case, last = results.case, span.last
    names = [one.name for one in case.phases]
    zones = {zone.name for zone in case.zones_between(last.kp_start, last.kp_start + last.length)}
    found = results.allowable_spans.spans if results.allowable_spans else ()
    own = [one for one in found if one.zone in zones and one.phase in names[names.index(phase) :]]
    return min((one.limits.fe.passes_up_to or 0.0 for one in own), default=None)
