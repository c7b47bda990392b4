"""The friction that holds a pipe which moves in plan, at its low, best or high estimate."""

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.fem import mesh
from pipespan.fem.snap import Friction
from pipespan.fem.springs import Springs, lump
from pipespan.mechanics.laid_plan import Estimate, LaidPlan
from pipespan.mechanics.layout import Layout
from pipespan.model.case import Case
from pipespan.model.phase import Phase
from pipespan.model.soil import Soil

# In newtons: more than any pipe can put on a clamp.
_CLAMP = 1e8


def soil_friction(case: Case, soil: Soil, phase: Phase, axial: Estimate, lateral: Estimate) -> tuple[float, float]:
    """The axial and the lateral coefficient. The estimates of a phase's own friction keep the soil's proportions."""
    across = soil.lateral_friction or case.coefficients["buckling_lateral_friction"]
    ranges = (
        (phase.axial_friction, soil.axial_friction, soil.least_axial_friction, soil.greatest_axial_friction, axial),
        (phase.lateral_friction, across, soil.least_lateral_friction, soil.greatest_lateral_friction, lateral),
    )
    found = []
    for own, best, least, greatest, estimate in ranges:
        value = _estimated(case, best, least, greatest, estimate)
        if own is not None:
            value = own * value / best if best else _estimated(case, own, None, None, estimate)
        found.append(value)
    return found[0], found[1]


def friction_in_plan(layout: Layout, plan: LaidPlan, phase: Phase, springs: Springs, cover: Floats) -> Friction:
    """A support that gives no friction takes that of the soil around it.

    `cover` is the download on each element. It holds the pipe sideways even where that is off the bed. A
    clamp, burial, or a trench in a phase that is restrained, holds it fast.
    """
    case, nodes, props = layout.case, layout.nodes, layout.props
    soils = np.array([soil_friction(case, soil, phase, plan.axial, plan.lateral) for soil in case.soils])
    coefficients = soils[case.soil_index(springs.position)].T
    for index, one in enumerate(props.supports):
        if one.friction is not None:
            estimates = (plan.axial, plan.lateral)
            own = [_estimated(case, one.friction, one.least_friction, one.greatest_friction, e) for e in estimates]
            coefficients[:, springs.bed_count + np.flatnonzero(props.owner == index)] = np.array(own)[:, None]
    clamps = props.kp[props.fastened & (springs.stiffness[springs.bed_count :] > 0)]
    least = np.zeros((len(nodes), 2))
    least[:, 1] = soils[case.soil_index(nodes), 1] * mesh.to_nodes(cover * np.diff(nodes))
    held = (lump(nodes, clamps, np.ones_like(clamps)) > 0.5) | bool(phase.laterally_restrained)
    least[:, 1] += _CLAMP * (held if layout.buried is None else held | intervals.within(layout.buried, nodes))
    return Friction(coefficients, layout.mobilisation(), least)


def _estimated(case: Case, best: float, least: float | None, greatest: float | None, estimate: Estimate) -> float:
    if estimate == "low":
        return best * case.coefficients["least_friction_ratio"] if least is None else least
    if estimate == "high":
        return best * case.coefficients["greatest_friction_ratio"] if greatest is None else greatest
    return best
