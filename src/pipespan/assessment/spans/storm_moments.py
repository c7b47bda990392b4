"""The environmental moments of a span, at every flow speed up to the extreme."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.flow import FlowState
from pipespan.assessment.site import Site
from pipespan.assessment.viv import VivFactors, VivModel
from pipespan.assessment.wave_force import Morison, WaveResponse, morison
from pipespan.codes.f105.force import extreme_stress
from pipespan.hydro.spectrum import BANDWIDTHS, FREQUENCIES
from pipespan.results.response import Response

_SPEED_STEPS = np.linspace(0.0, 1.0, 13)[1:]


class Extremes(NamedTuple):
    """Moments of shape (flows, KPs), and the current and waves of each flow.

    `crossflow` and `inline_viv` come from vortex shedding, and `inline_direct` from waves and steady drag.
    """

    current: Floats
    wave: Floats
    crossflow: Floats
    inline_viv: Floats
    inline_direct: Floats


CALM = Extremes(np.zeros(1), np.zeros(1), np.zeros((1, 1)), np.zeros((1, 1)), np.zeros((1, 1)))


def extreme_moments(site: Site, response: Response) -> Extremes:
    """The response curves are not monotonic, so each storm is swept from rest up to its full strength."""
    if site.zone is None or not site.storms:
        return CALM
    coefficients = site.case.coefficients
    onset, frequency = coefficients["uls_gamma_on"], coefficients["uls_gamma_f"]
    factors = VivFactors(coefficients["uls_gamma_k"], onset, onset, frequency, frequency)
    model = VivModel(site, response, factors, site.zone.current_angle)
    waves = WaveResponse(site, response, frequency)
    storms = [_storm(site, response, model, waves, current, flow) for current, flow in site.storms]
    return Extremes(*(np.concatenate(parts) for parts in zip(*storms, strict=True)))


def _storm(
    site: Site, response: Response, model: VivModel, waves: WaveResponse, full_current: float, flow: FlowState
) -> Extremes:
    modulus = site.section.section_modulus
    if full_current + flow.wave > model.onset_speed():
        current, wave = _sweep(model, full_current, flow.wave)
        amplitudes = model.amplitudes(current, wave, flow.period)
        scale = site.case.coefficients["uls_gamma_s"] * modulus
        crossflow = scale * np.sqrt(amplitudes.crossflow**2 @ response.stresses(response.crossflow.stressing) ** 2)
        inline = scale * np.sqrt(amplitudes.inline**2 @ response.stresses(response.inline.stressing) ** 2)
        vibration = float(amplitudes.crossflow.max(initial=0.0))
    else:
        current, wave, vibration = np.array([full_current]), np.array([flow.wave]), 0.0
        crossflow = inline = np.zeros((1, len(response.kp)))
    load = morison(site, full_current, flow.wave, flow.period, vibration)
    direct = np.outer(load.drag * current**2, np.abs(response.load_stress))
    if flow.wave > 0:
        # The stress grows at least in proportion to the waves, so scaling down from the full storm is safe.
        direct += np.outer(wave / flow.wave, _wave_stress(site, waves, load, flow))
    return Extremes(current, wave, crossflow, inline, modulus * direct)


def _sweep(model: VivModel, current: float, wave: float) -> tuple[Floats, Floats]:
    """Pairs of current and waves. Each speed is reached with as much current as there is, and with as much wave."""
    # At Uc / 0.8 the waves are as strong as they can be while the current still dominates.
    speeds = np.concatenate([(current + wave) * _SPEED_STEPS, [current, current / 0.8001], model.peak_speeds()])
    speeds = speeds[speeds <= current + wave]
    currents = np.concatenate([np.minimum(speeds, current), np.maximum(speeds - wave, 0.0)])
    return currents, np.tile(speeds, 2) - currents


def _wave_stress(site: Site, waves: WaveResponse, load: Morison, flow: FlowState) -> Floats:
    """The largest stress that the storm's waves cause at each KP."""
    inertia = (load.inertia * FREQUENCIES) ** 2 * flow.spectrum * BANDWIDTHS
    total = inertia + (load.drag * load.linearisation) ** 2 * flow.spectrum * BANDWIDTHS
    loads = np.stack([total, total * FREQUENCIES**2, inertia])
    deviation, rate, from_inertia = np.sqrt(waves.variance(waves.receptances(load), loads))
    cycles = rate / np.maximum(deviation, 1e-300) / (2 * np.pi) * site.case.coefficients["storm_hours"] * 3600
    return extreme_stress(deviation, from_inertia, cycles, site.case.coefficients["extreme_drag_weight"])
