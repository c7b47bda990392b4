"""A phase in the pipe's life: what it holds, and how hot and how stretched it is."""

from dataclasses import dataclass

import numpy as np

from pipespan.arrays import GRAVITY, ArrayLike, Floats, floats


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

    def pressure_at(self, kp: ArrayLike, depth: ArrayLike) -> Floats:
        """The internal pressure at KPs, where the pipe lies at the given depths."""
        pressure = value_at(self.pressure, kp)
        if self.pressure_elevation is None:
            return pressure
        return pressure + self.content_density * GRAVITY * (self.pressure_elevation + floats(depth))
