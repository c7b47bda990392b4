"""The margin to upheaval of a route that is covered or held sideways."""

from dataclasses import replace

import numpy as np

from pipespan.assessment.buckles.upheaval import Covered, check_upheaval, with_unseen_prop
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.loading import cover_in
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved
from pipespan.mechanics.upheaval import upheaval_margin
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult


def with_upheaval(result: PhaseResult, layout: Layout, state: State | Unsolved) -> PhaseResult:
    """The result with its margin to upheaval, if the pipe is covered. A phase with no solution keeps it by itself."""
    margin = upheaval_margin(layout, state)
    if margin is None:
        return result
    check = check_upheaval(*margin.snap, margin.download, margin.needed)
    if not isinstance(state, State) or result.route is None:
        if check.verdict != Verdict.FAIL:
            return result
        return replace(result, failure=check.reason, checks={check.name: check})
    statics, phase = state.statics, state.section.phase
    held = (cover_in(layout, phase) > 0) | bool(phase.laterally_restrained)
    along = np.broadcast_arrays(state.kp[1::2], statics.force, statics.beam.bending_stiffness, statics.weight)
    height = layout.case.coefficients["unseen_prop_ratio"] * state.section.diameter
    check = with_unseen_prop(check, Covered(*(values[held] for values in along)), height).unless(phase.missing)
    for doubt in layout.bed.doubts:
        check = check.unless(doubt.reason)
    return replace(result, route=replace(result.route, checks={**result.route.checks, check.name: check}))
