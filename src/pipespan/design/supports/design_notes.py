"""What the reader of a support design must be told."""

from collections import defaultdict
from collections.abc import Iterator

from pipespan import intervals
from pipespan.codes.f105.structure import MAX_SAG_RATIO
from pipespan.design.supports.bays import USUAL_FRICTION, Builder, past_phases
from pipespan.display import Display
from pipespan.model.case import Case
from pipespan.results.case import Results
from pipespan.results.check import Verdict, by_name
from pipespan.results.span import SpanResult
from pipespan.results.supports import Remedy, SupportDesign
from pipespan.wording import named

_STRENGTH_CHECKS = ("local_buckling", "stress")


def obstacles(design: SupportDesign, mended: Results) -> Iterator[str]:
    """Why the mended case does not pass."""
    open_ = [remedy for remedy in design.chosen if remedy.verdict != Verdict.PASS]
    for remedy in open_:
        yield f"{remedy.subject}: no layout passes; {remedy.reason}."
    for name, phase in mended.phases.items():
        if phase.failure:
            yield f'Phase "{name}" has no solution, so no supports were sought for it: {phase.failure}.'
            continue
        by_reason, past = defaultdict(list), name in past_phases(mended.case)
        for span in phase.spans:
            if span.verdict != Verdict.PASS and (past or not any(_within(span, remedy) for remedy in open_)):
                by_reason[span.reason].append(span.id)
        over = " That phase comes before support_design.fitted_in, so no support helps in it." * past
        for reason, ids in by_reason.items():
            yield f'Phase "{name}", {named("span", ids)}: {reason}.{over}'
        checks = {"along the pipe": phase.route.checks} if phase.route else {}
        checks |= {f"over {line.id}": line.checks for line in phase.crossed}
        checks |= {f"at {one.id}": by_name(one.check) for one in phase.sliding.values() if one.force is not None}
        checks |= {"where it rests": phase.checks}
        for place, found in checks.items():
            for check in (check for check in found.values() if check.is_obstacle):
                yield f'Phase "{name}", {check.formula.title.lower()} {place}: {check.cause}.'
    if mended.foundations and any(verdict != Verdict.PASS for verdict in mended.foundations.verdicts()):
        yield "The foundations of the case's own supports do not all pass."
    if mended.case.provenance.doubts:
        yield "A table of the case is in doubt."


def warnings(design: SupportDesign, case: Case) -> Iterator[str]:
    """Where the model's state before the supports are fitted calls for a closer look."""
    display, diameter = Display(case.units), Builder(case).diameter
    for remedy in design.chosen:
        for name, phase in {planned.span: str(planned.support.fitted_in) for planned in remedy.supports}.items():
            own = [planned for planned in remedy.supports if planned.span == name]
            kps = [planned.support.kp for planned in own]
            span = next((one for one in design.before[phase].spans if one.kp_start < kps[0] < one.kp_end), None)
            if span is None:
                continue
            if span.fe.deflection is None:
                yield (
                    f'Span {name} has no stable state without supports in phase "{phase}". Their tops are set from '
                    "its sag with no axial force, so they must be in place before it is heated or put under pressure."
                )
                continue
            held = case.route is None and case.phase(phase).effective_axial_force is not None
            if held and remedy.fitting == "lifted" and span.fe.deflection > MAX_SAG_RATIO * diameter:
                sags = ", ".join(display.quantity(planned.sag, "m", 2) for planned in own)
                yield (
                    f"Span {name} computes a sag of {display.quantity(span.fe.deflection, 'm', 2)}, over a surveyed "
                    f"gap of {display.quantity(span.gap, 'm', 2)}. The phase holds its axial force, whereas a real "
                    "pipe gains tension as it sags, so its sag, lifts and heights are likely to be overstated. Survey "
                    f"its level, and raise it only to the design's: at its supports, {sags} below the shoulders."
                )
            if any(span.fe.checks[check].verdict == Verdict.FAIL for check in _STRENGTH_CHECKS):
                yield (
                    f'Span {name} fails a strength check in phase "{phase}" until its supports are fitted. They do '
                    "not undo any damage that it has taken by then."
                )


def assumptions(case: Case) -> Iterator[str]:
    """The settings that the case leaves to their defaults."""
    spec, given = Builder(case).spec, {place for place, _ in case.provenance.entries}
    defaults = {
        "width": f'"{spec.width:g} m"',
        "stiffness": f'"{spec.stiffness / 1e3:g} kN/m"',
        "lateral_stiffness": "half the vertical stiffness",
        "greatest_height": f'"{spec.greatest_height:g} m"',
        "greatest_lift": "up to the level of the shoulders",
        "most_per_span": str(spec.most_per_span),
        "fitted_in": "the first phase that needs the supports",
    }
    if not (case.stability and case.stability.support_friction):
        defaults["friction"] = f"{USUAL_FRICTION:g}"
    usual = type(spec)()
    for name, value in defaults.items():
        if f"support_design.{name}" not in given and getattr(spec, name) == getattr(usual, name):
            yield f"support_design.{name} = {value} (default)"


def _within(span: SpanResult, remedy: Remedy) -> bool:
    return intervals.reaches(span, remedy.kp_start, remedy.kp_end)
