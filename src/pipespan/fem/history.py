"""A load history: the beam is laid, and then its weight and its restrained force change, step by step."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem import element
from pipespan.fem.newton import NotConverged, Unstable, equilibrium
from pipespan.fem.springs import Springs, lump
from pipespan.fem.statics import Statics, typical
from pipespan.fem.stretching import MOBILISATION, AxialLoads, Stretching
from pipespan.fem.sway import Sway
from pipespan.fem.touchdown import arches

_LEAST_STEP = 1 / 64
_FRICTION_PASSES = 8


class Upheaval(Unstable):
    """A stretch of the beam rises off the bed under compression, at the given share of the change in load."""

    def __init__(self, start: float, end: float, force: float, share: float) -> None:
        super().__init__((start + end) / 2)
        self.start, self.end, self.force, self.share = start, end, force, share


@dataclass(frozen=True)
class History:
    """An equilibrium, with what friction remembers of the way there. `slide` is the axial movement of each node.

    `sway` is the state in plan, of a beam that may move sideways.
    """

    statics: Statics
    loads: AxialLoads
    slide: Floats
    sway: Sway | None = None


def laid(statics: Statics, free_ends: bool, mobilisation: Floats | float = MOBILISATION) -> History:
    """The start of a history: the beam as it was laid, without friction."""
    nothing = np.zeros(len(statics.beam.nodes))
    end_force = float(statics.force[0]) if free_ends else None
    stretch = element.stretch(statics.beam.lengths, statics.shape)
    return History(statics, AxialLoads(statics.force, stretch, end_force, nothing, nothing, mobilisation), nothing)


def advance(
    start: History,
    springs: Springs,
    friction: Floats,
    weight: Floats | float,
    restrained: Floats,
    rise_limit: float,
    greatest_step: float = 1 / 4,
) -> History:
    """Follow the stable path to a new weight and restrained force. Free ends lose what force they had.

    `friction` is the coefficient at each spring. Raises Upheaval where an arch rises by more than the limit.
    """
    history, share, step, rate = start, 0.0, greatest_step, np.zeros(())
    while share < 1:
        target = min(share + step, 1.0)
        loads = replace(
            history.loads,
            restrained=start.loads.restrained + target * (restrained - start.loads.restrained),
            end_force=None if start.loads.end_force is None else start.loads.end_force * (1 - target),
        )
        now = start.statics.weight + target * (weight - start.statics.weight)
        refuse = partial(_refuse_upheaval, history.statics, start.statics, rise_limit, share)
        guess = _state(history) + rate * (target - share)
        try:
            trial = _step(history, guess, springs, friction, now, loads, target == 1, refuse)
        except (Unstable, NotConverged):
            if step <= _LEAST_STEP:
                raise
            step, rate = step / 4, np.zeros(())
            continue
        # The first step also takes up any new supports, so only later ones tell how the pipe goes on moving.
        steady = step == greatest_step and (share > 0 or springs is start.statics.springs)
        rate = (_state(trial) - _state(history)) / (target - share) if steady else np.zeros(())
        history, share = trial, target
        if share % (4 * step) == 0:
            step = min(4 * step, greatest_step)
    return history


def _state(history: History) -> Floats:
    return np.column_stack([history.statics.shape, history.slide])


def _step(
    last: History,
    state: Floats,
    springs: Springs,
    friction: Floats,
    weight: Floats | float,
    loads: AxialLoads,
    final: bool,
    refuse: Callable[[Stretching, Floats], None],
) -> History:
    """One step from a guess. The friction limits are frozen in each pass, and only the `final` step renews them."""
    beam = last.statics.beam
    pressing = last.statics.springs.forces(last.statics.shape) * typical(weight) / typical(last.statics.weight)
    force = None
    for _ in range(_FRICTION_PASSES if final and friction.any() else 1):
        loads = replace(loads, friction_limit=lump(beam.nodes, springs.position, friction * np.maximum(pressing, 0)))
        system = Stretching(beam, springs, weight, loads)
        watch = partial(refuse, system)
        # A later pass starts with its contacts all but right, and needs no softened bed.
        state = (
            system.solve(state, watch, rough=not final) if force is None else equilibrium(system, state, watch=watch)
        )
        refuse(system, state)
        pressing, previous, force = springs.forces(state), force, system.axial_force(state)
        if previous is not None and np.abs(force - previous).max() <= 1e-3 * np.abs(force).max():
            break
    slide = state[:, 2]
    held_back = np.clip(slide - loads.stuck_at, -loads.mobilisation, loads.mobilisation) * (loads.friction_limit > 0)
    return History(system.statics(state), replace(loads, stuck_at=slide - held_back), slide)


def _refuse_upheaval(
    before: Statics, start: Statics, rise_limit: float, share: float, system: Stretching, state: Floats
) -> None:
    if (state[:, 0] - start.shape[:, 0]).max() > rise_limit:
        refuse_upheaval(before, start, rise_limit, share, system.statics(state))


def refuse_upheaval(before: Statics, start: Statics, rise_limit: float, share: float, now: Statics) -> None:
    """Raises Upheaval if an arch has risen by more than the limit since the start. `before` was stable."""
    nodes, rise = now.beam.nodes, now.shape[:, 0] - start.shape[:, 0]
    for left, right in arches(now) if rise.max() > rise_limit else ():
        inside = (nodes >= left) & (nodes <= right)
        if rise[inside].max(initial=0.0) > rise_limit:
            raise Upheaval(left, right, float(before.force[inside[:-1]].min()), share)
