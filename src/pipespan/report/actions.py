"""What to do: one line for each span or other place that does not pass, the most urgent first."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pipespan.report.blocks import Text
from pipespan.report.cures import with_cure
from pipespan.report.trials import trial_causes
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.placed import ALONG_THE_PIPE, Placed, of_assessments, of_phase
from pipespan.results.span import SpanResult
from pipespan.wording import counted, kp_range, kp_text, listing

_MOST_NAMES = 10
# Places with these nouns are named together, as in "Spans A, B".
_SPAN = "Span"
_NOUNS = (_SPAN, "Support")


@dataclass
class _Need:
    """What one place calls for."""

    place: str
    kp: float | None
    kp_end: float | None
    phases: list[str]
    causes: list[str]
    verdict: Verdict
    severity: tuple[int, float]

    @property
    def middle(self) -> float:
        """The KP half way along a span."""
        return ((self.kp or 0.0) + (self.kp_end or 0.0)) / 2

    def covers(self, other: "_Need") -> bool:
        """Whether another span's middle lies in this one."""
        return (self.kp or 0.0) < other.middle < (self.kp_end or 0.0)


class _Action(NamedTuple):
    verdict: Verdict
    phases: tuple[str, ...]
    causes: tuple[str, ...]
    noun: str


def actions(results: Results, most: int) -> list[Text]:
    """Up to `most` actions. Places that call for the same one share its line."""
    shared = defaultdict[_Action, list[_Need]](list)
    order = {name: number for number, name in enumerate(results.phases)}
    for need in _by_place(sorted(_needs(results), key=lambda need: need.severity, reverse=True)):
        phases = sorted(set(need.phases), key=lambda name: (order.get(name, -1), name)) * (len(order) > 1)
        noun = next((noun for noun in _NOUNS if need.place.startswith(f"{noun} ")), need.place)
        shared[_Action(need.verdict, tuple(phases), tuple(sorted(set(need.causes))), noun)].append(need)
    lines = [Text(_line(action, needs), "item") for action, needs in list(shared.items())[:most]]
    if rest := [need for needs in list(shared.values())[most:] for need in needs]:
        more = f"Less urgent action is due at {counted(len(rest), 'more place')}; results.json gives each reason."
        lines.append(Text(more, "muted"))
    return lines


def _needs(results: Results) -> Iterator[_Need]:
    for phase in results.phases.values():
        yield from list(_of_phase(phase)) or _unexplained(f'Phase "{phase.name}"', phase.verdicts())
    spans = [span for phase in results.phases.values() for span in phase.spans]
    untold = (one for one in results.case.provenance.doubts if not any(one in span.reasons for span in spans))
    if doubts := list(untold):
        yield _Need("The tables", None, None, [], doubts, Verdict.NOT_ASSESSED, (1, math.inf))
    placed = of_assessments(results)
    for title, found in results.assessments.items():
        yield from list(_of_checks(placed.get(title, ()))) or _unexplained(title, found.verdicts())


def _unexplained(title: str, verdicts: Iterable[Verdict]) -> list[_Need]:
    """A verdict short of a pass is never left without a line, even if no check is known to stand behind it."""
    open_ = [verdict for verdict in verdicts if verdict != Verdict.PASS]
    verdict, cause = Verdict.worst(open_), "read the cause in its section of the report"
    return [_Need(title, None, None, [], [cause], verdict, (1 + (verdict == Verdict.FAIL), 0.0))] if open_ else []


def _of_phase(phase: PhaseResult) -> Iterator[_Need]:
    if phase.failure:
        yield _Need(f'Phase "{phase.name}"', None, None, [], [phase.failure], Verdict.FAIL, (3, math.inf))
        return
    for span in phase.spans:
        if span.verdict != Verdict.PASS:
            yield _Need(
                f"{_SPAN} {span.id}",
                span.kp_start,
                span.kp_end,
                [phase.name],
                causes_of(span),
                span.verdict,
                span.severity,
            )
    yield from _of_checks(one for one in of_phase(phase) if one.check.is_obstacle and not _told_by_a_span(one, phase))


def causes_of(span: SpanResult) -> list[str]:
    """Why a span does not pass. Each trial that does not pass is named, and not only the worst."""
    of_trials = span.fe.checks["trials"].reason if span.trials else None
    return [
        cause for reason in span.reasons for cause in (trial_causes(span.trials) if reason == of_trials else [reason])
    ]


def _told_by_a_span(one: Placed, phase: PhaseResult) -> bool:
    """Whether a check along the pipe fails at a point that a span's own failing check covers."""
    if one.place != ALONG_THE_PIPE or one.kp is None:
        return False
    return any(
        (own := span.fe.checks.get(one.check.name)) is not None
        and own.verdict == one.check.verdict == span.verdict
        and span.fe.response is not None
        and span.fe.response.kp[0] <= one.kp <= span.fe.response.kp[-1]
        for span in phase.spans
    )


def _of_checks(placed: Iterable[Placed]) -> Iterator[_Need]:
    for check, place, phase, kp, kp_end in placed:
        if check.is_obstacle:
            cause = check.cause or f"{check.formula.title.lower()} does not pass"
            yield _Need(place, kp, kp_end, [phase] if phase else [], [cause], check.verdict, check.severity)


def _by_place(worst_first: Iterable[_Need]) -> list[_Need]:
    """One need for each place and verdict, which gathers the causes of all its phases."""
    spans, others, found = defaultdict[Verdict, list[_Need]](list), dict[object, _Need](), []
    for need in worst_first:
        if need.place.startswith(f"{_SPAN} "):
            first = _same_span(need, spans[need.verdict])
        else:
            first = others.setdefault((need.place, need.kp, need.kp_end, need.verdict), need)
        if first is need:
            found.append(need)
            continue
        first.phases += need.phases
        first.causes += need.causes
        if first.place != need.place:
            first.place = f"{_SPAN} at {kp_text(first.kp or 0.0)}"
    return found


def _same_span(need: _Need, along: list[_Need]) -> _Need:
    """The span in `along` at the same place, or else this one, which joins them in order of KP.

    A route numbers its spans afresh in each phase, so their ids do not tell.
    """
    index = bisect(along, need.middle, key=lambda other: other.middle)
    for other in along[max(index - 1, 0) : index + 1]:
        if other.covers(need) or need.covers(other):
            return other
    along.insert(index, need)
    return need


def _line(action: _Action, needs: Sequence[_Need]) -> str:
    several = action.noun in _NOUNS and len(needs) > 1
    if action.noun in _NOUNS:
        # The worst are named, in their order along the pipe.
        ordered = [*sorted(needs[:_MOST_NAMES], key=lambda need: need.kp or 0.0), *needs[_MOST_NAMES:]]
        names = [need.place.removeprefix(f"{action.noun} ") for need in ordered]
        subject = f"{action.noun}{'s' * several} {listing(names, _MOST_NAMES)}"
    else:
        subject = ", ".join(filter(None, (action.noun, listing(_stretches(needs), 4))))
    verb = {Verdict.FAIL: "fail" if several else "fails", Verdict.NOT_ASSESSED: "not assessed"}.get(action.verdict)
    state = " ".join(filter(None, (verb, f"in {listing(action.phases)}" * bool(action.phases))))
    return f"{subject}{f' ({state})' * bool(state)}: {joined(needs[0].causes)}."


def _stretches(needs: Sequence[_Need]) -> list[str]:
    """Where the needs are, with stretches that touch joined."""
    runs: list[list[float]] = []
    ends = sorted((need.kp, need.kp_end or need.kp) for need in needs if need.kp is not None)
    for start, end in ends:
        if runs and start <= runs[-1][1]:
            runs[-1][1] = max(end, runs[-1][1])
        else:
            runs.append([start, end])
    return [kp_range(start, end) if end > start else kp_text(start) for start, end in runs]


def joined(causes: Sequence[str]) -> str:
    """The causes as one text, each with its cure. One that several share stands once.

    >>> joined(["it bends, so prop it", "it sags, so prop it", "survey it"])
    'it bends and it sags, so prop it; survey it'
    """
    by_cure = defaultdict[tuple[str, str], list[str]](list)
    for cause in dict.fromkeys(map(with_cure, causes)):
        fault, link, cure = cause.rstrip(".").partition(", so " if ", so " in cause else ": ")
        by_cure[link, cure or fault].append(fault)
    return "; ".join(" and ".join(faults) + (link + cure) * bool(link) for (link, cure), faults in by_cure.items())
