"""The stretch of pipe that a view covers, in SI, thinned to what a screen can show."""

from dataclasses import dataclass, fields, replace
from itertools import pairwise

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats, Ints
from pipespan.results.fit import Fit
from pipespan.results.phase import PhaseResult
from pipespan.results.response import Mode
from pipespan.results.span import SpanResult
from pipespan.results.statics import Line
from pipespan.view.colouring import values_along
from pipespan.view.selection import Selection

# A long stretch is cut into this many bins, and each keeps its extremes.
_BINS = 700
# The view takes in all of a mode that moves by more than this share of its peak.
_MOVING = 0.1
_MOST_NEIGHBOURS, _MOST_SURVEYS = 6, 3


@dataclass(frozen=True, eq=False)
class Stretch:
    """Elevations of the pipe's underside and of the seabed, and the `values` to colour by, which are NaN if unknown.

    The pipe lies `sideways` of its route, to the left.
    """

    kp: Floats
    underside: Floats
    seabed: Floats
    values: Floats
    sideways: Floats

    def at(self, kp: Floats) -> "Stretch":
        """The same at other KPs."""
        return Stretch(kp, *(np.interp(kp, self.kp, getattr(self, item.name)) for item in fields(self)[1:]))

    def between(self, start: float, end: float) -> "Stretch":
        """The part that lies between two KPs."""
        start, end = max(start, self.kp[0]), min(end, self.kp[-1])
        return self.at(intervals.cut(self.kp, start, end))


def stretch_of(selection: Selection) -> Stretch:
    """What there is to draw."""
    phase, span, route = selection.phase, selection.close_up, selection.results.case.route
    if route and not phase.lines:
        found = Stretch(route.kp, route.elevation, route.elevation, np.full(len(route.kp), np.nan), 0 * route.kp)
    elif span:
        found = _around(selection, span).between(*_extent(phase, selection.index, selection.mode))
    else:
        found = _along(selection, phase.lines[0]) if route else _survey(selection)
    if selection.route and selection.zoom and selection.span:
        half = (found.kp[-1] - found.kp[0]) / 2 ** (selection.zoom + 1)
        middle = np.clip((selection.span.kp_start + selection.span.kp_end) / 2, found.kp[0] + half, found.kp[-1] - half)
        found = found.between(middle - half, middle + half)
    if len(found.kp) > 4 * _BINS:
        return found.at(found.kp[_extremes(found)])
    return found


def shown_fit(selection: Selection) -> Fit | None:
    """The measured pipe, where the view shows the static shape in the phase of its survey."""
    fit = selection.results.fit
    return fit if fit and fit.phase == selection.phase.name and not selection.mode else None


def earlier_spans(selection: Selection) -> list[tuple[str, list[tuple[float, float]]]]:
    """The date and the spans' ends of the last few surveys before the one in view, the latest first."""
    history = selection.results.history
    if history is None or history.phase != selection.phase.name or selection.mode:
        return []
    seen = dict.fromkeys(one for span in history.spans for one in span.sightings)
    return [
        (date.label, [(s.kp_start + s.kp_shift, s.kp_start + s.kp_shift + s.length) for s in seen if s.date == date])
        for date in history.dates[-2::-1][:_MOST_SURVEYS]
    ]


def _along(selection: Selection, line: Line) -> Stretch:
    sideways = line.plan.laid + line.plan.movement if line.plan else np.zeros_like(line.kp)
    return Stretch(line.kp, line.elevation, line.seabed, values_along(line, selection.colour, selection.mode), sideways)


def _around(selection: Selection, span: SpanResult) -> Stretch:
    for line in selection.phase.lines:
        if not line.surveyed or (span.fe.response and line.name == span.group):
            return _along(selection, line)
    return _as_surveyed(span)


def _as_surveyed(span: SpanResult) -> Stretch:
    """A level pipe over its gap, for a span that has no solution."""
    along = np.linspace(-0.5, 1.5, 81)
    level = np.full_like(along, -span.depth)
    hollow = np.clip(8 * along * (1 - along), 0, 1)
    kp = span.kp_start + span.length * along
    return Stretch(kp, level, level - span.gap * hollow, np.full_like(along, np.nan), np.zeros_like(along))


def _extent(phase: PhaseResult, index: int, mode: Mode | None) -> tuple[float, float]:
    """The span with its shoulders, the neighbours from which little more than a support parts it, and its mode."""
    spans, first, last = phase.spans, index, index
    joined = 4 * phase.diameter
    while first > max(index - _MOST_NEIGHBOURS, 0) and spans[first].kp_start - spans[first - 1].kp_end < joined:
        first -= 1
    while (
        last < min(index + _MOST_NEIGHBOURS, len(spans) - 1) and spans[last + 1].kp_start - spans[last].kp_end < joined
    ):
        last += 1
    start, end = spans[first].kp_start, spans[last].kp_end
    if mode:
        moving = mode.kp[np.abs(mode.shape) > _MOVING]
        start, end = min(start, moving[0]), max(end, moving[-1])
    shoulder = max(0.35 * spans[index].length, 0.08 * (end - start), 10 * phase.diameter)
    return start - shoulder, end + shoulder


def _survey(selection: Selection) -> Stretch:
    """All surveyed spans, each out to half way to its neighbours. Nothing is known of the pipe between their models."""
    spans = selection.phase.spans
    lines = {line.name: _along(selection, line) for line in selection.phase.lines}
    edges = [-np.inf, *((before.kp_end + after.kp_start) / 2 for before, after in pairwise(spans)), np.inf]
    parts: list[Stretch] = []
    for span, (start, end) in zip(spans, pairwise(edges), strict=True):
        part = (lines[span.group] if span.fe.response else _as_surveyed(span)).between(start, end)
        if parts and part.kp[0] > parts[-1].kp[-1]:
            ends = np.array([parts[-1].kp[-1] + 1e-6, part.kp[0] - 1e-6])
            level = np.array([parts[-1].seabed[-1], part.seabed[0]])
            parts.append(Stretch(ends, level, level, np.full(2, np.nan), np.zeros(2)))
        parts.append(part)
    joined = Stretch(*(np.concatenate([getattr(part, item.name) for part in parts]) for item in fields(Stretch)))
    return replace(joined, kp=np.maximum.accumulate(joined.kp))


def _extremes(stretch: Stretch) -> Ints:
    """The points that hold, in each bin, the extremes of the colouring and of the seabed. No peak is thus lost."""
    kp = stretch.kp
    bins = np.minimum((_BINS * (kp - kp[0]) / (kp[-1] - kp[0])).astype(np.intp), _BINS - 1)
    firsts = np.flatnonzero(np.diff(bins, prepend=-1))
    keys = [stretch.values, -stretch.values, stretch.seabed, -stretch.seabed]
    keys += [stretch.sideways, -stretch.sideways] if stretch.sideways.any() else []
    unknown = np.flatnonzero(np.diff(np.isnan(stretch.values)))
    least = [np.lexsort((key, bins))[firsts] for key in keys]
    return np.unique(np.concatenate([[0, len(kp) - 1], unknown, unknown + 1, *least]))
