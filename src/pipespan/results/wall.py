"""What was found of the wall's strength against pressure, and of the least wall."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from pipespan.results.check import Check, Verdict
from pipespan.results.findings import Findings


@dataclass(frozen=True)
class WallChecks:
    """The checks on one nominal wall, by phase and name, each at its worst point. `bore` needs a flow rate."""

    wall_thickness: float
    phases: Mapping[str, Mapping[str, Check]] = field(repr=False)
    bore: Check | None = None

    def each(self) -> Iterator[tuple[str | None, Check]]:
        """Each check with its phase, which is None for the bore."""
        yield from ((phase, check) for phase, checks in self.phases.items() for check in checks.values())
        if self.bore:
            yield None, self.bore

    def verdicts(self) -> list[Verdict]:
        """That of each check which is not informative."""
        return [check.verdict for _, check in self.each() if not check.formula.informative]

    @property
    def verdict(self) -> Verdict:
        """The worst of them."""
        return Verdict.worst(self.verdicts())


@dataclass(frozen=True)
class WallNeed:
    """The least nominal wall that passes one check in one phase. `reason` explains None, or what else sets it."""

    phase: str
    check: str
    title: str
    wall_thickness: float | None
    reason: str | None = None


@dataclass(frozen=True)
class WallDesign:
    """The least wall for the pipe's outer diameter, and the checks on the next wall that can be bought.

    `reason` explains a missing answer. `outer_diameter` is the least standard one whose bore carries the flow.
    """

    needs: tuple[WallNeed, ...]
    chosen: WallChecks | None
    reason: str | None = None
    outer_diameter: float | None = None

    @property
    def governing(self) -> WallNeed | None:
        """The greatest need, or one that no wall meets."""
        return max(self.needs, key=lambda need: need.wall_thickness or float("inf"), default=None)


@dataclass(frozen=True)
class SectionWall:
    """The checks and the design of one pipe of a line with sections. `extents` says where it lies."""

    extents: tuple[tuple[float, float], ...]
    checks: WallChecks
    design: WallDesign


@dataclass(frozen=True)
class WallResults(Findings):
    """The checks on the case's own wall, which set the verdict, and the design.

    On a line with `sections`, each check is from where it is worst, and the design from where most is needed.
    """

    checks: WallChecks
    design: WallDesign
    sections: tuple[SectionWall, ...] = field(default=(), repr=False)

    def verdicts(self) -> list[Verdict]:
        """Those of the case's own wall."""
        return self.checks.verdicts()
