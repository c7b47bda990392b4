"""Checks on a pipe that has moved in plan: that it stays on its supports, and that its steel stays elastic."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.assessment.spans.loads import at
from pipespan.assessment.steel import Steel
from pipespan.model.layout import Support
from pipespan.results.check import Check, Formula, Symbol, Verdict
from pipespan.wording import kp_text

ON_SUPPORTS = Formula(
    "on_supports",
    "Staying on the supports",
    "Geometry, with each support centred under the pipe as laid",
    "m",
    ("v + D / 2 <= L / 2",),
    (
        Symbol("KP", "km", "of the support that governs"),
        Symbol("v", "m", "the pipe's movement sideways there"),
        Symbol("D", "m", "its diameter over the coatings"),
        Symbol("L", "m", "the support's length across the pipe"),
    ),
    "the pipe slides off a support: make the support longer",
)
ELASTIC_STEEL = Formula(
    "elastic_steel",
    "Elastic range",
    "The analysis has no plasticity",
    "MPa",
    ("S_c <= fy",),
    (
        Symbol("KP", "km", "where the check governs"),
        Symbol("S_c", "MPa", "combined stress under static load"),
        Symbol("fy", "MPa", "characteristic yield stress, at the phase's temperature"),
    ),
)
# After this many shutdowns a buckle has stopped widening.
_SETTLED_AFTER = 60
_SHARE_THE_FEED_IN = "let more buckles share the feed-in, lower the friction under this one, or strengthen the pipe"


def check_on_supports(moved: Iterable[tuple[Support, float]], diameter: float) -> Check | None:
    """The worst of the supports, each with the pipe's movement on it. Any support is as long as two diameters."""
    checks = []
    for support, movement in moved:
        reach = abs(movement) + diameter / 2
        if support.length is not None:
            values = {"KP": support.kp, "v": abs(movement), "D": diameter, "L": support.length}
            checks.append(ON_SUPPORTS.check(reach, support.length / 2, [f'support "{support.id}"'], **values))
        elif reach > diameter:
            reason = f'the pipe moves {abs(movement):.2f} m sideways on support "{support.id}": give its `length`'
            checks.append(ON_SUPPORTS.not_assessed(reason))
    return max(checks, key=lambda check: check.severity, default=None)


def check_walking(
    moved: Iterable[tuple[Support, float, float]], diameter: float, done: int, count: int
) -> Check | None:
    """The same after `count` shutdowns, from each support's movement before and after the last of those `done`.

    A buckle widens a little in each cycle. The steps are taken to shrink as 1/n, which is an estimate and cannot fail.
    """
    to_come = (done + 1) * np.log(max(min(count, _SETTLED_AFTER) / done, 1.0))
    further = [(one, abs(now) + to_come * max(abs(now) - abs(before), 0.0)) for one, before, now in moved]
    check = check_on_supports(further, diameter)
    if check is None or check.demand is None:
        return check
    note = f"as estimated after {count:,} shutdowns"
    reason = f"the pipe walks sideways in each shutdown, so {check.notes[0]} needs a length of {2 * check.demand:.1f} m"
    return replace(check, notes=(*check.notes, note)).as_bound(reason)


def check_elastic(steel: Steel, kp: Floats, combined: Floats) -> Check:
    """Beyond yield the shape and the forces are not those found, so the check can doubt a pass but cannot fail."""
    point = int((combined / steel.yield_stress).argmax())
    stress, limit = combined[point], at(steel.yield_stress, point)
    check = ELASTIC_STEEL.check(stress, limit, KP=kp[point], S_c=stress, fy=limit)
    if check.verdict == Verdict.PASS:
        return check
    reason = f"the steel would yield at {kp_text(kp[point])}, which takes an analysis with plasticity"
    return replace(check, verdict=Verdict.NOT_ASSESSED, reason=reason)


def with_buckle_advice(checks: Mapping[str, Check], buckles: Floats) -> dict[str, Check]:
    """The strength checks, with the cure for a buckle where one of those stretches (count, 2) fails."""
    advised, elastic = dict(checks), checks[ELASTIC_STEEL.name]
    for name, check in checks.items():
        kp = check.value("KP")
        if check.verdict == Verdict.FAIL and kp is not None and intervals.within(buckles, np.array([kp]))[0]:
            fault = (
                "is bent too far" if elastic.verdict == Verdict.PASS else "is bent so far that the steel would yield"
            )
            advised[name] = replace(check, reason=f"the buckle at {kp_text(kp)} {fault}: {_SHARE_THE_FEED_IN}")
    return advised
