"""Fatigue from a stress spectrum (DNV-RP-F105). The rules are unconfirmed."""

from collections.abc import Sequence

import numpy as np

from pipespan.arrays import Floats
from pipespan.codes.c203.curves import SnCurve

# No correction. For a span's wave stress that is a little above rainflow counting, and the published fit well below.
NARROW_BAND = (1.0, 0.0, 0.0, 0.0)


def rainflow_correction(bandwidth: Floats, slope: float, fit: Sequence[float]) -> Floats:
    """Wirsching and Light's kappa = c + (1 - c) (1 - eps)^n, where c and n are linear in the S-N slope.

    >>> rainflow_correction(np.array([0.0, 1.0]), 3.0, (0.926, 0.033, 1.587, 2.323)).round(3).tolist()
    [1.0, 0.827]
    """
    floor = max(fit[0] - fit[1] * slope, 0.0)
    return floor + (1 - floor) * (1 - bandwidth) ** max(fit[2] * slope - fit[3], 0.0)


def orders(fit: Sequence[float]) -> Floats:
    """The orders of the moments that a fit needs. The fourth gives only the bandwidth."""
    return np.array([0.0, 2.0] if tuple(fit) == NARROW_BAND else [0.0, 2.0, 4.0])


class StressSpectrum:
    """Gaussian stress, from the moments m0, m2 and m4 of its spectrum in angular frequency. m4 may be left out."""

    def __init__(self, moments: Floats, fit: Sequence[float] = NARROW_BAND) -> None:
        m0, m2, *m4 = moments
        squared_rate = m2 / np.maximum(m0, 1e-300)
        self._deviation, self._frequency, self._fit = np.sqrt(m0), np.sqrt(squared_rate) / (2 * np.pi), fit
        narrowness = squared_rate * m2 / np.maximum(m4[0], 1e-300) if m4 else 1.0
        self._bandwidth = np.sqrt(np.minimum(np.maximum(1 - narrowness, 0.0), 1.0))
        self._counted: dict[float, Floats] = {}

    def damage_rate(self, curve: SnCurve, factor: float = 1.0) -> Floats:
        """Damage a second, with a factor on the stress."""
        above, below = curve.rayleigh_damage(factor * self._deviation)
        return below * self._cycles(curve.m2) + (above * self._cycles(curve.m1) if above.any() else 0.0)

    def _cycles(self, slope: float) -> Floats:
        """The rate of narrow-band cycles that does the damage of the rainflow cycles."""
        if slope not in self._counted:
            self._counted[slope] = self._frequency * rainflow_correction(self._bandwidth, slope, self._fit)
        return self._counted[slope]
