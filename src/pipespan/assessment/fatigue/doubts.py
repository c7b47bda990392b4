"""What a life leaves out. Where that has a bound, the life passes only if it passes with the bound added."""

from dataclasses import replace
from functools import reduce

import numpy as np

from pipespan.arrays import Floats, floats
from pipespan.assessment.batch import Batch
from pipespan.assessment.fatigue import supposed
from pipespan.assessment.fatigue.conditions import Conditions, exceeded, to_pipe
from pipespan.assessment.fatigue.factors import Curves, FatigueFactors, weld_curves
from pipespan.assessment.fatigue.vortex import motions
from pipespan.assessment.site import Site
from pipespan.assessment.spans.screening import CABLE_SLENDERNESS
from pipespan.hydro.long_term import Histogram, points_above
from pipespan.model.fatigue import Climate, CurrentSector, SeaStates
from pipespan.model.sea import Zone
from pipespan.results.response import Mode, Response, Vibration

UNFOUND_MODES = "the flow can excite modes above those that the life takes in"
UNKNOWN_WAVES = "waves may add damage: give a scatter table as `waves` in [fatigue]"
SHORT_SCATTER = "the scatter table stops far below the zone's storms, which may add damage: extend it"
SHORT_CURRENT = (
    "`fatigue.current` stops short of the zone's return values, and faster currents may add damage: extend it"
)
UNKNOWN_ROOT = "the weld's root is not given, and would not pass on curve F1: give `root` in [fatigue]"
# A scatter table is whole if it reaches this share of the Hs of the zone's shortest return period.
_LEAST_HIGHEST_SEA = {1: 0.75, 10: 0.6, 100: 0.5}
# It must do so once in that period, in seas with this share of the storm's peak period or more.
_LEAST_PERIOD = 0.7
# A long-term current agrees with the greatest return value if it comes this near, and with the others this near.
_AS_FAST, _NEARLY_AS_FAST = 0.95, 0.75
_STRESS_RANGES = np.geomspace(1e5, 1e9, 41)
# The curvature at a clamped end is at most 1.33 k^2 times the mode's peak, for a wave number k.
_CURVATURE_BOUND = 1.5
_LOWEST_FREQUENCY, _FREQUENCY_STEP = 0.02, 1.2
# A current that flows for this share of the time lasts less than one cycle in a century.
_NEVER = 1e-11


def unfound_modes_rate(site: Site, response: Response, conditions: Conditions, factors: FatigueFactors) -> float:
    """Damage a second by VIV if each plane had one more mode, at the worst frequency from its limit upward."""
    speed = conditions.fastest(_NEVER) * factors.viv.inline_frequency * factors.viv.inline_onset
    highest, supposed_modes = speed / site.section.diameter, []
    inline, crossflow = (max(plane.limit, _LOWEST_FREQUENCY) for plane in (response.inline, response.crossflow))
    while min(inline, crossflow) < highest:
        supposed_modes.append(
            replace(
                response,
                kp=np.zeros(1),
                inline=_one_mode(site, min(inline, highest), response.inline.effective_mass),
                crossflow=_one_mode(site, min(crossflow, highest), response.crossflow.effective_mass),
            )
        )
        inline, crossflow = inline * _FREQUENCY_STEP, crossflow * _FREQUENCY_STEP
    if not (count := len(supposed_modes)):
        return 0.0
    curves = weld_curves(site, factors)
    found = motions(Batch([site] * count, supposed_modes), [conditions] * count, factors.viv, curves, True)
    return max((motion.worst_rate(curves) for planes in found for motion in planes.values()), default=0.0)


def _one_mode(site: Site, frequency: float, mass: float) -> Vibration:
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


def wave_doubt(site: Site, climate: Climate) -> str | None:
    """Why a life cannot pass, if nothing at all is known of the waves."""
    missing = None if climate.waves else site.missing_flow(100)
    return missing and f"{missing}, and [fatigue] has no `waves`, so the life is that in current alone"


def unseen_rates(batch: Batch, climate: Climate, factors: FatigueFactors, seen: Floats) -> dict[str, Floats]:
    """Damage a second (spans, 1) from the waves, the currents and the weld that the case's long-term data leave out.

    `seen` is each span's damage a second in that data, at its worst point.
    """
    site = batch.site
    found, zone, curves = {}, site.zone, weld_curves(site, factors)
    if zone and (climate.waves is None or stops_short(climate.waves, zone)):
        sea, seas = supposed.square_sea(site, zone), supposed.severe_seas(zone)
        rate = supposed.endless_storm_rate(batch, zone, climate, factors.viv, curves)
        if seas:
            rough = supposed.vortex_rate(batch, replace(climate, waves=seas), factors.viv, curves, sea.wave)
            rate = rate + np.maximum(rough - seen, 0.0)
        found[UNKNOWN_WAVES if climate.waves is None else SHORT_SCATTER] = rate
    if zone:
        found[SHORT_CURRENT] = _faster_currents_rate(batch, zone, climate, factors, curves)
    if root := site.case.fatigue and site.case.fatigue.supposed_root:
        (curve, factor), (own, own_factor) = weld_curves(site, factors, [root])[0], curves[0]
        ratio = float((curve.damage(factor * _STRESS_RANGES) / own.damage(own_factor * _STRESS_RANGES)).max())
        found[UNKNOWN_ROOT] = max(ratio - 1, 0.0) * sum(found.values(), seen)
    return found


def stops_short(waves: SeaStates, zone: Zone) -> bool:
    """Whether a scatter table lacks the zone's storms: its high seas are too rare, or too short to reach the bed."""
    years = min(zone.states)
    storm = zone.states[years]
    like = (waves.hs >= _LEAST_HIGHEST_SEA[years] * storm.hs) & (waves.tp >= _LEAST_PERIOD * storm.tp)
    return bool(storm.hs and waves.probability[like].sum() * years * supposed.SEAS_A_YEAR < 1)


def _faster_currents_rate(
    batch: Batch, zone: Zone, climate: Climate, factors: FatigueFactors, curves: Curves
) -> Floats:
    """Damage a second by the part of the return values' current above where the climate first falls short of them."""
    site = batch.site
    events = site.case.coefficients["current_events_per_year"]
    extremes = replace(supposed.return_current(site, zone), angle=max(sector.angle for sector in climate.current))

    def factor(sector: CurrentSector) -> float:
        return to_pipe(site, replace(sector, angle=np.pi / 2))

    def reached_in(years: int) -> Floats:
        speeds = (exceeded(sector.distribution, 1 / (years * events)) * factor(sector) for sector in climate.current)
        return floats(reduce(np.maximum, speeds) / factor(extremes))

    due = {years: _NEARLY_AS_FAST * state.current for years, state in zone.states.items()}
    due[100] = _AS_FAST * max(state.current for state in zone.states.values())
    reached, rates = np.full((len(batch.sites), 1), np.inf), np.zeros((len(batch.sites), 1))
    for years, speed in due.items():
        reached = np.minimum(reached, np.where((fastest := reached_in(years)) < speed, fastest, np.inf))
    speeds, shares = points_above(extremes.distribution, 0.0, 0)
    # Spans that lack the same classes of current are taken together.
    lacking = np.searchsorted(speeds, reached.ravel())
    for first in np.unique(lacking[lacking < len(speeds)]).tolist():
        spans, rest = np.flatnonzero(lacking == first).tolist(), max(1 - float(shares[first:].sum()), 0.0)
        faster = Histogram((0.0, *speeds[first:].tolist()), (rest, *shares[first:].tolist()))
        lacked = Climate((replace(extremes, distribution=faster),))
        rates[spans] = supposed.vortex_rate(batch.only(spans), lacked, factors.viv, curves)
    return rates
