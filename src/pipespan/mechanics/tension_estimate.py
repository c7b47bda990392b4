"""The lay tension that a surveyed shape points to, from the misfit at one tension and how that changes with it."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import Bools, Floats, Ints
from pipespan.smoothing import running_mean

# The misfit is averaged over this many points before it is held against the limit.
_AVERAGED = 9
# Standard deviations on each side of the best value.
_WIDTH = 2.0
# No model of a span is trusted closer than this in its sag, in metres, nor than this share in its tension.
_LEAST_LEVEL_ERROR, _LEAST_SHARE = 0.005, 0.05
# A stretch counts if its standard deviation is within this many times the least.
_LEAST_TELLING = 3.0


class Estimate(NamedTuple):
    """`misfit` is what is left at each point, averaged, when its own stretch takes the best tension of the interval.

    The estimate rests on so many `stretches`.
    """

    best: float
    low: float
    high: float
    misfit: Floats
    stretches: int


def estimate_tension(
    tension: float, misfit: Floats, rise: Floats, stretch: Ints, bounds: tuple[float, float], limit: float
) -> Estimate:
    """Each point has its measured level less the computed one, its `rise` for a unit of tension, and its stretch.

    Each stretch gives a tension of its own. Their scatter beyond what noise explains widens the interval, so that this
    holds for any one span and not only for the mean (DerSimonian and Laird's random effects). A stretch that is further
    than `limit` from what the others point to takes no part.
    """

    def total(values: Floats | Bools) -> Floats:
        return np.bincount(stretch, values).astype(float)

    def left_at(tensions: Floats) -> Floats:
        return running_mean(misfit - rise * (tensions - tension)[stretch], _AVERAGED)

    def within_limit(tensions: Floats) -> Bools:
        return total(np.abs(left_at(tensions)) > limit) == 0

    power = np.maximum(total(rise**2), 1e-40)
    own = tension + total(rise * misfit) / power
    rest = misfit - rise * (own - tension)[stretch]
    # The error in the level of a stretch's shoulders is common to its points, so more of them do not lessen it.
    scatter, common = (total((rise * values) ** 2) / power for values in (rest, running_mean(rest, _AVERAGED)))
    per_sag = total(np.abs(rise)) / power
    variance = scatter / power + (common + _LEAST_LEVEL_ERROR**2) * per_sag**2 + 1.0
    used = _most_of(within_limit(np.clip(own, *bounds)))
    weights = 1 / (variance + (2 * _LEAST_SHARE * tension) ** 2)
    middle = _median(own[used], weights[used])
    spread = 3 * _median(np.abs(own - middle)[used], weights[used])
    used = _most_of(used & within_limit(np.clip(np.clip(own, middle - spread, middle + spread), *bounds)), used)
    # A short span says little, and what it says is swayed by how its shoulders were read.
    used &= variance <= _LEAST_TELLING**2 * variance[used].min()
    best, deviation = _pooled(own[used], variance[used])
    # All shoulders are read in one way, so part of their error does not average out over the stretches either.
    deviation = float(np.hypot(deviation, _LEAST_LEVEL_ERROR * np.average(per_sag[used], weights=1 / variance[used])))
    best = float(np.clip(best, *bounds))
    low, high = np.clip(best + np.array([-1, 1]) * max(_WIDTH * deviation, _LEAST_SHARE * best), *bounds).tolist()
    return Estimate(best, low, high, left_at(np.clip(own, low, high)), int(used.sum()))


def _most_of(chosen: Bools, otherwise: Bools | None = None) -> Bools:
    return chosen if chosen.any() else np.ones_like(chosen) if otherwise is None else otherwise


def _median(values: Floats, weights: Floats) -> float:
    """Of two that weigh much the same it is the lower, since a hidden support passes for a higher tension."""
    order = np.argsort(values)
    return float(values[order][np.searchsorted(np.cumsum(weights[order]), 0.4 * weights.sum())])


def _pooled(values: Floats, variance: Floats) -> tuple[float, float]:
    """The mean, and the standard deviation of any one true value about it."""
    weights = 1 / variance
    excess = (weights * (values - np.average(values, weights=weights)) ** 2).sum() - (len(values) - 1)
    scale = weights.sum() - (weights**2).sum() / weights.sum()
    between = max(excess, 0.0) / scale if scale > 1e-6 * weights.sum() else 0.0
    weights = 1 / (variance + between)
    return float(np.average(values, weights=weights)), float(np.sqrt(between + 1 / weights.sum()))
