"""A phase in the pipe's life: what it holds, and how hot and how stretched it is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pipespan.arrays import GRAVITY, ArrayLike, Floats, floats

LEVEL_CURE = "give its pressure_elevation, which is minus the depth for a pressure at the pipe"


@dataclass(frozen=True)
class AlongKp:
    """A value that varies in straight lines between points, and is constant beyond them."""

    kp: tuple[float, ...]
    values: tuple[float, ...]


def value_at(value: float | AlongKp, kp: ArrayLike) -> Floats:
    """A constant, or a value that varies along the pipe, at KPs."""
    return floats(np.interp(floats(kp), value.kp, value.values) if isinstance(value, AlongKp) else value)


@dataclass(frozen=True)
class Phase:
    """`kind` is installation, flooded, hydrotest or operation. Temperatures are in Celsius and pressures are gauge.

    The pressure is that at the pipe, or at `pressure_elevation` if one is given. `storm` is the return period, in
    years, of the extreme event. `missing` says what the case lacks for this phase to pass a strength check.
    `follows_operation` says that an operating phase came before it.
    """

    name: str
    kind: str
    content_density: float
    pressure: float | AlongKp
    temperature: float | AlongKp
    safety_class: str
    storm: int
    effective_axial_force: float | None = None
    pressure_elevation: float | None = None
    minimum_pressure: float | None = None
    duration: float | None = None
    lateral_friction: float | None = None
    axial_friction: float | None = None
    missing: str | None = None
    laterally_restrained: bool | None = None
    follows_operation: bool = False

    @property
    def is_aged(self) -> bool:
        """Whether the pipe has its corrosion and its marine growth, which a test or a repair does not undo."""
        return self.kind == "operation" or self.follows_operation

    @property
    def has_no_level(self) -> bool:
        """Whether it is not said where the pressure is measured. One that varies along KP is the local one."""
        return self.pressure_elevation is None and not isinstance(self.pressure, AlongKp) and self.pressure != 0

    @property
    def from_the_surface(self) -> "Phase":
        """The phase, with a pressure of no stated level taken as that at the sea's surface."""
        return replace(self, pressure_elevation=0.0) if self.has_no_level else self

    def unstated_head(self, depth: ArrayLike) -> Floats:
        """What that would add to the pressure at depths."""
        return floats(self.has_no_level * self.content_density * GRAVITY * floats(depth))

    def pressure_at(self, kp: ArrayLike, depth: ArrayLike) -> Floats:
        """The internal pressure at KPs, where the pipe lies at the given depths."""
        pressure = value_at(self.pressure, kp)
        if self.pressure_elevation is None:
            return pressure
        return pressure + self.content_density * GRAVITY * (self.pressure_elevation + floats(depth))


def operating_or_all(phases: Sequence[Phase]) -> Sequence[Phase]:
    """The phases in which the line is taken to be in service: the operating ones or, if there are none, all."""
    return [phase for phase in phases if phase.kind == "operation"] or phases
