"""The bridge from a span's closed-form frequencies to those of the finite elements, one computed step at a time."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from pipespan.analysis.foundations.reactions import lowered
from pipespan.mechanics.closed_form import frequency_without_sag
from pipespan.mechanics.idealised import Cause, Model, route_models, surveyed_models
from pipespan.mechanics.lay_out import layouts_of
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.load_history import load_history
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved
from pipespan.results.case import Results
from pipespan.results.phase import PhaseResult
from pipespan.results.response import Response
from pipespan.results.span import SpanResult
from pipespan.results.working import Working

# The last model is that of the results, but for a node here and there and the last digits of the settlements.
_SAME = 1e-3

# In-line and cross-flow. None where there is no stable state, or the span has no mode of its own.
Pair = tuple[float | None, float | None]


class Step(NamedTuple):
    """A model's lowest frequencies. Each change runs from the last frequency before it that exists.

    A step with no `cause` holds what the models leave unexplained. One that is `by_formula` needs no elements.
    """

    cause: Cause | None
    frequencies: Pair
    changes: Pair
    by_formula: bool = False


class Bridge(NamedTuple):
    """The steps from the closed forms' frequencies, `start`, to those in the results."""

    start: Pair
    steps: list[Step]


class Bridges:
    """Builds bridges for the spans of some results. A route's load history is solved again, but only once."""

    def __init__(self, results: Results) -> None:
        settled = results.foundations.supports if results.foundations else ()
        self.case = lowered(results.case, {support.id: support.settlement for support in settled})
        self._states: dict[str, State | Unsolved] = {}

    @cached_property
    def route(self) -> Layout | None:
        """The layout that a bridge on a route has to solve."""
        return layouts_of(self.case)[0] if self.case.route else None

    def of(self, phase: PhaseResult, span: SpanResult) -> Bridge | None:
        """None for a span that the finite elements did not solve, or that the formulas have no length for."""
        working, response = span.dnv.working, span.fe.response
        if working is None or response is None:
            return None
        start, end = _lowest(span.dnv.response), (response.inline.frequencies[0], response.crossflow.frequencies[0])
        rows: list[tuple[Cause | None, Pair, bool]] = []
        if span.dnv.response:
            rows.append((Cause.SAG, (start[0], frequency_without_sag(working)), True))
        with threadpool_limits(1):
            for model in self._models(phase, span, working):
                rows.append((model.cause, _lowest(model.response(span.kp_start + span.length / 2, max(end))), False))
        if rows and all(f and math.isclose(f, own, rel_tol=_SAME) for f, own in zip(rows[-1][1], end, strict=True)):
            rows[-1] = (rows[-1][0], end, False)
        else:
            rows.append((None, end, False))
        steps, last = [], start
        for cause, found, by_formula in rows:
            steps.append(Step(cause, found, (_change(last[0], found[0]), _change(last[1], found[1])), by_formula))
            last = (found[0] or last[0], found[1] or last[1])
        return Bridge(start, steps)

    def _models(self, phase: PhaseResult, span: SpanResult, working: Working) -> Iterator[Model]:
        if self.route is None:
            ids = {one.id for one in phase.spans if one.group == span.group}
            group = [one for one in self.case.spans if one.id in ids]
            if own := next((one for one in group if one.id == span.id), None):
                yield from surveyed_models(self.case, group, own, working)
            return
        while phase.name not in self._states:
            state = next(self._history)
            self._states[state.section.phase.name] = state
        if isinstance(state := self._states[phase.name], State):
            yield from route_models(state, span.kp_start + span.length / 2, working)

    @cached_property
    def _history(self) -> Iterator[State | Unsolved]:
        assert self.route
        return load_history(self.route)


def _lowest(response: Response | None) -> Pair:
    if response is None:
        return None, None
    inline, crossflow = (p.modes[0].frequency if p.modes else None for p in (response.inline, response.crossflow))
    return inline, crossflow


def _change(before: float | None, after: float | None) -> float | None:
    return None if before is None or after is None else after - before
