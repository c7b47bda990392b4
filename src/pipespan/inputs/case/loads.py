"""[[loads]]."""

from collections.abc import Sequence
from typing import Annotated

from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import Kp, Name, Quantity, Table, key
from pipespan.model.case import Case
from pipespan.model.loads import POINT_WIDTH, Load
from pipespan.model.phase import operating_or_all
from pipespan.wording import kp_range, listing

_SHORTEST = 0.1
_FAR = 500.0


class LoadKeys(Table):
    """A clamp or anode at one KP, or a mattress or cover along a stretch."""

    id: Name | None = key(None, "Default: L and the load's number.")
    kp: Kp | None = key(None, "Of a load at a point. It needs `mass` and `submerged_weight`.")
    mass: Annotated[float, Quantity("kg", "0 kg", "1e6 kg")] | None = key(
        None,
        "All that vibrates with the pipe, added mass included. Along a stretch it is the total. Default: a trial.",
    )
    submerged_weight: Annotated[float, Quantity("N", "-5000 kN", "5000 kN")] | None = key(
        None, "Of a load at a point. It is negative for a buoy."
    )
    kp_start: Kp | None = key(None, "Of a load along a stretch. It needs `kp_end` and `download`.")
    kp_end: Kp | None = key(None, "Where that ends.")
    download: Annotated[float, Quantity("N/m", "0 kN/m", "500 kN/m")] | None = key(
        None, "The submerged weight that bears on each metre of pipe. It adds to the friction."
    )
    cover: bool = key(
        False, "Whether it is rock or soil that also fills the gap under the pipe and keeps the flow off.", strict=True
    )
    stiffness: Annotated[float, Quantity("N/m^2", "0 kN/m^2", "1e6 kN/m^2")] | None = key(
        None, "What cover adds to the soil's dynamic stiffnesses. Default: nothing."
    )
    fitted_in: Name | None = key(
        None,
        "Earlier phases lack it. Default: a point is laid with the pipe, a stretch fitted in the last operating phase.",
    )


def build_loads(tables: Sequence[LoadKeys], case: Case, context: Context) -> tuple[Load, ...]:
    """The loads, in the file's order."""
    loads = tuple(_load(keys, number, case, context) for number, keys in enumerate(tables, 1))
    context.require_unique("loads.id", (load.id for load in loads))
    if case.route:
        start, end = case.route.kp[[0, -1]]
        warning = f"These loads are off the route, {kp_range(start, end)}"
    elif case.spans:
        start, end = case.spans[0].kp_start - _FAR, case.spans[-1].kp_end + _FAR
        warning = "These loads lie far beyond every span. Check their KPs"
    else:
        return loads
    if off := [load for load in loads if load.kp_end < start or load.kp_start > end]:
        context.warnings.append(f"{warning}: {listing([load.id for load in off])}.")
    for load in off:
        context.doubt_unit(f"load {load.id}", load, start, end)
    return loads


def _load(keys: LoadKeys, number: int, case: Case, context: Context) -> Load:
    place, name = f"loads[{number}]", keys.id or f"L{number}"
    point = keys.kp is not None
    needed = ("mass", "submerged_weight") if point else ("kp_start", "kp_end", "download")
    foreign = ("kp_start", "kp_end", "download", "cover", "stiffness") if point else ("submerged_weight",)
    forms = "Give kp, mass and submerged_weight for a point, or kp_start, kp_end and download for a stretch."
    for word in foreign:
        if word in keys.model_fields_set:
            raise context.error(f"{place}.{word}", f"does not go with {'kp' if point else 'a stretch'}. {forms}")
    for word in needed:
        if getattr(keys, word) is None:
            raise context.error(f"{place}.{word}", f"is missing. {forms}")
    if keys.fitted_in is not None:
        context.require_known(f"{place}.fitted_in", keys.fitted_in, [phase.name for phase in case.phases])
    if keys.kp is not None:
        ends = (keys.kp - POINT_WIDTH / 2, keys.kp + POINT_WIDTH / 2)
        return Load(name, *ends, keys.submerged_weight or 0.0, keys.mass or 0.0, keys.fitted_in)
    start, end = keys.kp_start or 0.0, keys.kp_end or 0.0
    if end - start < _SHORTEST:
        raise context.error(f"{place}.kp_end", "must lie 0.1 m or more beyond kp_start. Check both and their units.")
    if keys.stiffness is not None and not keys.cover:
        raise context.error(f"{place}.stiffness", "is for cover only. Add cover = true, or remove it.")
    if keys.cover and not keys.download:
        raise context.error(f"{place}.download", "is zero, but cover holds the pipe by its weight. Give that weight.")
    fitted_in = keys.fitted_in
    if fitted_in is None:
        fitted_in = operating_or_all(case.phases)[-1].name
        context.assume("loads.fitted_in", f'"{fitted_in}"', "default, for a load along a stretch")
    weight = (keys.download or 0.0) * (end - start)
    known = keys.cover or keys.mass is not None
    return Load(name, start, end, weight, keys.mass or 0.0, fitted_in, keys.cover, keys.stiffness or 0.0, known)
