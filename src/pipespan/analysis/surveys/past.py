"""The earlier surveys of a case: their spans are assessed for the damage that they did, and followed to the latest."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pipespan import intervals
from pipespan.analysis.phases import assess_phases
from pipespan.analysis.surveys.fitting import fitted
from pipespan.analysis.surveys.growth import with_time_left
from pipespan.analysis.surveys.lineage import Seen, follow, history_of
from pipespan.arrays import YEAR
from pipespan.assessment.fatigue.seen import damage_rate, is_allowed, seen_damage
from pipespan.mechanics.free_spans import free_spans
from pipespan.mechanics.lay_out import layouts_of
from pipespan.mechanics.load_history import state_in
from pipespan.mechanics.state import State
from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.model.surveys import Interval, Survey, Surveys
from pipespan.parallel import Workers
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.history import History, SpanHistory
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult
from pipespan.wording import kp_range, listing


class Past:
    """`case` is the one that was given, with the damage that was done between its surveys."""

    def __init__(self, case: Case, surveys: Surveys, workers: Workers) -> None:
        self.surveys = surveys
        self.earlier = [_assessed(case, survey, surveys.phase, workers) for survey in surveys.each[:-1]]
        spans = [[Span(s.id, s.kp_start, s.length, s.gap, s.depth) for s in one.spans] for one in self.earlier]
        self.seen = follow(surveys, [*spans, _latest_spans(case, surveys.phase)])
        self.found = {
            one: span
            for own, phase in zip(self.seen, self.earlier, strict=False)
            for one, span in zip(own, phase.spans, strict=True)
        }
        self.case = replace(case, surveys=replace(surveys, intervals=tuple(self._intervals()) if case.fatigue else ()))

    def history(self, results: Results) -> History:
        """How each span has changed, and how long it has until it reaches its allowable length."""
        surveys, phase = self.surveys, results.phases.get(self.surveys.phase)
        now = {span.id: span for span in phase.spans} if phase else {}
        gone = [one for own in self.seen[:-1] for one in own if not one.children]
        spans = [
            replace(
                history_of(surveys, one, self._unlisted),
                reason=self._reason(one, now.get(one.span.id) if open_ else None),
            )
            for own, open_ in ((self.seen[-1], True), (gone, False))
            for one in own
        ]
        spans = with_time_left(spans, results, surveys.phase)
        dates = tuple(survey.date for survey in surveys.each)
        notes = (
            f"Fatigue damage between surveys is that of the worse shape, and `exposure` runs from {dates[-1].label}.",
        )
        warnings = tuple(self._warnings(spans, [one for one in gone if not one.looked_for]))
        return History(
            surveys.phase, dates, tuple(spans), warnings=warnings, assumptions=notes * bool(self.case.fatigue)
        )

    def _unlisted(self, number: int, one: Seen) -> float:
        if self.surveys.each[number].route is None or not self.earlier[number].lines:
            return 0.0
        line, others = self.earlier[number].lines[0], self.seen[number]
        shift = min(others, key=lambda other: abs(other.ends[0] - one.ends[0])).shift if others else 0.0
        free = intervals.where(line.kp + shift, line.reaction <= 0)
        return float(np.diff(free[intervals.overlapping(free, np.array([one.ends]))]).max(initial=0.0))

    def _intervals(self) -> Iterator[Interval]:
        for number, (first, second) in enumerate(pairwise(self.surveys.each)):
            spans = [
                seen_damage(span, one.shift, self.surveys.each[one.number].date.label)
                for one, span in self.found.items()
                if self._lasts(one, number)
            ]
            yield Interval((second.date.year - first.date.year) * YEAR, tuple(spans))

    def _lasts(self, one: Seen, interval: int) -> bool:
        """Whether a shape may have held in an interval: from the survey before it to the next that saw its place."""
        first = min((parent.number for parent in one.parents), default=one.number - 1)
        closed = one.number + 1 if one.looked_for else len(self.seen)
        return first <= interval < max((child.number for child in one.children), default=closed)

    def _reason(self, one: Seen, now: SpanResult | None) -> str | None:
        """Why the past of a span keeps the case from passing. A fatigue analysis of an open span takes in its own."""
        last, label = self.found.get(one), self.surveys.each[one.number].date.label
        place = f"the span at {kp_range(one.span.kp_start, one.span.kp_end)} in {label}"
        later = [survey.covers for survey in self.surveys.each[one.number + 1 :] if survey.covers]
        # A spot survey skips spans between those that it lists, so only a stated stretch can close one that failed.
        if last and last.verdict != Verdict.PASS and not any(a <= sum(one.ends) / 2 <= b for a, b in later):
            start, end = self.surveys.each[one.number].covers or (-math.inf, math.inf)
            if one.looked_for or self.surveys.each[-1].covers is None:
                return (
                    f"{place} did not pass, and the later surveys may not have covered it. If one did, give its "
                    "kp_start and kp_end"
                )
            if start <= one.span.kp_middle <= end:
                return (
                    f"{place} did not pass, and has not been surveyed since. Survey it, or leave its stretch out of "
                    "the case with the earlier survey's kp_start and kp_end"
                )
        if now and (
            now.verdict != Verdict.PASS or any(check.name == "fatigue" for check in now.deciding.deciding_checks)
        ):
            return None
        rates = {old: damage_rate(self.found[old]) for old in one.with_ancestors() if old in self.found}
        bound = now.deciding.checks.get("fatigue_bound") if now else None
        # The span's own check has the whole life in its present shape, so only what a past shape did beyond that adds.
        damage, present = (bound.demand or 0.0, damage_rate(now)) if now and bound else (0.0, 0.0)
        for number, (first, second) in enumerate(pairwise(self.surveys.each)):
            worst = max((rate for old, rate in rates.items() if self._lasts(old, number)), default=0.0)
            damage += max(worst - present, 0.0) * (second.date.year - first.date.year) * YEAR
        spec = self.case.fatigue
        damage += spec.damage_spent if spec and not bound else 0.0
        if is_allowed(damage, self.case.phase(self.surveys.phase)):
            return None
        cure = "Inspect the welds there" if spec else "Give the long-term current and waves in [fatigue]"
        return f"{place} may have used up the pipe's fatigue life in the shapes that were surveyed. {cure}"

    def _warnings(self, spans: Sequence[SpanHistory], unsought: Sequence[Seen]) -> Iterator[str]:
        latest = self.surveys.each[-1]
        if unsought:
            names = listing([history_of(self.surveys, one, self._unlisted).id for one in unsought])
            state = "did not cover them" if latest.covers else "lists nothing near them, so they are taken as closed"
            yield (
                f"These spans are not assessed as they are now, since the survey of {latest.date.label} {state}: "
                f"{names}."
            )
        if untimed := [s.id for s in spans if {"growing", "merged", "new"} & set(s.changes) and s.allowable is None]:
            yield (
                f"These spans have grown, and the run has no allowable length to time them against: {listing(untimed)}."
            )


def _assessed(case: Case, survey: Survey, phase: str, workers: Workers) -> PhaseResult:
    """An earlier survey in the phase in which it was made. Supports that may have been fitted since are left out."""
    start, end = survey.route.kp[[0, -1]].tolist() if survey.route else (0.0, 0.0)
    earlier = replace(
        case,
        spans=survey.spans,
        route=survey.route,
        surveys=None,
        supports=tuple(one for one in case.supports if one.lift is None and start < one.kp < end),
        crossed=tuple(one for one in case.crossed if start < one.kp < end),
    )
    return assess_phases(fitted(earlier, workers)[0], workers, [phase])[phase]


def _latest_spans(case: Case, phase: str) -> Sequence[Span]:
    if case.route is None:
        return case.spans
    state = state_in(layouts_of(case)[0], phase)
    found = [one.span for one in free_spans(state).spans] if isinstance(state, State) else []
    return [span for span in found if span.gap > case.route.least_gap]
