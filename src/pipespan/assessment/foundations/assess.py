"""Every check on every foundation, from the results of the phases on the settled supports."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from pipespan import intervals
from pipespan.assessment.foundations.checks import BY_HAND, check_settlement, check_standing
from pipespan.assessment.foundations.flow import Hold, storm_at
from pipespan.assessment.foundations.founded import TOLERANCE, Founded
from pipespan.assessment.foundations.pipe_load import Resting, spacing_at
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING
from pipespan.model.along import section_at
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.model.phase import Phase
from pipespan.results.check import Check, by_name
from pipespan.results.foundations import AS_LAID, FoundationLoad, FoundationResult, FoundationResults
from pipespan.results.phase import PhaseResult
from pipespan.wording import listing

# In metres: a pipe that has moved less than this sideways puts next to no friction on its support.
_AT_REST = 1e-4


def assess_foundations(
    case: Case,
    founded: Sequence[Founded],
    phases: Mapping[str, PhaseResult],
    first: tuple[Resting, Mapping[str, Check]] | str | None,
    settlements: Mapping[str, float],
    iterations: int,
) -> FoundationResults:
    """Every foundation's checks. `phases` were solved with the `settlements`.

    `first` is the pipe as laid, before any of them, with its static strength, or why that has no solution.
    """
    states = {name: Resting(one.supports, intervals.of(one.spans), one.sliding) for name, one in phases.items()}
    laid, strength = first if isinstance(first, tuple) else (None, {})
    laid = laid and laid._replace(sliding=phases[case.phases[0].name].sliding)
    if isinstance(first, str):
        strength = by_name(GLOBAL_BUCKLING.failed(first))
    supports = tuple(
        _beside(_support(case, one, states, laid, settlements[one.support.id]), neighbour)
        for one, neighbour in zip(founded, _overlapped(founded), strict=True)
    )
    bare = listing([support.id for support in case.supports if not support.foundation])
    unfounded = f"No foundation is given for {bare}, so none is checked and no settlement is applied there."
    return FoundationResults(
        supports,
        strength,
        iterations,
        max(abs(support.settlement - settlements[support.id]) for support in supports),
        warnings=(unfounded,) if bare else (),
        assumptions=(
            "Each support settles once, under its greatest reaction of all phases, and stands at that level in every "
            "phase.",
            "The wave and the current of a phase's storm act together, square to the pipe and to a support's face.",
            "The wave on a support is a regular one of the state's wave_height and wave_period, or else the storm's "
            "highest wave and Tp.",
        ),
    )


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
    left_out = float(footing.exact.settlement(weight + reaction) - footing.settlement(weight + reaction))
    unknown = check.reason
    if check.demand is not None and check.capacity is not None and check.demand + left_out > check.capacity:
        check = check.unless(f"the support would settle more than is allowed; {BY_HAND}")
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
        settlement_unknown=unknown,
        settlement_left_out=left_out,
    )


def _doubted(check: Check, reason: str) -> Check:
    return replace(check.unless(reason), reason=check.reason or reason)


def _load(case: Case, one: Founded, height: float, phase: Phase, state: Resting) -> FoundationLoad | None:
    result = next((result for result in state.supports if result.id == one.support.id), None)
    if result is None:
        return None
    section = section_at(case, case.section(phase), one.support.kp)
    spacing = spacing_at(one.support, case.supports)
    storm = storm_at(case, phase.storm, result.kp, one.depth)
    standing = partial(check_standing, case, section, one.footing, height, storm)
    # The force in surf holds a margin, and no check passes there anyway.
    sliding = None if isinstance(storm, str) or storm.doubt else state.sliding.get(result.id)
    force, in_trials = (sliding.force or 0.0, sliding.in_trials) if sliding else (0.0, 0.0)
    hold = Hold(result.reaction, state.held_length(result), force - in_trials, one.support.fastened)
    checks = standing(hold)
    if abs(result.lateral_movement) > section.diameter / 2:
        slides = f"the pipe slides {abs(result.lateral_movement):.1f} m on it, and so drags it and loads it off centre"
        checks = {name: check.unless(f"{slides}: check the slab for that by hand") for name, check in checks.items()}
    elif abs(result.lateral_movement) > _AT_REST and not hold.fastened:
        drag = _greatest_friction(case, one.support, phase) * result.reaction
        pushes = f"the pipe starts to move sideways, and may drag it with {drag / 1e3:,.1f} kN"
        checks = _unless_worse(checks, standing(hold._replace(drag=drag)), pushes)
    if in_trials:
        pushes = f"in a shutdown or a trial of the buckles, the pipe pushes it sideways with {force / 1e3:,.1f} kN"
        checks = _unless_worse(checks, standing(hold._replace(force=force)), pushes)
    return FoundationLoad(phase.name, result.reaction, spacing and spacing * section.submerged_weight, checks)


def _unless_worse(checks: Mapping[str, Check], worse: Mapping[str, Check], why: str) -> dict[str, Check]:
    reason = f"{why}: enlarge the slab"
    return {name: check.unless(reason if worse[name].is_obstacle else None) for name, check in checks.items()}


def _greatest_friction(case: Case, support: Support, phase: Phase) -> float:
    """Between a support and a pipe that moves in plan. One that gives none takes that of the soil."""
    ratio, soil = case.coefficients["greatest_friction_ratio"], case.soil_at(support.kp)
    if support.friction is not None:
        return support.greatest_friction or ratio * support.friction
    best = phase.lateral_friction or soil.lateral_friction or case.coefficients["buckling_lateral_friction"]
    return max(ratio * best, soil.greatest_lateral_friction or 0.0)


def _overlapped(founded: Sequence[Founded]) -> list[str | None]:
    """For each support, the name of another whose slab takes some of its room."""
    kp, width = np.array([(one.support.kp, one.footing.kind.width) for one in founded]).T
    overlaps = (np.abs(kp[:, None] - kp) < (width[:, None] + width) / 2 - 1e-6) & ~np.eye(len(kp), dtype=bool)
    return [founded[int(row.argmax())].support.id if row.any() else None for row in overlaps]


def _beside(found: FoundationResult, neighbour: str | None) -> FoundationResult:
    """Slabs that overlap share their soil, and each was checked as if it had all of it."""
    if neighbour is None:
        return found
    reason = f'its slab overlaps that of support "{neighbour}"; move them apart, or describe them as one'

    def doubted(load: FoundationLoad) -> FoundationLoad:
        return replace(load, checks={name: check.unless(reason) for name, check in load.checks.items()})

    return replace(
        found,
        settlement_check=found.settlement_check.unless(reason),
        settlement_unknown=found.settlement_unknown or reason,
        phases={name: doubted(load) for name, load in found.phases.items()},
        as_laid=doubted(found.as_laid) if found.as_laid else None,
    )
