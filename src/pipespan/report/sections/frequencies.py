"""Frequency against span length: the closed-form curve, the finite element points and the screening limits."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pipespan.analysis.frequency_curve import FrequencyCurve, frequency_curve
from pipespan.arrays import Floats
from pipespan.display import VERDICT_COLOURS, Display
from pipespan.report.blocks import Block, Chart, Section, Text
from pipespan.report.charts import INK, SERIES, VERDICT_MARKERS
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SCREENING_CHECKS, SpanResult
from pipespan.wording import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PLANES = (("inline", "In-line"), ("crossflow", "Cross-flow"))
_CURVE_POINTS = 70
_LABELS = {Verdict.PASS: "FE, passes", Verdict.NOT_ASSESSED: "FE, not screened", Verdict.FAIL: "FE, fails"}


class _Points(NamedTuple):
    """The spans that have a mode in one plane, and their screening in it."""

    length: Floats
    frequency: Floats
    limit: Floats
    verdicts: list[Verdict]


def section(results: Results) -> Section | None:
    """A chart for each phase in which a span has a mode."""
    charts = [chart for phase in results.phases.values() if (chart := _chart(results, phase))]
    if not charts:
        return None
    introduction = Text(
        "A span passes screening when its lowest frequency lies above its own limit. The curves are for a lone span "
        "with the soil, gap, axial force and flow of the span that the caption names, so other spans stray from "
        "them as far as their conditions differ. A span on supports is drawn at the free length that screening used."
    )
    blocks: list[Block] = [introduction, *charts]
    return Section("Frequency against span length", blocks)


def _chart(results: Results, phase: PhaseResult) -> Chart | None:
    spans = [s for s in phase.spans if (r := s.fe.response) and (r.inline.modes or r.crossflow.modes)]
    if not spans:
        return None
    like = max(spans, key=lambda span: (max(span.fe.checks[name].severity for name in SCREENING_CHECKS), span.length))
    lengths, display = _free_lengths(spans), Display(results.case.units)
    # The curve runs on past a few short spans, to show how much longer they could be.
    longest = max(1.2 * lengths.max(), 1.8 * float(np.median(lengths)))
    shortest = min(0.85 * lengths.min(), 0.35 * longest)
    curve = frequency_curve(results.case, phase.name, like, np.geomspace(shortest, longest, _CURVE_POINTS))
    caption = (
        f'Phase "{phase.name}". The curves are those of span {like.id}, with an effective axial force of '
        f"{display.quantity(like.closed_form_force, 'kN', 0)}."
    )
    if absent := len(phase.spans) - len(spans):
        caption += f" Not drawn: {counted(absent, 'span')} with no mode."
    return Chart(caption, partial(_draw, [_points(spans, plane) for plane, _ in _PLANES], curve), 2.6)


def _free_lengths(spans: Sequence[SpanResult]) -> Floats:
    return np.array([span.fe.checks["inline_screening"].value("L") or span.length for span in spans])


def _points(spans: Sequence[SpanResult], plane: str) -> _Points:
    spans = [span for span in spans if getattr(span.fe.response, plane).modes]
    checks = [span.fe.checks[f"{plane}_screening"] for span in spans]
    return _Points(
        _free_lengths(spans),
        np.array([getattr(span.fe.response, plane).modes[0].frequency for span in spans]),
        np.array([check.demand or 0.0 for check in checks]),
        [check.verdict for check in checks],
    )


def _draw(points: Sequence[_Points], curve: FrequencyCurve, figure: "Figure", display: Display) -> None:
    panels = figure.subplots(1, 2, sharey=True)
    drawn = []
    for row, (axes, (_, title)) in enumerate(zip(panels, _PLANES, strict=True)):
        _draw_curves(axes, curve, row, display)
        drawn += _draw_spans(axes, points[row], display)
        axes.set(title=title, xlabel=display.heading("Span length", "m"), yscale="log")
        axes.set_xlim(*display.scale(curve.length[[0, -1]], "m"))
    # The closed form falls to nothing at buckling, which would squeeze the points together.
    panels[0].set(ylim=(min(drawn) / 2.5, max(drawn) * 3), ylabel=display.heading("Lowest frequency", "Hz"))
    entries = {label: h for axes in panels for h, label in zip(*axes.get_legend_handles_labels(), strict=True)}
    figure.legend(
        entries.values(), entries.keys(), loc="outside upper center", ncols=min(len(entries), 7), handlelength=1.5
    )


def _draw_curves(axes: "Axes", curve: FrequencyCurve, row: int, display: Display) -> None:
    length, frequency = display.scale(curve.length, "m"), curve.frequency[row]
    if curve.valid.any():
        axes.plot(length, np.where(curve.valid, frequency, np.nan), color=SERIES[0], label="Closed form")
    if np.isfinite(frequency[~curve.valid]).any():
        axes.plot(length, frequency, ":", color=SERIES[0], linewidth=0.9, label="Outside its limits")
    if (asked := curve.required[row] > 0).any():
        red = VERDICT_COLOURS[Verdict.FAIL]
        axes.plot(length[asked], curve.required[row][asked], "--", color=red, linewidth=0.9, label="Screening limit")


def _draw_spans(axes: "Axes", points: _Points, display: Display) -> list[float]:
    """Draw each span's frequency and its own limit, and return them all."""
    length, frequency, limit = display.scale(points.length, "m"), points.frequency, points.limit
    size = 5.5 if len(length) < 20 else 3.5 if len(length) < 300 else 2
    if (asked := limit > 0).any():
        axes.plot(length[asked], limit[asked], "_", color=INK, ms=size + 1, mew=0.6, label="Span's own limit")
    for verdict, label in _LABELS.items():
        if (own := np.array([one == verdict for one in points.verdicts], dtype=bool)).any():
            marker, colour = VERDICT_MARKERS[verdict], VERDICT_COLOURS[verdict]
            axes.plot(length[own], frequency[own], marker, color=colour, ms=size, mew=0, label=label)
    return [*frequency.tolist(), *limit[asked].tolist()]
