"""Writes sheets with XlsxWriter. Text stays text, and a sheet too long for Excel goes on in another."""

import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import chain, count, islice, takewhile
from pathlib import Path
from tempfile import TemporaryDirectory
from traceback import clear_frames
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from pipespan.display import VERDICT_COLOURS
from pipespan.export.workbook.headers import header
from pipespan.export.workbook.tables import Cell, Sheet

# Excel's limits: the rows under a header, the columns, and the letters in a sheet's name.
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_NAME = 1_048_575, 16_384, 31
_ROWS_MEASURED, _NARROWEST, _WIDEST = 200, 12, 60
# The format asks for a date. A fixed one keeps two runs alike.
_CREATED = datetime(2000, 1, 1)
_VERDICT_FILLS = {"pass": "#E7F4EC", "not assessed": "#FDF4DE", "fail": "#FBEAE8"}
_READABLE_TAB = "#1F5F99"
_NAMING = frozenset({"Phase", "Span", "Support", "Id", "Zone", "Assessment", "Place"})
_HEADER = {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#F3F5F7", "bottom": 1}


def write_sheets(sheets: Iterable[Sheet], title: str, path: Path) -> None:
    """Write the workbook. A disk that is full raises OSError."""
    content = io.BytesIO()
    with TemporaryDirectory(dir=path.parent, ignore_cleanup_errors=True) as scratch:
        book = Workbook(content, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        book.set_properties({"title": "".join(filter(str.isprintable, title)), "created": _CREATED})
        styles = {
            word: book.add_format({"bold": True, "font_color": colour, "bg_color": _VERDICT_FILLS[word]})
            for word, colour in VERDICT_COLOURS.items()
        }
        heading = book.add_format(_HEADER)
        for sheet in sheets:
            for headers, rows in _pages(sheet):
                page = book.add_worksheet(_free_name(header(sheet.name), {s.name.lower() for s in book.worksheets()}))
                numbers = [code and book.add_format({"num_format": code}) for code in sheet.formats or ()]
                _fill(page, headers, rows, heading, styles, numbers or [None] * len(headers))
                if sheet.formats:
                    page.set_tab_color(_READABLE_TAB)
        try:
            book.close()
        except FileCreateError as error:
            # This lets go of the half-written archive now. Left to the collector, it prints a traceback.
            clear_frames(error.args[0].__traceback__)
            raise error.args[0] from None
    path.write_bytes(content.getvalue())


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


def _fill(
    page: Any,
    headers: list[str],
    rows: Iterator[Sequence[Cell]],
    heading: Any,
    styles: dict[str, Any],
    numbers: Sequence[Any],
) -> None:
    first = list(islice(rows, _ROWS_MEASURED))
    widest = _WIDEST if len(headers) > 2 else 2 * _WIDEST
    for column, name in enumerate(headers):
        texts = [len(cell) for row in first if isinstance(cell := row[column], str)]
        page.set_column(column, column, min(max(_NARROWEST, len(name) // 2 + 5, *texts) + 1, widest))
        _write_text(page, 0, column, name, heading)
    page.set_row(0, 32)
    last = 0
    for last, row in enumerate(chain(first, rows), 1):
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                _write_text(page, last, column, str(cell), styles.get(cell))
            elif isinstance(cell, bool):
                page.write_boolean(last, column, cell)
            elif cell is not None and math.isfinite(cell):
                page.write_number(last, column, cell, numbers[column])
            elif cell is not None and math.isinf(cell):
                page.write_string(last, column, "infinite" if cell > 0 else "-infinite")
    # The columns that say which row this is stay in view too.
    page.freeze_panes(1, len(list(takewhile(_NAMING.__contains__, headers[:2]))))
    page.repeat_rows(0)
    page.autofilter(0, 0, last, len(headers) - 1)


def _write_text(page: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup. In pieces, it is escaped.
        page.write_rich_string(row, column, text[0], text[1], text[2:])
    elif text:
        page.write_string(row, column, text, style)
