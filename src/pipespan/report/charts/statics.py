"""The charts of the static state: along a route, along a survey, and close up at each crossing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pipespan.display import Display
from pipespan.report.blocks import Chart
from pipespan.report.charts import legend_above, limit_line
from pipespan.report.charts.profile import Extent, draw_profile
from pipespan.results.phase import CrossedResult, PhaseResult
from pipespan.results.statics import Line

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_CLOSE_UPS, _MOST_GROUPS = 6, 4
# A close-up takes in the spans that lie within this distance of the crossed line.
_CLOSE_UP_REACH = 40.0
# Two such charts fit on a page.
_HEIGHT = 4.5
_CURVES = (
    ("Gap", "gap", "m"),
    ("Moment", "moment", "kN*m"),
    ("Axial force", "axial_force", "kN"),
    ("Utilisation", "utilisation", ""),
)


def static_charts(phases: Sequence[PhaseResult]) -> Iterator[Chart]:
    """The charts for phases that each have a static solution."""
    shown = "Profile, gap, moment, axial force and static utilisation"
    groups = defaultdict(list)
    for phase in phases:
        for line in phase.lines:
            groups[line.name].append(_whole(phase, line))
    if not phases[0].lines[0].surveyed:
        for phase in phases:
            caption = f'{shown} in phase "{phase.name}". Heights are exaggerated.'
            yield Chart(caption, partial(_draw_lines, [_whole(phase, phase.lines[0])]), _HEIGHT)
        yield from _close_ups(phases)
    elif len(groups) > _MOST_GROUPS:
        caption = "Each surveyed span, at its middle. A survey gives no seabed between the spans."
        yield Chart(caption, partial(_draw_survey, phases), _HEIGHT)
    else:
        for name, extents in groups.items():
            caption = f'{shown} of span {name}. The profile is that of phase "{extents[-1].phase.name}".'
            yield Chart(caption, partial(_draw_lines, extents), _HEIGHT)


def _whole(phase: PhaseResult, line: Line) -> Extent:
    return Extent(phase, line, float(line.kp[0]), float(line.kp[-1]))


def _close_ups(phases: Sequence[PhaseResult]) -> Iterator[Chart]:
    found = [(phase, crossed) for phase in phases for crossed in phase.crossed]
    closest: dict[str, tuple[PhaseResult, CrossedResult]] = {}
    for phase, crossed in sorted(found, key=lambda pair: pair[1].checks["clearance"].severity, reverse=True):
        closest.setdefault(crossed.id, (phase, crossed))
    for phase, crossed in sorted(list(closest.values())[:_MOST_CLOSE_UPS], key=lambda pair: pair[1].kp):
        low, high, whole = crossed.kp - _CLOSE_UP_REACH, crossed.kp + _CLOSE_UP_REACH, _whole(phase, phase.lines[0])
        ends = [kp for s in phase.spans if s.kp_end > low and s.kp_start < high for kp in (s.kp_start, s.kp_end)]
        start, end = max(min([low, *ends]) - 10, whole.start), min(max([high, *ends]) + 10, whole.end)
        caption = f'The crossing over {crossed.id}, in phase "{phase.name}", which has the least clearance.'
        yield Chart(caption, partial(_draw_close_up, whole._replace(start=start, end=end)), 2.1)


def _draw_lines(extents: Sequence[Extent], figure: "Figure", display: Display) -> None:
    profile, *panels = figure.subplots(5, sharex=True, height_ratios=(2.3, 1, 1.2, 1, 1))
    draw_profile(profile, extents[-1], display)
    legend_above(profile)
    for axes, (name, field, unit) in zip(panels, _CURVES, strict=True):
        for extent in extents:
            extent.plot(axes, getattr(extent.line, field), unit, display, extent.phase.name)
        _label(axes, name, unit, display)
    if len(extents) > 1:
        legend_above(panels[0])
    limit_line(panels[-1])
    top = 1.15 * max(1.0, *(extent.line.utilisation.max() for extent in extents))
    panels[-1].set(ylim=(0, top), xlabel=display.heading("KP", "km"))
    figure.align_ylabels()


def _draw_close_up(extent: Extent, figure: "Figure", display: Display) -> None:
    axes = figure.subplots()
    draw_profile(axes, extent, display)
    legend_above(axes)
    axes.set_xlabel(display.heading("KP", "km"))


def _draw_survey(phases: Sequence[PhaseResult], figure: "Figure", display: Display) -> None:
    panels = figure.subplots(5, sharex=True)
    names = (("Elevation", "m"), ("Length", "m"), ("Gap", "m"), ("Moment", "kN*m"), ("Axial force", "kN"))
    for phase in phases:
        rows = [
            (s.kp_start + s.length / 2, -s.depth, s.length, s.gap, s.fe.moment_max, s.effective_axial_force)
            for s in phase.spans
        ]
        kp, *quantities = np.array(rows, dtype=float).T
        for index, (values, (_, unit)) in enumerate(zip(quantities, names, strict=True)):
            # The first three are the survey's own, and the same in every phase.
            if index >= 3 or phase is phases[0]:
                points = display.scale(kp, "km"), display.scale(values, unit)
                panels[index].plot(*points, "o", markersize=2.4, markeredgewidth=0, label=phase.name)
    for axes, (name, unit) in zip(panels, names, strict=True):
        _label(axes, name, unit, display)
    if len(phases) > 1:
        legend_above(panels[3])
    panels[-1].set_xlabel(display.heading("KP", "km"))
    figure.align_ylabels()


def _label(axes: "Axes", name: str, unit: str, display: Display) -> None:
    """Name the axis, and keep zero in view so that round-off in an even quantity is not blown up."""
    axes.set_ylabel(display.heading(name, unit).replace(" (", "\n("))
    axes.set_ymargin(0.12)
    if name != "Elevation":
        axes.update_datalim([(0, 0)], updatex=False)
        axes.autoscale_view(scalex=False)
