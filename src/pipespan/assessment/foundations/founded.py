"""A support that has a foundation."""

from collections.abc import Sequence
from typing import NamedTuple

from pipespan.assessment.foundations.footing import Footing
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.results.statics import SupportResult

# How closely a support's level must agree with the settlement under its load, in metres.
TOLERANCE = 5e-5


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
            return next(s.gap for s in case.spans if s.kp_start <= support.kp <= s.kp_end) + (support.lift or 0.0)
        return max(found[0].top + self.depth + settlement, 0.0) if found else 0.0
