"""Plain columns of numbers, such as a record of waves or a sample to fit."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from pipespan.arrays import Floats
from pipespan.inputs.tables.account import account_for
from pipespan.inputs.tables.headers import Field
from pipespan.inputs.tables.options import TableOptions
from pipespan.inputs.tables.table import TableKind, read_table
from pipespan.model.tables import TableReading

_KNOWN = {
    "height": Field("height", "m", ";wave height,h"),
    "period": Field("period", "s", ";wave period,t"),
    "count": Field(
        "count",
        "",
        ";counts,n,number,number of waves,no of waves,waves,cycles,occurrences",
        hints="count counts occurrence occurrences frequency probability",
        default="each row counts once",
    ),
}


@dataclass(frozen=True)
class Columns:
    """The values in SI, by field."""

    values: dict[str, Floats]
    reading: TableReading
    warnings: tuple[str, ...]


def read_columns(
    path: Path, options: TableOptions, wanted: Mapping[str, str], *, optional: Collection[str] = ()
) -> Columns:
    """Each wanted field in the SI unit given for it ("" for a pure number). An absent optional field is left out."""
    fields = [replace(_KNOWN.get(name, Field(name, unit)), si_unit=unit) for name, unit in wanted.items()]
    required = [[name] for name in wanted if name not in optional] or [list(wanted)]
    table = read_table(path, options, TableKind(fields, required))
    # With so few columns, a value that was mistyped looks just like a note.
    table.refuse_notes()
    return Columns({name: column.values() for name, column in table.columns.items()}, *account_for(table))
