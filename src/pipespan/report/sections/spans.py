"""The spans at a glance, in the terminal and in the report: a table for each phase, and utilisation along KP."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.display import VERDICT_COLOURS, Display
from pipespan.report.blocks import (
    CLOSEST_ROWS,
    TERMINAL_ROWS,
    USAGE,
    Block,
    Cell,
    Chart,
    Column,
    ModePicker,
    Section,
    Table,
    Text,
    left_out,
    usage,
)
from pipespan.report.charts import VERDICT_MARKERS, legend_above, limit_line
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.span import UNSAFE_DIFFERENCE, Assessment, SpanResult
from pipespan.wording import counted, listing

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# All phases share the rows, but each gets at least the fewest.
_MOST_ROWS, _FEWEST_ROWS = 400, 40
_FEW, _BRIEF_ROWS = 24, 6
_PANELS_TO_A_PAGE, _MOST_STEMS = 4, 300
_TOP_OF_SCALE = 4.0
_COLUMNS = (
    *(Column("Span"), Column("KP", "km", 3), Column("Length", "m", 1), Column("Gap", "m", 2)),
    *(Column("Sag", "mm", 0), Column("Moment", "kN*m", 0)),
    *(Column(f"{plane}\n{method}", "Hz", 2) for plane in ("In-line", "Cross-flow") for method in ("FE", "DNV")),
    *(Column("Governing check"), *USAGE, Column("Verdict")),
)
_TERMINAL_COLUMNS = (
    *(Column("Span"), Column("Phase"), Column("KP", "km", 3, spare=2), Column("Length", "m", 1, spare=1)),
    *(Column("Governing check"), USAGE[0], USAGE[1]._replace(spare=3)),
    *(Column("In-line Hz\nFE, DNV, diff."), Column("Cross-flow Hz\nFE, DNV, diff.")),
)


def summary(results: Results, verbose: bool) -> Iterator[Block]:
    """The worst spans of all phases in one table or, if `verbose`, a longer table for each phase."""
    phases = [phase for phase in results.phases.values() if phase.spans and not phase.failure]
    for together in [[phase] for phase in phases] if verbose else [phases] * bool(phases):
        yield from _worst_spans(together, verbose)
        if verbose and (above := [span.id for span in together[0].spans_worst_first() if span.closed_form_unsafe]):
            excess = f"more than {UNSAFE_DIFFERENCE:.0%} above FE for {counted(len(above), 'span')}: {listing(above)}"
            yield Text(f"The closed form, which sets no verdict, gives a frequency {excess}.", "muted")


def _worst_spans(phases: Sequence[PhaseResult], verbose: bool) -> Iterator[Block]:
    """The spans that do not pass, or else those closest to their limits."""
    ordered = [(span, phase.name) for phase in phases for span in phase.spans]
    ordered.sort(key=lambda one: one[0].severity, reverse=True)
    open_ = [one for one in ordered if one[0].verdict != Verdict.PASS]
    shown = open_[: TERMINAL_ROWS if verbose else _BRIEF_ROWS] or ordered[:CLOSEST_ROWS]
    title = "Spans that do not pass, worst first" if open_ else "Spans closest to their limits"
    one_phase = len({name for _, name in open_ or shown}) == 1
    rows = [_terminal_row(span, name * (not one_phase)) for span, name in shown]
    yield Table(title + f": {shown[0][1]}" * one_phase, _TERMINAL_COLUMNS, rows)
    yield from left_out(len(open_), len(shown), "such spans", "spans.csv")
    yield from _given(phases)
    if any(span.dnv.outside_limits for span, _ in shown):
        yield Text("* The closed form is outside its limits; spans.csv says which.", "muted")
    if any(_has_bound(span) for span, _ in shown):
        yield Text("> The span has no mode of its own below this frequency, and is screened on it.", "muted")


class _Points(NamedTuple):
    """The spans of the phase of that name, as its chart shows them."""

    name: str
    kp: Floats
    utilisation: Floats
    verdicts: np.ndarray


def section(results: Results) -> Section | None:
    """Where the spans are, and how near each is to its limit."""
    phases = [phase for phase in results.phases.values() if phase.spans and not phase.failure]
    if not phases:
        return None
    blocks: list[Block] = []
    if any(len(phase.spans) > 1 for phase in phases):
        for first in range(0, len(phases), _PANELS_TO_A_PAGE):
            shown = phases[first : first + _PANELS_TO_A_PAGE]
            blocks.append(Chart(_caption(shown), partial(_draw, list(map(_points, shown))), 1.1 + 1.15 * len(shown)))
    if len(phases) > 1 and sum(len(phase.spans) for phase in phases) <= _FEW:
        listed = [(phase, span) for phase in phases for span in phase.spans]
        rows = [[phase.name, *_row(span)] for phase, span in listed]
        tables: list[Block] = [Table("Spans in each phase", (Column("Phase"), *_COLUMNS), rows, first_pick=0)]
    else:
        listed, tables = [], []
        for phase in phases:
            worst = phase.spans_worst_first()[: max(_MOST_ROWS // len(phases), _FEWEST_ROWS)]
            title = f"Spans, worst first: {phase.name}"
            tables.append(Table(title, _COLUMNS, list(map(_row, worst)), first_pick=len(listed)))
            tables += left_out(len(phase.spans), len(worst), "spans")
            listed += [(phase, span) for span in worst]
    blocks += [
        ModePicker(listed),
        *tables,
        *_given(phases),
        Text(" ".join(_key([span for _, span in listed])), "muted"),
    ]
    return Section("Spans", blocks)


def _key(spans: Sequence[SpanResult]) -> Iterator[str]:
    """What the tables of these spans need explained."""
    yield "KP is where the span starts, and the moment is the largest static one."
    unless = " unless a span's given frequencies do" * any(span.verdict_from == "given" for span in spans)
    yield f"FE is the finite element model, which sets the verdict{unless}; DNV is the closed form."
    if any(map(_has_bound, spans)):
        yield "A frequency after > is a lower bound: the span has no mode of its own below it."
    if any(span.dnv.outside_limits for span in spans):
        yield "* marks a closed form outside its limits."
    if any((check := span.governed_by[1]) and check.formula.squared for span in spans):
        yield "The utilisation in local buckling is a square, and its root is the share of capacity."
    if any(span.governing_trial for span in spans):
        yield "A trial repeats the checks under another reading of the data. Its failure leaves a span not assessed."


def _has_bound(span: SpanResult) -> bool:
    response = span.fe.response
    return response is not None and not (response.inline.modes and response.crossflow.modes)


def _given(phases: Sequence[PhaseResult]) -> Iterator[Block]:
    """The spans that give frequencies of their own, and which response set each verdict."""
    found = [(phase, span, span.given) for phase in phases for span in phase.spans_worst_first() if span.given]
    columns = (
        *(Column("Span"), Column("Phase"), Column("In-line", "Hz", 2), Column("Cross-flow", "Hz", 2)),
        *(Column("On those"), Column("By FE"), Column("Verdict from")),
    )
    rows: list[list[Cell]] = [
        [
            *(span.id, phase.name, given.inline_frequencies[0], given.crossflow_frequencies[0]),
            *(given.verdict, span.fe.verdict, "given" if span.deciding is given else "FE"),
        ]
        for phase, span, given in found[:TERMINAL_ROWS]
    ]
    if rows:
        yield Table("Spans with given frequencies", columns, rows)
        yield from left_out(len(found), len(rows), "such spans", "spans.csv")


def _terminal_row(span: SpanResult, phase: str) -> list[Cell]:
    title, check = span.governed_by
    if span.verdict == Verdict.NOT_ASSESSED and not span.governing_trial:
        title = f"{title} (not assessed)"
    return [
        span.id,
        phase,
        span.kp_start,
        span.length,
        title,
        *usage(check),
        *map(_frequencies, (span, span), (0, 1)),
    ]


def _frequencies(span: SpanResult, plane: int) -> str:
    def first(method: str) -> str:
        response = getattr(span, method).response
        if response is None:
            return "-"
        vibration = (response.inline, response.crossflow)[plane]
        return ("" if vibration.modes else ">") + Display().number(vibration.frequencies[0], "Hz", 2)

    difference = f" {span.differences[plane]:+z.0%}" if span.differences else ""
    return f"{first('fe')} {first('dnv')}{'*' if span.dnv.outside_limits else ' '}{difference}"


def _row(span: SpanResult) -> list[Cell]:
    title, check = span.governed_by
    return [
        *(span.id, span.kp_start, span.length, span.gap, span.fe.deflection, span.fe.moment_max),
        *(_frequency(found, plane) for plane in ("inline", "crossflow") for found in (span.fe, span.dnv)),
        *(title, *usage(check)),
        span.verdict,
    ]


def _frequency(found: Assessment, plane: str) -> Cell:
    if found.response is None:
        return None
    vibration = getattr(found.response, plane)
    if vibration.modes and not found.outside_limits:
        return float(vibration.frequencies[0])
    return f"{'*' if vibration.modes else '>'}{vibration.frequencies[0]:.2f}"


def _utilisation(span: SpanResult) -> float:
    utilisation = span.utilisation
    return np.nan if utilisation is None else utilisation


def _caption(phases: Sequence[PhaseResult]) -> str:
    caption = "Utilisation of each span's governing check, along the route. The dashed line is the limit."
    if any(not _utilisation(span) <= _TOP_OF_SCALE for phase in phases for span in phase.spans):
        caption += f" A span at the top of the scale is over {_TOP_OF_SCALE:.0f}, or has no number."
    return caption


def _points(phase: PhaseResult) -> _Points:
    return _Points(
        phase.name,
        np.array([span.kp_start + span.length / 2 for span in phase.spans]),
        np.array([_utilisation(span) for span in phase.spans]),
        np.array([str(span.verdict) for span in phase.spans]),
    )


def _draw(phases: Sequence[_Points], figure: "Figure", display: Display) -> None:
    panels = figure.subplots(len(phases), sharex=True, squeeze=False)[:, 0]
    for axes, phase in zip(panels, phases, strict=True):
        _draw_phase(axes, phase, display)
    panels[-1].set_xlabel(display.heading("KP", "km"))


def _draw_phase(axes: "Axes", phase: _Points, display: Display) -> None:
    kp, utilisation = display.scale(phase.kp, "km"), phase.utilisation
    top = float(np.clip(1.12 * np.nanmax(utilisation, initial=0.0), 1.2, _TOP_OF_SCALE))
    height, verdicts = np.fmin(utilisation, top), phase.verdicts
    few = len(kp) <= _MOST_STEMS
    for verdict in (Verdict.PASS, Verdict.NOT_ASSESSED, Verdict.FAIL):
        if (own := verdicts == str(verdict)).any():
            colour, label = VERDICT_COLOURS[verdict], f"{verdict} ({own.sum():,})"
            if few:
                axes.vlines(kp[own], 0, height[own], colour, linewidth=0.5, alpha=0.5)
            marker, size = VERDICT_MARKERS[verdict], (4 if few else 2) + (verdict != Verdict.PASS)
            axes.plot(kp[own], height[own], marker, color=colour, ms=size, mew=0, label=label)
    limit_line(axes)
    axes.set(ylim=(0, 1.07 * top), ylabel="Utilisation", title=phase.name)
    legend_above(axes, right=True)
