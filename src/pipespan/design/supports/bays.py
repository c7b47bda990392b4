"""The free stretches that can take supports, and the supports that a plan puts under one."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.model.supports import SupportDesignSpec
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult
from pipespan.results.supports import PlannedSupport

# Supports stand at least this many diameters clear of each other and of the shoulders.
LEAST_CLEAR_DIAMETERS = 4.0
# Between a grout bag and a concrete coat.
USUAL_FRICTION = 0.5
_KP_STEP = 0.1
_LIFT_STEP = 0.005


@dataclass(frozen=True)
class Plan:
    """`count` supports, each of which takes out the share `lift` of the sag above it.

    `ends` holds the lengths of the first and the last free stretch, over that of the ones between. Supports that
    are `fastened` have a clamp.
    """

    count: int = 0
    lift: float = 0.0
    ends: tuple[float, float] = (1.0, 1.0)
    fastened: bool = False


@dataclass(frozen=True, eq=False)
class Hanging:
    """The pipe at KPs, as it hangs in the phase in which supports are fitted.

    `sag` runs from the level of the shoulders, and `gap` down to the seabed. `raised` is how far the case's own
    supports have raised the pipe above the line from which a `lift` is measured.
    """

    phase: str
    kp: Floats = field(repr=False)
    sag: Floats = field(repr=False)
    gap: Floats = field(repr=False)
    raised: Floats = field(repr=False)


@dataclass(frozen=True, eq=False)
class Bay:
    """A free stretch of the span `span`. New supports are counted on, and must touch, in the phases `needed_in`."""

    span: str
    start: float
    end: float
    hanging: Hanging
    needed_in: tuple[str, ...]

    def overlaps(self, span: SpanResult) -> bool:
        """Whether a span of some phase lies in it."""
        return intervals.reaches(span, self.start, self.end)


class Builder:
    """Turns plans into supports that can be built."""

    def __init__(self, case: Case) -> None:
        self.spec = case.support_design or SupportDesignSpec()
        self.diameter = max(section.diameter for section in along.sections(case, case.phases[0]))
        given = (self.spec.friction, case.stability.support_friction if case.stability else None, USUAL_FRICTION)
        self.friction = next(friction for friction in given if friction is not None)
        self._taken = {support.id for support in case.supports}

    def obstacle(self, bay: Bay, plan: Plan) -> str | None:
        """Why a plan cannot be built, if it cannot."""
        kp, spec = _positions(bay, plan), self.spec
        if plan.count > spec.most_per_span:
            return f"support_design.most_per_span allows no more than {spec.most_per_span}"
        if np.diff([bay.start, *kp, bay.end]).min() < spec.width + LEAST_CLEAR_DIAMETERS * self.diameter:
            return "there is no room for another support"
        if np.interp(kp, bay.hanging.kp, bay.hanging.gap).max() > spec.greatest_height:
            return "the gap is more than support_design.greatest_height"
        return None

    def supports(self, bay: Bay, plan: Plan) -> list[PlannedSupport]:
        """The plan's supports, with no loads yet."""
        kp, hanging, spec = _positions(bay, plan), bay.hanging, self.spec
        sag, gap, raised = (np.interp(kp, hanging.kp, values) for values in (hanging.sag, hanging.gap, hanging.raised))
        room = np.maximum(self._room(gap), 0.0)
        # One share for all keeps the pipe's shape, so that each support carries its part.
        wanted = np.maximum(sag, 1e-4)
        share = min(plan.lift, float((room / wanted).min(initial=1.0)))
        lifts = np.minimum(np.abs(np.ceil(share * wanted / _LIFT_STEP - 1e-6)) * _LIFT_STEP, room)
        lateral = spec.lateral_stiffness or spec.stiffness / 2
        return [
            PlannedSupport(
                Support(
                    self._name(at),
                    at,
                    None,
                    _written(lift + up),
                    hanging.phase,
                    spec.width,
                    spec.stiffness,
                    lateral,
                    fastened=plan.fastened,
                    friction=self.friction,
                ),
                bay.span,
                round(lift, 4),
                round(below + lift, 4),
                round(hangs - lift, 4),
                {},
            )
            for at, lift, below, hangs, up in np.column_stack([kp, lifts, gap, sag, raised]).tolist()
        ]

    def lift_limit(self, planned: PlannedSupport) -> str | None:
        """The key that holds a support's lift back, if one does."""
        if planned.height > self.spec.greatest_height - _LIFT_STEP:
            return "support_design.greatest_height"
        at_most = self.spec.greatest_lift is not None and planned.lift > self.spec.greatest_lift - _LIFT_STEP
        return "support_design.greatest_lift" if at_most else None

    def _room(self, gap: Floats) -> Floats:
        most = np.inf if self.spec.greatest_lift is None else self.spec.greatest_lift
        return np.floor(np.minimum(self.spec.greatest_height - gap, most) * 1e3 + 1e-6) / 1e3

    def _name(self, kp: float) -> str:
        name = f"GB{kp / 1e3:.4f}"
        while name in self._taken:
            name += "b"
        return name


def past_phases(case: Case) -> list[str]:
    """The phases that are over before the case lets supports be fitted."""
    names, fitted_in = [phase.name for phase in case.phases], case.support_design and case.support_design.fitted_in
    return names[: names.index(fitted_in)] if fitted_in else []


def needs_support(case: Case, phase: PhaseResult, span: SpanResult) -> bool:
    """Whether a span does not pass, for a cause that supports may cure. Missing data is not one."""
    if phase.failure or span.verdict == Verdict.PASS or phase.name in past_phases(case):
        return False
    if span.verdict == Verdict.FAIL:
        return True
    cut_short = case.route and not case.route.kp[0] + 1e-3 < span.kp_start < span.kp_end < case.route.kp[-1] - 1e-3
    return not (cut_short or span.flow is None or case.phase(phase.name).missing)


def fitting_phase(case: Case, failing: Mapping[str, bool]) -> str:
    """The phase in which supports are fitted. `failing` holds those that need them, and whether they can wait.

    That is the first which needs them or, if the pipe would not come through its start, the one before.
    """
    if case.support_design and case.support_design.fitted_in:
        return case.support_design.fitted_in
    names = [phase.name for phase in case.phases]
    first = min(map(names.index, failing))
    return names[first if failing[names[first]] else max(first - 1, 0)]


def _positions(bay: Bay, plan: Plan) -> Floats:
    if not plan.count:
        return np.empty(0)
    lengths = np.array([plan.ends[0], *[1.0] * (plan.count - 1), plan.ends[1]])
    kp = bay.start + (bay.end - bay.start) * np.cumsum(lengths)[:-1] / lengths.sum()
    return np.round(np.round(kp / _KP_STEP) * _KP_STEP, 6)


def _written(lift: float) -> float:
    """Up to a whole millimetre, so that rounding leaves no gap."""
    return max(math.ceil(lift * 1e3 - 1e-3), 0) / 1e3
