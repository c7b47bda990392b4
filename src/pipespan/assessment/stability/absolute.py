"""Absolute lateral stability, following the method of DNV-RP-F109."""

from dataclasses import replace

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.assessment.flow import flow_at_pipe
from pipespan.assessment.stability.balance import Balance, Setting, customary_friction, lateral_friction
from pipespan.codes.f109 import loads
from pipespan.codes.f109 import soil as f109_soil
from pipespan.codes.f109.tables import LEAST_KEULEGAN_CARPENTER, SAFETY_CLASS_FACTOR
from pipespan.hydro.spectrum import peak_enhancement
from pipespan.model.soil import Soil
from pipespan.results.check import Formula, Symbol

_LOADS = (
    Symbol("D", "mm", "diameter over all coatings"),
    Symbol("rho", "kg/m^3", "density of the water"),
    Symbol("U", "m/s", "velocity U* of the storm's largest oscillation"),
    Symbol("V", "m/s", "current V* over the pipe's height, normal to the pipe"),
    Symbol("CZ", "", "peak vertical load coefficient"),
    Symbol("r_z", "", "vertical reduction: penetration, trench and permeable bed"),
    Symbol("FZ", "N/m", "peak vertical load"),
    Symbol("gamma_SC", "", "safety class factor"),
    Symbol("ws", "N/m", "submerged weight"),
)
SLIDING = Formula(
    "f109_sliding",
    "Lateral, F109",
    "DNV-RP-F109, 3.6, eq. 3.38",
    "N/m",
    (
        "U = (Us / 2) (y + 0.5772 / y), y = sqrt(2 ln(T_storm / Tu));  K = U T / D;  M = V / U",
        "FY = r_y 0.5 rho D CY (U + V)^2;  FZ = r_z 0.5 rho D CZ (U + V)^2",
        "gamma_SC (FY + mu FZ) <= (mu cos b - sin b) ws + FR",
    ),
    (
        Symbol("h", "m", "water depth"),
        Symbol("Hs", "m", "significant wave height"),
        Symbol("Tp", "s", "peak period"),
        Symbol("Us", "m/s", "significant velocity at the bed, after heading and spreading"),
        Symbol("Tu", "s", "its zero-upcrossing period"),
        Symbol("T_storm", "s", "length of the storm"),
        Symbol("T", "s", "period T* of the largest oscillation"),
        *_LOADS,
        Symbol("K", "", "Keulegan-Carpenter number K*"),
        Symbol("M", "", "ratio M* of current to wave"),
        Symbol("CY", "", "peak horizontal load coefficient"),
        Symbol("zp", "mm", "initial penetration that earns credit"),
        Symbol("zt", "m", "depth of the trench"),
        Symbol("r_y", "", "horizontal reduction: penetration and trench"),
        Symbol("FY", "N/m", "peak horizontal load"),
        Symbol("mu", "", "lateral friction"),
        Symbol("b", "deg", "slope of the bed across the pipe"),
        Symbol("FR", "N/m", "passive resistance of the soil"),
    ),
    "the pipe can move in the storm: it needs more weight, a trench or burial",
)
LIFTING = Formula(
    "f109_lifting",
    "Lift, F109",
    "DNV-RP-F109, 3.6, eq. 3.39",
    "N/m",
    ("FZ = r_z 0.5 rho D CZ (U + V)^2", "gamma_SC FZ <= ws"),
    _LOADS,
    "the pipe can lift off in the storm: it needs more weight, a trench or burial",
)


def absolute_balances(setting: Setting) -> tuple[Balance, Balance] | None:
    """Sliding and lifting, or None for a soil of no type."""
    case, zone, soil = setting.case, setting.zone, setting.stretch.soil
    customary, given = customary_friction(case, soil), lateral_friction(case, soil, setting.phase)
    if customary is None or given is None:
        return None
    # A friction chosen for the Morison method already stands for the passive resistance, which is added here.
    friction, section = min(customary, given), case.section(setting.phase)
    diameter, weight = section.diameter, section.submerged_weight
    wave, penetration = _design_oscillation(setting), _penetration(setting, diameter)
    current = setting.current(diameter) * np.sin(zone.current_angle)
    across, upward = _reductions(setting, diameter, penetration)
    peak = loads.peak_loads(wave["U"], wave["T"], current, diameter, case.sea.density, across, upward)
    passive = _passive_resistance(setting, weight - peak.vertical, diameter, penetration)
    factor = _safety_factor(setting)
    values: dict[str, ArrayLike] = {
        **wave,
        "D": diameter,
        "rho": case.sea.density,
        "V": current,
        "K": peak.keulegan_carpenter,
        "M": peak.current_ratio,
        "CY": peak.horizontal_coefficient,
        "CZ": peak.vertical_coefficient,
        "zp": penetration * diameter,
        "zt": zone.trench_depth,
        "r_y": across,
        "r_z": upward,
        "FY": peak.horizontal,
        "FZ": peak.vertical,
        "gamma_SC": factor,
        "mu": friction,
        "b": zone.bed_slope,
        "FR": passive,
        "ws": weight,
    }
    grip = friction * np.cos(zone.bed_slope) - np.sin(zone.bed_slope)
    # Two negatives, a floating pipe on a steep slope, must not make a resistance.
    held = np.where(weight > 0, grip * weight + passive, friction * weight)
    return (
        Balance(SLIDING, factor * (peak.horizontal + friction * peak.vertical), held, values),
        Balance(LIFTING, factor * peak.vertical, weight, values),
    )


def sliding_notes(sliding: Balance, soil: Soil) -> list[str]:
    """What the reader should know of one pipe's check."""
    value = {name: float(floats(sliding.values[name])) for name in ("K", "M", "U", "zp", "ws")}
    notes = []
    if value["U"] > 0 and value["K"] < LEAST_KEULEGAN_CARPENTER and value["M"] > 2:
        notes.append("K* is below 2.5 and M* above 2, where pipespan caps the growth of CY by a rule of its own")
    if soil.family != "rock" and value["zp"] == 0 and value["ws"] > 0:
        lacking = _missing_strength(soil)
        cause = f"the soil has no {lacking}" if lacking else "it is too deep for the formula"
        notes.append(f"no credit is taken for penetration, since {cause}")
    return notes


def _missing_strength(soil: Soil) -> str | None:
    name = "undrained_shear_strength" if soil.family == "clay" else "submerged_unit_weight"
    return name if getattr(soil, name) is None else None


def _design_oscillation(setting: Setting) -> dict[str, ArrayLike]:
    state, depth = setting.state, setting.stretch.depth
    at_bed = flow_at_pipe(replace(setting.zone, current_height=None), state, depth, 0.0, 0.0, 1.0)
    storm = 3600 * setting.case.coefficients["f109_storm_hours"]
    return {
        "h": depth,
        "Hs": state.hs,
        "Tp": state.tp,
        "Us": at_bed.wave,
        "Tu": at_bed.period,
        "T_storm": storm,
        "U": loads.design_velocity(at_bed.wave, at_bed.period, storm),
        "T": loads.design_period(at_bed.period, depth, state.gamma or peak_enhancement(state.hs, state.tp)),
    }


def _clay_unit_weight(setting: Setting) -> float:
    return setting.stretch.soil.dry_unit_weight or 1e3 * setting.case.coefficients["f109_clay_unit_weight"]


def _penetration(setting: Setting, diameter: float) -> Floats:
    """zp / D under the heaviest that the pipe has been so far."""
    case, soil = setting.case, setting.stretch.soil
    so_far = case.phases[: [phase.name for phase in case.phases].index(setting.phase.name)]
    weights = np.broadcast_arrays(*(case.section(phase).submerged_weight for phase in (*so_far, setting.phase)))
    heaviest, ratio = np.max(weights, axis=0), floats(0.0)
    if soil.family == "clay" and soil.undrained_shear_strength:
        ratio = f109_soil.clay_penetration(
            heaviest, diameter, soil.undrained_shear_strength, _clay_unit_weight(setting)
        )
    elif soil.family == "sand" and soil.submerged_unit_weight:
        ratio = f109_soil.sand_penetration(heaviest, diameter, soil.submerged_unit_weight)
    return np.where(ratio > case.coefficients["f109_greatest_penetration"], 0.0, ratio)


def _passive_resistance(setting: Setting, contact: Floats, diameter: float, penetration: Floats) -> Floats:
    soil = setting.stretch.soil
    if soil.family == "clay" and soil.undrained_shear_strength:
        strength, unit_weight = soil.undrained_shear_strength, _clay_unit_weight(setting)
        return f109_soil.clay_passive_resistance(contact, diameter, strength, penetration, unit_weight)
    if soil.family == "sand" and soil.submerged_unit_weight:
        return f109_soil.sand_passive_resistance(contact, diameter, soil.submerged_unit_weight, penetration)
    return floats(0.0)


def _reductions(setting: Setting, diameter: float, penetration: Floats) -> tuple[Floats, Floats]:
    zone, values = setting.zone, setting.case.coefficients
    sunk = loads.penetration_reductions(penetration)
    horizontal, vertical = values.row("f109_trench_exponents")
    trench = loads.trench_reductions(
        zone.trench_depth / diameter, zone.trench_slope, horizontal, vertical, values["f109_greatest_trench"]
    )
    permeable = setting.spec.permeable_bed and setting.stretch.soil.family == "sand"
    return sunk[0] * trench[0], sunk[1] * trench[1] * (loads.PERMEABLE_REDUCTION if permeable else 1.0)


def _safety_factor(setting: Setting) -> float:
    spec, bed = setting.spec, "clay" if setting.stretch.soil.family == "clay" else "sand"
    tabulated = SAFETY_CLASS_FACTOR[spec.region.replace(" ", "_")][bed][setting.phase.safety_class]
    return spec.f109_safety_factor or tabulated
