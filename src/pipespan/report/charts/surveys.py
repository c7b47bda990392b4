"""The charts of what was surveyed: the computed pipe over the measured one, and the spans' lengths year by year."""

from typing import TYPE_CHECKING, Any

import numpy as np

from pipespan import intervals
from pipespan.display import VERDICT_COLOURS, Display
from pipespan.report.charts import INK, MUTED, SEABED, SERIES, legend_above, peaks
from pipespan.results.check import Verdict
from pipespan.results.fit import Fit
from pipespan.results.history import History

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MARKERS = "os^Dv"


def draw_fit(fit: Fit, start: float, end: float, figure: "Figure", display: Display) -> None:
    """The levels along a stretch, and under them the misfit."""
    levels, misfits = figure.subplots(2, sharex=True, height_ratios=(2.4, 1))
    inside, misfit = np.flatnonzero((fit.kp >= start) & (fit.kp <= end)), fit.measured - fit.computed
    kept = inside[peaks(fit.kp[inside], fit.seabed[inside], fit.computed[inside], misfit[inside], strips=400)]
    x = display.scale(fit.kp[kept], "km")
    seabed, measured, computed = (display.scale(one[kept], "m") for one in (fit.seabed, fit.measured, fit.computed))
    dots = {"color": SERIES[1], "linestyle": "", "marker": "o", "markeredgewidth": 0}
    size = 2.4 if len(kept) < 500 else 1.4
    levels.plot(x, measured, markersize=size, label="Measured underside", zorder=3, **dots)
    levels.plot(x, computed, color=SERIES[0], linewidth=0.9, label="Computed underside", zorder=4)
    levels.plot(x, seabed, color=SERIES[4], linewidth=0.6)
    floor, top = levels.get_ylim()
    levels.fill_between(x, floor, seabed, color=SEABED, linewidth=0, label="Seabed beside the pipe")
    misfits.plot(x, display.scale(misfit[kept], "mm"), markersize=size, **dots)
    for side in (-1, 1):
        misfits.axhline(side * float(display.scale(fit.tolerance, "mm")), color=MUTED, linestyle="--", linewidth=0.7)
    shade = {"color": VERDICT_COLOURS[Verdict.NOT_ASSESSED], "alpha": 0.16, "linewidth": 0}
    for number, one in enumerate(one for one in fit.unexplained if intervals.reaches(one, start, end)):
        for axes in (levels, misfits):
            axes.axvspan(*display.scale(one[:2], "km"), label=None if number else "Not explained", **shade)
    legend_above(levels)
    levels.set(ylim=(floor, top), xlim=(x[0], x[-1]), ylabel=display.heading("Elevation", "m"))
    misfits.set(xlabel=display.heading("KP", "km"), ylabel=display.heading("Misfit", "mm"))
    figure.align_ylabels()


def draw_history(history: History, figure: "Figure", display: Display) -> None:
    """Each span's length at its middle, at the KPs of the latest survey."""
    axes = figure.subplots()
    seen = list(dict.fromkeys(one for span in history.spans for one in span.sightings))
    for age, date in reversed(list(enumerate(reversed(history.dates)))):
        own = [(one.kp_start + one.kp_shift + one.length / 2, one.length) for one in seen if one.date == date]
        kp, length = np.array(own).reshape(-1, 2).T
        colour = SERIES[age % len(SERIES)]
        x, y = display.scale(kp, "km"), display.scale(length, "m")
        style: dict[str, Any] = {
            "markersize": 4.5 if len(seen) < 150 else 2.8,
            "markerfacecolor": "none" if age else colour,
        }
        axes.plot(x, y, _MARKERS[age % len(_MARKERS)], color=colour, markeredgewidth=0.8, label=date.label, **style)
        axes.vlines(x, 0, y, color=INK, linewidth=0.3, alpha=0.3, zorder=0)
    limits = sorted(
        (s.last.kp_start + s.last.length / 2, s.allowable) for s in history.spans if s.allowable is not None
    )
    if limits:
        kp, length = np.array(limits).T
        left, right = axes.get_xlim()
        edges = np.concatenate([[left], display.scale((kp[:-1] + kp[1:]) / 2, "km"), [right]])
        limit: dict[str, Any] = {"color": VERDICT_COLOURS[Verdict.FAIL], "linestyle": "--", "linewidth": 0.9}
        axes.stairs(display.scale(length, "m"), edges, baseline=None, label="Allowable length", **limit)
        axes.set_xlim(left, right)
    axes.set_ylim(bottom=0)
    axes.set(xlabel=display.heading("KP", "km"), ylabel=display.heading("Span length", "m"))
    legend_above(axes, 7)
