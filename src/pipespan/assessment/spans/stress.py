"""Hoop, longitudinal and combined stress."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.batch import check_each
from pipespan.assessment.spans.loads import LOAD_SYMBOLS, Loads, at_points
from pipespan.assessment.spans.pressure_level import wherever_measured
from pipespan.assessment.steel import Steel
from pipespan.codes.asme import stress as asme
from pipespan.results.check import Check, Formula, Symbol

_SOURCES = {"B31.8": "ASME B31.8, Table A842.2.2-1", "B31.4": "ASME B31.4, Table A402.3.5-1"}
_COMBINED = {
    "tresca": (asme.tresca_stress, "S_c = max(|S_L - S_h|, |S_L|, |S_h|)"),
    "von mises": (asme.von_mises_stress, "S_c = sqrt(S_h^2 - S_h S_L + S_L^2)"),
}
_NOTES = [(f"{part} stress governs",) for part in ("hoop", "longitudinal", "combined")]
_SYMBOLS = (
    *LOAD_SYMBOLS,
    Symbol("N", "kN", "true force in the wall"),
    Symbol("A", "mm^2", "area of the wall t"),
    Symbol("Z", "cm^3", "section modulus of the wall t"),
    Symbol("SMYS", "MPa", "specified minimum yield stress"),
    Symbol("F_h", "", "hoop factor, with the temperature factor"),
    Symbol("S_h", "MPa", "hoop stress"),
    Symbol("S_L", "MPa", "longitudinal stress, on the worse side of the pipe"),
    Symbol("S_c", "MPa", "combined stress, on the worse side of the pipe"),
)
_FORMULAS = {
    (code, name): Formula(
        "stress",
        "Stress",
        source,
        "MPa",
        (
            "M = sqrt((M_F + M_CF)^2 + (M_H + M_IL + M_W)^2)",
            "N = S + p_i A_i - p_e A_e, with the areas of the nominal bore and of Ds",
            "S_h = (p_i - p_e) Ds / (2 t);  S_L = N / A +- M / Z",
            line,
            "|S_h| <= F_h SMYS;  |S_L| <= 0.8 SMYS;  S_c <= 0.9 SMYS",
        ),
        _SYMBOLS,
        "the stress is too high, so add a support or strengthen the pipe",
    )
    for code, source in _SOURCES.items()
    for name, (_, line) in _COMBINED.items()
}


class Stresses(NamedTuple):
    """The check at its worst point, and the utilisation and the combined stress at every point."""

    check: Check
    utilisation: Floats
    combined: Floats


def stress_formula(steel: Steel) -> Formula:
    """The formula, with the case's code and combined stress."""
    return _FORMULAS[steel.case.analysis.stress_code, steel.case.analysis.combined_stress]


def check_stress(steel: Steel, loads: Loads) -> Stresses:
    """The worst of the three limits, under unfactored loads."""
    checks, utilisation, equivalent = stress_checks(steel, loads)
    return Stresses(checks[0], utilisation[0], equivalent[0])


def stress_checks(steel: Steel, loads: Loads) -> tuple[list[Check], Floats, Floats]:
    """`check_stress` for each span."""
    checks, utilisation, equivalent = _stress_checks(steel, loads)
    return wherever_measured(checks, _stress_checks, steel, loads), utilisation, equivalent


def _stress_checks(steel: Steel, loads: Loads) -> tuple[list[Check], Floats, Floats]:
    pipe, settings = steel.pipe, steel.case.analysis
    area, modulus = pipe.steel_area(steel.wall), pipe.section_modulus(steel.wall)
    wall_force = steel.wall_force(loads.force)
    axial, bending = wall_force / area, loads.resultant() / modulus
    hoop = asme.hoop_stress(steel.internal_pressure - steel.external_pressure, steel.diameter, steel.wall)
    equivalent = _COMBINED[settings.combined_stress][0](np.array([axial + bending, axial - bending]), hoop).max(axis=0)
    design = steel.case.coefficients["hydrotest_hoop_factor"] if steel.phase.kind == "hydrotest" else asme.HOOP_FACTOR
    hoop_factor = design * asme.temperature_factor(settings.stress_code, steel.temperature)
    parts = (
        (np.abs(hoop), hoop_factor),
        (np.abs(axial) + bending, asme.LONGITUDINAL_FACTOR),
        (equivalent, asme.COMBINED_FACTOR),
    )
    ratios = [demand / (factor * pipe.smys) for demand, factor in parts]
    utilisation = np.maximum(ratios[0], np.maximum(ratios[1], ratios[2]))
    # Hoop stress is the same all along, so where it governs the point of most combined stress is shown.
    point = (utilisation + 1e-9 * ratios[2]).argmax(axis=1)[:, None]
    worst = at_points(utilisation, point)
    part = np.where(at_points(ratios[0], point) >= worst, 0, np.where(at_points(ratios[1], point) >= worst, 1, 2))
    demand = part.choose([at_points(stress, point) for stress, _ in parts])
    factor = part.choose([at_points(limit, point) for _, limit in parts])
    values = {
        "p_i": steel.internal_pressure,
        "p_e": steel.external_pressure,
        "N": wall_force,
        "F_h": hoop_factor,
        "S_h": hoop,
        "S_L": axial + np.copysign(bending, axial),
        "S_c": equivalent,
    }
    checks = check_each(
        stress_formula(steel),
        demand,
        factor * pipe.smys,
        [_NOTES[index] for index in part.ravel().tolist()],
        **loads.values(point),
        **{name: at_points(value, point) for name, value in values.items()},
        Ds=steel.diameter,
        t=steel.wall,
        A=area,
        Z=modulus,
        SMYS=pipe.smys,
    )
    return checks, utilisation, equivalent
