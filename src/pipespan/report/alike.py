"""Finds the spans whose results are the same, such as those on either side of a crossing, to share one sheet."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult

# The sheets give utilisations to three figures.
TOLERANCE = 1e-3
_NEGLIGIBLE = 1e-4


class Alike(NamedTuple):
    """A span, and the other spans of its phase for which its sheet stands. None of them is worse."""

    phase: PhaseResult
    span: SpanResult
    others: list[SpanResult]


def alike(worst_first: Sequence[tuple[PhaseResult, SpanResult]]) -> Iterator[Alike]:
    """Each span that no earlier one stands for. They are found as they are asked for, since a long route has many."""
    rough = np.array([(span.length, span.utilisation or 0.0) for _, span in worst_first]).reshape(-1, 2)
    free = np.ones(len(worst_first), dtype=bool)
    for index, (phase, span) in enumerate(worst_first):
        if free[index]:
            free[index] = False
            near = np.flatnonzero(free & _close(rough, rough[index]).all(axis=1)).tolist()
            same = [other for other in near if worst_first[other][0] is phase and _same(span, worst_first[other][1])]
            free[same] = False
            yield Alike(phase, span, sorted((worst_first[other][1] for other in same), key=lambda s: s.kp_start))


def _close(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.isclose(first, second, rtol=TOLERANCE, atol=_NEGLIGIBLE, equal_nan=True)


def _same(first: SpanResult, second: SpanResult) -> bool:
    if _words(first) != _words(second):
        return False
    ours, theirs = _numbers(first), _numbers(second)
    return len(ours) == len(theirs) and bool(_close(ours, theirs).all())


def _words(span: SpanResult) -> tuple[object, ...]:
    outcomes = [
        (c.name, c.verdict, c.reason)
        for found in filter(None, (span.fe, span.dnv, span.given))
        for c in found.checks.values()
    ]
    return span.zone, span.fe.reason, [trial.name for trial in span.trials], span.notes, outcomes


def _numbers(span: SpanResult) -> np.ndarray:
    numbers: list[float | None] = [span.length, span.gap, span.depth, span.effective_axial_force]
    for found in filter(None, (span.fe, span.dnv, span.given)):
        numbers += [found.deflection, found.moment_max, *found.inline_frequencies[:3], *found.crossflow_frequencies[:3]]
        numbers += [check.utilisation for check in found.checks.values()]
    return np.array(numbers, dtype=float)
