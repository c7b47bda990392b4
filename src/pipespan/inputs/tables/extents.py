"""Where each surveyed span starts and how long it is, from whichever of its KPs, positions and length are given."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Bools, Floats, floats
from pipespan.errors import InputError
from pipespan.inputs.tables.events import SpanRows
from pipespan.inputs.tables.seabed import distance_along, kp_values
from pipespan.inputs.tables.table import Table

MIN_LENGTH, MAX_LENGTH = 0.1, 1000.0
KP_FIELDS = ("kp_start", "kp_end", "kp_mid")
# However many decimals KP has, it is seldom known to better than this at both ends together.
LEAST_TOLERANCE = 1.0
# Spans with no KP are set out at least this far apart, where none can feel another.
_APART = 500.0
_LIMITS = f"outside {MIN_LENGTH:g} m to {MAX_LENGTH:,g} m. Check the value and the unit."


class Extents(NamedTuple):
    """`resolution` is the step to which KP is rounded. Without `placed`, the KPs are made up.

    A span runs `backward` where the table gives it a start above its end.
    """

    start: Floats
    length: Floats
    resolution: float
    placed: bool
    backward: Bools


def by_span(values: Floats, spans: Sequence[SpanRows], reduce: np.ufunc) -> Floats:
    """One value for each span from those of its rows."""
    if not spans:
        return np.zeros(0)
    firsts = np.cumsum([0, *(len(span.rows) for span in spans[:-1])])
    return np.asarray(reduce.reduceat(values[[row for span in spans for row in span.rows]], firsts))


def span_extents(table: Table, spans: Sequence[SpanRows]) -> tuple[Table, Extents]:
    """The extents, and the table with notes on how they were found."""
    has_kp = any(map(table.has, KP_FIELDS))
    if has_kp or not (table.has("easting") and table.has("northing")):
        table = table.without("easting", "northing", "easting_end", "northing_end")
    table, (first, last, middle) = _marks(table, spans)
    stated, resolution = _stated_lengths(table, spans), _resolution(table)
    between = floats(np.round(np.abs(last - first), 6))
    length = np.where(np.isnan(stated), np.where(np.isnan(between), _twice_half(first, last, middle), between), stated)
    _check_lengths(table, spans, length, between, resolution)
    if not (has_kp or table.has("easting")):
        steps = np.ceil((length + _APART) / 1e3) * 1e3
        note = "There is no KP, so each span was assessed alone, at a made-up KP."
        table = table.noted(note).warned(f"{table.grid.name}: {note} Spans that lie close together need their KPs.")
        return table, Extents(np.cumsum(steps) - steps + 1e3, length, 0.0, False, last < first)
    start = np.where(np.isnan(first), np.where(np.isnan(middle), last - length, middle - length / 2), first)
    start = np.where(np.isnan(between), start, np.fmin(first, last))
    if np.isnan(start).any():
        column = table.columns[next(name for name in (*KP_FIELDS, "easting") if table.has(name))]
        place = column.place(spans[int(np.isnan(start).argmax())].rows[0])
        raise InputError(f"{place}: the value is missing. Fill it in, or delete the row.")
    if np.isnan(last).all() and np.isnan(middle).all() and start.size > 1 and (np.diff(start) < 0).all():
        table = table.warned(
            f"{table.grid.name}: KP falls down the table, and each span was taken to run from its KP towards higher KP."
            " If they run the other way, give their end KP too."
        )
        if _closer_if_reversed(start, length, max(resolution, LEAST_TOLERANCE)):
            table = table.doubted(
                f"KP falls down {table.grid.name}, and some spans lie closer together if they run the same way. Give"
                " their end KP too or, if each runs towards higher KP, sort the rows by rising KP"
            )
    if resolution >= 10 and np.isnan(stated).any() and _is_evenly_rounded(table):
        length = length + resolution * np.isnan(stated)
        table = table.warned(
            f"{table.grid.name}: KP is rounded to {resolution:g} m, so each span with no length was taken that much"
            " longer than its KPs show. Give the lengths, or KP with more decimals."
        )
    return table, Extents(start, length, resolution, True, last < first)


def _closer_if_reversed(start: Floats, length: Floats, slack: float) -> bool:
    """Whether spans at falling KPs could run towards lower KP, and a short shoulder would then be shorter still."""
    higher, lower = length[:-1], length[1:]
    shoulders = -np.diff(start) - higher
    return bool((shoulders >= -slack).all() and ((lower < higher) & (shoulders < higher)).any())


def _marks(table: Table, spans: Sequence[SpanRows]) -> tuple[Table, list[Floats]]:
    """The KP of each span's start, end and middle, or NaN."""
    absent = np.full(len(table.rows), np.nan)
    start, end, middle = (
        kp_values(table.columns[n], allow_missing=True) if table.has(n) else absent for n in KP_FIELDS
    )
    if table.has("easting"):
        start, end = _distances(table)
        note = "There is no KP, so it is the distance from the first row, summed along the eastings and northings."
        table = table.noted(note).warned(f"{table.grid.name}: {note} The rows must be in order along the route.")
    elif table.has("kp_mid") and not table.has("kp_start"):
        table = table.noted("The KP is that of each span's middle.")
    marks = np.full((3, len(spans)), np.nan)
    for index, (rows, opens, closes) in enumerate(spans):
        if opens is None and closes is None:
            marks[:, index] = start[rows[0]], end[rows[0]], middle[rows[0]]
            continue
        if opens is not None:
            marks[0, index] = end[opens] if np.isnan(start[opens]) else start[opens]
        if closes is not None:
            marks[1, index] = start[closes] if np.isnan(end[closes]) else end[closes]
    return table, list(marks)


def _distances(table: Table) -> tuple[Floats, Floats]:
    ends = ("", "_end") if table.has("easting_end") and table.has("northing_end") else ("",)
    east, north = (np.column_stack([table.columns[n + end].values() for end in ends]) for n in ("easting", "northing"))
    distance = distance_along(east.ravel(), north.ravel()).reshape(east.shape)
    # Out of order, neighbours would seem far apart, and be assessed as if each were alone.
    steps = np.diff(east[:, 0] + 1j * north[:, 0])
    if (back := (steps[1:] * steps[:-1].conj()).real < 0).any():
        raise InputError(
            f"{table.place(int(back.argmax()) + 2)}: the positions turn back here, so they cannot give KP."
            " Sort the rows along the route, or add a column of KP."
        )
    return distance[:, 0], distance[:, 1] if len(ends) > 1 else np.full(len(east), np.nan)


def _twice_half(first: Floats, last: Floats, middle: Floats) -> Floats:
    return np.asarray(2 * np.abs(middle - np.fmin(first, last)))


def _stated_lengths(table: Table, spans: Sequence[SpanRows]) -> Floats:
    if not table.has("length"):
        return np.full(len(spans), np.nan)
    column = table.columns["length"]
    lengths = column.values(allow_missing=True)
    # Of a start row and an end row, one often has a zero for no value.
    shared = [row for span in spans if len(span.rows) > 1 for row in span.rows]
    lengths[shared] = np.where(lengths[shared] == 0, np.nan, lengths[shared])
    column.refuse_any((lengths < MIN_LENGTH) | (lengths > MAX_LENGTH), f"is a length {_LIMITS}")
    return by_span(lengths, spans, np.fmax)


def _resolution(table: Table) -> float:
    """A few round KPs may be round by chance, so it takes several to show a step of over 10 m."""
    steps = [step for name in KP_FIELDS if table.has(name) and (step := table.columns[name].resolution())]
    return min([*steps, 100.0 if len(table.rows) > 3 else 10.0]) if steps else 0.0


def _is_evenly_rounded(table: Table) -> bool:
    """Whether a program wrote the KPs, all with the same decimals. One who types 1.2 and 1.25 means just that."""
    cells = [cell for name in KP_FIELDS if table.has(name) for cell in table.columns[name].cells if cell != ""]
    decimals = {len(cell.replace(",", ".").partition(".")[2]) if isinstance(cell, str) else None for cell in cells}
    return len(cells) > 4 and len(decimals) == 1 and None not in decimals


def _check_lengths(table: Table, spans: Sequence[SpanRows], length: Floats, between: Floats, step: float) -> None:
    column = table.columns[next(n for n in ("length", "kp_end", *KP_FIELDS, "easting") if table.has(n))]

    def row(bad: Bools) -> int:
        rows = spans[int(bad.argmax())].rows
        return next((row for row in rows if column.cells[row] != ""), rows[0])

    if (bad := np.isnan(length)).any():
        if not table.has("length") and not table.has("kp_end"):
            advice = table.options.add("columns", "its header", "length")
            raise InputError(f"{table.grid.name}: no column for length or kp_end was found. Add one, or {advice}.")
        raise InputError(f"{column.place(row(bad))}: the length is missing, and no two KPs give it. Fill it in.")
    if (bad := (length < MIN_LENGTH) | (length > MAX_LENGTH)).any():
        column.refuse(row(bad), f"makes the span's length {_LIMITS}")
    rounding = min(column.resolution(), 1.0) / 2 if table.has("length") and step > LEAST_TOLERANCE else 0.0
    if (bad := np.abs(length - between) > max(step, LEAST_TOLERANCE) + rounding + 1e-3).any():
        column.refuse(row(bad), f"disagrees with the {between[bad][0]:g} m between the start and end KP. Correct one.")
