"""Excel workbooks. Calamine reads the values, but gives errors and uncalculated formulas as blanks."""

import io
import re
import zipfile
from functools import partial
from xml.etree import ElementTree

from pipespan.errors import InputError
from pipespan.inputs.tables.formats import Sheets, check_unzipped, error_cell
from pipespan.inputs.tables.grid import UNSAVED, Cell, Row, check_size

_FILLED_CELL = re.compile(rb"""[<:]c\s(?:[^<>]{0,200}?\s)??r=["']([A-Za-z]{1,7})(\d{1,12})["'][^<>]{0,200}(?<!/)>""")
_FORMULA_OR_ERROR = re.compile(rb"""[<:]f[\s>/]|\st=["']e["']""")


def sheets(data: bytes, file: str) -> Sheets:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if any(name.endswith("workbook.bin") for name in archive.namelist()):
        raise InputError(f"{file} is a binary (xlsb) workbook. Save it as xlsx or CSV.")
    shared = (each for each in archive.infolist() if each.filename.endswith((".xml", ".rels")))
    check_unzipped(file, sum(each.file_size for each in shared if "/worksheets/" not in each.filename))
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): link.attrib["Target"] for link in links if link.attrib["Type"].endswith("/worksheet")}
    stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    found: Sheets = []
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        title, link = sheet.attrib["name"], next((v for key, v in sheet.items() if key.endswith("}id")), None)
        if part := parts.get(link):
            part = part[1:] if part.startswith("/") else part if part.startswith("xl/") else f"xl/{part}"
            found.append((title, sheet.get("state", "visible") != "visible", partial(_rows, data, title, part, stale)))
    return found


def _rows(data: bytes, title: str, part: str, stale: bool, name: str) -> list[Row]:
    from python_calamine import CalamineError, CalamineWorkbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unzipped(name, archive.getinfo(part).file_size)
        xml = archive.read(part)
    _check_extent(xml, name)
    try:
        sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(title)
        height, width = (index + 1 for index in sheet.end or (-1, -1))
        check_size(name, height, width, height * width)
        rows = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)] if height else []
    except CalamineError as error:
        raise ValueError(error) from None
    for row, column, text in _faults(xml, stale) if _FORMULA_OR_ERROR.search(xml) else []:
        check_size(name, row, column, 0)
        rows += [[] for _ in range(row - len(rows))]
        rows[row - 1] += [""] * (column - len(rows[row - 1]))
        rows[row - 1][column - 1] = text
    return list(rows)


def _check_extent(xml: bytes, name: str) -> None:
    # Calamine fills the whole rectangle out to the farthest cell, and the sheet's own note of it may be wrong.
    height, letters = 0, set()
    for match in _FILLED_CELL.finditer(xml):
        letters.add(match[1])
        height = max(height, int(match[2]))
    width = max((_column_number(each.decode()) for each in letters), default=0)
    check_size(name, height, width, height * width)


def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * int(26**power) for power, letter in enumerate(letters.upper()[::-1]))


def _faults(xml: bytes, stale: bool) -> list[tuple[int, int, str]]:
    """The row, the column and the text of each error and each formula with no saved value.

    Some programs save 0 for every formula, and mark the workbook as `stale` so that Excel calculates it on opening.
    """
    faults, zeros, calculated, row = [], [], False, 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column, space = int(element.get("r", row + 1)), 0, element.tag.removesuffix("row")
        for cell in element:
            column = _column_number(cell.get("r", "").rstrip("0123456789")) or column + 1
            value, kind = cell.findtext(f"{space}v"), cell.get("t")
            if kind == "e":
                faults.append((row, column, error_cell(value or "")))
            elif cell.find(f"{space}f") is None or kind == "inlineStr":
                continue
            elif value is None or (not value and kind != "str"):
                faults.append((row, column, UNSAVED))
            elif value == "0":
                zeros.append((row, column, UNSAVED))
            else:
                calculated = True
        element.clear()
    return faults + zeros if stale and not calculated else faults


def _cell(value: object) -> Cell:
    if type(value) is float or type(value) is int:
        return float(value)
    if isinstance(value, str | bool):
        return str(value).strip()
    return f"date {value}"
