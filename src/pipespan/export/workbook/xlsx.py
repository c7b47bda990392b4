"""Writes sheets. Text stays text, and a sheet too long for Excel goes on in another.

XlsxWriter makes the workbook with its headers and formats. The rows, over which it takes five times as long, are put
in afterwards.
"""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import chain, count, islice, takewhile
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter import Workbook

from pipespan.display import VERDICT_COLOURS
from pipespan.export.workbook.headers import header
from pipespan.export.workbook.rows import rows_xml
from pipespan.export.workbook.tables import Cell, Sheet

# Excel's limits: the rows under a header, the columns, and the letters in a sheet's name.
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_NAME = 1_048_575, 16_384, 31
_ROWS_MEASURED, _NARROWEST, _WIDEST = 200, 12, 60
# The format asks for a date. A fixed one keeps two runs alike.
_CREATED = datetime(2000, 1, 1)
_VERDICT_FILLS = {"pass": "#E7F4EC", "not assessed": "#FDF4DE", "fail": "#FBEAE8"}
_READABLE_TAB = "#1F5F99"
_NAMING = frozenset({"Phase", "Span", "Support", "Id", "Zone", "Assessment", "Place"})
_DIMENSION = re.compile(rb'(<dimension ref=")(?:[A-Z]+1:)?([A-Z]+)1')
_HEADER = {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#F3F5F7", "bottom": 1}


def write_sheets(sheets: Iterable[Sheet], title: str, path: Path) -> None:
    """Write the workbook. A disk that is full raises OSError."""
    frame, bodies = io.BytesIO(), dict[str, tuple[list[bytes], int]]()
    book = Workbook(frame, {"in_memory": True})
    book.set_properties({"title": "".join(filter(str.isprintable, title)), "created": _CREATED})
    heading = book.add_format(_HEADER)
    verdicts = {
        word: _style(book, bold=True, font_color=colour, bg_color=_VERDICT_FILLS[word])
        for word, colour in VERDICT_COLOURS.items()
    }
    for sheet in sheets:
        for headers, rows in _pages(sheet):
            page = book.add_worksheet(_free_name(header(sheet.name), {s.name.lower() for s in book.worksheets()}))
            numbers = [_style(book, num_format=code) if code else 0 for code in sheet.formats or ()]
            first = list(islice(rows, _ROWS_MEASURED))
            body = rows_xml(chain(first, rows), numbers or [0] * len(headers), verdicts)
            _lay_out(page, headers, first, body[1], heading)
            bodies[f"xl/worksheets/sheet{len(bodies) + 1}.xml"] = body
            if sheet.formats:
                page.set_tab_color(_READABLE_TAB)
    book.close()
    path.write_bytes(_with_rows(frame, bodies))


def _style(book: Any, **properties: Any) -> int:
    """The number by which cells name a format. XlsxWriter writes only those whose number has been asked for."""
    return book.add_format(properties)._get_xf_index()


def _with_rows(frame: io.BytesIO, bodies: dict[str, tuple[list[bytes], int]]) -> bytes:
    content = io.BytesIO()
    with ZipFile(frame) as parts, ZipFile(content, "w", ZIP_DEFLATED, compresslevel=1) as book:
        for name in parts.namelist():
            rows, count = bodies.pop(name, ([], 0))
            before, end, after = parts.read(name).partition(b"</sheetData>")
            if count:
                before = _DIMENSION.sub(rb"\g<1>A1:\g<2>%d" % (count + 1), before)
            # A part that is opened by its name gets a fixed date.
            with book.open(name, "w", force_zip64=sum(map(len, rows)) > 1 << 30) as part:
                part.writelines([before, *rows, end, after])
    return content.getvalue()


def _pages(sheet: Sheet) -> Iterator[tuple[list[str], Iterator[Sequence[Cell]]]]:
    headers, rows = [key if sheet.formats else header(key) for key in sheet.keys], iter(sheet.rows)
    if sheet.upright or len(headers) > _MOST_COLUMNS:
        columns = list(rows)
        values = ["Value"] if len(columns) == 1 else [str(number + 1) for number in range(len(columns))]
        headers, rows = ["Item", *values], zip(headers, *columns, strict=True)
    yield headers, islice(rows, _MOST_ROWS)
    for first in rows:
        yield headers, chain([first], islice(rows, _MOST_ROWS - 1))


def _free_name(wanted: str, taken: set[str]) -> str:
    name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", wanted).strip()
    endings = (f" {number}" if number > 1 else "" for number in count(1))
    return next(free for end in endings if (free := name[: _LONGEST_NAME - len(end)] + end).lower() not in taken)


def _lay_out(page: Any, headers: list[str], first: Sequence[Sequence[Cell]], count: int, heading: Any) -> None:
    widest = _WIDEST if len(headers) > 2 else 2 * _WIDEST
    for column, name in enumerate(headers):
        texts = [len(cell) for row in first if isinstance(cell := row[column], str)]
        page.set_column(column, column, min(max(_NARROWEST, len(name) // 2 + 5, *texts) + 1, widest))
        _write_text(page, 0, column, name, heading)
    page.set_row(0, 32)
    # The columns that say which row this is stay in view too.
    page.freeze_panes(1, len(list(takewhile(_NAMING.__contains__, headers[:2]))))
    page.repeat_rows(0)
    page.autofilter(0, 0, count, len(headers) - 1)


def _write_text(page: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup. In pieces, it is escaped.
        page.write_rich_string(row, column, text[0], text[1], text[2:])
    elif text:
        page.write_string(row, column, text, style)
