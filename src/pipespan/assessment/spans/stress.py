"""Hoop, longitudinal and combined stress."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.spans.loads import LOAD_SYMBOLS, Loads, at
from pipespan.assessment.steel import Steel
from pipespan.codes.asme import stress as asme
from pipespan.results.check import Check, Formula, Symbol

_SOURCES = {"B31.8": "ASME B31.8, Table A842.2.2-1", "B31.4": "ASME B31.4, Table A402.3.5-1"}
_COMBINED = {
    "tresca": (asme.tresca_stress, "S_c = max(|S_L - S_h|, |S_L|, |S_h|)"),
    "von mises": (asme.von_mises_stress, "S_c = sqrt(S_h^2 - S_h S_L + S_L^2)"),
}
_PARTS = ("hoop", "longitudinal", "combined")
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
    pipe, settings = steel.pipe, steel.case.analysis
    area, modulus = pipe.steel_area(steel.wall), pipe.section_modulus(steel.wall)
    moment, wall_force = loads.resultant(), steel.wall_force(loads.force)
    axial, bending = wall_force / area, moment.max(axis=0) / modulus
    hoop = asme.hoop_stress(steel.internal_pressure - steel.external_pressure, steel.diameter, steel.wall)
    equivalent = _COMBINED[settings.combined_stress][0](np.stack([axial + bending, axial - bending]), hoop).max(axis=0)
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
    point = int((utilisation + 1e-9 * ratios[2]).argmax())
    part = max(range(3), key=lambda index: at(ratios[index], point))
    check = stress_formula(steel).check(
        at(parts[part][0], point),
        at(parts[part][1], point) * pipe.smys,
        (f"{_PARTS[part]} stress governs",),
        **loads.values(int(moment[:, point].argmax()), point),
        Ds=steel.diameter,
        t=steel.wall,
        p_i=at(steel.internal_pressure, point),
        p_e=at(steel.external_pressure, point),
        N=wall_force[point],
        A=area,
        Z=modulus,
        SMYS=pipe.smys,
        F_h=at(hoop_factor, point),
        S_h=at(hoop, point),
        S_L=axial[point] + np.copysign(bending[point], axial[point]),
        S_c=equivalent[point],
    )
    return Stresses(check, utilisation, equivalent)
