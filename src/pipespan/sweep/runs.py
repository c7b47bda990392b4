"""Reads and runs the variants of a case."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pipespan.api import analyse
from pipespan.errors import InputError, SolutionError
from pipespan.inputs.case.context import suggestion
from pipespan.inputs.changes import Typed
from pipespan.inputs.load import load_case, with_origin
from pipespan.model.case import Case
from pipespan.parallel import Workers
from pipespan.results.check import Verdict
from pipespan.sweep.outcome import Focus, Outcome, outcome_of
from pipespan.sweep.values import MOST_RUNS, Varied


class Source(NamedTuple):
    """A case file, with the changes that hold in every run."""

    path: Path
    changes: Mapping[str, object]

    def read(self, changes: Mapping[str, str]) -> Case:
        """The case, as `pipespan run` reads it with each of the changes given to --set."""
        later = {key: Typed(value) for key, value in changes.items()}
        return load_case(self.path, {key: value for key, value in self.changes.items() if key not in later} | later)


class Run(NamedTuple):
    """The keys that were changed, with their values as --set takes them, and what came of it."""

    changes: Mapping[str, str]
    outcome: Outcome


@dataclass(frozen=True)
class Grid:
    """Every combination of the values. The last key changes fastest."""

    case: Case
    focus: Focus
    keys: tuple[Varied, ...]
    runs: tuple[Run, ...]

    def without_effect(self) -> list[str]:
        """The keys whose value changes nothing that the sweep shows, whatever the values of the others."""

        def is_idle(key: str) -> bool:
            first: dict[tuple[str, ...], Outcome] = {}
            others = (tuple(value for name, value in run.changes.items() if name != key) for run in self.runs)
            return all(
                first.setdefault(rest, run.outcome) == run.outcome for rest, run in zip(others, self.runs, strict=True)
            )

        return [one.key for one in self.keys if len(one.values) > 1 and is_idle(one.key)]


def combinations(source: Source, keys: Sequence[Varied], workers: Workers) -> list[tuple[dict[str, str], Case]]:
    """Each combination with its case. All are read before any is run, so that a bad value costs no waiting."""
    for one in keys:
        if one.key in source.changes:
            raise InputError(f"{one.key} is given to both --set and --vary. Give it to one of them.")
    if (count := math.prod(len(one.values) for one in keys)) > MOST_RUNS:
        raise InputError(f"These values make {count:,} runs, and a sweep makes at most {MOST_RUNS:,}. Give fewer.")
    found = []
    for values in itertools.product(*(one.values for one in keys)):
        changes = dict(zip((one.key for one in keys), values, strict=True))
        found.append((changes, to_send(source.read(changes))))
        workers.report("Reading the cases", len(found), count)
    return found


def to_send(case: Case) -> Case:
    """The case less what a sweep has no use for. Probabilities take long, and set no verdict."""
    return with_origin(replace(case, risk=None), None)


def require_focus(case: Case, focus: Focus) -> None:
    """Refuse a span or a phase that the case does not have."""
    if focus.span and case.route:
        raise case.refusal("--span needs surveyed spans: those of a route change from run to run. Leave it out.")
    for name, known in ((focus.span, [s.id for s in case.spans]), (focus.phase, [p.name for p in case.phases])):
        if name is not None and name not in known:
            raise case.refusal(f'has no span or phase "{name}". {suggestion(name, known[:2000])[:300]}')


def outcomes(cases: Sequence[Case], focus: Focus, workers: Workers) -> list[Outcome]:
    """Run each case. The runs are shared among the workers, and each is made by one alone."""
    return workers.map(partial(_outcome, focus=focus), cases, "Sweeping")


def _outcome(case: Case, focus: Focus) -> Outcome:
    try:
        return outcome_of(analyse(case, jobs=1), focus)
    except (SolutionError, InputError) as error:
        return Outcome(Verdict.NOT_ASSESSED, Verdict.NOT_ASSESSED, reason=str(error))
