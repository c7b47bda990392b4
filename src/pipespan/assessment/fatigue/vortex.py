"""Damage from vortex-induced vibration, with the modes combined at each point."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats, Ints
from pipespan.assessment.fatigue.conditions import Conditions
from pipespan.assessment.fatigue.factors import Curves
from pipespan.assessment.site import Site
from pipespan.assessment.viv import VivFactors, VivModel
from pipespan.codes.f105 import viv
from pipespan.hydro.long_term import NEVER
from pipespan.results.response import Response

# A mode that does less than this share of the strongest one's damage does not move the worst point.
_NOTABLE = 1e-3
# The flows that are dropped could together do this share of the damage, with all modes' peaks at one point.
_NEGLIGIBLE = 1e-6


class Motion(NamedTuple):
    """The flows that make one plane vibrate, in order of their conditions.

    For each flow: its share of the time, and each mode's squared amplitude without and with its squared frequency.
    `stresses` are the squared unit stresses (modes, KPs).
    """

    condition: Ints
    current: Floats
    probability: Floats
    squares: Floats
    timed: Floats
    stresses: Floats

    def rates(self, stresses: Floats, curves: Curves) -> Floats:
        """Damage a second (curves, flows, points), under squared unit stresses (modes, points)."""
        square = self.squares @ stresses
        cycles = np.sqrt(self.timed @ stresses / np.maximum(square, 1e-300)) * self.probability[:, None]
        stress_range = 2 * np.sqrt(square)
        return np.array([cycles * curve.damage(factor * stress_range) for curve, factor in curves])

    def notable_stresses(self) -> list[Floats]:
        """The stress along the pipe, without its sign, of each mode that does a real share of the damage."""
        strengths = self.probability @ self.squares**2 * self.stresses.max(axis=1) ** 2
        return list(np.sqrt(self.stresses[strengths > _NOTABLE * strengths.max()]))

    def only(self, flows: Ints) -> "Motion":
        """Some of the flows."""
        return self._replace(**{name: getattr(self, name)[flows] for name in self._fields if name != "stresses"})


def least_speeds(site: Site, response: Response, factors: VivFactors) -> tuple[float, float]:
    """The flow speeds below which nothing vibrates in-line and cross-flow, whatever the damping."""
    inline, crossflow = (
        plane.stressing[0].frequency * site.section.diameter if plane.stressing else np.inf
        for plane in (response.inline, response.crossflow)
    )
    onset = float(viv.inline_onset(0.0, factors.inline_onset))
    return onset * inline / factors.inline_frequency, viv.CROSSFLOW_START * crossflow / factors.crossflow_frequency


def motions(
    site: Site, response: Response, conditions: Conditions, factors: VivFactors, curves: Curves, own_frequency: bool
) -> dict[int, Motion]:
    """The motion of the planes that vibrate: 0 is in-line and 1 cross-flow.

    With `own_frequency`, in-line motion that cross-flow induces is counted at the in-line mode's frequency.
    """
    if min(least_speeds(site, response, factors)) > conditions.fastest(NEVER):
        return {}
    model = VivModel(site, response, factors, float(conditions.current_angle[0]))
    currents, weights = conditions.currents_above(model.onset_speed())
    condition, point = np.nonzero(weights)
    if not condition.size:
        return {}
    if np.ptp(conditions.current_angle):
        model = VivModel(site, response, factors, conditions.current_angle[condition, None])
    current = currents[condition, point]
    probability = weights[condition, point] * conditions.pairing.probability[condition]
    moving = model.amplitudes(current, conditions.wave[condition], conditions.period[condition])
    inline = model.inline_frequencies
    if not own_frequency:
        induced = site.case.coefficients["induced_frequency_ratio"] * moving.crossflow_frequency
        inline = np.where(moving.induced, induced, inline)
    planes = (
        (moving.inline, inline, response.inline),
        (moving.crossflow, model.crossflow_frequencies, response.crossflow),
    )
    found = {}
    for plane, (amplitude, frequency, vibration) in enumerate(planes):
        stresses = response.stresses(vibration.stressing) ** 2
        motion = Motion(condition, current, probability, amplitude**2, (amplitude * frequency) ** 2, stresses)
        if (flows := _damaging(motion, curves)).size:
            found[plane] = motion.only(flows)
    return found


def _damaging(motion: Motion, curves: Curves) -> Ints:
    bounds = motion.rates(motion.stresses.max(axis=1, keepdims=True), curves)[..., 0]
    return np.flatnonzero((bounds > _NEGLIGIBLE * bounds.mean(axis=1, keepdims=True)).any(axis=0))
