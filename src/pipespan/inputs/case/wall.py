"""[wall]."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats, floats
from pipespan.codes.api5l.bore import VELOCITY_CONSTANT, allowed_velocity, oil_density
from pipespan.codes.asme.stress import HOOP_FACTOR
from pipespan.codes.f101.containment import INCIDENTAL_RATIO
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import REQUIRED, Height, Number, OneOrList, Quantity, Table, Words, key
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.layout import Route
from pipespan.model.phase import AlongKp
from pipespan.model.wall import Arrestors, Throughput, WallPart, WallSpec

Wall = Annotated[float, Quantity("m", "1 mm", "150 mm")]
WaterDepth = Annotated[float, Quantity("m", "0 m", "6000 m")]
Code = Annotated[Literal["f101", "asme", "gl"], Words]
_MOST_BINS = 1000
_LIGHTEST_LIQUID = 400.0


class ArrestorKeys(Table):
    """Buckle arrestors, of the pipe's own steel."""

    wall_thickness: Wall = key(REQUIRED, "The arrestor's nominal wall.")
    length: Annotated[float, Quantity("m", "0.05 m", "30 m")] = key(REQUIRED, "Of one arrestor.")
    outer_diameter: Annotated[float, Quantity("m", "25 mm", "2800 mm")] | None = key(
        None, "Default: the pipe's bore plus twice the arrestor's wall."
    )


class WallKeys(Table):
    """The wall against pressure. A phase's `pressure` is its design or test pressure. The table may be empty."""

    codes: Annotated[tuple[Code, ...], OneOrList] = key(
        ["f101", "asme"], 'The checks to make: "f101", "asme" and "gl" (Germanischer Lloyd).', min_length=1
    )
    least_depth: WaterDepth | None = key(None, "For burst. Default: the least that the case gives.")
    greatest_depth: WaterDepth | None = key(None, "For collapse. Default: the greatest that the case gives.")
    surface_variation: Height = key("0 m", "How far tide and waves raise and lower the surface.")
    fabrication_tolerance: Annotated[float, Quantity("m", "0 mm", "10 mm")] | None = key(
        None, "t_fab, as a length. With a ratio too, the greater is taken."
    )
    fabrication_tolerance_ratio: Number | None = key(
        None, "t_fab over the wall. Default: 0.125 if no length is given, which is unconfirmed.", ge=0, le=0.3
    )
    incidental_ratio: Number = key(INCIDENTAL_RATIO, "gamma_inc: incidental over design pressure.", ge=1, le=2)
    hoop_factor: Number = key(HOOP_FACTOR, "ASME's limit on hoop stress over SMYS, outside a hydrotest.", gt=0, le=1)
    bending_factor: Number = key(0.8, "Germanischer Lloyd's design bending stress over the yield stress.", ge=0, le=1)
    arrestors: ArrestorKeys | None = key(None, "With them, F101's propagation check is information only.")
    walls: Annotated[tuple[Wall, ...], OneOrList] | None = key(
        None, "The walls that can be bought. Default: the API 5L list, which is unconfirmed.", min_length=1
    )
    flow_rate: Annotated[float, Quantity("m^3/s", "1e-5 m^3/s", "100 m^3/s")] | None = key(
        None, "At line conditions. Asks for the check of the bore."
    )
    greatest_velocity: Annotated[float, Quantity("m/s", "0.1 m/s", "60 m/s")] | None = key(
        None, "In the bore. Default: from the liquid's density and the `service`."
    )
    service: Annotated[Literal["clean", "erosive"], Words] | None = key(
        None, 'Sets the greatest velocity of a liquid. Default: "erosive", which covers corrosive liquids too.'
    )
    api_gravity: Number | None = key(
        None, "Of an oil, for that velocity. Default: the heaviest contents in operation are used.", ge=0, le=100
    )


class WallTables(Table):
    """The table of the wall checks."""

    wall: WallKeys | None = key(None, "Asks for the wall checks, and for the least wall.")


def build_wall(tables: WallTables, case: Case, context: Context) -> WallSpec | None:
    """The wall checks, if the case asks for them."""
    keys = tables.wall
    if keys is None:
        return None
    ratio = keys.fabrication_tolerance_ratio
    if ratio is None and keys.fabrication_tolerance is None:
        ratio = case.coefficients["wall_tolerance_ratio"]
        context.assume("wall.fabrication_tolerance_ratio", f"{ratio:g}", "default, unconfirmed")
    for pipe in along.pipes(case):
        tolerance = max(keys.fabrication_tolerance or 0.0, (ratio or 0.0) * pipe.wall_thickness)
        if tolerance + pipe.wall_lost >= pipe.wall_thickness:
            raise context.error(
                "wall.fabrication_tolerance", "and the corrosion allowance leave no wall. Check all three."
            )
        if keys.walls and max(keys.walls) >= pipe.outer_diameter / 2:
            raise context.error("wall.walls", "lists one as thick as the pipe's radius. Check the units.")
    kp, depth = _stations(keys, case, context)
    return WallSpec(
        kp=kp,
        depth=depth,
        codes=tuple(dict.fromkeys(keys.codes)),
        surface_variation=keys.surface_variation,
        fabrication_tolerance=keys.fabrication_tolerance or 0.0,
        fabrication_tolerance_ratio=ratio or 0.0,
        incidental_ratio=keys.incidental_ratio,
        hoop_factor=keys.hoop_factor,
        bending_factor=keys.bending_factor,
        arrestors=_arrestors(keys.arrestors, case, context) if keys.arrestors else None,
        throughput=_throughput(keys, case, context),
        walls=keys.walls,
        may_run_deeper=_may_run_deeper(keys, case),
        parts=tuple(_parts(keys, case, depth)) if case.sections else (),
    )


def _may_run_deeper(keys: WallKeys, case: Case) -> bool:
    """A zone's depth is usually its least, and a survey gives depths at its spans only."""
    if keys.greatest_depth is not None or case.route or (case.stability and case.stability.profile):
        return False
    local = [*(span.depth for span in case.spans), *(zone.depth for zone in case.metocean if zone.depth is not None)]
    return any(case.sea.depth is None or depth > case.sea.depth for depth in local)


def _arrestors(keys: ArrestorKeys, case: Case, context: Context) -> Arrestors:
    if keys.wall_thickness <= case.pipe.wall_thickness:
        context.warnings.append(
            "wall.arrestors.wall_thickness is no more than the pipe's, so the arrestors stop no buckle. "
            "It is their whole wall, not what they add."
        )
    if keys.outer_diameter is None:
        context.assume("wall.arrestors.outer_diameter", "the pipe's bore plus twice the arrestor's wall")
    elif keys.outer_diameter < case.pipe.outer_diameter - 1e-6:
        raise context.error("wall.arrestors.outer_diameter", "is less than the pipe's. Check it and its unit.")
    return Arrestors(**keys.fields())


def _throughput(keys: WallKeys, case: Case, context: Context) -> Throughput | None:
    if keys.flow_rate is None:
        for name in ("greatest_velocity", "service", "api_gravity"):
            if getattr(keys, name) is not None:
                raise context.error(f"wall.{name}", 'needs a flow_rate, such as "150000 bbl/day".')
        return None
    density = max((phase.content_density for phase in case.phases if phase.kind == "operation"), default=0.0)
    if keys.api_gravity is not None:
        density = float(oil_density(keys.api_gravity))
    if keys.greatest_velocity is not None:
        return Throughput(keys.flow_rate, density, keys.greatest_velocity, None)
    if density < _LIGHTEST_LIQUID:
        raise context.error(
            "wall.greatest_velocity", "is missing. The default is for liquids, and no operating phase holds one."
        )
    if keys.service is None:
        context.assume("wall.service", '"erosive"')
    constant = VELOCITY_CONSTANT[keys.service or "erosive"]
    return Throughput(keys.flow_rate, density, float(allowed_velocity(density, constant)), constant)


def _stations(keys: WallKeys, case: Case, context: Context) -> tuple[Floats, Floats]:
    """The KPs and depths to check. A depth with no KP is taken wherever a pressure or a temperature is given."""
    knots = np.unique(_knots(case) or [0.0])
    beds = _beds(case)
    kp, depth = [floats([span.kp_middle for span in case.spans])], [floats([span.depth for span in case.spans])]
    for bed in beds:
        kp.append(np.union1d(bed.kp[_extremes(bed.elevation)], np.clip(knots, bed.kp[0], bed.kp[-1])))
        depth.append(-bed.seabed(kp[-1]))
    loose = [zone.depth for zone in case.metocean if zone.depth is not None]
    loose += [case.sea.depth] if case.sea.depth is not None and not beds else []
    known = np.concatenate([*depth, loose])
    given = [value for value in (keys.least_depth, keys.greatest_depth) if value is not None]
    if not known.size and len(given) < 2:
        raise context.error("wall", "has no depth to check at. Give least_depth and greatest_depth, or sea.depth.")
    if given != sorted(given):
        raise context.error("wall.least_depth", "is more than greatest_depth. Correct one of them.")
    for name, extreme, sign in (("least_depth", np.min, 1), ("greatest_depth", np.max, -1)):
        value = getattr(keys, name)
        if value is None:
            context.assume(f"wall.{name}", f'"{extreme([*known, *given]):.1f} m"', "from the depths in the case")
        elif known.size and sign * (value - extreme(known)) > 1e-3:
            context.warnings.append(f"The case has depths beyond wall.{name}, and the wall is checked at those too.")
    if not beds:
        loose += [known.min(), known.max()] if known.size else []
    anywhere = np.unique([*loose, *given])
    kp.append(np.tile(knots, anywhere.size))
    depth.append(np.repeat(anywhere, knots.size))
    return np.concatenate(kp), np.concatenate(depth)


def _parts(keys: WallKeys, case: Case, anywhere: Floats) -> Iterator[WallPart]:
    """Each stretch of one pipe, at the depths that the case has there or, failing any, at those of the whole line."""
    knots = floats(_knots(case))
    beds = _beds(case)
    first, last = (min(bed.kp[0] for bed in beds), max(bed.kp[-1] for bed in beds)) if beds else (-np.inf, np.inf)
    if case.spans:
        first, last = min(first, case.spans[0].kp_start), max(last, case.spans[-1].kp_end)
    for stretch in along.on_the_line(case):
        start, end = max(stretch.kp_start, first), min(stretch.kp_end, last)
        if end <= start:
            continue
        places = np.unique([*np.clip(knots, start, end), *(kp for kp in (start, end) if np.isfinite(kp))] or [0.0])
        kp, depth = [], []
        for bed in (bed for bed in beds if bed.kp[0] < end and start < bed.kp[-1]):
            extremes = bed.kp[_extremes(bed.elevation)]
            kp.append(np.union1d(extremes[(extremes > start) & (extremes < end)], places))
            depth.append(-bed.seabed(kp[-1]))
        loose = [span.depth for span in case.spans if intervals.reaches(span, start, end)]
        loose += [z.depth for z in case.metocean if z.depth is not None and intervals.reaches(z, start, end)]
        loose += [case.sea.depth] if case.sea.depth is not None and not kp else []
        loose = loose if loose or kp else anywhere.tolist()
        loose += [value for value in (keys.least_depth, keys.greatest_depth) if value is not None]
        bounds = np.unique([min(loose), max(loose)]) if loose else np.empty(0)
        kp, depth = [*kp, np.tile(places, bounds.size)], [*depth, np.repeat(bounds, places.size)]
        yield WallPart(stretch._replace(kp_start=start, kp_end=end), np.concatenate(kp), np.concatenate(depth))


def _knots(case: Case) -> list[float]:
    """The KPs at which any phase gives a pressure or a temperature."""
    varying = [v for phase in case.phases for v in (phase.pressure, phase.temperature) if isinstance(v, AlongKp)]
    return [kp for value in varying for kp in value.kp]


def _beds(case: Case) -> list[Route]:
    return [bed for bed in (case.stability and case.stability.profile, case.route) if bed]


def _extremes(elevation: Floats) -> list[int]:
    """The ends of a profile, and the highest and the lowest point in each of its many parts."""
    parts = np.array_split(np.arange(elevation.size), min(elevation.size, _MOST_BINS))
    return [0, -1, *(int(part[pick(elevation[part])]) for part in parts for pick in (np.argmin, np.argmax))]
