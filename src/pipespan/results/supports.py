"""The supports that mend failing spans."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from pipespan.model.layout import Support
from pipespan.results.check import Check, Verdict
from pipespan.results.findings import Findings
from pipespan.results.phase import PhaseResult
from pipespan.results.statics import SupportResult

# A "placed" support just touches the sagged pipe, and carries only later loads. A "lifted" one raises it.
Fitting = Literal["placed", "lifted"]


@dataclass(frozen=True)
class PlannedSupport:
    """A new support under the span `span`, with its state in each phase from that in which it is fitted.

    `lift` is how far it raises the pipe from where that hangs now, and `height` runs from the seabed to its top. `sag`
    is how far its top lies below the level of the pipe on the shoulders. `sideways` is the greatest force that a
    storm puts on it, if that is known.
    """

    support: Support
    span: str
    lift: float
    height: float
    sag: float
    states: Mapping[str, SupportResult] = field(repr=False)
    sideways: float | None = None


@dataclass(frozen=True)
class Remedy:
    """The supports of one span or group, fitted in one way. If no layout passes, this is the closest that was found.

    `check` governs with the supports in place, in the phase `phase`. `reason` says what stops it from passing.
    """

    subject: str
    kp_start: float
    kp_end: float
    fitting: Fitting
    supports: tuple[PlannedSupport, ...]
    verdict: Verdict
    check: Check | None
    phase: str | None
    reason: str | None = None
    chosen: bool = False

    @property
    def clamps(self) -> int:
        """How many of the supports are fastened."""
        return sum(planned.support.fastened for planned in self.supports)


@dataclass(frozen=True)
class SupportDesign(Findings):
    """Both ways of fitting, for each failing span or group in order of KP. `before` is the case without them.

    The verdict is that of the phases, which hold the chosen supports. `obstacles` says why it is not a pass.
    """

    remedies: tuple[Remedy, ...]
    before: Mapping[str, PhaseResult] = field(repr=False)
    obstacles: tuple[str, ...] = ()

    @property
    def chosen(self) -> tuple[Remedy, ...]:
        """The remedies that the mended case holds."""
        return tuple(remedy for remedy in self.remedies if remedy.chosen)

    @property
    def supports(self) -> tuple[Support, ...]:
        """The supports that were added to the case."""
        return tuple(planned.support for remedy in self.chosen for planned in remedy.supports)
