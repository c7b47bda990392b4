"""Coefficients that could not be confirmed against the standards' text. A case can override each."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import cast

from pipespan.model.coefficients import buckles, fatigue, foundations, risk, spans, stability, wall
from pipespan.model.coefficients.entry import Coefficient

TOPICS: dict[str, tuple[Coefficient, ...]] = {
    "spans": spans.COEFFICIENTS,
    "buckles": buckles.COEFFICIENTS,
    "fatigue": fatigue.COEFFICIENTS,
    "foundations": foundations.COEFFICIENTS,
    "stability": stability.COEFFICIENTS,
    "wall": wall.COEFFICIENTS,
    "risk": risk.COEFFICIENTS,
}
KNOWN = {entry.name: entry for entries in TOPICS.values() for entry in entries}


@dataclass(frozen=True)
class Coefficients:
    """The values in force."""

    overrides: Mapping[str, float | tuple[float, ...]] = field(default_factory=dict)

    def value(self, name: str) -> float | tuple[float, ...]:
        """A coefficient, whether a number or a row."""
        return self.overrides.get(name, KNOWN[name].default)

    def __getitem__(self, name: str) -> float:
        return cast(float, self.value(name))

    def row(self, name: str) -> tuple[float, ...]:
        """A coefficient that is a row of numbers."""
        return cast(tuple[float, ...], self.value(name))
