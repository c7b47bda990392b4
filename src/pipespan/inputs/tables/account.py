"""The last step of reading a table: doubt what was passed over and could matter, and record what was read."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from pipespan.errors import InputError
from pipespan.inputs.tables.grid import as_text, cell_at, looks_numeric, quoted
from pipespan.inputs.tables.headers import Field, header_forms, parse_header, unit_name
from pipespan.inputs.tables.table import Table
from pipespan.inputs.tables.vocabulary import UNRELATED, word_set
from pipespan.model.tables import FieldReading, RowsLeftOut, TableReading
from pipespan.wording import listing

_ASIDE = word_set("left right adjacent adj madj inner outer min max start end")
_TELLING_BANNERS = word_set("top bop crown invert allowable previous burial cover support trench")
_LINE_NAMES = header_forms("pipeline|flowline|line|route|asset name|id|,pipeline|flowline no|number|tag,pipe name")


def account_for(table: Table, *, settled: tuple[str, ...] = ()) -> tuple[TableReading, tuple[str, ...]]:
    """The record of the table, and all its warnings. The `settled` fields have no column, but need none."""
    if table.source.question:
        raise InputError(table.source.question)
    unread, warnings = table.unread(), list(table.warnings)
    numbers = [index for index in unread if table.holds_numbers(index)]
    for field in table.kind.fields:
        if field.name in table.options.columns or (field.name in settled and not table.has(field.name)):
            continue
        table = table.doubted(*islice(_rivals(table, field, numbers), 1))
        if table.has(field.name):
            zeros = _zeros(table, field)
            table, warnings = (table.doubted(*zeros), warnings) if len(table.rows) > 1 else (table, warnings + zeros)
        elif field.default and numbers:
            names = listing([table.layout.title(index) for index in numbers], 12)
            warnings.append(
                f"{table.grid.name} has no column for {field.name}, so {field.default}. These columns of numbers were"
                f" not read: {names}. If one gives it, {table.options.add('columns', 'its header', field.name)}."
            )
    return _record(table, unread), tuple(warnings)


def ask_about_lines(table: Table) -> None:
    """Refuse a table that lists several pipelines, since a case describes one."""
    for index in table.unread():
        if parse_header(as_text(cell_at(table.layout.headers, index))).words in _LINE_NAMES:
            names = [name for name in dict.fromkeys(table.texts(index)) if name]
            counts_rows = len(names) == len(table.rows) and all(name.isdigit() for name in names)
            if len(names) > 1 and not counts_rows:
                raise InputError(
                    f"{table.grid.name}, {table.layout.title(index)}: the rows may belong to several pipelines,"
                    f" {listing(list(map(quoted, names)))}. To choose one,"
                    f" {table.options.add('where', names[0], table.layout.label(index))}. To read more, list them."
                )


def _rivals(table: Table, field: Field, numbers: list[int]) -> Iterator[str]:
    layout, options, own = table.layout, table.options, table.layout.columns.get(field)
    hints, clearing = word_set(field.hints), UNRELATED | word_set(field.poorer if own is not None else "")
    if own is not None and hints and parse_header(layout.banner(own)).words & clearing & _TELLING_BANNERS:
        yield (
            f"{table.grid.name}: {layout.title(own)} stands under {quoted(layout.banner(own))}, so it may not be"
            f" {field.name}. Name the column that is, as in: {options.add('columns', layout.label(own), field.name)}."
        )
    for index in numbers:
        header = parse_header(f"{layout.banner(index)} {as_text(cell_at(layout.headers, index))}")
        if hints.isdisjoint([*header.words, *header.units]) or header.words & clearing or "%" in header.units:
            continue
        if own is not None and (_outranks(layout.label(own), header.words) or _agree(table, field, own, index)):
            continue
        take = options.add("columns", layout.label(index), field.name)
        if own is None:
            yield (
                f"{table.grid.name}: {layout.title(index)} was not read, and could be {field.name}. To read it, {take}."
                f' If no column gives {field.name}, set it to "".'
            )
            continue
        yield (
            f"{table.grid.name}: {layout.title(own)} and {layout.title(index)} could each be {field.name}. To keep the"
            f" first, {options.add('columns', layout.label(own), field.name)}. For the second, {take}."
        )


def _outranks(chosen: str, other: frozenset[str]) -> bool:
    """Whether the chosen column names the seabed, and the other is a plain depth or the seabed to one side."""
    plain = other <= {"water", "depth", "mean", "elevation", "level", "z"}
    return "seabed" in parse_header(chosen).words and (plain or not _ASIDE.isdisjoint(other))


def _agree(table: Table, field: Field, own: int, other: int) -> bool:
    """Whether two columns give the same values, as in two units."""
    try:
        first, second = (table.read_as(field, index).values(allow_missing=True) for index in (own, other))
    except InputError:
        return False
    return bool((np.isnan(second) | np.isclose(np.abs(first), np.abs(second), rtol=0, atol=0.03)).all())


def _zeros(table: Table, field: Field) -> list[str]:
    """Exports fill a column that was not measured with zeros."""
    if field.si_unit is None or field.incidental or (field.name.startswith("kp") and len(table.rows) < 2):
        return []
    column = table.column(field.name)
    numbers = filter(looks_numeric, column.cells)
    if any(set(as_text(cell)) & set("123456789") for cell in numbers) or not any(map(looks_numeric, column.cells)):
        return []
    confirm = table.options.add("columns", table.layout.label(table.layout.columns[field]), field.name)
    text = f"{column.title}: every value is zero, as if it had not been filled in. If that is right, {confirm}."
    return [text]


def _record(table: Table, unread: list[int]) -> TableReading:
    grid, headers = table.grid, table.layout.headers

    def header(index: int) -> str:
        return as_text(cell_at(headers, index))

    fields = [
        FieldReading(
            field.name,
            header(index),
            index + 1,
            unit_name(field, header(index), table.options) or ("as in each cell" if field.si_unit else ""),
        )
        for field, index in table.layout.columns.items()
    ]
    uses: Counter[str] = Counter()
    for index, role in table.selectors.items():
        uses[role] += 1
        fields.append(FieldReading(role if uses[role] == 1 else f"{role}_{uses[role]}", header(index), index + 1, ""))
    return TableReading(
        table.options.section,
        table.source.file,
        grid.sheets,
        tuple(fields),
        len(table.rows),
        grid.row_numbers(table.rows),
        tuple(RowsLeftOut(reason, len(rows), grid.row_numbers(rows)) for reason, rows in table.dropped.items()),
        tuple(header(index) or f"column {index + 1}" for index in unread),
        table.source.unread_sheets,
        table.notes,
        table.doubts,
    )
