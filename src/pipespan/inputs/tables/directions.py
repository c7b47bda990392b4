"""Directions, as angles, as points of the compass, or as sectors such as "345-15"."""

import math
import re
from dataclasses import replace

import numpy as np

from pipespan.arrays import Floats
from pipespan.inputs.tables.grid import Cell, is_missing, looks_numeric
from pipespan.inputs.tables.numbers import Column

_POINTS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
_SECTOR = re.compile(r"(\d+(?:[.,]\d+)?)°? ?(?:[-\u2013]|to) ?(\d+(?:[.,]\d+)?) ?(?:°|deg)?")


def direction_values(column: Column) -> Floats:
    """Radians. North is zero and east a quarter turn, and a sector stands for its middle."""
    named = {cell: _degrees(cell) for cell in set(column.cells)}
    direction = np.radians(np.array([named[cell] for cell in column.cells], dtype=float))
    if np.isnan(direction).any():
        words = [named[cell] is None and not (looks_numeric(cell) or is_missing(cell)) for cell in column.cells]
        column.refuse_any(np.array(words), "is not a direction. If such rows sum up the others, delete them.")
        cells = [cell if named[cell] is None else 0.0 for cell in column.cells]
        direction = np.where(np.isnan(direction), replace(column, cells=cells).values(), direction)
    column.refuse_any(np.abs(direction) > 2 * math.pi + 1e-3, "is more than a full turn. Check the unit.")
    return direction


def _degrees(cell: Cell) -> float | None:
    if not isinstance(cell, str):
        return None
    if sector := _SECTOR.fullmatch(cell):
        first, last = (float(edge.replace(",", ".")) for edge in sector.groups())
        width = (last - first) % 360
        return (first + width / 2) % 360 if 0 < width <= 90 else None
    letters = re.sub(r"ORTH|OUTH|AST|EST|[\s-]", "", cell.upper())
    return 22.5 * _POINTS.index(letters) if letters in _POINTS else None
