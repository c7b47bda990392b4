"""How each table was read, so that a checker can see which cells the answer rests on."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from pipespan.model.tables import FieldReading, TableReading
from pipespan.report.blocks import Block, Column, Section, Table, Text
from pipespan.results.case import Results
from pipespan.wording import counted, listing

_FIELDS = (Column("Field"), Column("Header"), Column("Column"), Column("Unit"))
_ROWS = (Column("Rows"), Column("Count"), Column("Row numbers"))
_MOST_RUNS = 60


def summary(results: Results) -> list[Block]:
    """A line for each table. One that serves several zones has one line."""
    return [Text(line, "muted") for line in dict.fromkeys(map(_line, results.case.provenance.tables))]


def section(results: Results) -> Section | None:
    """The full account of each table."""
    keys = defaultdict[TableReading, list[str]](list)
    for table in results.case.provenance.tables:
        keys[replace(table, key="")].append(f"[{table.key}]")
    blocks = [block for table, uses in keys.items() for block in _account(table, uses)]
    return Section("Tables that were read", blocks) if blocks else None


def _name(table: TableReading) -> str:
    sheets = listing([f'"{sheet}"' for sheet in table.sheets])
    return f"{table.file}, sheet{'s' * (len(table.sheets) > 1)} {sheets}" if sheets else table.file


def _source(field: FieldReading) -> str:
    text = field.header if field.column is None else f'"{field.header}"' if field.header else f"column {field.column}"
    shown = not field.unit or (field.column is not None and field.unit in field.header)
    return text if shown else f"{text} ({field.unit})"


def _line(table: TableReading) -> str:
    left_out = sum(rows.count for rows in table.left_out)
    parts = [counted(table.count, "row") + f" ({left_out:,} left out)" * bool(left_out)]
    parts.append(", ".join(f"{field.name} from {_source(field)}" for field in table.fields))
    unread = [f'"{header}"' for header in table.unread_columns] + [f'sheet "{title}"' for title in table.unread_sheets]
    parts += [f"not read: {listing(unread, 4)}"] * bool(unread)
    return f"Read {_name(table)}: {'; '.join(parts)}."


def _account(table: TableReading, uses: list[str]) -> Iterator[Block]:
    yield Text(f"{_name(table)}, for {listing(uses)}", "heading")
    yield Table("", _FIELDS, [(f.name, f.header or None, f.column, f.unit or None) for f in table.fields])
    rows = [("Used", table.count, table.rows)]
    rows += [(f"Left out: {each.reason}", each.count, each.rows) for each in table.left_out]
    yield Table("", _ROWS, [(what, count, listing(runs.split(", "), _MOST_RUNS) or None) for what, count, runs in rows])
    yield from map(Text, table.notes)
    columns, sheets = (", ".join(f'"{n}"' for n in names) for names in (table.unread_columns, table.unread_sheets))
    yield Text(f"Columns that were not read: {columns}." if columns else "Every column was read.")
    if sheets:
        yield Text(f"Sheets that were not read: {sheets}.")
