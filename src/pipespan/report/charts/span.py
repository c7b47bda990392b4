"""The picture of one span: its static shape, its moment and its mode shapes."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pipespan.display import Display
from pipespan.report.blocks import Chart
from pipespan.report.charts import MUTED, SERIES, legend_above, peaks
from pipespan.report.charts.profile import Extent, draw_profile
from pipespan.results.phase import PhaseResult
from pipespan.results.response import Response, Vibration
from pipespan.results.span import SpanResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# The picture takes in the pipe that a mode moves by this share of its peak, up to so many span lengths away.
_VISIBLE, _FURTHEST = 0.05, 3.0
_SHOULDER = 0.3
_DASHES = ("-", "--", ":")


def shapes_chart(phase: PhaseResult, span: SpanResult, modes: int) -> Chart | None:
    """The chart, with so many modes in each plane. None for a span that has no static state."""
    middle, response = span.kp_start + span.length / 2, span.fe.response
    lines = [line for line in phase.lines if line.kp[0] <= middle <= line.kp[-1]]
    if response is None or not lines:
        return None
    # The shoulders of surveyed spans overlap, so the KP alone does not tell whose line it is.
    line = next((line for line in lines if line.name == span.group), lines[0])
    start, end = ends_in_view(span, response, modes)
    extent = Extent(phase, line, max(start, float(line.kp[0])), min(end, float(line.kp[-1])), span.kp_start)
    caption = f"Span {span.id}, shaded: the underside of the pipe on the undisturbed seabed, the static moment, "
    caption += "and the lowest modes, each with a peak of 1."
    if line.surveyed:
        caption += " The seabed under it is a sketch through the surveyed gap."
    return Chart(caption, partial(_draw, extent, span, response, modes), 3.3)


def ends_in_view(span: SpanResult, response: Response, count: int) -> tuple[float, float]:
    """The KPs between which a picture shows the span, and so many of its modes in each plane."""
    modes = (*response.inline.modes[:count], *response.crossflow.modes[:count])
    moving = np.concatenate([[span.kp_start, span.kp_end], *(m.kp[np.abs(m.shape) > _VISIBLE] for m in modes)])
    before = np.clip(span.kp_start - moving.min(), _SHOULDER * span.length, _FURTHEST * span.length)
    after = np.clip(moving.max() - span.kp_end, _SHOULDER * span.length, _FURTHEST * span.length)
    return span.kp_start - float(before), span.kp_end + float(after)


def _draw(extent: Extent, span: SpanResult, response: Response, modes: int, figure: "Figure", display: Display) -> None:
    (profile, inline), (moment, crossflow) = figure.subplots(2, 2, sharex=True)
    draw_profile(profile, extent, display)
    profile.set_title("Static shape")
    extent.plot(moment, extent.line.moment, "kN*m", display, "FE")
    if closed := span.dnv.response:
        points = extent.across(closed.kp, display), display.scale(closed.moment, "kN*m")
        moment.plot(*points, "D", color=SERIES[1], markersize=3, label="Closed form")
    moment.set_ylabel(display.heading("Moment", "kN*m"))
    legend_above(moment)
    for axes, name, vibration in ((inline, "In-line", response.inline), (crossflow, "Cross-flow", response.crossflow)):
        _draw_modes(axes, extent, vibration, modes, display)
        axes.set_ylabel(f"{name} modes")
    for axes in (profile, moment, inline, crossflow):
        axes.axvspan(*extent.across([span.kp_start, span.kp_end], display), color=SERIES[0], alpha=0.07, linewidth=0)
    for axes in (moment, crossflow):
        axes.set_xlabel(display.heading("Distance from the start of the span", "m"))
    figure.align_ylabels()


def _draw_modes(axes: "Axes", extent: Extent, vibration: Vibration, count: int, display: Display) -> None:
    for mode, dashes in zip(vibration.modes[:count], _DASHES, strict=False):
        kept = peaks(mode.kp, mode.shape)
        label = display.quantity(mode.frequency, "Hz", 2)
        axes.plot(extent.across(mode.kp[kept], display), mode.shape[kept], dashes, label=label)
    if not vibration.modes:
        bound = f"No mode of its own below {display.quantity(vibration.limit, 'Hz', 2)}"
        axes.text(0.5, 0.6, bound, color=MUTED, ha="center", transform=axes.transAxes)
    axes.set(ylim=(-1.1, 1.1), yticks=(-1, 0, 1))
    legend_above(axes)
