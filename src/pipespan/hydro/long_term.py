"""Long-term distributions of the current's speed, and the points at which to integrate over them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pipespan.arrays import Floats, Ints, floats

# Integration stops at the speed that is exceeded for exp(-36) of the time: less than a microsecond in a century.
_TAIL = 36.0
NEVER = float(np.exp(-_TAIL))
_GOLDEN_RATIO = (1 + 5**0.5) / 2


@dataclass(frozen=True)
class Weibull:
    """F(U) = 1 - exp(-((U - location) / scale)^shape)."""

    scale: float
    shape: float
    location: float = 0.0

    def exceeded(self, probability: float) -> float:
        """The speed that is exceeded with a probability.

        >>> round(Weibull(0.4, 2.0).exceeded(np.exp(-4.0)), 3)
        0.8
        """
        return self.location + self.scale * float(-np.log(probability)) ** (1 / self.shape)

    def points(self, least: Floats, count: int) -> tuple[Ints, Floats, Floats]:
        """Points that cover the distribution above each least speed: its index, their speed and their probability.

        The points of each are staggered against those of the others, so that their errors cancel at a jump.
        """
        start = np.clip((least - self.location) / self.scale, 0.0, _TAIL ** (1 / self.shape)) ** self.shape
        rows = np.flatnonzero(start < _TAIL - 1e-6)
        start = start[rows, None]
        # The reduced variate is exponential. Squared steps crowd the points where its probability is.
        steps = (np.arange(count) + (0.5 + _GOLDEN_RATIO * rows[:, None]) % 1) / count
        reduced = start + (_TAIL - start) * steps**2
        weights = np.exp(-reduced) * steps * (2 * (_TAIL - start) / count)
        # The rule errs at its lower end, so the first point makes up the whole.
        weights[:, :1] = np.maximum(np.exp(-start) - NEVER - weights[:, 1:].sum(axis=1, keepdims=True), 0.0)
        return rows.repeat(count), (self.location + self.scale * reduced ** (1 / self.shape)).ravel(), weights.ravel()


@dataclass(frozen=True)
class Histogram:
    """Speeds, each of which holds for a share of the time. The shares sum to 1."""

    speeds: tuple[float, ...]
    probabilities: tuple[float, ...]

    def exceeded(self, probability: float) -> float:
        """The lowest of the speeds that is exceeded with no more than a probability."""
        order = np.argsort(self.speeds)[::-1]
        faster = np.cumsum(floats(self.probabilities)[order][:-1])
        return self.speeds[order[np.searchsorted(faster, probability, side="right")]]

    def points(self, least: Floats, count: int) -> tuple[Ints, Floats, Floats]:
        """The histogram's own speeds from each least speed upward, whatever the count."""
        speeds, probabilities = floats(self.speeds), floats(self.probabilities)
        row, column = np.nonzero((speeds >= least[:, None]) & (probabilities > 0))
        return row, speeds[column], probabilities[column]


Distribution = Weibull | Histogram


def fit_weibull(return_values: Mapping[int, float], events_per_year: float) -> Weibull:
    """The two-parameter Weibull distribution with F(U) = 1 - 1 / (events a year x years), for speeds by years.

    The shape is a least-squares fit. The scale is the least that understates none of the speeds, which must rise.

    >>> fitted = fit_weibull({1: 0.5, 100: 0.7}, 365.25)
    >>> round(fitted.exceeded(1 / 36525), 3)
    0.7
    """
    reduced = np.log(events_per_year * floats(list(return_values)))
    speeds = floats(list(return_values.values()))
    inverse_shape = np.polyfit(np.log(reduced), np.log(speeds), 1)[0]
    return Weibull(float((speeds / reduced**inverse_shape).max()), float(1 / inverse_shape))


def points_above(distribution: Distribution, least: float, count: int) -> tuple[Floats, Floats]:
    """Speeds and their probabilities, which cover the distribution above one speed."""
    return distribution.points(np.array([least]), count)[1:]


def gauss_points(distribution: Distribution, count: int) -> tuple[Floats, Floats]:
    """At most `count` speeds and probabilities with the distribution's first 2 count - 1 moments (Golub and Welsch)."""
    speeds, weights = points_above(distribution, 0.0, 2000)
    speeds, weights = speeds[weights > 0], weights[weights > 0] / weights.sum()
    if len(speeds) <= count:
        return speeds, weights
    basis = np.sqrt(weights)[:, None]
    for _ in range(count - 1):
        basis = np.linalg.qr(np.column_stack([basis, speeds * basis[:, -1]]))[0]
    points, vectors = np.linalg.eigh(basis.T @ (speeds[:, None] * basis))
    return np.maximum(points, 0.0), vectors[0] ** 2
