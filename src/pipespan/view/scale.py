"""From metres to the scene, which is 100 long whatever it shows.

Graphics cards work in 32 bits, which at KP 400 would step by 31 mm. So the origin moves to the stretch on view first.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.view.options import Plane
from pipespan.view.selection import Selection
from pipespan.view.stretch import Stretch

LENGTH = 100.0
# Every mode is played at the same easy pace, in seconds a cycle.
PERIOD = 1.68
_ROUND = np.array([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8])
_LEAST_RELIEF = 0.005
# A slope is taken out where it would leave the largest gap less than this share of the picture's relief.
_LEAST_GAP_SHARE = 0.1


class Setting(NamedTuple):
    """How a kind of view is staged: sizes in the scene, and the camera's angles in degrees.

    The seabed is cut open at `front`. Unless the pipe moves sideways, that is right under it, so the gap is seen true.
    """

    relief: float
    radius: float
    amplitude: float
    front: float
    back: float
    azimuth: float
    elevation: float


_ROUTE = Setting(33.0, 0.28, 0.0, 0.0, 10.0, 0.0, 8.0)
_STATIC = Setting(28.0, 0.9, 0.0, 0.0, 16.0, 12.0, 12.0)
_CROSSFLOW = Setting(22.0, 0.9, 8.0, 0.0, 18.0, 14.0, 14.0)
_INLINE = Setting(7.0, 0.9, 11.0, -13.0, 13.0, 7.0, 48.0)
_BUCKLED = Setting(9.0, 0.55, 6.0, -17.0, 17.0, 14.0, 36.0)
# In the scene, a pipe that has buckled sideways gets no further from its route, and no steeper to it, than this.
_WIDEST, _STEEPEST = 10.0, 2.0


@dataclass(frozen=True)
class Scale:
    """`start` and `level` are the KP and the elevation of the origin. `slope` is taken out of every elevation.

    `exaggeration` is that of heights, and `widening` that of distances across the route. It is zero if none are shown.
    """

    setting: Setting
    start: float
    length: float
    level: float
    slope: float
    exaggeration: float
    widening: float = 0.0

    @property
    def along(self) -> float:
        """The size in the scene of a metre of KP."""
        return LENGTH / self.length

    @property
    def upward(self) -> float:
        """The size in the scene of a metre of height."""
        return self.along * self.exaggeration

    def x(self, kp: ArrayLike) -> Floats:
        """Where a KP lies in the scene."""
        return (floats(kp) - self.start) * self.along

    def y(self, sideways: ArrayLike) -> Floats:
        """Where a distance to the left of the route lies in the scene."""
        return floats(sideways) * self.along * self.widening

    def z(self, kp: ArrayLike, elevation: ArrayLike) -> Floats:
        """Where an elevation lies in the scene."""
        return (floats(elevation) - self.level - self.slope * (floats(kp) - self.start)) * self.upward


def scale_for(selection: Selection, stretch: Stretch) -> Scale:
    """The scale at which the stretch fills the picture. No exaggeration makes it taller than it is long."""
    setting = _STATIC if selection.close_up else _ROUTE
    if selection.mode:
        setting = _INLINE if selection.plane == Plane.INLINE else _CROSSFLOW
    along, heights = stretch.kp - stretch.kp[0], np.array([stretch.seabed, stretch.underside])
    widest, widening = np.abs(stretch.sideways).max(), 0.0
    if widest > selection.phase.diameter / 2:
        steepest = max(np.abs(np.diff(stretch.sideways) / np.diff(along)).max(), 1e-6)
        widening = round_down(min(_WIDEST / LENGTH * along[-1] / widest, _STEEPEST / steepest))
        setting = _BUCKLED
    slope = float((stretch.underside[-1] - stretch.underside[0]) / along[-1])
    levelled = heights - slope * along
    hidden = (stretch.underside - stretch.seabed).max() < _LEAST_GAP_SHARE * np.ptp(heights)
    if not (selection.close_up and hidden and np.ptp(levelled) < np.ptp(heights) / 2):
        slope, levelled = 0.0, heights
    least = _LEAST_RELIEF if selection.close_up else selection.phase.diameter
    fitting = setting.relief / LENGTH * along[-1] / max(np.ptp(levelled), least)
    tallest = round_down(max(fitting * LENGTH / setting.relief, 1.0))
    exaggeration = min(selection.exaggeration or round_down(max(fitting, 1.0)), tallest)
    origin = float(stretch.kp[0]), float(along[-1]), float(levelled.min())
    return Scale(setting, *origin, slope, float(exaggeration), widening)


def round_down(value: float) -> float:
    """The largest round number that is no larger.

    >>> round_down(37.0), round_down(1000.0)
    (30.0, 1000.0)
    """
    decade = 10.0 ** np.floor(np.log10(value))
    return float(decade * _ROUND[_ROUND.searchsorted(value / decade * (1 + 1e-9)) - 1])


def ticks(low: float, high: float, most: int, least_decimals: int = 0) -> list[tuple[float, str]]:
    """Round values in a range, each with its label.

    >>> ticks(399.99, 400.035, 5)
    [(399.99, '399.99'), (400.0, '400.00'), (400.01, '400.01'), (400.02, '400.02'), (400.03, '400.03')]
    """
    power = int(np.floor(np.log10((high - low) / most)))
    step = next(s for s in (f * 10.0**power for f in (1, 2, 5, 10)) if (high - low) / s <= most * (1 + 1e-9))
    decimals = max(-int(np.floor(np.log10(step) + 1e-9)), least_decimals)
    counts = range(int(np.ceil(low / step - 1e-6)), int(np.floor(high / step + 1e-6)) + 1)
    return [(round(count * step, decimals), f"{count * step:z,.{decimals}f}") for count in counts]
