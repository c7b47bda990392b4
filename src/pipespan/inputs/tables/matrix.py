"""A scatter table laid out as a matrix, with Hs down the side and Tp along the top, or the other way round."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from pipespan.errors import InputError
from pipespan.inputs.tables.bins import is_bin
from pipespan.inputs.tables.grid import (
    MAX_TITLE_ROWS,
    SPACES,
    Cell,
    Grid,
    Row,
    as_text,
    cell_at,
    error_complaint,
    is_comment,
    is_error,
    is_summary,
    looks_numeric,
    quoted,
)
from pipespan.inputs.tables.headers import Field, unit_name
from pipespan.inputs.tables.numbers import Column, table_mark
from pipespan.inputs.tables.options import TableOptions
from pipespan.inputs.tables.rows import NOT_DATA, left_out
from pipespan.inputs.tables.source import Source
from pipespan.model.tables import FieldReading, RowsLeftOut, TableReading

MAX_CLASSES = 200

_PARTIAL = "swell wind windsea sea max"
HS = Field(
    "hs",
    "m",
    "hm0,hsig,h s,swh,vhm0,hs| significant|sig wave height;total hs|hm0;wave height",
    hints="hs hm0",
    poorer=_PARTIAL,
)
TP = Field("tp", "s", "t p,pp1d,vtpk,tp|spectral| peak wave| period;total tp", hints="tp", poorer=_PARTIAL)
PROBABILITY = Field(
    "probability",
    "",
    "prob,occurrence,occurrences,probability|frequency of occurrence,frequency,count,counts,percent,per cent,"
    "percentage,fraction,%,no|number of occurrences|observations;p,n,number,hours,weight",
    hints="probability prob occurrence occurrences occ count counts freq percent pct share",
    poorer="count counts occurrence occurrences occ percent pct share prob probability freq",
)

_UNIT = r"(?![a-z0-9])(?:[ _,]*(?:[(\[]([^()\[\]]{1,12})[)\]]|(?:in )?(m|ft|s)\b))?"
_LABELS = {
    "hs": re.compile(rf"(?<![a-z])(?:h_?s|hm0|hsig|significant wave height){_UNIT}", re.I),
    "tp": re.compile(rf"(?<![a-z])(?:t_?p|peak (?:wave )?period){_UNIT}", re.I),
    "tz": re.compile(
        rf"(?<![a-z])(?:t_?z|tm?0[12]|tm|zero[- ]?(?:up)?[- ]?crossing|mean (?:wave )?period){_UNIT}", re.I
    ),
}


class _Label(NamedTuple):
    name: str
    unit: str
    row: int
    column: int
    offset: int


@dataclass(frozen=True)
class Matrix:
    """The classes along the top are in row `top`, and those down the side in column `side`."""

    grid: Grid
    top: int
    side: int

    def labels(self) -> list[_Label]:
        """Each mention of Hs, Tp or Tz above or beside the numbers, in reading order."""
        return sorted(
            (
                _Label(name, match[1] or match[2] or "", row, column, match.start())
                for row, cells in enumerate(self.grid.rows[: self.top + MAX_TITLE_ROWS])
                for column, cell in enumerate(cells if row <= self.top else cells[: self.side + 1])
                if isinstance(cell, str)
                for name, pattern in _LABELS.items()
                for match in pattern.finditer(cell)
            ),
            key=lambda label: label[2:],
        )


def refuse_zero_crossing(grid: Grid) -> None:
    """Refuse a grid that speaks of Tz and never of Tp."""
    texts = [
        (row, cell) for row, cells in enumerate(grid.rows[:MAX_TITLE_ROWS]) for cell in cells if isinstance(cell, str)
    ]
    if not any(_LABELS["tp"].search(text) for _, text in texts):
        for row, text in texts:
            if _LABELS["tz"].search(text):
                raise zero_crossing_error(f"{grid.place(row)}, {quoted(text)}")


def zero_crossing_error(place: str) -> InputError:
    return InputError(
        f"{place}: this is a zero-crossing or mean period, and the peak period Tp is needed. Convert the periods and"
        " head them Tp. For a JONSWAP spectrum, Tp is 1.29 Tz at a peak factor of 3.3, and 1.41 Tz at 1."
    )


def is_zero_crossing(header: str) -> bool:
    return _LABELS["tz"].search(header) is not None and _LABELS["tp"].search(header) is None


def find_matrix(grid: Grid) -> Matrix | None:
    """The first row of two or more classes that has a class under its corner."""
    for top, row in enumerate(grid.rows[:MAX_TITLE_ROWS]):
        bins = [index for index, cell in enumerate(row) if is_bin(cell)]
        if len(bins) < 2:
            continue
        below = (cell_at(each, max(bins[0] - 1, 0)) for each in grid.rows[top + 1 : top + 4])
        if bins[0] == 0:
            return None
        if any(map(is_bin, below)):
            return Matrix(grid, top, bins[0] - 1)
    return None


def matrix_columns(
    matrix: Matrix, source: Source, options: TableOptions
) -> tuple[dict[str, Column], TableReading, list[str]]:
    """The matrix as the three columns of a list, with its record and its warnings."""
    if options.where:
        raise InputError(f"{matrix.grid.name} is a matrix, which has no columns for {options.section}.where to name.")
    if source.question:
        raise InputError(source.question)
    _refuse_errors(matrix)
    grid, top, side = matrix.grid, matrix.top, matrix.side
    rows, notes, totals = _class_rows(matrix)
    across = _class_columns(matrix, rows)
    if max(len(rows), len(across)) > MAX_CLASSES:
        raise InputError(f"{grid.name} has over {MAX_CLASSES} classes along one side. Merge some of them.")
    body = [(row, column) for row in rows for column in across]
    down, along = (HS, TP) if _hs_runs_down(matrix, options) else (TP, HS)
    spots = {down: [(row, side) for row, _ in body], along: [(top, column) for _, column in body], PROBABILITY: body}
    cells = {field: [cell_at(grid.rows[row], column) for row, column in at] for field, at in spots.items()}
    mark = table_mark((cell for each in cells.values() for cell in each), grid.separator)
    labels = matrix.labels()

    def column(field: Field) -> Column:
        at = spots[field]
        header = "".join(f"[{label.unit}]" for label in labels if label.name == field.name and label.unit)
        return Column(field, header, cells[field], grid.name, lambda index: _place(grid, *at[index]), options, mark)

    columns = {field.name: column(field) for field in spots}
    sides = {down: "the classes down the side", along: "the classes along the top", PROBABILITY: "the body"}
    fields = (FieldReading(f.name, sides[f], None, unit_name(f, columns[f.name].header, options) or "") for f in sides)
    dropped = ((NOT_DATA, notes), ("a total", totals))
    reading = TableReading(
        options.section,
        source.file,
        grid.sheets,
        tuple(fields),
        len(rows),
        grid.row_numbers(rows),
        tuple(RowsLeftOut(reason, len(found), grid.row_numbers(found)) for reason, found in dropped if found),
        tuple(as_text(c) for at, c in enumerate(grid.rows[top]) if at > side and at not in across and c != ""),
        source.unread_sheets,
    )
    return columns, reading, [*source.warnings, *left_out(grid, notes, NOT_DATA)]


def _refuse_errors(matrix: Matrix) -> None:
    """An error among the classes would take its row or its column with it. One in a total does no harm."""
    grid, heads = matrix.grid, matrix.grid.rows[matrix.top]
    spots = [(matrix.top, column) for column in range(matrix.side + 1, len(heads))]
    for row, column in [*spots, *((row, matrix.side) for row in range(matrix.top + 1, len(grid.rows)))]:
        if is_error(cell := cell_at(grid.rows[row], column)):
            raise InputError(f"{_place(grid, row, column)}: {error_complaint(cell)}")


def _place(grid: Grid, row: int, column: int) -> str:
    return f"{grid.place(row)}, column {column + 1}"


def _class_rows(matrix: Matrix) -> tuple[list[int], list[int], list[int]]:
    """The rows of classes, of notes and of totals."""
    grid, rows, notes, totals = matrix.grid, [], [], []
    for index in range(matrix.top + 1, len(grid.rows)):
        row = grid.rows[index]
        margin = row[: matrix.side + 1]
        if any(map(is_summary, margin)):
            totals.append(index)
        elif is_comment(row):
            notes += [index] if any(map(looks_numeric, row[1:])) else []
        elif is_bin(cell_at(row, matrix.side)) and not any(map(looks_numeric, margin[:-1])):
            rows.append(index)
        elif any(map(looks_numeric, row)):
            raise InputError(
                f"{grid.place(index)}: the row does not start with one class, such as 1.25 or 1.0-1.5."
                ' Give it one, or label it "Total". For several tables, use one list with a direction column.'
            )
        elif any(row) and not any(pattern.search(as_text(cell)) for cell in margin for pattern in _LABELS.values()):
            notes.append(index)
    return rows, notes, totals


def _class_columns(matrix: Matrix, rows: list[int]) -> list[int]:
    grid = matrix.grid
    heads: Row = grid.rows[matrix.top]
    for row in rows:
        if grid.separator == SPACES and len(grid.rows[row]) != len(heads):
            raise InputError(f"{grid.place(row)} does not have one cell for each class. Write 0 in the empty ones.")
    columns = []
    for column in range(matrix.side + 1, max(len(grid.rows[row]) for row in [matrix.top, *rows])):
        head: Cell = cell_at(heads, column)
        above = cell_at(grid.rows[matrix.top - 1], column) if matrix.top and head == "" else ""
        if is_bin(head):
            columns.append(column)
        elif not is_summary(head or above) and any(looks_numeric(cell_at(grid.rows[row], column)) for row in rows):
            raise InputError(
                f"{_place(grid, matrix.top, column)}: {quoted(head)} is not a class, such as 6.5 or 6-7."
                ' Give the column one, or head it "Total".'
            )
    return columns


def _hs_runs_down(matrix: Matrix, options: TableOptions) -> bool:
    labels = matrix.labels()
    beside = [label for label in labels if label.row >= matrix.top and label.column <= matrix.side]
    over = [label for label in labels if label.row == matrix.top - 1 and label.column > matrix.side]
    for label in beside + over:
        if label.name == "tz":
            raise zero_crossing_error(_place(matrix.grid, label.row, label.column))
    if options.columns:
        return options.columns.get("hs") == "rows" or options.columns.get("tp") == "columns"
    # A label under the corner belongs to the side. In a corner such as "Hs \ Tp" the side comes first.
    under = [label for label in beside if label.row > matrix.top and len({each.name for each in beside}) > 1]
    corner = [label for label in beside if label.row == matrix.top]
    if {"hs", "tp"} <= {label.name for label in labels}:
        if len({label.name for label in over}) == 1:
            return over[0].name == "tp"
        if side := (corner if len({label.name for label in corner}) > 1 else under or beside):
            return side[0].name == "hs"
    raise InputError(
        f"{matrix.grid.place(matrix.top)}: the matrix does not say which side is Hs and which is Tp."
        ' Write "Hs [m] \\ Tp [s]" in its corner,'
        f' or {options.add("columns", "rows", "hs")} ("columns" if Hs runs along the top).'
    )
