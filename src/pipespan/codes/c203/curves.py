"""S-N curves (DNV-RP-C203, April 2016, Tables 2-1, 2-2 and 2-4)."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats

_MPA = 1e6
_REFERENCE_THICKNESS = 0.025
# Less than exp(-25) of the ranges lie above the knee from here on.
_FAR_BELOW_KNEE = 25.0

# m1; log a1 in air and with cathodic protection; log a2; log a in free corrosion; k.
_TABLE = {
    "B1": (4.0, 15.117, 14.917, 17.146, 12.436, 0.0),
    "B2": (4.0, 14.885, 14.685, 16.856, 12.262, 0.0),
    "C": (3.0, 12.592, 12.192, 16.320, 12.115, 0.05),
    "C1": (3.0, 12.449, 12.049, 16.081, 11.972, 0.10),
    "C2": (3.0, 12.301, 11.901, 15.835, 11.824, 0.15),
    "D": (3.0, 12.164, 11.764, 15.606, 11.687, 0.20),
    "E": (3.0, 12.010, 11.610, 15.350, 11.533, 0.20),
    "F": (3.0, 11.855, 11.455, 15.091, 11.378, 0.25),
    "F1": (3.0, 11.699, 11.299, 14.832, 11.222, 0.25),
    "F3": (3.0, 11.546, 11.146, 14.576, 11.068, 0.25),
    "G": (3.0, 11.398, 10.998, 14.330, 10.921, 0.25),
    "W1": (3.0, 11.261, 10.861, 14.101, 10.784, 0.25),
    "W2": (3.0, 11.107, 10.707, 13.845, 10.630, 0.25),
    "W3": (3.0, 10.970, 10.570, 13.617, 10.493, 0.25),
}
NAMES = tuple(_TABLE)


class SnCurve(NamedTuple):
    """log10 N = log_a - m log10(S / MPa), with m1 above the knee and m2 >= m1 below it. There is no cut-off."""

    log_a1: float
    m1: float
    log_a2: float
    m2: float
    thickness_exponent: float

    @property
    def knee(self) -> float:
        """The stress range at which the two lines meet. It is zero for a curve of one slope."""
        return _MPA * 10 ** ((self.log_a2 - self.log_a1) / (self.m2 - self.m1)) if self.m2 > self.m1 else 0.0

    def thickness_factor(self, thickness: float) -> float:
        """(t / 25 mm)^k, which multiplies the stress range in a wall of more than 25 mm."""
        return max(thickness / _REFERENCE_THICKNESS, 1.0) ** self.thickness_exponent

    def lines(self, factor: float) -> list[tuple[float, float]]:
        """Each line's m and K. A cycle with a range of `factor` times S does the lesser of their K S^m."""
        return [(m, (factor / _MPA) ** m * 10**-log_a) for m, log_a in ((self.m1, self.log_a1), (self.m2, self.log_a2))]

    def damage(self, stress_range: ArrayLike) -> Floats:
        """1 / N, the damage of one cycle.

        >>> round(1e-6 / float(named_curve("D", "air").damage(52.63e6)), 1)
        10.0
        """
        stress = floats(stress_range) * (1 / _MPA)
        below_knee = _power(stress, self.m2) * 10**-self.log_a2
        if stress.max(initial=0.0) * _MPA <= self.knee:
            return below_knee
        return np.minimum(_power(stress, self.m1) * 10**-self.log_a1, below_knee)

    def rayleigh_damage(self, deviation: Floats) -> tuple[Floats, Floats]:
        """The mean damage of a cycle of narrow-band Gaussian stress: the parts above and below the knee."""
        from scipy.special import gamma, gammainc, gammaincc

        scale, knee = deviation * (2 * np.sqrt(2) / _MPA), self.knee / _MPA
        first, second = 1 + self.m1 / 2, 1 + self.m2 / 2
        above, below = np.zeros(scale.shape), _power(scale, self.m2) * (gamma(second) / 10**self.log_a2)
        if (near := scale > max(knee / np.sqrt(_FAR_BELOW_KNEE), 1e-20)).any():
            bound = (knee / scale[near]) ** 2
            above[near] = scale[near] ** self.m1 * gammaincc(first, bound) * (gamma(first) / 10**self.log_a1)
            below[near] *= gammainc(second, bound)
        return above, below


def _power(values: Floats, exponent: float) -> Floats:
    """Slopes are nearly always whole numbers, for which products are several times faster than a power."""
    if exponent not in (3, 4, 5):
        return values**exponent
    square = values * values
    return square * values if exponent == 3 else square * square if exponent == 4 else square * square * values


def named_curve(name: str, environment: str) -> SnCurve:
    """A curve of the tables, in "air", "seawater-cp" or "free-corrosion"."""
    slope, air, protected, second, corroding, exponent = _TABLE[name]
    if environment == "free-corrosion":
        return SnCurve(corroding, 3.0, corroding, 3.0, 0.15 if name in ("C", "C1") else exponent)
    return SnCurve({"air": air, "seawater-cp": protected}[environment], slope, second, 5.0, exponent)


def curve_with_knee(log_a: float, m1: float, knee_cycles: float, m2: float, thickness_exponent: float) -> SnCurve:
    """The curve that changes from slope m1 to m2 at a number of cycles.

    >>> round(curve_with_knee(12.164, 3, 1e7, 5, 0.2).log_a2, 2)
    15.61
    """
    log_knee = (log_a - float(np.log10(knee_cycles))) / m1
    return SnCurve(log_a, m1, log_a + (m2 - m1) * log_knee, m2, thickness_exponent)
