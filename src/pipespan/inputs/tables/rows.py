"""Which rows under a header are data."""

import re
from collections import Counter
from collections.abc import Sequence

from pipespan.errors import InputError
from pipespan.inputs.tables.grid import (
    SPACES,
    Grid,
    Row,
    as_text,
    cell_at,
    is_comment,
    is_error,
    is_summary,
    looks_numeric,
    quoted,
)
from pipespan.inputs.tables.layout import Layout
from pipespan.inputs.tables.options import TableOptions
from pipespan.wording import listing

NOT_DATA, COMMENTED = "not data", "marked as a comment"


def left_out(grid: Grid, rows: Sequence[int], reason: str) -> list[str]:
    """A warning of these rows, if there are any."""
    if not rows:
        return []
    text = quoted(", ".join(as_text(cell) for cell in grid.rows[rows[0]] if cell != ""))
    others = listing(grid.row_numbers(rows[1:]).split(", "), 9)
    also = f" So {'were rows' if len(rows) > 2 else 'was row'} {others}." if others else ""
    return [f"{grid.place(rows[0])}: {text} was left out, as it is {reason}.{also}"]


def sort_rows(layout: Layout) -> tuple[list[int], list[int], list[int]]:
    """Rows of data, notes, and data that is commented out. A doubtful row counts as data, to be refused by name."""
    all_rows, header = layout.grid.rows, layout.header_rows
    numeric = sorted(index for field, index in layout.columns.items() if field.si_unit is not None)
    label = next((index for field, index in layout.columns.items() if field.name == "id"), None)
    repeats = [all_rows[index] for index in header]
    above = all if header else any
    notes = [
        index
        for index, row in enumerate(all_rows[: header.start])
        if not is_comment(row) and above(looks_numeric(cell_at(row, at)) for at in numeric)
    ]
    data, commented, wordy = [], [], []
    for index in range(header.stop, len(all_rows)):
        row = all_rows[index]
        if row and numeric[0] == 0 and looks_numeric(row[0]):
            data.append(index)
            continue
        if not any(re.search(r"[^-=_+\s]", str(cell)) for cell in row) or row in repeats:
            continue
        has_numbers = any(looks_numeric(cell_at(row, at)) for at in numeric)
        has_id = label is not None and re.fullmatch(r"\S{0,20}\d\w?", as_text(cell_at(row, label)))
        if is_comment(row) and not (numeric[0] > 0 and has_numbers and re.fullmatch(r"# ?\d*", str(row[0]))):
            if has_numbers:
                commented.append(index)
        elif _is_summary_row(row, numeric):
            notes.append(index)
        elif has_numbers or has_id or any(map(is_error, row[: len(layout.headers) or None])):
            data.append(index)
        elif sum(cell_at(row, at) != "" for at in numeric) >= min(2, len(numeric)):
            wordy.append(index)
        else:
            notes.append(index)
    # Words across the columns are a footer at the end, but in the middle they may head data in other units.
    last = data[-1] if data else -1
    notes += [index for index in wordy if index > last]
    return sorted(data + [index for index in wordy if index < last]), sorted(notes), commented


def _is_summary_row(row: Row, numeric: list[int]) -> bool:
    first = next(cell for cell in row if cell != "")
    # A full row under a label such as "Max-4" or "Max span on the line" is data with an odd name or a remark.
    is_full = sum(looks_numeric(cell_at(row, at)) for at in numeric) >= min(len(numeric), 3)
    return is_summary(first) and not (is_full and re.search(r"\d|\bspan\b|(\S+\s+){2}", as_text(first), re.I))


def check_widths(layout: Layout, rows: list[int], options: TableOptions) -> None:
    """Refuse a row whose cells may have slid into the wrong columns."""
    grid = layout.grid
    if grid.separator is None or not rows:
        return
    usual = Counter(len(grid.rows[row]) for row in rows).most_common(1)[0][0]
    width = len(layout.headers) or usual
    # A separator may end every row. One that ends only some rows may be a decimal comma pushing them along.
    padded = all(len(grid.rows[row]) > width for row in rows) and len(rows) > 1
    for index in rows:
        row = grid.rows[index]
        if len(row) == width:
            continue
        if grid.separator == SPACES:
            cure = 'Write "-" for a missing value, and put quotes round text that has spaces'
        elif grid.separator == "," and len(row) > width and (any(row[width:]) or not padded or len(row) > usual):
            cure = "Put quotes round a cell that has a comma in it, and give every column a header"
            cure += f". If commas mark decimals, {options.add('decimal', ',')}" if width == 1 else ""
        elif any(map(looks_numeric, row[width:])):
            cure = "Give every column a header"
        else:
            continue
        raise InputError(f"{grid.place(index)} has {len(row)} cells, but the table has {width} columns. {cure}.")
