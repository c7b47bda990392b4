"""The rate at which one response is damaged by the long-term climate."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Bools, Floats, Ints
from pipespan.assessment.batch import Batch
from pipespan.assessment.fatigue.conditions import Conditions
from pipespan.assessment.fatigue.direct import DirectDamage
from pipespan.assessment.fatigue.factors import FatigueFactors, weld_curves
from pipespan.assessment.fatigue.vortex import motions
from pipespan.assessment.site import Site
from pipespan.errors import InputError
from pipespan.model.fatigue import Climate
from pipespan.results.fatigue import Causes, DamageRates
from pipespan.results.response import Response, Vibration

_EVEN_POINTS = 7
_LEAST_PEAK = 0.25
_BAND_WIDTHS = (0.02, 0.05, 0.1, 0.2, 0.5, 1.0)
_MOST_BANDS = 10
_MOST_SEA_STATES = 5
_LEAST_SHARE = 0.002


class Care(NamedTuple):
    """The damage a second above which no KP is left out, and that above which VIV is summed over more flows."""

    every_point: float = np.inf
    more_flows: float = 0.0


def climate_at(site: Site) -> Climate | None:
    """The long-term climate of a span, if the case has one for it."""
    spec = site.case.fatigue
    return spec.climates.get(site.zone.name if site.zone else None) if spec else None


def damage_rates(
    site: Site, response: Response, factors: FatigueFactors, *, closed_form: bool = False, steps: int = 1
) -> DamageRates:
    """Damage a second by direction, weld and KP, under any safety factors.

    A closed form's response takes part with its first mode alone. `steps` = 2 halves every step of the integration.
    """
    climate = climate_at(site)
    if climate is None:
        raise InputError(f'Span "{site.span.id}" has no long-term current. Add `current` to [fatigue].')
    lone = for_fatigue(Batch([site], [response]), closed_form)
    return rates_in(Conditions(site, climate, steps), lone, factors, closed_form, Care())


def for_fatigue(batch: Batch, closed_form: bool) -> Batch:
    """The spans with the modes that fatigue takes in."""
    return Batch(batch.sites, list(map(_first_modes, batch.responses))) if closed_form else batch


def rates_in(
    conditions: Conditions, lone: Batch, factors: FatigueFactors, closed_form: bool, care: Care
) -> DamageRates:
    """`damage_rates` of a batch of one span, whose many flows are work enough for the arrays."""
    site, response, damage = lone.site, lone.responses[0], _Damage(lone, conditions, factors, closed_form)
    last = len(response.kp) - 1
    if not damage.motions and damage.direct is None:
        points, rates = np.array([0, last]), np.zeros((2, len(damage.curves), 2))
    else:
        points, rates = _search(damage, response, care.every_point)
        if damage.motions and rates.max() > care.more_flows:
            damage.vibrate_in(conditions.with_more_flows())
            points, rates = _search(damage, response, care.every_point)
    direction, weld, worst = np.unravel_index(rates.argmax(), rates.shape)
    causes = damage.causes(int(direction), int(weld), int(points[worst])) if rates.any() else None
    if closed_form:
        # The closed form has one shoulder and mid-span. The other shoulder is the same.
        return DamageRates(np.append(response.kp, site.span.kp_end), rates[..., [0, 1, 0]], causes)
    return DamageRates(response.kp[points], rates, causes)


def _first_modes(response: Response) -> Response:
    """A closed form's response with its symmetric mode alone. The lowest of the others becomes the limit."""

    def first(plane: Vibration) -> Vibration:
        others = [mode.frequency for mode in plane.modes if not mode.participation]
        return Vibration(tuple(m for m in plane.modes if m.participation), min(others, default=plane.limit), plane.mass)

    return replace(response, inline=first(response.inline), crossflow=first(response.crossflow))


class _Damage:
    """VIV and direct wave action together."""

    def __init__(self, lone: Batch, conditions: Conditions, factors: FatigueFactors, closed_form: bool) -> None:
        self.conditions, self.curves = conditions, weld_curves(lone.site, factors)
        self._motions_in = partial(motions, lone, factors=factors.viv, curves=self.curves, own_frequency=closed_form)
        self.vibrate_in(conditions)
        self.direct = DirectDamage(lone, conditions, factors.viv) if conditions.wave.any() else None
        self._by_waves: dict[int, Floats] = {}

    def vibrate_in(self, conditions: Conditions) -> None:
        """Take the VIV from the flows of these conditions, which differ from the first in nothing else."""
        self.motions = self._motions_in([conditions])[0]
        self._firsts = {plane: _firsts(motion.condition) for plane, motion in self.motions.items()}

    def at(self, points: Ints) -> Floats:
        """Damage a second (directions, welds, points). In each condition the worse of VIV and waves counts in-line."""
        rates = np.zeros((2, len(self.curves), len(points), len(self.conditions.wave)))
        for plane, motion in self.motions.items():
            firsts = self._firsts[plane]
            for weld, by_flow in enumerate(motion.rates(points, self.curves)):
                rates[plane, weld][:, motion.condition[firsts]] = np.add.reduceat(by_flow, firsts, 1)
        if self.direct:
            by_waves = self.direct.rates(points, self.curves)
            self._by_waves.update(zip(points.tolist(), by_waves.swapaxes(0, 1), strict=True))
            rates[0] = np.maximum(rates[0], by_waves)
        return rates.sum(axis=3)

    def causes(self, direction: int, weld: int, point: int) -> Causes:
        """Which currents and sea states do the damage at one of the points that `at` was given."""
        pairing, motion = self.conditions.pairing, self.motions.get(direction)
        points, curves = np.array([point]), self.curves[weld : weld + 1]
        condition, current, by_flow = np.zeros(0, np.intp), np.zeros(0), np.zeros(0)
        if motion:
            condition, current = motion.condition, motion.current
            by_flow = motion.rates(points, curves)[0][0]
        vortex = np.bincount(condition, by_flow, len(pairing.sea))
        direct = self._by_waves[point][weld] if self.direct and direction == 0 else np.zeros(len(vortex))
        total, governs = np.maximum(vortex, direct).sum(), vortex >= direct
        by_sea = np.bincount(pairing.sea, np.maximum(vortex, direct), len(pairing.seas)) / total
        order = np.argsort(-by_sea)[: _MOST_SEA_STATES if self.conditions.has_waves else 0]
        order = order[by_sea[order] >= _LEAST_SHARE]
        return Causes(
            _bands(current, by_flow * governs[condition] / total),
            np.column_stack([pairing.seas[order], by_sea[order]]),
            float(direct[~governs].sum() / total),
        )


def _search(damage: _Damage, response: Response, notable: float) -> tuple[Ints, Floats]:
    """The damage at the stress peaks and some points between them, and then uphill from the worst in each direction.

    The stretches beside a point with a rate above `notable` are halved until they hold no further KP.
    """
    count = len(response.kp)
    shapes = [shape for motion in damage.motions.values() for shape in motion.notable_stresses()]
    shapes += [np.abs(response.load_stress)] * bool(damage.direct)
    even = np.linspace(0, count - 1, _EVEN_POINTS).round().astype(np.intp)
    rates, (known, wanted) = np.zeros((2, len(damage.curves), count)), np.zeros((2, count), dtype=bool)
    wanted[even] = True
    if shapes:
        wanted |= _peaks(np.array(shapes))
    while (points := np.flatnonzero(wanted & ~known)).size:
        rates[..., points], known[points] = damage.at(points), True
        worst = rates.argmax(axis=-1)[rates.any(axis=-1)]
        wanted[np.maximum(worst - 1, 0)] = wanted[np.minimum(worst + 1, count - 1)] = True
        points = np.flatnonzero(known)
        high = rates[..., points].max(axis=(0, 1)) > notable
        wanted[((points[:-1] + points[1:]) // 2)[high[:-1] | high[1:]]] = True
    return np.flatnonzero(known), rates[..., known]


def _peaks(stresses: Floats) -> Bools:
    """The points at which any of the stresses (shapes, points) has a peak of some height."""
    peaks = (stresses >= _LEAST_PEAK * stresses.max(axis=1, keepdims=True)) & (stresses > 0)
    rising = stresses[:, 1:] > stresses[:, :-1]
    peaks[:, 1:] &= rising
    peaks[:, :-1] &= ~rising
    return np.any(peaks, axis=0)


def _firsts(values: Ints) -> Ints:
    """Where each run of equal values starts."""
    return np.flatnonzero(np.concatenate([[True], values[1:] != values[:-1]]))


def _bands(current: Floats, shares: Floats) -> Floats:
    """Rows of lower speed, upper speed and share, in the narrowest round bands of which a few hold the damage."""
    for width in _BAND_WIDTHS:
        summed = np.bincount((current / width + 1e-9).astype(np.intp), shares)
        held = np.flatnonzero(summed >= _LEAST_SHARE)
        if len(held) <= _MOST_BANDS:
            break
    return np.column_stack([held * width, (held + 1) * width, summed[held]])
