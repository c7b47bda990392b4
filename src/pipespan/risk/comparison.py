"""How far a span's closed form can be trusted, from the design checks by both methods."""

import math

import numpy as np

from pipespan import intervals
from pipespan.assessment.sliding import PIPE_SLIDING
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.sliding import Sliding
from pipespan.results.span import SpanResult
from pipespan.risk.limit_states import BUCKLING, FATIGUE

# The least utilisation by finite elements that matters, and the greatest ratio that one factor can make good.
_LIMITS = {FATIGUE: (0.01, 30.0), BUCKLING: (0.1, 3.0)}
# The share of a span's moment from which its bending in plan counts.
_BENT_IN_PLAN = 0.1
_MUCH_GRIP = 0.5
# In metres.
_AT_AN_END = 0.1
_CURE = 'so set reliability.response = "fe where needed"'


def beyond_closed_form(found: SpanResult) -> tuple[str, ...]:
    """The limits of the closed form that the span breaks."""
    unsafe = ("its frequency is more than 5 % above that by finite elements",) * found.closed_form_unsafe
    silent = (found.dnv.reason,) if found.dnv.reason else ()
    return (*found.dnv.outside_limits, *unsafe, *silent)


def shortfall(name: str, found: SpanResult) -> float:
    """The factor on the demand of a closed form outside its limits that brings it up to the finite elements'."""
    return min(_ratio(name, found), _LIMITS[name][1]) if name in _LIMITS and beyond_closed_form(found) else 1.0


def flattery(name: str, found: SpanResult) -> str | None:
    """Why the closed form would make the span look safer than a factor can make good, if it would."""
    if found.fe.response is None or found.fe.checks["global_buckling"].verdict == Verdict.FAIL:
        return f"finite elements find the span unstable or cannot solve it, {_CURE}" if found.dnv.response else None
    if name in _LIMITS and _ratio(name, found) > _LIMITS[name][1]:
        return f"finite elements give over {_LIMITS[name][1]:g} times the closed form's demand, {_CURE}"
    return None


def varies(case: Case, found: SpanResult) -> str | None:
    """Why one bare cross-section cannot stand for the span and its shoulders, if it cannot."""
    start, end = found.fe.response.kp[[0, -1]] if found.fe.response else (found.kp_start, found.kp_end)
    pipes, loaded = along.pipes(case, start, end), any(intervals.reaches(one, start, end) for one in case.loads)
    if len(pipes) > 1 or loaded or pipes[0].piggyback:
        return f"the closed form knows nothing of the span's sections, loads or piggyback, {_CURE}"
    response = found.fe.response
    if response and np.abs(response.plan_moment).max() > _BENT_IN_PLAN * np.abs(response.moment).max():
        return f"the closed form knows nothing of the span's bending in plan, {_CURE}"
    return None


def supports_of(case: Case, found: SpanResult) -> list[Support]:
    """Those under the span and at its ends."""
    return [
        s for s in case.supports if intervals.reaches(found, s.kp - s.width - _AT_AN_END, s.kp + s.width + _AT_AN_END)
    ]


def may_slide(sliding: Sliding) -> bool:
    """Whether the design storm slides the pipe on a support, or uses so much of its grip that a rarer one would."""
    return sliding.slides or (sliding.check.formula == PIPE_SLIDING and (sliding.check.utilisation or 0.0) > _MUCH_GRIP)


def loosely_held(case: Case, phase: PhaseResult, found: SpanResult) -> str | None:
    """Why the span's supports cannot be taken to hold it sideways in every sample, if they cannot."""
    for one in supports_of(case, found):
        if not one.fastened and one.id in phase.sliding and may_slide(phase.sliding[one.id]):
            return f"the pipe may slide on support {one.id}, of which the closed form knows nothing, {_CURE}"
    return None


def _ratio(name: str, found: SpanResult) -> float:
    exact, rough = (one.checks[name].utilisation if name in one.checks else None for one in (found.fe, found.dnv))
    if exact is None or rough is None or exact <= max(_LIMITS[name][0], rough):
        return 1.0
    ratio = exact / rough if rough > 0 else math.inf
    # The utilisation of local buckling goes as the square of the load.
    return math.sqrt(ratio) if name == BUCKLING else ratio
