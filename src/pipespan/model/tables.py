"""The record of how each of a case's tables was read."""

from dataclasses import dataclass


@dataclass(frozen=True)
class FieldReading:
    """Where a field came from. Columns count from 1, and the sides and the body of a matrix have no number."""

    name: str
    header: str
    column: int | None
    unit: str


@dataclass(frozen=True)
class RowsLeftOut:
    """Rows that gave no data. `reason` reads on after "as it is", and `rows` gives their numbers, as in "4, 7-9"."""

    reason: str
    count: int
    rows: str


@dataclass(frozen=True)
class TableReading:
    """One table. `key` is the part of the case that names it, and `notes` say what was derived from the cells.

    Any of its `doubts` keeps the case from passing.
    """

    key: str
    file: str
    sheets: tuple[str, ...]
    fields: tuple[FieldReading, ...]
    count: int
    rows: str
    left_out: tuple[RowsLeftOut, ...] = ()
    unread_columns: tuple[str, ...] = ()
    unread_sheets: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
