"""One change of load on a layout, in the vertical plane alone or with movement in plan."""

from dataclasses import replace

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem.history import History, advance
from pipespan.fem.snap import follow
from pipespan.fem.springs import Springs
from pipespan.mechanics.friction import friction_in_plan
from pipespan.mechanics.layout import Layout
from pipespan.model import along
from pipespan.model.phase import Phase
from pipespan.model.section import Section


def loaded(
    layout: Layout,
    section: Section,
    start: History,
    springs: Springs,
    weight: Floats | float,
    force: Floats,
    greatest_step: float = 1 / 4,
) -> History:
    """The stable state under a new weight and restrained force."""
    phase, plan = section.phase, layout.plan
    if plan is None:
        return advance(start, springs, layout.friction(phase, springs), weight, force, section.diameter, greatest_step)
    friction = friction_in_plan(layout, plan, phase, springs, cover_in(layout, phase))
    return follow(start, start.sway or plan.sway(layout.nodes), springs, friction, weight, force, section.diameter)


def settled_in_plan(layout: Layout, section: Section, hung: History) -> History:
    """A pipe that was hung without friction, once friction holds its curves. One in compression stays out of plan."""
    statics = hung.statics
    if layout.plan is None or statics.force.min() < 0:
        return hung
    sway = layout.plan.sway(layout.nodes)
    if not (sway.bent.any() or statics.force.any()):
        return replace(hung, sway=sway)
    anchored = replace(hung, loads=replace(hung.loads, end_force=None))
    settled = loaded(layout, section, anchored, statics.springs, statics.weight, statics.force, 1.0)
    return replace(settled, loads=replace(settled.loads, end_force=hung.loads.end_force))


def cover_in(layout: Layout, phase: Phase) -> Floats:
    """The download on each element, per length, from cover and from mattresses that do not move with the pipe."""
    loads = [one for one in along.loads_in(layout.case, phase) if one.cover or not (one.at_a_point or one.mass)]
    return np.maximum(layout.download(loads), np.zeros(len(layout.nodes) - 1))


def shut_down(layout: Layout, phase: Phase) -> Phase:
    """The phase with its contents, but at the sea's temperature and with no pressure."""
    return replace(phase, pressure=0.0, pressure_elevation=None, temperature=layout.case.sea.temperature)
