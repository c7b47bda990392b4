"""What the closed forms took for a span, and the values on the way to its frequencies."""

from dataclasses import dataclass, field
from typing import NamedTuple

from pipespan.model.section import Section
from pipespan.model.soil import Soil


class EquivalentBeam(NamedTuple):
    """The beam that stands for the span on soil of one stiffness."""

    soil_stiffness: float
    beta: float
    effective_length: float
    critical_force: float


@dataclass(frozen=True, slots=True)
class Working:
    """`length` is the longest free one, and `mass` includes the added mass. A value that does not exist is NaN.

    The frequencies are those of the first symmetric mode.
    """

    section: Section = field(repr=False)
    soil: Soil = field(repr=False)
    ends: str
    length: float
    gap: float
    force: float
    mass: float
    static: EquivalentBeam
    inline: EquivalentBeam
    crossflow: EquivalentBeam
    deflection: float
    inline_frequency: float
    crossflow_frequency: float
