"""The environmental moments of spans, at every flow speed up to the extreme."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.batch import Batch
from pipespan.assessment.viv import VivFactors, VivModel, least_speeds
from pipespan.assessment.wave_force import Morison, WaveResponse, morison, wave_band
from pipespan.codes.f105.force import extreme_stress
from pipespan.hydro.spectrum import BANDWIDTHS, FREQUENCIES

_SPEED_STEPS = np.linspace(0.0, 1.0, 13)[1:]


class Extremes(NamedTuple):
    """Moments of shape (flows, spans, KPs), and the current and waves of each flow (flows, spans, 1).

    `crossflow` and `inline_viv` come from vortex shedding, and `inline_direct` from waves and steady drag.
    """

    current: Floats
    wave: Floats
    crossflow: Floats
    inline_viv: Floats
    inline_direct: Floats


CALM = Extremes(*np.zeros((5, 1, 1, 1)))


class _Flows(NamedTuple):
    """Flows (spans, flows), each in one of the storms, with the amplitudes of VIV in them (modes, spans, flows)."""

    storm: np.ndarray
    current: Floats
    wave: Floats
    crossflow: Floats
    inline: Floats


def extreme_moments(batch: Batch) -> Extremes:
    """The response curves are not monotonic, so each storm is swept from rest up to its full strength."""
    site = batch.site
    if site.zone is None or not site.storms:
        return CALM
    coefficients, modulus = site.case.coefficients, site.section.section_modulus
    onset, frequency = coefficients["uls_gamma_on"], coefficients["uls_gamma_f"]
    factors = VivFactors(coefficients["uls_gamma_k"], onset, onset, frequency, frequency)
    # The storms at their full strength (spans, storms).
    storms = np.array([(speed, flow.wave, flow.period) for speed, flow in site.storms])
    current, wave, period = storms.reshape(len(storms), 3, -1).transpose(1, 2, 0)
    spectrum = np.array([flow.spectrum for _, flow in site.storms]).reshape(len(storms), len(wave), -1).swapaxes(0, 1)
    flows, vibration = _flows(batch, factors, current, wave, period, site.zone.current_angle)
    load, own_storm = morison(site, current, wave, period, vibration), (np.arange(len(wave)), flows.storm.T)
    direct = (load.drag[own_storm] * flows.current.T**2)[..., None] * np.abs(batch.along("load_stress"))
    if wave.any():
        # The stress grows at least in proportion to the waves, so scaling down from the full storm is safe.
        share = flows.wave.T / np.maximum(wave[own_storm], 1e-300)
        direct += share[..., None] * _wave_stress(batch, load, spectrum, frequency)[own_storm]
    scale = coefficients["uls_gamma_s"] * modulus
    return Extremes(
        flows.current.T[..., None],
        flows.wave.T[..., None],
        scale * _combined(flows.crossflow, batch.crossflow.stress) if flows.crossflow.size else CALM.crossflow,
        scale * _combined(flows.inline, batch.inline.stress) if flows.inline.size else CALM.inline_viv,
        modulus * direct,
    )


def _flows(
    batch: Batch, factors: VivFactors, current: Floats, wave: Floats, period: Floats, angle: float
) -> tuple[_Flows, Floats]:
    """The flows that may govern, and the largest cross-flow amplitude in each storm (spans, storms)."""
    spans, storms = current.shape
    if not (current + wave > np.minimum(*least_speeds(batch, factors))).any():
        still = np.zeros((0, spans, storms))
        return _Flows(np.arange(storms)[None].repeat(spans, axis=0), current, wave, still, still), np.zeros_like(wave)
    model = VivModel(batch, factors)
    currents, waves = _sweep(current[..., None], wave[..., None], model.peak_speeds(angle)[:, None])
    storm, step = np.divmod(np.arange(currents[0].size), currents.shape[-1])
    currents, waves = currents.reshape(spans, -1), waves.reshape(spans, -1)
    moving = model.amplitudes(currents, waves, period[:, storm], angle)
    vibration = moving.crossflow.max(axis=0, initial=0.0)
    # A flow that moves no mode loads the span less than its full storm does, so the others are put first and kept.
    matters = moving.inline.any(axis=0) | (vibration > 0) | (step == len(_SPEED_STEPS) - 1)
    order = np.argsort(~matters, axis=1, kind="stable")[:, : matters.sum(axis=1).max()]
    kept = (..., np.arange(spans)[:, None], order)
    flows = _Flows(storm[order], currents[kept], waves[kept], moving.crossflow[kept], moving.inline[kept])
    return flows, vibration.reshape(spans, storms, -1).max(axis=-1)


def _sweep(current: Floats, wave: Floats, peaks: Floats) -> tuple[Floats, Floats]:
    """Pairs of current and waves. Each speed is reached with as much current as there is, and with as much wave."""
    full = current + wave
    # At Uc / 0.8 the waves are as strong as they can be while the current still dominates.
    speeds = np.concatenate([full * _SPEED_STEPS, current, current / 0.8001, peaks + 0 * full], axis=-1)
    reached = speeds <= full
    speeds = np.where(reached, speeds, 0.0)[..., reached.any(axis=(0, 1))]
    currents = np.concatenate([np.minimum(speeds, current), np.maximum(speeds - wave, 0.0)], axis=-1)
    return currents, np.concatenate([speeds, speeds], axis=-1) - currents


def _combined(amplitudes: Floats, stresses: Floats) -> Floats:
    """The root of the sum of the squares of the modes' stresses (flows, spans, KPs)."""
    squares = np.empty((amplitudes.shape[2], len(stresses), stresses.shape[2]))
    np.matmul(amplitudes.transpose(1, 2, 0) ** 2, stresses[:, : len(amplitudes)] ** 2, out=squares.swapaxes(0, 1))
    return np.sqrt(squares)


def _wave_stress(batch: Batch, load: Morison, spectrum: Floats, frequency_factor: float) -> Floats:
    """The largest stress that the storms' waves cause (spans, storms, KPs)."""
    waves, band, coefficients = WaveResponse(batch, frequency_factor), wave_band(spectrum), batch.site.case.coefficients
    frequencies, velocity = FREQUENCIES[band], spectrum[..., band] * BANDWIDTHS[band]
    inertia = (load.inertia[..., None] * frequencies) ** 2 * velocity
    total = inertia + (load.drag * load.linearisation)[..., None] ** 2 * velocity
    loads = np.array([total, total * frequencies**2, inertia])
    deviation, rate, from_inertia = np.sqrt(waves.variance(waves.receptances(load, frequencies), loads))
    cycles = rate / np.maximum(deviation, 1e-300) / (2 * np.pi) * coefficients["storm_hours"] * 3600
    return extreme_stress(deviation, from_inertia, cycles, coefficients["extreme_drag_weight"])
