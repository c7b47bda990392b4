"""A table of named columns, which keeps account of the rows and columns that are left out.

A reader states a `TableKind`, calls `read_table`, narrows the rows with `keep`, takes values from `columns`, and ends
with `account.account_for`. Cells are checked only when their values are taken, so a row that is left out cannot refuse
the file.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from pipespan.errors import InputError
from pipespan.inputs.tables.event_names import without_part
from pipespan.inputs.tables.grid import Cell, Grid, as_text, cell_at, error_complaint, is_error, looks_numeric, quoted
from pipespan.inputs.tables.headers import Field, columns_named
from pipespan.inputs.tables.layout import Layout, NoTableError, Required, find_layout
from pipespan.inputs.tables.numbers import Column, refuse_doubtful_dashes, table_mark
from pipespan.inputs.tables.options import TableOptions
from pipespan.inputs.tables.rows import COMMENTED, NOT_DATA, check_widths, left_out, sort_rows
from pipespan.inputs.tables.source import Source, find_in_file
from pipespan.inputs.tables.vocabulary import squeezed
from pipespan.wording import listing


@dataclass(frozen=True)
class TableKind:
    """What a reader looks for. `enough` lists what else will do, in order, where no header has all that is `required`.

    `titles` holds the words by which a sheet of this kind is usually named.
    """

    fields: Sequence[Field]
    required: Required
    enough: Sequence[Required] = ()
    titles: str = ""
    may_be_empty: bool = False

    def find(self, grid: Grid, options: TableOptions) -> Layout:
        misses = []
        for required in (self.required, *self.enough):
            try:
                return find_layout(grid, self.fields, required, options)
            except NoTableError as miss:
                misses.append(miss)
        raise misses[0]


@dataclass(frozen=True)
class Table:
    """`rows` are the grid's rows of data, and `dropped` holds the others by the reason, which follows "as it is".

    `selectors` names the columns that chose the rows, by their index.
    """

    kind: TableKind
    layout: Layout
    source: Source
    options: TableOptions
    mark: str | None
    rows: list[int]
    dropped: Mapping[str, list[int]]
    selectors: Mapping[int, str]
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    @property
    def grid(self) -> Grid:
        return self.layout.grid

    def place(self, index: int) -> str:
        return self.grid.place(self.rows[index])

    def has(self, name: str) -> bool:
        return any(field.name == name for field in self.layout.columns)

    def cells(self, column: int) -> list[Cell]:
        rows = self.grid.rows
        return [cells[column] if column < len(cells := rows[row]) else "" for row in self.rows]

    def texts(self, column: int) -> list[str]:
        """The cells of a column of names or codes."""
        cells = self.cells(column)
        for index, cell in enumerate(cells):
            if is_error(cell):
                raise InputError(f"{self.place(index)}, {self.layout.title(column)}: {error_complaint(cell)}")
        return list(map(as_text, cells))

    def column(self, name: str) -> Column:
        """One field, without the checks on whole rows that `columns` makes."""
        return next(self.read_as(field, index) for field, index in self.layout.columns.items() if field.name == name)

    def read_as(self, field: Field, index: int) -> Column:
        """Any column, as if it were that of a field."""
        header, title = as_text(cell_at(self.layout.headers, index)), self.layout.title(index)
        place = f"{self.grid.name}, {title}"
        return Column(
            field, header, self.cells(index), place, lambda at: f"{self.place(at)}, {title}", self.options, self.mark
        )

    @cached_property
    def columns(self) -> dict[str, Column]:
        """The fields that were found, by name."""
        check_widths(self.layout, self.rows, self.options)
        columns = {field.name: self.read_as(field, index) for field, index in self.layout.columns.items()}
        refuse_doubtful_dashes([column for name, column in columns.items() if name.startswith("kp")])
        return columns

    def unread(self) -> list[int]:
        """The columns with a header or a cell that are neither a field nor a selector."""
        headers, sample = self.layout.headers, [self.grid.rows[row] for row in self.rows[:2000]]
        taken = {*self.layout.columns.values(), *self.selectors}
        return [
            index
            for index in range(max(map(len, [headers, *sample])))
            if index not in taken and any(cell_at(row, index) != "" for row in [headers, *sample])
        ]

    def holds_numbers(self, column: int) -> bool:
        """Whether a fair share of the filled cells are numbers, or errors in their place."""
        spread = self.rows[:: max(len(self.rows) // 500, 1)]
        filled = [cell for row in spread if (cell := cell_at(self.grid.rows[row], column)) != ""]
        return 4 * sum(looks_numeric(cell) or is_error(cell) for cell in filled) >= max(len(filled), 1)

    def keep(self, wanted: Iterable[bool], reason: str) -> "Table":
        """The table with only the wanted rows. The others are recorded as left out."""
        kept: list[int] = []
        gone: list[int] = []
        for row, is_wanted in zip(self.rows, wanted, strict=True):
            (kept if is_wanted else gone).append(row)
        if not gone:
            return self
        return replace(self, rows=kept, dropped={**self.dropped, reason: [*self.dropped.get(reason, []), *gone]})

    def without(self, *names: str) -> "Table":
        """The table with these fields unread."""
        columns = {field: index for field, index in self.layout.columns.items() if field.name not in names}
        return replace(self, layout=replace(self.layout, columns=columns))

    def selected_by(self, columns: Iterable[int], role: str) -> "Table":
        return replace(self, selectors={**dict.fromkeys(columns, role), **self.selectors})

    def refuse_notes(self) -> None:
        """Stop at a row that was left out as a note, in a table that can afford to lose none."""
        if notes := self.dropped.get(NOT_DATA):
            raise InputError(f"{self.grid.place(notes[0])} is not data. Delete it, or start it with #.")

    def warned(self, *warnings: str) -> "Table":
        return replace(self, warnings=(*self.warnings, *warnings))

    def doubted(self, *doubts: str) -> "Table":
        """The table with reasons why the case cannot pass."""
        return replace(self, doubts=(*self.doubts, *doubts))

    def noted(self, *notes: str) -> "Table":
        """The table with sentences for its record, on what was derived from the cells."""
        return replace(self, notes=(*self.notes, *notes))


def read_table(path: Path, options: TableOptions, kind: TableKind) -> Table:
    options.check([field.name for field in kind.fields])
    layout, source = find_in_file(path, options, lambda grid: kind.find(grid, options), kind.titles)
    return build_table(kind, layout, source, options)


def build_table(kind: TableKind, layout: Layout, source: Source, options: TableOptions) -> Table:
    grid = layout.grid
    for row in layout.header_rows:
        for column, cell in enumerate(grid.rows[row]):
            if is_error(cell):
                raise InputError(f"{grid.place(row)}, column {column + 1}: {error_complaint(cell)}")
    rows, notes, commented = sort_rows(layout)
    if not rows and not kind.may_be_empty:
        raise InputError(f"{grid.name} has no rows of data under its header. Check that the right file is named.")
    numeric = [index for field, index in layout.columns.items() if field.si_unit is not None and not field.incidental]
    mark = table_mark((cell_at(grid.rows[row], index) for index in numeric for row in rows[:2000]), grid.separator)
    dropped = {reason: found for reason, found in ((NOT_DATA, notes), (COMMENTED, commented)) if found}
    warnings = (*source.warnings, *left_out(grid, notes, NOT_DATA), *left_out(grid, commented, COMMENTED))
    table = Table(kind, layout, source, options, mark, rows, dropped, {}, warnings)
    for header, values in options.where.items():
        table = _filtered(table, header, values)
    return table


def _filtered(table: Table, header: str, values: Sequence[str]) -> Table:
    """The rows that `where` keeps. "Freespan" keeps "Freespan Start" and "Freespan End" too."""
    place, headers = f"{table.options.section}.where", table.layout.headers
    found = columns_named(header, headers)
    if len(found) != 1:
        seen = ", ".join(quoted(text) for text in headers[:30] if text)
        raise InputError(
            f'{table.grid.name}: {"more than one" if found else "no"} column is headed "{header}", which {place} names.'
            f" Give its header or its number. The headers are {seen}."
        )
    texts = table.texts(found[0])
    matches = {text: any(is_value(text, value) for value in values) for text in dict.fromkeys(texts)}
    if texts and not any(matches.values()):
        raise InputError(
            f"{table.grid.name}: no row has {' or '.join(map(quoted, values))} under {table.layout.title(found[0])}, as"
            f" {place} asks. The values there are {listing(list(map(quoted, matches)), 12)}."
        )
    pairs = list(pairwise(texts))
    under = next((at + 1 for at, (above, text) in enumerate(pairs) if matches[above] and not text), None)
    if under and not matches[""] and texts[0] and not any(above == text != "" for above, text in pairs):
        raise InputError(
            f"{table.place(under)}, {table.layout.title(found[0])}: the cell is empty or merged, and may stand for"
            f" {quoted(texts[under - 1])} above it. Fill in the column, so that {place} can tell the rows apart."
        )
    kept = table.keep(
        (matches[text] for text in texts), f"not {' or '.join(map(quoted, values))} under {quoted(header)}"
    )
    return kept.selected_by(found, "where")


def is_value(text: str, value: str) -> bool:
    """Whether a cell holds a value that `where` asks for."""
    if squeezed(text) in (squeezed(value), f"date{squeezed(value)}"):
        return True
    try:
        return float(text.replace(",", ".")) == float(value)
    except ValueError:
        return not looks_numeric(text) and without_part(text) == squeezed(value).replace("freespan", "span") != ""
