"""What the pipe carries beside itself: clamps and anodes, mattresses, and cover."""

from dataclasses import dataclass

# A load at a point bears on this much pipe, which takes 0.1 % off its moment in a span of 20 m.
POINT_WIDTH = 0.04


@dataclass(frozen=True)
class Load:
    """A submerged `weight` and a `mass` that moves with the pipe, each spread evenly between two KPs.

    It is laid with the pipe unless it is `fitted_in` a phase. `cover` fills the gap under the pipe and keeps the flow
    off it. Its `stiffness`, per length, adds to the soil's dynamic springs. A mass that is not known is zero.
    """

    id: str
    kp_start: float
    kp_end: float
    weight: float
    mass: float = 0.0
    fitted_in: str | None = None
    cover: bool = False
    stiffness: float = 0.0
    mass_is_known: bool = True

    @property
    def length(self) -> float:
        """The length of pipe that it bears on."""
        return self.kp_end - self.kp_start

    @property
    def at_a_point(self) -> bool:
        """Whether it was given by one KP."""
        return self.length < 1.01 * POINT_WIDTH
