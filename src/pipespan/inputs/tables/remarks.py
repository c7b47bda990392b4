"""What a survey's unread columns say of its spans: that there are more, or that they are longer or softer."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pipespan.arrays import Bools
from pipespan.errors import InputError
from pipespan.inputs.tables.event_names import meaning, part_of_span
from pipespan.inputs.tables.events import ANOTHER_EVENT
from pipespan.inputs.tables.extents import KP_FIELDS, LEAST_TOLERANCE, Extents
from pipespan.inputs.tables.grid import as_text, cell_at, quoted
from pipespan.inputs.tables.rows import COMMENTED
from pipespan.inputs.tables.table import Table
from pipespan.inputs.tables.vocabulary import word_set, words_in

_SPAN = re.compile(r"\b(free ?)?span(s|ning)?\b|\bunsupported\b", re.I)
_CUT_SHORT = re.compile(
    r"\b(continu|extend)\w* (beyond|past|outside) (\w+ ){0,3}(survey|data|coverage)"
    r"|\b(start|end|touch ?down|tdp)( of (the )?(free ?)?span)? (was |is )?not (seen|found|located|observed|surveyed)",
    re.I,
)
_SPAN_HEADER = word_set("span in is flag status indicator height gap clearance max m mm cm ft y n")
_FREQUENCIES = ("inline_frequency", "crossflow_frequency")
_OF_THE_SPAN = word_set("natural measured eigenfrequency fundamental f1 fn il cf")
# A yes, or a number above zero.
_TICK = re.compile(r"y|yes|x|true|[0.,]*[1-9][\d.,]*", re.I)


def doubts_in_remarks(table: Table, extents: Extents) -> Iterator[str]:
    """Why the spans may not be as they were read. `table` has the rows of spans alone."""
    if cut := _remarks(table, table.rows, _CUT_SHORT):
        yield _doubt(table, cut, "so the span may be longer: give its whole length, and remove the remark")
    firsts = {row: as_text(table.grid.rows[row][0]) for row in table.dropped.get(COMMENTED, [])}
    if flagged := {row: text for row, text in firsts.items() if text.startswith("!")}:
        yield _doubt(table, flagged, 'which may flag a span: remove the "!", or write # to leave the row out')
    if not any(table.has(name) or name in table.options.columns for name in _FREQUENCIES):
        for index in (one for one in table.unread() if _is_a_frequency(table, one)):
            cure = table.options.add("columns", table.layout.label(index), _FREQUENCIES[0])
            yield f'{table.layout.title(index)} in {table.grid.name} was not read: {cure}, or set that to ""'
    others = sorted(row for reason, rows in table.dropped.items() if reason.startswith(ANOTHER_EVENT) for row in rows)
    named = {row: text for row, text in _remarks(table, others, _SPAN).items() if meaning(text) == "span"}
    # A text that stands in every row, such as the name of the task, says nothing of any one.
    general = set(named.values()).intersection(*(table.grid.rows[row] for row in (*table.rows, *others)))
    named = {row: text for row, text in named.items() if len(others) + len(table.rows) == 1 or text not in general}
    if named:
        listed = _at_a_span(replace(table, rows=list(named)), extents)
        if lost := {row: text for (row, text), known in zip(named.items(), listed, strict=True) if not known}:
            cure = f"give it a row of its own, or list the kinds to read with `where` in [{table.options.section}]"
            yield _doubt(table, lost, f"but no span is listed there: {cure}")


def called_free(table: Table) -> Bools:
    """The rows of a listing that one of its unread columns calls a span, by a word, a tick or a height."""
    free = np.zeros(len(table.rows), dtype=bool)
    for index in table.unread():
        words = set(words_in(as_text(cell_at(table.layout.headers, index))))
        of_spans = "span" in words and words <= _SPAN_HEADER
        if table.holds_numbers(index) and not of_spans:
            continue
        names, which = np.unique(list(map(as_text, table.cells(index))), return_inverse=True)
        said = np.array([meaning(name) == "span" or (of_spans and bool(_TICK.fullmatch(name))) for name in names])
        steps = (said * [{"start": 1, "end": -1}.get(part_of_span(name), 0) for name in names])[which]
        last_mark = steps[np.maximum.accumulate(np.arange(len(steps)) * (steps != 0))]
        # A text that stands in every row, such as the name of the task, says nothing of any one.
        free |= (said[which] | (last_mark > 0)) & (len(names) > 1)
    return free


def _is_a_frequency(table: Table, index: int) -> bool:
    words = set(words_in(as_text(cell_at(table.layout.headers, index))))
    return "hz" in words and not _OF_THE_SPAN.isdisjoint(words) and table.holds_numbers(index)


def _remarks(table: Table, rows: list[int], words: re.Pattern[str]) -> dict[int, str]:
    cells = table.grid.rows
    return {row: cell for row in rows for cell in cells[row] if isinstance(cell, str) and words.search(cell)}


def _doubt(table: Table, remarks: dict[int, str], what: str) -> str:
    first, *rest = remarks
    more = f" (see also {'rows' if rest[1:] else 'row'} {table.grid.row_numbers(rest)})" if rest else ""
    return f"{table.grid.place(first)} says {quoted(remarks[first])}{more}, {what}"


def _at_a_span(events: Table, extents: Extents) -> Bools:
    """Which events reach one of the spans. An event that cannot be placed reaches none."""
    nowhere = np.full(len(events.rows), np.nan)
    try:
        *kp, length = (events.column(n).readable_values() if events.has(n) else nowhere for n in (*KP_FIELDS, "length"))
    except InputError:
        return np.zeros(len(events.rows), dtype=bool)
    slack, start = max(extents.resolution, LEAST_TOLERANCE), np.fmin.reduce(kp)
    end = np.fmax.reduce([*kp, start + length])
    reached = (extents.start - slack <= end[:, None]) & (start[:, None] <= extents.start + extents.length + slack)
    return np.asarray(reached.any(axis=1))
