"""The cells of a file or a sheet, before they are given any meaning."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pipespan.errors import InputError
from pipespan.inputs.text import MEGABYTE

MAX_BYTES = 50 * MEGABYTE
MAX_UNZIPPED_BYTES = 200 * MEGABYTE
MAX_ROWS = 1_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 5_000_000
MAX_TITLE_ROWS = 200

# A workbook's own numbers stay numbers, since they have no decimal mark to misread.
Cell = str | float
Row = Sequence[Cell]

SPACES = " "
COMMENT_MARKS = ("#", "//", "!")

# What a workbook's cell holds in place of a formula that was never calculated, and of the error #N/A.
UNSAVED, NOT_AVAILABLE = "#FORMULA!", "#N/A!"

_NUMBER_START = re.compile(
    r"(?:(?i:K\.?P|PK|KM|CH|STA)[.:]? ?|[Kk] ?(?=-?\d+ ?\+))?"
    r"[-+\u2212\u2013<>~]? ?[.,]?\d[^A-Za-z]*(?:[A-Za-z]{1,2}(?![A-Za-z])[^A-Za-z]*)*"
)
_MISSING = frozenset(("", "-", "--", "---", "\u2013", "\u2014", "n/a", "n.a.", "na", "nan", "null", "none", "#n/a"))
_SUMMARY = re.compile(
    r"(grand |sub-?)?(totals?|sum|all|average|avg|mean|max(imum)?|min(imum)?|count|cum(ulative)?)\b(?![-_ ]?\d+$)", re.I
)
_ERROR = re.compile(r"#[\u00a1\u00bf]?[^\W\da-z][^\sa-z]*[!?]|#N/?[ADV]|###+|Err:\d{3}")


@dataclass(frozen=True)
class Grid:
    """Rows of trimmed cells. Row i is line i + 1 of the file or the sheet, and a workbook has no separator.

    `continued` holds the sheets that were joined on below the first, each with the row at which it starts.
    """

    name: str
    rows: Sequence[Row]
    separator: str | None = None
    sheet: str | None = None
    encoding_guessed: bool = False
    continued: tuple[tuple[int, "Grid"], ...] = ()

    @property
    def sheets(self) -> tuple[str, ...]:
        return tuple(grid.sheet for _, grid in ((0, self), *self.continued) if grid.sheet is not None)

    def place(self, row: int) -> str:
        start, grid = next((part for part in reversed(self.continued) if part[0] <= row), (0, self))
        return f"{grid.name}, row {row - start + 1}"

    def followed_by(self, other: "Grid") -> "Grid":
        return replace(self, rows=[*self.rows, *other.rows], continued=(*self.continued, (len(self.rows), other)))

    def row_numbers(self, rows: Sequence[int]) -> str:
        """Rows as the user numbers them, such as "2-40, 43"."""
        parts, found = [], np.unique(np.array(rows, dtype=np.intp))
        starts = [(0, self), *self.continued]
        for (start, grid), stop in zip(starts, [*(row for row, _ in self.continued), len(self.rows)], strict=True):
            if (own := found[(found >= start) & (found < stop)] - start + 1).size:
                breaks = np.diff(own) > 1
                runs = zip(own[np.append(True, breaks)].tolist(), own[np.append(breaks, True)].tolist(), strict=True)
                text = ", ".join(f"{first}-{last}" if last > first else str(first) for first, last in runs)
                parts.append(f'{text} of "{grid.sheet}"' if self.continued else text)
        return "; ".join(parts)


class TooLargeError(InputError):
    """The file or the sheet is beyond a limit."""


def check_size(name: str, rows: int, columns: int, cells: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise TooLargeError(
                f"{name} has {count:,} {what}, and the limit is {limit:,}. Delete what is not needed, such as a stray"
                " cell far from the table, or split it."
            )


def cell_at(row: Row, column: int) -> Cell:
    return row[column] if column < len(row) else ""


def as_text(cell: Cell) -> str:
    """The cell on one line, with nothing in it that a terminal would act on."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    return "".join(filter(str.isprintable, " ".join(cell.split())))


def quoted(cell: Cell) -> str:
    text = as_text(cell)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def looks_numeric(cell: Cell) -> bool:
    """Whether the cell is meant as a number, well formed or not."""
    return not isinstance(cell, str) or _NUMBER_START.fullmatch(cell) is not None


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def is_summary(cell: Cell) -> bool:
    """Whether the cell labels a total or a statistic of the rows."""
    return isinstance(cell, str) and _SUMMARY.match(cell) is not None


def is_error(cell: Cell) -> bool:
    """Whether the cell holds a spreadsheet's error, such as #REF!, in any language."""
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def error_complaint(cell: Cell) -> str:
    """What is wrong with a cell that holds an error, and the cure."""
    if cell == UNSAVED:
        return "the cell is a formula with no saved value. Open the workbook in a spreadsheet program and save it."
    shown = "#N/A" if cell == NOT_AVAILABLE else as_text(cell)
    return f'"{shown}" is a spreadsheet error, not a number or a name. Correct the formula, or type the value.'


def is_comment(row: Row) -> bool:
    """Whether the row starts with a comment mark. A spreadsheet's error is not one."""
    first = cell_at(row, 0)
    return isinstance(first, str) and first.startswith(COMMENT_MARKS) and not is_error(first)
