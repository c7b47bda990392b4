"""[route], [[supports]] and [[crossed]]."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

from pipespan.arrays import Floats
from pipespan.inputs.case.context import Context, FileKeys
from pipespan.inputs.case.keys import REQUIRED, Height, Kp, Name, Number, Quantity, Table, Words, key
from pipespan.inputs.case.plan import PlanKeys
from pipespan.inputs.tables import read_profile
from pipespan.model.layout import Crossed, Route, Span, Support, hollows_of
from pipespan.model.phase import Phase, operating_or_all
from pipespan.model.sea import Sea
from pipespan.wording import kp_range, kp_text

_APPROACH = 300.0
_SHORTEST_ROUTE = 10.0

Stiffness = Annotated[float, Quantity("N/m", "1 kN/m", "1e10 kN/m")]


class RouteKeys(PlanKeys, FileKeys):
    """The seabed that the pipe is laid on."""

    profile: str | None = key(None, "A table of KP and depth or elevation. Default: a flat bed at `sea.depth`.")
    kp_start: Kp | None = key(None, "Default: the profile's start, or 300 m before the first support.")
    kp_end: Kp | None = key(None, "Default: the profile's end, or 300 m past the last support.")
    ends: Annotated[Literal["anchored", "free"], Words] = key("anchored", "Whether the ends can move along the pipe.")
    noise: Annotated[float, Quantity("m", "0 mm", "1 m")] | None = key(
        None,
        "The standard deviation of the profile's levels, which is smoothed away. Default: none is, but it is tried.",
    )
    idealised: bool = key(
        False,
        "Whether the profile is drawn rather than surveyed, and so is truly straight between points.",
        strict=True,
    )


class SupportKeys(Table):
    """A sleeper, mattress or grout bag, on a route or under a surveyed span."""

    id: Name | None = key(None, "Default: S and the support's number.")
    kp: Kp = key(REQUIRED, "Its centre.")
    height: Height | None = key(None, "From the undisturbed seabed to its top. Give this or `lift`.")
    lift: Height | None = key(None, 'For one fitted under the sagged pipe: how far it raises it. "0 mm" just touches.')
    fitted_in: Name | None = key(
        None, "The phase in which it is fitted; earlier ones lack it. Default: the last operating one."
    )
    width: Annotated[float, Quantity("m", "0 m", "100 m")] = key("0 m", "Along the pipe; zero is a point.")
    length: Annotated[float, Quantity("m", "0.1 m", "200 m")] | None = key(
        None, "Across the pipe, which lies on its middle. Default: that of its foundation, or else two diameters."
    )
    stiffness: Stiffness | None = key(None, "Vertical, of the whole support. Default: rigid.")
    lateral_stiffness: Stiffness | None = key(None, "For in-line modes. Default: the vertical stiffness.")
    axial_stiffness: Stiffness | None = key(None, "For modes. Default: the lateral stiffness.")
    foundation: Name | None = key(None, "The name of the foundation that it stands on.")
    fastened: bool = key(False, "Whether a clamp or strap holds the pipe to it, whatever its load.", strict=True)
    allowed_sideways_force: Annotated[float, Quantity("N", "0 kN", "100 MN")] | None = key(
        None, "What its clamp, and the support under it, hold. Needed with no foundation if a buckle pushes it hard."
    )
    friction: Number | None = key(None, "Between it and the pipe. Default: that of the soil around it.", ge=0, le=3)
    least_friction: Number | None = key(None, "The low estimate, for a line that moves in plan.", ge=0, le=3)
    greatest_friction: Number | None = key(None, "The high estimate, for a line that moves in plan.", ge=0, le=3)
    bridges: bool = key(False, "Whether it spans a crossed line, and so puts no load on it.", strict=True)


class CrossedKeys(Table):
    """A pipeline or cable that the route crosses."""

    id: Name | None = key(None, "Default: C and its number.")
    kp: Kp = key(REQUIRED, "Where it is crossed.")
    outer_diameter: Annotated[float, Quantity("m", "5 mm", "3000 mm")] = key(REQUIRED, "Over its coatings.")
    embedment: Height = key("0 m", "How far its underside lies below the seabed.")
    required_clearance: Height = key("0.3 m", "Between its top and the pipe's underside. The default is unconfirmed.")
    angle: Annotated[float, Quantity("rad", "10 deg", "170 deg")] = key(
        "90 deg", "To the route. A pipe that moves sideways crosses an oblique line at another KP."
    )
    allowed_load: Annotated[float, Quantity("N", "0 kN", "100 MN")] | None = key(
        None, "What it may carry. It is needed if the pipe, or a support that does not bridge it, lies on it."
    )


def build_route(keys: RouteKeys, obstacles: Sequence[float], sea: Sea, context: Context) -> Route:
    """The route. `obstacles` holds the KPs of supports and crossed lines."""
    plan: tuple[Floats | None, Floats | None] = (None, None)
    if keys.profile:
        stretch = (keys.kp_start, keys.kp_end)
        profile = context.record(read_profile(context.file(keys.profile), keys.options("route"), stretch))
        kp, elevation, plan = profile.kp, profile.elevation, (profile.easting, profile.northing)
        context.soundings = None if keys.idealised else profile
        for name, value in (("kp_start", keys.kp_start), ("kp_end", keys.kp_end)):
            if value is not None and not kp[0] - 1e-6 <= value <= kp[-1] + 1e-6:
                first, last = profile.extent
                covered = kp_range(kp[0] if value < kp[0] else first, kp[-1] if value > kp[-1] else last)
                raise context.error(f"route.{name}", f"lies outside the profile, which covers {covered}.")
    elif sea.depth is None:
        raise context.error("sea.depth", 'is missing. A route with no profile needs it, such as depth = "60 m".')
    elif not obstacles and (keys.kp_start is None or keys.kp_end is None):
        raise context.error("route", "has no extent. Give a profile, or kp_start and kp_end.")
    else:
        kp = np.array([min(obstacles, default=0.0) - _APPROACH, max(obstacles, default=0.0) + _APPROACH])
        elevation = np.full(2, -sea.depth)
    start = float(kp[0]) if keys.kp_start is None else keys.kp_start
    end = float(kp[-1]) if keys.kp_end is None else keys.kp_end
    if end - start < _SHORTEST_ROUTE:
        raise context.error("route", f"runs from {kp_range(start, end)}. It must be 10 m or longer; check the units.")
    if keys.kp_start is None or keys.kp_end is None:
        context.assume("route", kp_range(start, end))
    points = np.concatenate([[start], kp[(kp > start) & (kp < end)], [end]])
    easting, northing = (None if each is None else np.interp(points, kp, each) for each in plan)
    return Route(points, np.interp(points, kp, elevation), keys.ends, easting=easting, northing=northing)


def build_supports(
    tables: Sequence[SupportKeys], route: Route | None, spans: Sequence[Span], phases: Sequence[Phase], context: Context
) -> tuple[Support, ...]:
    """The supports, in the file's order."""
    supports = []
    usual = operating_or_all(phases)
    for number, keys in enumerate(tables, 1):
        place = f"supports[{number}]"
        if (keys.height is None) == (keys.lift is None):
            raise context.error(place, "needs one of height (above the seabed) and lift (of the sagged pipe).")
        _require_under_pipe(keys, route, spans, place, context)
        if keys.allowed_sideways_force is not None and not keys.fastened:
            raise context.error(f"{place}.allowed_sideways_force", "is that of a clamp. Add fastened = true.")
        fitted_in = keys.fitted_in
        if fitted_in is not None:
            context.require_known(f"{place}.fitted_in", fitted_in, [phase.name for phase in phases])
            if route and keys.lift is None:
                raise context.error(
                    f"{place}.fitted_in", "goes with lift. On a route, a height is there before laying."
                )
        elif keys.lift is not None or route is None:
            fitted_in = usual[-1].name
            context.assume("supports.fitted_in", f'"{fitted_in}"')
        for name, value in (
            ("stiffness", "rigid"),
            ("lateral_stiffness", "the vertical stiffness"),
            ("axial_stiffness", "the lateral stiffness"),
        ):
            if getattr(keys, name) is None:
                context.assume(f"supports.{name}", value, "default, where none is given")
        supports.append(Support(**keys.fields(id=keys.id or f"S{number}", fitted_in=fitted_in)))
    context.require_unique("supports.id", (support.id for support in supports))
    return tuple(supports)


def build_crossed(tables: Sequence[CrossedKeys], route: Route | None, context: Context) -> tuple[Crossed, ...]:
    """The crossed lines, in the file's order."""
    for number, keys in enumerate(tables, 1):
        if route is None:
            raise context.error("crossed", "needs a [route]: surveyed spans do not give the pipe's level.")
        _require_on_route(keys.kp, 0.0, route, f"crossed[{number}]", context)
    crossed = tuple(Crossed(**keys.fields(id=keys.id or f"C{n}")) for n, keys in enumerate(tables, 1))
    context.require_unique("crossed.id", (line.id for line in crossed))
    return crossed


def _require_under_pipe(
    keys: SupportKeys, route: Route | None, spans: Sequence[Span], place: str, context: Context
) -> None:
    if route:
        _require_on_route(keys.kp, keys.width, route, place, context)
        return
    hollows = hollows_of(spans, [Support("", keys.kp, width=keys.width)])
    if not any(run[0].kp_start + keys.width / 2 < keys.kp < run[-1].kp_end - keys.width / 2 for run in hollows):
        raise context.error(
            f"{place}.kp", f"({kp_text(keys.kp, 4)}) is not wholly under any span. Check it and its unit."
        )


def _require_on_route(kp: float, width: float, route: Route, place: str, context: Context) -> None:
    if not route.kp[0] + width / 2 < kp < route.kp[-1] - width / 2:
        extent = kp_range(route.kp[0], route.kp[-1])
        raise context.error(f"{place}.kp", f"({kp_text(kp, 4)}) is off the route, {extent}. Check it and its unit.")
