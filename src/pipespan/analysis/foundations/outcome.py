"""The results of the foundations, from those of the phases on the settled supports."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from pipespan.analysis.foundations.reactions import Resting, as_laid, spacing_at
from pipespan.analysis.foundations.settling import TOLERANCE, Founded
from pipespan.assessment.foundations.checks import check_settlement, check_standing
from pipespan.assessment.foundations.flow import storm_at
from pipespan.assessment.foundations.footing import Footing
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING
from pipespan.display import Display
from pipespan.model.case import Case
from pipespan.model.phase import Phase
from pipespan.results.check import Check, by_name
from pipespan.results.foundations import AS_LAID, FoundationLoad, FoundationResult, FoundationResults
from pipespan.results.phase import CrossedResult, PhaseResult
from pipespan.wording import listing

# A support further than this from a crossed line has no bearing on its clearance.
_REACH = 100.0
_MANY_SUBLAYERS = 20


def foundation_results(
    case: Case,
    founded: Sequence[Founded],
    phases: Mapping[str, PhaseResult],
    settlements: Mapping[str, float],
    iterations: int,
) -> FoundationResults:
    """Every foundation's checks. `phases` were solved with the `settlements`."""
    states = {
        name: Resting(phase.supports, np.array([(s.kp_start, s.kp_end) for s in phase.spans]).reshape(-1, 2))
        for name, phase in phases.items()
    }
    first = as_laid(case)
    laid, strength = first if isinstance(first, tuple) else (None, {})
    if isinstance(first, str):
        strength = by_name(GLOBAL_BUCKLING.failed(first))
    supports = tuple(_support(case, one, states, laid, settlements[one.support.id]) for one in founded)
    return FoundationResults(
        supports,
        strength,
        iterations,
        max(abs(support.settlement - settlements[support.id]) for support in supports),
        warnings=tuple(_warnings(case, founded, supports, phases)),
        assumptions=(
            "Each support settles once, under its greatest reaction of all phases, and stands at that level in every "
            "phase.",
            "The wave and the current of a phase's storm act together, square to the pipe and to a support's face.",
            "The wave on a support is a regular one of the state's wave_height and wave_period, or else its Hs and Tp.",
        ),
    )


def qualified_phases(phases: Mapping[str, PhaseResult], foundations: FoundationResults) -> dict[str, PhaseResult]:
    """The phases, in which no clearance passes beside a support whose settlement is not known."""
    unknown = [s for s in foundations.supports if s.settlement_check.reason]

    def qualified(line: CrossedResult) -> CrossedResult:
        near = next((s for s in unknown if abs(s.kp - line.kp) < _REACH), None)
        reason = f'the settlement of support "{near.id}" is not known: {near.settlement_check.reason}' if near else None
        return replace(line, checks={name: check.unless(reason) for name, check in line.checks.items()})

    return {name: replace(phase, crossed=tuple(map(qualified, phase.crossed))) for name, phase in phases.items()}


def _support(
    case: Case, one: Founded, states: Mapping[str, Resting], laid: Resting | None, applied: float
) -> FoundationResult:
    support, footing, kind = one.support, one.footing, one.footing.kind
    found = [result for state in states.values() for result in state.supports if result.id == support.id]
    height, reaction = one.height(case, found, applied), max((result.reaction for result in found), default=0.0)
    weight = kind.submerged_weight(height, case.sea.density)
    loads = {p.name: load for p in case.phases if (load := _load(case, one, height, p, states[p.name]))}
    before = _load(case, one, height, case.phases[0], laid) if laid else None
    check = check_settlement(footing, height, weight, reaction)
    unsolved = [phase.name for phase in case.phases_with(one.support) if phase.name not in loads]
    if unsolved:
        check = _doubted(check, f'the pipe\'s load on it is not known in phase "{unsolved[0]}", which has no solution')
    elif abs(float(footing.settlement(weight + reaction)) - applied) > 2 * TOLERANCE:
        check = _doubted(check, "the settlements and the reactions did not come to agree")
    immediate, consolidation = footing.immediate(weight + reaction), footing.consolidation(weight + reaction)
    return FoundationResult(
        id=support.id,
        kp=support.kp,
        foundation=kind.name,
        height=height,
        volume=kind.volume(height),
        weight=weight,
        vertical_load=weight + reaction,
        immediate=None if immediate is None else float(immediate),
        consolidation=None if consolidation is None else float(consolidation),
        settlement_check=check,
        phases=loads,
        as_laid=replace(before, phase=AS_LAID) if before else None,
    )


def _doubted(check: Check, reason: str) -> Check:
    return replace(check.unless(reason), reason=check.reason or reason)


def _load(case: Case, one: Founded, height: float, phase: Phase, state: Resting) -> FoundationLoad | None:
    result = next((result for result in state.supports if result.id == one.support.id), None)
    if result is None:
        return None
    section, spacing = case.section(phase), spacing_at(one.support, case.supports)
    storm = storm_at(case, phase.storm, result.kp, one.depth)
    checks = check_standing(case, section, one.footing, height, storm, result.reaction, state.held_length(result))
    return FoundationLoad(phase.name, result.reaction, spacing and spacing * section.submerged_weight, checks)


def _warnings(
    case: Case, founded: Sequence[Founded], supports: Sequence[FoundationResult], phases: Mapping[str, PhaseResult]
) -> Iterator[str]:
    if bare := [support.id for support in case.supports if not support.foundation]:
        yield f"No foundation is given for {listing(bare)}, so none is checked and no settlement is applied there."
    if crowded := _crowded(case, founded):
        yield f"The slabs of {listing(crowded)} overlap another slab or a crossed line. Each is checked as if alone."
    extra = np.array([_finer_settlement(one.footing, s) for one, s in zip(founded, supports, strict=True)])
    finer = f'with influence = "mean" and sublayers = {_MANY_SUBLAYERS}'
    if beyond := [s.id for s, more in zip(supports, extra, strict=True) if 0 <= _spare(s.settlement_check) < more]:
        yield f"{listing(beyond)} would settle more than is allowed {finer}."
    kps = np.array([support.kp for support in supports])
    display = Display(case.units)
    for line in case.crossed:
        more = extra[np.argsort(np.abs(kps - line.kp))[:2]].mean() * (np.abs(kps - line.kp).min() < _REACH)
        clearances = [c.clearance for phase in phases.values() for c in phase.crossed if c.id == line.id]
        spare = min(clearances, default=0.0) - line.required_clearance
        if 0 < spare < more:
            yield (
                f'The clearance over "{line.id}" has {display.quantity(spare, "mm", 0)} to spare, and its supports '
                f"would settle about {display.quantity(more, 'mm', 0)} more {finer}."
            )


def _spare(check: Check) -> float:
    return np.inf if check.demand is None or check.capacity is None else check.capacity - check.demand


def _crowded(case: Case, founded: Sequence[Founded]) -> list[str]:
    """The supports whose slab has no room."""
    slabs = [(one.support.kp, one.footing.kind.width) for one in founded]
    kp, width = np.array([*slabs, *((line.kp, line.outer_diameter) for line in case.crossed)]).T
    overlaps = (np.abs(kp[:, None] - kp) < (width[:, None] + width) / 2 - 1e-6).sum(axis=1)
    return [one.support.id for one, count in zip(founded, overlaps, strict=False) if count > 1]


def _finer_settlement(footing: Footing, result: FoundationResult) -> float:
    """What the more exact methods would add."""
    finer = replace(footing.kind, influence="mean", sublayers=max(footing.kind.sublayers, _MANY_SUBLAYERS))
    return float(Footing(finer, footing.soil).settlement(result.vertical_load)) - result.settlement
