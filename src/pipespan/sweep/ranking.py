"""Ranks the usual uncertain inputs by their effect on the governing check, varying one at a time."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pipespan.api import analyse
from pipespan.errors import InputError
from pipespan.model.case import Case
from pipespan.parallel import Workers
from pipespan.results.check import Verdict
from pipespan.sweep.outcome import Focus, Judged, Outcome, outcome_of
from pipespan.sweep.runs import Run, Source, outcomes, to_send
from pipespan.sweep.uncertain import Side, usual_inputs


class End(NamedTuple):
    """A run at one end of an input's range, with the utilisation of the check that governs the case as it is.

    A failure with no number, such as that of a span that buckles, counts as an infinite utilisation.
    """

    words: str
    run: Run
    utilisation: float | None


class Effect(NamedTuple):
    """What one input does. `swing` is the range of the utilisation over the two ends and the case as it is."""

    name: str
    low: End | None
    high: End | None
    swing: float | None
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Ranking:
    """`effects` are in order, the greatest first. `focus` is the place of the `governing` check."""

    case: Case
    focus: Focus
    governing: Judged
    base: Outcome
    effects: tuple[Effect, ...]

    @property
    def named_runs(self) -> list[tuple[str, Run]]:
        """The case as it is, and then each end that was run, with the name of its input."""
        ends = [(effect.name, end.run) for effect in self.effects for end in (effect.low, effect.high) if end]
        return [("", Run({}, self.base)), *ends]


def rank(source: Source, case: Case, focus: Focus, workers: Workers) -> Ranking:
    """Run the case as it is, and then with each input at each end of its range."""
    results = analyse(to_send(case), jobs=workers.jobs, scheduler=workers.scheduler, progress=workers.progress)
    first = outcome_of(results, focus)
    governing = first.governing
    if governing is None or (own := governing.check.utilisation) is None:
        raise case.refusal(
            f"no check with a number governs ({first.reason}), so there is nothing to rank the inputs by. "
            "Choose another place with --span or --phase, or give the values with --vary."
        )
    # The spans of a route are named anew in each run, so there the check is followed at its worst in the phase.
    place = Focus(
        governing.span if case.spans else None, governing.phase if governing.phase in results.phases else None
    )
    spans = [span for phase in results.phases.values() for span in phase.spans]
    worst = place.span or (max(spans, key=lambda span: span.severity).id if spans else None)
    span = next((span for span in case.spans if span.id == worst), None)
    inputs = usual_inputs(case, span, case.phase(place.phase) if place.phase else case.phases[-1])

    cases, refusals = dict[tuple[str, str], Case](), dict[str, list[str]]()
    for one in inputs:
        for side in filter(None, (one.low, one.high)):
            try:
                cases[one.name, side.words] = to_send(source.read(side.changes))
            except InputError as error:
                problem = str(error).splitlines()[0].removeprefix(f"{source.path.name}: ").split(". ")[0]
                refusals.setdefault(one.name, []).append(f"{side.words} cannot be run, since {problem}")
    found = dict(zip(cases, outcomes(list(cases.values()), place, workers), strict=True))

    def end(name: str, side: Side | None) -> End | None:
        if side is None or (outcome := found.get((name, side.words))) is None:
            return None
        return End(side.words, Run(side.changes, outcome), _utilisation(outcome, governing.check.name))

    effects = []
    for one in inputs:
        low, high = end(one.name, one.low), end(one.name, one.high)
        values = [ran.utilisation for ran in (low, high) if ran and ran.utilisation is not None]
        swing = max(own, *values) - min(own, *values) if values else None
        effects.append(Effect(one.name, low, high, swing, (*filter(None, [one.note]), *refusals.get(one.name, ()))))
    effects.sort(key=lambda effect: -1.0 if effect.swing is None else effect.swing, reverse=True)
    return Ranking(case, place, governing, outcome_of(results, place), tuple(effects))


def _utilisation(outcome: Outcome, check: str) -> float | None:
    value = outcome.utilisations.get(check)
    return math.inf if value is None and outcome.focus_verdict == Verdict.FAIL else value
