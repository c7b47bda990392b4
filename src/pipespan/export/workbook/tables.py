"""Turns the nested content of results.json into flat sheets, whatever assessments it holds."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from pipespan.export.workbook.headers import header

Cell = str | float | None
_Path = tuple[str, ...]
_Row = dict[str, Cell]

# The keys that say which record a row is. The rows of the lists inside it repeat them.
_NAMING = ("phase", "zone", "span", "id", "name")
# The values that went into a formula are for the calculation sheets, and would bury the outcome here.
_LEFT_OUT_OF_CHECKS = ("values", "source", "share_of_capacity")
# A longer list of numbers is a curve, and gets rows; a shorter one gets columns.
_MOST_ACROSS = 4


class Sheet(NamedTuple):
    """`keys` end in their units. An `upright` sheet has one row, which is shown as a column.

    A sheet that is meant for reading has each column's number format, and its keys are its headers as they stand.
    """

    name: str
    keys: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    upright: bool = False
    formats: Sequence[str | None] | None = None


def sheets_of(content: Mapping[str, Any]) -> list[Sheet]:
    """A sheet for each list of records, and an upright one for the loose values at the top and in each assessment."""
    tables, upright = defaultdict[_Path, list[_Row]](list), {("summary",)}
    loose = {key: value for key, value in content.items() if not isinstance(value, dict | list)}
    _add(tables, ("summary",), {}, loose)
    for key, value in content.items():
        if key not in loose:
            if isinstance(value, dict) and key != "phases":
                upright.add((key,))
                _add(tables, (key,), {}, value)
            else:
                _spread(tables, (), {}, {}, (key,), value)
    sheets = []
    for path, rows in tables.items():
        keys = list(dict.fromkeys(key for row in rows for key in row))
        # What a phase holds goes by its own name: "supports", not "phases supports".
        name = " ".join(path[1:] if path[0] == "phases" and path[1:] else path)
        if keys:
            sheets.append(Sheet(name, keys, [[row.get(key) for key in keys] for row in rows], path in upright))
    return sheets


def _add(
    tables: dict[_Path, list[_Row]], path: _Path, parents: _Row, record: Mapping[str, Any], listed: bool = False
) -> None:
    row = dict(parents)
    tables[path].append(row)
    names = {key: record[key] for key in _NAMING if isinstance(record.get(key), str)}
    inherited = parents | {key if key in _NAMING[:3] else f"{path[-1]}_{key}": name for key, name in names.items()}
    if listed and path != ("phases",):
        # Names need not tell records apart, so the rows of an inner list also point at their parent's row.
        inherited["parent_row"] = len(tables[path]) + 1
    for key, value in record.items():
        _spread(tables, path, inherited, row, (key,), value)


def _spread(tables: dict[_Path, list[_Row]], path: _Path, names: _Row, row: _Row, keys: _Path, value: Any) -> None:
    """Put a value in its row or, if it is many records, in a table of its own."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping) and keys[-1] == "phases" and all(isinstance(v, Mapping) for v in value.values()):
        value = [{"phase": name, **phase} for name, phase in value.items()]
    if isinstance(value, Mapping):
        for key, item in value.items():
            if not (key in _LEFT_OUT_OF_CHECKS and "utilisation" in value):
                _spread(tables, path, names, row, (*keys, str(key)), item)
    elif not isinstance(value, list | tuple):
        row[_column(keys)] = value
    elif all(isinstance(item, Mapping) for item in value):
        for item in value:
            _add(tables, (*path, *keys), names, item, listed=True)
    elif all(isinstance(item, str) for item in value):
        row[_column(keys)] = "; ".join(value)
    elif len(value) <= _MOST_ACROSS or any(isinstance(item, list | tuple) for item in value):
        for number, item in enumerate(value, 1):
            _spread(tables, path, names, row, (*keys[:-1], f"#{number}", keys[-1]), item)
    else:
        tables[(*path, "curves")] += [
            names | {"quantity": header(_column(keys)), "point": number, "value": item}
            for number, item in enumerate(value, 1)
        ]


def _column(keys: _Path) -> str:
    return " ".join(key for key in keys if key != "checks")
