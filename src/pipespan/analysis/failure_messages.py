"""What to tell the user of a pipe that floats, buckles, lifts off or has no solution."""

import numpy as np

from pipespan.assessment.spans.global_buckling import buckling_message
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved
from pipespan.model.section import Section
from pipespan.wording import kp_text


def failure_message(state: Unsolved) -> str:
    """Says why there is no solution, and what to do."""
    if state.cause == "floats":
        return str(floats_message(state.section))
    if state.cause == "upheaval":
        message = buckling_message(*state.stretch, state.force, None, "lifts off and buckles upward")
        return f"{state.share:.0%} of the way into the phase, {message}"
    if state.cause == "too long":
        return "the pipe cannot bridge this length: its sag is far beyond what a beam model can describe"
    where = kp_text(state.kp)
    if state.cause == "slews":
        return (
            f"the pipe buckles or slides so far sideways near {where} that a beam model cannot describe it. Let more "
            "buckles share the feed-in, or check the temperature, the lay tension and the curves"
        )
    if state.in_laying:
        return f"the pipe could not be laid near {where}"
    if state.cause == "buckles":
        force = f"restrained axial force {state.force / 1e3:,.0f} kN"
        return f"the pipe buckles near {where} ({force}). Check the temperature and the lay tension"
    return f"the static solution did not converge near {where}. Check the profile and the supports there"


def floats_message(section: Section) -> str | None:
    """Says that the pipe floats, if it does."""
    if section.submerged_weight > 0:
        return None
    return (
        f"the pipe floats (submerged weight {section.submerged_weight:,.0f} N/m, specific "
        f"gravity {section.specific_gravity:.2f}). Add concrete, or check the contents and the coatings"
    )


def lifted_message(state: State, start: float, end: float) -> str:
    """Says that compression holds a stretch up off the bed."""
    force = np.interp((start + end) / 2, state.kp, state.axial_force)
    return (
        f"compression lifts the pipe off the bed between KP {start / 1e3:.3f} and {end / 1e3:.3f} (effective axial "
        f"force {force / 1e3:,.0f} kN), which is the start of upheaval. Check the temperature and the lay tension"
    )
