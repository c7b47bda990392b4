"""Checks that surveys and profiles share: KP, position and water depth."""

import numpy as np

from pipespan.arrays import Floats
from pipespan.inputs.tables.headers import Field
from pipespan.inputs.tables.numbers import Column
from pipespan.inputs.tables.vocabulary import OF_THE_PIPE

MAX_KP = 5_000e3
MAX_DEPTH = 6_000.0

# A named seabed outranks a plain "Depth", which in a pipe survey is often that of the pipe or the vehicle.
DEPTH = Field(
    "depth",
    "m",
    "mean|mid|natural|undisturbed| seabed depth|,mean seabed level;mean|mid| water|sea depth;mean|mid| depth",
    hints="depth seabed adjacent adj madj",
    poorer=" ".join(sorted(OF_THE_PIPE)),
)
EASTING = Field("easting", "m", "utm|grid| easting,easting x,x coordinate|coord,utm e|x;x,e", incidental=True)
NORTHING = Field("northing", "m", "utm|grid| northing,northing y,y coordinate|coord,utm n|y;y,n", incidental=True)


def depth_at(where: str) -> Field:
    """One of a pair of depths, such as that at the "start" or the "min"."""
    names = f"{where} mean| seabed depth|level|elevation|;{where} water depth;{where} depth"
    return Field(f"depth_{where}", "m", names)


def distance_along(easting: Floats, northing: Floats) -> Floats:
    """The length of the path from the first point to each."""
    return np.append(0.0, np.cumsum(np.hypot(np.diff(easting), np.diff(northing))))[: len(easting)]


def kp_values(column: Column, *, allow_missing: bool = False) -> Floats:
    kp = column.values(allow_missing=allow_missing)
    column.refuse_any(np.abs(kp) > MAX_KP, f"is beyond KP {MAX_KP / 1e3:,.0f} km. Check the value and the unit.")
    return kp


def depth_values(column: Column) -> tuple[Floats, list[str]]:
    """Depths, positive down and NaN where missing, with a warning if they were written as negative."""
    depth, warnings = column.values(allow_missing=True), []
    if (depth < 0).sum() > (depth > 0).sum():
        depth = -depth
        warnings.append(f"{column.title}: the depths are negative, so they were read as elevations below the surface.")
    check_depths(column, depth)
    return depth, warnings


def check_depths(column: Column, depth: Floats) -> None:
    column.refuse_any(depth <= 0, "is at or above the sea surface. Check its sign, or delete it.")
    column.refuse_any(depth > MAX_DEPTH, f"is deeper than {MAX_DEPTH:,.0f} m. Check the value and the unit.")
