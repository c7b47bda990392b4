"""How the wall is checked against pressure, and what walls may be chosen."""

from dataclasses import dataclass, field

from pipespan.arrays import Floats
from pipespan.model.pipe import PipeStretch


@dataclass(frozen=True)
class Arrestors:
    """Buckle arrestors of the pipe's own steel. Without an outer diameter they share the pipe's bore."""

    wall_thickness: float
    length: float
    outer_diameter: float | None


@dataclass(frozen=True)
class Throughput:
    """What the bore must carry. `velocity_constant` is c of the rule for liquids, or None with a given velocity."""

    flow_rate: float
    density: float
    greatest_velocity: float
    velocity_constant: float | None


@dataclass(frozen=True, eq=False)
class WallPart:
    """A stretch of one pipe, and the pairs of KP and depth at which it is checked."""

    stretch: PipeStretch
    kp: Floats
    depth: Floats


@dataclass(frozen=True, eq=False)
class WallSpec:
    """The wall is checked at each pair of `kp` and `depth`. `codes` are among "f101", "asme" and "gl".

    The fabrication tolerance is the greater of a length and a share of the wall. `may_run_deeper` holds where the
    depths are only those of zones and spans. A line with sections is checked in its `parts`.
    """

    kp: Floats = field(repr=False)
    depth: Floats = field(repr=False)
    codes: tuple[str, ...]
    surface_variation: float
    fabrication_tolerance: float
    fabrication_tolerance_ratio: float
    incidental_ratio: float
    hoop_factor: float
    bending_factor: float
    arrestors: Arrestors | None = None
    throughput: Throughput | None = None
    walls: tuple[float, ...] | None = None
    may_run_deeper: bool = False
    parts: tuple[WallPart, ...] = field(default=(), repr=False)
