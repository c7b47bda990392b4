"""The charts of a line that moves in plan: its shape from above, and its force beside the restrained force."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pipespan.display import Display
from pipespan.report.blocks import Chart
from pipespan.report.charts import INK, MUTED, SERIES, legend_above, peaks
from pipespan.report.charts.profile import Extent
from pipespan.results.buckles import Buckle
from pipespan.results.phase import PhaseResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_CLOSE_UPS = 3
# In radians: a route that turns by less is drawn straight.
_LEAST_TURN = 0.02


def plan_charts(phases: Sequence[PhaseResult]) -> Iterator[Chart]:
    """The charts for phases that each have a state in plan."""
    line, buckles = phases[0].lines[0], [buckle for phase in phases for buckle in phase.buckles]
    caption = (
        "Plan view, with the route drawn straight and distances across it exaggerated. Below it, the effective axial "
        "force beside the force that the pipe would carry if it could not move (dashed)."
    )
    yield Chart(caption, partial(_draw_whole, phases), 4.0)
    if line.plan and np.ptp(line.plan.heading) > _LEAST_TURN:
        yield Chart("The route in plan, to scale, with the places of its buckles.", partial(_draw_map, phases), 2.6)
    shown: list[Buckle] = []
    for buckle in sorted(buckles, key=lambda one: one.moment_max, reverse=True):
        if len(shown) < _MOST_CLOSE_UPS and not any(one.kp_start <= buckle.kp <= one.kp_end for one in shown):
            shown.append(buckle)
    for buckle in sorted(shown, key=lambda one: one.kp):
        caption = "A buckle from above, with distances across the route exaggerated, and its moment in both planes."
        yield Chart(caption, partial(_draw_buckle, phases, buckle), 3.2)


def _draw_whole(phases: Sequence[PhaseResult], figure: "Figure", display: Display) -> None:
    above, forces = figure.subplots(2, sharex=True)
    start, end = phases[0].lines[0].kp[[0, -1]].tolist()
    for extent, colour in _draw_plan(above, phases, start, end, display):
        assert extent.line.plan is not None
        for values, style in ((extent.line.axial_force, "-"), (extent.line.plan.restrained_force, "--")):
            extent.plot(forces, values, "kN", display)
            forces.lines[-1].set(color=colour, linestyle=style)
    forces.set(xlabel=display.heading("KP", "km"), ylabel=display.heading("Effective axial force", "kN"))
    figure.align_ylabels()


def _draw_buckle(phases: Sequence[PhaseResult], buckle: Buckle, figure: "Figure", display: Display) -> None:
    above, moments = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    kp, margin = phases[0].lines[0].kp, 0.15 * (buckle.kp_end - buckle.kp_start)
    start, end = max(buckle.kp_start - margin, kp[0]), min(buckle.kp_end + margin, kp[-1])
    for extent, colour in _draw_plan(above, phases, start, end, display):
        assert extent.line.plan is not None
        extent.plot(moments, np.hypot(extent.line.moment, extent.line.plan.moment), "kN*m", display)
        moments.lines[-1].set(color=colour)
    moments.set(xlabel=display.heading("KP", "km"), ylabel=display.heading("Moment", "kN*m"), ylim=(0, None))
    figure.align_ylabels()


def _draw_plan(
    axes: "Axes", phases: Sequence[PhaseResult], start: float, end: float, display: Display
) -> list[tuple[Extent, str]]:
    """Draws the pipe in each phase, over its supports and crossed lines. Gives each phase's extent and colour."""
    drawn = [(Extent(one, one.lines[0], start, end), SERIES[i % len(SERIES)]) for i, one in enumerate(phases)]
    for extent, colour in drawn:
        assert extent.line.plan is not None
        extent.plot(axes, extent.line.plan.laid + extent.line.plan.movement, "m", display, extent.phase.name)
        axes.lines[-1].set(color=colour, zorder=3)
    last = drawn[-1][0]
    assert last.line.plan is not None
    supports = [one for one in last.phase.supports if start <= one.kp <= end]
    if supports:
        kp, lengths = np.array([(one.kp, one.length or 2 * last.phase.diameter) for one in supports]).T
        ends = display.scale(np.interp(kp, last.line.kp, last.line.plan.laid) + np.outer([-0.5, 0.5], lengths), "m")
        axes.vlines(last.across(kp, display), *ends, color=MUTED, linewidth=2.0, alpha=0.6, label="Support")
    for index, crossed in enumerate(one for one in last.phase.crossed if start <= one.kp <= end):
        place, label = float(last.across(crossed.kp, display)), None if index else "Crossed line"
        axes.axvline(place, color=INK, linewidth=0.7, linestyle=":", label=label)
    axes.set_ylabel(display.heading("To the left", "m"))
    legend_above(axes)
    return drawn


def _draw_map(phases: Sequence[PhaseResult], figure: "Figure", display: Display) -> None:
    axes, line = figure.subplots(), phases[0].lines[0]
    assert line.plan is not None
    places = np.append(0.0, np.cumsum(np.exp(1j * line.plan.heading[1:]) * np.diff(line.kp)))
    # The chord is laid along the page.
    places *= np.exp(-1j * np.angle(places[-1]))
    kept = peaks(line.kp, places.imag)
    axes.plot(display.scale(places.real[kept], "km"), display.scale(places.imag[kept], "km"), label="Route")
    if kps := [buckle.kp for phase in phases for buckle in phase.buckles]:
        x, y = (display.scale(np.interp(kps, line.kp, part), "km") for part in (places.real, places.imag))
        axes.plot(x, y, "o", color=SERIES[1], markersize=4, label="Buckle")
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel=display.heading("From the start toward the end", "km"), ylabel=display.heading("To the left", "km"))
    legend_above(axes)
