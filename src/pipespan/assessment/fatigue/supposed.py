"""Severe climates that are supposed from a zone's return values, and the damage that they would do."""

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.fatigue.conditions import Conditions, standing_for, to_pipe
from pipespan.assessment.fatigue.factors import Curves
from pipespan.assessment.fatigue.vortex import least_speeds, motions
from pipespan.assessment.flow import FlowState, flow_at_pipe
from pipespan.assessment.site import Site
from pipespan.assessment.viv import VivFactors, VivModel
from pipespan.assessment.wave_force import WaveResponse, morison
from pipespan.codes.f105.spectral import StressSpectrum
from pipespan.hydro.long_term import Histogram, Weibull, fit_weibull
from pipespan.hydro.spectrum import BANDWIDTHS, FREQUENCIES
from pipespan.model.fatigue import Climate, CurrentSector, SeaStates
from pipespan.model.sea import Zone
from pipespan.results.response import Response

# Edges of the classes of current, in (U / scale)^shape. The last is passed for half a minute in a year.
_CLASS_EDGES = np.linspace(0.0, np.sqrt(14.0), 41) ** 2
# Hs over the 1-year Hs, at the top of each class of a Rayleigh distribution that passes 1 once in 2,920 sea states.
_SEA_LEVELS, _SEAS_A_YEAR = np.array([0.2, 0.35, 0.5, 0.7, 1.0]), 2920
# Three Gauss points are exact for a damage that goes as the fifth power of the current.
_CURRENTS = 3


def return_current(site: Site, zone: Zone) -> CurrentSector:
    """The long-term current that has the zone's return values."""
    speeds = tuple((years, float(zone.states[years].current)) for years in sorted(zone.states))
    coefficients = site.case.coefficients
    classes = _classes(speeds, coefficients["current_events_per_year"], coefficients["supposed_current_shape"])
    return CurrentSector(classes, 1.0, zone.current_angle, zone.current_height)


@lru_cache(maxsize=64)
def _classes(speeds: tuple[tuple[int, float], ...], events: float, shape: float) -> Histogram:
    if len(speeds) > 1 and all(0 < slower < faster for (_, slower), (_, faster) in pairwise(speeds)):
        fitted = fit_weibull(dict(speeds), events)
    else:
        fitted = Weibull(max(speed / np.log(events * years) ** (1 / shape) for years, speed in speeds), shape)
    # Each class is given its fastest speed.
    shares = -np.diff(np.exp(-_CLASS_EDGES[:-1]), append=0.0)
    return Histogram(tuple((fitted.scale * _CLASS_EDGES[1:] ** (1 / fitted.shape)).tolist()), tuple(shares.tolist()))


def severe_seas(zone: Zone) -> SeaStates | None:
    """Everyday seas that reach the 1-year height once a year, all with its period and square to the pipe."""
    state = zone.state(1)
    return _seas(float(state.hs), float(state.tp)) if state and state.hs else None


@lru_cache(maxsize=64)
def _seas(hs: float, tp: float) -> SeaStates:
    exceeded = float(_SEAS_A_YEAR) ** -(np.append(0.0, _SEA_LEVELS[:-1]) ** 2)
    even = np.ones_like(_SEA_LEVELS)
    return SeaStates(hs * _SEA_LEVELS, tp * even, np.pi / 2 * even, -np.diff(exceeded, append=0.0))


def square_sea(site: Site, zone: Zone) -> FlowState:
    """The 1-year flow, with its waves square to the pipe. Everyday seas need not come from where the storms do."""
    state = zone.state(1)
    if state is None or zone.wave_angle == np.pi / 2:
        return site.flows[1]
    square = replace(zone, wave_angle=np.pi / 2)
    return flow_at_pipe(square, state, site.span.depth, site.gap, site.section.diameter, site.soil.roughness)


def endless_storm_rate(
    site: Site, response: Response, flow: FlowState, climate: Climate, factors: VivFactors, curves: Curves
) -> float:
    """Damage a second from the direct action of a sea: in the climate's current, or in slack water if that is worse."""
    if flow.wave <= 0:
        return 0.0
    rules = [(sector, *standing_for(sector.distribution, _CURRENTS, True)) for sector in climate.current]
    current = np.concatenate([[0.0], *(speeds * to_pipe(site, sector) for sector, speeds, _ in rules)])
    shares = np.concatenate([weights * sector.probability for sector, _, weights in rules])
    vibration = np.zeros_like(current)
    if current.max() + flow.wave > least_speeds(site, response, factors)[1]:
        moving = VivModel(site, response, factors, np.pi / 2).amplitudes(current, vibration + flow.wave, flow.period)
        vibration = moving.crossflow.max(axis=-1, initial=0.0)
    load = morison(site, current, flow.wave, flow.period, vibration)
    spectrum = flow.spectrum * BANDWIDTHS
    # High frequencies die out long before the bed.
    reached = spectrum * FREQUENCIES**6
    band = slice(np.flatnonzero(reached >= 1e-12 * reached.max())[-1] + 1)
    frequencies, waves = FREQUENCIES[band], WaveResponse(site, response, factors.inline_frequency)
    squares: Floats = (load.drag * load.linearisation)[:, None] ** 2 + (load.inertia[:, None] * frequencies) ** 2
    loads = squares * spectrum[band] * frequencies ** np.array([0, 2, 4])[:, None, None]
    m0, m2, m4 = waves.variance(waves.receptances(load, frequencies), loads)
    stress = StressSpectrum(m0, m2, m4, site.case.coefficients.row("rainflow_fit"))
    rates = [stress.damage_rate(curve, factor) for curve, factor in curves]
    return max(float(np.maximum(rate[0], shares @ rate[1:]).max()) for rate in rates)


def vortex_rate(
    site: Site, response: Response, climate: Climate, factors: VivFactors, curves: Curves, wave: float = 0.0
) -> float:
    """Damage a second from VIV, at the worst point. `wave` is the climate's greatest Uw, or more."""
    fastest = max(sector.distribution.exceeded(1e-15) * to_pipe(site, sector) for sector in climate.current)
    inline, crossflow = least_speeds(site, response, factors)
    # Waves stop in-line VIV once they are faster than the current.
    if inline > fastest + min(wave, fastest) and crossflow > fastest + wave:
        return 0.0
    moving = motions(site, response, Conditions(site, climate), factors, curves, own_frequency=False)
    return max((float(one.rates(one.stresses, curves).sum(axis=1).max()) for one in moving.values()), default=0.0)
