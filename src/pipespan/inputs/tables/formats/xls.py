"""Workbooks of Excel 97 to 2003."""

import io
from functools import partial
from typing import Any

from pipespan.inputs.tables.formats import Sheets, error_cell
from pipespan.inputs.tables.grid import UNSAVED, Cell, Row, check_size

# The record in which a spreadsheet program says that it calculated the workbook. Other writers leave formulas empty.
_CALCULATED = b"\xc1\x01\x08\x00\xc1\x01"


def sheets(data: bytes) -> Sheets:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, ragged_rows=True, logfile=io.StringIO())
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError) as error:
        raise ValueError(error) from None
    blank = "" if _CALCULATED in data else UNSAVED
    return [(each.name, bool(each.visibility), partial(_rows, each, book.datemode, blank)) for each in book.sheets()]


def _rows(sheet: Any, epoch: int, blank: str, name: str) -> list[Row]:
    import xlrd

    def read(kind: int, value: Any) -> Cell:
        if kind == xlrd.XL_CELL_NUMBER:
            return float(value)
        if kind == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(value, ""))
        if kind == xlrd.XL_CELL_DATE:
            in_range = 0 <= value < 2.9e6
            return f"date {xlrd.xldate_as_datetime(value, epoch)}".removesuffix(" 00:00:00") if in_range else "###"
        if kind == xlrd.XL_CELL_BOOLEAN:
            return str(bool(value))
        return blank if kind == xlrd.XL_CELL_TEXT and not value else str(value).strip()

    check_size(name, sheet.nrows, sheet.ncols, sum(map(sheet.row_len, range(sheet.nrows))))
    return [list(map(read, sheet.row_types(row), sheet.row_values(row))) for row in range(sheet.nrows)]
