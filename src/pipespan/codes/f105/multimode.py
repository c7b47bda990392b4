"""How modes that respond together share the flow's energy. The rules are unconfirmed.

Modes run along the first axis, in order of frequency.
"""

import numpy as np

from pipespan.arrays import Floats


def crossflow_weights(amplitudes: Floats, weak_weight: float, negligible_ratio: float) -> Floats:
    """1 for the mode of largest amplitude, 0 for negligible ones, and `weak_weight` for the rest.

    >>> crossflow_weights(np.array([1.0, 0.3, 0.05]), 0.5, 0.1).tolist()
    [1.0, 0.5, 0.0]
    """
    largest = amplitudes.max(axis=0)
    # Modes of equal amplitude all count in full: picking one would hide the stress where the others peak.
    return np.where(amplitudes >= largest, 1.0, np.where(amplitudes >= negligible_ratio * largest, weak_weight, 0.0))


def inline_weights(strengths: Floats, frequencies: Floats, weak_weight: float, competing_ratio: float) -> Floats:
    """`weak_weight` for a mode that is weaker than a neighbour close to it in frequency, else 1.

    >>> inline_weights(np.array([0.1, 0.15, 0.1]), np.array([1.0, 1.5, 4.0]), 0.5, 2.0).tolist()
    [0.5, 1.0, 1.0]
    """
    compete = frequencies[1:] < competing_ratio * frequencies[:-1]
    loses = np.zeros(strengths.shape, dtype=bool)
    loses[:-1] = compete & (strengths[:-1] < strengths[1:])
    loses[1:] |= compete & (strengths[1:] < strengths[:-1])
    return np.where(loses, weak_weight, 1.0)
