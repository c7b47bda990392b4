"""[[phases]]."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Annotated, Literal

from pydantic import BeforeValidator, Discriminator, Tag

from pipespan.arrays import GRAVITY, YEAR
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import REQUIRED, Duration, Kp, Name, Number, Quantity, Table, Temperature, Words, key
from pipespan.model.phase import AlongKp, Phase
from pipespan.model.sea import Sea

Pressure = Annotated[float, Quantity("Pa", "-1.1 bar", "2000 bar")]
SafetyClass = Annotated[
    Literal["low", "normal", "high"], BeforeValidator(lambda word: "normal" if word == "medium" else word), Words
]
# The letters with which a phase's name starts, for each kind. Those of operation count anywhere in the name.
_NAMES_OF_KIND = {
    "installation": ("install", "aslaid", "laid", "laying", "empt", "airfilled"),
    "flooded": ("flood", "waterfilled"),
    "hydrotest": ("hydrotest", "hydrostatictest", "pressuretest", "systemtest"),
    "operation": ("operat", "production", "service", "inject"),
}
_EMPTY = ("empty", "emptied", "airfilled", "dewater")
_NOT_YET = re.compile("(not|non|un|before|priorto)(flood|dewater)")
# A pipe that is hotter than this, or further above the sea's pressure, or filled with more than air and less than
# water, is at work.
_WARMEST_IDLE, _MOST_IDLE_PRESSURE, _PRODUCT_DENSITIES = 40.0, 10e5, (20.0, 950.0)
_LONGEST_TEMPORARY = 1.001 * YEAR
# The tags are in brackets so that messages can tell them from keys.
_VALUE_OR_POINTS = Discriminator(lambda value: "<points>" if isinstance(value, list | tuple) else "<value>")


class PressurePoint(Table):
    """The pressure at one KP."""

    kp: Kp = key(REQUIRED, "Where the value holds.")
    value: Pressure = key(REQUIRED, "The pressure there.")


class TemperaturePoint(Table):
    """The temperature at one KP."""

    kp: Kp = key(REQUIRED, "Where the value holds.")
    value: Temperature = key(REQUIRED, "The temperature there.")


Pressures = Annotated[
    Annotated[Pressure, Tag("<value>")] | Annotated[tuple[PressurePoint, ...], Tag("<points>")], _VALUE_OR_POINTS
]
Temperatures = Annotated[
    Annotated[Temperature, Tag("<value>")] | Annotated[tuple[TemperaturePoint, ...], Tag("<points>")], _VALUE_OR_POINTS
]


class PhaseKeys(Table):
    """The phases of the pipe's life, in the order in which they happen."""

    name: Name = key(REQUIRED, "The phase's key in the results.")
    kind: Annotated[Literal["installation", "flooded", "hydrotest", "operation"], Words] | None = key(
        None,
        "Default: what the name says, such as as-laid; operation, with a warning, if that is in any doubt.",
    )
    content_density: Annotated[float, Quantity("kg/m^3", "0 kg/m^3", "2500 kg/m^3")] | None = key(
        None, "Needed in operation. Default: empty in installation, else seawater."
    )
    pressure: Pressures | None = key(
        None, "Gauge pressure inside, or a list of points along KP. Default: the sea's when flooded, else zero."
    )
    pressure_elevation: Annotated[float, Quantity("m", "-6000 m", "1000 m")] | None = key(
        None, "Where `pressure` is measured, above the sea's surface. Default: at the pipe, with no head added."
    )
    minimum_pressure: Pressure | None = key(
        None, "p_min, against external overpressure. Default: zero in operation, else the pressure."
    )
    temperature: Temperatures | None = key(None, "Of the steel, or a list of points along KP. Default: the sea's.")
    effective_axial_force: Annotated[float, Quantity("N", "-100 MN", "100 MN")] | None = key(
        None, "Tension is positive. Default: the fully restrained value. On a route only the first phase takes it."
    )
    safety_class: SafetyClass | None = key(None, "Default: `analysis.safety_class`.")
    storm: Literal["1-year", "10-year", "100-year"] | None = key(
        None, "The extreme event. Default: 100-year in operation or for an exposure of over 12 months, else 10-year."
    )
    duration: Duration | None = key(None, "How long the phase lasts, for fatigue and for its storm.")
    lateral_friction: Number | None = key(None, "Replaces the soil's in this phase.", gt=0, le=2)
    axial_friction: Number | None = key(None, "Replaces the soil's in this phase.", ge=0, le=2)
    laterally_restrained: bool | None = key(
        None, "True if a trench, a cover or a design of your own keeps the line from buckling sideways.", strict=True
    )


def build_phases(
    tables: Sequence[PhaseKeys],
    sea: Sea,
    safety_class: str,
    context: Context,
    *,
    exposure: float | None = None,
) -> tuple[Phase, ...]:
    """The phases. `exposure` is the time that they cover together."""
    context.require_unique("phases.name", (keys.name for keys in tables))
    phases = [_phase(keys, f"phases[{n}]", sea, safety_class, context) for n, keys in enumerate(tables, 1)]
    for number, (keys, exposed) in enumerate(zip(tables, _times_exposed(phases, exposure), strict=True)):
        phases[number] = phase = replace(phases[number], storm=_storm(keys, exposed, f"phases[{number + 1}]", context))
        if phase.kind != "operation" and any(before.kind == "operation" for before in phases[:number]):
            phases[number] = replace(phase, follows_operation=True)
            context.assumptions.append(
                f'Phase "{phase.name}" comes after operation, so it has any corrosion and marine growth.'
            )
    return tuple(phases)


def _times_exposed(phases: Sequence[Phase], exposure: float | None) -> Iterator[float]:
    """The time by which each phase's storm is chosen.

    Temporary phases that follow each other share one year of the milder storm, and the shortest have the first claim.
    """
    for operating, group in groupby(phases, lambda phase: phase.kind == "operation"):
        stated = [phase.duration for phase in group]
        left = max((exposure or 0.0) - sum(filter(None, stated)), 0.0) if len(stated) == len(phases) else 0.0
        times = [duration or left for duration in stated]
        # Any one of the phases that state no duration may take all that is left, but only one.
        for time in times:
            shared = sum(one for one in filter(None, stated) if one <= time) + left * (None in stated and left <= time)
            yield math.inf if operating else shared


def _storm(keys: PhaseKeys, exposed: float, place: str, context: Context) -> int:
    due = "100-year" if exposed > _LONGEST_TEMPORARY else "10-year"
    if keys.storm is None:
        context.assume(f"{place}.storm", f'"{due}"')
    elif due == "100-year" != keys.storm:
        context.warnings.append(
            f'Phase "{keys.name}" is checked for the {keys.storm} storm that it gives. Operation, and any exposure of '
            "over 12 months, is normally checked for the 100-year one."
        )
    return int((keys.storm or due).removesuffix("-year"))


def _phase(keys: PhaseKeys, place: str, sea: Sea, safety_class: str, context: Context) -> Phase:
    """The phase, before its storm is chosen."""
    named = keys.kind or _kind_of_name(keys.name, place, context)
    kind = keys.kind or _severer_kind(named, keys, place, sea, context)
    if keys.kind is None and kind != keys.name:
        context.assume(f"{place}.kind", f'"{kind}"')
    density, missing = keys.content_density, _missing(keys, kind)
    if density is None:
        if named == "operation":
            raise context.error(f"{place}.content_density", 'is missing. Give it, such as "80 kg/m^3", or a `kind`.')
        density = 0.0 if named == "installation" else sea.density
        said = _NOT_YET.sub("", _letters(keys.name))
        if any(word in said for word in (_EMPTY if density else _NAMES_OF_KIND["flooded"])):
            # The empty pipe is the less stable, and its strength says nothing of the full one's.
            density = 0.0
            missing = missing or f'phase "{keys.name}" may be empty or full of water, and gives no content_density'
        context.assume(f"{place}.content_density", f'"{density:g} kg/m^3"')
    pressure = _along(keys.pressure, 0.0, f"{place}.pressure", context)
    if (keys.minimum_pressure or 0.0) > max(min(pressure.values) if isinstance(pressure, AlongKp) else pressure, 0.0):
        raise context.error(f"{place}.minimum_pressure", "is above the phase's pressure. Check both, and their units.")
    open_to_sea = kind == "flooded" and keys.pressure is None
    for name, applies, value in (
        ("pressure", keys.pressure is None, "that of the sea" if open_to_sea else '"0 bar"'),
        ("pressure_elevation", bool(keys.pressure) and keys.pressure_elevation is None, "the pipe's own level"),
        ("minimum_pressure", kind == "operation" and keys.minimum_pressure is None, '"0 bar"'),
        ("temperature", keys.temperature is None, "that of the sea"),
    ):
        if applies:
            context.assume(f"{place}.{name}", value)
    return Phase(
        **keys.fields(
            kind=kind,
            content_density=density,
            pressure=pressure,
            pressure_elevation=0.0 if open_to_sea else keys.pressure_elevation,
            temperature=_along(keys.temperature, sea.temperature, f"{place}.temperature", context),
            safety_class=keys.safety_class or safety_class,
            storm=100,
            missing=missing,
        )
    )


def _kind_of_name(name: str, place: str, context: Context) -> str:
    for kind, starts in _NAMES_OF_KIND.items():
        if _letters(name).startswith(starts):
            return kind
    context.warnings.append(f'Phase "{name}" is taken as an operating one. If it is not, give {place}.kind.')
    return "operation"


def _severer_kind(named: str, keys: PhaseKeys, place: str, sea: Sea, context: Context) -> str:
    """A temporary phase has no corrosion and a milder storm, so any sign of operation outweighs the name's start."""
    if named == "operation":
        return named
    head = sea.density * GRAVITY * (sea.depth or 0.0) * (named == "flooded" and keys.pressure_elevation is None)
    signs = {
        "name": any(word in _letters(keys.name) for word in _NAMES_OF_KIND["operation"]),
        "pressure": named != "hydrotest" and _greatest(keys.pressure) > head + _MOST_IDLE_PRESSURE,
        "duration": named == "hydrotest" and (keys.duration or 0.0) > _LONGEST_TEMPORARY,
        "temperature": _greatest(keys.temperature) > max(_WARMEST_IDLE, sea.temperature),
        "content_density": _PRODUCT_DENSITIES[0] < (keys.content_density or 0.0) < _PRODUCT_DENSITIES[1],
    }
    if not any(signs.values()):
        return named
    context.warnings.append(
        f'Phase "{keys.name}" is taken as an operating one, for its {" and ".join(filter(signs.get, signs))}. '
        f'If it is temporary, give {place}.kind = "{named}".'
    )
    return "operation"


def _letters(name: str) -> str:
    return "".join(filter(str.isalpha, name.lower()))


def _greatest(given: float | Sequence[PressurePoint | TemperaturePoint] | None) -> float:
    return max((point.value for point in given), default=0.0) if isinstance(given, Sequence) else given or 0.0


def _missing(keys: PhaseKeys, kind: str) -> str | None:
    """An axial force stands in for neither: pressure stresses the wall, and heat weakens it."""
    needed = {"operation": ("pressure", "temperature"), "hydrotest": ("pressure",)}.get(kind, ())
    absent = " and no ".join(name for name in needed if getattr(keys, name) is None)
    return f'phase "{keys.name}" gives no {absent}' if absent else None


def _along(
    given: float | Sequence[PressurePoint | TemperaturePoint] | None, default: float, place: str, context: Context
) -> float | AlongKp:
    if given is None or isinstance(given, int | float):
        return default if given is None else given
    if not given or any(later.kp <= earlier.kp for earlier, later in pairwise(given)):
        raise context.error(place, "must list its points in order of rising KP, each KP once.")
    return AlongKp(tuple(point.kp for point in given), tuple(point.value for point in given))
