"""An Hs-Tp scatter table: how often each sea state occurs."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from pipespan.arrays import GRAVITY, Floats
from pipespan.errors import InputError
from pipespan.inputs.tables.account import account_for
from pipespan.inputs.tables.bins import bin_centres, refuse_cumulative
from pipespan.inputs.tables.directions import direction_values
from pipespan.inputs.tables.grid import Grid, as_text, cell_at, is_missing
from pipespan.inputs.tables.headers import Field
from pipespan.inputs.tables.layout import Layout, NoTableError, find_layout
from pipespan.inputs.tables.matrix import (
    HS,
    PROBABILITY,
    TP,
    Matrix,
    find_matrix,
    is_zero_crossing,
    matrix_columns,
    refuse_zero_crossing,
    zero_crossing_error,
)
from pipespan.inputs.tables.numbers import Column
from pipespan.inputs.tables.options import TableOptions
from pipespan.inputs.tables.rows import left_out
from pipespan.inputs.tables.source import find_in_file
from pipespan.inputs.tables.table import Table, TableKind, build_table
from pipespan.inputs.tables.vocabulary import word_set, words_in
from pipespan.model.tables import TableReading
from pipespan.wording import listing

MAX_HS = 25.0
MAX_TP = 40.0
# Waves break at a height of a seventh of their length.
BREAKING_STEEPNESS = 1 / 7
# With no column of times, a list needs so many rows to be taken for a record. And a year has so many, six hours apart.
_LEAST_RECORD, _YEAR = 100, 1460
_NO_DATA = (99.0, 99.9, 99.99, 999.0, 999.9, 9999.0, -9.0, -9.99, -99.0, -99.9, -999.0, -999.9, -9999.0, -32767.0)
_TIMES = word_set("time date datetime timestamp year yyyy yy utc")
_IN_A_RECORD = _TIMES | word_set("month day hour minute mm dd hh hmax tz tm tm01 tm02 dir direction mwd wind current")

_DIRECTION = Field(
    "direction",
    "rad",
    "wave|mean| dir|direction,heading,sector",
    default="the waves come from the direction in the case, or else normal to the pipe",
)
_LIST = TableKind((HS, TP, PROBABILITY, _DIRECTION), (("hs",), ("tp",), ("probability",)), titles="scatter")
_SIDES = ({"hs": "rows", "tp": "columns"}, {"hs": "columns", "tp": "rows"})


@dataclass(frozen=True)
class Scatter:
    """The sea states that occur, in metres, seconds and radians. Their probabilities sum to 1.

    A calm has an Hs of zero, and its Tp may be zero too.
    """

    hs: Floats
    tp: Floats
    probability: Floats
    direction: Floats | None
    reading: TableReading
    warnings: tuple[str, ...]


def read_scatter(path: Path, options: TableOptions) -> Scatter:
    """A matrix, a list of sea states with their probabilities, or a record in which each row counts once."""
    options.check([field.name for field in _LIST.fields])
    found, source = find_in_file(path, options, lambda grid: _find(grid, options), _LIST.titles)
    if isinstance(found, Matrix):
        columns, reading, warnings = matrix_columns(found, source, options)
        weight = np.nan_to_num(columns["probability"].values(allow_missing=True))
    else:
        table = build_table(_LIST, found, source, options)
        if is_zero_crossing(table.column("tp").header):
            raise zero_crossing_error(table.column("tp").title)
        table = table if table.has("probability") else _record(table)
        columns = table.columns
        weight = _listed_weights(table) if table.has("probability") else np.ones(len(table.rows))
        reading, notes = account_for(table)
        warnings = list(notes)
    (hs, hs_notes), (tp, tp_notes) = bin_centres(columns["hs"]), bin_centres(columns["tp"])
    warnings += [*hs_notes, *tp_notes]
    if "probability" in columns:
        warnings += _check_weights(columns["probability"], weight)
        refuse_cumulative(columns["hs"], hs, weight)
        refuse_cumulative(columns["tp"], tp, weight)
    occurs = weight > 0
    columns["hs"].refuse_any(
        occurs & ((hs < 0) | (hs > MAX_HS)), f"is an Hs outside 0 to {MAX_HS:g} m. Check the unit."
    )
    calm = (hs == 0) & (tp == 0)
    columns["tp"].refuse_any(
        occurs & ~calm & ((tp <= 0) | (tp > MAX_TP)), f"is a Tp outside 0 to {MAX_TP:g} s. Check the unit."
    )
    direction = direction_values(columns["direction"])[occurs] if "direction" in columns else None
    hs, tp, probability = hs[occurs], tp[occurs], weight[occurs] / weight.sum()
    if probability[hs > BREAKING_STEEPNESS * GRAVITY * tp**2 / (2 * math.pi)].sum() > 0.2:
        raise InputError(
            f"{found.grid.name}: many of the sea states are steeper than breaking waves."
            " Check the units, and that Hs and Tp have not changed places."
        )
    return Scatter(hs, tp, probability, direction, reading, tuple(warnings))


def _find(grid: Grid, options: TableOptions) -> Layout | Matrix:
    try:
        return _LIST.find(grid, options)
    except NoTableError as miss:
        no_list = miss
    matrix = find_matrix(grid) if any(options.columns.items() <= sides.items() for sides in _SIDES) else None
    try:
        refuse_zero_crossing(grid)
    except InputError as error:
        raise NoTableError(str(error), 3) from None
    with suppress(NoTableError):
        record = find_layout(grid, _LIST.fields, _LIST.required[:2], options)
        # Labels beside and above a matrix can look like a header, but its classes along the top have no label each.
        if matrix is None or all(cell_at(record.headers, at) for at in range(matrix.side + 1, matrix.side + 3)):
            return record
    if matrix is None:
        raise no_list
    return matrix


def _record(table: Table) -> Table:
    """A list with no probabilities, less its holes, if it is surely a record of sea states at even times."""
    name, options, unread = table.grid.name, table.options, table.unread()
    words = {index: {*words_in(as_text(cell_at(table.layout.headers, index)))} for index in unread}
    timed = any(_TIMES & each for each in words.values())
    numbers = [table.layout.title(at) for at in unread if table.holds_numbers(at) and not words[at] & _IN_A_RECORD]
    is_record = len(table.rows) >= (_YEAR if numbers else 1 if timed else _LEAST_RECORD)
    if not is_record and "probability" not in options.columns:
        raise InputError(
            f"{name}: no column for probability was found{f' among {listing(numbers)}' if numbers else ''}. Add one, or"
            f" {options.add('columns', 'its header', 'probability')}. For a record in which each row counts once, set"
            ' it to "".'
        )
    holes = np.zeros(len(table.rows), dtype=bool)
    for column in (table.columns[field] for field in ("hs", "tp")):
        written = replace(column, field=Field(column.field.name, "")).readable_values()
        holes |= np.isin(written, _NO_DATA) | np.array(list(map(is_missing, column.cells)))
    if holes.all():
        raise InputError(f"{name}: no row has both Hs and Tp. Check that the right columns are read.")
    gone = [table.rows[index] for index in np.flatnonzero(holes)]
    table = table.keep(~holes, "without Hs or Tp").warned(*left_out(table.grid, gone, "without Hs or Tp"))
    if len(table.rows) < _YEAR:
        table = table.warned(f"{name} has only {len(table.rows):,} sea states. A record must cover every season.")
    return table.noted("There are no probabilities, so each row is one sea state of a record, and counts once.")


def _listed_weights(table: Table) -> Floats:
    column = table.columns["probability"]
    weight = column.values()
    counts_up = len(weight) > 5 and np.ptp(np.diff(weight)) == 0 and weight[1] > weight[0]
    if counts_up and "probability" not in table.options.columns:
        raise InputError(
            f"{column.title} rises evenly, like a count of rows or hours. For a record in which each row counts once,"
            f" {table.options.add('columns', '', 'probability')}. If it is the probability, set it to the header."
        )
    return weight


def _check_weights(column: Column, weight: Floats) -> list[str]:
    column.refuse_any((weight < 0) | (weight > 1e15), "is not a count or a probability. Correct it.")
    total = float(weight.sum())
    if total == 0:
        raise InputError(f"{column.title}: no sea state occurs. Give counts, per cent or fractions.")
    are_counts = (weight == np.round(weight)).all() and "%" not in column.header
    if are_counts or any(math.isclose(total, whole, rel_tol=0.01) for whole in (1, 100, 1000)):
        return []
    return [
        f"{column.title}: the probabilities add up to {total:.4g}, not to 1 or 100, and were scaled to a whole."
        " Check that no sea states are missing."
    ]
