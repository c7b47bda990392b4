"""Flotation in the water, and sinking into the soil."""

from dataclasses import replace

from pipespan.arrays import GRAVITY
from pipespan.assessment.stability.balance import Balance
from pipespan.geotech.sinking import soil_specific_gravity, stable_specific_gravities
from pipespan.model.section import Section
from pipespan.model.soil import Soil
from pipespan.results.check import Check, Formula, Symbol

FLOTATION = Formula(
    "flotation",
    "Flotation",
    "DNV-RP-F109, 3.2",
    "",
    ("SG = (ws + b) / b", "SG_min <= SG"),
    (
        Symbol("ws", "N/m", "submerged weight"),
        Symbol("b", "N/m", "buoyancy"),
        Symbol("SG", "", "specific gravity of the pipe, relative to the sea"),
        Symbol("SG_min", "", "least specific gravity"),
    ),
    "the pipe is too light to be sure that it stays down: it needs more weight",
)
SINKING = Formula(
    "sinking",
    "Sinking",
    "Ghazzaly (1975), with the soil's bulk weight",
    "",
    (
        "SG_soil = 1 + gamma_sub / gamma_w; from a dry weight, gamma_sub = gamma_dry - gamma_w / (1 + e)",
        "SG_sink = SG_soil + 2 c / (gamma_w D);  SG_rise = SG_soil - 2 c / (gamma_w D)",
        "SG <= SG_sink",
    ),
    (
        Symbol("SG", "", "specific gravity of the pipe, relative to the sea"),
        Symbol("SG_soil", "", "that of the saturated soil in bulk"),
        Symbol("gamma_sub", "kN/m^3", "submerged unit weight of the soil"),
        Symbol("c", "kPa", "cohesion: the undrained shear strength"),
        Symbol("gamma_w", "kN/m^3", "unit weight of the water"),
        Symbol("D", "mm", "diameter over all coatings"),
        Symbol("SG_rise", "", "below this a buried pipe would rise through the soil; not checked"),
    ),
    "the pipe sinks into the soil: it needs less weight or a firmer bed",
)
# Sand carries a pipe by friction, so the limit holds only once it has liquefied.
_SINKING_IN_SAND = replace(SINKING, title="Sinking, if the sand liquefies", informative=True)


def flotation_balance(section: Section, least: float) -> Balance:
    """The least specific gravity against the pipe's."""
    gravity = section.specific_gravity
    values = {"ws": section.submerged_weight, "b": GRAVITY * section.displaced_mass, "SG": gravity, "SG_min": least}
    return Balance(FLOTATION, least, gravity, values)


def check_sinking(section: Section, soil: Soil) -> Check | None:
    """The pipe's specific gravity against what the soil carries. Rock needs no check."""
    if soil.family == "rock":
        return None
    formula, cohesion = (_SINKING_IN_SAND, 0.0) if soil.family == "sand" else (SINKING, soil.undrained_shear_strength)
    water = GRAVITY * section.sea_density
    if soil.dry_unit_weight is not None and soil.void_ratio is not None:
        bulk = float(soil_specific_gravity(soil.dry_unit_weight, soil.void_ratio, water))
    elif soil.submerged_unit_weight is not None:
        bulk = 1 + soil.submerged_unit_weight / water
    else:
        return formula.not_assessed("sinking needs the soil's submerged_unit_weight, or dry_unit_weight and void_ratio")
    if cohesion is None:
        return formula.not_assessed("sinking needs the soil's undrained_shear_strength")
    rises, sinks = stable_specific_gravities(bulk, cohesion, section.diameter, water)
    gravity = section.specific_gravity
    ground = {"SG_soil": bulk, "gamma_sub": (bulk - 1) * water, "c": cohesion}
    return formula.check(gravity, sinks, SG=gravity, gamma_w=water, D=section.diameter, SG_rise=rises, **ground)
