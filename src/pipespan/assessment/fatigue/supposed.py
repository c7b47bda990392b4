"""Severe climates that are supposed from a zone's return values, and the damage that they would do."""

from dataclasses import replace
from functools import lru_cache, reduce
from itertools import pairwise

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.assessment.batch import Batch
from pipespan.assessment.fatigue.conditions import Conditions, exceeded, standing_for, to_pipe
from pipespan.assessment.fatigue.factors import Curves
from pipespan.assessment.fatigue.vortex import motions
from pipespan.assessment.flow import FlowState, wave_reduction
from pipespan.assessment.site import Site
from pipespan.assessment.viv import VivFactors, crossflow_amplitude, least_speeds
from pipespan.assessment.wave_force import WaveResponse, morison, wave_band
from pipespan.codes.f105.spectral import StressSpectrum, orders
from pipespan.hydro.long_term import Histogram, Weibull, fit_weibull
from pipespan.hydro.spectrum import BANDWIDTHS, FREQUENCIES
from pipespan.model.fatigue import Climate, CurrentSector, SeaStates
from pipespan.model.sea import Zone

# Edges of the classes of current, in (U / scale)^shape. The last is passed for half a minute in a year.
_CLASS_EDGES = np.linspace(0.0, np.sqrt(14.0), 41) ** 2
# Hs over the 1-year Hs, at the top of each class of a Rayleigh distribution that passes 1 once in 2,920 sea states.
_SEA_LEVELS, SEAS_A_YEAR = np.array([0.2, 0.35, 0.5, 0.7, 1.0]), 2920
# Three Gauss points are exact for a damage that goes as the fifth power of the current.
_CURRENTS = 3
# A supposed climate has few seas, and is not known so well as to need more flows.
_FLOWS = 600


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
    exceeded = float(SEAS_A_YEAR) ** -(np.append(0.0, _SEA_LEVELS[:-1]) ** 2)
    even = np.ones_like(_SEA_LEVELS)
    return SeaStates(hs * _SEA_LEVELS, tp * even, np.pi / 2 * even, -np.diff(exceeded, append=0.0))


def square_sea(site: Site, zone: Zone) -> FlowState:
    """The 1-year flow, with its waves square to the pipe. Everyday seas need not come from where the storms do."""
    flow, spreading = site.flows[1], zone.wave_spreading
    if zone.wave_angle == np.pi / 2:
        return flow
    ratio = float(wave_reduction(np.pi / 2, spreading) / wave_reduction(zone.wave_angle, spreading))
    return replace(flow, wave=ratio * flow.wave, spectrum=ratio**2 * flow.spectrum)


def endless_storm_rate(batch: Batch, zone: Zone, climate: Climate, factors: VivFactors, curves: Curves) -> Floats:
    """Damage a second (spans, 1) from the square sea's direct action, in the climate's current or in slack water."""
    site, flow = batch.site, square_sea(batch.site, zone)
    wave, fit = np.reshape(flow.wave, (-1, 1)), site.case.coefficients.row("rainflow_fit")
    if not wave.any():
        return wave
    rules = [(sector, *standing_for(sector.distribution, _CURRENTS, True)) for sector in climate.current]
    slack = np.zeros_like(wave)
    current = np.hstack([slack, *(slack + speeds * to_pipe(site, sector) for sector, speeds, _ in rules)])
    shares = np.concatenate([weights * sector.probability for sector, _, weights in rules])
    vibration = crossflow_amplitude(batch, factors, current, wave, flow.period)
    load, band = morison(site, current, wave, flow.period, vibration), wave_band(flow.spectrum)
    frequencies, waves = FREQUENCIES[band], WaveResponse(batch, factors.inline_frequency)
    squares = (load.drag * load.linearisation)[..., None] ** 2 + (load.inertia[..., None] * frequencies) ** 2
    loads = squares * flow.spectrum[..., band] * (BANDWIDTHS[band] * frequencies ** orders(fit)[:, None, None, None])
    stress = StressSpectrum(waves.variance(waves.receptances(load, frequencies), loads), fit)
    rates = np.array([stress.damage_rate(curve, factor) for curve, factor in curves])
    return np.maximum(rates[:, :, 0], shares @ rates[:, :, 1:]).max(axis=(0, 2))[:, None]


def vortex_rate(batch: Batch, climate: Climate, factors: VivFactors, curves: Curves, wave: ArrayLike = 0.0) -> Floats:
    """Damage a second (spans, 1) from VIV, at the worst point. `wave` is the climate's greatest Uw, or more."""
    speeds = (exceeded(sector.distribution, 1e-15) * to_pipe(batch.site, sector) for sector in climate.current)
    fastest, (inline, crossflow) = reduce(np.maximum, speeds), least_speeds(batch, factors)
    rates = np.zeros_like(inline)
    # Waves stop in-line VIV once they are faster than the current.
    excited = (inline <= fastest + np.minimum(wave, fastest)) | (crossflow <= fastest + floats(wave))
    if spans := np.flatnonzero(excited).tolist():
        batch = batch.only(spans)
        conditions = [Conditions(site, climate, flows=_FLOWS) for site in batch.sites]
        for span, moving in zip(spans, motions(batch, conditions, factors, curves, own_frequency=False), strict=True):
            rates[span] = max((motion.worst_rate(curves) for motion in moving.values()), default=0.0)
    return rates
