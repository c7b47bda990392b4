"""Turns a case into the layouts that are solved, whichever way it describes its spans."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pipespan.mechanics.layout import Layout
from pipespan.mechanics.load_history import state_in
from pipespan.mechanics.route_layout import route_layout
from pipespan.mechanics.state import State
from pipespan.mechanics.survey_layout import given_levels, interacting, survey_layout
from pipespan.model.case import Case
from pipespan.model.layout import Span

_LEVEL_PASSES = 12
_LEVEL_TOLERANCE = 1e-3


def layouts_of(case: Case) -> list[Layout]:
    """One layout for a route, and one for each group of surveyed spans."""
    if case.route:
        return [route_layout(case, case.route)]
    return [group_layout(case, spans) for spans in interacting(case, case.spans)]


def group_layout(case: Case, spans: Sequence[Span]) -> Layout:
    """The layout of surveyed spans that interact.

    The pipe sinks into its shoulders. So where its levels are given, the shoulders are moved until it has those levels
    in the phase in which it was surveyed: the last operating one, with no supports.
    """
    layout, (kp, levels) = survey_layout(case, spans), given_levels(spans)
    if not len(kp) or layout.has_held_end:
        return layout
    surveyed = ([phase for phase in case.phases if phase.kind == "operation"] or case.phases)[-1]
    bare = survey_layout(replace(case, supports=()), spans) if layout.case.supports else layout
    for _ in range(_LEVEL_PASSES):
        state = state_in(bare, surveyed.name)
        if not isinstance(state, State):
            break
        short = levels - np.interp(kp, state.kp, state.elevation)
        if np.ptp(short) < _LEVEL_TOLERANCE:
            break
        bare = replace(bare, bed=replace(bare.bed, elevation=bare.bed.elevation + short - short.mean()))
    return replace(layout, bed=bare.bed)
