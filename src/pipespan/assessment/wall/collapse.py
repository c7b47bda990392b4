"""The wall against external pressure, following the method of DNV-ST-F101."""

from dataclasses import replace

from pipespan.arrays import ArrayLike, floats
from pipespan.assessment.wall.points import DIAMETER, EXTERNAL, WHERE, Points
from pipespan.codes.f101 import material, pressure, propagation
from pipespan.results.check import Check, Formula, Symbol, Verdict

_STOCKIEST, _THINNEST = 15.0, 45.0
_COMMON = (
    *WHERE,
    *EXTERNAL,
    DIAMETER,
    Symbol("fy", "MPa", "yield stress, after derating and alpha_U"),
    Symbol("alpha_fab", "", "fabrication factor"),
    Symbol("gamma", "", "gamma_m gamma_SC"),
)
_PROPAGATION = (
    *_COMMON,
    Symbol("t2", "mm", "nominal wall, less the corrosion allowance in operation"),
    Symbol("p_pr", "bar", "propagation pressure"),
)
COLLAPSE = Formula(
    "collapse",
    "Collapse, F101",
    "DNV-ST-F101, 5.4.4",
    "bar",
    (
        "p_el = 2 E (t1 / Ds)^3 / (1 - nu^2);  p_p = 2 fy alpha_fab t1 / Ds",
        "(p_c - p_el) (p_c^2 - p_p^2) = p_c p_el p_p f0 Ds / t1",
        "p_e - p_min <= p_c / gamma",
    ),
    (
        *_COMMON,
        Symbol("t1", "mm", "nominal wall, less the tolerance and, in operation, the corrosion allowance"),
        Symbol("E", "GPa", "Young's modulus"),
        Symbol("nu", "", "Poisson's ratio"),
        Symbol("f0", "", "ovality"),
        Symbol("p_el", "bar", "elastic collapse pressure"),
        Symbol("p_p", "bar", "plastic collapse pressure"),
        Symbol("p_c", "bar", "collapse pressure"),
    ),
    "the wall is too thin for the depth",
)
PROPAGATION = Formula(
    "propagation",
    "Propagation, F101",
    "DNV-ST-F101, 5.4.5",
    "bar",
    ("p_pr = 35 fy alpha_fab (t2 / Ds)^2.5", "p_e - p_min <= p_pr / gamma"),
    _PROPAGATION,
    "a buckle would run along the pipe: it needs arrestors or a thicker wall",
)
ARRESTOR = Formula(
    "arrestor",
    "Buckle arrestor, F101",
    "DNV-ST-F101, 5.4.5",
    "bar",
    (
        "p_pr = 35 fy alpha_fab (t2 / Ds)^2.5;  p_BA = 35 fy alpha_fab (t_BA / D_BA)^2.5",
        "p_X = p_pr + (p_BA - p_pr) (1 - exp(-20 t2 L_BA / Ds^2))",
        "p_e <= p_X / (1.1 gamma)",
    ),
    (
        *(symbol for symbol in _PROPAGATION if symbol.name != "p_min"),
        Symbol("D_BA", "mm", "outer diameter of the arrestor"),
        Symbol("t_BA", "mm", "its wall, less the corrosion allowance in operation"),
        Symbol("L_BA", "m", "its length"),
        Symbol("p_BA", "bar", "propagation pressure of an endless arrestor"),
        Symbol("p_X", "bar", "crossover pressure"),
    ),
    "a buckle would cross the arrestors: make them thicker or longer",
)
_NOT_NEEDED = replace(PROPAGATION, name=ARRESTOR.name, title=ARRESTOR.title)


def check_collapse(points: Points) -> Check:
    """Collapse of the least wall."""
    pipe, steel, wall = points.pipe, points.steel, points.least_wall
    fabrication = material.FABRICATION_FACTOR[pipe.fabrication]
    elastic = pressure.elastic_collapse_pressure(steel.diameter, wall, pipe.youngs_modulus, pipe.poisson_ratio)
    plastic = pressure.plastic_collapse_pressure(steel.diameter, wall, steel.yield_stress, fabrication)
    limit = pressure.collapse_pressure(elastic, plastic, pipe.ovality, steel.diameter / wall)
    values = _values(points) | {"t1": wall, "E": pipe.youngs_modulus, "nu": pipe.poisson_ratio, "f0": pipe.ovality}
    values |= {"p_el": elastic, "p_p": plastic, "p_c": limit}
    check = points.worst(COLLAPSE, points.external_overpressure, limit / steel.resistance_factor, (), **values)
    return check.unless(points.phase.missing)


def check_propagation(points: Points) -> Check:
    """Whether a buckle would run. With arrestors it may, so the check is then information."""
    formula = replace(PROPAGATION, informative=True) if points.spec.arrestors else PROPAGATION
    values = _values(points)
    capacity = floats(values["p_pr"]) / points.steel.resistance_factor
    return _within_range(points, points.worst(formula, points.external_overpressure, capacity, (), **values))


def check_arrestor(points: Points) -> Check | None:
    """Whether the arrestors stop a running buckle. None is needed in a phase in which no buckle runs."""
    arrestors, steel, values = points.spec.arrestors, points.steel, _values(points)
    if arrestors is None:
        return None
    if (running := check_propagation(points)).verdict == Verdict.PASS:
        return replace(running, formula=_NOT_NEEDED, notes=("no buckle runs in this phase",))
    bore = steel.diameter - 2 * points.pipe.wall_thickness
    diameter = arrestors.outer_diameter or bore + 2 * arrestors.wall_thickness
    wall = max(arrestors.wall_thickness - points.section.corrosion, 0.0)
    own = propagation.propagation_pressure(diameter, wall, steel.yield_stress, values["alpha_fab"])
    crossover = propagation.crossover_pressure(values["p_pr"], own, steel.diameter, steel.wall, arrestors.length)
    values |= {"D_BA": diameter, "t_BA": wall, "L_BA": arrestors.length, "p_BA": own, "p_X": crossover}
    capacity = crossover / (propagation.ARRESTOR_FACTOR * steel.resistance_factor)
    return _within_range(points, points.worst(ARRESTOR, points.high_water, capacity, (), **values))


def _values(points: Points) -> dict[str, ArrayLike]:
    steel, fabrication = points.steel, material.FABRICATION_FACTOR[points.pipe.fabrication]
    return points.external_values | {
        "fy": steel.yield_stress,
        "alpha_fab": fabrication,
        "gamma": steel.resistance_factor,
        "t2": steel.wall,
        "p_pr": propagation.propagation_pressure(steel.diameter, steel.wall, steel.yield_stress, fabrication),
    }


def _within_range(points: Points, check: Check) -> Check:
    slenderness = points.steel.diameter / points.steel.wall
    if check.demand and slenderness > _THINNEST:
        check = check.unless(f"D/t is above {_THINNEST:.0f}, where the propagation formula does not hold")
    elif slenderness < _STOCKIEST:
        check = replace(check, notes=(f"D/t is below {_STOCKIEST:.0f}, the end of the formula's range",))
    return check.unless(points.phase.missing)
