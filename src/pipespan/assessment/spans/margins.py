"""Where a model is used beyond its range, a span passes only with room for the error that this may bring."""

from dataclasses import replace

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.site import Site
from pipespan.assessment.spans.trials import with_trials
from pipespan.model.layout import ON_THE_BED
from pipespan.model.pipe import CONCRETE
from pipespan.results.check import Check, Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SHORTCUT_CHECKS, Assessment, SpanResult
from pipespan.results.statics import Line
from pipespan.wording import kp_text

# The element takes the slope for its sine, which is 1 % out at this slope and 3 % out in curvature.
MAX_SLOPE = 0.15
_STEEPEST_SLOPE = 0.5
_CURE = "check the profile, or use a model for large rotations"
_HEAVIEST_PIPE, _THICKEST_CONCRETE = 2.0, 0.15
# The power of the stress, or of the period, that each utilisation follows. For the other checks it is 1.
_POWERS = {"local_buckling": 2, "fatigue": 5, "fatigue_bound": 5}


def slope_of(line: Line) -> Floats:
    """The pipe's slope, without its sign. That in plan, against its route, counts too."""
    return np.hypot(np.gradient(line.elevation, line.kp), line.plan.slope if line.plan else 0.0)


def with_slope_margins(phase: PhaseResult) -> PhaseResult:
    """The true curvature differs from the element's by the factor (1 + slope^2)^1.5."""
    for line in phase.lines:
        if (slope := slope_of(line)).max() > MAX_SLOPE:
            phase = replace(phase, spans=tuple(_span_on(line.kp, slope, span) for span in phase.spans))
            if phase.route and (reason := steep_place(line)):
                checks = {name: check.unless(reason) for name, check in phase.route.checks.items()}
                phase = replace(phase, route=replace(phase.route, checks=checks))
    return phase


def steep_place(line: Line) -> str | None:
    """Why the checks along the pipe cannot pass. A steep place matters only if it is near its own limit."""
    slope = slope_of(line)
    tight = (slope > _STEEPEST_SLOPE) | ((slope > MAX_SLOPE) & (line.utilisation * (1 + slope**2) ** 3 > 1))
    if not tight.any():
        return None
    return f"the pipe is too steep for the element at {kp_text(line.kp[(slope * tight).argmax()])}: {_CURE}"


def _span_on(kp: Floats, slope: Floats, span: SpanResult) -> SpanResult:
    steepest = float(slope[slice(*np.searchsorted(kp, [span.kp_start, span.kp_end]))].max(initial=0.0))
    span = span.with_each_check(lambda check: on_slope(check, steepest))
    if steepest <= MAX_SLOPE or not span.trials:
        return span
    # Each trial needs the room that its own check calls for.
    checks = [trial.check and on_slope(trial.check, steepest) for trial in span.trials]
    trials = [
        replace(trial, utilisation=check.utilisation, verdict=check.verdict, check=check) if check else trial
        for trial, check in zip(span.trials, checks, strict=True)
    ]
    return with_trials(replace(span, trials=()), trials)


def on_slope(check: Check, slope: float) -> Check:
    """One check, where the pipe has a slope."""
    if slope <= MAX_SLOPE:
        return check
    beyond = f"the pipe's slope reaches {slope:.2f}, beyond the element's range of {MAX_SLOPE}"
    if slope > _STEEPEST_SLOPE:
        return check.unless(f"{beyond}: {_CURE}")
    return _with_margin(check, (1 + slope**2) ** 1.5, beyond, _CURE)


def with_stiffness_margins(site: Site, found: Assessment) -> Assessment:
    """The formulas for the stiffness of the soil and of the concrete earn no credit beyond their range."""
    section, soil = site.section, site.soil
    derived = None in (soil.vertical_dynamic_stiffness, soil.lateral_dynamic_stiffness)
    if derived and set(site.span.conditions) & set(ON_THE_BED) and section.specific_gravity > _HEAVIEST_PIPE:
        # The stiffness goes as 2 SG + 1, and a span's frequency as its fourth root or less.
        factor = ((2 * section.specific_gravity + 1) / (2 * _HEAVIEST_PIPE + 1)) ** 0.25
        beyond = f"the specific gravity is above {_HEAVIEST_PIPE:g}, the range of the formulas for the soil's stiffness"
        found = _with_margins(found, factor, beyond, "give the soil's dynamic stiffnesses")
    concrete = sum(coating.thickness for coating in section.pipe.coatings if coating.kind == CONCRETE)
    if concrete > _THICKEST_CONCRETE:
        added = section.concrete_stiffness_factor
        factor = ((1 + added) / (1 + added * _THICKEST_CONCRETE / concrete)) ** 0.5
        beyond = "the concrete is thicker than 150 mm, the range of the formula for the stiffness that it adds"
        found = _with_margins(found, factor, beyond, "set its bond_constant to 0")
    return found


def _with_margins(found: Assessment, factor: float, beyond: str, cure: str) -> Assessment:
    names = [name for name in (*SHORTCUT_CHECKS, "fatigue") if name in found.checks]
    changed = {name: _with_margin(found.checks[name], factor, beyond, cure) for name in names}
    return replace(found, checks={**found.checks, **changed})


def _with_margin(check: Check, factor: float, beyond: str, cure: str) -> Check:
    """The check as it is if it has the room, and else with its demand raised."""
    if check.verdict != Verdict.PASS or check.demand is None or check.formula.informative:
        return check
    raised = factor ** _POWERS.get(check.name, 1)
    if (check.utilisation or 0.0) * raised <= 1:
        return check
    note = f"the demand is raised by a factor of {raised:.3f}, since {beyond}"
    doubted = replace(check, demand=check.demand * raised, notes=(*check.notes, note))
    return doubted.unless(f"{beyond}, and there is no room for the error: {cure}")
