"""How the spans have changed from one survey to the next."""

import math
from collections import Counter
from functools import partial

from pipespan.arrays import YEAR
from pipespan.display import Display
from pipespan.report.blocks import CLOSEST_ROWS, Block, Cell, Chart, Column, Section, Table, Text, left_out
from pipespan.report.charts.surveys import draw_history
from pipespan.results.case import Results
from pipespan.results.history import CHANGES, TITLE, History, SpanHistory
from pipespan.wording import listing

_MOST_ROWS, _MOST_YEARS = 200, 4
_METHOD = (
    "Growth is the greater of the trend over all surveys and the change since the one before. A new span in a list is "
    "taken to have grown from nothing, and one that has merged from the longest of its parts. The time runs from "
    "the latest survey."
)


def summary(results: Results) -> list[Block]:
    """What has changed, and the spans that have least time."""
    history = results.history
    if history is None:
        return []
    urgent = [span for span in _by_urgency(history) if span.is_open and span.changes != ("stable",)][:CLOSEST_ROWS]
    table = [_table(history, urgent, 2)] if urgent else []
    return [Text(TITLE, "heading"), *_findings(history, Display(results.case.units)), *table]


def section(results: Results) -> Section | None:
    """Each span's lengths and growth, and a chart of them along the line."""
    history = results.history
    if history is None:
        return None
    spans, blocks = _by_urgency(history), list[Block](_findings(history, Display(results.case.units)))
    if spans:
        caption = "The length of each span in each survey, at the KPs of the latest."
        blocks += [
            Chart(caption, partial(draw_history, history), 2.8),
            _table(history, spans[:_MOST_ROWS], _MOST_YEARS),
        ]
        blocks += [*left_out(len(spans), _MOST_ROWS, "spans"), Text(_METHOD, "muted")]
    return Section(TITLE, blocks)


def _findings(history: History, display: Display) -> list[Text]:
    counts, labels = Counter(c for span in history.spans for c in span.changes), [one.label for one in history.dates]
    tally = ", ".join(f"{counts[change]:,} {change}" for change in CHANGES if counts[change]) or "none"
    lines = [f"The surveys are of {listing(labels, 12)}, and the last is assessed. Spans: {tally}."]
    if shift := max((abs(one.kp_shift) for span in history.spans for one in span.sightings), default=0.0):
        lines.append(f"Earlier KPs were shifted by up to {display.quantity(shift, 'm', 1)} to match them.")
    if (first := history.soonest) and first.allowable is not None:
        allowable = f"the allowable length of {display.quantity(first.allowable, 'm', 1)}"
        when = f"reaches {allowable} {first.years_to_allowable:,.1f} years after the last survey"
        by = f", by meeting {first.joins}" if first.joins else ""
        beyond = f"is past {allowable}, and still growing"
        lines.append(f"Span {first.id} {when + by if first.years_to_allowable else beyond}.")
    return [Text(" ".join(lines))]


def _by_urgency(history: History) -> list[SpanHistory]:
    def urgency(span: SpanHistory) -> tuple[bool, float, float]:
        years = math.inf if span.years_to_allowable is None else span.years_to_allowable
        return not span.is_open, years, -(span.growth or 0.0)

    return sorted(history.spans, key=urgency)


def _table(history: History, spans: list[SpanHistory], years: int) -> Table:
    dates = history.dates[-years:]
    columns = (
        *(Column("Span"), Column("From KP", "km", 3), Column("Change")),
        *(Column(f"Length\n{date.label}", "m", 1) for date in dates),
        *(Column("Growth\na year", "m", 2), Column("Allowable", "m", 1), Column("Reached\nin", "year", 1)),
    )
    rows: list[list[Cell]] = [
        [
            *(span.id, span.last.kp_start + span.last.kp_shift, ", ".join(span.changes)),
            *(max((one.length for one in span.sightings if one.date == date), default=None) for date in dates),
            *(span.growth, span.allowable, None if span.years_to_allowable is None else span.years_to_allowable * YEAR),
        ]
        for span in spans
    ]
    return Table("", columns, rows)
