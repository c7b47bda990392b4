"""The lengths of pipe that stand on props from touchdown to touchdown, and how they slide on them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pipespan.arrays import Bools, Floats, Ints
from pipespan.fem import mesh
from pipespan.fem.slip import Slip, slip
from pipespan.mechanics.readings import Reading, wave_number_at
from pipespan.mechanics.state import State
from pipespan.wording import named

__all__ = ["SLIDING_ON", "RaisedLength", "Slip", "raised_lengths", "sliding_readings"]

SLIDING_ON = "sliding on"
_CURE = "clamp the pipe to it and say fastened = true, or give its friction if that is higher"


@dataclass(frozen=True, eq=False)
class RaisedLength:
    """The pipe between two places at which it rests on the bed. `props` index those that it touches, in order of KP."""

    state: State
    start: float
    end: float
    props: Ints

    @cached_property
    def kp(self) -> Floats:
        """That of each prop."""
        return np.array([self.state.layout.props.supports[index].kp for index in self.props])

    @property
    def held(self) -> Floats:
        """The length of pipe that is nearer to each prop than to anything else that holds it."""
        return np.diff(mesh.midpoints(np.concatenate([[self.start], self.kp, [self.end]])))

    @cached_property
    def decay_length(self) -> float:
        """That of a disturbance in the resting pipe beside it."""
        return 1 / wave_number_at(self.state, self.start)

    def under(self, load: Floats, grip: Floats, period: float) -> Slip | None:
        """The response to a wave whose peak load per length is given at each prop. The touchdowns do not slide."""
        state, reach = self.state, 6 * self.decay_length
        plane = state.structure.part(self.start - reach, self.end + reach).inline_plane()
        own = state.touching & np.isin(state.layout.props.owner, self.props)
        kp, stiffness = state.layout.props.dynamic_springs(own, state.section.diameter)
        place = np.argmax(state.layout.props.owner[own, None] == self.props, axis=1)
        inside = np.diff(np.clip(plane.nodes, self.start, self.end)) / np.diff(plane.nodes)
        along = plane.exposed * inside * np.interp(mesh.midpoints(plane.nodes), self.kp, load)
        return slip(plane, (kp, stiffness[1], place), grip, along, 2 * np.pi / period)


def raised_lengths(state: State) -> list[RaisedLength]:
    """Each length that stands on a support or on a crossed line."""
    props, resting = state.layout.props, state.resting
    touched = np.unique(props.owner[state.touching])
    kp = np.array([props.supports[index].kp for index in touched])
    touched, kp = touched[np.argsort(kp)], np.sort(kp)
    before = np.searchsorted(resting.mean(axis=1), kp)
    starts, ends = np.append(state.kp[0], resting[:, 1]), np.append(resting[:, 0], state.kp[-1])
    return [
        RaisedLength(state, min(starts[gap], kp[own].min()), max(ends[gap], kp[own].max()), touched[own])
        for gap in np.unique(before).tolist()
        for own in [before == gap]
    ]


def sliding_readings(lengths: Sequence[RaisedLength], slides: Sequence[Bools], *, in_storm: bool) -> Iterator[Reading]:
    """For each length, the pipe with no sideways hold from the props on which it slides. They still carry it."""
    lost = [length.props[some] for length, some in zip(lengths, slides, strict=True)]
    if not any(map(len, lost)):
        return
    state = lengths[0].state
    layout, props = state.layout, state.layout.props
    stiffness = props.stiffness.copy()
    stiffness[1:, np.isin(props.owner, np.concatenate(lost))] = 0.0
    case = replace(layout.case, fatigue=None) if in_storm else layout.case
    loose = replace(state, layout=replace(layout, case=case, props=replace(props, stiffness=stiffness)))
    for length, indices in zip(lengths, lost, strict=True):
        if len(indices):
            where, reach = named("support", [props.supports[index].id for index in indices]), 4 * length.decay_length
            name = f"{SLIDING_ON} {where} in {'the storm' if in_storm else 'ordinary waves'}"
            yield Reading(name, _CURE, loose, (length.start - reach, length.end + reach), in_storm=in_storm)
