"""How long a span may be."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pipespan.model.pipe import Pipe
from pipespan.results.check import Check, Verdict
from pipespan.results.findings import Findings
from pipespan.results.span import SpanResult
from pipespan.wording import kp_ranges


@dataclass(frozen=True)
class Conditions:
    """What the span of a search stands in. `kp` is its middle, and `soil` the index of its soil in the case.

    `forces` names the phases in which the span holds a route's effective axial force, which its sag does not relax.
    `pipe` is that of one of the case's sections, or None for the case's own.
    """

    zone: str
    kp: float
    soil: int
    depth: float
    gap: float
    ends: str = "seabed"
    trench_depth: float = 0.0
    forces: tuple[tuple[str, float], ...] = ()
    pipe: Pipe | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Limit:
    """Where a search ended. Lengths up to `passes_up_to` pass, which is None if even the shortest does not.

    `check` is the one that does not pass at `next_length`, at most 1 % further on. It is None if the search reached
    its bound.
    """

    conditions: Conditions
    passes_up_to: float | None
    next_length: float | None = None
    check: Check | None = None

    @property
    def length(self) -> float | None:
        """The longest length before the first check, or bound, is exceeded. None where none is, or nothing passes."""
        exceeded = self.check and (self.check.verdict == Verdict.FAIL or (self.check.utilisation or 0.0) > 1)
        return self.passes_up_to if exceeded else None

    @property
    def reason(self) -> str | None:
        """Why there is no length."""
        if self.check is None:
            return "the search reached its bound with no failure"
        if self.length is not None:
            return None
        title, cause = self.check.formula.title, f": {self.check.reason}" if self.check.reason else ""
        title = title[:1].lower() + title[1:]
        if self.check.verdict == Verdict.FAIL:
            return f"even the shortest span fails on {title}{cause}"
        return f"{title} is not assessed{'' if self.passes_up_to is None else ' for a longer span'}{cause}"


@dataclass(frozen=True)
class Limits:
    """One search by the finite elements, and the same by the closed forms."""

    fe: Limit
    dnv: Limit


@dataclass(frozen=True)
class AllowableSpan:
    """One phase in one zone. `at_length` holds the checks of the longest span that passes.

    `force` is its axial force before any sag relaxes it.
    A span that passes has its wave fatigue covered, so `wave_fatigue_open` is false. A design adds the first failure
    of each check, and the allowable span at other gaps and depths. On a line with sections, each pipe has its own,
    which holds in its `extents`.
    """

    phase: str
    zone: str
    limits: Limits
    force: float
    greatest_length: float
    at_length: tuple[Check, ...] = field(repr=False)
    wave_fatigue_open: bool = False
    checks: Mapping[str, Limits] = field(default_factory=dict, repr=False)
    titles: Mapping[str, str] = field(default_factory=dict, repr=False)
    by_gap: tuple[Limits, ...] = field(default=(), repr=False)
    by_depth: tuple[Limits, ...] = field(default=(), repr=False)
    extents: tuple[tuple[float, float], ...] = ()

    @property
    def place(self) -> str:
        """The zone in quotes, and where in it the length holds."""
        return f'"{self.zone}"' + (f" ({kp_ranges(self.extents, 2)})" if self.extents else "")

    def holds_for(self, span: SpanResult) -> bool:
        """Whether a span lies in the zone, and has some of this pipe."""
        there = any(start < span.kp_end and span.kp_start < end for start, end in self.extents)
        return span.zone == self.zone and (there or not self.extents)

    @property
    def length(self) -> float | None:
        """The allowable length, by the finite elements."""
        return self.limits.fe.length

    @property
    def governed_by(self) -> str | None:
        """The name of the check that is the first not to pass."""
        return self.limits.fe.check.name if self.limits.fe.check else None


@dataclass(frozen=True)
class AllowableSpans(Findings):
    """The allowable span of each phase in each zone. It sets no verdict."""

    spans: tuple[AllowableSpan, ...]
