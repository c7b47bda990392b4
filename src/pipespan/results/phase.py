"""What was found for one phase."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pipespan.results.buckles import Buckle
from pipespan.results.check import Check, Verdict
from pipespan.results.findings import Findings
from pipespan.results.sliding import Sliding
from pipespan.results.span import SpanResult, Trial
from pipespan.results.statics import Line, SupportResult


@dataclass(frozen=True)
class RouteResult:
    """The route as a whole. `reaction` sums soil, supports, crossed lines and the pipe beyond the two ends.

    `end_expansion` is the outward movement of each end since laying. The checks cover static load along the whole pipe.
    `moment_max` takes both planes together. A line that moves in plan has `trials` of those checks.
    """

    moment_max: float
    moment_max_kp: float
    gap_max: float
    effective_axial_force_min: float
    effective_axial_force_max: float
    weight: float
    reaction: float
    end_expansion: tuple[float, float]
    checks: Mapping[str, Check]
    trials: tuple[Trial, ...] = ()


@dataclass(frozen=True)
class CrossedResult:
    """A crossed line in one phase. `top` is its elevation, and `load` all that lies on it.

    `through_supports` is the part of that load which comes from supports, and not from the pipe's own touch.
    """

    id: str
    kp: float
    outer_diameter: float
    top: float
    clearance: float
    load: float
    checks: Mapping[str, Check]
    through_supports: float = 0.0

    @property
    def verdict(self) -> Verdict:
        """The worse of its clearance and its load."""
        return Verdict.worst(check.verdict for check in self.checks.values())


@dataclass(frozen=True)
class PhaseResult(Findings):
    """A phase. `effective_axial_force` is the least along the pipe. `failure` says why there is no solution.

    `checks` are those of the resting pipe under compression. `sliding` has each support that the pipe touches, by id.
    """

    name: str
    diameter: float
    submerged_weight: float
    bending_stiffness: float
    effective_axial_force: float | None
    spans: tuple[SpanResult, ...] = field(default=(), repr=False)
    lines: tuple[Line, ...] = field(default=(), repr=False)
    route: RouteResult | None = None
    supports: tuple[SupportResult, ...] = ()
    crossed: tuple[CrossedResult, ...] = ()
    failure: str | None = None
    checks: Mapping[str, Check] = field(default_factory=dict, repr=False)
    buckles: tuple[Buckle, ...] = ()
    sliding: Mapping[str, Sliding] = field(default_factory=dict, repr=False)

    @property
    def verdict(self) -> Verdict:
        """The worst of the phase's verdicts."""
        return Verdict.worst(self.verdicts())

    def span(self, id: str) -> SpanResult:
        """The span with that id."""
        for span in self.spans:
            if span.id == id:
                return span
        raise KeyError(f'Phase "{self.name}" has no span "{id}".')

    def spans_worst_first(self) -> list[SpanResult]:
        """The spans by verdict, and then by utilisation."""
        return sorted(self.spans, key=lambda span: span.severity, reverse=True)

    def verdicts(self) -> list[Verdict]:
        """The verdict of each span, and of each check on the route, its supports and its crossed lines."""
        checks = [*(self.route.checks.values() if self.route else ())]
        checks += [check for crossed in self.crossed for check in crossed.checks.values()]
        checks += [one.check for one in self.sliding.values()]
        # That the resting pipe holds is no verdict on a case that asked nothing of it.
        checks += [check for check in self.checks.values() if check.is_obstacle]
        unsolved = [Verdict.FAIL] if self.failure else []
        return unsolved + [span.verdict for span in self.spans] + [check.verdict for check in checks]
