"""What the design checks say of each subject: its verdict, and the times that no inspection interval may outlast."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pipespan import intervals
from pipespan.arrays import YEAR
from pipespan.model.case import Case
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.risk import LINE, Deadline
from pipespan.results.span import SpanResult
from pipespan.risk.subjects import stretch_names
from pipespan.wording import listing

LIFE_LEFT = "the fatigue life that is left"
EXPOSURE = "the exposure that was assessed"
GROWTH = "the time in which it grows to the allowable length"
_Found = tuple[str, SpanResult]


class Standing(NamedTuple):
    """`reason` says why the verdict is not a pass."""

    verdict: Verdict = Verdict.PASS
    reason: str | None = None
    deadlines: tuple[Deadline, ...] = ()


def standings(results: Results, rated: Sequence[str]) -> dict[str, Standing]:
    """Each span of the rated phases, each stretch and the line, under their names. A verdict covers every phase."""
    case = results.case
    exposure = tuple(_exposure(case, rated))
    spans = {
        name: _of_span(case, found, rated, (*exposure, *_growth(results, found)))
        for name, found in _histories(results, rated).items()
    }
    stretches = {}
    for stretch, name in stretch_names(case):
        places = results.stability.places if results.stability else ()
        verdicts = {place.phase: place.verdict for place in places if place.stretch.kp_start == stretch.kp_start}
        stretches[name] = Standing(*_judged(verdicts, "in phase"), exposure)
    parts = {f'phase "{name}"': list(phase.verdicts()) for name, phase in results.phases.items()}
    parts |= {title.lower(): list(found.verdicts()) for title, found in results.assessments.items()}
    parts["its tables"] = [Verdict.NOT_ASSESSED for _ in results.case.provenance.doubts]
    verdict, reason = _judged({name: Verdict.worst(found) for name, found in parts.items() if found}, "in", quote="")
    # The line's deadlines include those of spans that have no probability.
    first = min((one for span in spans.values() for one in span.deadlines), default=None)
    return {**spans, **stretches, LINE: Standing(verdict, reason, (first,) if first else exposure)}


def _histories(results: Results, rated: Sequence[str]) -> dict[str, list[_Found]]:
    """What each span is in every phase. A route numbers its spans afresh, so there they are matched by place."""
    every = [(name, span) for name, phase in results.phases.items() for span in phase.spans]
    histories: dict[str, list[_Found]] = {span.id: [] for name, span in every if name in rated}
    if results.case.route is None:
        for name, span in every:
            histories.get(span.id, []).append((name, span))
        return histories
    for span in (span for name, span in every if name in rated):
        histories[span.id] += [(n, s) for n, s in every if intervals.reaches(s, span.kp_start, span.kp_end)]
    return histories


def _of_span(case: Case, history: Sequence[_Found], rated: Sequence[str], exposure: tuple[Deadline, ...]) -> Standing:
    verdicts = {name: Verdict.worst(span.verdict for n, span in history if n == name) for name, _ in history}
    return Standing(*_judged(verdicts, "in phase"), (*exposure, *_life_left(case, history, rated)))


def _judged(verdicts: Mapping[str, Verdict], where: str, quote: str = '"') -> tuple[Verdict, str | None]:
    for verdict, words in ((Verdict.FAIL, "fails its checks"), (Verdict.NOT_ASSESSED, "is not shown to pass")):
        if names := [f"{quote}{name}{quote}" for name, one in verdicts.items() if one == verdict]:
            return verdict, f"it {words} {where} {listing(names)}"
    return Verdict.PASS, None


def _durations(case: Case) -> dict[str, float | None]:
    return case.fatigue.durations(case.phases) if case.fatigue else {p.name: p.duration for p in case.phases}


def _exposure(case: Case, rated: Sequence[str]) -> Iterator[Deadline]:
    """Nothing is known of the pipe beyond the end of the rated phases."""
    durations = [_durations(case)[name] for name in rated]
    if None not in durations:
        yield Deadline(sum(filter(None, durations)) / YEAR, EXPOSURE)


def _growth(results: Results, history: Sequence[_Found]) -> Iterator[Deadline]:
    """From the latest survey, for the span as that saw it."""
    if past := results.history:
        ids = {span.id for name, span in history if name == past.phase}
        timed = (one.years_to_allowable for one in past.spans if one.id in ids)
        yield from (Deadline(years, GROWTH) for years in timed if years is not None)


def _life_left(case: Case, history: Sequence[_Found], rated: Sequence[str]) -> Iterator[Deadline]:
    """The time from the start of the first rated phase until the allowed damage is reached."""
    elapsed, durations = 0.0, _durations(case)
    for phase in rated:
        lives = (span.fe.fatigue for name, span in history if name == phase)
        left = min((life.spent.remaining for life in lives if life and life.spent), default=math.inf)
        if left < (math.inf if phase == rated[-1] else durations[phase] or 0.0):
            yield Deadline((elapsed + left) / YEAR, LIFE_LEFT)
            return
        elapsed += durations[phase] or 0.0
