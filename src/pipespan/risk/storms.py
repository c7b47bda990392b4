"""The storm that a sample meets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats, plain
from pipespan.hydro import hindcast
from pipespan.model.case import Case
from pipespan.model.risk import Hindcast
from pipespan.model.sea import SeaState, Zone
from pipespan.risk.probability.variables import RandomVariable
from pipespan.risk.sampled import held

STORM = "storm of the year"
# Storms beyond the R-year one come at a rate of 1 / R, so ln R of a year's worst has the standard Gumbel distribution.
LOG_RETURN_PERIOD = RandomVariable("gumbel", (0.0, 1.0))
_PERIODS = (2.0, 30.0)
# A value whose last segment rises at less than this share of its mean rate has levelled off.
_FLAT = 0.25


def with_storm(case: Case, wind: Hindcast | None, values: Mapping[str, ArrayLike]) -> Case:
    """The case with one storm in each zone: the worst of the year, or that which the wind raises, or else its own."""
    if STORM in values:
        zones = (replace(zone, states={100: _storm_of_the_year(zone, values[STORM])}) for zone in case.metocean)
    elif wind:
        zones = (replace(zone, states={n: _raised(s, wind) for n, s in zone.states.items()}) for zone in case.metocean)
    else:
        return case
    return replace(case, metocean=tuple(zones))


def _storm_of_the_year(zone: Zone, log_period: ArrayLike) -> SeaState:
    """Each value runs straight in ln R through the return values. Waves and current peak together.

    One that levels off would cap every rarer storm, so beyond the last state it goes on at its mean rate.
    """
    periods = sorted(zone.states)
    knots, states = np.log(periods), [zone.states[years] for years in periods]
    weights, beyond = _weights(knots, floats(log_period)), plain(np.maximum(floats(log_period) - knots[-1], 0.0))
    places = knots.tolist()

    def at(values: list[float], least: float = 0.0, most: float = np.inf) -> Any:
        line = sum(weight * value for weight, value in zip(weights, values, strict=True))
        return held(line + beyond * _lost_rate(places, values), least, most)

    return SeaState(
        at([state.hs for state in states]),
        at([state.tp for state in states], *_PERIODS),
        at([state.current for state in states]),
        states[-1].gamma,
        None if all(one.wave_height is None for one in states) else at([state.design_wave[0] for state in states]),
        at([state.design_wave[1] for state in states], *_PERIODS),
    )


def _lost_rate(knots: Sequence[float], values: Sequence[Any]) -> Any:
    """How far the last segment's slope falls short of the mean one, where the value has levelled off."""
    mean, last = ((values[-1] - values[first]) / (knots[-1] - knots[first]) for first in (0, -2))
    return (mean - last) * ((last < _FLAT * mean) & (mean > 0))


def levelled_off(zone: Zone) -> list[str]:
    """The keys whose last two return values hardly differ, although the earlier ones do."""
    periods = sorted(zone.states)
    states = [zone.states[years] for years in periods]
    series = {"hs": [state.hs for state in states], "current": [state.current for state in states]}
    return [name for name, values in series.items() if _lost_rate(np.log(periods).tolist(), values)]


def flat_top(zone: Zone) -> str | None:
    """Why the return values say nothing of rarer storms: the last state is no worse than the one before it."""
    *_, before, last = sorted(zone.states)
    lesser, greater = zone.states[before], zone.states[last]
    rising = [name for name in ("hs", "current") if getattr(greater, name) > getattr(lesser, name)]
    if set(rising) - set(levelled_off(zone)):
        return None
    return (
        f'the {last}-year state of zone "{zone.name}" is hardly worse than its {before}-year one, so rarer storms are '
        "not known; correct one of the two, or remove it"
    )


def _weights(knots: Floats, x: Floats) -> list[Any]:
    """Each knot's weight in a linear interpolation that runs on beyond both ends."""
    lower = np.searchsorted(knots[1:-1], x)
    share = (x - knots[lower]) / np.diff(knots)[lower]
    return [plain((lower == n) * (1 - share) + (lower == n - 1) * share) for n in range(len(knots))]


def wind_waves(wind: Hindcast) -> tuple[Floats, Floats, Floats]:
    """The wind stress factor, and the significant height and peak period that it raises."""
    speed = hindcast.wind_at_ten_metres(wind.wind_speed, wind.anemometer_height)
    stress = hindcast.wind_stress_factor(speed, wind.land_to_sea, wind.air_sea_factor)
    period = np.clip(hindcast.hindcast_period(stress, wind.fetch), *_PERIODS)
    return stress, hindcast.hindcast_height(stress, wind.fetch), period


def _raised(state: SeaState, wind: Hindcast) -> SeaState:
    """The regular design wave keeps its proportion to the significant one."""
    _, height, period = wind_waves(wind)
    own_height, own_period = state.design_wave
    ratio = np.where(floats(state.hs) > 0, own_height / np.maximum(state.hs, 1e-12), 1.0)
    regular = None if state.wave_height is None else plain(height * ratio), plain(period * own_period / state.tp)
    return SeaState(plain(height), plain(period), state.current, state.gamma, *regular)
