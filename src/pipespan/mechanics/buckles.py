"""Finds the buckles of a pipe that has moved in plan."""

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.fem import mesh
from pipespan.mechanics.state import State
from pipespan.results.buckles import Buckle

# In diameters: the movement that makes a buckle, that at which it ends, and the longest pause between its lobes.
LEAST_AMPLITUDE = 0.5
_EDGE = 0.05
_BETWEEN_LOBES = 40.0


def moved_stretches(state: State) -> Floats:
    """The stretches (count, 2) that have moved sideways by more than half a diameter, each with its side lobes."""
    if state.plan is None:
        return np.empty((0, 2))
    kp, size = state.kp, np.abs(state.plan.movement) / state.section.diameter
    lobes = intervals.merged(intervals.where(kp, size > _EDGE), _BETWEEN_LOBES * state.section.diameter)
    crests = kp[size > LEAST_AMPLITUDE]
    return lobes[np.searchsorted(crests, lobes[:, 0]) < np.searchsorted(crests, lobes[:, 1], side="right")]


def buckles_of(state: State, utilisation: Floats) -> tuple[Buckle, ...]:
    """The buckles in order of KP. `utilisation` is given at the stations."""
    plan, sway, kp = state.plan, state.history.sway, state.kp
    if plan is None or sway is None:
        return ()
    moment, least = np.hypot(state.structure.moment, plan.moment), mesh.from_elements(sway.least_force)
    taken_up = np.append(0.0, np.cumsum(sway.stretch(state.statics.beam.lengths)))
    found = []
    for start, end in moved_stretches(state).tolist():
        part = intervals.covering(kp, start, end)
        crest = part.start + int(np.abs(plan.movement[part]).argmax())
        before, after = np.interp([start, end], kp[::2], taken_up)
        buckle = Buckle(
            kp=float(kp[crest]),
            kp_start=start,
            kp_end=end,
            amplitude=float(abs(plan.movement[crest])),
            side="left" if plan.movement[crest] > 0 else "right",
            effective_axial_force=float(state.axial_force[crest]),
            effective_axial_force_min=float(least[crest]),
            moment_max=float(moment[part].max()),
            feed_in=float(after - before),
            utilisation=float(utilisation[part].max()),
        )
        # What has never been in compression was pulled out of a curve.
        found += [buckle] * (buckle.effective_axial_force_min < 0)
    return tuple(found)
