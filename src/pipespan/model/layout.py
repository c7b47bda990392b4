"""What the pipe lies on and over: surveyed spans, a route, supports and crossed lines."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.model.listing import Listing
from pipespan.model.plan import Plan

ON_THE_BED = ("seabed", "buried")


@dataclass(frozen=True)
class Span:
    """A free span. The levels are the pipe's at the two ends, if known.

    `ends` is "seabed", "buried", "pinned" or "fixed", and holds at each end that has no condition of its own.
    The force, the frequencies and the unit stresses are those that the case gives from elsewhere, if it does.
    A span whose depth was interpolated has that of its shallower neighbour as its `least_depth`.
    """

    id: str
    kp_start: float
    length: float
    gap: float
    depth: float
    ends: str = "seabed"
    trench_depth: float = 0.0
    level_start: float | None = None
    level_end: float | None = None
    condition_start: str | None = None
    condition_end: str | None = None
    effective_axial_force: float | None = None
    inline_frequencies: tuple[float, ...] = ()
    crossflow_frequencies: tuple[float, ...] = ()
    inline_unit_stresses: tuple[float, ...] = ()
    crossflow_unit_stresses: tuple[float, ...] = ()
    least_depth: float | None = None

    @property
    def conditions(self) -> tuple[str, str]:
        """The condition at its start, and that at its end."""
        return self.condition_start or self.ends, self.condition_end or self.ends

    @property
    def on_the_bed(self) -> bool:
        """Whether it has a shoulder at both ends."""
        return set(self.conditions) <= set(ON_THE_BED)

    @property
    def closed_form_ends(self) -> str:
        """The one condition that the closed forms take for both ends, which is the looser of the two."""
        return "pinned" if "pinned" in self.conditions else "fixed" if set(self.conditions) == {"fixed"} else "seabed"

    @property
    def kp_end(self) -> float:
        """Where the span ends."""
        return self.kp_start + self.length

    @property
    def kp_middle(self) -> float:
        """The middle of the span."""
        return self.kp_start + self.length / 2


class Doubt(NamedTuple):
    """A stretch in which nothing can pass, and why."""

    kp_start: float
    kp_end: float
    reason: str


@dataclass(frozen=True, eq=False)
class Route:
    """The undisturbed seabed, in straight lines between points. `ends` is "anchored" or "free"."""

    kp: Floats = field(repr=False)
    elevation: Floats = field(repr=False)
    ends: str = "anchored"
    doubts: tuple[Doubt, ...] = ()
    # Where each point lies in plan, if the profile says.
    easting: Floats | None = field(default=None, repr=False)
    northing: Floats | None = field(default=None, repr=False)
    # The standard deviation of the levels as they were measured, and whether it has been taken out of `elevation`.
    noise: float = 0.0
    smoothed: bool = False
    # With a listing, `elevation` is the level at which the soil bears under the surveyed pipe.
    listing: Listing | None = None
    # With a plan, the pipe may move sideways.
    plan: Plan | None = None

    @property
    def least_gap(self) -> float:
        """A gap that is no higher than this is not listed as a span."""
        return self.listing.tolerance if self.listing else -np.inf

    def seabed(self, kp: ArrayLike) -> Floats:
        """The seabed's elevation, which is zero at the sea's surface."""
        return floats(np.interp(floats(kp), self.kp, self.elevation))


@dataclass(frozen=True)
class Support:
    """A support, centred on `kp`. A stiffness is that of the whole support, and None is rigid.

    Its top is given by one of two values. `height` runs from the undisturbed seabed. `lift` runs from the underside of
    the pipe as that hangs, without this support, in the phase `fitted_in`. The top then drops by `settlement`.
    `foundation` names the footing that it stands on. One that is `fastened` holds the pipe whatever its load.
    `friction` is None for that of the soil around it. One that `bridges` a crossed line puts no load on that line.
    `width` runs along the pipe, and `length` across it. A clamp may be pushed with `allowed_sideways_force`.
    """

    id: str
    kp: float
    height: float | None = None
    lift: float | None = None
    fitted_in: str | None = None
    width: float = 0.0
    stiffness: float | None = None
    lateral_stiffness: float | None = None
    axial_stiffness: float | None = None
    settlement: float = 0.0
    foundation: str | None = None
    fastened: bool = False
    friction: float | None = None
    bridges: bool = False
    length: float | None = None
    least_friction: float | None = None
    greatest_friction: float | None = None
    allowed_sideways_force: float | None = None


@dataclass(frozen=True)
class Crossed:
    """A pipeline or cable that lies across the route. `allowed_load` is what its owner lets it carry."""

    id: str
    kp: float
    outer_diameter: float
    embedment: float = 0.0
    required_clearance: float = 0.3
    allowed_load: float | None = None
    angle: float = np.pi / 2

    @property
    def height(self) -> float:
        """Its top, above the undisturbed seabed."""
        return self.outer_diameter - self.embedment


# Surveys round their KPs. Less than this between two spans, beyond the width of any support there, is no shoulder.
NO_SHOULDER = 0.02


def hollows_of(spans: Sequence[Span], supports: Sequence[Support] = ()) -> list[list[Span]]:
    """The spans in runs that hang as one, since nothing or nothing but a support lies between them."""
    runs: list[list[Span]] = []
    for span in spans:
        if runs and share_the_bed(runs[-1][-1], span) and _meet(runs[-1][-1].kp_end, span.kp_start, supports):
            runs[-1].append(span)
        else:
            runs.append([span])
    return runs


def nearest_span(spans: Sequence[Span], kp: float) -> Span:
    """The span that a support belongs to. One on which two spans meet may lie under neither."""
    return min(spans, key=lambda span: max(span.kp_start - kp, kp - span.kp_end))


def surveyed_gap(spans: Sequence[Span], kp: Floats) -> Floats:
    """At each KP, the gap of the last span that starts before it, or else of the first."""
    starts, gaps = np.array([(span.kp_start, span.gap) for span in spans]).T
    return floats(gaps[np.maximum(np.searchsorted(starts, kp) - 1, 0)])


def share_the_bed(span: Span, following: Span) -> bool:
    """Whether the ends that two spans turn to each other both lie on the bed."""
    return span.conditions[1] in ON_THE_BED and following.conditions[0] in ON_THE_BED


def _meet(end: float, start: float, supports: Sequence[Support]) -> bool:
    return start - end < NO_SHOULDER or any(
        one.kp - one.width / 2 - NO_SHOULDER < end and start < one.kp + one.width / 2 + NO_SHOULDER for one in supports
    )
