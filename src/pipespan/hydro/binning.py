"""Many sea states gathered into classes, so that the cost of a fatigue life does not grow with the record."""

import numpy as np

from pipespan.arrays import Floats, Ints, floats

# Tables up to this size are used as they are.
MOST_SEA_STATES = 2000
# Each class is this much higher or longer than the one before. Motion at the bed is far more sensitive to the period.
_HEIGHT_RATIO, _PERIOD_RATIO, _LEAST_HEIGHT = 1.15, 1.06, 0.2
_ANGLE_STEP = np.radians(15.0)
# Damage goes as the third to the fifth power of the stress.
_POWER = 4


def binned(hs: Floats, tp: Floats, angle: Floats, probability: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Fewer sea states that do the same damage. Angles are acute, to the pipe's axis.

    A class of Hs and Tp takes the mean of the fourth power of its heights, and the mean of its periods weighted by
    that power. A class of angles takes the root mean square of their sines.
    """
    steps = np.log(np.maximum([hs, tp], _LEAST_HEIGHT)) / np.log([[_HEIGHT_RATIO], [_PERIOD_RATIO]])
    sea = _classes(np.floor(steps[0]) * 1000 + np.floor(steps[1]))
    side = _classes(np.floor(np.minimum(angle, np.pi / 2 - 1e-9) / _ANGLE_STEP))
    heights = _mean(sea, hs**_POWER, probability) ** (1 / _POWER)
    periods = _mean(sea, tp, probability * (hs + 1e-6) ** _POWER)
    angles = np.arcsin(np.sqrt(np.minimum(_mean(side, np.sin(angle) ** 2, probability), 1.0)))
    states, state = np.unique(sea * len(angles) + side, return_inverse=True)
    sea, side = np.divmod(states, len(angles))
    return heights[sea], periods[sea], angles[side], floats(np.bincount(state, probability))


def _classes(keys: Floats) -> Ints:
    return np.unique(keys, return_inverse=True)[1]


def _mean(classes: Ints, values: Floats, weights: Floats) -> Floats:
    return floats(np.bincount(classes, values * weights) / np.bincount(classes, weights))
