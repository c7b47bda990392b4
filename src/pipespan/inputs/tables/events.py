"""An event listing: spans among anodes, debris and burials, each on one row or on a start row and an end row."""

from collections.abc import Sequence
from typing import NamedTuple

from pipespan.errors import InputError
from pipespan.inputs.tables.event_names import Meaning, Part, is_misspelt_span, meaning, part_of_span
from pipespan.inputs.tables.grid import as_text, cell_at, is_error, is_missing, quoted
from pipespan.inputs.tables.headers import columns_named, parse_header
from pipespan.inputs.tables.rows import NOT_DATA, check_widths
from pipespan.inputs.tables.table import Table, is_value
from pipespan.inputs.tables.vocabulary import word_set, words_in
from pipespan.wording import counted, listing

ANOTHER_EVENT = "another event"
# A header made of these words alone heads the kinds of the events.
_KIND_WORDS = word_set(
    "event events feature observation anomaly incident finding type kind code category class classification sub subtype"
    " subcode primary secondary main description desc name item eventtype eventcode"
)
_SURELY_EVENTS = word_set("event events feature observation eventtype eventcode")
_REMARKS = word_set("comment comments remark remarks note notes cause action recommendation reason location")


class SpanRows(NamedTuple):
    """The rows of one span, as indices into the table. `start` and `end` are those that mark its ends, if any do."""

    rows: list[int]
    start: int | None = None
    end: int | None = None


def span_events(table: Table) -> tuple[Table, list[SpanRows]]:
    """The table with the rows of spans alone, and which of them belong together."""
    named = [index for field, index in table.layout.columns.items() if field.name == "event"]
    table = table.without("event")
    columns = named if "event" in table.options.columns else _kind_columns(table)
    _refuse_wordy_spans(table, columns)
    if columns and not any(index in table.selectors for index in columns):
        table = _spans_only(table.selected_by(columns, "event"), columns)
    elif columns:
        table = _with_lost_spans_named(table.selected_by(columns, "event"), columns)
    marks = [index for index in table.unread() if _marks_ends(table, index)]
    texts = [table.texts(index) for index in (*columns, *marks)]
    parts = [_part(cells) for cells in zip(*texts, strict=True)]
    if not {"start", "end"} & set(parts) or _has_both_ends(table):
        return table, [SpanRows([index]) for index in range(len(table.rows))]
    spans = _paired(table, parts)
    note = f"Start and end rows were joined, and give {counted(len(spans), 'span')}."
    return table.selected_by(marks, "event").noted(note), spans


def _header_words(table: Table, index: int) -> frozenset[str]:
    return frozenset(words_in(as_text(cell_at(table.layout.headers, index))))


def _kind_columns(table: Table) -> list[int]:
    """The columns that are headed as kinds, or else one whose every cell names an event."""
    ids = [index for field, index in table.layout.columns.items() if field.name == "id"]
    candidates = [index for index in (*table.selectors, *table.unread()) if not _header_words(table, index) & _REMARKS]
    headed = [
        index
        for index in candidates
        if (words := _header_words(table, index))
        and words <= _KIND_WORDS
        and (index in table.selectors or not table.holds_numbers(index) or words & {"code", "type", "eventcode"})
    ]
    coded = [index for index in headed if not _header_words(table, index) <= {"description", "desc", "name", "item"}]
    if any(_meanings(table, index) - {"unknown"} for index in coded):
        return [index for index in headed if index in coded or index in table.selectors]
    for index in (*candidates, *ids, *(index for index in table.unread() if index not in candidates)):
        found, cells = _meanings(table, index), list(map(as_text, table.cells(index)))
        brief = all(len(cell.split()) <= 4 for cell in cells)
        has_ends = {"start", "end"} <= set(map(part_of_span, cells)) and "span" in found
        if index in headed and "span" in found and all(cells) and ("other" in found or has_ends):
            return [index]
        if brief and "unknown" not in found and (has_ends or (len(found) == 2 and index in candidates)):
            return [index]
    sure = [
        index for index in coded if _header_words(table, index) & _SURELY_EVENTS and not _numbers_rows(table, index)
    ]
    return [index for index in coded if index in table.selectors or index in sure]


def _numbers_rows(table: Table, index: int) -> bool:
    """Whether the column holds a tag for each row, such as E001 and E002, and no kinds."""
    texts = list(map(as_text, table.cells(index)))
    return len(set(texts)) == len(texts) and len({text.rstrip("0123456789") for text in texts}) == 1


def _refuse_wordy_spans(table: Table, columns: list[int]) -> None:
    """A row such as "Freespan, TBC, TBC" is no footer."""
    for row in table.dropped.get(NOT_DATA, []):
        cells = table.grid.rows[row]
        named = any(words_in(as_text(cell_at(cells, index))) in (("span",), ("fs",)) for index in columns)
        if named and row >= table.layout.header_rows.stop and sum(cell != "" for cell in cells) > 1:
            raise InputError(f"{table.grid.place(row)} is a span with no numbers. Fill them in, or delete the row.")


def _with_lost_spans_named(table: Table, columns: list[int]) -> Table:
    """No pass can come of a `where` that keeps one name for a span and drops another."""
    wanted = table.options.where
    for index in (index for index in columns if table.selectors[index] == "where"):
        values = next(v for header, v in wanted.items() if columns_named(header, table.layout.headers) == [index])
        dropped = (cell_at(table.grid.rows[row], index) for rows in table.dropped.values() for row in rows)
        names = [name for name in dict.fromkeys(map(as_text, dropped)) if meaning(name) == "span"]
        if lost := [quoted(name) for name in names if not any(is_value(name, value) for value in values)]:
            cure = "add them to its list, or delete their rows"
            table = table.doubted(
                f"`where` leaves {listing(lost)} out of {table.grid.name}, which may be spans too: {cure}"
            )
    return table


def _meanings(table: Table, index: int) -> set[Meaning]:
    return {meaning(as_text(cell)) for cell in set(table.cells(index))}


def _marks_ends(table: Table, index: int) -> bool:
    """Whether the column says no more than "Start" or "End", beside that of the kinds."""
    words = {words_in(as_text(cell)) for cell in set(table.cells(index))} - {(), ("max",), ("mid",)}
    return words == {("start",), ("end",)} or (
        words == {("s",), ("e",)} and {"start", "end"} <= parse_header(table.layout.label(index)).words
    )


def _filled(table: Table, *names: str) -> list[bool]:
    """Whether each row has something other than zero in one of these fields."""
    columns = [table.column(name).cells for name in names if table.has(name)]
    return [
        any(not is_missing(c[at]) and (is_error(c[at]) or bool(as_text(c[at]).strip("0.,"))) for c in columns)
        for at in range(len(table.rows))
    ]


def _has_both_ends(table: Table) -> bool:
    return table.has("kp_start") and table.has("kp_end") and all(_filled(table, "kp_start") + _filled(table, "kp_end"))


def _spans_only(table: Table, columns: list[int]) -> Table:
    """Leave out other events. A kind that is not known is a doubt, if it has a span's height or nearly its name."""
    check_widths(table.layout, table.rows, table.options)
    rows = list(zip(*(table.texts(index) for index in columns), strict=True))
    found = [{meaning(text) for text in row} for row in rows]
    kinds = ["span" if "span" in each else "other" if "other" in each else "unknown" for each in found]
    main = max(range(len(columns)), key=lambda at: sum(meaning(row[at]) == "span" for row in rows))
    names, high, title = [row[main] for row in rows], _filled(table, "gap"), table.layout.title(columns[main])
    # In a table whose sizes are headed as those of spans, a "Crossing" or a "Boulder" may be what causes one.
    of_spans = any("span" in words_in(table.column(name).header) for name in ("length", "gap") if table.has(name))
    sure = not of_spans and any(word.startswith("event") for at in columns for word in _header_words(table, at))
    if set(kinds) == {"unknown"} and len(set(names)) == 1:
        return table.noted(f"Every row is {quoted(names[0])} under {title}, and was read as a span.")
    doubtful = ("unknown",) if "span" in kinds or sure else ("unknown", "other")
    long = _filled(table, "length", "kp_end") if "span" not in kinds else high
    known = list(dict.fromkeys(name for name, each in zip(names, kinds, strict=True) if each == "span"))
    unknown = list(dict.fromkeys(name for name, each in zip(names, kinds, strict=True) if each == "unknown" and name))
    misspelt = {name for name in unknown if is_misspelt_span(name, known[:8])}
    for at, kind in enumerate(kinds):
        if kind in doubtful and (high[at] or (kind == "unknown" and (long[at] or names[at] in misspelt))):
            advice = table.options.add("where", [*known[:8], names[at]], table.layout.label(columns[main]))
            table = table.doubted(
                f"{table.place(at)}, {title}: {quoted(names[at]) if names[at] else 'an empty cell'} may or may not be a"
                f" span. List the kinds that are spans, and no others: {advice}."
                f" The kinds here are {listing(list(map(quoted, dict.fromkeys(names))), 12)}."
                f" If every row is a span, {table.options.add('columns', '', 'event')}."
            )
            break
    sized = [quoted(name) for name, kind, tall in zip(names, kinds, high, strict=True) if kind == "other" and tall]
    if named := list(dict.fromkeys([*sized, *map(quoted, unknown)])):
        table = table.warned(
            f"{table.grid.name}: the events {listing(named, 12)} were not taken as spans. If the pipe hangs free at"
            f" any, list the kinds to read with `where` in [{table.options.section}]."
        )
    others = listing([quoted(n) for n in dict.fromkeys(n for n, k in zip(names, kinds, strict=True) if k != "span")])
    return table.keep((kind == "span" for kind in kinds), f"{ANOTHER_EVENT} ({others})")


def _part(cells: Sequence[str]) -> Part:
    return next((part for part in map(part_of_span, cells) if part != "whole"), "whole")


def _paired(table: Table, parts: list[Part]) -> list[SpanRows]:
    """Each start row with the next end row, and the rows between them. A lone one must give the length."""
    long = _filled(table, "length")
    marked = [part for part in parts if part in ("start", "end")]
    # A line that was surveyed against its KP and then sorted has each end first. Only lengths can confirm that.
    backward = marked == ["end", "start"] * (len(marked) // 2) and 2 * sum(long) >= len(marked)
    opens, closes = ("end", "start") if backward else ("start", "end")
    spans: list[SpanRows] = []
    for at in _by_id(table, parts):
        is_open = bool(spans) and spans[-1].start is not None and spans[-1].end is None
        if parts[at] == closes and is_open:
            spans[-1] = SpanRows([*spans[-1].rows, at], spans[-1].start, at)
        elif is_open and (parts[at] == "within" or (parts[at] == "whole" and not long[at])):
            spans[-1].rows.append(at)
        else:
            spans.append(SpanRows([at], at if parts[at] == opens else None, at if parts[at] == closes else None))
    for span in spans:
        if (span.start is None) != (span.end is None) and not any(long[at] for at in span.rows):
            lacking = "end" if parts[span.rows[0]] == "start" else "start"
            raise InputError(
                f"{table.place(span.rows[0])}: this span has no {lacking} row and no length. Add one of the two."
            )
    return spans


def _by_id(table: Table, parts: list[Part]) -> list[int]:
    """The rows in order, but with those of one id together where each id has one start and one end."""
    groups: dict[str, list[int]] = {}
    for at, cell in enumerate(table.column("id").cells if table.has("id") else []):
        groups.setdefault(as_text(cell), []).append(at)
    paired = all([parts[at] for at in rows].count(end) == 1 for rows in groups.values() for end in ("start", "end"))
    return [at for rows in groups.values() for at in rows] if groups and paired else list(range(len(parts)))
