"""What the supports mean for the lines that the pipe crosses: whether their clearance is certain."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from pipespan.assessment.foundations.checks import BY_HAND
from pipespan.model.case import Case
from pipespan.model.soil import Soil
from pipespan.results.foundations import FoundationResults
from pipespan.results.phase import CrossedResult, PhaseResult

# A support further than this from a crossed line has no bearing on its clearance.
_REACH = 100.0
_SOFT = ("very soft clay", "soft clay")


def with_crossed_lines(
    case: Case, phases: Mapping[str, PhaseResult], foundations: FoundationResults | None
) -> dict[str, PhaseResult]:
    """The phases, in which no clearance passes that a settlement left out could use up."""
    return {
        name: replace(phase, crossed=tuple(_line(case, phase, line, foundations) for line in phase.crossed))
        for name, phase in phases.items()
    }


def _line(case: Case, phase: PhaseResult, line: CrossedResult, foundations: FoundationResults | None) -> CrossedResult:
    doubt = next(_doubts(case, phase, line, foundations), None)
    return replace(line, checks={**line.checks, "clearance": line.checks["clearance"].unless(doubt)})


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
