"""A free-span survey: a list of spans, or a listing of events that has spans among them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from pipespan.arrays import Floats
from pipespan.errors import InputError
from pipespan.inputs.tables.account import account_for, ask_about_lines
from pipespan.inputs.tables.events import SpanRows, span_events
from pipespan.inputs.tables.extents import KP_FIELDS, Extents, by_span, span_extents
from pipespan.inputs.tables.grid import as_text, is_comment, is_missing
from pipespan.inputs.tables.headers import Field, parse_header
from pipespan.inputs.tables.options import TableOptions
from pipespan.inputs.tables.remarks import doubts_in_remarks
from pipespan.inputs.tables.rows import NOT_DATA
from pipespan.inputs.tables.seabed import DEPTH, EASTING, NORTHING, depth_at, depth_values
from pipespan.inputs.tables.span_data import FIELDS, span_data
from pipespan.inputs.tables.table import Table, TableKind, read_table
from pipespan.model.tables import TableReading

MAX_GAP = 30.0

_PAIRED_DEPTHS = tuple(map(depth_at, ("min", "max", "start", "end", "left", "right")))
_ENDS = ("start", "end")
_DEPTHS = ("depth", *(field.name for field in _PAIRED_DEPTHS))
_NOT_THE_START = "end mid max min height gap easting northing depth distance position location next"
_FIELDS = (
    Field("id", None, "name,tag,ref,reference,identifier,anomaly|event id;no,number,#,span,free span,item"),
    Field(
        "kp_start",
        "m",
        "kp1,kp 1;kp,start,kilometre|kilometer point|post",
        hints="kp km distance position location",
        poorer=_NOT_THE_START,
    ),
    Field("event", None, incidental=True),
    Field("kp_end", "m", "kp2,kp 2;end"),
    Field("kp_mid", "m", "mid point kp;mid"),
    Field("length", "m", ";l", hints="length", poorer="pipe pipeline route section effective min d od"),
    Field(
        "gap",
        "m",
        "max|mean| gap|height|clearance,max| gap height,max| seabed gap|clearance|height;e,max| h",
        hints="gap height clearance",
        poorer="min start end kp position location d od",
    ),
    replace(
        DEPTH,
        names=f"{DEPTH.names};seabed level|elevation,elevation,z",
        hints=f"{DEPTH.hints} elevation level",
        poorer=f"{DEPTH.poorer} adjacent adj madj elevation level",
        default="the case's depth is used",
    ),
    *_PAIRED_DEPTHS,
    *(Field(f"level_{end}", "m", f"{end} pipe|top|bop elevation,{end} top of pipe elevation") for end in _ENDS),
    replace(EASTING, names=f"start easting|x;mid easting|x,{EASTING.names.removesuffix(',e')}"),
    replace(NORTHING, names=f"start northing|y;mid northing|y,{NORTHING.names.removesuffix(',n')}"),
    Field("easting_end", "m", "end x", incidental=True),
    Field("northing_end", "m", "end y", incidental=True),
    *FIELDS,
)
_SAYS_NONE = re.compile(r"\b(no|nil|none|zero|not)\b", re.I)
_ELSEWHERE = re.compile(
    r"\b(see|refer|attach\w*|overleaf|separate\w*|to follow|pending|awaiting|tb[acd]"
    r"|not (yet|surveyed|available|processed))\b",
    re.I,
)
_SIZES = (("length", "kp_end", "easting_end"), ("gap",))
# A register has no KP, and a listing of start and end rows may have no length.
SURVEY = TableKind(_FIELDS, (KP_FIELDS, *_SIZES), (_SIZES, (("kp_start",), ("gap",))), titles="span", may_be_empty=True)


@dataclass(frozen=True)
class Survey:
    """Spans in the file's order, in metres. `kp_start` is the lower end, and `depth` is NaN where not given.

    `levels` holds the pipe's elevation at the lower and the higher KP of each span, or NaN.
    `kp_resolution` is the step to which KP is rounded. Without `placed`, the table has no KP and these are made up.
    `own` holds any other keys of [[spans]] that the table gives for each span.
    """

    ids: tuple[str, ...]
    kp_start: Floats
    length: Floats
    gap: Floats
    depth: Floats
    levels: Floats
    places: tuple[str, ...]
    kp_resolution: float
    placed: bool
    reading: TableReading
    warnings: tuple[str, ...]
    own: Sequence[Mapping[str, Any]] = ()


def read_survey(path: Path, options: TableOptions) -> Survey:
    return survey_in(read_table(path, options, SURVEY))


def survey_in(table: Table) -> Survey:
    """The spans of one survey of one pipeline."""
    table, spans = span_events(table)
    ask_about_lines(table)
    if not spans:
        table = _confirmed_empty(table)
    table, extents = span_extents(table, spans)
    gap, (table, depth) = _gaps(table, spans), _depths(table, spans)
    table, levels = _levels(table, spans, extents)
    table, own = span_data(table, spans, extents.backward)
    table, ids = _ids(table, spans)
    settled = ("depth",) * any(map(table.has, _DEPTHS)) + ("kp_start",) * extents.placed
    if not extents.placed:
        fields = [replace(f, default="each span stands alone") if f.name == "kp_start" else f for f in _FIELDS]
        table = replace(table, kind=replace(table.kind, fields=fields))
    places = tuple(table.place(span.rows[0]) for span in spans)
    record = account_for(table.doubted(*doubts_in_remarks(table, extents)), settled=settled)
    return Survey(
        ids, extents.start, extents.length, gap, depth, levels, places, extents.resolution, extents.placed, *record, own
    )


def _confirmed_empty(table: Table) -> Table:
    """No spans is a result, so it must not come of rows that could not be split into their columns."""
    if others := table.source.sheets_with_numbers:
        raise InputError(
            f'{table.grid.name} lists no spans, but sheet "{others[0]}" has numbers. If the spans are there, name it as'
            f" the sheet. If there are none, {table.options.add('sheet', table.grid.sheets[0])}."
        )
    for row in table.dropped.get(NOT_DATA, []):
        text = " ".join(map(as_text, table.grid.rows[row]))
        is_full = sum(not is_missing(cell) for cell in table.grid.rows[row]) >= len(table.layout.columns)
        if (is_full or len(re.findall(r"\d+(?:[.,/:-]\d+)*", text)) > 1) and not _SAYS_NONE.search(text):
            raise InputError(
                f"{table.grid.place(row)} may be a span, but has no numbers under the headers, and no other row has."
                " Put them in their columns, or start the row with # if it is a note."
            )
    for row, cells in enumerate(table.grid.rows):
        if not is_comment(cells) and _ELSEWHERE.search(" ".join(map(as_text, cells))):
            cure = "Name the file that has them, or start that row with # if there are none"
            table = table.doubted(f"{table.grid.place(row)} suggests that the spans are listed elsewhere. {cure}")
            break
    return table.warned(f"{table.grid.name} lists no spans.").noted("The survey lists no spans.")


def _gaps(table: Table, spans: Sequence[SpanRows]) -> Floats:
    column = table.columns["gap"]
    gaps = column.values(allow_missing=True)
    column.refuse_any(gaps < 0, "is negative. Give the clear height under the pipe, or delete the row if it is buried.")
    column.refuse_any(gaps > MAX_GAP, f"is a gap of over {MAX_GAP:g} m. Check the value and the unit.")
    gap = by_span(gaps, spans, np.fmax)
    if np.isnan(gap).any():
        place = column.place(spans[int(np.isnan(gap).argmax())].rows[0])
        raise InputError(f"{place}: the value is missing. Fill it in, or delete the row.")
    return gap


def _depths(table: Table, spans: Sequence[SpanRows]) -> tuple[Table, Floats]:
    """Of several depths the least is taken, since waves are strongest there."""
    if any(name in table.options.columns for name in _DEPTHS):
        table = table.without(*(name for name in _DEPTHS if name not in table.options.columns))
    empty = [name for name in _DEPTHS if table.has(name) and all(map(is_missing, table.column(name).cells))]
    table = table.without(*empty) if spans else table
    found = [depth_values(table.columns[name]) for name in _DEPTHS if table.has(name)]
    least = np.fmin.reduce([np.full(len(table.rows), np.nan), *(depth for depth, _ in found)])
    if len(found) > 1:
        table = table.noted("Each span takes the least of its depths.")
    return table.warned(*(text for _, texts in found for text in texts)), by_span(least, spans, np.fmin)


def _levels(table: Table, spans: Sequence[SpanRows], extents: Extents) -> tuple[Table, Floats]:
    names = [f"level_{end}" for end in _ENDS]
    # "Start Level" could as well be the seabed's, or a depth.
    sure = [n for n in names if table.has(n) and "elevation" in parse_header(table.column(n).header).words]
    if not all(name in sure or table.options.columns.get(name) for name in names):
        return table.without(*names), np.full((len(spans), 2), np.nan)
    columns = [table.columns[name] for name in names]
    levels = np.column_stack([by_span(column.values(allow_missing=True), spans, np.fmin) for column in columns])
    levels[np.isnan(levels).any(axis=1)] = np.nan
    if (steep := np.abs(levels[:, 1] - levels[:, 0]) > extents.length).any():
        columns[1].refuse(spans[int(steep.argmax())].rows[0], "tilts the span by over 45 degrees. Check both levels.")
    return table, np.where(extents.backward[:, None], levels[:, ::-1], levels)


def _ids(table: Table, spans: Sequence[SpanRows]) -> tuple[Table, tuple[str, ...]]:
    index = next((index for field, index in table.layout.columns.items() if field.name == "id"), None)
    if index is None or table.selectors.get(index) == "event":
        return table.without("id"), tuple(f"S{number:03d}" for number in range(1, len(spans) + 1))
    texts, seen = table.texts(index), dict[str, int]()
    for span in spans:
        at = span.rows[0]
        name = next((texts[row] for row in span.rows if texts[row]), f"row{table.rows[at] + 1}")
        if name in seen:
            row = table.grid.row_numbers([seen[name]])
            table.column("id").refuse(at, f"is also the id in row {row}. Give each span its own.")
        seen[name] = table.rows[at]
    if table.grid.encoding_guessed and (odd := next((name for name in seen if not name.isascii()), None)):
        table = table.warned(
            f'{table.grid.name} is not UTF-8, so its code page was guessed. If "{odd}" looks wrong, save it as UTF-8'
            f" or name the code page, for example: {table.options.add('encoding', 'cp1250')}."
        )
    return table, tuple(seen)
