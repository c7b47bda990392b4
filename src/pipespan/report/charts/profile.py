"""Draws a stretch of pipe over its seabed, with its supports and the lines that it crosses."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pipespan import intervals
from pipespan.arrays import ArrayLike, Floats, Ints, floats
from pipespan.display import Display
from pipespan.report.charts import INK, MUTED, SEABED, SERIES, peaks
from pipespan.results.phase import PhaseResult
from pipespan.results.statics import Line

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# As shares of the picture's width.
_LETTER, _NARROWEST_SUPPORT = 0.007, 0.004
_MOST_BORDERS = 40


class Extent(NamedTuple):
    """Part of a line. With an `origin` the axis shows the distance from that KP, and otherwise the KP."""

    phase: PhaseResult
    line: Line
    start: float
    end: float
    origin: float | None = None

    def __reduce__(self) -> tuple[type["Extent"], tuple[object, ...]]:
        # A picture needs the phase's name, supports and crossed lines. Its spans would take long to send to a worker.
        return Extent, (replace(self.phase, spans=(), lines=()), *self[1:])

    def across(self, kp: ArrayLike, display: Display) -> Floats:
        """KPs as positions on the axis."""
        return display.scale(kp, "km") if self.origin is None else display.scale(floats(kp) - self.origin, "m")

    def points(self, *curves: Floats) -> Ints:
        """The line's points that cover the extent, thinned without loss of the curves' peaks."""
        first, last = np.searchsorted(self.line.kp, [self.start, self.end])
        inside = np.arange(max(first - 1, 0), min(last + 1, len(self.line.kp)))
        return inside[peaks(self.line.kp[inside], *(curve[inside] for curve in curves))]

    def plot(self, axes: "Axes", values: Floats, unit: str, display: Display, label: str | None = None) -> None:
        """Draw one of the line's quantities."""
        kept = self.points(values)
        axes.plot(self.across(self.line.kp[kept], display), display.scale(values[kept], unit), lw=0.9, label=label)
        axes.set_xlim(*self.across([self.start, self.end], display))


def draw_profile(axes: "Axes", extent: Extent, display: Display) -> None:
    """The pipe's underside and all that lies beneath it."""
    line = extent.line
    kept = extent.points(line.seabed, line.elevation)
    x, seabed = extent.across(line.kp[kept], display), display.scale(line.seabed[kept], "m")
    axes.plot(x, seabed, color=SERIES[4], linewidth=0.6)
    axes.plot(x, display.scale(line.elevation[kept], "m"), color=SERIES[0], label="Underside of the pipe", zorder=4)
    _draw_supports(axes, extent, display)
    _draw_crossed(axes, extent, display)
    _draw_loads(axes, extent, display)
    _draw_borders(axes, extent, display)
    names = _support_names(axes, extent)
    low, high = axes.get_ylim()
    floor = low - (0.14 if names else 0.08) * (high - low)
    axes.fill_between(x, floor, seabed, color=SEABED, linewidth=0, label="Seabed" + " (sketched)" * line.surveyed)
    for kp, name in names:
        style = {"fontsize": 6, "color": INK, "ha": "center", "va": "bottom"}
        place = float(extent.across(kp, display))
        axes.text(place, 0.02, name, style, transform=axes.get_xaxis_transform(), in_layout=False)
    axes.set_ylim(floor, high)
    axes.set_xlim(*extent.across([extent.start, extent.end], display))
    axes.set_ylabel(display.heading("Elevation", "m"))


def _draw_supports(axes: "Axes", extent: Extent, display: Display) -> None:
    line, least = extent.line, _NARROWEST_SUPPORT * (extent.end - extent.start)
    for touching, colour, label in ((True, MUTED, "Support"), (False, "white", "Support, not touched")):
        found = [s for s in extent.phase.supports if extent.start <= s.kp <= extent.end and s.touching == touching]
        if found:
            kp, top, width = np.array([(s.kp, s.top, max(s.width, least)) for s in found]).T
            left, right = extent.across(kp - width / 2, display), extent.across(kp + width / 2, display)
            base, level = display.scale(np.interp(kp, line.kp, line.seabed), "m"), display.scale(top, "m")
            corners = np.array([left, left, right, right, left]), np.array([base, level, level, base, base])
            shapes = axes.fill(*corners, facecolor=colour, edgecolor=MUTED, linewidth=0.6, zorder=3)
            shapes[0].set_label(label)


def _draw_crossed(axes: "Axes", extent: Extent, display: Display) -> None:
    angle = np.linspace(0, 2 * np.pi, 33)
    inside = [crossed for crossed in extent.phase.crossed if extent.start <= crossed.kp <= extent.end]
    for index, crossed in enumerate(inside):
        radius = crossed.outer_diameter / 2
        x = extent.across(crossed.kp + radius * np.cos(angle), display)
        y = display.scale(crossed.top + radius * (np.sin(angle) - 1), "m")
        axes.fill(x, y, color=SERIES[1], linewidth=0.6, zorder=3, label=None if index else "Crossed line")


def _draw_loads(axes: "Axes", extent: Extent, display: Display) -> None:
    line = extent.line
    seen = [load for load in line.loads if intervals.reaches(load, extent.start, extent.end)]
    if at := [load.kp_start for load in seen if load.at_a_point]:
        level = display.scale(np.interp(at, line.kp, line.elevation), "m")
        axes.plot(extent.across(at, display), level, "v", color=INK, markersize=4, zorder=5, label="Point load")
    kp = np.linspace(extent.start, extent.end, 1000)
    for cover, label, colour in ((False, "Download", SERIES[2]), (True, "Cover", SERIES[3])):
        ends = [(one.kp_start, one.kp_end) for one in seen if one.cover == cover and not one.at_a_point]
        if ends:
            points = np.union1d(kp, np.ravel(ends) + np.tile([1e-3, -1e-3], len(ends)))
            under = intervals.within(intervals.merged(np.array(ends)), points)
            level = display.scale(np.where(under, np.interp(points, line.kp, line.elevation), np.nan), "m")
            style = {"color": colour, "linewidth": 6, "alpha": 0.5, "solid_capstyle": "butt", "zorder": 3}
            axes.plot(extent.across(points, display), level, label=label, **style)  # type: ignore[arg-type]


def _draw_borders(axes: "Axes", extent: Extent, display: Display) -> None:
    if 0 < len(kp := [kp for kp in extent.line.borders if extent.start < kp < extent.end]) <= _MOST_BORDERS:
        for index, x in enumerate(extent.across(kp, display).tolist()):
            axes.axvline(x, color=MUTED, linestyle=":", linewidth=0.8, label=None if index else "Change of section")


def _support_names(axes: "Axes", extent: Extent) -> list[tuple[float, str]]:
    """The supports' KPs and ids, if all of them fit side by side."""
    names = sorted((s.kp, s.id) for s in extent.phase.supports if extent.start <= s.kp <= extent.end)
    kps = [2 * extent.start - kp for kp, _ in names[:1]] + [kp for kp, _ in names]
    kps += [2 * extent.end - kp for kp, _ in names[-1:]]
    room = np.diff(kps).min(initial=np.inf) / (extent.end - extent.start) * axes.get_position().width
    return names if all(room > _LETTER * (len(name) + 1) for _, name in names) else []
