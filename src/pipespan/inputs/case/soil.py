"""[soil], or [[soil]] where it changes along the route."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

from pipespan.codes.f105.soil import SOILS
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import Kp, Number, Quantity, Table, Words, key
from pipespan.model.coefficients import Coefficients
from pipespan.model.soil import Soil
from pipespan.wording import entry_place

Stiffness = Annotated[float, Quantity("N/m^2", "1 kN/m^2", "1e10 kN/m^2")]
Slip = Annotated[float, Quantity("m", "0.05 mm", "500 mm")]
UnitWeight = Annotated[float, Quantity("N/m^3", "1 kN/m^3", "30 kN/m^3")]
# The default axial friction is a low estimate on these, but not on clay.
_GRIPPING = ("sand", "rock")
_TRIED = "for a line that moves in plan."
Type = Literal[
    "loose sand", "medium sand", "dense sand", "very soft clay", "soft clay", "firm clay", "stiff clay",
    "very stiff clay", "hard clay", "rock",
]  # fmt: skip


class SoilKeys(Table):
    """The seabed. Write `[[soil]]` once for each stretch, in order, where it changes along the route."""

    type: Annotated[Type, Words] | None = key(None, "For rock, or with no type, give the first three stiffnesses.")
    kp_end: Kp | None = key(None, "Where this soil gives way to the next. The last one runs to the end.")
    static_stiffness: Stiffness | None = key(
        None, "K_V,S, per length of pipe. Default: the middle of the type's range."
    )
    vertical_dynamic_stiffness: Stiffness | None = key(None, "K_V. Default: from the type and the pipe.")
    lateral_dynamic_stiffness: Stiffness | None = key(None, "K_L. Default: from the type and the pipe.")
    axial_dynamic_stiffness: Stiffness | None = key(None, "Default: the lateral one.")
    poisson_ratio: Number | None = key(None, "Default: 0.45 for clay, else 0.35.", ge=0, le=0.5)
    roughness: Annotated[float, Quantity("m", "0.0001 mm", "50 mm")] | None = key(
        None, "z0, for the current's profile. Default: 0.005 mm for clay, else 0.01 mm."
    )
    axial_friction: Number | None = key(None, "Coulomb coefficient along a route. Default: 0.5.", ge=0, le=2)
    lateral_friction: Number | None = key(
        None, "Coulomb coefficient across the pipe, for stability and buckling.", gt=0, le=2
    )
    least_axial_friction: Number | None = key(None, f"The low estimate, for a sagging span and {_TRIED}", ge=0, le=2)
    greatest_axial_friction: Number | None = key(None, f"The high estimate, {_TRIED}", ge=0, le=4)
    least_lateral_friction: Number | None = key(None, f"The low estimate, {_TRIED}", gt=0, le=2)
    greatest_lateral_friction: Number | None = key(None, f"The high estimate, with any berm, {_TRIED}", gt=0, le=6)
    axial_mobilisation: Slip = key("0.5 mm", "The slip along the pipe at which friction is full.")
    lateral_mobilisation: Slip = key("5 mm", "The slip across the pipe at which friction is full.")
    undrained_shear_strength: Annotated[float, Quantity("Pa", "0.2 kPa", "1000 kPa")] | None = key(None, "su of clay.")
    friction_angle: Annotated[float, Quantity("rad", "15 deg", "50 deg")] | None = key(None, "Of sand.")
    submerged_unit_weight: UnitWeight | None = key(None, "For passive resistance, bearing and consolidation.")
    dry_unit_weight: UnitWeight | None = key(None, "For passive resistance on clay, and for sinking.")
    void_ratio: Number | None = key(None, "e0, for sinking and consolidation.", gt=0, le=10)
    youngs_modulus: Annotated[float, Quantity("Pa", "0.05 MPa", "100 GPa")] | None = key(None, "For settlement.")
    compression_index: Number | None = key(None, "Cc, for consolidation.", ge=0, le=10)
    layer_thickness: Annotated[float, Quantity("m", "0.1 m", "100 m")] | None = key(
        None, "Of the layer that consolidates."
    )


def build_soils(
    tables: Sequence[SoilKeys], coefficients: Coefficients, context: Context, *, solved: bool
) -> tuple[Soil, ...]:
    """The soils. `solved` says whether the case needs their stiffness and their axial friction."""
    soils: list[Soil] = []
    for number, keys in enumerate(tables, 1):
        place = entry_place("soil", number, len(tables))
        if keys.kp_end is None and number < len(tables):
            raise context.error(f"{place}.kp_end", "is missing. Each soil but the last says where it ends.")
        if soils and keys.kp_end is not None and keys.kp_end <= soils[-1].kp_end:
            raise context.error(f"{place}.kp_end", "is not beyond that of the soil before. List soils in order of KP.")
        clay = str(keys.type).endswith("clay")
        defaults = {
            "poisson_ratio": coefficients["clay_poisson_ratio"] if clay else 0.35,
            "roughness": 5e-6 if clay else 1e-5,
            "axial_friction": 0.5,
        }
        applied = {name: value for name, value in defaults.items() if getattr(keys, name) is None}
        for name, value in applied.items():
            if solved or name != "axial_friction":
                context.assume(f"{place}.{name}", f'"{value * 1e3:g} mm"' if name == "roughness" else f"{value:g}")
        if keys.axial_friction is None and keys.least_axial_friction is None and not str(keys.type).endswith(_GRIPPING):
            applied["least_axial_friction"] = applied["axial_friction"] * coefficients["least_friction_ratio"]
        if solved:
            _require_springs(keys, place, context)
        end = np.inf if number == len(tables) else keys.kp_end
        soils.append(Soil(**keys.fields(**applied, kp_end=end)))
    return tuple(soils)


def _require_springs(keys: SoilKeys, place: str, context: Context) -> None:
    for name in ("static_stiffness", "vertical_dynamic_stiffness", "lateral_dynamic_stiffness"):
        if getattr(keys, name) is None and keys.type not in SOILS:
            raise context.error(
                f"{place}.{name}", 'is missing. Give it, or a type of sand or clay such as "soft clay".'
            )
    if keys.static_stiffness is None:
        middle = sum(SOILS[str(keys.type)].static_range) / 2
        context.assume(
            f"{place}.static_stiffness", f'"{middle / 1e3:g} kN/m^2"', f"middle of the range for {keys.type}"
        )
    if keys.axial_dynamic_stiffness is None:
        context.assume(f"{place}.axial_dynamic_stiffness", "the lateral dynamic stiffness")
