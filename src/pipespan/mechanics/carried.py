"""Loads on the pipe, as values for each element."""

from collections.abc import Callable, Sequence

import numpy as np

from pipespan.arrays import Floats
from pipespan.model.loads import Load


def spread(nodes: Floats, loads: Sequence[Load], amount: Callable[[Load], float]) -> Floats | float:
    """What each element carries per length, of an amount that each load spreads over its stretch.

    The sum is kept wherever the nodes lie. With no loads it is a plain zero.
    """
    if not loads:
        return 0.0
    starts, ends, amounts = np.array([(one.kp_start, one.kp_end, amount(one)) for one in loads]).T
    kp, rates = np.concatenate([starts, ends]), amounts / (ends - starts)
    order = np.argsort(kp, kind="stable")
    kp, rate = kp[order], np.cumsum(np.concatenate([rates, -rates])[order])
    so_far = np.concatenate([[0.0], np.cumsum(rate[:-1] * np.diff(kp))])
    return np.diff(np.interp(nodes, kp, so_far)) / np.diff(nodes)
