"""The loads that the strength checks take, and the way to pick out the point that governs."""

from typing import NamedTuple

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.assessment.spans.storm_moments import CALM, Extremes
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
    """The static moment and the effective axial force at KPs, what the sea adds, and what supports press with."""

    kp: Floats
    moment: Floats
    force: Floats
    extremes: Extremes = CALM
    point_load: Floats | float = 0.0
    plan_moment: Floats | float = 0.0

    def resultant(self, functional_factor: float = 1.0, environmental_factor: float = 1.0) -> Floats:
        """The moment (flows, KPs): static and dynamic parts add in each plane, and the planes as vectors."""
        sea = self.extremes
        vertical = functional_factor * np.abs(self.moment) + environmental_factor * sea.crossflow
        inline = environmental_factor * (sea.inline_viv + sea.inline_direct)
        return np.sqrt(vertical**2 + (functional_factor * np.abs(self.plan_moment) + inline) ** 2)

    def values(self, flow: int, point: int) -> dict[str, float]:
        """The loads of one flow at one point, under their symbols."""
        sea = self.extremes
        return {
            "KP": self.kp[point],
            "Uc": sea.current[flow],
            "Uw": sea.wave[flow],
            "M_F": abs(self.moment[point]),
            "M_H": abs(at(self.plan_moment, point)),
            "M_CF": at(sea.crossflow[flow], point),
            "M_IL": at(sea.inline_viv[flow], point),
            "M_W": at(sea.inline_direct[flow], point),
            "S": self.force[point],
        }


def at(values: ArrayLike, point: int) -> float:
    """The value at a point, of something that may be the same at all points."""
    array = floats(values)
    return array.item(point if array.size > 1 else 0)
