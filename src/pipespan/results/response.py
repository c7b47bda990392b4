"""A span's structural response. The finite elements and the closed forms each give one, and the checks take either."""

from dataclasses import dataclass, field

import numpy as np

from pipespan.arrays import Floats


@dataclass(frozen=True, slots=True, eq=False)
class Mode:
    """A natural mode, given at the `stations` from `first` on that cover it. `shape` has a peak of 1.

    `stress` is at the outer surface of the nominal wall, for a peak of one diameter. `participation` is the integral
    of the shape over that of its square: it weighs a load that is even along the pipe.
    """

    frequency: float
    effective_mass: float
    participation: float
    stations: Floats = field(repr=False)
    shape: Floats = field(repr=False)
    stress: Floats = field(repr=False)
    first: int = field(default=0, repr=False)

    @property
    def kp(self) -> Floats:
        """Where the shape and the stress are given. Modes share their stations, which saves much on a long route."""
        return self.stations[self.first : self.first + len(self.shape)]

    @property
    def unit_stress(self) -> float:
        """A, the largest stress for a peak of one diameter."""
        return float(np.abs(self.stress).max())


@dataclass(frozen=True, slots=True, eq=False)
class Vibration:
    """The modes that a span takes part in, in one plane and in order. It has no others below the frequency `limit`.

    A span with no mode of its own is screened on that limit, with `mass` as its effective mass. `shared` are the
    modes of its neighbours that stress it too.
    """

    modes: tuple[Mode, ...]
    limit: float
    mass: float
    shared: tuple[Mode, ...] = field(default=(), repr=False)

    @property
    def stressing(self) -> tuple[Mode, ...]:
        """Its own modes and the shared ones, in order. Strength and fatigue take them all."""
        return tuple(sorted(self.modes + self.shared, key=lambda mode: mode.frequency)) if self.shared else self.modes

    @property
    def frequencies(self) -> tuple[float, ...]:
        """The modes' frequencies or, if there are none, the lower bound."""
        return tuple(mode.frequency for mode in self.modes) or (self.limit,)

    @property
    def effective_mass(self) -> float:
        """That of the first mode."""
        return self.modes[0].effective_mass if self.modes else self.mass


@dataclass(frozen=True, slots=True, eq=False)
class Response:
    """The state at the KPs that are checked for a span, which include its shoulders.

    `deflection` is the largest sag. `load_stress` is the static stress under an in-line load of 1 N/m.
    `critical_force` is the compression at which the span buckles, or None if it was not needed.
    `point_load` is what supports and crossed lines press on the wall with. `plan_moment` is the static moment in
    plan, of a pipe that may move sideways.
    """

    kp: Floats = field(repr=False)
    moment: Floats = field(repr=False)
    axial_force: Floats = field(repr=False)
    load_stress: Floats = field(repr=False)
    deflection: float
    critical_force: float | None
    inline: Vibration
    crossflow: Vibration
    point_load: Floats | float = field(default=0.0, repr=False)
    plan_moment: Floats | float = field(default=0.0, repr=False)
