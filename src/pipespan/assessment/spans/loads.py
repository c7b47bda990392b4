"""The loads that the strength checks take, and the way to pick out the point that governs."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import ArrayLike, Floats, Ints, floats
from pipespan.assessment.batch import Batch
from pipespan.assessment.spans.storm_moments import CALM, Extremes, extreme_moments
from pipespan.results.check import Symbol

LOAD_SYMBOLS = (
    Symbol("KP", "km", "where the check governs"),
    Symbol("Uc", "m/s", "current of the worst flow"),
    Symbol("Uw", "m/s", "significant wave velocity of the worst flow"),
    Symbol("M_F", "kN*m", "static moment in the vertical plane, without its sign"),
    Symbol("M_H", "kN*m", "static moment in plan, without its sign"),
    Symbol("M_CF", "kN*m", "moment from cross-flow VIV"),
    Symbol("M_IL", "kN*m", "moment from in-line VIV"),
    Symbol("M_W", "kN*m", "in-line moment from waves and steady drag"),
    Symbol("S", "kN", "effective axial force"),
    Symbol("Ds", "mm", "outer diameter of the steel"),
    Symbol("t", "mm", "wall, less the corrosion allowance in operation"),
    Symbol("p_i", "MPa", "internal pressure"),
    Symbol("p_e", "MPa", "external pressure"),
)


class Loads(NamedTuple):
    """The static moment and the effective axial force at KPs, what the sea adds, and what supports press with.

    The arrays are (spans, KPs), or (KPs,) for one stretch of pipe.
    """

    kp: Floats
    moment: Floats
    force: Floats
    extremes: Extremes = CALM
    point_load: Floats | float = 0.0
    plan_moment: Floats | float = 0.0

    def resultant(self, functional_factor: ArrayLike = 1.0, environmental_factor: ArrayLike = 1.0) -> Floats:
        """The moment in the worst flow (spans, KPs)."""
        return np.sqrt(self._squares(functional_factor, environmental_factor).max(axis=0))

    def values(
        self, points: Ints, functional_factor: ArrayLike = 1.0, environmental_factor: ArrayLike = 1.0
    ) -> dict[str, Floats]:
        """The loads at one point of each span in the flow that is worst there, under their symbols."""
        kp, moment, force, plan_moment, *sea = (
            at_points(values, points) for values in (self.kp, self.moment, self.force, self.plan_moment, *self.extremes)
        )
        there = Loads(kp, moment, force, Extremes(*sea), plan_moment=plan_moment)
        worst = there._squares(functional_factor, environmental_factor).argmax(axis=0), _rows(points), 0
        current, wave, crossflow, inline, direct = (values[worst] if len(values) > 1 else values[0] for values in sea)
        return {
            "KP": kp,
            "Uc": current,
            "Uw": wave,
            "M_F": np.abs(moment),
            "M_H": np.abs(plan_moment),
            "M_CF": crossflow,
            "M_IL": inline,
            "M_W": direct,
            "S": force,
        }

    def _squares(self, functional_factor: ArrayLike, environmental_factor: ArrayLike) -> Floats:
        """The squared moment in each flow: static and dynamic parts add in each plane, and the planes as vectors."""
        sea, functional, environmental = self.extremes, floats(functional_factor), floats(environmental_factor)
        vertical = functional * np.abs(self.moment) + environmental * sea.crossflow
        inline = functional * np.abs(self.plan_moment) + environmental * (sea.inline_viv + sea.inline_direct)
        return vertical**2 + inline**2


def loads_on(batch: Batch) -> Loads:
    """The loads on spans in their storms."""
    moment, force, point_load, plan_moment = map(batch.along, ("moment", "axial_force", "point_load", "plan_moment"))
    return Loads(batch.kp, moment, force, extreme_moments(batch), point_load, plan_moment)


def at_points(values: ArrayLike, points: Ints) -> Floats:
    """The values (..., spans, 1) at one point of each span, of something that may be the same at all points."""
    array = floats(values)
    if array.ndim == 0 or array.shape[-1] == 1:
        return array
    return array.take(points[0], axis=-1) if len(points) == 1 else array[..., _rows(points), points]


def _rows(points: Ints) -> Ints:
    return np.arange(len(points))[:, None]


def at(values: ArrayLike, point: int) -> float:
    """The value at a point, of something that may be the same at all points."""
    array = floats(values)
    return array.item(point if array.size > 1 else 0)
