"""What the supports mean for the lines that the pipe crosses: the load on them, and whether the clearance is sure."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from pipespan.assessment.foundations.checks import BY_HAND
from pipespan.assessment.foundations.founded import lies_over
from pipespan.model.case import Case
from pipespan.model.layout import Crossed
from pipespan.model.soil import Soil
from pipespan.results.check import Check, Formula, Symbol, Verdict, by_name
from pipespan.results.foundations import FoundationResults
from pipespan.results.phase import CrossedResult, PhaseResult
from pipespan.wording import named

# A support further than this from a crossed line has no bearing on its clearance.
_REACH = 100.0
_SOFT = ("very soft clay", "soft clay")

CROSSED_LOAD = Formula(
    "load",
    "Load on the crossed line",
    "Statics, against the case's crossed.allowed_load",
    "kN",
    ("R + R_s + W_s <= F_max",),
    (
        Symbol("R", "kN", "reaction of the pipe on the line itself"),
        Symbol("R_s", "kN", "reaction of the pipe on the supports that lie on the line"),
        Symbol("W_s", "kN", "submerged weight of those supports, where a foundation gives it"),
        Symbol("F_max", "kN", "allowed load"),
    ),
    "the crossed line carries too much: put the supports beside it, or bridge it",
)


def with_crossed_lines(
    case: Case, phases: Mapping[str, PhaseResult], foundations: FoundationResults | None
) -> dict[str, PhaseResult]:
    """The phases, in which no clearance passes that a settlement left out could use up, with the loads on the lines."""
    return {
        name: replace(phase, crossed=tuple(_line(case, phase, line, foundations) for line in phase.crossed))
        for name, phase in phases.items()
    }


def _line(case: Case, phase: PhaseResult, line: CrossedResult, foundations: FoundationResults | None) -> CrossedResult:
    doubt = next(_doubts(case, phase, line, foundations), None)
    line = replace(line, checks={**line.checks, "clearance": line.checks["clearance"].unless(doubt)})
    return _loaded(case, phase, line, foundations)


def _loaded(case: Case, phase: PhaseResult, line: CrossedResult, found: FoundationResults | None) -> CrossedResult:
    """A line is far stiffer than the soil beside it, so it takes all that a support on it carries."""
    crossed = next(one for one in case.crossed if one.id == line.id)
    over = {support.id for support in case.supports if not support.bridges and lies_over(case, support, crossed)}
    reactions = {one.id: one.reaction for one in phase.supports if one.id in over}
    weight = 0.0
    for one in (one for one in (found.supports if found else ()) if one.id in reactions):
        weight += one.weight
        if one.as_laid and phase.name == case.phases[0].name:
            reactions[one.id] = max(reactions[one.id], one.as_laid.reaction)
    carried = sum(reactions.values())
    if line.load + carried + weight <= 0:
        return line
    check = _check_load(crossed, list(reactions), R=line.load, R_s=carried, W_s=weight)
    added = carried + weight
    return replace(line, load=line.load + added, through_supports=added, checks={**line.checks, **by_name(check)})


def _check_load(line: Crossed, supports: list[str], **loads: float) -> Check:
    if line.allowed_load is None:
        source = named("support", supports) if supports else "the pipe"
        bridge = ", or set supports.bridges = true for a support that spans the line" * bool(supports)
        return CROSSED_LOAD.not_assessed(f"the line carries {source}; give its allowed_load{bridge}")
    check = CROSSED_LOAD.check(sum(loads.values()), line.allowed_load, F_max=line.allowed_load, **loads)
    if check.verdict == Verdict.FAIL and line.height <= 0:
        reason = "the line is buried, and the share of the load that reaches it is not known; bridge it"
        return replace(check, verdict=Verdict.NOT_ASSESSED, reason=reason)
    return check


def _doubts(case: Case, phase: PhaseResult, line: CrossedResult, found: FoundationResults | None) -> Iterator[str]:
    founded = {one.id: one for one in found.supports if abs(one.kp - line.kp) < _REACH} if found else {}
    for one in founded.values():
        if one.settlement_unknown:
            yield f'the settlement of support "{one.id}" is not known: {one.settlement_unknown}'
    carrying = _carrying(phase, line.kp)
    for support in (support for support in case.supports if support.id in carrying):
        if support.foundation is None and support.stiffness is None and _is_soft(case.soil_at(support.kp)):
            yield f'support "{support.id}" stands on soft soil and would settle; give it a foundation, or a stiffness'
    spare = line.clearance - (line.checks["clearance"].demand or 0.0)
    if any(founded[name].settlement_left_out > max(spare, 0.0) for name in carrying if name in founded):
        yield f"the supports may settle by more than the clearance has to spare; {BY_HAND}"


def _carrying(phase: PhaseResult, kp: float) -> set[str]:
    """The nearest loaded support on each side, which set the pipe's level there."""
    loaded = [one for one in phase.supports if one.reaction > 0 and abs(one.kp - kp) < _REACH]
    sides = ([one for one in loaded if sign * (one.kp - kp) >= 0] for sign in (-1, 1))
    return {min(side, key=lambda one: abs(one.kp - kp)).id for side in sides if side}


def _is_soft(soil: Soil) -> bool:
    return soil.type in _SOFT if soil.compression_index is None else soil.compression_index > 0
