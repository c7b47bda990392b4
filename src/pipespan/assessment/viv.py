"""How strongly each mode of a span vibrates in a given flow."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Bools, Floats
from pipespan.assessment.batch import Batch
from pipespan.assessment.mode_table import ModeTable
from pipespan.codes.f105 import multimode, viv
from pipespan.codes.f105.screening import current_ratio

# A mode that reaches this share of its peak on a span is that span's own.
_OWN = 0.9
_LEAST_ONSET = float(viv.inline_onset(0.0, 1.0))


class VivFactors(NamedTuple):
    """gamma_k, and gamma_on and gamma_f for each plane."""

    stability: float
    inline_onset: float
    crossflow_onset: float
    inline_frequency: float
    crossflow_frequency: float


class Amplitudes(NamedTuple):
    """Amplitudes in diameters (modes, spans, flows), after the modes have competed, up to the last mode that moves.

    `induced` marks the in-line modes whose motion comes from cross-flow vibration at `crossflow_frequency`.
    """

    inline: Floats
    crossflow: Floats
    induced: Bools | bool
    crossflow_frequency: Floats | float


class VivModel:
    """The response curves of the spans' modes. Flows are arrays (spans, flows), and `angle` is to the pipe's axis.

    Modes compete by their amplitude on the span, so that one of a neighbour does not suppress the span's own.
    """

    def __init__(self, batch: Batch, factors: VivFactors) -> None:
        self._site, self._factors, self._inline, self._crossflow = batch.site, factors, batch.inline, batch.crossflow
        self._coefficients, self._diameter = batch.site.case.coefficients, batch.site.section.diameter
        # The flow speed at which each mode's reduced velocity is 1.
        self._inline_speed = self._inline.frequency * self._diameter / factors.inline_frequency
        self._crossflow_speed = self._crossflow.frequency * self._diameter / factors.crossflow_frequency
        self._inline_stability = self._stability(self._inline, "inline")
        # The flow speed at which each mode starts to move.
        self._inline_start = viv.inline_onset(self._inline_stability, factors.inline_onset) * self._inline_speed
        self._crossflow_start = viv.CROSSFLOW_START * self._crossflow_speed

    def onset_speed(self) -> Floats:
        """The flow speed below which nothing moves (spans, 1)."""
        return np.minimum(self._inline_start.min(axis=0), self._crossflow_start[0])

    def peak_speeds(self, angle: float) -> Floats:
        """The flow speeds at which some mode reaches its largest amplitude (spans, modes of both planes)."""
        inline = self._inline_curve(slice(None), angle).velocities[1] * self._inline_speed
        return np.concatenate([inline, 7.0 * self._crossflow_speed])[..., 0].T

    def amplitudes(self, current: Floats, wave: Floats, period: Floats | float, angle: Floats | float) -> Amplitudes:
        """The response to currents Uc and waves of significant amplitude Uw and period Tu."""
        speed, alpha = current + wave, current_ratio(current, wave)
        modes, (crossflow, felt) = _moving(self._inline_start, speed), self.across(current, wave, period)
        if len(crossflow):
            # The in-line mode that cross-flow motion drags along may lie above those that move of themselves.
            dragged = self._nearest_inline(slice(None), self._crossflow.frequency[: len(crossflow), None])
            modes = slice(max(modes.stop, _up_to_last(dragged.swapaxes(0, 1)).stop))
        inline = self._inline_curve(modes, angle).at(speed / self._inline_speed[modes])
        inline *= viv.inline_wave_reduction(alpha)
        inline *= multimode.inline_weights(
            inline * self._inline.reach[modes],
            self._inline.frequency[modes],
            self._coefficients["weak_mode_weight"],
            self._coefficients["competing_mode_ratio"],
        )
        if not len(crossflow):
            return Amplitudes(inline, crossflow, False, 0.0)
        strongest = felt.max(axis=0)
        dominant = np.where(felt >= strongest, self._crossflow.frequency[: len(felt)], np.inf).min(axis=0)
        induced = self._nearest_inline(modes, dominant) * (viv.INDUCED_INLINE_RATIO * strongest)
        return Amplitudes(np.maximum(inline, induced), crossflow, induced > inline, dominant)

    def across(self, current: Floats, wave: Floats, period: Floats | float) -> tuple[Floats, Floats]:
        """The cross-flow amplitudes after the modes have competed, and those that the span feels before that."""
        site, plane, speed = self._site, self._crossflow, current + wave
        modes = _moving(self._crossflow_start, speed)
        if not modes.stop:
            return np.zeros((0, *speed.shape)), np.zeros((0, *speed.shape))
        # Nothing is known of the mode after the last, so that one takes the largest plateau.
        later = (plane.reach >= _OWN) & (plane.frequency > plane.frequency[modes, None])
        ratios = np.where(later, plane.frequency, np.inf).min(axis=1) / plane.frequency[modes]
        plateau = viv.crossflow_plateau(current_ratio(current, wave), wave * period / self._diameter, ratios)
        onset = viv.crossflow_onset(site.gap_ratio, site.trench, self._factors.crossflow_onset)
        alone = viv.crossflow_curve(onset, plateau).at(speed / self._crossflow_speed[modes]) * self._reduction[modes]
        felt, weak = alone * plane.reach[modes], self._coefficients["weak_mode_weight"]
        return alone * multimode.crossflow_weights(felt, weak, self._coefficients["negligible_mode_ratio"]), felt

    def _nearest_inline(self, modes: slice, crossflow_frequency: Floats) -> Bools:
        """Which of the span's own in-line modes lies nearest to twice a cross-flow frequency."""
        own = self._inline.reach[modes] >= _OWN * self._inline.reach.max(axis=0)
        distance = np.abs(np.where(own, self._inline.frequency[modes], np.inf) - 2 * crossflow_frequency)
        return distance <= distance.min(axis=-3, keepdims=True)

    def _inline_curve(self, modes: slice, angle: Floats | float) -> viv.Curve:
        turbulence = self._site.zone.turbulence_intensity if self._site.zone else 0.05
        return viv.inline_curve(self._inline_stability[modes], self._factors.inline_onset, turbulence, angle)

    @cached_property
    def _reduction(self) -> Floats:
        return viv.damping_reduction(self._stability(self._crossflow, "crossflow"))

    def _stability(self, plane: ModeTable, name: str) -> Floats:
        """Each mode's design stability parameter."""
        damping, density = self._site.damping(name), self._site.section.sea_density
        return viv.stability_parameter(plane.mass, damping, density, self._diameter) / self._factors.stability


def least_speeds(batch: Batch, factors: VivFactors) -> tuple[Floats, Floats]:
    """The flow speeds (spans, 1) below which nothing vibrates in-line and cross-flow, whatever the damping."""
    inline, crossflow = batch.lowest_frequencies * batch.site.section.diameter
    onset = _LEAST_ONSET / factors.inline_onset
    return inline * (onset / factors.inline_frequency), crossflow * (viv.CROSSFLOW_START / factors.crossflow_frequency)


def crossflow_amplitude(
    batch: Batch, factors: VivFactors, current: Floats, wave: Floats, period: Floats | float
) -> Floats | float:
    """That of the mode that moves most, which adds to the drag."""
    if not (current + wave > least_speeds(batch, factors)[1]).any():
        return 0.0
    return VivModel(batch, factors).across(current, wave, period)[0].max(axis=0, initial=0.0)


def _moving(start: Floats, speed: Floats) -> slice:
    """The modes up to the last one that some flow sets in motion. Most of a span's modes lie above all its flows."""
    return _up_to_last(start < speed.max(axis=-1, keepdims=True))


def _up_to_last(marked: Bools) -> slice:
    modes = np.nonzero(marked)[0]
    return slice(int(modes[-1]) + 1 if modes.size else 0)
