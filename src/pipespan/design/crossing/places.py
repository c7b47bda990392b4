"""The crossings of a case, each cut out with the pipe around it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pipespan import intervals
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.crossing import CrossingSpec
from pipespan.model.foundations import Foundation
from pipespan.model.layout import Crossed, Route, Support

# Lines closer together than this are bridged as one.
_BUNDLE = 40.0
# The supports within this distance of a crossing are its own.
_OWN_REACH = 100.0
# The pipe that is modelled on either side. Friction stops feed-in well within the longer length.
_LEAST_APPROACH, _APPROACH = 100.0, 300.0


@dataclass(frozen=True)
class Place:
    """One crossing. `case` is the pipe around it, without the `built` supports that the design replaces.

    No support may stand further than `room` from the centre. `prefix` starts the ids of its supports. A line that moves
    in plan cannot be cut short, so its layouts are judged on the `whole` route, which lacks only those supports.
    """

    case: Case
    spec: CrossingSpec
    centre: float
    room: float
    built: tuple[Support, ...]
    prefix: str
    whole: Case | None = None

    @property
    def name(self) -> str:
        """The lines that are crossed."""
        return " and ".join(line.id for line in self.case.crossed)

    def support_width(self, kind: Foundation) -> float:
        """The length of pipe that can rest on a support."""
        return kind.wall_thickness if self.spec.support_width is None else self.spec.support_width

    def mirrored(self, kind: Foundation, heights: Sequence[float], offsets: Sequence[float]) -> tuple[Support, ...]:
        """Supports in order of KP, from the heights and the offsets on one side, innermost first."""
        pairs = zip(offsets, heights, strict=True)
        both = sorted((round(self.centre + side * x, 6), height) for x, height in pairs for side in (-1, 1))
        return tuple(
            Support(
                f"{self.prefix}{number}",
                kp,
                height,
                width=self.support_width(kind),
                foundation=kind.name,
                friction=self.spec.support_friction,
            )
            for number, (kp, height) in enumerate(both, 1)
        )


def clamped(supports: Sequence[Support]) -> tuple[Support, ...]:
    """A clamp is a saddle in which the pipe can turn. Over a flat top it would force the pipe level."""
    return tuple(replace(one, fastened=True, width=0.0) for one in supports)


def crossing_places(case: Case, route: Route, spec: CrossingSpec) -> list[Place]:
    """The crossings that are to be designed, in order of KP."""
    bundles: list[list[Crossed]] = []
    for line in sorted(case.crossed, key=lambda line: line.kp):
        if bundles and line.kp - bundles[-1][-1].kp < _BUNDLE:
            bundles[-1].append(line)
        else:
            bundles.append([line])
    centres = np.array([(lines[0].kp + lines[-1].kp) / 2 for lines in bundles])
    # Between two crossings the pipe feeds in toward both, so it stands still near the middle.
    bounds = np.concatenate([route.kp[:1], (centres[:-1] + centres[1:]) / 2, route.kp[-1:]]).tolist()
    chosen = [n for n, lines in enumerate(bundles) if any(line.id in spec.crossed for line in lines)]
    nearby = {n: [s for s in case.supports if bounds[n] <= s.kp < bounds[n + 1]] for n in chosen}
    built = {n: [s for s in nearby[n] if abs(s.kp - centres[n]) <= _OWN_REACH] for n in chosen}
    kept = {s.id for s in case.supports} - {s.id for supports in built.values() for s in supports}
    places = []
    for n in chosen:
        centre, prefix = float(centres[n]), f"X{n + 1}-"
        before, after = centre - bounds[n], bounds[n + 1] - centre
        near = _cut(route, *(centre + np.clip([before, after], _LEAST_APPROACH, _APPROACH) * [-1, 1]))
        others = tuple(s for s in nearby[n] if s.id in kept and near.kp[0] + s.width < s.kp < near.kp[-1] - s.width)
        while any(id.startswith(prefix) for id in kept):
            prefix = f"X{prefix}"
        local = replace(case.without_tables(), route=near, supports=others, crossed=tuple(bundles[n]))
        # The estimates know one pipe, and take that at the crossing.
        local = along.within(local, near.kp[0], near.kp[-1], main=centre)
        own = tuple(sorted(built[n], key=lambda support: support.kp))
        places.append(Place(local, spec, centre, min(before, after, _OWN_REACH), own, prefix))
    return places


def _cut(route: Route, start: float, end: float) -> Route:
    whole = start <= route.kp[0] and end >= route.kp[-1]
    start, end = max(start, route.kp[0]), min(end, route.kp[-1])
    kp = intervals.cut(route.kp, start, end)
    return Route(kp, route.seabed(kp), route.ends if whole else "anchored")
