"""The pipe in plan, and the buckles that it has formed. Positive is to the left, looking toward higher KP."""

from dataclasses import dataclass, field

from pipespan.arrays import Floats


@dataclass(frozen=True, eq=False)
class PlanLine:
    """The state in plan, at the KPs of a line.

    `heading` is that of the route, anticlockwise from the east. The pipe was `laid` at a distance from the route, and
    has since made a `movement`. `slope` is its angle to the route, and `moment` is that in plan. `restrained_force` is
    the axial force that it would carry if it could not move.
    """

    heading: Floats = field(repr=False)
    laid: Floats = field(repr=False)
    movement: Floats = field(repr=False)
    slope: Floats = field(repr=False)
    moment: Floats = field(repr=False)
    restrained_force: Floats = field(repr=False)


@dataclass(frozen=True)
class Buckle:
    """A stretch that has moved sideways. The greatest movement, `amplitude`, is at `kp` and to the `side` named.

    `effective_axial_force` is that at `kp`, and `effective_axial_force_min` the lowest that there has been so far.
    `moment_max` takes both planes together. `feed_in` is the length of pipe that the buckle has taken up.
    `utilisation` is the greater of the two strength checks under static load. `stress_range` is that of a shutdown, in
    the phase from which one is followed.
    """

    kp: float
    kp_start: float
    kp_end: float
    amplitude: float
    side: str
    effective_axial_force: float
    effective_axial_force_min: float
    moment_max: float
    feed_in: float
    utilisation: float
    stress_range: float | None = None
