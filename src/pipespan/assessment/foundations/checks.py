"""Overturning, sliding, bearing and settlement of a support's foundation."""

from dataclasses import replace

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.foundations.flow import Hold, Storm, flow_load
from pipespan.assessment.foundations.footing import Footing, Forces
from pipespan.assessment.stability.exposure import EMERGED
from pipespan.geotech.settlement import GAUSS_POINTS
from pipespan.model.case import Case
from pipespan.model.phase import Phase
from pipespan.model.section import Section
from pipespan.results.check import Check, Formula, Symbol, by_name

_LEAST_HEIGHT = 1e-3
_NO_HEIGHT = "the pipe lies on the bed here, which leaves no room for a foundation"
_STUDY = "after Zamani (ITS Surabaya)"
_SIDES = (Symbol("B", "m", "width of the slab"), Symbol("L", "m", "length of the slab"))
_HEIGHT = Symbol("H", "m", "height of the support")
_FACTOR = Symbol("SF", "", "required safety factor")
_MOMENT = Symbol("M", "kN*m", "overturning moment")
_HORIZONTAL = Symbol("Fh", "kN", "horizontal load")
_VERTICAL = Symbol("Fv", "kN", "vertical load")
_WEIGHTS = (Symbol("W", "kN", "submerged weight of the support"), Symbol("R", "kN", "reaction of the pipe"))
_FLOW = (
    Symbol("Fs", "kN", "peak drag and inertia on the support"),
    Symbol("f_p", "N/m", "peak drag and inertia on the pipe"),
    Symbol("f_L", "N/m", "peak lift on the pipe"),
    Symbol("l", "m", "length of pipe that the support holds"),
    Symbol("F", "kN", "sideways force on the support, from the beam that it holds"),
    Symbol("b", "deg", "slope of the bed across the pipe"),
)
_LEAST = "Fv = W cos b + max(R cos b - f_L l, 0), where a clamp passes on a pull too"
_STRENGTH = Symbol("su", "kPa", "shear strength")

OVERTURNING = Formula(
    "overturning",
    "Overturning",
    f"Statics, {_STUDY}",
    "kN*m",
    (_LEAST, "M = (max(f_p l, F) + |R| sin b) (H + D) + (Fs + W sin b) 2 H / 3", "SF M <= Fv B / 2"),
    (
        *(_FACTOR, *_WEIGHTS, *_FLOW, _VERTICAL, _MOMENT, _SIDES[0]),
        *(_HEIGHT, Symbol("D", "m", "diameter over all coatings")),
    ),
    "the support may overturn, so widen the slab",
)
SLIDING = Formula(
    "sliding",
    "Sliding",
    f"Morison and Coulomb, {_STUDY}",
    "kN",
    (
        "Fs = rho Cd L H U |U| / 2 + rho (1 + Ca) V a, at the worst phase of the wave",
        f"{_LEAST};  Fh = Fs + max(f_p l, F) + (W + |R|) sin b",
        "SF Fh <= mu Fv",
    ),
    (
        *(Symbol("Hw", "m", "height of the wave"), Symbol("T", "s", "period of the wave")),
        *(Symbol("U", "m/s", "velocity at half the height"), Symbol("a", "m/s^2", "acceleration at half the height")),
        *(Symbol("Cd", "", "drag coefficient"), Symbol("Ca", "", "added mass coefficient")),
        *(Symbol("rho", "kg/m^3", "density of the sea"), Symbol("V", "m^3", "volume of the support"), _HEIGHT, *_SIDES),
        *(_FACTOR, *_WEIGHTS, *_FLOW, _VERTICAL, _HORIZONTAL, Symbol("mu", "", "friction under the slab")),
    ),
    "the support may slide, so make it heavier or lower",
)
_SLIDING_ON_CLAY = replace(
    SLIDING, lines=(*SLIDING.lines[:-1], "SF Fh <= min(mu Fv, su B L)"), symbols=(*SLIDING.symbols, _STRENGTH)
)
_PRESSURES = {
    "edge pressure": ("q = Fv / (B L) + 6 M / (L B^2), and more once the heel lifts;  B' = B",),
    "effective area": ("B' = B - 2 M / Fv;  q = Fv / (B' L)",),
    "inclined load": ("B' = B - 2 M / Fv;  q = Fv / (B' L);  t = atan(Fh / Fv)",),
}
_SOILS = {
    True: ("q_ult = 5.142 su (1 + 0.2 B' / L)", " (1 - t / 90 deg)^2", (_STRENGTH,)),
    False: (
        "q_ult = g' B' Ngamma(phi) (1 + 0.1 tan(45 deg + phi / 2)^2 B' / L) / 2",
        " (1 - t / phi)^2",
        (Symbol("phi", "deg", "friction angle"), Symbol("g'", "kN/m^3", "submerged unit weight")),
    ),
}
_BEARING = {
    (method, cohesive): Formula(
        "bearing",
        "Bearing",
        f"Meyerhof (1963), by {method}",
        "kPa",
        (
            "Fv = W + R, or the lesser Fv of the overturning check if that is worse",
            *lines,
            capacity + inclination * (method == "inclined load"),
            "SF q <= q_ult",
        ),
        (
            *(_FACTOR, *_WEIGHTS, _VERTICAL, _HORIZONTAL, _MOMENT, *_SIDES, *strength),
            *(Symbol("q", "kPa", "pressure on the soil"), Symbol("q_ult", "kPa", "bearing capacity")),
        ),
        "the soil is overloaded, so enlarge the slab or share the pipe's weight among more supports",
    )
    for method, lines in _PRESSURES.items()
    for cohesive, (capacity, inclination, strength) in _SOILS.items()
}
_ELASTIC = Formula(
    "settlement",
    "Settlement",
    f"Schleicher and Terzaghi, {_STUDY}",
    "mm",
    ("Fv = W + R, with the greatest R of all phases", "s_i = Fv (1 - nu^2) Ip / (L E)", "s_i <= s_max"),
    (
        *(*_WEIGHTS, _VERTICAL, *_SIDES),
        *(Symbol("E", "MPa", "Young's modulus of the soil"), Symbol("nu", "", "Poisson's ratio")),
        *(Symbol("Ip", "", "influence factor"), Symbol("s_i", "mm", "immediate settlement")),
        Symbol("s_max", "mm", "allowed settlement"),
    ),
    "the support settles too far, so enlarge the slab",
)
_CONSOLIDATING = replace(
    _ELASTIC,
    lines=(
        *_ELASTIC.lines[:2],
        "s_c = Cc h / (1 + e0) times the mean over z of log10(1 + Fv / ((B + z) (L + z) g' z))",
        "the mean is an integral, by Gauss's rule in the fourth root of z",
        "s_i + s_c <= s_max",
    ),
    symbols=(
        *_ELASTIC.symbols,
        *(Symbol("Cc", "", "compression index"), Symbol("e0", "", "void ratio")),
        *(Symbol("h", "m", "thickness of the layer"), Symbol("n", "", "depths z at which the strain is taken")),
        *(Symbol("g'", "kN/m^3", "submerged unit weight"), Symbol("s_c", "mm", "consolidation")),
    ),
)
_IN_SUBLAYERS = replace(
    _CONSOLIDATING,
    lines=(*_CONSOLIDATING.lines[:3], "z is taken at the middle of each of n sublayers", _CONSOLIDATING.lines[-1]),
)
BY_HAND = "remove foundations.influence and foundations.sublayers, whose hand methods give too little settlement"


def demands(case: Case, footing: Footing, phase: Phase, forces: Forces) -> dict[str, tuple[Floats, Floats]]:
    """The factored demand and the capacity in each check that the soil has data for."""
    factor, friction = case.coefficients, footing.friction(phase)
    found = {
        "overturning": (factor["support_overturning_factor"] * forces.moment, forces.least * footing.kind.width / 2)
    }
    if friction is not None:
        grip = np.minimum(friction * forces.least, footing.shear_limit)
        found["sliding"] = (factor["support_sliding_factor"] * forces.horizontal, grip)
    if not footing.missing_strength():
        bearing = footing.bearing(forces)
        found["bearing"] = (factor["support_bearing_factor"] * bearing.pressure, bearing.capacity)
    return found


def check_standing(
    case: Case,
    section: Section,
    footing: Footing,
    height: float,
    storm: Storm | str,
    hold: Hold,
) -> dict[str, Check]:
    """Overturning, sliding and bearing. With no storm, bearing can still fail under the weight alone."""
    kind, soil, phase = footing.kind, footing.soil, section.phase
    formula = _BEARING[kind.bearing, footing.cohesive]
    if height < _LEAST_HEIGHT:
        return by_name(*(one.not_assessed(_NO_HEIGHT) for one in (OVERTURNING, SLIDING, formula)))
    weight = kind.submerged_weight(height, case.sea.density)
    flow = flow_load(case, section, storm, kind, height)
    forces = flow.forces(weight, height, section.diameter, hold)
    found = demands(case, footing, phase, forces)
    values = {"W": weight, "R": hold.reaction, "Fv": forces.least, "Fh": forces.horizontal, "M": forces.moment}
    values |= {"Fs": flow.block, "f_p": flow.pipe, "f_L": flow.lift, "U": flow.velocity, "a": flow.acceleration}
    values |= {"B": kind.width, "L": kind.length, "H": height, "D": section.diameter, "V": kind.volume(height)}
    values |= {"b": flow.slope, "l": hold.length, "F": hold.force}

    def check(formula: Formula, missing: str | None, **more: object) -> Check:
        if formula.name not in found:
            return formula.not_assessed(str(missing))
        given = values | more | {"SF": case.coefficients[f"support_{formula.name}_factor"]}
        used = {symbol.name: float(np.asarray(given[symbol.name])) for symbol in formula.symbols}
        return formula.check(*found[formula.name], **used).unless(missing)

    no_strength, pressed = footing.missing_strength(), footing.bearing(forces)
    strength = {"su": soil.undrained_shear_strength, "phi": soil.friction_angle, "g'": soil.submerged_unit_weight}
    bearing = check(formula, no_strength, Fv=pressed.vertical, q=pressed.pressure, q_ult=pressed.capacity, **strength)
    if bearing.demand == np.inf:
        lifted = hold.fastened and forces.least <= 0
        bearing = formula.failed(
            "the pipe lifts it off the bed by its clamp" if lifted else "the load falls outside the slab, which tips"
        )
    if isinstance(storm, str):
        static = bearing.unless(f"{storm}, so only the weight is checked")
        return by_name(OVERTURNING.not_assessed(storm), SLIDING.not_assessed(storm), static)
    friction = footing.friction(phase)
    no_grip = no_strength if footing.cohesive else None
    if friction is None:
        no_grip = "the case gives neither foundations.friction nor a lateral_friction"
    morison = {"Cd": kind.drag_coefficient, "Ca": kind.added_mass_coefficient, "rho": case.sea.density}
    formula = SLIDING if footing.shear_limit == np.inf else _SLIDING_ON_CLAY
    sliding = check(formula, no_grip, mu=friction, Hw=storm.wave.height, T=storm.wave.period, **morison, **strength)
    if sliding.capacity == footing.shear_limit:
        sliding = replace(sliding, notes=("the clay's strength, su B L, governs",))
    doubt = EMERGED if height + section.diameter >= storm.wave.depth else storm.doubt
    return by_name(*(one.unless(doubt) for one in (check(OVERTURNING, None), sliding, bearing)))


def check_settlement(footing: Footing, height: float, weight: float, reaction: float) -> Check:
    """The settlement under the support's weight and the pipe's greatest reaction."""
    if missing := footing.missing_stiffness():
        return _ELASTIC.not_assessed(missing)
    kind, soil, vertical = footing.kind, footing.soil, weight + reaction
    allowed = height if kind.allowed_settlement is None else kind.allowed_settlement
    values = {"W": weight, "R": reaction, "Fv": vertical, "B": kind.width, "L": kind.length, "s_max": allowed}
    given = {
        **{"E": soil.youngs_modulus, "nu": soil.poisson_ratio, "Ip": footing.influence},
        **{"Cc": soil.compression_index, "e0": soil.void_ratio, "h": soil.layer_thickness},
        **{
            "g'": soil.submerged_unit_weight,
            "s_i": footing.immediate(vertical),
            "s_c": footing.consolidation(vertical),
        },
    }
    values |= {name: float(np.asarray(value)) for name, value in given.items() if value is not None}
    values["n"] = kind.sublayers or GAUSS_POINTS
    formula = (_IN_SUBLAYERS if kind.sublayers else _CONSOLIDATING) if soil.compression_index else _ELASTIC
    return formula.check(footing.settlement(vertical), allowed, **values)
