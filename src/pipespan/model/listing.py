"""A pipe survey: the levels of the pipe and of the seabed beside it, along KP."""

from dataclasses import dataclass, field
from typing import NamedTuple

from pipespan.arrays import Floats


@dataclass(frozen=True, eq=False)
class Listing:
    """The pipe as it was seen in `phase`. Levels are elevations, and those of the pipe are of its underside.

    `measured` is NaN where the pipe was not seen. `pipe` and `seabed` are without their noise, and have no holes.
    `tolerance` is the least gap that the survey can see, and `buried` holds the stretches (count, 2) under the seabed.
    Beside the resting pipe, the soil stands higher by `heap` than the mean seabed further out.
    Once the model is fitted, `other_tensions` are the lay tensions that the survey leaves open beside the one assessed.
    """

    phase: str
    tolerance: float
    pipe_noise: float
    seabed_noise: float
    heap: float
    kp: Floats = field(repr=False)
    measured: Floats = field(repr=False)
    pipe: Floats = field(repr=False)
    seabed: Floats = field(repr=False)
    buried: Floats = field(repr=False)
    other_tensions: tuple[float, ...] = ()

    @property
    def gap(self) -> Floats:
        """Between the pipe and the seabed beside it. It is negative where the pipe is embedded."""
        return self.pipe - self.seabed


class Unexplained(NamedTuple):
    """A stretch that no lay tension explains. `misfit` is how far the measured pipe lies above the computed one."""

    kp_start: float
    kp_end: float
    misfit: float

    @property
    def cause(self) -> str:
        """What is likely to be there."""
        if self.misfit > 0:
            return "a hidden support, or a bend in the pipe"
        return "a plastic bend, or a load on the pipe"
