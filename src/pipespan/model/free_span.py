"""A span as it hangs in one phase."""

from dataclasses import dataclass
from functools import cached_property

from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.model.section import Section
from pipespan.model.soil import Soil


@dataclass(frozen=True)
class FreeSpan:
    """`gap` is the one that the flow sees, and `free_length` the longest stretch between points that hold the pipe.

    `force` is the effective axial force in it. A surveyed span also has the `restrained_force`, from before its sag
    relaxed that. `complications` say why the span is not a single one on level shoulders. `section` is that at
    mid-span.
    """

    case: Case
    section: Section
    span: Span
    gap: float
    free_length: float
    force: float
    complications: tuple[str, ...] = ()
    restrained_force: float | None = None

    @property
    def closed_form_force(self) -> float:
        """The effective axial force that the closed forms take."""
        return self.force if self.restrained_force is None else self.restrained_force

    @cached_property
    def soil(self) -> Soil:
        """The softer of the soils at the span's two ends."""
        if len(self.case.soils) == 1:
            return self.case.soils[0]
        ends = (self.case.soil_at(self.span.kp_start), self.case.soil_at(self.span.kp_end))
        return min(ends, key=lambda soil: soil.springs(self.section).lateral)
