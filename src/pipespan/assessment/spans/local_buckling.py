"""Local buckling under moment, axial force and pressure."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.batch import check_each
from pipespan.assessment.spans.loads import LOAD_SYMBOLS, Loads, at_points
from pipespan.assessment.spans.pressure_level import wherever_measured
from pipespan.assessment.steel import Steel
from pipespan.codes.f101 import combined
from pipespan.results.check import Check, Formula, Symbol

LOCAL_BUCKLING = Formula(
    "local_buckling",
    "Local buckling",
    "DNV-ST-F101, 5.4.6",
    "",
    (
        "M_Sd = sqrt((gamma_F gamma_c M_F + gamma_E M_CF)^2 + (gamma_F gamma_c M_H + gamma_E (M_IL + M_W))^2)",
        "S_Sd = gamma_F gamma_c S",
        "Mp = fy (Ds - t)^2 t;  Sp = fy pi (Ds - t) t",
        "beta = (60 - Ds / t) / 90;  alpha_c = 1 - beta + beta fu / fy",
        "alpha_pm = 1 - (Ds / t) / 130 gamma_F gamma_c R / (3.9 fy t^2)",
        "X = gm M_Sd / (alpha_c alpha_pm Mp) + (gm S_Sd / (alpha_c Sp))^2",
        "x = (p_i - p_e) / p_b;  alpha_p = 1 - beta below x = 2/3, else 1 - 3 beta (1 - x)",
        "P = max(alpha_p x / alpha_c, gm (p_e - p_min) / p_c, 0)",
        "X^2 + P^2 <= 1",
    ),
    (
        *LOAD_SYMBOLS,
        Symbol("p_min", "MPa", "least internal pressure"),
        Symbol("gamma_F", "", "factor on functional load, of the worse combination"),
        Symbol("gamma_E", "", "factor on environmental load, of the worse combination"),
        Symbol("gamma_c", "", "condition factor"),
        Symbol("gm", "", "gamma_m gamma_SC"),
        Symbol("fy", "MPa", "characteristic yield stress"),
        Symbol("fu", "MPa", "characteristic tensile strength"),
        Symbol("p_b", "MPa", "burst pressure"),
        Symbol("p_c", "MPa", "collapse pressure"),
        Symbol("M_Sd", "kN*m", "design moment"),
        Symbol("Mp", "kN*m", "plastic moment"),
        Symbol("Sp", "kN", "plastic axial force"),
        Symbol("alpha_c", "", "flow stress factor"),
        Symbol("R", "kN", "reaction of any support within half a diameter"),
        Symbol("alpha_pm", "", "factor for that point load"),
        Symbol("X", "", "term of moment and axial force"),
        Symbol("P", "", "term of pressure"),
    ),
    "the wall may buckle locally, so add a support or strengthen the pipe",
    squared=True,
)


class Combination(NamedTuple):
    """One load combination: its factors, and the design moment and X (spans, KPs)."""

    functional_factor: float
    environmental_factor: float
    moment: Floats
    load_term: Floats


def condition_factor(steel: Steel) -> float:
    """gamma_c."""
    testing = steel.case.coefficients["hydrotest_gamma_c"] if steel.phase.kind == "hydrotest" else 1.0
    return combined.UNEVEN_SEABED_FACTOR * testing


def combinations(steel: Steel, loads: Loads) -> list[Combination]:
    """Both load combinations."""
    condition, found = condition_factor(steel), []
    for functional, environmental in combined.LOAD_COMBINATIONS.values():
        moment = loads.resultant(functional * condition, environmental)
        axial_ratio = functional * condition * loads.force / steel.plastic_force
        capacity = steel.plastic_moment * steel.point_load_factor(functional * condition * loads.point_load)
        term = combined.load_term(moment / capacity, axial_ratio, steel.flow_stress, steel.resistance_factor)
        found.append(Combination(functional, environmental, moment, term))
    return found


def check_local_buckling(steel: Steel, loads: Loads) -> tuple[Check, Floats]:
    """The check at its worst point, and the utilisation at every point. That is a squared measure of the load."""
    checks, utilisation = local_buckling_checks(steel, loads)
    return checks[0], utilisation[0]


def local_buckling_checks(steel: Steel, loads: Loads) -> tuple[list[Check], Floats]:
    """`check_local_buckling` for each span."""
    checks, utilisation = _local_buckling_checks(steel, loads)
    return wherever_measured(checks, _local_buckling_checks, steel, loads), utilisation


def _local_buckling_checks(steel: Steel, loads: Loads) -> tuple[list[Check], Floats]:
    (first, second), pressure = combinations(steel, loads), np.maximum(*steel.pressure_terms)
    load_term = np.maximum(first.load_term, second.load_term)
    utilisation = load_term**2 + pressure**2
    point, condition = utilisation.argmax(axis=1)[:, None], condition_factor(steel)
    worse = at_points(first.load_term, point) >= at_points(second.load_term, point)
    functional = np.where(worse, first.functional_factor, second.functional_factor)
    environmental = np.where(worse, first.environmental_factor, second.environmental_factor)
    values = {
        "p_i": steel.internal_pressure,
        "p_e": steel.external_pressure,
        "p_min": steel.minimum_pressure,
        "fy": steel.yield_stress,
        "fu": steel.tensile_strength,
        "p_b": steel.burst_pressure,
        "p_c": steel.collapse_pressure,
        "M_Sd": np.where(worse, first.moment, second.moment),
        "Mp": steel.plastic_moment,
        "Sp": steel.plastic_force,
        "alpha_c": steel.flow_stress,
        "R": loads.point_load,
        "alpha_pm": steel.point_load_factor(functional * condition * loads.point_load),
        "X": load_term,
        "P": pressure,
    }
    slenderness, (thickest, thinnest) = steel.diameter / steel.wall, combined.SLENDERNESS_RANGE
    notes = (f"D/t = {slenderness:.1f} is below {thickest:.0f}, so beta is held at 0.5",) * int(slenderness < thickest)
    checks = check_each(
        LOCAL_BUCKLING,
        at_points(utilisation, point),
        1.0,
        [notes] * len(point),
        **loads.values(point, functional * condition, environmental),
        **{name: at_points(value, point) for name, value in values.items()},
        Ds=steel.diameter,
        t=steel.wall,
        gamma_F=functional,
        gamma_E=environmental,
        gamma_c=condition,
        gm=steel.resistance_factor,
    )
    if slenderness > thinnest:
        thin = f"D/t = {slenderness:.1f} is above {thinnest:.0f}, where the criterion does not hold"
        checks = [check.unless(thin) for check in checks]
    factor = condition * max(first.functional_factor, second.functional_factor)
    ratios = factor * np.abs(loads.force / steel.plastic_force).reshape(len(point), -1).max(axis=1)
    for span in np.flatnonzero(ratios >= combined.MAX_AXIAL_RATIO):
        beyond = f"S_Sd/Sp = {ratios[span]:.2f} is not below 0.4, so the criterion does not hold"
        checks[span] = checks[span].unless(beyond)
    return checks, utilisation
