"""Sums the damage over the phases. Spans come and go between the phases of a route, so the sum goes by KP."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.assessment.fatigue.check import History, check_fatigue, no_duration
from pipespan.assessment.fatigue.seen import BetweenSurveys, between_surveys
from pipespan.model.case import Case
from pipespan.model.fatigue import FatigueSpec
from pipespan.model.section import Section
from pipespan.results.check import Verdict
from pipespan.results.fatigue import DamageRates
from pipespan.results.phase import PhaseResult
from pipespan.results.span import Assessment, SpanResult

_METHODS = ("fe", "dnv", "given")
_SAME_KP = 1e-6


class _Past:
    """What one method found in a phase that is over."""

    def __init__(self, phase: PhaseResult, method: str, duration: float | None) -> None:
        self.name, self.failure, self.duration = phase.name, phase.failure, duration
        self._found: list[Assessment] = [getattr(span, method) or span.fe for span in phase.spans]
        self._free = intervals.of(phase.spans)
        stretches = [
            found.fatigue.along.kp[[0, -1]] if found.fatigue and found.fatigue.along.causes else (np.inf, -np.inf)
            for found in self._found
        ]
        self._damaged = np.array(stretches).reshape(-1, 2)

    def damaged(self, start: float, end: float) -> list[DamageRates]:
        """The damage of the spans that did some within a stretch."""
        return [found.fatigue.along for found in self._within(self._damaged, start, end) if found.fatigue]

    def doubt(self, start: float, end: float) -> str | None:
        """Why the damage within a stretch is not known in full."""
        if self.failure:
            return f'its damage in phase "{self.name}" is not known, since that has no solution'
        for found in self._within(self._free, start, end):
            check, life = found.checks.get("fatigue"), found.fatigue
            if check is None or life is None:
                return f'its damage in phase "{self.name}" is not known, since a span there has no life'
            if self.duration is None:
                return no_duration(self.name)
            if reason := life.doubt or check.reason:
                return f'in phase "{self.name}", {reason}'
        return None

    def unseen(self, start: float, end: float) -> list[tuple[str, float]]:
        """The bounds on damage that was left out within a stretch."""
        bounds: dict[str, float] = {}
        for found in self._within(self._free, start, end):
            for reason, rate in found.fatigue.unseen if found.fatigue else ():
                bounds[reason] = max(bounds.get(reason, 0.0), rate * (self.duration or 0.0))
        return list(bounds.items())

    def _within(self, stretches: Floats, start: float, end: float) -> list[Assessment]:
        return [self._found[index] for index in intervals.reaching(stretches, start, end)]


def over_the_life(case: Case, phases: dict[str, PhaseResult]) -> dict[str, PhaseResult]:
    """The phases, each with fatigue checks that take in the damage of the phases before it."""
    spec = case.fatigue
    if spec is None:
        return phases
    durations = spec.durations(case.phases)
    summed: dict[str, PhaseResult] = {}
    past: dict[str, list[_Past | BetweenSurveys]] = {method: [] for method in _METHODS}
    for name, phase in phases.items():
        section = case.section(case.phase(name))
        if case.surveys and name == case.surveys.phase:
            between = between_surveys(case.surveys.intervals, phase.spans)
            past = {method: [*own, *between] for method, own in past.items()}
        spans = tuple(_span(case, spec, section, span, past) for span in phase.spans) if past["fe"] else phase.spans
        summed[name] = replace(phase, spans=spans)
        for method in _METHODS:
            past[method].append(_Past(phase, method, durations[name]))
    return summed


def _span(
    case: Case, spec: FatigueSpec, section: Section, span: SpanResult, past: dict[str, list[_Past | BetweenSurveys]]
) -> SpanResult:
    fe, dnv = (_summed(case, spec, section, getattr(span, method), past[method]) for method in _METHODS[:2])
    return replace(span, fe=fe, dnv=dnv, given=span.given and _summed(case, spec, section, span.given, past["given"]))


def _summed(
    case: Case, spec: FatigueSpec, section: Section, found: Assessment, past: Sequence[_Past | BetweenSurveys]
) -> Assessment:
    life = found.fatigue
    if life is None:
        return found
    alone, start, end = found.checks["fatigue"], float(life.along.kp[0]), float(life.along.kp[-1])
    check, history = alone, _history(life.along, past)
    if history.earlier.any() or history.unseen:
        check, life = check_fatigue(case, spec, section, life, history)
    # Whatever kept this phase alone from passing still holds, and may have come from outside the fatigue analysis.
    check = check.unless(alone.reason if alone.verdict == Verdict.NOT_ASSESSED else None)
    for phase in past:
        check = check.unless(phase.doubt(start, end))
    if check.verdict == Verdict.NOT_ASSESSED:
        life = replace(life, covers_waves=False)
    return replace(found, checks={**found.checks, check.name: check}, fatigue=life)


def _history(along: DamageRates, past: Sequence[_Past | BetweenSurveys]) -> History:
    start, end = float(along.kp[0]), float(along.kp[-1])
    unseen = tuple(bound for phase in past for bound in phase.unseen(start, end))
    damaged = [(phase.duration, spans) for phase in past if phase.duration and (spans := phase.damaged(start, end))]
    if not damaged:
        return History(along.kp, along.rates, np.zeros_like(along.rates), unseen)
    kp = np.unique(np.concatenate([along.kp, *(span.kp for _, spans in damaged for span in spans)]))
    kp = kp[(kp >= start) & (kp <= end)]
    # Neighbours in one phase overlap on their shoulders, where both describe the same damage.
    earlier = [duration * np.max([envelope(span, kp) for span in spans], axis=0) for duration, spans in damaged]
    return History(kp, envelope(along, kp), np.sum(earlier, axis=0), unseen)


def envelope(along: DamageRates, kp: Floats) -> Floats:
    """The rates at other KPs. Between two of its own points the greater holds, and outside them there is none."""
    before, after = np.searchsorted(along.kp, kp + _SAME_KP) - 1, np.searchsorted(along.kp, kp - _SAME_KP)
    inside = (before >= 0) & (after < len(along.kp))
    return np.maximum(along.rates[..., before], along.rates[..., after * inside]) * inside
