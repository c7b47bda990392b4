"""The buckling checks of Germanischer Lloyd (1995), as Asyikin (ITS Surabaya, 2003) gives them."""

import numpy as np

from pipespan.arrays import ArrayLike, floats
from pipespan.assessment.stability.balance import lateral_friction
from pipespan.assessment.wall.points import DIAMETER, EXTERNAL, WHERE, Points
from pipespan.codes.gl import local
from pipespan.codes.gl.lateral import lateral_buckling_force
from pipespan.model.axial_force import restrained_force
from pipespan.results.check import Check, Formula, Symbol

_SOURCE = "Germanischer Lloyd (1995), after Asyikin (2003)"
_THICKER = "the wall is too thin"
_FACTOR = Symbol("gamma", "", "gamma_m gamma_u")
_WALL = (
    DIAMETER,
    Symbol("t", "mm", "nominal wall, less the corrosion allowance in operation"),
    Symbol("Y", "MPa", "specified minimum yield stress, less any derating"),
    _FACTOR,
)
_MOMENTS = (Symbol("Md", "kN*m", "design moment"), Symbol("Mc", "kN*m", "critical moment"))
_COLLAPSE = Symbol("Pc", "bar", "collapse pressure")
BENDING = Formula(
    "gl_bending",
    "Bending, GL",
    _SOURCE,
    "kN*m",
    (
        "K = 2 Y DF / (E Ds);  Md = E I K;  f_b = Ds^4 K^2 / (24 t^2)",
        "Mc = (Ds - t)^2 t Y (1 - 0.0024 Ds / t)",
        "Md <= Mc / gamma",
    ),
    (
        *_WALL,
        Symbol("DF", "", "design factor: the moment is assumed, not found from loads"),
        Symbol("f_b", "", "ovality from bending; for information"),
        *_MOMENTS,
    ),
    _THICKER,
)
COLLAPSE = Formula(
    "gl_collapse",
    "Collapse, GL",
    _SOURCE,
    "bar",
    (
        "Py = 2 Y t / (Ds - t);  Peb = 2 E / (1 - nu^2) (t / (Ds - t))^3",
        "(Pc / Peb - 1) ((Pc / Py)^2 - 1) = 2 (Pc / Py) f0 Ds / t",
        "p_e - p_min <= Pc / gamma",
    ),
    (
        *WHERE,
        *EXTERNAL,
        *_WALL,
        Symbol("f0", "", "initial ovality"),
        Symbol("Py", "bar", "yield pressure"),
        Symbol("Peb", "bar", "elastic buckling pressure"),
        _COLLAPSE,
    ),
    _THICKER,
)
COMBINED = Formula(
    "gl_combined",
    "Bending with pressure, GL",
    _SOURCE,
    "",
    ("(gamma Md / Mc)^4 + gamma (p_e - p_min) / Pc <= 1",),
    (*WHERE, *EXTERNAL, _FACTOR, *_MOMENTS, _COLLAPSE),
    _THICKER,
)
PROPAGATION = Formula(
    "gl_propagation",
    "Propagation, GL",
    _SOURCE,
    "bar",
    ("Pprop = 10.7 Y (t / (Ds - t))^2.25", "p_e - p_min <= Pprop / gamma"),
    (*WHERE, *EXTERNAL, *_WALL, Symbol("Pprop", "bar", "propagation pressure")),
    "a buckle would run along the pipe: it needs a thicker wall",
)
LATERAL_BUCKLING = Formula(
    "gl_lateral_buckling",
    "Lateral buckling, GL",
    _SOURCE,
    "kN",
    (
        "Fc = least over L of C1 EI / L^2 + C3 mu_a ws L (sqrt(1 + C2 EA mu_L^2 ws L^5 / (mu_a EI^2)) - 1)",
        "-S <= Fc / gamma",
    ),
    (
        *WHERE,
        Symbol("S", "kN", "effective axial force: the phase's own, or that of a fully restrained pipe"),
        Symbol("EI", "MN*m^2", "bending stiffness of the steel"),
        Symbol("EA", "kN", "its axial stiffness"),
        Symbol("ws", "N/m", "submerged weight"),
        Symbol("mu_a", "", "axial friction"),
        Symbol("mu_L", "", "lateral friction"),
        Symbol("L", "m", "length of the buckle"),
        Symbol("Fc", "kN", "critical force"),
        _FACTOR,
    ),
    "the pipe can buckle sideways: it needs more weight, burial, or a design for controlled buckling",
)


def check_bending(points: Points) -> Check:
    """The assumed moment against the critical one."""
    values = _values(points)
    capacity = floats(values["Mc"]) / floats(values["gamma"])
    return points.worst(BENDING, values["Md"], capacity, (), **values).unless(points.phase.missing)


def check_collapse(points: Points) -> Check:
    """External overpressure against the collapse pressure."""
    values = _values(points)
    capacity = floats(values["Pc"]) / floats(values["gamma"])
    return points.worst(COLLAPSE, points.external_overpressure, capacity, (), **values).unless(points.phase.missing)


def check_combined(points: Points) -> Check:
    """Both together."""
    v = _values(points)
    with np.errstate(divide="ignore", invalid="ignore"):
        demand = local.combined_utilisation(v["Md"], v["Mc"], points.external_overpressure, v["Pc"], v["gamma"])
    return points.worst(COMBINED, demand, 1.0, (), **v).unless(points.phase.missing)


def check_propagation(points: Points) -> Check:
    """Whether a buckle would run."""
    values = _values(points)
    capacity = floats(values["Pprop"]) / floats(values["gamma"])
    return points.worst(PROPAGATION, points.external_overpressure, capacity, (), **values).unless(points.phase.missing)


def check_lateral_buckling(points: Points) -> Check:
    """The effective compression against the least force that buckles a straight pipe, on the worst of the soils."""
    case, phase, section = points.case, points.phase, points.section
    force, factor = restrained_force(case, phase, points.spec.kp, points.spec.depth), _factor(points)
    first, second, third = case.coefficients.row("gl_buckle_constants")
    stiffness, weight, checks = (section.steel_stiffness, section.axial_stiffness), section.submerged_weight, []
    for soil in case.soils:
        lateral = lateral_friction(case, soil, phase)
        if lateral is None:
            return LATERAL_BUCKLING.not_assessed("the soil has no type and no lateral_friction")
        axial = soil.axial_friction if phase.axial_friction is None else phase.axial_friction
        critical, length = lateral_buckling_force(*stiffness, weight, axial, lateral, (first, second, third))
        values: dict[str, ArrayLike] = {"S": force, "EI": stiffness[0], "EA": stiffness[1], "ws": weight}
        values |= {"mu_a": axial, "mu_L": lateral, "L": length, "Fc": critical, "gamma": factor}
        checks.append(points.worst(LATERAL_BUCKLING, np.maximum(-force, 0.0), critical / factor, (), **values))
    return max(checks, key=lambda check: check.severity).unless(phase.missing)


def _factor(points: Points) -> float:
    return points.case.coefficients["gl_safety_factor"]


def _values(points: Points) -> dict[str, ArrayLike]:
    pipe, steel = points.pipe, points.steel
    diameter, wall, modulus = steel.diameter, steel.wall, pipe.youngs_modulus
    # Germanischer Lloyd has no alpha_U, so it is taken back out of F101's yield stress.
    strength = steel.yield_stress / (1.0 if points.phase.kind == "hydrotest" else pipe.strength_factor)
    curvature = local.design_curvature(diameter, strength, modulus, points.spec.bending_factor)
    elastic = local.elastic_pressure(diameter, wall, modulus, pipe.poisson_ratio)
    plastic = local.yield_pressure(diameter, wall, strength)
    ovality = max(pipe.ovality, points.case.coefficients["gl_least_ovality"])
    return points.external_values | {
        "t": wall,
        "Y": strength,
        "gamma": _factor(points),
        "DF": points.spec.bending_factor,
        "f_b": local.bending_ovality(diameter, wall, curvature),
        "Md": modulus * pipe.steel_inertia(wall) * curvature,
        "Mc": local.critical_moment(diameter, wall, strength),
        "f0": ovality,
        "Py": plastic,
        "Peb": elastic,
        "Pc": local.collapse_pressure(elastic, plastic, diameter / wall, ovality),
        "Pprop": local.propagation_pressure(diameter, wall, strength),
    }
