"""The pipe on its seabed, with what it rests on and crosses. What is added to `Scene.bodies` shows in every medium."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.display import VERDICT_COLOURS, Display
from pipespan.fem.mesh import midpoints
from pipespan.model import along
from pipespan.view import solids
from pipespan.view.colouring import MUTED, colour_scale, rgb
from pipespan.view.options import Plane
from pipespan.view.scale import LENGTH, scale_for
from pipespan.view.selection import Selection
from pipespan.view.solids import Body, points, ribbon
from pipespan.view.stretch import earlier_spans, shown_fit, stretch_of

_SAND, _CUT, _END, _EDGE, _GRID = "#efe4cc", "#d9c8a5", "#c3b08a", "#7d6a45", "#d9cbab"
_CONCRETE, _CROSSED, _GHOST = "#9aa3ab", "#7a4f9e", "#6c7885"
# The colour, the radius in pipe radii and the opacity of each kind of load.
_SLEEVES = {"point": ("#39424b", 1.4, 1.0), "download": (_CONCRETE, 1.5, 0.5), "cover": (_EDGE, 2.2, 0.45)}
_MOST_SLEEVES = 200
_MEASURED = "#d9480f"
_STEMS, _MOST_MARKS = 70, 600
_STEEP = 0.12
# The soil shown beneath the lowest point, which leaves room for the spans' bars and ids.
_SOIL, _EARLIER_ROWS = 4.6, 3.0


class Scene:
    """One view's bodies, for any medium. x runs along KP from 0 to 100, y across the route, and z up."""

    def __init__(self, selection: Selection) -> None:
        self.selection, self.stretch = selection, stretch_of(selection)
        stretch, phase, mode = self.stretch, selection.phase, selection.mode
        self.scale = scale = scale_for(selection, stretch)
        self.setting = scale.setting
        self.x, self.bed = scale.x(stretch.kp), scale.z(stretch.kp, stretch.seabed)
        case = selection.results.case
        section = case.section(case.phase(phase.name))
        self._diameters = along.values(case, section, midpoints(stretch.kp), lambda one: one.coated_diameter)
        self.radius = max(self.setting.radius, float(np.max(self._diameters)) / 2 * scale.along)
        loads = along.loads_in(case, section.phase)
        self.loads = [load for load in loads if intervals.reaches(load, stretch.kp[0], stretch.kp[-1])]
        self.axis = solids.axis_above(self.x, scale.z(stretch.kp, stretch.underside), self.radius)
        self.axis[:, 1] += scale.y(stretch.sideways)
        if self.setting.front:
            # Exaggerated, the pipe's settlement could bury it where the seabed is not cut open.
            self.bed = np.minimum(self.bed, self.axis[:, 2] - self.radius / 2)
        self.motion = np.zeros_like(self.axis)
        if mode:
            shape = np.interp(stretch.kp, mode.kp, mode.shape, left=0.0, right=0.0)
            self.motion[:, 1 if selection.plane == Plane.INLINE else 2] = self._amplitude(shape) * shape
        self.lowest = self.axis[:, 2] - np.abs(self.motion[:, 2]) - self.radius
        self.highest = self.axis[:, 2] + np.abs(self.motion[:, 2]) + self.radius
        self.floor = min(self.bed.min(), self.lowest.min() + 1.0) - _SOIL / np.cos(np.radians(self.setting.elevation))
        self.colour_scale = colour_scale(selection.colour, stretch.values, Display(selection.results.case.units))
        self.colours = self.colour_scale.colours(stretch.values)
        self.supports = [item for item in phase.supports if self.covers(item.kp)]
        self.crossed = [item for item in phase.crossed if self.covers(item.kp)]

    def covers(self, kp: float) -> bool:
        """Whether a KP is in view."""
        return bool(self.stretch.kp[0] <= kp <= self.stretch.kp[-1])

    def bed_at(self, x: Any) -> Floats:
        """The height of the seabed."""
        return np.interp(x, self.x, self.bed)

    def outline(self) -> Floats:
        """Points that the picture must hold, whatever the pipe's swing."""
        front, back = self.setting.front, self.setting.back
        edges = [points(self.x, y, self.bed) for y in (front, back)]
        above = [points(self.x, self.axis[:, 1] + side * self.motion[:, 1], self.highest) for side in (-1, 1)]
        if front and self.crossed:
            above.append(points(self.x, back, self.highest))
        return np.concatenate([*edges, *above, points([[0.0], [LENGTH]], [front, back], self.floor).reshape(-1, 3)])

    def framing(self) -> tuple[Floats, Floats, Floats]:
        """The first camera's axes (right, up, and at the eye), and the outline's centre and size as it sees them."""
        turn, tilt = np.radians([self.setting.azimuth, self.setting.elevation])
        toward = np.array([np.sin(turn) * np.cos(tilt), -np.cos(turn) * np.cos(tilt), np.sin(tilt)])
        right = np.array([np.cos(turn), np.sin(turn), 0.0])
        axes = np.array([right, np.cross(toward, right), toward])
        seen = self.outline() @ axes.T
        return axes, (seen.min(axis=0) + seen.max(axis=0)) / 2 @ axes, np.ptp(seen, axis=0)[:2]

    def bodies(self) -> Iterator[Body]:
        """All that there is to draw but the axes."""
        yield from (*self._seabed(), *self._span_bars(), *self._earlier_bars(), *self._props())
        if self.selection.phase.lines or self.selection.phase.spans:
            yield from (*self._pipe(), *self._sleeves())
            yield from self._measured()

    def _amplitude(self, shape: Floats) -> float:
        """Up to half is given up for a mode of many short waves, or for one that would swing into the seabed."""
        full = self.setting.amplitude
        wanted = full * _STEEP / np.abs(np.diff(shape) / np.diff(self.x)).max()
        if self.selection.plane == Plane.CROSSFLOW:
            wanted = min(wanted, (self.axis[:, 2] - self.radius - self.bed)[np.abs(shape).argmax()])
        return float(np.clip(wanted, full / 2, full))

    def _seabed(self) -> Iterator[Body]:
        x, bed, front, back = self.x, self.bed, self.setting.front, self.setting.back
        near, far = points(x, front, bed), points(x, back, bed)
        # Shading by slope shows the relief, and stays the same as the view is turned.
        rise = self.bed_at(x + 0.5) - self.bed_at(x - 0.5)
        shade = np.outer(0.97 + 0.07 * np.tanh(1.5 * rise), rgb(_SAND))
        yield Body("sheets", ribbon(near, far), shade.astype(np.uint8))
        yield Body("sheets", ribbon(near, points(x, front, self.floor)), _CUT)
        ends = [points(x[end], [front, back], [[bed[end]], [self.floor]]) for end in (0, -1)]
        yield Body("sheets", np.array(ends), _END)
        yield Body("lines", near[None] + [0, -0.02, 0], _EDGE, 1.5)
        yield Body("lines", points(x, np.linspace(front, back, 5)[1:, None], bed + 0.03), _GRID)

    def _span_bars(self) -> Iterator[Body]:
        """A bar under each span, in the colour of its verdict. Failures lie on top, and none is too thin to see."""
        spans = self.selection.phase.spans
        ends = self.scale.x([(span.kp_start, span.kp_end) for span in spans]).reshape(-1, 2)
        seen = np.flatnonzero((ends[:, 1] > 0) & (ends[:, 0] < LENGTH))
        middle, half = ends[seen].mean(axis=1), np.maximum(np.diff(ends[seen])[:, 0] / 2 - 0.08, 0.06)
        verdicts = np.array([spans[index].verdict for index in seen.tolist()], dtype=str)
        for layer, (verdict, colour) in enumerate(VERDICT_COLOURS.items(), 1):
            if (own := verdicts == verdict).any():
                x = np.clip(middle[own, None] + half[own, None] * [-1, 1], 0, LENGTH)
                corners = points(x[:, None], self.setting.front - 0.03 * layer, [[self.floor], [self.floor + 0.8]])
                yield Body("sheets", corners, colour)

    def _earlier_bars(self) -> Iterator[Body]:
        """A row of thin bars for each earlier survey, above the ids. The oldest lies on top."""
        for row, (_, spans) in enumerate(earlier_spans(self.selection)):
            x = self.scale.x(spans).reshape(-1, 2)
            x = np.clip(x[(x[:, 1] > 0) & (x[:, 0] < LENGTH)] + [-0.04, 0.04], 0, LENGTH)
            if len(x):
                low = self.floor + _EARLIER_ROWS + 0.5 * row
                yield Body("sheets", points(x[:, None], self.setting.front - 0.03, [[low], [low + 0.3]]), _GHOST)

    def _props(self) -> Iterator[Body]:
        scale, setting, blocks = self.scale, self.setting, []
        reach = min(max(3 * self.radius, abs(setting.front) / 4), setting.back)
        for support in self.supports:
            x, top = float(scale.x(support.kp)), float(scale.z(support.kp, support.top))
            half = max(support.width / 2 * scale.along, 0.6 * self.radius)
            foot = min(float(self.bed_at([x - half, x + half]).min()), top - 0.2)
            across = (max(-reach, setting.front - 0.1), reach)
            if scale.widening and support.length:
                middle = np.interp(support.kp, self.stretch.kp, self.stretch.sideways) - support.lateral_movement
                ends = scale.y(middle + np.array([-0.5, 0.5]) * support.length).clip(setting.front, setting.back)
                across = (float(ends[0]), float(ends[1]))
            blocks.append(solids.block(x, half, across, (foot, top)))
        if blocks:
            yield Body("sheets", np.array(blocks), _CONCRETE, lit=True)
        for line in self.crossed:
            bottom, top = scale.z(line.kp, [line.top - line.outer_diameter, line.top]).tolist()
            half = max(line.outer_diameter / 2 * scale.along, min(2 * self.radius, (top - bottom) / 2))
            body = solids.crossing_line(
                float(scale.x(line.kp)), half, (setting.front - 0.2, setting.back), (bottom, top)
            )
            yield Body("sheets", body[None], _CROSSED, lit=True)

    def _runs(self) -> list[tuple[slice, float]]:
        """The points and the radius of each run of pipe that has one diameter."""
        shares = np.broadcast_to(self._diameters / np.max(self._diameters), len(self.x) - 1)
        starts = [0, *(np.flatnonzero(np.diff(shares)) + 1).tolist(), len(shares)]
        if len(starts) > _MOST_SLEEVES:
            return [(slice(None), self.radius)]
        return [(slice(first, last + 1), self.radius * float(shares[first])) for first, last in pairwise(starts)]

    def _sleeves(self) -> Iterator[Body]:
        """Each load as a sleeve around the pipe, through which its colours show. The heaviest are drawn."""
        for load in sorted(self.loads, key=lambda load: -abs(load.weight))[:_MOST_SLEEVES]:
            start, end = np.clip(self.scale.x([load.kp_start, load.kp_end]), 0, LENGTH)
            room = max(self.radius - (end - start), 0.0) / 2
            x = np.union1d([start - room, end + room], self.x[(self.x > start) & (self.x < end)])
            axis, motion = (np.column_stack([np.interp(x, self.x, c) for c in of.T]) for of in (self.axis, self.motion))
            colour, size, opacity = _SLEEVES["point" if load.at_a_point else "cover" if load.cover else "download"]
            swing = motion if self.selection.mode else None
            yield Body("tube", axis, colour, size * self.radius, opacity, lit=True, motion=swing)

    def _measured(self) -> Iterator[Body]:
        """A cross at each surveyed level of the underside, in front of the pipe."""
        fit = shown_fit(self.selection)
        if fit is None:
            return
        seen = np.flatnonzero(
            np.isfinite(fit.measured) & (fit.kp >= self.stretch.kp[0]) & (fit.kp <= self.stretch.kp[-1])
        )
        seen = seen[:: max(len(seen) // _MOST_MARKS, 1)]
        if len(seen):
            front = -1.2 * self.radius
            marks = points(self.scale.x(fit.kp[seen]), front, self.scale.z(fit.kp[seen], fit.measured[seen]))
            arms = min(0.3, 30 / len(seen) + 0.08) * np.array([[[-1, 0, 0], [1, 0, 0]], [[0, 0, -1], [0, 0, 1]]])
            yield Body("lines", (marks[:, None, None] + arms).reshape(-1, 2, 3), _MEASURED, 1.5)

    def _pipe(self) -> Iterator[Body]:
        """The pipe, its shadow and, for a mode, its static shape and the stems that tie the two together."""
        motion = self.motion if self.selection.mode else None
        # On a thin and winding tube, shade would only muddy the colours.
        lit = bool(self.selection.close_up)
        for part, radius in self._runs():
            yield Body(
                "tube",
                self.axis[part],
                self.colours[part],
                radius,
                lit=lit,
                motion=None if motion is None else motion[part],
            )
        if self.setting.front:
            edges = (points(self.x, self.axis[:, 1] + side * self.radius, self.bed + 0.05) for side in (-1, 1))
            yield Body(
                "sheets", ribbon(*edges), _EDGE, opacity=0.25, motion=None if motion is None else motion * [0, 1, 0]
            )
        if motion is None:
            return
        yield Body("tube", self.axis, _GHOST, 0.94 * min(radius for _, radius in self._runs()), opacity=0.22, lit=True)
        even = np.linspace(0, LENGTH, _STEMS)
        feet, reach = (np.column_stack([np.interp(even, self.x, c) for c in of.T]) for of in (self.axis, motion))
        stems = np.stack([feet, feet], axis=1)
        yield Body("lines", stems, MUTED, opacity=0.55, motion=np.stack([0 * reach, reach], axis=1))
