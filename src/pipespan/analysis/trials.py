"""Puts each passing span through the other readings of its data that could matter to it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pipespan import intervals
from pipespan.analysis.failure_messages import failure_message
from pipespan.analysis.state_result import spans_of
from pipespan.assessment.fatigue import over_the_life
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING
from pipespan.assessment.spans.trials import trial_of, with_trials
from pipespan.mechanics.contacts import Contacts
from pipespan.mechanics.free_spans import FoundSpans, free_spans
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.readings import Reading, other_layouts, readings_of
from pipespan.mechanics.state import State
from pipespan.mechanics.survey_readings import survey_layouts
from pipespan.parallel import SERIAL, Workers
from pipespan.results.check import Verdict, by_name
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SCREENING_CHECKS, SHORTCUT_CHECKS, Assessment, SpanResult, Trial

# A reading cannot matter to a span that is used less than this, and keeps this many times the frequency that it needs.
_AT_EASE = (0.9, 2.0)
# Damage grows with about the tenth power of a span's length, so there must be next to none.
_FRESH = 1e-5
_EARLIER = ("with the fatigue damage of the trials of earlier phases", "settle the doubts of those trials")


class _Test(NamedTuple):
    """A reading, and the indices of the phase's spans that it is for."""

    phase: str
    reading: Reading
    spans: list[int]


def after_trials(
    layout: Layout,
    contacts: Mapping[str, Contacts],
    results: dict[str, PhaseResult],
    workers: Workers = SERIAL,
    more: Sequence[Reading] = (),
) -> dict[str, PhaseResult]:
    """The results, with damage summed over the phases and with their trials.

    `results` have each phase's damage alone. `more` are readings beside those that the contacts call for.
    """
    summed = over_the_life(layout.case, results)
    tests = list(_tests(layout, contacts, summed, more))
    if not tests:
        return summed
    outcomes = _outcomes(tests, summed, workers)
    trials: dict[tuple[str, int], list[Trial]] = defaultdict(list)
    if layout.case.fatigue:
        outcomes, burdened = _over_the_life(layout, results, tests, outcomes)
        for name, phase in summed.items():
            for index, (span, worse) in enumerate(zip(phase.spans, burdened[name], strict=True)):
                if span.verdict == Verdict.PASS != worse.verdict:
                    trials[name, index].append(trial_of(*_EARLIER, worse.deciding))
    for (name, reading, indices), spans in zip(tests, outcomes, strict=True):
        for index in indices:
            if found := _worst_at(summed[name].spans[index], reading, spans):
                trials[name, index].append(trial_of(reading.name, reading.cure, found))
    return {
        name: replace(phase, spans=tuple(with_trials(s, trials.get((name, i), ())) for i, s in enumerate(phase.spans)))
        for name, phase in summed.items()
    }


def _tests(
    layout: Layout, contacts: Mapping[str, Contacts], results: Mapping[str, PhaseResult], more: Sequence[Reading]
) -> Iterator[_Test]:
    ends = {name: intervals.of(phase.spans) for name, phase in results.items()}
    passes = {name: np.array([s.verdict == Verdict.PASS for s in p.spans], dtype=bool) for name, p in results.items()}

    def passing(name: str, stretch: tuple[float, float]) -> list[int]:
        return [index for index in intervals.reaching(ends[name], *stretch) if passes[name][index]]

    if not any(one.any() for one in passes.values()):
        return
    readings = [reading for name in results if name in contacts for reading in readings_of(contacts[name])]
    for other in (*other_layouts(layout, contacts), *survey_layouts(layout, contacts)):
        tested = ((name, stretch) for name in results for _, stretch in other.doubts.get(name, ()))
        if any(_use(results[n].spans[i]) >= (other.matters_from or 0.0) for n, at in tested for i in passing(n, at)):
            readings += other.readings()
    for reading in (*readings, *more):
        name = reading.state.section.phase.name
        if name in results:
            spans = [i for i in passing(name, reading.stretch) if _could_matter(reading, results[name].spans[i])]
            yield from [_Test(name, reading, spans)] if spans else []


def _use(span: SpanResult) -> float:
    """Fatigue damage sets in abruptly, so its nearness is told by the screening."""
    return max(span.utilisation or 0.0, *(span.deciding.checks[name].utilisation or 0.0 for name in SCREENING_CHECKS))


def _could_matter(reading: Reading, span: SpanResult) -> bool:
    if reading.matters_from is not None:
        return _use(span) >= reading.matters_from
    needed = max(span.deciding.checks[name].demand or np.inf for name in SCREENING_CHECKS)
    tired = any(c.name.startswith("fatigue") and (c.utilisation or 0.0) > _FRESH for c in span.deciding.deciding_checks)
    return tired or (span.utilisation or 0.0) > _AT_EASE[0] or reading.least_frequency < _AT_EASE[1] * needed


def _outcomes(tests: Sequence[_Test], results: Mapping[str, PhaseResult], workers: Workers) -> list[list[SpanResult]]:
    """The spans of each test. Those that share a state are assessed together."""
    wanted: dict[State, list[SpanResult]] = defaultdict(list)
    for name, reading, indices in tests:
        if isinstance(reading.state, State):
            wanted[reading.state] += [results[name].spans[index] for index in indices]
    jobs = [(state, _among(free_spans(state), spans)) for state, spans in wanted.items()]
    found = dict(zip(wanted, spans_of(jobs, workers, trial=True), strict=True))
    return [found[test.reading.state] if isinstance(test.reading.state, State) else [] for test in tests]


def _among(found: FoundSpans, spans: Sequence[SpanResult]) -> FoundSpans:
    """Those of the spans found that overlap some others."""
    own = intervals.of(one.span for one in found.spans)
    keep = intervals.overlapping(own, intervals.merged(np.array([(s.kp_start + 1e-2, s.kp_end - 1e-2) for s in spans])))
    return found.some(np.flatnonzero(keep).tolist())


def _over_the_life(
    layout: Layout, results: Mapping[str, PhaseResult], tests: Sequence[_Test], outcomes: Sequence[list[SpanResult]]
) -> tuple[list[list[SpanResult]], dict[str, Sequence[SpanResult]]]:
    """The trials' spans and the usual ones, each after the worst damage that any reading of earlier phases gives."""
    extra: dict[str, dict[int, SpanResult]] = {name: {} for name in results}
    for test, spans in zip(tests, outcomes, strict=True):
        extra[test.phase] |= {id(span): span for span in spans if not test.reading.in_storm}
    together = {name: replace(phase, spans=(*phase.spans, *extra[name].values())) for name, phase in results.items()}
    summed, usual = dict[int, SpanResult](), dict[str, Sequence[SpanResult]]()
    for name, phase in over_the_life(layout.case, together).items():
        count = len(results[name].spans)
        usual[name] = phase.spans[:count]
        summed |= zip(extra[name], phase.spans[count:], strict=True)
    return [[summed.get(id(span), span) for span in spans] for spans in outcomes], usual


def _worst_at(span: SpanResult, reading: Reading, spans: Sequence[SpanResult]) -> Assessment | None:
    if not isinstance(reading.state, State):
        return Assessment(None, by_name(GLOBAL_BUCKLING.failed(failure_message(reading.state))))
    there = [one for one in spans if one.kp_start < span.kp_end - 1e-2 and span.kp_start + 1e-2 < one.kp_end]
    there = list(map(_in_a_storm, there)) if reading.in_storm else there
    return max(there, key=lambda one: one.severity).deciding if there else None


def _in_a_storm(span: SpanResult) -> SpanResult:
    """The span less the checks that stand for its whole life."""
    return span.with_checks(lambda checks: {name: checks[name] for name in checks if name not in SHORTCUT_CHECKS})
