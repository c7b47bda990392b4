"""[pipe] and [[pipe.coatings]]."""

from typing import Annotated, Literal

from pydantic import Field

from pipespan.codes.f101.material import STRENGTH_FACTOR
from pipespan.codes.f105.structure import concrete_modulus
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import REQUIRED, Name, Number, OneOrMore, Quantity, Table, Words, key
from pipespan.model.pipe import CONCRETE, MARINE_GROWTH, Coating, Piggyback, Pipe

# SMYS and SMTS in MPa. The X and L names are those of API 5L and ISO 3183.
_API = {
    "B": (245, 415),
    "X42": (290, 415),
    "X46": (320, 435),
    "X52": (360, 460),
    "X56": (390, 490),
    "X60": (415, 520),
    "X65": (450, 535),
    "X70": (485, 570),
    "X80": (555, 625),
}
_DUPLEX = {"22CR": (450, 620), "25CR": (550, 750)}
_GRADES = _API | {f"L{strengths[0]}": strengths for strengths in _API.values()} | _DUPLEX
_BITUMINOUS = ("asphalt", "coal tar")
_CONCRETE_STRENGTH = 40e6
_APPROXIMATION = (
    "The piggyback is an approximation: one cylinder of equivalent diameter, mass and weight. Galloping, and the "
    "strength of the piggyback and its straps, are not assessed."
)

Strength = Annotated[float, Quantity("Pa", "150 MPa", "1200 MPa")]
Kind = Literal[
    "asphalt", "coal tar", "fbe", "epoxy", "polyethylene", "polypropylene", "insulation", "other", "concrete",
    "marine growth",
]  # fmt: skip


class CoatingKeys(Table):
    """The layers around the steel, from the inside out."""

    kind: Annotated[Kind, Words] = key(REQUIRED, "Marine growth is the last layer, and is there from operation on.")
    thickness: Annotated[float, Quantity("m", "0 mm", "400 mm")] = key(REQUIRED, "The layer's thickness.")
    density: Annotated[float, Quantity("kg/m^3", "30 kg/m^3", "5000 kg/m^3")] = key(REQUIRED, "Its dry density.")
    water_absorption: Number = key(0.0, "Absorbed water as a share of the dry mass: 0.03 is 3 %.", ge=0, le=0.3)
    compressive_strength: Annotated[float, Quantity("Pa", "5 MPa", "150 MPa")] | None = key(
        None, "Of concrete, for its modulus. Default: 40 MPa."
    )
    youngs_modulus: Annotated[float, Quantity("Pa", "5 GPa", "70 GPa")] | None = key(
        None, "Of concrete. Default: from the compressive strength."
    )
    bond_constant: Number | None = key(
        None,
        "kc of concrete; 0 takes no stiffness from it. Default: 0.33 over asphalt or coal tar, else 0.25.",
        ge=0,
        le=1,
    )


class PiggybackKeys(Table):
    """A smaller line strapped on top. The two are taken as one cylinder, which is an approximation."""

    outer_diameter: Annotated[float, Quantity("m", "5 mm", "1000 mm")] = key(REQUIRED, "Over its coatings.")
    mass: Annotated[float, Quantity("kg/m", "0.01 kg/m", "2000 kg/m")] = key(
        REQUIRED, "In air, with its contents and the straps."
    )
    gap: Annotated[float, Quantity("m", "0 mm", "1000 mm")] = key("0 mm", "Between the two lines.")


class PipeKeys(Table):
    """The steel pipe."""

    outer_diameter: Annotated[float, Quantity("m", "25 mm", "2500 mm")] = key(REQUIRED, "Of the steel.")
    wall_thickness: Annotated[float, Quantity("m", "1 mm", "150 mm")] = key(REQUIRED, "The nominal wall.")
    corrosion_allowance: Annotated[float, Quantity("m", "0 mm", "30 mm")] = key("0 mm", "Lost in operation.")
    corrosion_loss: Annotated[float, Quantity("m", "0 mm", "100 mm")] | None = key(
        None, "Wall that is known to be gone in operation, beside the allowance for what is to come. Default: none."
    )
    scf: Annotated[Number, Field(ge=1, le=10)] | None = key(
        None, "A stress concentration for fatigue, which multiplies that of each weld. Default: 1."
    )
    grade: Name | None = key(None, "B, X42 to X80, L245 to L555, 22Cr or 25Cr. Or give `smys` and `smts`.")
    smys: Strength | None = key(None, "Specified minimum yield stress. Default: the grade's.")
    smts: Strength | None = key(None, "Specified minimum tensile strength. Default: the grade's.")
    youngs_modulus: Annotated[float, Quantity("Pa", "100 GPa", "250 GPa")] = key("207 GPa", "Of the steel.")
    steel_density: Annotated[float, Quantity("kg/m^3", "4000 kg/m^3", "9000 kg/m^3")] = key(
        "7850 kg/m^3", "Its density."
    )
    poisson_ratio: Number = key(0.3, "Of the steel.", ge=0.2, le=0.4)
    thermal_expansion: Annotated[float, Quantity("1/K", "5e-6 1/K", "2.5e-5 1/K")] = key("1.17e-5 1/K", "Of the steel.")
    fabrication: Literal["seamless", "UO", "TRB", "ERW", "HFW", "UOE"] = key("UOE", "Sets alpha_fab, for collapse.")
    ovality: Number = key(0.015, "f0 = (Dmax - Dmin) / D, for collapse.", ge=0.005, le=0.1)
    strength_factor: Number = key(STRENGTH_FACTOR, "alpha_U: 1.0 with supplementary requirement U.", ge=0.5, le=1)
    derating: Annotated[float, Quantity("Pa", "0 MPa", "140 MPa")] | None = key(
        None, "Strength lost to heat in operation. Default: from the grade and the temperature."
    )
    roughness: Annotated[float, Quantity("m", "0.0001 mm", "100 mm")] | None = key(
        None, "Of the outer surface, for drag. Default: 1/300 m on concrete, 1/200 m on marine growth, else 0.01 mm."
    )
    coatings: Annotated[tuple[CoatingKeys, ...], OneOrMore] = key((), "The layers around the steel.")
    piggyback: PiggybackKeys | None = key(None, "A smaller line strapped on top.")


def build_pipe(keys: PipeKeys, context: Context, place: str = "pipe") -> Pipe:
    """The pipe. `place` names its table in messages."""
    if keys.wall_thickness >= keys.outer_diameter / 2:
        raise context.error(
            f"{place}.wall_thickness", "is as thick as the pipe's radius or more. Check both and their units."
        )
    if keys.corrosion_allowance >= keys.wall_thickness:
        raise context.error(f"{place}.corrosion_allowance", "leaves no wall. It must be less than the wall_thickness.")
    lost = keys.corrosion_allowance + (keys.corrosion_loss or 0.0)
    if lost >= keys.wall_thickness:
        raise context.error(f"{place}.corrosion_loss", "and the corrosion allowance leave no wall. Check both.")
    if keys.piggyback:
        context.warnings.extend([_APPROXIMATION] * (_APPROXIMATION not in context.warnings))
    if any(coating.kind == MARINE_GROWTH for coating in keys.coatings[:-1]):
        raise context.error(
            f"{place}.coatings", "lists marine growth under another layer. List layers from the inside out."
        )
    grade = (keys.grade or "").upper().replace(" ", "").replace("-", "").removeprefix("API5L").removeprefix("GRADE")
    smys, smts = _strengths(keys, grade, place, context)
    return Pipe(
        **keys.fields(
            grade=keys.grade or "own",
            smys=smys,
            smts=smts,
            material="duplex" if grade in _DUPLEX else "carbon",
            coatings=tuple(_coating(keys, index, place, context) for index in range(len(keys.coatings))),
            corrosion_loss=keys.corrosion_loss or 0.0,
            scf=keys.scf or 1.0,
            piggyback=Piggyback(**keys.piggyback.fields()) if keys.piggyback else None,
        )
    )


def _strengths(keys: PipeKeys, grade: str, place: str, context: Context) -> tuple[float, float]:
    smys, smts = keys.smys, keys.smts
    if smys is None or smts is None:
        if not grade:
            raise context.error(f"{place}.grade", 'is missing. Give a grade such as "X65", or both smys and smts.')
        context.require_known(f"{place}.grade", grade, list(_GRADES))
        for name, given, value in zip(("smys", "smts"), (smys, smts), _GRADES[grade], strict=True):
            if given is None:
                context.assume(f"{place}.{name}", f'"{value} MPa"', f"grade {keys.grade}")
        smys, smts = smys or _GRADES[grade][0] * 1e6, smts or _GRADES[grade][1] * 1e6
    if smts < smys:
        raise context.error(f"{place}.smts", "is below the yield stress. Check smys and smts.")
    return smys, smts


def _coating(pipe: PipeKeys, index: int, place: str, context: Context) -> Coating:
    keys, place = pipe.coatings[index], f"{place}.coatings[{index + 1}]"
    modulus, bond = keys.youngs_modulus, keys.bond_constant
    if keys.kind != CONCRETE:
        for name in ("compressive_strength", "youngs_modulus", "bond_constant"):
            if getattr(keys, name) is not None:
                raise context.error(f"{place}.{name}", "is for concrete only. Remove it, or correct the layer's kind.")
    else:
        if modulus is None:
            strength = keys.compressive_strength or _CONCRETE_STRENGTH
            modulus = float(concrete_modulus(strength))
            origin = f"{'' if keys.compressive_strength else 'default '}strength of {strength / 1e6:.0f} MPa"
            context.assume(f"{place}.youngs_modulus", f'"{modulus / 1e9:.2f} GPa"', f"{origin}, unconfirmed formula")
        if bond is None:
            bond = 0.33 if index and pipe.coatings[index - 1].kind in _BITUMINOUS else 0.25
            context.assume(f"{place}.bond_constant", f"{bond}", "from the layer beneath")
    return Coating(keys.kind, keys.thickness, keys.density, keys.water_absorption, modulus or 0.0, bond or 0.0)
