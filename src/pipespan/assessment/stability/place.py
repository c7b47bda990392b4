"""All the checks on the pipe that rests in one stretch in one phase."""

import math
from collections.abc import Iterator
from dataclasses import replace

from pipespan.arrays import floats
from pipespan.assessment.stability.absolute import LIFTING, SLIDING, absolute_balances, sliding_notes
from pipespan.assessment.stability.balance import (
    Balance,
    customary_friction,
    lateral_friction,
    pipe_states,
    worst_state,
)
from pipespan.assessment.stability.exposure import EMERGED, Exposure, expose
from pipespan.assessment.stability.morison import MORISON, morison_balance
from pipespan.assessment.stability.vertical import check_sinking, flotation_balance
from pipespan.model.case import Case
from pipespan.model.pipe import CONCRETE
from pipespan.model.stability import StabilitySpec
from pipespan.results.check import Check, Verdict, by_name
from pipespan.results.stability import Place

THEORY_NAMES = {
    "airy": "Airy",
    "stokes2": "Stokes 2nd order",
    "stokes5": "Stokes 5th order",
    "stream": "stream function",
}
NO_FRICTION = "the soil has no type and no lateral_friction"
_FORMULAS = {"morison": (MORISON,), "f109": (SLIDING, LIFTING)}


def deciding_methods(spec: StabilitySpec) -> tuple[str, ...]:
    """The lateral methods that set the verdict."""
    return tuple(_FORMULAS) if spec.method == "both" else (spec.method,)


def lateral_balances(exposure: Exposure, method: str) -> tuple[Balance, ...] | str:
    """The balances of one method, or why it cannot be used."""
    setting = exposure.setting
    if setting is None:
        return str(exposure.reason)
    if method == "f109":
        return absolute_balances(setting) or "F109 needs the soil's type"
    if exposure.wave is None:
        return str(exposure.reason)
    friction = lateral_friction(setting.case, setting.stretch.soil, setting.phase)
    return NO_FRICTION if friction is None else (morison_balance(setting, exposure.wave, friction),)


def check_place(case: Case, spec: StabilitySpec, exposure: Exposure) -> Place:
    """The case's pipe in that sea."""
    section = case.section(exposure.phase)
    states = pipe_states(case.pipe, exposure.phase, spec)
    each = [_confirmed(replace(case, pipe=pipe), spec, exposure) for pipe in states.values()]
    checks = by_name(*(worst_state(dict(zip(states, same, strict=True))) for same in zip(*each, strict=True)))
    weights = (section.submerged_weight, section.specific_gravity)
    return Place(exposure.stretch, exposure.phase.name, exposure.design_wave, *weights, checks)


def _confirmed(case: Case, spec: StabilitySpec, exposure: Exposure) -> list[Check]:
    checks = _checks(case, spec, exposure)
    if exposure.by_valid_theory:
        checks = list(map(unless_theory_flatters, checks, _checks(case, spec, exposure.by_valid_theory)))
    # A pipe that F109 passes has met the storm's largest wave.
    by_f109 = all(check.verdict == Verdict.PASS for check in checks if check.name in (SLIDING.name, LIFTING.name))
    for reason, worst, other in unstated(case, spec, exposure, met_highest=by_f109):
        tried = zip(checks, _checks(worst, spec, other), strict=True)
        checks = [check.unless(reason if worse.is_obstacle else None) for check, worse in tried]
    return checks


def unstated(
    case: Case, spec: StabilitySpec, exposure: Exposure, *, met_highest: bool = False
) -> Iterator[tuple[str, Case, Exposure]]:
    """The pipe and the sea with each default that may flatter them at its worst, and what to say if that fails it.

    Each keeps those before it, since they may all be wrong at once. So may a wave theory that the case chose.
    """
    for reason, worst, other in _at_their_worst(case, spec, exposure, met_highest):
        yield reason, worst, other
        if valid := other.by_valid_theory:
            yield reason, worst, replace(other, wave=valid.wave, reason=valid.reason)


def _at_their_worst(
    case: Case, spec: StabilitySpec, exposure: Exposure, met_highest: bool
) -> Iterator[tuple[str, Case, Exposure]]:
    soil, phase, pipe = exposure.stretch.soil, exposure.phase, case.pipe
    given = exposure.stretch.zone and exposure.stretch.zone.state(phase.storm)
    by_hs = spec.method == "morison" and given and given.hs and given.wave_height is None
    if by_hs and not (spec.significant_wave or met_highest):
        exposure = expose(case, spec, exposure.stretch, phase, highest=True)
        cure = "give the state's wave_height, or accept that with stability.significant_wave = true"
        yield f"it passes under the significant wave, but not under the storm's highest: {cure}", case, exposure
    if (setting := exposure.setting) is None:
        return
    if not (spec.region_is_known or spec.f109_safety_factor) and spec.method != "morison":
        setting = replace(setting, spec=replace(spec, region="gulf of mexico cyclone"))
        reason = "it passes with the North Sea's safety factor, but not with that for cyclones: give stability.region"
        yield reason, case, (exposure := replace(exposure, setting=setting))
    rough = any(layer.kind == CONCRETE and layer.thickness > 0 for layer in case.pipe.coatings)
    usual = customary_friction(case, soil)
    if usual and not rough and phase.lateral_friction is None and soil.lateral_friction is None:
        low = replace(phase, lateral_friction=usual * case.coefficients["least_friction_ratio"])
        reason = "it passes with the friction of concrete, which the pipe lacks: give soil.lateral_friction"
        yield reason, case, (exposure := replace(exposure, phase=low, setting=replace(setting, phase=low)))
    if phase.is_aged and pipe.corrosion_allowance and not spec.metal_loss_is_known:
        worn = replace(pipe, wall_thickness=pipe.wall_thickness - pipe.corrosion_allowance)
        reason = "it does not pass once the corrosion allowance is lost: give stability.mean_metal_loss"
        yield reason, replace(case, pipe=worn), exposure


def unless_theory_flatters(check: Check, by_valid_theory: Check) -> Check:
    """A check by a wave theory that does not hold passes only if it would by one that does."""
    reason = "the chosen wave theory does not hold here, and it does not pass by one that does; remove wave_theory"
    return check.unless(None if by_valid_theory.verdict == Verdict.PASS else reason)


def _checks(case: Case, spec: StabilitySpec, exposure: Exposure) -> list[Check]:
    exposure, section = exposure.of_pipe(case.pipe), case.section(exposure.phase)
    surf = exposure.surf(section.diameter)
    checks: list[Check] = []
    for method, formulas in _FORMULAS.items():
        balances = EMERGED if surf == EMERGED else lateral_balances(exposure, method)
        if isinstance(balances, str):
            found = [formula.not_assessed(balances) for formula in formulas]
        else:
            found = [_lateral_check(balance, exposure, spec, surf) for balance in balances]
        checks += found if method in deciding_methods(spec) else map(_informative, found)
    checks.append(flotation_balance(section, spec.least_specific_gravity).check())
    if sinking := check_sinking(section, exposure.stretch.soil):
        checks.append(sinking)
    return checks


def _lateral_check(balance: Balance, exposure: Exposure, spec: StabilitySpec, surf: str | None) -> Check:
    check = balance.check(*_notes(balance, exposure, spec), *([surf] if surf and balance.margin < 0 else []))
    slope, friction = check.value("b"), check.value("mu")
    if check.verdict == Verdict.FAIL and slope and friction and math.tan(slope) >= friction:
        return replace(check, reason="the bed is too steep for friction to hold the pipe, whatever its weight")
    return check.unless(surf)


def _notes(balance: Balance, exposure: Exposure, spec: StabilitySpec) -> list[str]:
    formula = balance.formula
    notes = sliding_notes(balance, exposure.stretch.soil) if formula is SLIDING else []
    if formula is MORISON and exposure.wave:
        name = {"mousselli": "Mousselli's", "dnv 1981": "DNV 1981"}.get(str(spec.coefficients), "the case's own")
        notes.append(f"{THEORY_NAMES[exposure.wave.theory]} wave, with {name} coefficients")
        if exposure.setting and exposure.wave.height < 0.999 * exposure.setting.state.design_wave[0]:
            notes.append("H is lowered to that of the steady wave that stirs the bed most at this depth")
        if exposure.outside_theory:
            notes.append("the chosen wave theory does not hold here")
    if floats(balance.values["ws"]) <= 0:
        notes.append("the pipe floats")
    return notes


def _informative(check: Check) -> Check:
    return replace(check, formula=replace(check.formula, informative=True))
