"""Turns a case into the layouts that are solved, whichever way it describes its spans."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pipespan.mechanics.layout import Layout
from pipespan.mechanics.load_history import state_in
from pipespan.mechanics.plan_layout import with_plan
from pipespan.mechanics.route_layout import route_layout
from pipespan.mechanics.state import State
from pipespan.mechanics.survey_layout import given_levels, interacting, survey_layout
from pipespan.model.case import Case
from pipespan.model.layout import Doubt, Span, share_the_bed
from pipespan.model.phase import operating_or_all

# A mesh that is refined by hand may have this many elements in all, or this many for each span.
_MOST_ELEMENTS, _USUAL_ELEMENTS = 250_000, 300
# In metres, as closely as a list gives KPs.
_SHORTEST_SHOULDER = 1.001
_LEVEL_PASSES = 12
_LEVEL_TOLERANCE = 1e-3


def layouts_of(case: Case) -> list[Layout]:
    """One layout for a route, and one for each group of surveyed spans."""
    if case.route:
        layout = route_layout(case, case.route)
        return [with_plan(layout, case.route.plan) if case.route.plan else layout]
    groups = interacting(case, case.spans)
    if case.analysis.element_length:
        _require_room(case, groups)
    layouts = [group_layout(case, spans) for spans in groups]
    for number, (before, after) in enumerate(pairwise(groups)):
        if doubt := _held_by_nothing(before[-1], after[0]):
            layouts[number : number + 2] = [
                replace(one, bed=replace(one.bed, doubts=(*one.bed.doubts, doubt)))
                for one in layouts[number : number + 2]
            ]
    return layouts


def _held_by_nothing(span: Span, following: Span) -> Doubt | None:
    """Pinned or fixed ends stand for shoulders, and a touchdown that was logged as two spans has none."""
    start, end = span.kp_end, following.kp_start
    named = span.condition_end or following.condition_start
    if named or share_the_bed(span, following) or end - start > _SHORTEST_SHOULDER:
        return None
    reason = (
        f'spans "{span.id}" and "{following.id}" have next to no shoulder between them to pin or fix their ends: give '
        "both seabed ends or, if a clamp holds them there, say so with the first one's condition_end"
    )
    return Doubt(start - 1e-3, end + 1e-3, reason)


def _require_room(case: Case, groups: Sequence[Sequence[Span]]) -> None:
    """Refuse a refined mesh that would fill the memory, before any of it is solved."""
    total = 0
    for spans in groups:
        total += len(survey_layout(case, spans).nodes)
        if total > max(_MOST_ELEMENTS, _USUAL_ELEMENTS * len(case.spans)):
            raise case.refusal(
                f"analysis.element_length gives the spans over {total - 1:,} elements, which is too many. Raise it, or"
                " remove it: the automatic mesh is converged. To study the mesh, take a few spans alone."
            )


def group_layout(case: Case, spans: Sequence[Span]) -> Layout:
    """The layout of surveyed spans that interact.

    The pipe sinks into its shoulders. So where its levels are given, the shoulders are moved until it has those levels
    in the phase in which it was surveyed: the last operating one, with no supports and no cover.
    """
    layout, (kp, levels) = survey_layout(case, spans), given_levels(spans)
    if not len(kp) or layout.has_held_end:
        return layout
    surveyed = operating_or_all(case.phases)[-1]
    bare, loads = layout, tuple(load for load in case.loads if not load.cover)
    if layout.case.supports or any(load.cover for load in layout.case.loads):
        bare = survey_layout(replace(case, supports=(), loads=loads), spans)
    for _ in range(_LEVEL_PASSES):
        state = state_in(bare, surveyed.name)
        if not isinstance(state, State):
            break
        short = levels - np.interp(kp, state.kp, state.elevation)
        if np.ptp(short) < _LEVEL_TOLERANCE:
            break
        bare = replace(bare, bed=replace(bare.bed, elevation=bare.bed.elevation + short - short.mean()))
    return replace(layout, bed=bare.bed)
