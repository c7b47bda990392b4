"""The margin to upheaval of a route that is covered or held sideways."""

from dataclasses import replace

import numpy as np

from pipespan.assessment.buckles.upheaval import Covered, check_unseen_prop, check_upheaval
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved
from pipespan.mechanics.upheaval import held_sideways, upheaval_margin
from pipespan.results.check import Check, Verdict
from pipespan.results.phase import PhaseResult

_NO_COVER_GIVEN = "give the uplift resistance of the soil over the buried pipe as a download in [[loads]]"


def with_upheaval(result: PhaseResult, layout: Layout, state: State | Unsolved) -> PhaseResult:
    """The result with its margin to upheaval, if the pipe is covered. A phase with no solution keeps it by itself."""
    margin, least = upheaval_margin(layout, state), layout.case.coefficients["upheaval_load_factor"]
    check = margin and check_upheaval(*margin.snap, margin.download, margin.needed, least, everywhere=margin.everywhere)
    if not isinstance(state, State) or result.route is None:
        if check is None or check.verdict != Verdict.FAIL:
            return result
        return replace(result, failure=check.reason, checks={check.name: check})
    if check and margin and layout.buried is not None and not (margin.download or len(state.lifted)):
        check = check.as_bound(f"under its own weight alone {check.reason}; {_NO_COVER_GIVEN}")
    # A force that the phase gives cannot be raised to the snap, so there the prop is all that can be tried.
    prop = unseen_prop(state)
    if (check := check or prop) is None:
        return result
    check = check.unless(prop.reason if prop else None).unless(state.section.phase.missing)
    for doubt in layout.bed.doubts:
        check = check.unless(doubt.reason)
    return replace(result, route=replace(result.route, checks={**result.route.checks, check.name: check}))


def unseen_prop(state: State) -> Check | None:
    """Whether a prop that the profile does not show would lift the pipe where it is held sideways."""
    statics, held = state.statics, held_sideways(state.layout, state.section.phase)
    diameter = state.layout.by_element(state.section, lambda one: one.coated_diameter)
    along = np.broadcast_arrays(state.kp[1::2], statics.force, statics.beam.bending_stiffness, statics.weight, diameter)
    return check_unseen_prop(state.layout.case, Covered(*(values[held] for values in along)))
