"""Finds, for each set of supports, the spacings that leave the most margin by the estimates."""

import numpy as np

from pipespan.arrays import Floats
from pipespan.design.crossing.estimates import Estimates, Sets
from pipespan.design.crossing.places import Place
from pipespan.model.foundations import Foundation

# Supports are placed on a grid of this pitch, in metres.
_PITCH = 0.1
# The worst usage is rounded off over this range, so that the checks close behind it get margin too.
_SOFTNESS = 0.01
_FIRST_SPREAD, _LAST_SPREAD = 0.35, 0.015
# A set is dropped once its usage is this many times the spread above both 1 and the best of its batch.
_HOPE = 2.5
_OUT_OF_PLACE = 20.0


def gap_limits(place: Place, kind: Foundation, pairs: int) -> Floats:
    """The least and the greatest (2, pairs) of the first offset, and then of each spacing."""
    spec, lines = place.spec, place.case.crossed
    least = np.full(pairs, max(spec.least_spacing, kind.width))
    most = np.full(pairs, spec.greatest_spacing)
    least[0], most[0] = least[0] / 2, most[0] / 2
    if len(lines) == 1:
        least[0] = max(least[0], spec.standoff + (kind.width + lines[0].outer_diameter) / 2)
    return np.array([np.ceil(least / _PITCH - 1e-6), np.floor(most / _PITCH + 1e-6)]) * _PITCH


def trespass(place: Place, kind: Foundation, offsets: Floats) -> Floats:
    """By how far each layout's slabs are too near a crossed line, or beyond the room that the crossing has."""
    beyond = np.maximum(offsets[:, -1] + kind.width / 2 + place.spec.position_tolerance - place.room, 0.0)
    for line in place.case.crossed:
        keep_off = place.spec.standoff + (kind.width + line.outer_diameter) / 2 - 1e-6
        beyond += np.maximum(keep_off - np.abs(offsets - abs(line.kp - place.centre)), 0.0).sum(axis=1)
    return beyond


def best_offsets(
    estimates: Estimates, sets: Sets, samples: int, rounds: int, start: Floats | None = None, *, varied: bool = False
) -> tuple[Floats, Floats]:
    """The offsets (sets, pairs) and the worst usage of each set, by a seeded random search that narrows in rounds."""
    count, pairs = sets.levels.shape
    random, (least, most) = np.random.default_rng(0), gap_limits(estimates.place, sets.kind, pairs)
    gaps = _usual_gaps(estimates, sets) if start is None else np.diff(start, prepend=0.0)
    cost, worst, hopeful = np.full(count, np.inf), np.full(count, np.inf), np.arange(count)
    for spread in np.geomspace(_FIRST_SPREAD if start is None else _FIRST_SPREAD / 2, _LAST_SPREAD, rounds):
        steps = random.normal(0.0, spread, (len(hopeful), samples, pairs))
        steps[:, 0] *= np.isfinite(cost[hopeful, None])
        tried = np.clip(np.round(gaps[hopeful, None] * np.exp(steps) / _PITCH) * _PITCH, least, most)
        repeated = Sets(sets.kind, np.repeat(sets.levels[hopeful], samples, axis=0))
        costs, worsts = (
            v.reshape(-1, samples) for v in _costs(estimates, repeated, tried.reshape(-1, pairs).cumsum(axis=1), varied)
        )
        winners = np.arange(len(hopeful)), costs.argmin(axis=1)
        better = costs[winners] < cost[hopeful]
        for kept, found in ((gaps, tried), (worst, worsts), (cost, costs)):
            kept[hopeful[better]] = found[winners][better]
        hopeful = hopeful[worst[hopeful] <= max(worst.min(), 1.0) + _HOPE * spread]
        if not len(hopeful):
            break
    return gaps.cumsum(axis=1), worst


def _costs(estimates: Estimates, sets: Sets, offsets: Floats, varied: bool) -> tuple[Floats, Floats]:
    usages, beyond = estimates.usages(sets, offsets, varied=varied), trespass(estimates.place, sets.kind, offsets)
    worst = usages.max(axis=0)
    rounded = _SOFTNESS * np.log(np.exp((usages - worst) / _SOFTNESS).sum(axis=0))
    worst = np.where(beyond > 0, _OUT_OF_PLACE + beyond, worst)
    return worst + rounded, worst


def _usual_gaps(estimates: Estimates, sets: Sets) -> Floats:
    """Supports under a smooth hump, whose length is a little more than that over a single prop."""
    heights, section = estimates.heights[sets.levels], estimates.heaviest
    reach = 1.15 * (72 * section.bending_stiffness * heights[:, :1] / section.submerged_weight) ** 0.25
    gaps = np.diff(reach * np.arccos(np.sqrt(0.95 * heights / heights[:, :1])) * 2 / np.pi, prepend=0.0)
    gaps[:, 0] += max(abs(line.kp - estimates.place.centre) for line in estimates.case.crossed)
    return np.maximum(gaps, 0.15 * reach)
