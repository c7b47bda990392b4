"""The least wall that holds the pressure, and the next one that can be bought."""

from collections.abc import Iterator
from dataclasses import replace

from pipespan.assessment.wall.assess import NOT_SIZING, check_wall, rules
from pipespan.assessment.wall.points import Points
from pipespan.assessment.wall.trials import Rule, wherever_measured
from pipespan.codes.api5l.walls import next_standard_diameter, next_standard_wall
from pipespan.design.empty_phase import added_phase, laid_empty
from pipespan.design.pipe_alone import pipe_alone
from pipespan.errors import InputError
from pipespan.model.case import Case
from pipespan.model.phase import Phase
from pipespan.model.wall import WallSpec
from pipespan.parallel import SERIAL, Workers
from pipespan.results.case import Results
from pipespan.results.check import Check, Verdict
from pipespan.results.wall import WallDesign, WallNeed, WallResults

_PRECISION = 1e-6
# What is left of the thinnest trial wall after tolerance and corrosion, and the thickest trial as a share of D.
_THINNEST, _THICKEST = 1e-4, 0.25


def design_wall(case: Case, workers: Workers = SERIAL) -> Results:
    """The least wall for the pipe's outer diameter, in `wall.design`. Spans and supports are not solved."""
    if case.wall is None:
        raise case.refusal("wall is missing. Add a [wall] table, which may be empty.")
    results, warnings = pipe_alone(case, workers)
    found = wall_with_design(results)
    return replace(results, wall=found and replace(found, warnings=found.warnings + warnings))


def wall_with_design(results: Results) -> WallResults | None:
    """The wall checks and the least wall, if the case asks for them."""
    case, spec = results.case, results.case.wall
    if spec is None:
        return None
    # An operating phase that may lose all its pressure is worse for the wall than being laid empty.
    emptied = any(phase.kind == "operation" and (phase.minimum_pressure or 0.0) <= 0 for phase in case.phases)
    designed = case if emptied else laid_empty(case)
    warnings = (*_warnings(case), *added_phase(case, designed, "the least wall"))
    return WallResults(check_wall(case, spec), _design(designed, spec), warnings=warnings)


def _warnings(case: Case) -> Iterator[str]:
    kinds = {phase.kind for phase in case.phases}
    for kind, lack in (
        ("installation", "the wall is not checked as it is laid"),
        ("hydrotest", "neither the wall under test nor the test pressure is checked"),
        ("operation", "the wall is not checked in service"),
    ):
        if kind not in kinds:
            yield f"The case has no {kind} phase, so {lack}."


def _with_wall(case: Case, wall: float) -> Case:
    return replace(case, pipe=replace(case.pipe, wall_thickness=wall))


def _design(case: Case, spec: WallSpec) -> WallDesign:
    sizing = [rule for rule in rules(spec) if rule not in NOT_SIZING]
    needs = tuple(filter(None, (_need(case, spec, phase, rule) for phase in case.phases for rule in sizing)))
    design = WallDesign(needs, None)
    worst = design.governing
    if worst is None:
        return replace(design, reason="none of the checks applies to the case's phases")
    if worst.wall_thickness is None:
        return replace(design, reason=worst.reason)
    try:
        wall = next_standard_wall(case.pipe.outer_diameter, worst.wall_thickness, spec.walls)
    except InputError:
        return replace(design, reason="the outer diameter is not an API 5L size: list the walls in wall.walls")
    if wall is None:
        return replace(design, reason="no listed wall is thick enough: list thicker ones in wall.walls")
    chosen = check_wall(_with_wall(case, wall), spec)
    diameter = next_standard_diameter(chosen.bore.demand, wall) if chosen.bore and chosen.bore.demand else None
    return replace(design, chosen=chosen, outer_diameter=diameter)


def _need(case: Case, spec: WallSpec, phase: Phase, rule: Rule) -> WallNeed | None:
    """Bisection, since each of these checks only gains from a thicker wall."""

    def check(wall: float) -> Check | None:
        return wherever_measured(rule, Points(_with_wall(case, wall), spec, phase))

    left = case.pipe.corrosion_allowance + _THINNEST
    low = max(left + spec.fabrication_tolerance, left / (1 - spec.fabrication_tolerance_ratio))
    high = _THICKEST * case.pipe.outer_diameter
    thickest = check(high)
    if thickest is None or thickest.formula.informative:
        return None
    named = (phase.name, thickest.name, thickest.formula.title)
    if thickest.verdict != Verdict.PASS:
        return WallNeed(*named, None, thickest.reason or "no wall up to a quarter of the diameter passes")
    below = check(low)
    if below and below.verdict == Verdict.PASS:
        return None
    while high - low > _PRECISION:
        middle = (low + high) / 2
        trial = check(middle)
        if trial and trial.verdict == Verdict.PASS:
            high = middle
        else:
            low, below = middle, trial
    return WallNeed(*named, high, below.reason if below else None)
