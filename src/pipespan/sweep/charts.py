"""A sweep's charts: each quantity over a varied key with its limit, and the bars of a ranking."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.display import VERDICT_COLOURS, Display
from pipespan.report.blocks import Block, Chart, left_out
from pipespan.report.charts import INK, SERIES, VERDICT_MARKERS, legend_above
from pipespan.results.check import Verdict
from pipespan.sweep.outcome import Outcome, Reading
from pipespan.sweep.ranking import Ranking
from pipespan.sweep.runs import Grid
from pipespan.sweep.values import Varied

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_SETS = 4
# Where values span more than this ratio, the axis is logarithmic.
_WIDE = 30.0
# A life of more than this many times the required one is drawn off the top of its chart.
_ENDLESS = 1e6
_LIMIT: dict[str, Any] = {"color": VERDICT_COLOURS[Verdict.FAIL], "linestyle": "--", "linewidth": 0.9}

# A line's label, and its outcome at each value along the axis.
Series = tuple[str, Sequence[Outcome]]


class _Quantity(NamedTuple):
    name: str
    unit: str
    limit: str
    read: Callable[[Outcome], Reading | None]


def _utilisation(outcome: Outcome) -> Reading | None:
    return None if outcome.utilisation is None else Reading(outcome.utilisation, 1.0, "")


_FIGURES = {
    "The utilisation of the governing check, which must stay below its limit.": [
        _Quantity("Utilisation", "", "Limit", _utilisation)
    ],
    "The lowest frequencies, beside those that screening requires of a span with no fatigue analysis.": [
        _Quantity("In-line frequency", "Hz", "Required", lambda outcome: outcome.inline),
        _Quantity("Cross-flow frequency", "Hz", "Required", lambda outcome: outcome.crossflow),
    ],
    "The fatigue life, which must stay above that which the exposure and the safety class require.": [
        _Quantity("Fatigue life", "year", "Required", lambda outcome: outcome.life)
    ],
    "The allowable span, beside the longest span of the same zone and phase.": [
        _Quantity("Allowable span", "m", "Longest span", lambda outcome: outcome.allowable)
    ],
}


def grid_charts(grid: Grid) -> Iterator[Block]:
    """The key with the most numbers lies along the axis, and each combination of the others is a line."""
    axis = max(grid.keys, key=lambda one: (len(one.numbers or ()) > 1, len(one.values)))
    lines: dict[str, list[Outcome]] = {}
    for changes, outcome in grid.runs:
        lines.setdefault(", ".join(value for key, value in changes.items() if key != axis.key), []).append(outcome)
    series = list(lines.items())[: _MOST_SETS * len(SERIES)]
    others = " and ".join(one.key for one in grid.keys if one is not axis)
    by = f" There is a line for each {others}." if others else ""
    for caption, quantities in _FIGURES.items():
        for start in range(0, len(series), len(SERIES)):
            part = series[start : start + len(SERIES)]
            if any(quantity.read(outcome) for quantity in quantities for _, found in part for outcome in found):
                height = 2.7 + 0.15 * len(part) / _legend_columns(part)
                yield Chart(caption + by, partial(_draw_figure, axis, part, quantities), height)
    yield from left_out(len(lines), len(series), "lines", "sweep.csv")


def _legend_columns(series: Sequence[Series]) -> int:
    return max(1, min(7, 120 // (10 + max(len(label) for label, _ in series))))


def _draw_figure(
    axis: Varied, series: Sequence[Series], quantities: Sequence[_Quantity], figure: "Figure", display: Display
) -> None:
    entries: dict[str, Artist] = {}
    for axes, quantity in zip(figure.subplots(1, len(quantities), squeeze=False)[0], quantities, strict=True):
        _draw(axes, axis, series, quantity, display)
        entries |= {label: handle for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
    columns = _legend_columns(series)
    # The lines' labels start with a space, which also keeps matplotlib from hiding one that starts with "_".
    labels = sorted(entries, key=lambda label: not label.startswith(" "))
    figure.legend([entries[label] for label in labels], labels, loc="outside upper left", ncols=columns, frameon=False)


def _draw(axes: "Axes", axis: Varied, series: Sequence[Series], quantity: _Quantity, display: Display) -> None:
    x = np.array(axis.numbers or range(len(axis.values)), dtype=float)
    order = np.argsort(x)
    readings = [[quantity.read(outcome) for outcome in found] for _, found in series]
    pairs = np.array(
        [[(one.value, one.limit) if one else (None, None) for one in row] for row in readings], dtype=float
    )
    values, limits = np.moveaxis(display.scale(pairs, quantity.unit), -1, 0)
    values[values > _ENDLESS * np.fmax.reduce(limits, axis=None)] = np.inf
    shared = np.fmax.reduce(limits, axis=0)
    one_limit = bool((np.isnan(limits) | np.isclose(limits, shared, rtol=0.01)).all())
    for (label, found), value, limit, colour in zip(series, values, limits, SERIES, strict=False):
        axes.plot(x[order], value[order], color=colour, label=f" {label}" if label else None)
        if not one_limit:
            axes.plot(x[order], limit[order], color=colour, linestyle="--", linewidth=_LIMIT["linewidth"])
        _mark_verdicts(axes, x, value, found, worst_edge=float(quantity.read is _utilisation))
    if not np.isnan(shared).all():
        drawn, style = (shared, _LIMIT) if one_limit else (shared * np.nan, _LIMIT | {"color": INK})
        marker = "_" if np.isfinite(shared).sum() == 1 else ""
        axes.plot(x[order], drawn[order], label=quantity.limit, marker=marker, markersize=20, **style)
    shown = np.concatenate([values[np.isfinite(values)], limits[np.isfinite(limits)]])
    if shown.size and 0 < _WIDE * shown.min() < shown.max() and quantity.unit in ("year", ""):
        axes.set_yscale("log")
    else:
        axes.set_ylim(bottom=0)
    if axis.numbers is None:
        axes.set_xticks(x, axis.values, rotation=20 * (sum(map(len, axis.values)) > 45))
    axes.set(xlabel=axis.heading, ylabel=display.heading(quantity.name, quantity.unit))


def _mark_verdicts(axes: "Axes", x: Floats, values: Floats, outcomes: Sequence[Outcome], worst_edge: float) -> None:
    """A run with no value is marked on the chart's worse edge, and one with an endless value on its top."""
    finite, endless = np.isfinite(values), np.isinf(values)
    for verdict, marker in VERDICT_MARKERS.items():
        chosen = np.array([outcome.focus_verdict == verdict for outcome in outcomes])
        look: dict[str, Any] = {"linestyle": "", "marker": marker, "color": VERDICT_COLOURS[verdict], "zorder": 3}
        if (on := chosen & finite).any():
            axes.plot(x[on], values[on], label=verdict.capitalize(), **look)
        if (off := chosen & ~finite).any():
            look |= {"transform": axes.get_xaxis_transform(), "clip_on": False, "markerfacecolor": "white"}
            label = f"{verdict.capitalize()}: no value, or off the scale"
            axes.plot(x[off], np.where(endless[off], 1.0, worst_edge), label=label, **look)


def ranking_chart(ranking: Ranking) -> Chart:
    """A bar from the case's own utilisation to that at each end of each input's range."""
    caption = f"{ranking.governing.check.formula.title}: the utilisation with one input changed at a time."
    return Chart(caption, partial(_draw_ranking, ranking), 1.0 + 0.36 * len(ranking.effects))


def _draw_ranking(ranking: Ranking, figure: "Figure", _: Display) -> None:
    axes, own = figure.subplots(), ranking.governing.check.utilisation or 0.0
    effects = [effect for effect in ranking.effects if effect.swing is not None]
    ends = [end.utilisation for effect in effects for end in (effect.low, effect.high) if end and end.utilisation]
    finite = [own, 1.0, *filter(math.isfinite, ends)]
    wide = 0 < _WIDE * min(finite) < max(finite)
    margin = (max(finite) / min(finite)) ** 0.2 if wide else 0.2 * (max(finite) - min(finite)) + 0.01
    left, right = (min(finite) / margin, max(finite) * margin) if wide else (min(finite) - margin, max(finite) + margin)
    for row, effect in enumerate(effects):
        for end, shift, colour in zip((effect.low, effect.high), (-0.18, 0.18), SERIES, strict=False):
            if end and end.utilisation is not None:
                tip, outward = min(end.utilisation, right), -1 if end.utilisation < own else 1
                axes.barh(row + shift, tip - own, 0.34, own, color=colour)
                words = end.words if tip < right else f"{end.words}: fails outright"
                side = "left" if outward > 0 and tip < right else "right"
                place: dict[str, Any] = {"xytext": (3 if side == "left" else -3, 0), "textcoords": "offset points"}
                axes.annotate(words, (tip, row + shift), ha=side, va="center", fontsize=7, **place)
    axes.axvline(own, color=INK, linewidth=0.8, label="The case as it is")
    axes.axvline(1.0, label="Limit", **_LIMIT)
    axes.set_yticks(range(len(effects)), [effect.name for effect in effects])
    axes.set(
        xscale="log" if wide else "linear", xlim=(left, right), ylim=(len(effects) - 0.4, -0.6), xlabel="Utilisation"
    )
    axes.grid(axis="y", visible=False)
    legend_above(axes)
