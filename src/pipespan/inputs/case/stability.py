"""[stability] and [concrete_design]."""

from typing import Annotated, Any, Literal

from pipespan.assessment.stability.balance import customary_friction
from pipespan.hydro.coefficients import Coefficients
from pipespan.inputs.case.context import Context, FileKeys
from pipespan.inputs.case.keys import Depth, Number, OneOrList, Quantity, Table, Words, key
from pipespan.inputs.case.stretches import build_stretches
from pipespan.inputs.tables import read_profile
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.layout import Route
from pipespan.model.pipe import CONCRETE
from pipespan.model.stability import ConcreteSpec, StabilitySpec

Density = Annotated[float, Quantity("kg/m^3", "1100 kg/m^3", "5000 kg/m^3")]
Thickness = Annotated[float, Quantity("m", "1 mm", "400 mm")]
Region = Literal["north sea", "gulf of mexico winter", "north west shelf cyclone", "gulf of mexico cyclone"]


class StabilityKeys(FileKeys):
    """On-bottom stability. An empty table checks each metocean zone in each phase."""

    profile: str | None = key(
        None, "A table of KP and depth. Zones are cut at its points. Default: whole zones, each at its least depth."
    )
    method: Annotated[Literal["both", "morison", "f109"], Words] = key(
        "both", "Which lateral method sets the verdict and the concrete. Both are always shown."
    )
    significant_wave: bool = key(
        False,
        "Whether the Morison method alone may pass the pipe under Hs, with no wave_height given.",
        strict=True,
    )
    coefficients: Annotated[Literal["dnv 1981", "mousselli", "own"], Words] | None = key(
        None, 'The Morison coefficients. Default: "own" if they are given, else "dnv 1981".'
    )
    drag_coefficient: Number | None = key(None, "Your own Cd on the bed. Give all three.", gt=0, le=15)
    lift_coefficient: Number | None = key(None, "Your own Cl on the bed.", ge=0, le=15)
    inertia_coefficient: Number | None = key(None, "Your own Cm on the bed: one plus the added mass.", ge=1, le=15)
    safety_factor: Number = key(1.1, "On the horizontal load, in the Morison method.", ge=1, le=5)
    wave_theory: Annotated[Literal["airy", "stokes2", "stokes5", "stream"], Words] | None = key(
        None, "For the Morison method. Default: the simplest that holds for the depth, height and period."
    )
    current_profile: Annotated[Literal["logarithmic", "power"], Words] = key(
        "logarithmic", "Carries the current from `current_height` to the pipe. The power is 1/7."
    )
    region: Annotated[Region, Words] = key(
        "north sea",
        "The storms that F109's safety factor is calibrated for. Without it, a pass must hold in every region.",
    )
    f109_safety_factor: Number | None = key(
        None, "gamma_SC. Default: from the region, the soil and the safety class.", ge=0.9, le=5
    )
    permeable_bed: bool = key(False, "Takes 30 % off F109's lift on sand.", strict=True)
    least_specific_gravity: Number = key(1.1, "Against flotation, relative to the sea.", ge=1, le=3)
    mean_metal_loss: Annotated[float, Quantity("m", "0 mm", "50 mm")] = key(
        "0 mm", "The mean loss of wall in operation. Without it, a pass must hold with the corrosion allowance gone."
    )
    support_friction: Number | None = key(None, "Lateral, on supports. Default: that on the soil.", gt=0, le=2)
    shoaling_from: Depth | None = key(
        None, "The depth at which the waves are given; they are shoaled from there. Default: no shoaling."
    )
    incidence: Annotated[float, Quantity("rad", "-85 deg", "85 deg")] | None = key(
        None, "Between the waves' direction and the normal to the contours, at that depth. Default: no refraction."
    )


class ConcreteKeys(Table):
    """The concrete that each zone needs. It takes the place of the pipe's outer concrete layer."""

    densities: Annotated[tuple[Density, ...], OneOrList] = key(
        (), "The least thickness is found for each. Default: the pipe's own, if no thickness is listed.", max_length=12
    )
    thicknesses: Annotated[tuple[Thickness, ...], OneOrList] = key(
        (), "The least density is found for each.", max_length=12
    )
    thickness_step: Annotated[float, Quantity("m", "0.5 mm", "50 mm")] = key("5 mm", "Thickness is rounded up to it.")
    least_thickness: Annotated[float, Quantity("m", "0 mm", "400 mm")] = key("0 mm", "The thinnest to be applied.")
    greatest_thickness: Thickness = key("150 mm", "The thickest that can be applied.")
    density_step: Annotated[float, Quantity("kg/m^3", "5 kg/m^3", "500 kg/m^3")] = key(
        "10 kg/m^3", "Density is rounded up to it."
    )
    least_density: Density = key("2250 kg/m^3", "The lightest mix, where the density is sought.")
    greatest_density: Density = key("3050 kg/m^3", "The heaviest mix, where the density is sought.")


class StabilityTables(Table):
    """The tables of on-bottom stability."""

    stability: StabilityKeys | None = key(None, "Asks for the on-bottom stability checks.")
    concrete_design: ConcreteKeys | None = key(None, "Asks for the least concrete. It needs [stability].")


def build_stability(tables: StabilityTables, case: Case, context: Context) -> StabilitySpec | None:
    """The stability checks and the concrete design, if the case asks for them."""
    keys = tables.stability
    if keys is None:
        if tables.concrete_design:
            raise context.error("concrete_design", "needs a [stability] table, which may be empty. Add one.")
        return None
    if not case.metocean:
        raise context.error("stability", "needs waves and current. Add a [[metocean]] zone.")
    if keys.incidence is not None and keys.shoaling_from is None:
        raise context.error("stability.incidence", "needs shoaling_from, the depth at which the waves are given.")
    if keys.mean_metal_loss >= min(pipe.wall_thickness for pipe in along.pipes(case)):
        raise context.error("stability.mean_metal_loss", "leaves no wall. Check it and its unit.")
    _state_defaults(keys, case, context)
    profile = _profile(keys, context)
    same = {name: value for name, value in keys if name in StabilitySpec.__dataclass_fields__}
    derived: dict[str, Any] = {
        "stretches": build_stretches(case, profile, context),
        "coefficients": _coefficients(keys, context),
        "profile": profile,
        "region_is_known": "region" in keys.model_fields_set,
        "metal_loss_is_known": "mean_metal_loss" in keys.model_fields_set,
        "concrete": _concrete(tables.concrete_design, case, context) if tables.concrete_design else None,
    }
    return StabilitySpec(**same | derived)


def _profile(keys: StabilityKeys, context: Context) -> Route | None:
    if not keys.profile:
        return None
    profile = context.record(read_profile(context.file(keys.profile), keys.options("stability")))
    return Route(profile.kp, profile.elevation)


def _coefficients(keys: StabilityKeys, context: Context) -> str | Coefficients:
    drag, lift, inertia = keys.drag_coefficient, keys.lift_coefficient, keys.inertia_coefficient
    if keys.coefficients != "own" and (drag, lift, inertia) == (None, None, None):
        if keys.coefficients is None:
            context.assume("stability.coefficients", '"dnv 1981"')
        return keys.coefficients or "dnv 1981"
    if keys.coefficients not in (None, "own"):
        raise context.error("stability.coefficients", "names a set, and your own are given too. Remove one of the two.")
    if drag is None or lift is None or inertia is None:
        raise context.error("stability", "needs all of drag_coefficient, lift_coefficient and inertia_coefficient.")
    return Coefficients(drag, lift, inertia)


def _state_defaults(keys: StabilityKeys, case: Case, context: Context) -> None:
    if any(state.wave_height is None for zone in case.metocean for state in zone.states.values()):
        context.assume("metocean.wave_height", "hs", "the Morison method's regular wave, where none is given")
    if any(state.wave_period is None for zone in case.metocean for state in zone.states.values()):
        context.assume("metocean.wave_period", "tp", "the Morison method's regular wave, where none is given")
    if any(not zone.bed_slope for zone in case.metocean):
        context.assume("metocean.bed_slope", '"0 deg"', "where none is given")
    if keys.wave_theory is None:
        context.assume("stability.wave_theory", "the simplest that holds at each place")
    if keys.support_friction is None and case.supports:
        context.assume("stability.support_friction", "that on the soil")
    if any(phase.lateral_friction is None for phase in case.phases):
        for soil in case.soils:
            if soil.lateral_friction is None and (friction := customary_friction(case, soil)) is not None:
                context.assume(
                    "soil.lateral_friction", f"{friction:g}", f"default on {soil.family}, for a concrete coating"
                )


def _concrete(keys: ConcreteKeys, case: Case, context: Context) -> ConcreteSpec:
    for name in ("thickness", "density"):
        if getattr(keys, f"least_{name}") > getattr(keys, f"greatest_{name}"):
            raise context.error(f"concrete_design.least_{name}", f"is more than greatest_{name}. Correct one of them.")
    densities = keys.densities
    layers = [coating for coating in case.pipe.coatings if coating.kind == CONCRETE]
    if not densities and not keys.thicknesses:
        if not layers:
            raise context.error("concrete_design.densities", 'is missing. List some, such as ["3040 kg/m^3"].')
        densities = (layers[-1].density,)
        context.assume("concrete_design.densities", f'["{densities[0]:.0f} kg/m^3"]', "the pipe's own")
    unique = {"densities": tuple(dict.fromkeys(densities)), "thicknesses": tuple(dict.fromkeys(keys.thicknesses))}
    return ConcreteSpec(**keys.fields(**unique))
