"""How each table was read."""

from pipespan.export.document.checks import Entry
from pipespan.model.tables import TableReading


def table_entry(table: TableReading) -> Entry:
    """One item of `tables`. `sheet` is null for a text file."""
    return {
        "key": table.key,
        "file": table.file,
        "sheet": table.sheets[0] if table.sheets else None,
        "continued_on": list(table.sheets[1:]),
        "fields": {f.name: {"header": f.header, "column": f.column, "unit": f.unit or None} for f in table.fields},
        "rows_used": table.count,
        "row_numbers": table.rows,
        "rows_left_out": [
            {"reason": each.reason, "count": each.count, "row_numbers": each.rows} for each in table.left_out
        ],
        "columns_not_read": list(table.unread_columns),
        "sheets_not_read": list(table.unread_sheets),
        "notes": list(table.notes),
        "doubts": list(table.doubts),
    }
