"""What a life leaves out. Where that has a bound, the life passes only if it passes with the bound added."""

from dataclasses import replace

import numpy as np

from pipespan.assessment.fatigue.conditions import Conditions
from pipespan.assessment.fatigue.direct import DirectDamage
from pipespan.assessment.fatigue.factors import FatigueFactors, weld_curves
from pipespan.assessment.fatigue.vortex import motions
from pipespan.assessment.site import Site
from pipespan.assessment.spans.screening import CABLE_SLENDERNESS
from pipespan.codes.f105.screening import current_ratio
from pipespan.model.fatigue import Climate, SeaStates
from pipespan.results.response import Mode, Response, Vibration

UNFOUND_MODES = "the flow can excite modes above those that the life takes in"
UNKNOWN_WAVES = "waves may add damage: give a scatter table as `waves` in [fatigue]"
# The curvature at a clamped end is at most 1.33 k^2 times the mode's peak, for a wave number k.
_CURVATURE_BOUND = 1.5
_LOWEST_FREQUENCY, _FREQUENCY_STEP = 0.02, 1.2
# A current that flows for this share of the time lasts less than one cycle in a century.
_NEVER = 1e-11


def unfound_modes_rate(site: Site, response: Response, conditions: Conditions, factors: FatigueFactors) -> float:
    """Damage a second by VIV if each plane had one more mode, at the worst frequency from its limit upward."""
    speed = conditions.fastest(_NEVER) * factors.viv.inline_frequency * factors.viv.inline_onset
    highest, curves, worst = speed / site.section.diameter, weld_curves(site, factors), 0.0
    inline, crossflow = (max(plane.limit, _LOWEST_FREQUENCY) for plane in (response.inline, response.crossflow))
    while min(inline, crossflow) < highest:
        supposed = replace(
            response,
            kp=np.zeros(1),
            inline=_supposed(site, min(inline, highest), response.inline.effective_mass),
            crossflow=_supposed(site, min(crossflow, highest), response.crossflow.effective_mass),
        )
        for motion in motions(site, supposed, conditions, factors.viv, curves, own_frequency=True).values():
            worst = max(worst, float(motion.rates(motion.stresses, curves).sum(axis=1).max()))
        inline, crossflow = inline * _FREQUENCY_STEP, crossflow * _FREQUENCY_STEP
    return worst


def _supposed(site: Site, frequency: float, mass: float) -> Vibration:
    """One mode, with the largest unit stress that a beam can have at its frequency."""
    section = site.section
    squared_wave_number = 2 * np.pi * frequency * np.sqrt(mass / section.bending_stiffness)
    moment = _CURVATURE_BOUND * squared_wave_number * section.diameter * section.bending_stiffness
    mode = Mode(frequency, mass, 0.0, np.zeros(1), np.ones(1), np.full(1, moment / section.section_modulus))
    return Vibration((mode,), frequency, mass)


def cable_doubt(site: Site) -> str | None:
    """The response curves are those of a beam."""
    cable = site.free_length > CABLE_SLENDERNESS * site.section.diameter
    return f"L/D is over {CABLE_SLENDERNESS:.0f}, where the span is a cable" if cable else None


def wave_doubt(site: Site) -> str | None:
    """Why a life in current alone cannot pass, if waves are unknown or too strong beside the current."""
    if missing := site.missing_flow(100):
        return f"{missing}, and [fatigue] has no `waves`, so the life is that in current alone"
    if current_ratio(site.flows[100].current, site.flows[1].wave) < site.case.coefficients["direct_wave_ratio"]:
        return UNKNOWN_WAVES
    return None


def endless_storm_rate(site: Site, response: Response, climate: Climate, factors: FatigueFactors) -> float:
    """Damage a second from direct wave action, if the 1-year sea never stopped and came squarely at the pipe."""
    state = site.zone.state(1) if site.zone else None
    if state is None or not site.flows[1].wave:
        return 0.0
    storm = SeaStates(*np.array([[state.hs], [state.tp], [np.pi / 2], [1.0]]))
    conditions = Conditions(site, replace(climate, waves=storm))
    direct = DirectDamage(site, response, conditions, factors.viv)
    rates = direct.rates(np.arange(len(response.kp)), weld_curves(site, factors))
    return float(rates.sum(axis=1).max())
