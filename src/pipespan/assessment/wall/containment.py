"""The wall against internal pressure: DNV-ST-F101's containment, and ASME's hoop stress."""

import numpy as np

from pipespan.assessment.wall.points import DIAMETER, WHERE, Points
from pipespan.codes.asme import stress as asme
from pipespan.codes.f101 import containment, material, pressure
from pipespan.results.check import Check, Formula, Symbol

_THICKER = "the wall is too thin for the pressure"
_GREATEST = "p_l = gamma_inc p + rho g (h_ref + h); in a hydrotest gamma_inc = 1"
_INSIDE = Symbol("p_l", "bar", "local incidental pressure, or the local test pressure")
_OUTSIDE = Symbol("p_e", "bar", "external pressure, at low water")
BURST = Formula(
    "burst",
    "Burst, F101",
    "DNV-ST-F101, 5.4.2",
    "bar",
    (
        _GREATEST,
        "t1 = t - t_fab - t_corr;  p_b = 2 t1 / (Ds - t1) min(fy, fu / 1.15) 2 / sqrt(3)",
        "p_l - p_e <= p_b / (gamma_m gamma_SC)",
    ),
    (
        *WHERE,
        _INSIDE,
        _OUTSIDE,
        DIAMETER,
        Symbol("t_fab", "mm", "fabrication tolerance"),
        Symbol("t_corr", "mm", "corrosion allowance, in operation"),
        Symbol("t1", "mm", "least wall"),
        Symbol("fy", "MPa", "yield stress, after derating and alpha_U"),
        Symbol("fu", "MPa", "tensile strength, likewise"),
        Symbol("p_b", "bar", "burst pressure"),
        Symbol("gamma_m", "", "material factor"),
        Symbol("gamma_SC", "", "safety class factor; that of the low class in a hydrotest"),
    ),
    _THICKER,
)
MILL_TEST = Formula(
    "mill_test",
    "Mill test, F101",
    "DNV-ST-F101, 5.4.2",
    "bar",
    (
        "p_mpt = k 2 t_min / (Ds - t_min) min(0.96 SMYS, 0.84 SMTS)",
        "p_l - p_e <= p_mpt alpha_U / alpha_mpt; in a hydrotest both factors are 1",
    ),
    (
        *WHERE,
        _INSIDE,
        _OUTSIDE,
        DIAMETER,
        Symbol("t_min", "mm", "nominal wall less the fabrication tolerance"),
        Symbol("SMYS", "MPa", "specified minimum yield stress"),
        Symbol("SMTS", "MPa", "specified minimum tensile strength"),
        Symbol("k", "", "end cap factor"),
        Symbol("p_mpt", "bar", "mill test pressure"),
        Symbol("alpha_U", "", "material strength factor"),
        Symbol("alpha_mpt", "", "mill test factor"),
    ),
    "the mill test does not prove the pressure: the wall is too thin",
)
SYSTEM_TEST = Formula(
    "system_test",
    "Test pressure, F101",
    "DNV-ST-F101, 5.4.2",
    "bar",
    ("p_l <= p_lt / alpha_spt",),
    (
        *WHERE,
        Symbol("p_l", "bar", "local incidental pressure"),
        Symbol("p_lt", "bar", "local pressure of the highest hydrotest"),
        Symbol("alpha_spt", "", "system test factor"),
    ),
    "the hydrotest does not prove the incidental pressure: raise the test pressure",
)
HOOP = Formula(
    "hoop",
    "Hoop stress, ASME",
    "ASME B31.8, Table A842.2.2-1; B31.4, Table A402.3.5-1",
    "MPa",
    ("S_h = (p_i - p_e) Ds / (2 t)", "S_h <= F T SMYS"),
    (
        *WHERE,
        Symbol("p_i", "bar", "local design or test pressure"),
        _OUTSIDE,
        DIAMETER,
        Symbol("t", "mm", "nominal wall, less the corrosion allowance in operation"),
        Symbol("F", "", "design factor"),
        Symbol("T", "", "temperature factor, in B31.8 only"),
        Symbol("SMYS", "MPa", "specified minimum yield stress"),
    ),
    _THICKER,
)


def check_burst(points: Points) -> Check | None:
    """Pressure containment."""
    if not points.pressurised:
        return None
    steel, inside = points.steel, points.greatest_pressure
    burst = pressure.burst_pressure(steel.diameter, points.least_wall, steel.yield_stress, steel.tensile_strength)
    factor = material.PRESSURE_CLASS_FACTOR["low" if points.phase.kind == "hydrotest" else points.phase.safety_class]
    return points.worst(
        BURST,
        np.maximum(inside - points.low_water, 0.0),
        burst / (material.MATERIAL_FACTOR * factor),
        p_l=inside,
        p_e=points.low_water,
        t_fab=points.tolerance,
        t_corr=points.section.corrosion,
        t1=points.least_wall,
        fy=steel.yield_stress,
        fu=steel.tensile_strength,
        p_b=burst,
        gamma_m=material.MATERIAL_FACTOR,
        gamma_SC=factor,
    ).unless(points.no_pressure)


def check_mill_test(points: Points) -> Check | None:
    """Whether the mill test proves the pressure."""
    if not points.pressurised:
        return None
    pipe, end_caps = points.pipe, points.case.coefficients["mill_test_end_cap_factor"]
    wall, factors = pipe.wall_thickness - points.tolerance, (1.0, 1.0)
    if points.phase.kind != "hydrotest":
        factors = (pipe.strength_factor, containment.MILL_TEST_FACTOR[points.phase.safety_class])
    mill = containment.mill_test_pressure(pipe.outer_diameter, wall, pipe.smys, pipe.smts, end_caps)
    return points.worst(
        MILL_TEST,
        np.maximum(points.greatest_pressure - points.low_water, 0.0),
        mill * factors[0] / factors[1],
        p_l=points.greatest_pressure,
        p_e=points.low_water,
        t_min=wall,
        SMYS=pipe.smys,
        SMTS=pipe.smts,
        k=end_caps,
        p_mpt=mill,
        alpha_U=factors[0],
        alpha_mpt=factors[1],
    ).unless(points.no_pressure)


def check_system_test(points: Points) -> Check | None:
    """Whether the case's hydrotest proves an operating phase's pressure."""
    tests = [phase for phase in points.case.phases if phase.kind == "hydrotest"]
    if points.phase.kind != "operation" or not tests:
        return None
    if all(test.pressure == 0 for test in tests):
        return SYSTEM_TEST.not_assessed(f'phase "{tests[0].name}" gives no pressure')
    local = np.max(
        np.broadcast_arrays(*(test.pressure_at(points.spec.kp, points.spec.depth) for test in tests)), axis=0
    )
    inside, factor = points.greatest_pressure, containment.SYSTEM_TEST_FACTOR[points.phase.safety_class]
    check = points.worst(SYSTEM_TEST, inside, local / factor, p_l=inside, p_lt=local, alpha_spt=factor)
    return check.unless(points.no_pressure)


def check_hoop(points: Points) -> Check | None:
    """Hoop stress under the design pressure, or under the test pressure."""
    if not points.pressurised:
        return None
    steel, case = points.steel, points.case
    factor = case.coefficients["hydrotest_hoop_factor"] if points.phase.kind == "hydrotest" else points.spec.hoop_factor
    heat = asme.temperature_factor(case.analysis.stress_code, steel.temperature)
    return points.worst(
        HOOP,
        asme.hoop_stress(np.maximum(steel.internal_pressure - points.low_water, 0.0), steel.diameter, steel.wall),
        factor * heat * points.pipe.smys,
        p_i=steel.internal_pressure,
        p_e=points.low_water,
        t=steel.wall,
        F=factor,
        T=heat,
        SMYS=points.pipe.smys,
    ).unless(points.no_pressure)
