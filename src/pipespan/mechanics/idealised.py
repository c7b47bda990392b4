"""A span in a row of models, from the beam that the closed forms stand for to the one that sets its verdict.

Each model gives up one idealisation of the one before it. One that would change nothing is left out.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pipespan import intervals
from pipespan.arrays import Bools, Floats
from pipespan.errors import SolutionError
from pipespan.mechanics.free_spans import FoundSpans, free_spans, span_stretches
from pipespan.mechanics.lay_out import group_layout
from pipespan.mechanics.load_history import state_in
from pipespan.mechanics.span_modes import responses
from pipespan.mechanics.state import State
from pipespan.mechanics.structure import Structure
from pipespan.mechanics.survey_layout import given_levels, survey_layout
from pipespan.mechanics.unsolved import Unsolved
from pipespan.mechanics.windows import windows
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.layout import Span, hollows_of
from pipespan.results.response import Response
from pipespan.results.working import Working

# Beside a span, free pipe that is nowhere this many diameters clear of the bed is its lifted shoulder.
_LIFTED = 0.1
# On a route, this many of a span's lengths are kept on either side of it, and at least so many diameters.
_BESIDE = (2.0, 200.0)


class Cause(Enum):
    """What a model has that the one before it lacks."""

    FIT = auto()
    ENDS = auto()
    PLACE = auto()
    SHOULDERS = auto()
    FORCE = auto()
    SAG = auto()
    PLAN = auto()
    SUPPORTS = auto()
    PIVOTS = auto()
    SECTIONS = auto()
    NEIGHBOURS = auto()
    LEVELS = auto()
    SOILS = auto()


class Model(NamedTuple):
    """A state of the pipe. The stretches (count, 2) that vibrate as spans are its own, unless they are given."""

    cause: Cause
    state: State | Unsolved
    stretches: Floats | None = None

    def response(self, kp: float, up_to: float) -> Response | None:
        """That of the span at a KP, with modes up to a frequency at least. None if it has no stable state."""
        state = self.state
        if not isinstance(state, State):
            return None
        stretches = span_stretches(state) if self.stretches is None else self.stretches
        index = _nearest(stretches, kp)
        try:
            for window in windows(state.layout.case, state.structure, stretches):
                if index - window.first in window.core:
                    found = responses(replace(window, core=[index - window.first]), up_to, every_span=True)[0]
                    return found if isinstance(found, Response) else None
        except SolutionError:
            pass
        return None


def surveyed_models(case: Case, group: Sequence[Span], span: Span, working: Working) -> Iterator[Model]:
    """The models of one of a group of surveyed spans."""
    phase, plain = working.section.phase, _uniform(case, working)

    def solved(model: Case, spans: Sequence[Span]) -> State | Unsolved:
        return state_in(group_layout(model, spans), phase.name)

    yield _exact_beam(case, span, working)
    lone = replace(_levelled(span), kp_start=span.kp_middle - working.length / 2, length=working.length)
    if span.conditions != (working.ends, working.ends):
        yield Model(Cause.ENDS, _unstretched(solved(_held(plain, working, "bonded"), [lone])))
    if case.analysis.shoulders != "bonded" and "seabed" in span.conditions:
        yield Model(Cause.SHOULDERS, _unstretched(solved(_held(plain, working, "lifting"), [lone])))
    state = solved(plain, [lone])
    if not (isinstance(state, State) and state.force_is_held):
        yield Model(Cause.FORCE, _unstretched(state))
    yield Model(Cause.SAG, state)

    real, level = survey_layout(case, group), [_levelled(one) for one in group]
    run = next(run for run in hollows_of(level, real.case.supports) if span.id in [one.id for one in run])
    model = replace(plain, supports=case.supports)
    there = [one for one in real.case.supports if phase in case.phases_with(one)]
    supported = any(run[0].kp_start < one.kp < run[-1].kp_end for one in there)
    if supported:
        yield Model(Cause.SUPPORTS, solved(model, run))
    model = replace(model, pipe=case.pipe, sections=case.sections, loads=case.loads)
    if real.case.sections or along.loads_in(real.case, phase):
        yield Model(Cause.SECTIONS, solved(model, run))
    if len(group) > (len(run) if supported else 1):
        yield Model(Cause.NEIGHBOURS, solved(model, level))
    if len(given_levels(group)[0]):
        yield Model(Cause.LEVELS, solved(model, group))
    if np.ptp(case.soil_index(real.extent)):
        yield Model(Cause.SOILS, solved(replace(model, soils=case.soils), group))


def route_models(state: State, kp: float, working: Working) -> Iterator[Model]:
    """The models of the span at a KP of a route. All but the first vibrate about the route's own equilibrium."""
    case, found = state.layout.case, free_spans(state)
    index = _nearest(found.stretches, kp)
    span, own = found.spans[index].span, found.stretches[[index]]
    yield _exact_beam(case, span, working)
    if working.ends != "seabed":
        yield _exact_beam(case, span, replace(working, ends="seabed"))._replace(cause=Cause.ENDS)
    margin = max(_BESIDE[0] * span.length, _BESIDE[1] * state.section.diameter)
    extent = max(span.kp_start - margin, state.extent[0]), min(span.kp_end + margin, state.extent[1])
    near = along.within(case, span.kp_start - span.length / 4, span.kp_end + span.length / 4)
    if near.sections or along.loads_in(near, state.section.phase):
        changed = replace(_uniform(case, working), pipe=case.pipe, sections=case.sections, loads=case.loads)
        layout = group_layout(_held(changed, working, "bonded"), [span])
        yield Model(Cause.SECTIONS, _unstretched(state_in(layout, state.section.phase.name)))

    alone = replace(_Alone(**{one.name: getattr(state, one.name) for one in fields(state)}, unheld=own), extent=extent)
    yield Model(Cause.PLACE, _unstretched(alone), own)
    held = state.layout.props.kp[state.touching]
    on_support = np.isin(own[0], held)
    lifted = [index + side for side, on in zip((-1, 1), on_support, strict=True) if not on]
    if lifted := [other for other in lifted if _is_shoulder(found, index, other)]:
        alone = replace(alone, unheld=found.stretches[sorted([index, *lifted])])
        own = np.array([[alone.unheld[0, 0], alone.unheld[-1, 1]]])
        yield Model(Cause.SHOULDERS, _unstretched(alone), own)
    yield Model(Cause.SAG, alone, own)
    if state.plan:
        alone = replace(alone, straight=False)
        yield Model(Cause.PLAN, alone, own)
    if on_support.any():
        # A cut end is pinned.
        start, end = np.where(on_support, own[0], extent).tolist()
        yield Model(Cause.PIVOTS, replace(alone, extent=(start, end)), own)
    yield Model(Cause.NEIGHBOURS, state)


@dataclass(frozen=True, eq=False)
class _Alone(State):
    """An equilibrium in which the soil, and no support, holds the vibrating pipe everywhere but in `unheld`.

    A pipe that is taken as `straight` in plan is not stretched by its in-line modes.
    """

    unheld: Floats = field(kw_only=True)
    straight: bool = True

    @cached_property
    def structure(self) -> Structure:
        return replace(super().structure, bow=None) if self.straight else super().structure

    @cached_property
    def resting(self) -> Floats:
        ends = np.concatenate([self.kp[:1], self.unheld.ravel(), self.kp[-1:]]).clip(self.kp[0], self.kp[-1])
        resting = ends.reshape(-1, 2)
        return resting[resting[:, 1] > resting[:, 0] + 1e-6]

    @cached_property
    def touching(self) -> Bools:
        return np.zeros(len(self.layout.props.kp), dtype=bool)


def _is_shoulder(found: FoundSpans, index: int, other: int) -> bool:
    if not 0 <= other < len(found.spans):
        return False
    site, beside = found.spans[index], found.spans[other].span
    reach = found.stretches[[index]] + site.span.length / 2 * np.array([-1, 1])
    low = beside.gap < _LIFTED * site.section.diameter and beside.length < site.span.length
    return low and bool(intervals.overlapping(found.stretches[[other]], reach)[0])


def _exact_beam(case: Case, span: Span, working: Working) -> Model:
    """The span as the closed forms idealise it."""
    ideal = Span(span.id, span.kp_middle - working.length / 2, working.length, working.gap, span.depth, working.ends)
    layout = group_layout(_held(_uniform(case, working), working, "bonded"), [ideal])
    return Model(Cause.FIT, _unstretched(state_in(layout, working.section.phase.name)))


def _uniform(case: Case, working: Working) -> Case:
    """The case with the closed forms' one pipe and one soil, and nothing on the pipe or under it."""
    one_pipe = along.of_pipe(case.without_tables(), working.section.pipe)
    return replace(one_pipe, soils=(replace(working.soil, kp_end=np.inf),), supports=(), crossed=(), loads=())


def _held(case: Case, working: Working, shoulders: str) -> Case:
    """The case under the closed forms' force. Earlier phases then matter only to loads that are fitted in them."""
    phases = case.phases if case.loads else (working.section.phase,)
    held = tuple(replace(phase, effective_axial_force=working.force) for phase in phases)
    return replace(case, phases=held, analysis=replace(case.analysis, shoulders=shoulders))


def _unstretched(state: State | Unsolved) -> State | Unsolved:
    return replace(state, sag_stiffening=False) if isinstance(state, State) else state


def _levelled(span: Span) -> Span:
    return replace(span, level_start=None, level_end=None)


def _nearest(stretches: Floats, kp: float) -> int:
    return int(np.maximum(stretches[:, 0] - kp, kp - stretches[:, 1]).argmin())
