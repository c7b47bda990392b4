"""OpenDocument spreadsheets.

A few bytes can repeat a cell a million times. Libraries spell out every repeat of every sheet on opening, so the cells
are read here, and the repeats are counted before they are made.
"""

import zipfile
from dataclasses import dataclass, field
from xml.parsers import expat

from pipespan.inputs.tables.formats import Sheets, check_unzipped, error_cell
from pipespan.inputs.tables.grid import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, UNSAVED, Cell, Row, check_size, is_error

_CELLS = ("table:table-cell", "table:covered-table-cell")


@dataclass
class _Sheet:
    title: str
    style: str
    rows: list[Row] = field(default_factory=list)
    height: int = 0
    width: int = 0
    cells: int = 0

    def fits(self) -> bool:
        return self.height <= MAX_ROWS and self.width <= MAX_COLUMNS and self.cells <= MAX_CELLS

    def load(self, name: str) -> list[Row]:
        check_size(name, self.height, self.width, self.cells)
        return self.rows


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[_Sheet] = []
        self.hidden_styles: set[str] = set()
        self.style, self.in_comment, self.in_text = "", False, False
        self.row_at = self.column_at = self.row_repeats = self.row_width = 0
        self.row: list[Cell] = []
        self.cell: dict[str, str] = {}
        self.text: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.cell, self.text = attributes, []
        elif tag in ("text:p", "text:s", "text:tab", "text:line-break") and not self.in_comment:
            self.in_text = True
            self.text.append(" ")
        elif tag == "table:table-row":
            self.row, self.column_at, self.row_width = [], 0, 0
            self.row_repeats = max(int(attributes.get("table:number-rows-repeated", 1)), 1)
        elif tag == "table:table":
            self.sheets.append(_Sheet(attributes.get("table:name", ""), attributes.get("table:style-name", "")))
            self.row_at = 0
        elif tag == "office:annotation":
            self.in_comment = True
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def characters(self, text: str) -> None:
        if self.in_text:
            self.text.append(text)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell()
        elif tag == "text:p":
            self.in_text = False
        elif tag == "table:table-row":
            self._end_row(self.sheets[-1])
        elif tag == "office:annotation":
            self.in_comment = False

    def _end_cell(self) -> None:
        value, repeats = self._value(), max(int(self.cell.get("table:number-columns-repeated", 1)), 1)
        if value != "":
            self.row_width = self.column_at + repeats
            if self.row_width <= MAX_COLUMNS:
                self.row += [""] * (self.column_at - len(self.row)) + [value] * repeats
        self.column_at += repeats

    def _end_row(self, sheet: _Sheet) -> None:
        if self.row_width:
            sheet.height, sheet.width = self.row_at + self.row_repeats, max(sheet.width, self.row_width)
            sheet.cells += self.row_width * self.row_repeats
            if sheet.fits():
                sheet.rows += [()] * (self.row_at - len(sheet.rows))
                sheet.rows += [self.row] * self.row_repeats
        self.row_at += self.row_repeats

    def _value(self) -> Cell:
        cell, text = self.cell, "".join(self.text).strip()
        kind, is_formula = cell.get("office:value-type"), "table:formula" in cell
        if cell.get("calcext:value-type") == "error" or (is_formula and is_error(text)):
            return error_cell(text)
        if kind in ("float", "percentage", "currency") and "office:value" in cell:
            return float(cell["office:value"])
        if kind in ("date", "time"):
            return f"date {cell.get('office:date-value', text).replace('T', ' ')}"
        if is_formula and not self.text and kind != "string":
            return UNSAVED
        return text or cell.get("office:string-value", "").strip()


def sheets(archive: zipfile.ZipFile, file: str) -> Sheets:
    check_unzipped(file, archive.getinfo("content.xml").file_size)
    reader, parser = _Reader(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.characters
    with archive.open("content.xml") as content:
        parser.ParseFile(content)
    return [(sheet.title, sheet.style in reader.hidden_styles, sheet.load) for sheet in reader.sheets]
