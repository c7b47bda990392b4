"""The static state along the pipe and on its supports."""

from dataclasses import dataclass, field

from pipespan.arrays import Floats
from pipespan.model.loads import Load
from pipespan.results.buckles import PlanLine


@dataclass(frozen=True, eq=False)
class Line:
    """The static state along a stretch of pipe: a whole route, or a group of surveyed spans with its shoulders.

    `elevation` is that of the pipe's underside. A survey gives no seabed, so under surveyed spans `seabed` and `gap`
    are a sketch that has the surveyed gap at mid-span. `deflection` is the sag, `reaction` the soil's push per length,
    `stress` the combined stress, and `utilisation` the greater of the two strength checks under static load alone.
    Where the section changes along it, `borders` holds those KPs and `diameter` that at each station.
    `moment` is that in the vertical plane. `plan` is there if the pipe may move sideways.
    """

    name: str
    surveyed: bool
    kp: Floats = field(repr=False)
    elevation: Floats = field(repr=False)
    seabed: Floats = field(repr=False)
    gap: Floats = field(repr=False)
    deflection: Floats = field(repr=False)
    moment: Floats = field(repr=False)
    shear: Floats = field(repr=False)
    reaction: Floats = field(repr=False)
    axial_force: Floats = field(repr=False)
    stress: Floats = field(repr=False)
    utilisation: Floats = field(repr=False)
    diameter: Floats | float = field(default=0.0, repr=False)
    borders: tuple[float, ...] = field(default=(), repr=False)
    loads: tuple[Load, ...] = field(default=(), repr=False)
    plan: PlanLine | None = field(default=None, repr=False)


@dataclass(frozen=True)
class SupportResult:
    """A support in one phase. `top` is its elevation when unloaded, and `gap` is left between it and the pipe.

    `length` is its size across the pipe, if known. The pipe has made a `lateral_movement` on it, to the left, and
    in still water pushes it that way with `lateral_force`.
    """

    id: str
    kp: float
    width: float
    top: float
    reaction: float
    gap: float
    touching: bool
    length: float | None = None
    lateral_movement: float = 0.0
    lateral_force: float = 0.0
