"""Many sea states gathered into classes, so that the cost of a fatigue life does not grow with the record."""

import numpy as np

from pipespan.arrays import Floats, Ints, floats

# Tables up to this size are used as they are.
MOST_SEA_STATES = 2000
# Each class is this much higher or longer than the one before. Motion at the bed is far more sensitive to the period.
_HEIGHT_RATIO, _PERIOD_RATIO, _LEAST_HEIGHT = 1.12, 1.05, 0.2
_ANGLE_STEP = np.radians(15.0)
# Damage goes as the third to the fifth power of the stress.
_POWER = 4


def binned(hs: Floats, tp: Floats, angle: Floats, probability: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Fewer sea states that do the same damage. Angles are acute, to the pipe's axis.

    Each class of Hs, Tp and angle takes the mean of the fourth power of its heights. Its period, and the square of its
    angle's sine, are means weighted by that power, since its highest seas do its damage.
    """
    steps = np.log(np.maximum([hs, tp], _LEAST_HEIGHT)) / np.log([[_HEIGHT_RATIO], [_PERIOD_RATIO]])
    keys = np.floor([*steps, np.minimum(angle, np.pi / 2 - 1e-9) / _ANGLE_STEP])
    classes = np.unique(keys, axis=1, return_inverse=True)[1].ravel()
    weights = probability * (hs + 1e-6) ** _POWER
    heights = _mean(classes, hs**_POWER, probability) ** (1 / _POWER)
    angles = np.arcsin(np.sqrt(np.minimum(_mean(classes, np.sin(angle) ** 2, weights), 1.0)))
    return heights, _mean(classes, tp, weights), angles, floats(np.bincount(classes, probability))


def _mean(classes: Ints, values: Floats, weights: Floats) -> Floats:
    return floats(np.bincount(classes, values * weights) / np.bincount(classes, weights))
