"""A wall check under the other readings of what the case leaves unsaid."""

from collections.abc import Callable
from dataclasses import replace

from pipespan.assessment.wall.points import Points
from pipespan.model.phase import LEVEL_CURE
from pipespan.results.check import Check, Verdict

# A rule gives None in a phase that it does not apply to.
Rule = Callable[[Points], Check | None]


def wherever_measured(rule: Rule, points: Points) -> Check | None:
    """The check, which passes only if it would with the head of the contents on a pressure of no stated level."""
    check = rule(points)
    if not (_passes(check) and points.phase.has_no_level):
        return check
    phases = tuple(phase.from_the_surface for phase in points.case.phases)
    case = replace(points.case, phases=phases)
    reason = (
        f'"{{}}" fails if the pressure of phase "{points.phase.name}" is measured at the sea\'s surface; ' + LEVEL_CURE
    )
    return _unless_fails(check, rule(Points(case, points.spec, case.phase(points.phase.name))), reason)


def however_deep(rule: Rule, points: Points) -> Check | None:
    """That check, which passes only if it would in deeper water, where the case does not give the greatest depth."""
    check, spec = wherever_measured(rule, points), points.spec
    if not (_passes(check) and spec.may_run_deeper):
        return check
    ratio = points.case.coefficients["wall_depth_ratio"]
    reason = (
        f'"{{}}" fails at {ratio:g} times the depth of the zones and spans, and the line may run deeper between them; '
        "give wall.greatest_depth"
    )
    return _unless_fails(
        check, rule(Points(points.case, replace(spec, depth=ratio * spec.depth), points.phase)), reason
    )


def not_asked_for(rule: Rule) -> Rule:
    """A rule from a code that the case does not list. It can withhold a pass, and cannot fail the wall."""

    def guard(points: Points) -> Check | None:
        check = rule(points)
        if check is None or check.verdict != Verdict.FAIL:
            return check
        reason = f'"{check.formula.title}" would fail, and no code in wall.codes covers that pressure; add "f101"'
        return replace(check, verdict=Verdict.NOT_ASSESSED, reason=reason)

    return guard


def _passes(check: Check | None) -> bool:
    return check is not None and check.verdict == Verdict.PASS and not check.formula.informative


def _unless_fails(check: Check | None, trial: Check | None, reason: str) -> Check | None:
    """The first pair of braces in the reason takes the check's title."""
    if check is None or trial is None or (trial.utilisation or 0.0) <= 1:
        return check
    return check.unless(reason.replace("{}", check.formula.title, 1))
