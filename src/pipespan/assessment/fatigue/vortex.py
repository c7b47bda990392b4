"""Damage from vortex-induced vibration, with the modes combined at each point."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats, Ints
from pipespan.assessment.batch import Batch, column
from pipespan.assessment.fatigue.conditions import Conditions
from pipespan.assessment.fatigue.factors import Curves
from pipespan.assessment.viv import VivFactors, VivModel, least_speeds
from pipespan.hydro.long_term import NEVER

# A mode that does less than this share of the strongest one's damage does not move the worst point.
_NOTABLE = 1e-3
# The flows that are dropped could together do this share of the damage, with all modes' peaks at one point.
_NEGLIGIBLE = 1e-6
# The worst point is sought among blocks of so many points.
_BLOCK = 10


class Motion(NamedTuple):
    """The flows that make one plane vibrate, in order of their conditions.

    For each flow: its share of the time, and each mode's squared amplitude without and with its squared frequency
    (modes, flows). `stresses` are the squared unit stresses (modes, KPs).
    """

    condition: Ints
    current: Floats
    probability: Floats
    squares: Floats
    timed: Floats
    stresses: Floats

    def rates(self, points: Ints | slice, curves: Curves) -> list[Floats]:
        """Damage a second on each curve (points, flows)."""
        stresses = self.stresses[:, points].T
        return _rates(stresses @ self.squares, stresses @ self.timed, self.probability, curves)

    def worst_rate(self, curves: Curves) -> float:
        """Damage a second from all the flows, at the worst point and on the worst curve."""
        starts = np.arange(0, self.stresses.shape[1], _BLOCK)
        # Damage grows with each mode's stress, so no point of a block does more than all its peaks would at one point.
        bounds = self._replace(stresses=np.maximum.reduceat(self.stresses, starts, axis=1))._totals(slice(None), curves)
        worst = 0.0
        for block in np.argsort(-bounds).tolist():
            if bounds[block] <= worst:
                break
            worst = max(worst, float(self._totals(slice(starts[block], starts[block] + _BLOCK), curves).max()))
        return worst

    def _totals(self, points: slice, curves: Curves) -> Floats:
        return np.max([rates.sum(axis=1) for rates in self.rates(points, curves)], axis=0)

    def notable_stresses(self) -> list[Floats]:
        """The stress along the pipe, without its sign, of each mode that does a real share of the damage."""
        strengths = self.squares**2 @ self.probability * self.stresses.max(axis=1) ** 2
        return list(np.sqrt(self.stresses[strengths > _NOTABLE * strengths.max()]))


def _rates(square: Floats, timed: Floats, probability: Floats, curves: Curves) -> list[Floats]:
    """Damage a second on each curve, from the sum of the modes' squared stresses without and with their frequencies."""
    # Cycles come at sqrt(timed / square) a second, and on a line of slope m each does damage as square^(m / 2).
    rate, lines = np.sqrt(timed) * probability, [curve.lines(2 * factor) for curve, factor in curves]
    powers = {slope: rate * square ** ((slope - 1) / 2) for slope in {slope for both in lines for slope, _ in both}}
    return [np.minimum(k1 * powers[m1], k2 * powers[m2]) for (m1, k1), (m2, k2) in lines]


def motions(
    batch: Batch, conditions: Sequence[Conditions], factors: VivFactors, curves: Curves, own_frequency: bool
) -> list[dict[int, Motion]]:
    """For each span in its conditions, the motion of the planes that vibrate: 0 is in-line and 1 cross-flow.

    With `own_frequency`, in-line motion that cross-flow induces is counted at the in-line mode's frequency.
    """
    found = [dict[int, Motion]() for _ in conditions]
    if np.minimum(*least_speeds(batch, factors)).min() > max(one.fastest(NEVER) for one in conditions):
        return found
    model = VivModel(batch, factors)
    flows = [one.flows_above(speed) for one, speed in zip(conditions, model.onset_speed().flat, strict=True)]
    counts = column(len(condition) for condition, _ in flows)
    if not counts.any():
        return found
    # A span with fewer flows than the others is filled out with still water of no probability.
    table = np.zeros((5, len(flows), counts.max()))
    for span, (condition, own) in enumerate(flows):
        table[:, span, : len(condition)] = own
    current, wave, period, angle, probability = table
    angles = {sector.angle for one in conditions for sector in one.sectors}
    moving = model.amplitudes(current, wave, period, angle if len(angles) > 1 else angles.pop())
    inline = batch.inline.frequency[: len(moving.inline)]
    if not own_frequency:
        induced = batch.site.case.coefficients["induced_frequency_ratio"] * moving.crossflow_frequency
        inline = np.where(moving.induced, induced, inline)
    planes = (
        (moving.inline, inline, batch.inline),
        (moving.crossflow, batch.crossflow.frequency[: len(moving.crossflow)], batch.crossflow),
    )
    for plane, (amplitude, frequency, modes) in enumerate(planes):
        if not amplitude.any():
            continue
        squares, timed, stresses = amplitude**2, (amplitude * frequency) ** 2, modes.stress[:, : len(amplitude)] ** 2
        peaks = stresses.max(axis=2).T[..., None]
        bounds = np.array(_rates((squares * peaks).sum(axis=0), (timed * peaks).sum(axis=0), probability, curves))
        damaging = (bounds * counts > _NEGLIGIBLE * bounds.sum(axis=2, keepdims=True)).any(axis=0)
        for span in np.flatnonzero(damaging.any(axis=1)).tolist():
            kept, points = np.flatnonzero(damaging[span]), len(batch.responses[span].kp)
            of_flows = (flows[span][0], current[span], probability[span], squares[:, span], timed[:, span])
            found[span][plane] = Motion._make([*(one.take(kept, -1) for one in of_flows), stresses[span, :, :points]])
    return found
