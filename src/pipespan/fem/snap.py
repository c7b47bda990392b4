"""Follows a beam that moves in plan through a change of load, and through each snap to the stable state beyond it.

In one step no point may move much further than a leash allows. A step of load that pulls the leash taut is halved. If
even the least step does so, the beam is snapping: the load then stands still, and the leash is let out again and again
until it hangs slack. Friction remembers every step, so it sees the whole path of the snap.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem.history import History, refuse_upheaval
from pipespan.fem.newton import ACROSS, NotConverged, Unstable, equilibrium
from pipespan.fem.springs import Springs, lump
from pipespan.fem.statics import typical
from pipespan.fem.sway import PLAN, Grip, Leash, Sway, Swaying

# Shares of the change in load. The least one also settles which of two places snaps first, and relieves the other.
_GREATEST_STEP = 1 / 4
_LEAST_STEP = 1 / 128
# The leash, in metres, grows by a share of the greatest movement within a reach on either side.
_SHORTEST_LEASH = 0.05
_LEASH_GROWTH = 0.25
_REACH = 50.0
_TAUT = 1.05
# On the way, an equilibrium is found to this share of the leash.
_ROUGH = 4e-3
_FRICTION_PASSES = 8
_MOST_STEPS = 2000
_GREATEST_SLOPE = 0.6


class Slewed(Unstable):
    """The beam has turned so far in plan that its equations mean nothing."""


class _Taut(Exception):
    """The step of load is too long."""


class Friction(NamedTuple):
    """Along and across the beam: the `coefficients` (2, springs), and the `mobilisation` (nodes, 2).

    `least` (nodes, 2) is the resistance that a node has however little it presses on the springs.
    """

    coefficients: Floats
    mobilisation: Floats
    least: Floats


def follow(
    start: History,
    sway: Sway,
    springs: Springs,
    friction: Friction,
    weight: Floats | float,
    restrained: Floats,
    rise_limit: float,
    fineness: float = 1.0,
) -> History:
    """The stable state under a new weight and restrained force. Free ends lose what force they had.

    `fineness` divides the steps. Raises Upheaval where a stable arch has risen by more than the limit.
    """
    path = _Path(start, springs, friction, weight, restrained, fineness)
    point = _Point(replace(start, sway=sway), np.column_stack([start.statics.shape, start.slide, sway.shape]), sway)
    least, greatest = _LEAST_STEP / fineness, _GREATEST_STEP / fineness
    step, passes, stable = greatest, 0, start
    for _ in range(_MOST_STEPS):
        share = point.share if point.snapping else min(point.share + step, 1.0)
        change, last = share - point.share, point
        try:
            point = path.step(last, share, may_snap=change <= 1.01 * least)
        except _Taut:
            step = change / 2
            continue
        if change:
            step = float(np.clip(change * 0.7 / max(point.strain, 0.35), least, greatest))
        slopes = np.abs(point.sway.shape[:, 1])
        if slopes.max() > _GREATEST_SLOPE:
            raise Slewed(springs.nodes[slopes.argmax()])
        if point.snapping:
            continue
        refuse_upheaval(stable.statics, start.statics, rise_limit, share, point.history.statics)
        stable, force = point.history, point.history.statics.force
        if last.share == 1 and not last.snapping:
            passes += 1
            if passes >= _FRICTION_PASSES or np.abs(force - last.history.statics.force).max() <= 1e-3 * max(
                np.abs(force).max(), 1e3
            ):
                return stable
    raise NotConverged(springs.nodes[np.abs(point.sway.shape[:, 0]).argmax()])


@dataclass(frozen=True)
class _Point:
    """An equilibrium on the path, with the step that led to it.

    That step was a `change` in the share of the load, and a `move` that used `strain` times its leash. `curve` is the
    sliding that feeds the stretch of the move.
    """

    history: History
    state: Floats
    sway: Sway
    share: float = 0.0
    change: float = 0.0
    strain: float = 0.0
    move: Floats | None = None
    curve: Floats | float = 0.0

    @property
    def snapping(self) -> bool:
        return self.strain > _TAUT


@dataclass(frozen=True)
class _Path:
    start: History
    springs: Springs
    friction: Friction
    weight: Floats | float
    restrained: Floats
    fineness: float

    def step(self, last: _Point, share: float, may_snap: bool) -> _Point:
        """The next equilibrium. The limits of friction are those of the last one."""
        system = self._system(last, share)
        leash, settling = system.leash, last.share == 1 and not last.snapping
        watch = None if may_snap else partial(_require_slack, leash, 1.3)
        guess = _foreseen(last, share, leash)
        try:
            if settling:
                state = equilibrium(system, guess)
            else:
                state = equilibrium(system, guess, _ROUGH * float(leash.length.min()), watch)
        except (NotConverged, Unstable):
            if not may_snap:
                raise _Taut from None
            state = system.solve(last.state)
        if not may_snap:
            _require_slack(leash, _TAUT, state)
        statics, stuck_at, move = system.statics(state), system.stuck_at(state), state - last.state
        strain = float(np.abs(leash.strain(state)).max())
        least_force = np.minimum(last.sway.least_force, statics.force)
        sway = replace(last.sway, shape=state[:, PLAN], stuck_at=stuck_at[:, 1], least_force=least_force)
        loads = replace(system.loads, friction_limit=system.grip.limit[:, 0], stuck_at=stuck_at[:, 0])
        history = replace(last.history, statics=statics, loads=loads, slide=state[:, 2], sway=sway)
        return _Point(history, state, sway, share, share - last.share, strain, move, system.curve(move))

    def _system(self, last: _Point, share: float) -> Swaying:
        first, before, friction = self.start, last.history.statics, self.friction
        beam, end_force = first.statics.beam, first.loads.end_force
        weight = first.statics.weight + share * (self.weight - first.statics.weight)
        loads = replace(
            last.history.loads,
            restrained=first.loads.restrained + share * (self.restrained - first.loads.restrained),
            end_force=None if end_force is None else end_force * (1 - share),
        )
        pressing = np.maximum(before.springs.forces(last.state), 0.0) * typical(weight) / typical(before.weight)
        limits = np.column_stack([lump(beam.nodes, self.springs.position, c * pressing) for c in friction.coefficients])
        grip = Grip(np.maximum(limits, friction.least), friction.mobilisation)
        return Swaying(beam, self.springs, weight, loads, last.sway, grip, self._leash(last))

    def _leash(self, last: _Point) -> Leash:
        nodes, first = self.springs.nodes, self.start
        sideways = last.sway.shape[:, 0] - (first.sway.shape[:, 0] if first.sway else 0.0)
        # A buckle that is already there has nothing small left to resolve.
        sideways = np.maximum(np.abs(sideways), np.abs(last.sway.shape[:, 0]) / 2)
        moved = np.maximum(np.abs(last.state[:, 0] - first.statics.shape[:, 0]), sideways)
        cells = (nodes - nodes[0]) / _REACH
        greatest = np.zeros(int(cells[-1]) + 3)
        np.maximum.at(greatest, cells.astype(np.intp) + 1, moved)
        nearby = np.maximum.reduce([greatest[:-2], greatest[1:-1], greatest[2:]])
        length = _SHORTEST_LEASH + _LEASH_GROWTH * np.interp(cells, np.arange(len(nearby)) + 0.5, nearby)
        return Leash(last.state[:, ACROSS], length[:, None] / self.fineness)


def _foreseen(last: _Point, share: float, leash: Leash) -> Floats:
    """The last move carried on, which tells the first iteration where the beam slides."""
    if last.move is None or not (last.snapping or share > last.share):
        return last.state
    wanted = 1.3 if last.snapping else (share - last.share) / last.change if last.change else 0.1
    room = (1.3 if last.snapping else 1.0) / max(float(np.abs(last.move[:, ACROSS] / leash.length).max()), 1e-9)
    amount = min(wanted, room)
    return last.state + amount * last.move + amount * (1 + amount) * last.curve


def _require_slack(leash: Leash, limit: float, state: Floats) -> None:
    if np.abs(leash.strain(state)).max() > limit:
        raise _Taut
