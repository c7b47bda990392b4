"""The long-term climate, carried down to a span as a list of conditions: each a sea state with a sector of current."""

import math
from collections.abc import Sequence
from copy import copy
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats, Ints, floats, plain
from pipespan.assessment.flow import spaced_frequencies, squared_transfer, wave_reduction
from pipespan.assessment.site import Site
from pipespan.hydro.current import logarithmic_current
from pipespan.hydro.long_term import NEVER, Distribution, gauss_points, points_above
from pipespan.hydro.spectrum import FREQUENCIES, jonswap, upcrossing_period
from pipespan.model.fatigue import Climate, CurrentSector, SeaStates

_CALM = SeaStates(np.zeros(1), np.full(1, 10.0), np.full(1, np.pi / 2), np.ones(1))
# Steps of 1.2 % resolve a resonance with this damping. Less damping takes finer ones.
_RESOLVED_DAMPING = 0.015
# The flows of all the conditions together, and the fewest of any one.
_FLOWS, _LEAST_FLOWS = 3200, 24
# With this many times more, the error in the damage falls from about 2 % at worst to a few tenths.
_MORE_FLOWS = 5
_FEW_CURRENTS = 32
# Vibration for this share of the time, a third of a second in a year, is far from deciding a verdict.
_RARE = 1e-8


class Pairing(NamedTuple):
    """The distinct seas (Hs, Tp), and for each condition its sea, its sector of current, their angles and its share.

    The conditions are in order of their sectors, and `by_sector` has the indices of each sector's.
    """

    seas: Floats
    sea: Ints
    wave_angle: Floats
    sector: Ints
    current_angle: Floats
    probability: Floats
    by_sector: list[Ints]


@lru_cache(maxsize=8)
def pair(climate: Climate) -> Pairing:
    """Waves and current meet in order of their angles to the pipe, so each keeps its own rose.

    With like roses they are collinear. In any case the waves that come most squarely meet the current that does.
    """
    waves = climate.waves or _CALM
    seas, sea = np.unique(np.column_stack([waves.hs, waves.tp]), axis=0, return_inverse=True)
    states, state = np.unique(np.column_stack([sea.ravel(), waves.angle.round(9)]), axis=0, return_inverse=True)
    wave_shares = floats(np.bincount(state.ravel(), waves.probability))
    angles, shares = np.array([(sector.angle, sector.probability) for sector in climate.current]).T
    (low, high), (start, end) = _quantiles(angles.round(9), shares), _quantiles(states[:, 1], wave_shares)
    overlap = np.minimum(high[:, None], end) - np.maximum(low[:, None], start)
    sector, row = np.nonzero(overlap > 1e-14)
    probability = overlap[sector, row] * shares[sector] / (high - low)[sector] * wave_shares[row] / (end - start)[row]
    by_sector = [np.flatnonzero(sector == index) for index in range(len(angles))]
    return Pairing(seas, states[row, 0].astype(np.intp), states[row, 1], sector, angles[sector], probability, by_sector)


def _quantiles(angles: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """For each item, the share of the time with a smaller angle, and with one that is no larger."""
    group = np.unique(angles, return_inverse=True)[1]
    edges = np.append(0.0, np.cumsum(np.bincount(group, shares)))
    return edges[group], edges[group + 1]


class Conditions:
    """The flow at the pipe and normal to it. `steps` multiplies the number of points in every integration."""

    def __init__(self, site: Site, climate: Climate, steps: int = 1, flows: int = _FLOWS) -> None:
        self.pairing, self.steps, self.sectors, self._climate = pair(climate), steps, climate.current, climate
        # The response jumps where modes trade places. Many sea states even that out, so each needs fewer points.
        self._count_of_flows = max(flows // len(self.pairing.sea), _LEAST_FLOWS)
        self._to_pipe = [to_pipe(site, sector) for sector in climate.current]
        self.has_waves = bool(self.pairing.seas[:, 0].any())
        self.wave = self.period = np.zeros(len(self.pairing.sea))
        if self.has_waves:
            finer = min(math.ceil(_RESOLVED_DAMPING / site.damping("inline")), 8)
            self._count, spreading = len(FREQUENCIES) * finer * steps, site.zone.wave_spreading if site.zone else None
            place = float(site.span.depth), float(site.gap + site.section.diameter)
            self.wave, self.period, self.reduction, self._transfer = _carried(climate, self._count, *place, spreading)
        self._highest_wave = float(self.wave.max())

    def variances(self) -> tuple[Floats, Floats]:
        """Frequencies, and the velocity's variance in each band (seas, frequencies) before any reduction R_D."""
        frequencies, surface = _surface(self._climate, self._count)
        return frequencies, surface * self._transfer

    def fastest(self, probability: float) -> float:
        """The current that each sector exceeds with no more than a probability, plus the largest waves."""
        speeds = (exceeded(s.distribution, probability) * f for s, f in zip(self.sectors, self._to_pipe, strict=True))
        return max(speeds) + self._highest_wave

    def with_more_flows(self) -> "Conditions":
        """The same conditions, for a life that may come near its limit."""
        finer = copy(self)
        finer._count_of_flows *= _MORE_FLOWS
        return finer

    def flows_above(self, speed: float) -> tuple[Ints, Floats]:
        """The flows in which Uc + Uw passes a speed: the condition of each, and rows of Uc, Uw, Tu, angle and share."""
        if speed > self.fastest(NEVER):
            return np.zeros(0, np.intp), np.zeros((5, 0))
        pairing, count, blocks = self.pairing, self._count_of_flows, []
        count = self.steps * (max(count // 8, _LEAST_FLOWS // 2) if speed > self.fastest(_RARE) else count)
        for sector, factor, own in zip(self.sectors, self._to_pipe, pairing.by_sector, strict=True):
            row, speeds, weights = sector.distribution.points((speed - self.wave[own]) / factor, count)
            blocks.append((own[row], speeds * factor, weights))
        condition, currents, weights = map(np.concatenate, zip(*blocks, strict=True))
        of_conditions = np.array([self.wave, self.wave, self.period, pairing.current_angle, pairing.probability])
        flows = of_conditions.take(condition, axis=1)
        flows[0] = currents
        flows[4] *= weights
        return condition, flows

    def typical_currents(self) -> tuple[Floats, Floats]:
        """Currents that stand for all, with their probabilities (conditions, points). With many seas they are few."""
        count = int(np.clip(1500 // len(self.wave), 5, 128))
        rules = [
            standing_for(sector.distribution, count * self.steps, count < _FEW_CURRENTS) for sector in self.sectors
        ]
        speeds, weights = _stacked([(u[None] * f, p[None]) for (u, p), f in zip(rules, self._to_pipe, strict=True)])
        return speeds[self.pairing.sector], weights[self.pairing.sector]


@lru_cache(maxsize=64)
def standing_for(distribution: Distribution, count: int, few: bool) -> tuple[Floats, Floats]:
    """Gauss points are best where there are few. Even steps follow the drag's rise at the onset of VIV better."""
    return gauss_points(distribution, count) if few else points_above(distribution, 0.0, count)


@lru_cache(maxsize=256)
def exceeded(distribution: Distribution, probability: float) -> float:
    """The speed that is exceeded with a probability. Every span asks for the same few."""
    return distribution.exceeded(probability)


def to_pipe(site: Site, sector: CurrentSector) -> float:
    """The current at the pipe and normal to it, over the one that is given."""
    factor = max(float(np.sin(sector.angle)), 1e-9)
    if sector.height is None:
        return factor
    height = np.minimum(sector.height, site.span.depth)
    return plain(logarithmic_current(factor, height, site.gap + site.section.diameter / 2, site.soil.roughness))


def _stacked(blocks: Sequence[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """The blocks' rows, filled out to one length with points of no probability."""
    if len(blocks) == 1:
        return blocks[0]
    stacked, row = np.zeros((2, sum(len(u) for u, _ in blocks), max(u.shape[1] for u, _ in blocks))), 0
    for block in blocks:
        rows, columns = block[0].shape
        stacked[:, row : row + rows, :columns] = block
        row += rows
    return stacked[0], stacked[1]


@lru_cache(maxsize=256)
def _carried(
    climate: Climate, count: int, depth: float, height: float, spreading: float | None
) -> tuple[Floats, Floats, Floats, Floats]:
    """Uw, Tu and R_D of each condition at a height above the bed, and the squared transfer G of each frequency.

    The finite elements and the closed forms ask for the same places.
    """
    (frequencies, surface), pairing = _surface(climate, count), pair(climate)
    transfer = squared_transfer(depth, height, count)
    m0, m2, reduction = (
        surface @ transfer,
        surface @ (transfer * frequencies**2),
        wave_reduction(pairing.wave_angle, spreading),
    )
    period = upcrossing_period(m0, m2)
    return 2 * np.sqrt(m0)[pairing.sea] * reduction, period[pairing.sea], reduction, transfer


@lru_cache(maxsize=8)
def _surface(climate: Climate, count: int) -> tuple[Floats, Floats]:
    """Frequencies, and the variance of each sea's surface in the band about each."""
    frequencies = spaced_frequencies(count)
    hs, tp = pair(climate).seas.T
    # A calm has no variance at any period, and may have been given with none.
    return frequencies, jonswap(hs, np.where(hs > 0, tp, 1.0), None, frequencies) * np.gradient(frequencies)
