"""The least wall that holds the pressure, and the next one that can be bought."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pipespan.assessment.wall.assess import NOT_SIZING, check_wall, rules
from pipespan.assessment.wall.points import Points
from pipespan.assessment.wall.trials import Rule, wherever_measured
from pipespan.codes.api5l.walls import next_standard_diameter, next_standard_wall
from pipespan.design.empty_phase import added_phase, laid_empty
from pipespan.design.pipe_alone import pipe_alone
from pipespan.errors import InputError
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.phase import Phase
from pipespan.model.wall import WallPart, WallSpec
from pipespan.parallel import SERIAL, Workers
from pipespan.results.case import Results
from pipespan.results.check import Check, Verdict, governing, worst_by_name
from pipespan.results.wall import SectionWall, WallChecks, WallDesign, WallNeed, WallResults
from pipespan.wording import kp_ranges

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
    if not spec.parts:
        return WallResults(check_wall(case, spec), _design(designed, spec), warnings=warnings)
    points = {part.stretch: part for part in spec.parts}
    sections = []
    for pipe, stretches in along.families(points).items():
        parts = [points[stretch] for stretch in stretches]
        checks = _worst(
            [
                _check_parts(case, spec, [p for p in parts if p.stretch.pipe == one])
                for one in dict.fromkeys(stretch.pipe for stretch in stretches)
            ]
        )
        sections.append(
            SectionWall(along.extents(stretches), checks, _design(along.of_pipe(designed, pipe), _at(spec, parts)))
        )
    design = max(
        (one.design for one in sections),
        key=lambda one: (one.governing.wall_thickness or np.inf) if one.governing else 0.0,
    )
    return WallResults(_worst([one.checks for one in sections]), design, tuple(sections), warnings=warnings)


def _at(spec: WallSpec, parts: Sequence[WallPart]) -> WallSpec:
    kp, depth = np.concatenate([part.kp for part in parts]), np.concatenate([part.depth for part in parts])
    return replace(spec, kp=kp, depth=depth, parts=())


def _check_parts(case: Case, spec: WallSpec, parts: Sequence[WallPart]) -> WallChecks:
    """The checks on parts that have the same pipe. Each says where that lies."""
    found = check_wall(along.of_pipe(case, parts[0].stretch.pipe), _at(spec, parts))
    note = f"for the section {kp_ranges(along.extents([part.stretch for part in parts]))}"
    phases = {
        phase: {name: replace(check, notes=(*check.notes, note)) for name, check in checks.items()}
        for phase, checks in found.phases.items()
    }
    return replace(found, phases=phases)


def _worst(found: Sequence[WallChecks]) -> WallChecks:
    """Each check from the pipe on which it is worst. The wall is that of the pipe which is worst of all."""

    def severity(one: WallChecks) -> tuple[int, float]:
        check = governing(check for _, check in one.each())
        return check.severity if check else (0, 0.0)

    phases = {
        name: worst_by_name(check for one in found for check in one.phases[name].values()) for name in found[0].phases
    }
    bore = worst_by_name(one.bore for one in found if one.bore).get("bore")
    return WallChecks(max(found, key=severity).wall_thickness, phases, bore)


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

    left = case.pipe.wall_lost + _THINNEST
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
