"""[sea] and [[metocean]]."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

import numpy as np

from pipespan.arrays import GRAVITY
from pipespan.errors import InputError
from pipespan.hydro.records import significant_wave
from pipespan.inputs.case.context import Context, FileKeys
from pipespan.inputs.case.keys import (
    REQUIRED,
    Angle,
    Depth,
    Height,
    Kp,
    Name,
    Number,
    Quantity,
    Speed,
    Table,
    Temperature,
    key,
)
from pipespan.inputs.tables import read_columns
from pipespan.model.sea import Sea, SeaState, Zone
from pipespan.wording import listing

Period = Annotated[float, Quantity("s", "2 s", "30 s")]
_PEAK_OVER_SIGNIFICANT_PERIOD = 1.05
# Hs over the deep-water length of the peak period. Real seas stay below about 0.07.
_STEEPEST_SEA = 0.1
# Half of one of the twelve sectors in which directional data usually come.
_LEAST_ANGLE = np.pi / 12


class SeaKeys(Table):
    """The water."""

    depth: Depth | None = key(None, "For a flat route, and for spans that give none.")
    density: Annotated[float, Quantity("kg/m^3", "950 kg/m^3", "1300 kg/m^3")] = key("1025 kg/m^3", "Of the water.")
    temperature: Temperature = key("10 degC", "At the bed. The pipe is laid at it.")
    viscosity: Annotated[float, Quantity("m^2/s", "0.5e-6 m^2/s", "3e-6 m^2/s")] = key("1.19e-6 m^2/s", "Kinematic.")


class RecordKeys(FileKeys):
    """Wave records, whose highest third gives the significant height and period."""

    file: str = key(REQUIRED, "A table with the columns height, period and, if rows stand for several, count.")


class StateKeys(Table):
    """Waves and current of one return period."""

    hs: Annotated[float, Quantity("m", "0 m", "25 m")] | None = key(
        None, 'Significant wave height; "0 m" for no waves. Give this or `records`.'
    )
    tp: Period | None = key(None, "Peak period. Needed where there are waves.")
    current: Speed = key(REQUIRED, "Current speed at `current_height`.")
    gamma: Number | None = key(None, "JONSWAP peak enhancement. Default: from Tp / sqrt(Hs).", ge=1, le=7)
    wave_height: Annotated[float, Quantity("m", "0 m", "45 m")] | None = key(
        None, "Of the regular wave for Morison loads. Default: `hs` on the bed, and the highest wave on supports."
    )
    wave_period: Period | None = key(None, "Of the regular design wave. Default: Ts of the records, or else `tp`.")
    records: RecordKeys | None = key(None, "Wave records, in place of `hs`. `tp` then defaults to 1.05 Ts.")


class ZoneKeys(Table):
    """A stretch of the route with one climate. List zones in order of KP."""

    name: Name | None = key(None, "Default: the zone's number.")
    kp_start: Kp | None = key(None, "Default: where the zone before ends.")
    kp_end: Kp | None = key(None, "Default: where the next zone starts, or the end of the line.")
    depth: Depth | None = key(
        None, "For design, unless a span is shallower, and for spans that give none. Default: the zone's least."
    )
    current_height: Annotated[float, Quantity("m", "0.1 m", "500 m")] | None = key(
        None, "Height above the bed at which the currents are given. Default: they are those at the pipe."
    )
    wave_spreading: Number | None = key(None, "The exponent s of cos^s. Default: the worst from 2 to 8.", ge=0, le=1000)
    flow_angle: Angle = key("90 deg", "Between the flow and the pipe's axis. Less than 15 deg is taken as 15.")
    current_angle: Angle | None = key(None, "Default: `flow_angle`.")
    wave_angle: Angle | None = key(None, "Default: `flow_angle`.")
    turbulence_intensity: Number = key(0.05, "Ic of the current.", ge=0, le=0.5)
    bed_slope: Annotated[float, Quantity("rad", "0 deg", "45 deg")] | None = key(
        None, "Of the bed across the pipe, for stability. Default: level."
    )
    trench_depth: Height | None = key(None, "Of an open trench, for stability. Default: none.")
    trench_slope: Annotated[float, Quantity("rad", "5 deg", "90 deg")] | None = key(
        None, "Of the trench's walls. Needed with `trench_depth`."
    )
    one_year: StateKeys | None = key(None, "The 1-year state. Default: the next longer one.", alias="1-year")
    ten_year: StateKeys | None = key(None, "The 10-year state. Default: the 100-year one.", alias="10-year")
    hundred_year: StateKeys | None = key(None, "The 100-year state.", alias="100-year")


def build_sea(keys: SeaKeys) -> Sea:
    """The water."""
    return Sea(**dict(keys))


def build_zones(tables: Sequence[ZoneKeys], context: Context) -> tuple[Zone, ...]:
    """The metocean zones."""
    zones: list[Zone] = []
    for number, keys in enumerate(tables, 1):
        place, reached = f"metocean[{number}]", zones[-1].kp_end if zones else -np.inf
        start = reached if keys.kp_start is None else keys.kp_start
        end = keys.kp_end if keys.kp_end is not None else tables[number].kp_start if number < len(tables) else np.inf
        if end is None:
            raise context.error(f"{place}.kp_end", "is missing. Each zone but the last says where it ends.")
        if start < reached - 1e-6 or end <= start:
            raise context.error(place, "overlaps the zone before, or ends before it starts. List zones in order of KP.")
        if (keys.trench_depth is None) != (keys.trench_slope is None):
            raise context.error(place, 'needs both trench_depth and trench_slope, such as "1 m" and "20 deg".')
        if keys.current_height is None:
            context.assume(f"{place}.current_height", "the pipe's own level")
        if keys.wave_spreading is None:
            context.assume(f"{place}.wave_spreading", "the worst from 2 to 8", "default, unconfirmed range")
        zones.append(
            Zone(
                name=keys.name or str(number),
                kp_start=start,
                kp_end=end,
                states=_states(keys, place, context),
                current_height=keys.current_height,
                wave_spreading=keys.wave_spreading,
                current_angle=_angle(keys, "current_angle", place, context),
                wave_angle=_angle(keys, "wave_angle", place, context),
                turbulence_intensity=keys.turbulence_intensity,
                depth=keys.depth,
                bed_slope=keys.bed_slope or 0.0,
                trench_depth=keys.trench_depth or 0.0,
                trench_slope=keys.trench_slope or 0.0,
            )
        )
    context.require_unique("metocean.name", (zone.name for zone in zones))
    _warn_of_stand_ins(zones, context)
    return tuple(zones)


def require_currents_under_water(zones: Sequence[Zone], deepest: float, context: Context) -> None:
    """Refuse a current that is given higher above the bed than the sea is deep anywhere."""
    for number, zone in enumerate(zones, 1):
        if (zone.current_height or 0.0) > max(deepest, zone.depth or 0.0):
            problem = (
                f"is above the surface of a sea {deepest:.4g} m deep. It is the height above the bed; check its unit."
            )
            raise context.error(f"metocean[{number}].current_height", problem)


def off_the_axis(angle: float, place: str, context: Context) -> float:
    """An acute angle to the pipe's axis. No flow keeps to one heading, so none is taken to run along the pipe."""
    if angle > _LEAST_ANGLE - 1e-9:
        return angle
    least = f"{np.degrees(_LEAST_ANGLE):.0f} deg"
    warning = f"{place} puts the flow along the pipe, and not across it. It is taken as {least} off the pipe's axis."
    context.warnings += [warning] * (warning not in context.warnings)
    return _LEAST_ANGLE


def _angle(keys: ZoneKeys, name: str, place: str, context: Context) -> float:
    name = "flow_angle" if getattr(keys, name) is None else name
    return off_the_axis(float(np.arcsin(abs(np.sin(getattr(keys, name))))), f"{place}.{name}", context)


def _states(keys: ZoneKeys, place: str, context: Context) -> dict[int, SeaState]:
    states: dict[int, SeaState] = {}
    for years, given in ((1, keys.one_year), (10, keys.ten_year), (100, keys.hundred_year)):
        if given is None:
            continue
        state = _state(given, f"{place}.{years}-year", context)
        states[years] = _no_milder(state, list(states.values()), f"{place}: the {years}-year state", context)
    if not states:
        raise context.error(place, 'has no sea state. Add 100-year = { hs = "3 m", tp = "9 s", current = "0.5 m/s" }.')
    return states


def _no_milder(state: SeaState, commoner: Sequence[SeaState], subject: str, context: Context) -> SeaState:
    """What comes every year comes in a hundred years too, so a state takes the waves or current that exceed its own."""
    if not commoner or (state.hs >= commoner[-1].hs and state.current >= commoner[-1].current):
        return state
    context.warnings.append(f"{subject} is milder than one of a shorter return period, and is raised to that one.")
    waves = state if state.hs >= commoner[-1].hs else commoner[-1]
    return replace(waves, current=max(state.current, commoner[-1].current))


def _warn_of_stand_ins(zones: Sequence[Zone], context: Context) -> None:
    for years, longer in ((1, 10), (1, 100), (10, 100)):
        places = [
            f"metocean[{number}]"
            for number, zone in enumerate(zones, 1)
            if min((period for period in zone.states if period >= years), default=None) == longer
        ]
        if places:
            lack = f"{'has' if len(places) == 1 else 'have'} no {years}-year state"
            context.warnings.append(f"{listing(places, 3)} {lack}, so the {longer}-year one stands in for it.")


def _state(keys: StateKeys, place: str, context: Context) -> SeaState:
    hs, tp, period = keys.hs, keys.tp, keys.wave_period
    if keys.records:
        if hs is not None:
            raise context.error(place, "gives both hs and records. Remove one.")
        hs, significant_period = _significant_wave(keys.records, f"{place}.records", context)
        context.assume(f"{place}.hs", f'"{hs:.3f} m"', f"highest third of the records; Ts {significant_period:.2f} s")
        if tp is None:
            tp = _PEAK_OVER_SIGNIFICANT_PERIOD * significant_period
            context.assume(f"{place}.tp", f'"{tp:.2f} s"', "1.05 Ts, unconfirmed")
        period = period or significant_period
    if hs is None:
        raise context.error(f"{place}.hs", 'is missing. Give the significant wave height, or "0 m" for no waves.')
    if tp is None and (hs > 0 or (keys.wave_height and period is None)):
        raise context.error(f"{place}.tp", 'is missing. Give the peak period, such as "9 s".')
    if tp and hs > _STEEPEST_SEA * GRAVITY * tp**2 / (2 * np.pi):
        raise context.error(
            place, "is steeper than any sea can be. Check hs and tp, which may be swapped, and their units."
        )
    if keys.wave_height is not None and keys.wave_height < hs:
        context.warnings.append(f"{place}: the regular design wave is lower than the significant wave.")
    return SeaState(hs, tp or 10.0, keys.current, keys.gamma, keys.wave_height, period)


def _significant_wave(keys: RecordKeys, place: str, context: Context) -> tuple[float, float]:
    wanted = {"height": "m", "period": "s", "count": ""}
    columns = context.record(
        read_columns(context.file(keys.file), keys.options(place), wanted, optional=["count"])
    ).values
    try:
        height, period = significant_wave(columns["height"], columns["period"], columns.get("count"))
    except InputError as error:
        raise InputError(f"{keys.file}: {error}") from None
    if height > 25 or not 2 <= period <= 30:
        raise context.error(place, f"give Hs = {height:.3g} m and Ts = {period:.3g} s. Check the columns' units.")
    return height, period
