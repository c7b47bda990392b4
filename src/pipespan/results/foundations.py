"""What was found for the foundations of the supports."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pipespan.results.check import Check, Verdict, worst_of_each
from pipespan.results.findings import Findings

# Stands where a phase's name would, for the first phase on supports that have not yet settled.
AS_LAID = "as laid"


@dataclass(frozen=True)
class FoundationLoad:
    """A foundation in one phase. `equal_share` is the weight of one spacing of pipe, for comparison only."""

    phase: str
    reaction: float
    equal_share: float | None
    checks: Mapping[str, Check]


@dataclass(frozen=True)
class FoundationResult:
    """One support's foundation. It settles under `vertical_load`: its `weight` and its greatest reaction.

    A settlement that could not be computed is None, and `settlement_check` says why. `settlement_unknown` says why the
    one that is given cannot be relied on, and `settlement_left_out` is what the hand methods leave out of it.
    """

    id: str
    kp: float
    foundation: str
    height: float
    volume: float
    weight: float
    vertical_load: float
    immediate: float | None
    consolidation: float | None
    settlement_check: Check
    phases: Mapping[str, FoundationLoad] = field(repr=False)
    as_laid: FoundationLoad | None = field(default=None, repr=False)
    settlement_unknown: str | None = None
    settlement_left_out: float = 0.0

    @property
    def settlement(self) -> float:
        """The sum of the settlements that are known."""
        return (self.immediate or 0.0) + (self.consolidation or 0.0)

    @property
    def whole_settlement(self) -> float | None:
        """The settlement, if both its parts are known."""
        return None if self.immediate is None or self.consolidation is None else self.settlement

    @property
    def loads(self) -> list[FoundationLoad]:
        """Every state that was checked, in order."""
        return [*([self.as_laid] if self.as_laid else ()), *self.phases.values()]

    def worst(self) -> dict[str, tuple[str, Check]]:
        """Each check but the settlement, in the phase where it is worst, with that phase's name."""
        return worst_of_each((load.phase, check) for load in self.loads for check in load.checks.values())

    @property
    def checks(self) -> list[Check]:
        """Each check at its worst."""
        return [*(check for _, check in self.worst().values()), self.settlement_check]

    @property
    def verdict(self) -> Verdict:
        """The worst of its verdicts."""
        return Verdict.worst(check.verdict for check in self.checks)


@dataclass(frozen=True)
class FoundationResults(Findings):
    """The supports that have a foundation. `as_laid` holds the pipe's static strength before they settle.

    After `iterations` solutions, no support's level is further than `mismatch` from that which its load gives.
    """

    supports: tuple[FoundationResult, ...]
    as_laid: Mapping[str, Check]
    iterations: int
    mismatch: float

    def support(self, id: str) -> FoundationResult:
        """The foundation of the support with that id."""
        return {support.id: support for support in self.supports}[id]

    def verdicts(self) -> list[Verdict]:
        """Each check of each support at its worst, and those on the pipe as laid."""
        checks = [check for support in self.supports for check in support.checks]
        return [check.verdict for check in (*checks, *self.as_laid.values())]
