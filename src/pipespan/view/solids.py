"""The bodies in a scene, as plain arrays. The window, the pictures and the HTML page each draw the same ones."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from pipespan.arrays import ArrayLike, Floats, floats

_AROUND = np.linspace(0, 2 * np.pi, 33)


@dataclass(frozen=True, eq=False)
class Body:
    """Something to draw.

    The `points` of "sheets" are grids (sheets, rows, points, 3), those of "lines" are (lines, points, 3), and those of
    a "tube" are its axis (points, 3). `colour` is one for all, or one (points, 3) for each point along them. `size` is
    a line's width in pixels, or a tube's radius. At the top of its swing, a body has moved by `motion`.
    """

    kind: Literal["sheets", "lines", "tube"]
    points: Floats
    colour: str | NDArray[np.uint8]
    size: float = 1.0
    opacity: float = 1.0
    lit: bool = False
    motion: Floats | None = None

    def swung(self, share: float) -> Floats:
        """The points at a share, from -1 to 1, of the swing."""
        return self.points if self.motion is None else self.points + share * self.motion


def points(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Floats:
    """Coordinates, spread over each other's shapes, as points (..., 3)."""
    return np.stack(np.broadcast_arrays(floats(x), floats(y), floats(z)), axis=-1)


def ribbon(one_edge: Floats, other_edge: Floats) -> Floats:
    """The sheet between two rows of points."""
    return np.array([[one_edge, other_edge]])


def axis_above(x: Floats, underside: Floats, radius: float) -> Floats:
    """The axis of a tube whose lower outline follows the underside."""
    return points(x, 0.0, underside) + radius * frame(points(x, 0.0, underside), radius)[1]


def frame(axis: Floats, radius: float) -> tuple[Floats, Floats]:
    """Unit vectors across an axis: sideways and upward. Its direction is taken over a radius, to round off kinks."""
    # In a sharp hollow the axis can double back.
    x = np.maximum.accumulate(axis[:, 0])
    chord = np.column_stack([np.interp(x + radius, x, c) - np.interp(x - radius, x, c) for c in (x, *axis.T[1:])])
    side = np.cross([0.0, 0.0, 1.0], chord)
    up = np.cross(chord, side)
    return side / np.linalg.norm(side, axis=1)[:, None], up / np.linalg.norm(up, axis=1)[:, None]


def block(x: float, half_width: float, y: tuple[float, float], z: tuple[float, float]) -> Floats:
    """The grid of a box."""
    return _prism(x + half_width * np.array([-1, 1, 1, -1, -1]), y, np.array(z)[[0, 0, 1, 1, 0]])


def crossing_line(x: float, half_width: float, y: tuple[float, float], z: tuple[float, float]) -> Floats:
    """The grid of a cylinder across the route that fills that box."""
    return _prism(x + half_width * np.cos(_AROUND), y, np.mean(z) + (z[1] - z[0]) / 2 * np.sin(_AROUND))


def _prism(x: Floats, y: tuple[float, float], z: Floats) -> Floats:
    """A closed outline, drawn out across the route. A row of no size at each end makes a lid."""
    grid = points(x, np.repeat(y, 2)[:, None], z)
    grid[[0, -1]] = grid[[0, -1], :-1].mean(axis=1, keepdims=True)
    return grid
