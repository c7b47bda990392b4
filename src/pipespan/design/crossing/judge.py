"""Gathers the checks that bear on a layout from a finite element run."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pipespan import intervals
from pipespan.analysis.foundations import assess_with_foundations
from pipespan.assessment.sliding import STAYS_ON
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING
from pipespan.assessment.spans.trials import TRIALS
from pipespan.assessment.stability.raised import RAISED, check_raised
from pipespan.design.crossing.places import Place
from pipespan.design.searching import without_closed_forms
from pipespan.model.layout import Support
from pipespan.parallel import SERIAL
from pipespan.results.case import Results
from pipespan.results.check import Check, Formula, Symbol, Verdict
from pipespan.results.crossing import Finding, Layout
from pipespan.results.foundations import AS_LAID, FoundationResult
from pipespan.results.phase import PhaseResult
from pipespan.wording import kp_text

# The moment in the resting pipe beside a crossing's last span is still the crossing's, this far on.
_SHOULDER = 20.0
_PIPE = "the pipe"

SUPPORT_LOAD = Formula(
    "support_load",
    "Load on a support",
    "the case's crossing_design.least_reaction",
    "kN",
    ("R_min <= R",),
    (Symbol("R_min", "kN", "least reaction"), Symbol("R", "kN", "reaction of the pipe")),
    "carries too little of the pipe",
)
_FOUNDATION = Formula("foundation", "Foundation", "", "", (), ())


def wants_a_clamp(check: Check) -> bool:
    """Whether a check does not pass because the supports may not hold the pipe."""
    if check.name == RAISED.name:
        return check.verdict == Verdict.FAIL
    return check.is_obstacle and check.formula in (TRIALS, STAYS_ON)


def run_alone(place: Place, supports: Sequence[Support]) -> Results:
    """The finite element run of one crossing, on those supports."""
    around = without_closed_forms(place.whole or place.case)
    case = replace(around, supports=(*around.supports, *supports))
    return Results(case, *assess_with_foundations(case, SERIAL))


def judged_alone(task: tuple[Place, Sequence[Support]]) -> Layout:
    """A layout, judged by a run of its crossing alone."""
    return judged(*task, run_alone(*task))


def judged(place: Place, supports: Sequence[Support], results: Results) -> Layout:
    """A layout, judged by a run that holds it."""
    founded = {s.id: s for s in results.foundations.supports} if results.foundations else {}
    lines, extent = {line.id for line in place.case.crossed}, _extent(supports, results.phases)
    findings = [f for phase in results.phases.values() for f in _in_phase(place, supports, phase, extent)]
    spare = max([0.0, *(founded[one.id].settlement_left_out for one in supports if one.id in founded)])
    findings = [one._replace(spare=spare) if one.check.name == "clearance" else one for one in findings]
    findings += [f for support in supports for f in _of_foundation(support, founded.get(support.id))]
    if results.foundations:
        findings += _on_pipe(results.foundations.as_laid, AS_LAID, extent)
    findings += _of_stability(supports, results)
    clearances = [c.clearance for phase in results.phases.values() for c in phase.crossed if c.id in lines]
    volumes = [founded[support.id].volume for support in supports if support.id in founded]
    volume = sum(volumes) if len(volumes) == len(supports) else None
    return Layout(tuple(supports), volume, min(clearances, default=None), tuple(findings))


def _extent(supports: Sequence[Support], phases: Mapping[str, PhaseResult]) -> tuple[float, float]:
    """From touchdown to touchdown, in the phase where those lie furthest out."""
    start, end = min(s.kp - s.width for s in supports) - 1, max(s.kp + s.width for s in supports) + 1
    spans = [s for phase in phases.values() for s in phase.spans if intervals.reaches(s, start, end)]
    return min([start, *(span.kp_start for span in spans)]), max([end, *(span.kp_end for span in spans)])


def _in_phase(
    place: Place, supports: Sequence[Support], phase: PhaseResult, extent: tuple[float, float]
) -> Iterator[Finding]:
    if phase.route is None:
        yield Finding(_PIPE, phase.name, GLOBAL_BUCKLING.failed(str(phase.failure)))
        return
    for span in phase.spans:
        if intervals.reaches(span, extent[0], extent[1]):
            subject = f"span at {kp_text((span.kp_start + span.kp_end) / 2)}"
            yield from (Finding(subject, phase.name, check) for check in span.fe.deciding_checks)
    yield from _on_pipe(phase.route.checks, phase.name, extent)
    lines, ids, least = {c.id for c in place.case.crossed}, {s.id for s in supports}, place.spec.least_reaction
    yield from (Finding(c.id, phase.name, one) for c in phase.crossed if c.id in lines for one in c.checks.values())
    yield from (Finding(one.id, phase.name, one.check) for one in phase.sliding.values() if one.id in ids)
    for result in phase.supports:
        if result.id in ids:
            notes = () if result.touching else ("the pipe does not touch it",)
            check = SUPPORT_LOAD.check(least, result.reaction, notes, R_min=least, R=result.reaction)
            yield Finding(result.id, phase.name, check)


def _on_pipe(checks: Mapping[str, Check], phase: str, extent: tuple[float, float]) -> Iterator[Finding]:
    for check in checks.values():
        kp = check.value("KP")
        if kp is None or extent[0] - _SHOULDER < kp < extent[1] + _SHOULDER:
            yield Finding(_PIPE, phase, check)


def _of_stability(supports: Sequence[Support], results: Results) -> Iterator[Finding]:
    """The pipe's lateral stability on the supports, if the case asks for stability."""
    case, ids = results.case, {support.id for support in supports}
    if case.stability is None:
        return
    for phase in case.phases:
        for raised in check_raised(case, case.stability, phase, results.phases[phase.name]):
            if ids.intersection(raised.supports):
                yield Finding(_PIPE, phase.name, raised.check)


def _of_foundation(support: Support, found: FoundationResult | None) -> Iterator[Finding]:
    if found is None:
        yield Finding(support.id, "all", _FOUNDATION.not_assessed("the support has no foundation"))
        return
    yield Finding(support.id, "all", found.settlement_check, max(found.settlement_left_out, 0.0))
    yield from (Finding(support.id, load.phase, check) for load in found.loads for check in load.checks.values())
