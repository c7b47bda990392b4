"""How much more compression a beam bears before it lifts off its contacts."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem.newton import NotConverged, Unstable, equilibrium
from pipespan.fem.statics import Bending, Statics
from pipespan.fem.touchdown import arches

_GROWTH = 1.4
_RESOLUTION = 1.01


class LiftOff(NamedTuple):
    """The beam bears `factor` times its compression, and under a little more it rises between `start` and `end`."""

    factor: float
    start: float
    end: float


class _Moved(Exception):
    def __init__(self, rise: Floats) -> None:
        self.rise = rise


def lift_off(statics: Statics, most: float, rise_limit: float) -> LiftOff | None:
    """The ends are held where they are. None if the beam bears `most` times its compression, or gives way downward."""
    low, high, shape, found = 1.0, np.inf, statics.shape, None
    while high > _RESOLUTION * low and low < most:
        factor = min(_GROWTH * low, most) if np.isinf(high) else float(np.sqrt(low * high))
        outcome = _under(statics, factor, shape, rise_limit)
        if isinstance(outcome, np.ndarray):
            low, shape = factor, outcome
        elif outcome is None:
            high, found = factor, None
            if high < _GROWTH**0.5 * low:
                break
        else:
            high, found = factor, outcome
    return LiftOff(low, *found) if found else None


def _under(statics: Statics, factor: float, start: Floats, rise_limit: float) -> Floats | tuple[float, float] | None:
    """The shape under a multiple of the compression, or else the stretch that rises. None if the beam drops."""
    beam, force = replace(statics.beam, ends=("fixed", "fixed")), statics.force * np.where(statics.force < 0, factor, 1)

    def watch(shape: Floats) -> None:
        rise = shape[:, 0] - statics.shape[:, 0]
        if rise.max() > rise_limit or rise.min() < -4 * rise_limit:
            raise _Moved(rise)

    system = Bending(beam, statics.springs, statics.weight, force)
    system.step_limit = rise_limit / 2
    try:
        shape = equilibrium(system, start, 1e-4, watch)
        watch(shape)
    except _Moved as moved:
        rising = beam.nodes[moved.rise > moved.rise.max() / 20]
        return (float(rising[0]), float(rising[-1])) if moved.rise.max() > rise_limit else None
    except (Unstable, NotConverged):
        return None
    lifted = arches(Statics(beam, statics.springs, statics.weight, force, shape))
    return (float(lifted[0, 0]), float(lifted[-1, 1])) if len(lifted) else shape
