"""What a sweep keeps of each run."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pipespan.results.allowable import AllowableSpan
from pipespan.results.case import Results
from pipespan.results.check import Check, Verdict
from pipespan.results.placed import of_assessments, of_phase
from pipespan.results.span import SpanResult


class Focus(NamedTuple):
    """The span and the phase that are looked at. None takes the worst of all."""

    span: str | None = None
    phase: str | None = None


class Judged(NamedTuple):
    """A check that sets a verdict, and where it was made. `span` is the id of a span, if it was made on one."""

    check: Check
    subject: str
    phase: str | None
    span: str | None = None


class Reading(NamedTuple):
    """A value that must not fall below its `limit`, and where it was taken. A lower bound is marked as such."""

    value: float
    limit: float | None
    place: str
    is_lower_bound: bool = False


@dataclass(frozen=True)
class Outcome:
    """`verdict` is that of the whole case. The rest, with `focus_verdict`, is of the span and phase in focus.

    `utilisations` holds the worst of each check by its name, whether or not that check sets the verdict.
    """

    verdict: Verdict
    focus_verdict: Verdict
    governing: Judged | None = None
    reason: str | None = None
    inline: Reading | None = None
    crossflow: Reading | None = None
    life: Reading | None = None
    allowable: Reading | None = None
    utilisations: Mapping[str, float | None] = field(default_factory=dict)
    warnings: tuple[str, ...] = field(default=(), compare=False)

    @property
    def utilisation(self) -> float | None:
        """That of the governing check."""
        return self.governing.check.utilisation if self.governing else None


def outcome_of(results: Results, focus: Focus) -> Outcome:
    """The run in a few numbers."""
    spans = _spans(results, focus)
    judged = [Judged(c, f"Span {span.id}", phase, span.id) for phase, span in spans if (c := span.deciding.governing)]
    others = [] if focus.span else list(_beside_the_spans(results, focus))
    worst = max((*judged, *others), key=lambda one: one.check.severity, default=None)
    failures = [
        f'phase "{name}" has no solution: {phase.failure}'
        for name, phase in results.phases.items()
        if phase.failure and focus.phase in (None, name)
    ]
    verdicts = [*(span.verdict for _, span in spans), *(one.check.verdict for one in others)]
    verdict = results.verdict if focus == Focus() else Verdict.worst(verdicts + [Verdict.FAIL] * len(failures))
    if failures:
        return Outcome(results.verdict, verdict, reason=failures[0], warnings=results.warnings)
    checks = [*(check for _, span in spans for check in span.deciding.checks.values()), *(one.check for one in others)]
    doubts = results.case.provenance.doubts if focus == Focus() and verdict == Verdict.NOT_ASSESSED else []
    return Outcome(
        verdict=results.verdict,
        focus_verdict=verdict,
        governing=worst,
        reason=doubts[0] if doubts else _reason(worst, spans, verdict),
        inline=_frequency(spans, "inline"),
        crossflow=_frequency(spans, "crossflow"),
        life=_life(spans),
        allowable=_allowable(results, focus),
        utilisations=_worst_utilisations(checks),
        warnings=results.warnings,
    )


def _spans(results: Results, focus: Focus) -> list[tuple[str, SpanResult]]:
    phases = (phase for phase in results.phases.values() if focus.phase in (None, phase.name))
    return [(phase.name, span) for phase in phases for span in phase.spans if focus.span in (None, span.id)]


def _beside_the_spans(results: Results, focus: Focus) -> Iterator[Judged]:
    found = [(name, placed) for name, phase in results.phases.items() for placed in of_phase(phase)]
    found += [(placed.phase or "", placed) for listed in of_assessments(results).values() for placed in listed]
    for phase, placed in found:
        if focus.phase in (None, phase) and not placed.check.formula.informative:
            yield Judged(placed.check, placed.place, phase or None)


def _reason(worst: Judged | None, spans: Sequence[tuple[str, SpanResult]], verdict: Verdict) -> str | None:
    if verdict == Verdict.PASS:
        return None
    if worst is None:
        return "there is nothing to check"
    if worst.check.verdict == verdict and worst.span is None:
        return worst.check.cause or None
    behind = [span for _, span in spans if span.verdict == verdict]
    return max(behind, key=lambda span: span.severity).reason if behind else "run the case to see why"


def _worst_utilisations(checks: Sequence[Check]) -> dict[str, float | None]:
    """A check that fails with no number leaves a blank, and not the number of a better place."""
    worst: dict[str, float] = {}
    for check in checks:
        if (value := math.inf if check.severity[1] == math.inf else check.utilisation) is not None:
            worst[check.name] = max(value, worst.get(check.name, value))
    return {name: value if value < math.inf else None for name, value in worst.items()}


def _frequency(spans: Sequence[tuple[str, SpanResult]], plane: str) -> Reading | None:
    """That of the span which is nearest its screening limit or, with no flow, the lowest."""
    readings = []
    for phase, span in spans:
        if span.fe.response is None:
            return None
        vibration, required = getattr(span.fe.response, plane), span.deciding.checks[f"{plane}_screening"].demand
        readings.append(Reading(vibration.frequencies[0], required, f"{span.id}, {phase}", not vibration.modes))
    return max(readings, key=lambda one: ((one.limit or 0.0) / one.value, -one.value), default=None)


def _life(spans: Sequence[tuple[str, SpanResult]]) -> Reading | None:
    """That of the span with the most damage. Its limit is the life at which the fatigue check would just pass."""
    found = []
    for phase, span in spans:
        if span.fe.response is None:
            return None
        if span.deciding.fatigue and (check := span.deciding.checks.get("fatigue")):
            life, used = min(span.deciding.fatigue.inline, span.deciding.fatigue.crossflow), check.utilisation
            limit = life * used if used and math.isfinite(life) else None
            found.append((used or 0.0, Reading(life, limit, f"{span.id}, {phase}")))
    return max(found, key=lambda one: (one[0], -one[1].value))[1] if found else None


def _allowable(results: Results, focus: Focus) -> Reading | None:
    """The least of the phases and zones. Its limit is the longest span there."""
    spans = _spans(results, focus)
    zones = {span.zone for _, span in spans}
    listed: Sequence[AllowableSpan] = results.allowable_spans.spans if results.allowable_spans else ()
    listed = [one for one in listed if focus.phase in (None, one.phase) and (not focus.span or one.zone in zones)]
    least = min(listed, key=lambda one: one.limits.fe.passes_up_to or 0.0, default=None)
    if least is None or least.limits.fe.passes_up_to is None:
        return None
    there = [span.length for phase, span in spans if phase == least.phase and least.holds_for(span)]
    place = f"zone {least.zone}, {least.phase}"
    return Reading(least.limits.fe.passes_up_to, max(there, default=None), place, least.length is None)
