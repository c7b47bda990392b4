"""The pipe's hold on its supports in one phase, and the readings in which they have lost it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Bools
from pipespan.assessment.sliding import Push, Seat, check_sliding, unknown_sliding, with_clamp_check
from pipespan.mechanics.raised_lengths import RaisedLength, Slip, raised_lengths, sliding_readings
from pipespan.mechanics.readings import Reading
from pipespan.mechanics.state import State
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.results.phase import PhaseResult
from pipespan.results.sliding import Sliding

# A share of the weight beside a support.
_IDLE = 0.01


class _Slid(NamedTuple):
    """Each prop's result, and whether the pipe slides on it in the storm and in ordinary waves."""

    results: list[Sliding]
    in_storm: Bools
    often: Bools


def sliding_of(state: State) -> tuple[dict[str, Sliding], list[Reading]]:
    """The result of each support that the pipe touches, and the readings that the sliding calls for.

    Sliding in the storm's highest wave bears on strength. It bears on vibration only if ordinary waves do it too.
    """
    lengths, own = raised_lengths(state), len(state.layout.case.supports)
    found = list(map(_slid, lengths))
    rarely = [one.in_storm & (one.in_storm != one.often).any() for one in found]
    results = {
        result.id: result
        for length, one in zip(lengths, found, strict=True)
        for index, result in zip(length.props.tolist(), one.results, strict=True)
        if index < own
    }
    return results, [
        *sliding_readings(lengths, [one.often for one in found], in_storm=False),
        *sliding_readings(lengths, rarely, in_storm=True),
    ]


def with_clamp_checks(case: Case, result: PhaseResult) -> PhaseResult:
    """The result, once its trials have given each support its whole sideways force."""
    given, found = {one.id: one for one in case.supports}, {one.id: one for one in result.supports}
    checked = partial(with_clamp_check, case, case.phase(result.name))
    return replace(result, sliding={id: checked(given[id], found[id], one) for id, one in result.sliding.items()})


def _slid(length: RaisedLength) -> _Slid:
    case, seats = length.state.layout.case, _seats(length)
    storm, none = _under(length, seats, ordinary=False), np.zeros(len(seats), dtype=bool)
    if isinstance(storm, str):
        return _Slid([unknown_sliding(seat.support, storm) for seat in seats], none, none)
    pushes, slip = storm
    rows = zip(seats, pushes, *(values.tolist() for values in slip), strict=True)
    results = [check_sliding(case, *row) for row in rows]
    # Supports that carry nothing are light contacts, and already have a trial without them.
    if all(_is_idle(seat) for seat, slides in zip(seats, slip.slides, strict=True) if slides):
        return _Slid(results, none, none)
    ordinary = _under(length, seats, ordinary=True)
    return _Slid(results, slip.slides, slip.slides if isinstance(ordinary, str) else ordinary[1].slides)


def _is_idle(seat: Seat) -> bool:
    return seat.reaction < _IDLE * seat.section.submerged_weight * seat.held


def _seats(length: RaisedLength) -> list[Seat]:
    state, layout = length.state, length.state.layout
    heights = np.maximum(np.interp(length.kp, state.kp, state.elevation - state.seabed), 0.0)
    rows = np.column_stack([length.kp, layout.depth(length.kp), heights, length.held]).tolist()
    return [
        Seat(
            layout.props.supports[index],
            along.section_at(layout.case, state.section, kp),
            depth,
            height,
            held,
            state.prop_results[index].reaction,
            state.prop_results[index].lateral_movement,
            state.prop_results[index].lateral_force,
        )
        for index, (kp, depth, height, held) in zip(length.props.tolist(), rows, strict=True)
    ]


def _under(length: RaisedLength, seats: Sequence[Seat], ordinary: bool) -> tuple[list[Push], Slip] | str:
    pushes = []
    for seat in seats:
        if isinstance(push := seat.push(length.state.layout.case, ordinary=ordinary), str):
            return push
        pushes.append(push)
    grip = np.array([np.inf if seat.support.fastened else one.grip for seat, one in zip(seats, pushes, strict=True)])
    periods = [float(one.storm.wave.period) for one in pushes if one.storm.wave.height]
    slip = length.under(np.array([one.load for one in pushes]), grip, min(periods, default=np.inf))
    return (pushes, slip) if slip else "the pipe beside it buckles, or swings with the waves; add a support"
