"""How strongly each mode of a span vibrates in a given flow."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.site import Site
from pipespan.codes.f105 import multimode, viv
from pipespan.codes.f105.screening import current_ratio
from pipespan.results.response import Mode, Response

# A mode that reaches this share of its peak on a span is that span's own.
_OWN = 0.9


class VivFactors(NamedTuple):
    """gamma_k, and gamma_on and gamma_f for each plane."""

    stability: float
    inline_onset: float
    crossflow_onset: float
    inline_frequency: float
    crossflow_frequency: float


class Amplitudes(NamedTuple):
    """Amplitudes in diameters, of shape (..., modes), after the modes have competed.

    `induced` marks the in-line modes whose motion comes from cross-flow vibration at `crossflow_frequency`.
    """

    inline: Floats
    crossflow: Floats
    induced: Floats
    crossflow_frequency: Floats


class VivModel:
    """The response curves of a span's modes."""

    def __init__(self, site: Site, response: Response, factors: VivFactors, angle: Floats | float) -> None:
        """`angle` lies between the flow and the pipe's axis. As an array it broadcasts against (..., modes)."""
        self._coefficients, self._diameter = site.case.coefficients, site.section.diameter
        self.inline_frequencies, inline_stability = _properties(site, response.inline.stressing, "inline", factors)
        self.crossflow_frequencies, stability = _properties(site, response.crossflow.stressing, "crossflow", factors)
        # The flow speed at which each mode's reduced velocity is 1.
        self._inline_speed = self.inline_frequencies * self._diameter / factors.inline_frequency
        self._crossflow_speed = self.crossflow_frequencies * self._diameter / factors.crossflow_frequency
        turbulence = site.zone.turbulence_intensity if site.zone else 0.05
        self._inline_curve = viv.inline_curve(inline_stability, factors.inline_onset, turbulence, angle)
        self._onset = viv.crossflow_onset(site.gap_ratio, site.trench, factors.crossflow_onset)
        self._reduction = viv.damping_reduction(stability)
        # Modes compete by their amplitude on this span, so that one of a neighbour does not suppress the span's own.
        self._inline_reach, self._crossflow_reach = (
            _reach(site, plane.stressing) for plane in (response.inline, response.crossflow)
        )
        self._inline_own = self._inline_reach >= _OWN * self._inline_reach.max(initial=0.0)
        own = self.crossflow_frequencies[self._crossflow_reach >= _OWN]
        # Nothing is known of the mode after the last, so that one takes the largest plateau.
        following = np.append(own, np.inf)[np.searchsorted(own, self.crossflow_frequencies, side="right")]
        self._ratios = following / self.crossflow_frequencies

    def onset_speed(self) -> float:
        """The flow speed below which nothing moves."""
        inline = (self._inline_curve.velocities[0] * self._inline_speed).min(initial=np.inf)
        return min(inline, viv.CROSSFLOW_START * self._crossflow_speed.min(initial=np.inf))

    def peak_speeds(self) -> Floats:
        """The flow speeds at which some mode reaches its largest amplitude."""
        return np.concatenate([self._inline_curve.velocities[1] * self._inline_speed, 7.0 * self._crossflow_speed])

    def amplitudes(self, current: Floats, wave: Floats, period: Floats | float) -> Amplitudes:
        """The response to currents Uc and waves of significant amplitude Uw and period Tu."""
        weak = self._coefficients["weak_mode_weight"]
        speed, alpha = (current + wave)[..., None], current_ratio(current, wave)[..., None]
        inline = self._inline_curve.at(speed / self._inline_speed) * viv.inline_wave_reduction(alpha)
        inline *= multimode.inline_weights(
            inline * self._inline_reach, self.inline_frequencies, weak, self._coefficients["competing_mode_ratio"]
        )
        if not self._crossflow_speed.size:
            return Amplitudes(inline, inline[..., :0], 0 * inline, 0 * speed)
        plateau = viv.crossflow_plateau(alpha, (wave * period / self._diameter)[..., None], self._ratios)
        crossflow = viv.crossflow_curve(self._onset, plateau).at(speed / self._crossflow_speed) * self._reduction
        felt = crossflow * self._crossflow_reach
        crossflow *= multimode.crossflow_weights(felt, weak, self._coefficients["negligible_mode_ratio"])
        dominant = self.crossflow_frequencies[felt.argmax(axis=-1)][..., None]
        distance = np.where(self._inline_own, np.abs(self.inline_frequencies - 2 * dominant), np.inf)
        nearest = distance <= distance.min(axis=-1, keepdims=True, initial=np.inf)
        induced = nearest * viv.INDUCED_INLINE_RATIO * felt.max(axis=-1, keepdims=True)
        return Amplitudes(np.maximum(inline, induced), crossflow, (induced > inline).astype(float), dominant)


def _properties(site: Site, modes: tuple[Mode, ...], plane: str, factors: VivFactors) -> tuple[Floats, Floats]:
    """Each mode's frequency and design stability parameter."""
    masses = np.array([mode.effective_mass for mode in modes])
    stability = viv.stability_parameter(masses, site.damping(plane), site.section.sea_density, site.section.diameter)
    return np.array([mode.frequency for mode in modes]), stability / factors.stability


def _reach(site: Site, modes: tuple[Mode, ...]) -> Floats:
    """The largest share of its peak that each mode reaches on the span."""
    bounds = (site.span.kp_start, site.span.kp_end + 1e-6)
    return np.array(
        [np.abs(mode.shape[slice(*np.searchsorted(mode.kp, bounds))]).max(initial=0.0) for mode in modes], dtype=float
    )
