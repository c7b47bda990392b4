"""A seabed profile: depth or elevation along KP."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from pipespan.arrays import Bools, Floats, Ints
from pipespan.errors import InputError
from pipespan.inputs.tables.account import account_for, ask_about_lines
from pipespan.inputs.tables.dates import ask_about_surveys
from pipespan.inputs.tables.grid import is_missing
from pipespan.inputs.tables.headers import Field, parse_header, unit_name
from pipespan.inputs.tables.numbers import Column
from pipespan.inputs.tables.options import TableOptions
from pipespan.inputs.tables.rows import left_out
from pipespan.inputs.tables.seabed import (
    DEPTH,
    EASTING,
    NORTHING,
    check_depths,
    depth_at,
    depth_values,
    distance_along,
    kp_values,
)
from pipespan.inputs.tables.table import Table, TableKind, read_table
from pipespan.model.tables import TableReading
from pipespan.wording import kp_range

MIN_LENGTH = 5.0
# Points at one KP may differ by the noise of a sounding, and no more.
REPEAT_TOLERANCE = 0.5
MAX_CLIFF = 50.0
# A gap is a step longer than both of these: in metres, and in usual steps.
GAP_LENGTH, GAP_STEPS = 5.0, 5.0
# An X beyond this is an easting on a map grid, and not a distance along the route.
_LEAST_EASTING = 100e3

KP = Field(
    "kp",
    "m",
    "kilometre|kilometer point|post,route kp;distance,distance along route,cumulative distance",
    hints="kp",
    poorer="start end",
)
_SIDES = (depth_at("left"), depth_at("right"))
_LEVELS = ("depth", "elevation", *(side.name for side in _SIDES))
_ELEVATION = Field(
    "elevation", "m", "mean| seabed elevation,seabed level|z;elevation;z,level", hints=DEPTH.hints, poorer=DEPTH.poorer
)
PROFILE = TableKind(
    (KP, DEPTH, _ELEVATION, *_SIDES, EASTING, NORTHING),
    (("kp",), _LEVELS),
    ((("easting",), _LEVELS),),
    titles="profile seabed",
)
Stretch = tuple[float | None, float | None]


@dataclass(frozen=True)
class Profile:
    """The seabed in metres: `kp` rises strictly, and `elevation` is positive up from the sea surface.

    `extent` is the first and the last KP of the whole table, of which a stretch may have been read.
    """

    kp: Floats
    elevation: Floats
    easting: Floats | None
    northing: Floats | None
    extent: tuple[float, float]
    reading: TableReading
    warnings: tuple[str, ...]


def read_profile(path: Path, options: TableOptions, stretch: Stretch = (None, None)) -> Profile:
    """The seabed, or as much of it as covers a stretch of KP."""
    table = _with_one_level(read_table(path, options, PROFILE))
    ask_about_lines(table)
    ask_about_surveys(table)
    table, kp = kp_along(table)
    known = kp[np.isfinite(kp)]
    level = next(name for name in _LEVELS if table.has(name))
    wanted = rows_covering(kp, stretch, table.column(level))
    table = table.keep(wanted, "outside the stretch that is asked for")
    kp = kp_values(table.columns["kp"]) if table.has("kp") else kp[wanted]
    levels = table.columns[level]
    elevation, warnings = _elevations(table)
    holes = np.isnan(elevation)
    warnings += left_out(table.grid, [table.rows[index] for index in np.flatnonzero(holes)], "without a seabed level")
    order = _rising_order(table, kp, np.flatnonzero(~holes), warnings)
    kp, elevation, order = _merge_repeats(levels, kp[order], elevation[order], order, warnings)
    _check_slopes(table, levels, kp, elevation, order)
    table, easting, northing = positions_at(table, kp, order)
    table = table.warned(*warnings, *_gaps(table, kp)).keep(~holes, "without a seabed level")
    extent = float(known.min()), float(known.max())
    return Profile(kp, elevation, easting, northing, extent, *account_for(table, settled=_LEVELS))


def kp_along(table: Table) -> tuple[Table, Floats]:
    """Each row's KP, or NaN where it cannot be read. With no column of KP, it is the distance along the positions."""
    if not table.has("kp"):
        table = _with_x_as_kp(table)
    if table.has("kp"):
        return table, table.column("kp").readable_values()
    east, north = (table.columns[name].values() for name in ("easting", "northing"))
    kp = distance_along(east, north)
    # Soundings on a grid, or scattered about the line, would make the route and its spans longer than they are.
    every = np.unique(np.append(np.arange(0, len(kp), 10 if len(kp) > 30 else 1), len(kp) - 1))
    steps = np.diff(east + 1j * north)
    back = ((steps[1:] * steps[:-1].conj()).real < 0) & (np.abs(steps[1:]) > 1.0)
    if back.any() or kp[-1] > 1.05 * distance_along(east[every], north[every])[-1]:
        raise InputError(
            f"{table.place(int(back.argmax()) + 2) if back.any() else table.grid.name}: the positions zigzag or turn"
            " back, so they cannot give KP. Give points in order along one line, or add a column of KP."
        )
    note = "There is no KP, so it is the distance from the first row, summed along the eastings and northings."
    return table.noted(note).warned(f"{table.grid.name}: {note}"), kp


def _with_x_as_kp(table: Table) -> Table:
    """A column headed X is the distance along the route, unless a Y that varies makes it an easting."""
    layout = table.layout
    index = next(index for field, index in layout.columns.items() if field.name == "easting")
    is_x = parse_header(layout.label(index)).words == {"x"} and "easting" not in table.options.columns
    if table.has("northing") and (not is_x or len(set(table.column("northing").cells)) > 1):
        return table
    along = table.without("easting", "northing")
    along = replace(along, layout=replace(layout, columns={KP: index, **along.layout.columns}))
    if is_x and not (np.abs(along.column("kp").readable_values()) > _LEAST_EASTING).all():
        return along
    if table.has("northing"):
        return table
    raise InputError(
        f"{table.grid.name}: {layout.title(index)} looks like an easting, and no column gives the northing or KP. Add"
        f" one. If it is the distance along the route, {table.options.add('columns', layout.label(index), 'kp')}."
    )


def rows_covering(kp: Floats, stretch: Stretch, levels: Column) -> Bools:
    """Which rows a stretch needs: those in it, and the nearest with a level at or beyond each end."""
    known = np.isfinite(kp)
    if stretch == (None, None) or not known.any():
        return np.ones(len(kp), dtype=bool)
    start, end = -np.inf if stretch[0] is None else stretch[0], np.inf if stretch[1] is None else stretch[1]
    usable = kp[known & np.array([not is_missing(cell) for cell in levels.cells])]
    low, high = usable[usable <= start + 1e-6].max(initial=-np.inf), usable[usable >= end - 1e-6].min(initial=np.inf)
    if not high - low >= MIN_LENGTH or not kp[known].min() < end or not start < kp[known].max():
        return np.ones(len(kp), dtype=bool)
    # A KP that cannot be read is taken to lie between those of its neighbours, and is refused if that is inside.
    placed = np.interp(np.arange(len(kp)), np.flatnonzero(known), kp[known])
    return np.where(known, (placed >= low) & (placed <= high), (placed > low) & (placed < high))


def positions_at(table: Table, kp: Floats, order: Ints) -> tuple[Table, Floats | None, Floats | None]:
    """The easting and northing of the rows in `order`. Beside a KP they are optional, and kept only if they fit it."""
    names = ("easting", "northing")
    if all(map(table.has, names)):
        columns = [table.column(name) for name in names]
        bare = {c.field.name: "m" for c in columns if unit_name(c.field, c.header, table.options) is None}
        options = replace(table.options, units={**table.options.units, **bare})
        with suppress(InputError):
            east, north = (replace(column, options=options).values()[order] for column in columns)
            every = np.unique(np.append(np.searchsorted(kp, np.arange(kp[0], kp[-1], 20.0)), len(kp) - 1))
            path, length = distance_along(east[every], north[every])[-1], kp[-1] - kp[0]
            if abs(path - length) <= 0.05 * length:
                return replace(table, options=options), east, north
            if path and not bare:
                table = table.warned(
                    f"{table.grid.name}: the eastings and northings cover {path:,.0f} m where KP covers"
                    f" {length:,.0f} m, so they were not read. Check the units."
                )
    return table.without(*names), None, None


def _with_one_level(table: Table) -> Table:
    """The table with one source for the seabed: a depth, an elevation, or the depths on both sides of the pipe."""
    found = [name for name in _LEVELS if table.has(name)]
    chosen = [name for name in found if name in table.options.columns] or found
    of_seabed = [name for name in chosen if "seabed" in parse_header(table.column(name).header).words]
    sides = [name for name in chosen if name.startswith("depth_")]
    chosen = [name for name in of_seabed or chosen if name not in sides] or sides
    if chosen == ["depth", "elevation"]:
        depth, elevation = (table.column(name).header for name in chosen)
        raise InputError(
            f'{table.grid.name}: "{depth}" and "{elevation}" could each be the seabed.'
            f" Name only one: {table.options.add('columns', depth, 'depth')}."
        )
    if chosen == sides:
        one = "The seabed is known on one side of the pipe only."
        table = table.noted("The seabed is the mean of its two sides." if len(sides) > 1 else one)
    return table.without(*(name for name in _LEVELS if name not in chosen))


def _elevations(table: Table) -> tuple[Floats, list[str]]:
    if not table.has("elevation"):
        found = [depth_values(table.columns[name]) for name in _LEVELS if table.has(name)]
        return -np.mean([depth for depth, _ in found], axis=0), [text for _, texts in found for text in texts]
    column = table.columns["elevation"]
    elevation = column.values(allow_missing=True)
    # Heights over a local datum look just like depths, and the wrong guess turns every crest into a trough.
    if (elevation >= 0).sum() > (elevation < 0).sum():
        advice = column.options.add("columns", column.header or "its number", "depth")
        raise InputError(
            f"{column.title}: the elevations are at or above the sea surface. If they are depths, {advice}."
            " If they are heights over another datum, subtract the depth of that datum."
        )
    check_depths(column, -elevation)
    return elevation, []


def _rising_order(table: Table, kp: Floats, kept: Ints, warnings: list[str]) -> Ints:
    if not kept.size:
        raise InputError(f"{table.grid.name}: no row has a seabed level. Check that the right column is read.")
    if np.ptp(kp[kept]) < MIN_LENGTH:
        raise InputError(
            f"{table.grid.name}: the profile is under {MIN_LENGTH:g} m long. Give more points, or check the unit of KP."
        )
    steps = np.diff(kp[kept])
    backward = min(steps < 0, steps > 0, key=np.count_nonzero)
    if backward.any():
        warnings.append(
            f"{table.place(kept[backward.argmax() + 1])}: KP turns back here (turns in all: {backward.sum():,})."
            " The points were sorted by KP. Check that they come from one pass along the route."
        )
    return kept[np.argsort(kp[kept], kind="stable")]


def _merge_repeats(
    levels: Column, kp: Floats, elevation: Floats, order: Ints, warnings: list[str]
) -> tuple[Floats, Floats, Ints]:
    first = np.flatnonzero(np.diff(kp, prepend=-np.inf) > 1e-6)
    spread = np.maximum.reduceat(elevation, first) - np.minimum.reduceat(elevation, first)
    worst = int(order[first[spread.argmax()]])
    if spread.max() > REPEAT_TOLERANCE:
        levels.refuse(
            worst, f"differs by {spread.max():.3g} m from a point at the same KP. Delete one, or give KP more decimals."
        )
    if spread.any():
        warnings.append(
            f"{levels.place(worst)}: points at the same KP differ by up to {spread.max():.3g} m, and their mean was"
            f" used (such places in all: {np.count_nonzero(spread):,})."
        )
    mean = np.add.reduceat(elevation, first) / np.diff(first, append=kp.size)
    return kp[first], np.where(spread > 0, mean, elevation[first]), order[first]


def _check_slopes(table: Table, levels: Column, kp: Floats, elevation: Floats, order: Ints) -> None:
    rise, run = np.abs(np.diff(elevation)), np.diff(kp)
    if rise.sum() > run.sum() and np.median(rise / run) > 1:
        raise InputError(f"{table.grid.name}: most of the seabed is steeper than 45 degrees. Check the units.")
    if (cliff := (rise > MAX_CLIFF) & (rise > run)).any():
        index = int(cliff.argmax())
        levels.refuse(
            int(order[index + 1]),
            f"is a step of {rise[index]:.4g} m from the point {run[index]:.4g} m before it."
            " Correct the wrong one, or leave it blank if it stands for no data.",
        )


def _gaps(table: Table, kp: Floats) -> list[str]:
    steps = np.diff(kp)
    count = np.count_nonzero(steps > max(GAP_LENGTH, GAP_STEPS * float(np.median(steps))))
    if not count:
        return []
    at = steps.argmax()
    others = f" It is the longest of {count:,} gaps." if count > 1 else ""
    return [
        f"{table.grid.name} has a gap of {steps[at]:,.0f} m, from {kp_range(kp[at], kp[at + 1])}."
        f" The seabed is taken as straight there, so a span may be missed.{others}"
    ]
