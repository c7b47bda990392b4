"""The keys of [route] that let the pipe move in plan."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import REQUIRED, Kp, OneOrMore, Quantity, Table, Words, key
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.model.plan import Curve, Offset, Plan
from pipespan.model.soil import Soil
from pipespan.wording import entry_place, kp_range, kp_text

# The steepest slope of an offset is pi times this.
_GREATEST_OFFSET_RATIO = 0.04


class OffsetKeys(Table):
    """An out-of-straightness in plan, free of stress: amplitude x cos²(pi (KP - kp) / length)."""

    kp: Kp = key(REQUIRED, "Its centre.")
    length: Annotated[float, Quantity("m", "5 m", "2000 m")] = key(REQUIRED, "From end to end.")
    amplitude: Annotated[float, Quantity("m", "-50 m", "50 m")] = key(
        REQUIRED, "Positive to the left, looking toward higher KP."
    )


class CurveKeys(Table):
    """A curve of the route, into which the pipe is bent as it is laid."""

    kp_start: Kp = key(REQUIRED, "Where it leaves the straight.")
    kp_end: Kp = key(REQUIRED, "Where it ends.")
    radius: Annotated[float, Quantity("m", "50 m", "100 km")] = key(REQUIRED, "Its radius.")
    turn: Annotated[Literal["left", "right"], Words] = key("left", "Looking toward higher KP.")


class PlanKeys(Table):
    """The route in plan."""

    lateral_movement: bool = key(False, "Whether the pipe may move and buckle sideways.", strict=True)
    out_of_straightness: Annotated[tuple[OffsetKeys, ...], OneOrMore] = key(
        (), "Imperfections in plan. Default: one at each crossing and span."
    )
    curves: Annotated[tuple[CurveKeys, ...], OneOrMore] = key(
        (), "Default: those of the profile's eastings and northings, or none."
    )
    shutdowns: int | None = key(
        None, "Full shutdowns in the life of a line that buckles. Default: 200.", ge=0, le=1_000_000, strict=True
    )


def build_plan(keys: PlanKeys, start: float, end: float, ends_are_known: bool, context: Context) -> Plan | None:
    """The plan of a route between two KPs, if it may move sideways."""
    if not keys.lateral_movement:
        given = [name for name in PlanKeys.model_fields if name in keys.model_fields_set]
        if given and "lateral_movement" not in given:
            raise context.error(f"route.{given[0]}", "has no effect unless you add lateral_movement = true.")
        return None
    extent = kp_range(start, end)
    for number, offset in enumerate(keys.out_of_straightness, 1):
        place = f"route.out_of_straightness[{number}]"
        if not start < offset.kp < end:
            raise context.error(f"{place}.kp", f"({kp_text(offset.kp, 4)}) is off the route, {extent}. Check its unit.")
        if abs(offset.amplitude) > _GREATEST_OFFSET_RATIO * offset.length:
            raise context.error(
                f"{place}.amplitude", "is over 4 % of the length, which is a bend and no imperfection. Check both."
            )
    reached = -float("inf")
    for number, curve in enumerate(keys.curves, 1):
        place = f"route.curves[{number}]"
        if curve.kp_end <= curve.kp_start:
            raise context.error(f"{place}.kp_end", "is not beyond kp_start. Check both.")
        if curve.kp_start < reached:
            raise context.error(f"{place}.kp_start", "lies before the end of the last curve. List them in order of KP.")
        if curve.kp_end <= start or curve.kp_start >= end:
            raise context.error(place, f"is off the route, {extent}. Check its KPs and their unit.")
        reached = curve.kp_end
    if keys.shutdowns is None:
        context.assume("route.shutdowns", str(Plan.shutdowns))
    return Plan(
        tuple(Offset(**offset.fields()) for offset in keys.out_of_straightness),
        tuple(Curve(c.kp_start, c.kp_end, c.radius if c.turn == "left" else -c.radius) for c in keys.curves),
        Plan.shutdowns if keys.shutdowns is None else keys.shutdowns,
        ends_are_known,
    )


def check_plan(soils: Sequence[Table], case: Case, context: Context) -> None:
    """Checks that estimates of friction lie about the best ones, and lists what a line that moves in plan assumes."""
    moves, usual = bool(case.route and case.route.plan), case.coefficients["buckling_lateral_friction"]
    for number, (keys, soil) in enumerate(zip(soils, case.soils, strict=True), 1):
        place = entry_place("soil", number, len(soils))
        _check_estimates(soil, place, "axial_friction", soil.axial_friction, moves, case, context)
        _check_estimates(soil, place, "lateral_friction", soil.lateral_friction or usual, moves, case, context)
        if moves and soil.lateral_friction is None:
            context.assume(f"{place}.lateral_friction", f"{usual:g}", "default, for the pipe's movement in plan")
        for name in ("axial_mobilisation", "lateral_mobilisation") if moves else ():
            if name not in keys.model_fields_set:
                context.assume(f"{place}.{name}", f'"{getattr(soil, name) * 1e3:g} mm"')
    for number, support in enumerate(case.supports, 1):
        if support.friction is not None:
            _check_estimates(support, f"supports[{number}]", "friction", support.friction, False, case, context)
        elif support.least_friction is not None or support.greatest_friction is not None:
            raise context.error(f"supports[{number}].friction", "is missing. Its estimates need it.")
    if moves and any(s.friction is not None and None in (s.least_friction, s.greatest_friction) for s in case.supports):
        ratios = " and ".join(f"{case.coefficients[f'{end}_friction_ratio']:.3g}" for end in ("least", "greatest"))
        context.assume("supports.least_friction and greatest_friction", f"{ratios} times the friction")


def _check_estimates(
    owner: Soil | Support, place: str, name: str, best: float, listed: bool, case: Case, context: Context
) -> None:
    for end, sign, side in (("least", 1, "above"), ("greatest", -1, "below")):
        value = getattr(owner, f"{end}_{name}")
        if value is not None and sign * value > sign * best:
            raise context.error(f"{place}.{end}_{name}", f"is {side} the best estimate, {name} = {best:g}. Check both.")
        if value is None and listed:
            context.assume(f"{place}.{end}_{name}", f"{best * case.coefficients[f'{end}_friction_ratio']:.3g}")
