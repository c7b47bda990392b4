"""A pressure of no stated level is taken at the pipe, but a design pressure is usually stated at the sea's surface."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pipespan.arrays import Floats
from pipespan.assessment.spans.loads import Loads
from pipespan.assessment.steel import Steel
from pipespan.model.phase import LEVEL_CURE
from pipespan.results.check import Check, Verdict

# A head of less than this, in Pa, is about a fiftieth of what a pipeline's wall can hold, and is not tried.
_LEAST_HEAD = 5e5
# A head raises a utilisation by less than this many times its share of the burst pressure.
_GREATEST_GAIN = 4.0

Rule = Callable[[Steel, Loads], tuple[list[Check], *tuple[Floats, ...]]]


def wherever_measured(
    checks: list[Check],
    rule: Rule,
    steel: Steel,
    loads: Loads,
) -> list[Check]:
    """The checks that a rule gave, which pass only if they would with the head of the contents on the pressure."""
    phase, pipe = steel.phase, steel.pipe
    head = phase.unstated_head(steel.depth)
    if head.max() < _LEAST_HEAD:
        return checks
    near = 1 - _GREATEST_GAIN * float(np.max(head / steel.burst_pressure))
    if not any(check.verdict == Verdict.PASS and (check.utilisation or 0.0) > near for check in checks):
        return checks
    if phase.effective_axial_force is None:
        loads = loads._replace(force=loads.force - head * pipe.bore_area * (1 - 2 * pipe.poisson_ratio))
    deeper = Steel(steel.case, replace(steel.section, phase=phase.from_the_surface), steel.kp, steel.depth)
    return [
        check.unless(
            f'{check.formula.title.lower()} fails at {trial.utilisation:.2f} if the pressure of phase "{phase.name}" '
            f"is measured at the sea's surface: {LEVEL_CURE}"
        )
        if (trial.utilisation or 0.0) > 1
        else check
        for check, trial in zip(checks, rule(deeper, loads)[0], strict=True)
    ]
