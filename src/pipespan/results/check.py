"""The one type that every check returns, with the values that went into it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple, SupportsFloat, TypeVar

_Place = TypeVar("_Place")


class Verdict(StrEnum):
    """The answer to a check. Missing data never passes."""

    PASS = "pass"
    FAIL = "fail"
    NOT_ASSESSED = "not assessed"

    @staticmethod
    def worst(verdicts: Iterable["Verdict"]) -> "Verdict":
        """Fail if any fails, pass if there are some and all pass, else not assessed."""
        found = set(verdicts)
        if Verdict.FAIL in found:
            return Verdict.FAIL
        return Verdict.PASS if found == {Verdict.PASS} else Verdict.NOT_ASSESSED


class Symbol(NamedTuple):
    """A value in a formula. Values are SI; `unit` is the one to show it in, and is empty for a pure number."""

    name: str
    unit: str
    meaning: str


@dataclass(frozen=True)
class Formula:
    """What a check compares. `lines` state it in plain text, in terms of the symbols. `unit` is that of the demand.

    An `informative` check sets no verdict. `advice` says what a failure calls for. The utilisation of a `squared`
    check goes as the square of the load.
    """

    name: str
    title: str
    source: str
    unit: str
    lines: tuple[str, ...]
    symbols: tuple[Symbol, ...]
    advice: str = ""
    informative: bool = False
    squared: bool = False

    def check(
        self, demand: SupportsFloat, capacity: SupportsFloat, notes: Iterable[str] = (), /, **values: SupportsFloat
    ) -> "Check":
        """Compare a demand with a capacity. Every symbol must be given its value."""
        used = tuple(float(values[symbol.name]) for symbol in self.symbols)
        return self.compare(float(demand), float(capacity), used, tuple(notes))

    def compare(self, demand: float, capacity: float, values: tuple[float, ...], notes: tuple[str, ...]) -> "Check":
        """`check`, with the values in the order of the symbols."""
        if math.isnan(demand) or math.isnan(capacity):
            return self.not_assessed("the formula gives no number for these inputs")
        return Check(self, Verdict.PASS if demand <= capacity else Verdict.FAIL, demand, capacity, values, notes)

    def not_assessed(self, reason: str) -> "Check":
        """The check could not be made."""
        return Check(self, Verdict.NOT_ASSESSED, reason=reason)

    def failed(self, reason: str) -> "Check":
        """The check fails, and no number describes by how much."""
        return Check(self, Verdict.FAIL, reason=reason)


@dataclass(frozen=True, slots=True)
class Check:
    """A demand against a capacity. `reason` explains a verdict that the two numbers do not."""

    formula: Formula
    verdict: Verdict
    demand: float | None = None
    capacity: float | None = None
    values: tuple[float, ...] = ()
    notes: tuple[str, ...] = ()
    reason: str | None = None

    @property
    def name(self) -> str:
        """The check's key in the results."""
        return self.formula.name

    @property
    def source(self) -> str:
        """The method that the check follows."""
        return self.formula.source

    @property
    def utilisation(self) -> float | None:
        """Demand over capacity. None where there is no capacity, or no finite number."""
        if self.demand is None or self.capacity is None or self.capacity <= 0 or math.isinf(self.demand):
            return None
        return self.demand / self.capacity

    @property
    def share_of_capacity(self) -> float | None:
        """The root of a squared utilisation, which compares with that of other checks. None for those."""
        return math.sqrt(self.utilisation) if self.formula.squared and self.utilisation is not None else None

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts checks from best to worst: by verdict, and then by utilisation."""
        rank = (Verdict.PASS, Verdict.NOT_ASSESSED, Verdict.FAIL).index(self.verdict)
        utilisation = self.utilisation
        return rank, (math.inf if self.verdict == Verdict.FAIL else 0.0) if utilisation is None else utilisation

    @property
    def is_obstacle(self) -> bool:
        """Whether the check stands in the way of a pass."""
        return self.verdict != Verdict.PASS and not self.formula.informative

    @property
    def cause(self) -> str:
        """What to tell the reader of a check that does not pass."""
        return self.reason or self.formula.advice

    def terms(self) -> Iterator[tuple[Symbol, float]]:
        """Each symbol with the value that was used."""
        return zip(self.formula.symbols, self.values, strict=False)

    def value(self, name: str) -> float | None:
        """The value that was used for a symbol, if the check got that far."""
        return next((value for symbol, value in self.terms() if symbol.name == name), None)

    def unless(self, reason: str | None) -> "Check":
        """The same check, which cannot pass if there is a reason to doubt it. A failure stands."""
        if reason is None or self.verdict != Verdict.PASS:
            return self
        return replace(self, verdict=Verdict.NOT_ASSESSED, reason=reason)

    def as_bound(self, reason: str | None) -> "Check":
        """The same check, made on a bound if there is a reason. A bound can prove a pass, but not a failure."""
        if reason is None or self.verdict != Verdict.FAIL:
            return self
        return replace(self, verdict=Verdict.NOT_ASSESSED, reason=reason)


def governing(checks: Iterable[Check]) -> Check | None:
    """The worst of the checks that set a verdict."""
    return max((check for check in checks if not check.formula.informative), key=lambda c: c.severity, default=None)


def worst_of_each(placed: Iterable[tuple[_Place, Check]]) -> dict[str, tuple[_Place, Check]]:
    """Under each check's name, the first place at which it is worst, and the check there."""
    worst: dict[str, tuple[_Place, Check]] = {}
    for place, check in placed:
        if check.name not in worst or check.severity > worst[check.name][1].severity:
            worst[check.name] = (place, check)
    return worst


def worst_by_name(checks: Iterable[Check]) -> dict[str, Check]:
    """The checks under their names. Of several with one name, the first that is worst stands."""
    return {name: check for name, (_, check) in worst_of_each((None, check) for check in checks).items()}


def by_name(*checks: Check) -> dict[str, Check]:
    """The checks under their names."""
    return {check.name: check for check in checks}
