"""The spans of a state: those that a survey named, or else those that form."""

from typing import NamedTuple

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats, floats
from pipespan.fem.touchdown import free_stretches
from pipespan.mechanics.soil import has_close_neighbour, wave_numbers
from pipespan.mechanics.state import SHORTEST_SPAN, State
from pipespan.model import along
from pipespan.model.axial_force import force_before_sag
from pipespan.model.free_span import FreeSpan
from pipespan.model.layout import Span
from pipespan.wording import first_to_last

_LEVEL_SLOPE = 0.02
# A gap that a survey cannot see is checked as a span if it is this many diameters long, but gets no number.
_SHORTEST_LOW_GAP, _LOW_GAP = 25.0, "a low gap"
_CENTRAL_THIRD = np.linspace(1 / 3, 2 / 3, 7)
_NEIGHBOURS = "it interacts with its neighbours"
_UNEVEN = "its shoulders are not level"


class FoundSpans(NamedTuple):
    """Each span has the name of its group, and the index of the stretch (count, 2) that vibrates as that span.

    Surveyed spans that meet share a stretch, which takes in the pipe that they lift off their shoulders.
    """

    stretches: Floats
    spans: list[FreeSpan]
    stretch_of: list[int]
    groups: list[str]

    def some(self, indices: list[int]) -> "FoundSpans":
        """Some of the spans, among all the stretches."""
        spans, stretch_of = [self.spans[index] for index in indices], [self.stretch_of[index] for index in indices]
        return FoundSpans(self.stretches, spans, stretch_of, [self.groups[index] for index in indices])


def free_spans(state: State) -> FoundSpans:
    """The spans, in order of KP."""
    return _listed(state) if state.layout.listed else _formed(state)


def span_stretches(state: State) -> Floats:
    """The stretches (count, 2) that vibrate as spans."""
    return _with_lifted_shoulders(state) if state.layout.listed else _formed_stretches(state)


def _listed(state: State) -> FoundSpans:
    layout, section = state.layout, state.section
    case, listed, hollows = layout.case, layout.listed, layout.hollows
    middles, covered = np.array([span.kp_middle for span in listed]), along.covered(case, section.phase)
    owners = (np.searchsorted(hollows[:, 0], middles) - 1).clip(0).tolist()
    restrained = np.array([force_before_sag(case, section.phase, span) for span in listed])
    forces = restrained if state.force_is_held else floats(np.interp(middles, state.kp[1::2], state.statics.force))
    close, held = has_close_neighbour(case, section, hollows), np.sort(layout.props.kp[state.touching])
    spans = []
    for span, owner, force, whole in zip(listed, owners, forces.tolist(), restrained.tolist(), strict=True):
        (start, end), alone = hollows[owner], owners.count(owner) == 1
        under = held[(held > start) & (held < end)]
        faults = {
            _NEIGHBOURS: close[owner],
            "it hangs as one with the spans that it meets, so their whole length is used": not alone,
            "it rests on supports, so its longest free length is used": len(under) > 0,
            _UNEVEN: abs((span.level_end or 0.0) - (span.level_start or 0.0)) > _LEVEL_SLOPE * span.length,
            f"its ends differ, and are both taken as {span.closed_form_ends}": len(set(span.conditions)) > 1
            and not span.on_the_bed,
        }
        free = span.length
        if len(under) or len(covered) or not alone:
            pieces = free_stretches(start, end, np.clip(covered, start, end), under)
            free = float(np.diff(pieces).max(initial=0.0))
        local, found = along.section_at(case, section, span.kp_middle), tuple(f for f in faults if faults[f])
        spans.append(FreeSpan(case, local, span, span.gap, free, force, found, whole))
    return FoundSpans(_with_lifted_shoulders(state), spans, owners, [layout.name] * len(spans))


def _with_lifted_shoulders(state: State) -> Floats:
    """Each hollow, out to the far end of the pipe that is lifted beside it. Neighbours divide a shoulder evenly."""
    hollows = state.layout.hollows
    borders = intervals.borders(hollows)
    pieces = np.clip(state.free, borders[:-1, None, None], borders[1:, None, None])
    there = pieces[..., 1] > pieces[..., 0]
    starts, ends = np.where(there, pieces[..., 0], np.inf), np.where(there, pieces[..., 1], -np.inf)
    return np.column_stack(
        [
            np.minimum(starts.min(axis=1, initial=np.inf), hollows[:, 0]),
            np.maximum(ends.max(axis=1, initial=-np.inf), hollows[:, 1]),
        ]
    )


def _formed_stretches(state: State) -> Floats:
    """Neither a chink under the resting pipe nor its arch over the top of a wide support is a span."""
    diameter = along.values(state.layout.case, state.section, state.free.mean(axis=1), lambda one: one.coated_diameter)
    free = state.free[state.free[:, 1] - state.free[:, 0] >= SHORTEST_SPAN * diameter]
    if state.layout.bed.listing:
        seen = _largest_gaps(state, free) > state.layout.bed.least_gap
        free = free[seen | (free[:, 1] - free[:, 0] >= _SHORTEST_LOW_GAP * state.section.diameter)]
    wide = [(one.kp - one.width / 2, one.kp + one.width / 2) for one in state.supports if one.touching and one.width]
    if not wide:
        return free
    tops = intervals.merged(np.array(wide) + np.array([-1e-6, 1e-6]))
    start, end = np.searchsorted(tops.ravel(), free).T
    return free[(start != end) | (start % 2 == 0)]


def _largest_gaps(state: State, stretches: Floats) -> Floats:
    bounds = np.minimum(np.searchsorted(state.kp, stretches.ravel()), len(state.kp) - 1)
    gap, survey = np.maximum(state.elevation - state.seabed, 0.0), state.layout.bed.listing
    if survey and survey.phase == state.section.phase.name:
        # A span that the survey saw is listed, although the model may hang a little lower.
        gap = np.maximum(gap, np.interp(state.kp, survey.kp, survey.gap))
    return floats(np.maximum.reduceat(gap, bounds)[::2])


def _formed(state: State) -> FoundSpans:
    case, section, kp, stretches = state.layout.case, state.section, state.kp, _formed_stretches(state)
    count = len(stretches)
    if not count:
        return FoundSpans(stretches, [], [], [])
    starts, ends = stretches.T
    lengths, clear = ends - starts, np.maximum(state.elevation - state.seabed, 0.0)
    central = starts[:, None] + lengths[:, None] * _CENTRAL_THIRD
    gaps, depths = np.interp(central, kp, clear).mean(axis=1), state.layout.depth(central).mean(axis=1)
    forces = np.interp(central, kp[1::2], state.statics.force).mean(axis=1)
    largest = np.maximum(_largest_gaps(state, stretches), gaps)
    rise = np.abs(np.diff(np.interp(stretches, kp, state.elevation))[:, 0])
    faults = {
        _NEIGHBOURS: has_close_neighbour(case, section, stretches),
        "it ends on a support": np.isin(stretches, state.layout.props.kp[state.touching]).any(axis=1),
        _UNEVEN: rise > _LEVEL_SLOPE * lengths,
    }
    seen = largest > state.layout.bed.least_gap
    numbers, digits = np.cumsum(seen).tolist(), max(3, len(str(seen.sum())))
    names = [f"FS{number:0{digits}d}" if own else _LOW_GAP for number, own in zip(numbers, seen, strict=True)]
    rows = np.column_stack([starts, lengths, largest, depths, gaps, forces]).tolist()
    spans = [
        FreeSpan(
            case,
            along.section_at(case, section, start + length / 2),
            Span(name, start, length, top, depth),
            gap,
            length,
            force,
            tuple(f for f in faults if faults[f][i]),
        )
        for i, (name, (start, length, top, depth, gap, force)) in enumerate(zip(names, rows, strict=True))
    ]
    reach = 6 / wave_numbers(case, section, starts)[1:3].min(axis=0)
    runs = np.split(np.array(names), np.flatnonzero(starts[1:] - ends[:-1] >= reach[1:]) + 1)
    groups = [first_to_last(run[run != _LOW_GAP].tolist() or [_LOW_GAP]) for run in runs for _ in run]
    return FoundSpans(stretches, spans, list(range(count)), groups)
