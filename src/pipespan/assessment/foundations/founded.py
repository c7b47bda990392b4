"""The supports that have a foundation, and the ground that a support covers."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from pipespan.assessment.foundations.footing import Footing
from pipespan.model.case import Case
from pipespan.model.foundations import Foundation
from pipespan.model.layout import Crossed, Support, nearest_span
from pipespan.results.statics import SupportResult

# How closely a support's level must agree with the settlement under its load, in metres.
TOLERANCE = 5e-5
_LEAST_WIDTH = 0.01


class Founded(NamedTuple):
    """A support that has a foundation, and the depth at which it stands."""

    support: Support
    footing: Footing
    depth: float

    def height(self, case: Case, found: Sequence[SupportResult], settlement: float) -> float:
        """The height as built. One that is given by its lift reaches up to the pipe, in the results `found`."""
        support = self.support
        if support.height is not None:
            return support.height
        if case.route is None:
            return nearest_span(case.spans, support.kp).gap + (support.lift or 0.0)
        return max(found[0].top + self.depth + settlement, 0.0) if found else 0.0


def founded_supports(case: Case) -> list[Founded]:
    """The supports that have a foundation, in the case's order."""

    def depth(kp: float) -> float:
        if case.route:
            return -float(case.route.seabed(kp))
        return nearest_span(case.spans, kp).depth

    def kind(support: Support) -> Foundation:
        """A slab that bridges a line does not bear where the line lies."""
        own = (case.foundations or {})[str(support.foundation)]
        bridged = [line.outer_diameter for line in case.crossed if support.bridges and lies_over(case, support, line)]
        return replace(own, width=max(own.width - sum(bridged), _LEAST_WIDTH)) if bridged else own

    return [
        Founded(support, Footing(kind(support), case.soil_at(support.kp)), depth(support.kp))
        for support in case.supports
        if support.foundation
    ]


def lies_over(case: Case, support: Support, line: Crossed) -> bool:
    """Whether the support, or its slab, covers any of a crossed line. An oblique line may run under one of its ends."""
    slab = (case.foundations or {}).get(support.foundation or "")
    width = max(support.width, slab.width if slab else 0.0)
    across = (case.length_of(support) or 0.0) * abs(math.cos(line.angle)) + line.outer_diameter
    return abs(support.kp - line.kp) < (width + across / math.sin(line.angle)) / 2 - 1e-6
