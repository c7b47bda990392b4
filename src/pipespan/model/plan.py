"""The shape in plan of a route that may move sideways. Positive is to the left, looking toward higher KP."""

from dataclasses import dataclass

import numpy as np

from pipespan.arrays import Floats


@dataclass(frozen=True)
class Offset:
    """An out-of-straightness that is free of stress: amplitude cos^2(pi (KP - kp) / length), within its length."""

    kp: float
    length: float
    amplitude: float

    @property
    def curvature(self) -> float:
        """That at its crest, without the sign."""
        return 2 * np.pi**2 * abs(self.amplitude) / self.length**2

    def distance(self, kp: Floats) -> Floats:
        """How far it lies from the route."""
        return self.amplitude * np.cos(np.pi * np.clip((kp - self.kp) / self.length, -0.5, 0.5)) ** 2

    def heading(self, kp: Floats) -> Floats:
        """The angle that it makes with the route."""
        along = np.clip((kp - self.kp) / self.length, -0.5, 0.5)
        return -self.amplitude * np.pi / self.length * np.sin(2 * np.pi * along)


@dataclass(frozen=True)
class Curve:
    """An arc into which the pipe is bent as it is laid. The radius of a turn to the right is negative."""

    kp_start: float
    kp_end: float
    radius: float

    def heading(self, kp: Floats) -> Floats:
        """The angle through which it has turned the route."""
        return (np.clip(kp, self.kp_start, self.kp_end) - self.kp_start) / self.radius


@dataclass(frozen=True)
class Plan:
    """What a route needs in order to move in plan. `shutdowns` counts the full shutdowns in the pipe's life.

    `ends_are_known` says that the case itself gives the route's ends. Else the pipe may run on beyond them.
    """

    offsets: tuple[Offset, ...] = ()
    curves: tuple[Curve, ...] = ()
    shutdowns: int = 200
    ends_are_known: bool = True
