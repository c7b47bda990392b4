"""[[foundations]]."""

from typing import Annotated, Literal

from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import REQUIRED, Height, Name, Number, OneOrMore, Quantity, Table, Words, key
from pipespan.model.case import Case
from pipespan.model.foundations import Foundation, FoundationsSpec

Side = Annotated[float, Quantity("m", "0.2 m", "50 m")]
Thickness = Annotated[float, Quantity("m", "20 mm", "30 m")]


class FoundationKeys(Table):
    """A kind of concrete support: a slab on the seabed, with a wall along its length up to the support's height."""

    name: Name = key(REQUIRED, "What `supports.foundation` calls it.")
    length: Side = key(REQUIRED, "The slab's longer side, which lies across the pipe.")
    width: Side = key(REQUIRED, "The slab's shorter side.")
    thickness: Thickness | None = key(None, "Of the slab. Give it with `wall_thickness`. Default: a solid block.")
    wall_thickness: Thickness | None = key(None, "Of the wall on the slab.")
    extra_volume: Annotated[float, Quantity("m^3", "0 m^3", "100 m^3")] = key("0 m^3", "Of stoppers and haunches.")
    density: Annotated[float, Quantity("kg/m^3", "1350 kg/m^3", "5000 kg/m^3")] = key("2400 kg/m^3", "In air.")
    drag_coefficient: Number = key(2.2, "Cd, on the length times the height.", ge=0.3, le=5)
    added_mass_coefficient: Number = key(1.7, "Ca, on the volume. The inertia coefficient is 1 + Ca.", ge=0, le=10)
    friction: Number | None = key(
        None, "Between slab and soil. Default: `lateral_friction` of the phase, or else of the soil.", gt=0, le=2
    )
    bearing: Annotated[Literal["edge pressure", "effective area", "inclined load"], Words] = key(
        "inclined load", "How eccentric load is taken. The other two leave out the horizontal load."
    )
    influence: Annotated[Literal["corner", "mean"], Words] = key(
        "mean", "The point of a flexible slab whose immediate settlement is taken. A corner settles about 0.6 as much."
    )
    sublayers: int | None = key(
        None, "Sums consolidation as by hand, which gives less. Default: it is integrated.", ge=1, le=100, strict=True
    )
    allowed_settlement: Height | None = key(None, "Default: the support's height.")


class FoundationsTables(Table):
    """The table of the support foundations."""

    foundations: Annotated[tuple[FoundationKeys, ...], OneOrMore] = key(
        (), "Kinds of concrete support, whose stability and settlement are checked."
    )


def build_foundations(keys: FoundationsTables, case: Case, context: Context) -> FoundationsSpec | None:
    """The foundations by name, or None if there are none."""
    context.require_unique("foundations.name", (table.name for table in keys.foundations))
    built = {t.name: _foundation(t, f"foundations[{n}]", context) for n, t in enumerate(keys.foundations, 1)}
    for number, support in enumerate(case.supports, 1):
        if support.foundation is None:
            continue
        context.require_known(f"supports[{number}].foundation", support.foundation, list(built))
        if support.height == 0:
            raise context.error(f"supports[{number}].height", "is zero, which leaves no room for its foundation.")
        if support.width > built[support.foundation].width + 1e-9:
            raise context.error(f"supports[{number}].width", f'is more than that of foundation "{support.foundation}".')
    return built or None


def _foundation(keys: FoundationKeys, place: str, context: Context) -> Foundation:
    if keys.width > keys.length:
        raise context.error(f"{place}.width", "is more than the length. Give the shorter side as the width.")
    if (keys.thickness is None) != (keys.wall_thickness is None):
        raise context.error(place, "needs both thickness and wall_thickness, or neither for a solid block.")
    if keys.wall_thickness is None:
        context.assume(f"{place}.thickness", "the support's height", "a solid block")
    elif keys.wall_thickness > keys.width:
        raise context.error(f"{place}.wall_thickness", "is more than the width of the slab that the wall stands on.")
    for name, value in (
        ("friction", "the lateral friction of the phase, or else of the soil"),
        ("allowed_settlement", "the support's height"),
    ):
        if getattr(keys, name) is None:
            context.assume(f"{place}.{name}", value)
    return Foundation(**keys.fields(thickness=keys.thickness or 0.0, wall_thickness=keys.wall_thickness or keys.width))
