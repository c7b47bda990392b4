"""A five-point listing: along KP, the top and the bottom of the pipe, and the seabed on each side of it."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Bools, Floats
from pipespan.errors import InputError
from pipespan.inputs.tables.account import account_for, ask_about_lines
from pipespan.inputs.tables.headers import Field, parse_header
from pipespan.inputs.tables.profile import KP, REPEAT_TOLERANCE, Stretch, kp_along, positions_at, rows_covering
from pipespan.inputs.tables.remarks import called_free
from pipespan.inputs.tables.seabed import EASTING, NORTHING, depth_values, kp_values
from pipespan.inputs.tables.table import Table, TableKind
from pipespan.model.tables import TableReading

_LEVEL = "depth|level|elevation|z|"
_NEAR, _FAR = "adj|adjacent|inner|near", "mean|outer|far|undisturbed|natural"
# What follows the letter of a side in names such as LADJ and RMSB.
_JOINED = (("adj",), ("msb", "msbl"))
_BURIED = re.compile(r"bur(ied|ial)?\.?|covered|rock.*", re.I)
_FEWEST_POINTS = 10
# No more than this lies between most of a pipe and the seabed.
_FURTHEST = 5.0


def _level(name: str, names: str, hints: str = "", poorer: str = "") -> Field:
    """A column of levels, whose header may add a word such as "depth" to any of its names."""
    groups = (",".join(f"{one} {_LEVEL}" for one in group.split(",")) for group in names.split(";"))
    return Field(name, "m", ";".join(groups), hints=hints, poorer=poorer)


def _sides(side: str) -> tuple[Field, Field]:
    short = "l|p|lh|lhs" if side == "left" else "r|s|rh|rhs"
    joined = ["|".join(letter + word for letter in short.split("|") for word in words) for words in _JOINED]
    words = f"{side}|{short}"
    near = f"{words} {_NEAR} seabed|,{joined[0]};{words} madj seabed|,{words} mean {_NEAR} seabed|;{side} seabed|"
    return _level(f"seabed_{side}", near), _level(f"mean_seabed_{side}", f"{words} {_FAR} seabed|,{joined[1]}")


_PIPE = (
    _level("top", "top pipe|pipeline|,crown pipe|,t o p"),
    _level("bottom", "bop pipe|,bottom|base|underside|invert pipe|pipeline,underside,invert,b o p;bottom"),
    _level("centre", "cop pipe|,mid|centreline|centerline pipe|pipeline"),
)
(_LEFT, _MEAN_LEFT), (_RIGHT, _MEAN_RIGHT) = _sides("left"), _sides("right")
_BESIDE = _level("seabed", f"{_NEAR} seabed|;madj seabed|,mean {_NEAR} seabed|;seabed under|below| pipe|")
_MEAN = _level("mean_seabed", f"{_FAR} seabed,outer")
_BEDS = ((_LEFT, _RIGHT), (_BESIDE,), (_MEAN_LEFT, _MEAN_RIGHT), (_MEAN,))
_LEVELS = (*_PIPE, *(field for group in _BEDS for field in group))
_NEEDED = (tuple(field.name for field in _PIPE), tuple(field.name for field in (_BESIDE, *_LEVELS[len(_PIPE) :])))
LISTING = TableKind(
    (KP, *_LEVELS, EASTING, NORTHING),
    (("kp",), *_NEEDED),
    ((("easting",), *_NEEDED),),
    titles="listing five point pipe",
)


class PipeLevels(NamedTuple):
    """The elevations of the pipe. Each is NaN where it is not given."""

    top: Floats
    bottom: Floats
    centre: Floats


@dataclass(frozen=True)
class ListingTable:
    """Elevations in metres, at KPs that rise strictly. Each is NaN where it is not given.

    Without `adjacent`, `seabed` is not that next to the pipe but the mean level further out.
    `buried` and `free` mark the rows that say so. With `unsigned`, nothing but the shape tells that the file gave
    depths, and not heights over a datum.
    """

    kp: Floats
    pipe: PipeLevels
    seabed: Floats
    mean_seabed: Floats
    adjacent: bool
    unsigned: bool
    buried: Bools
    free: Bools
    easting: Floats | None
    northing: Floats | None
    reading: TableReading
    warnings: tuple[str, ...]


def listing_in(table: Table, stretch: Stretch = (None, None)) -> ListingTable:
    """The listing of one survey of one pipeline, or as much of it as covers a stretch of KP."""
    ask_about_lines(table)
    found = [[field.name for field in group if table.has(field.name)] for group in _BEDS]
    beds, outer = next(filter(None, found)), found[2] or found[3]
    table = table.without(*(name for name in _NEEDED[1] if name not in (*beds, *outer)))
    table, kp = kp_along(table)
    wanted = rows_covering(kp, stretch, table.column(beds[0]))
    table = table.keep(wanted, "outside the stretch that is asked for")
    kp = kp_values(table.columns["kp"]) if table.has("kp") else kp[wanted]
    order = np.argsort(kp, kind="stable")
    first = np.flatnonzero(np.diff(kp[order], prepend=-np.inf) > 1e-6)
    levels = {name: _elevations(table, name) for name in dict.fromkeys((*_NEEDED[0], *beds, *outer))}
    _check_sense(table, levels, beds)
    merged = {name: _merged(table, name, values, order, first) for name, (values, _) in levels.items()}
    buried = np.logical_or.reduceat(np.any([marks for _, marks in levels.values()], axis=0)[order], first)
    free = np.logical_or.reduceat(called_free(table)[order], first)
    pipe, seabed = PipeLevels(*(merged[name] for name in _NEEDED[0])), _mean_of([merged[name] for name in beds])
    if (np.isfinite(pipe).any(axis=0) & np.isfinite(seabed)).sum() < _FEWEST_POINTS:
        raise InputError(
            f"{table.grid.name}: fewer than {_FEWEST_POINTS} KPs have a level of both the pipe and the seabed. Check"
            " that the right columns are read, and the unit and the decimals of KP."
        )
    if len(first) < len(kp):
        table = table.noted(f"{len(kp) - len(first):,} rows repeat a KP, and the mean of the levels there was used.")
    if len(beds) > 1:
        table = table.noted("The seabed is the mean of its two sides.")
    table, easting, northing = positions_at(table, kp[order][first], order[first])
    mean = _mean_of([merged[name] for name in outer]) if outer else np.full(len(first), np.nan)
    senses = (beds != outer, _is_unsigned(table, beds))
    return ListingTable(
        kp[order][first], pipe, seabed, mean, *senses, buried, free, easting, northing, *account_for(table)
    )


def _is_unsigned(table: Table, beds: list[str]) -> bool:
    """Two levels of the pipe, a minus sign, the word "depth" or the user's choice of a column each settle the sense."""
    own = [name for name in _NEEDED[0] if table.has(name)]
    said = any("depth" in parse_header(table.column(name).header).words for name in (*own, *beds))
    negative = (table.columns[beds[0]].readable_values() < 0).any()
    return len(own) == 1 and not (said or negative or own[0] in table.options.columns)


def _elevations(table: Table, name: str) -> tuple[Floats, Bools]:
    """A column of depths or of elevations, and the rows in which it has a word for a buried pipe."""
    if not table.has(name):
        return np.full(len(table.rows), np.nan), np.zeros(len(table.rows), dtype=bool)
    column = table.columns[name]
    buried = [isinstance(cell, str) and _BURIED.fullmatch(cell) is not None for cell in column.cells]
    column = replace(column, cells=["" if gone else cell for cell, gone in zip(column.cells, buried, strict=True)])
    depth, negative = depth_values(column)
    if not negative and "elevation" in parse_header(column.header).words and name not in table.options.columns:
        raise InputError(
            f"{column.title}: the elevations are above the sea surface. If they are depths,"
            f" {table.options.add('columns', column.header, name)}. If they are heights over another datum, subtract"
            " the depth of that datum."
        )
    return -depth, np.array(buried)


def _check_sense(table: Table, levels: dict[str, tuple[Floats, Bools]], beds: list[str]) -> None:
    def usual(values: Floats) -> float:
        known = values[np.isfinite(values)]
        return float(np.median(known)) if len(known) else 0.0

    if usual(levels["top"][0] - levels["bottom"][0]) < 0:
        raise InputError(
            f"{table.columns['top'].title}: read as depths, the top of the pipe lies below its bottom. If the "
            "levels are heights over a datum, subtract the depth of that datum. Otherwise check the two headers."
        )
    for name in _NEEDED[0]:
        if abs(apart := usual(levels[name][0] - levels[beds[0]][0])) > _FURTHEST:
            raise InputError(
                f"{table.columns[name].title}: the pipe lies {abs(apart):,.1f} m "
                f"{'above' if apart > 0 else 'below'} the"
                f' seabed of "{table.columns[beds[0]].header}". Give both from the sea surface, and check their units.'
            )


def _merged(table: Table, name: str, values: Floats, order: np.ndarray, first: np.ndarray) -> Floats:
    """The mean of the rows at each KP."""
    ordered = values[order]
    spread = np.nan_to_num(np.fmax.reduceat(ordered, first) - np.fmin.reduceat(ordered, first))
    if spread.max(initial=0.0) > REPEAT_TOLERANCE:
        table.columns[name].refuse(
            int(order[first[spread.argmax()]]),
            f"differs by {spread.max():.3g} m from a row at the same KP. Delete one, or give KP more decimals. If the"
            " rows are of different surveys, add a column of dates.",
        )
    count = np.add.reduceat(np.isfinite(ordered).astype(float), first)
    return np.where(count > 0, np.add.reduceat(np.nan_to_num(ordered), first) / np.maximum(count, 1), np.nan)


def _mean_of(sides: list[Floats]) -> Floats:
    """Where one side is missing, it is taken to differ from the other as it does nearby."""
    left, right = sides[0], sides[-1]
    both = np.flatnonzero(np.isfinite(left - right))
    tilt = np.interp(np.arange(len(left)), both, (left - right)[both]) / 2 if len(both) else 0.0
    return np.where(np.isfinite(left), left - tilt, right + tilt)
