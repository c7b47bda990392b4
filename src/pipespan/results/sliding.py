"""How the pipe stands on a support in a phase's storm."""

from dataclasses import dataclass

from pipespan.results.check import Check


@dataclass(frozen=True)
class Sliding:
    """The support takes a sideways `force`. If the pipe `slides`, that is its friction. None is not known.

    Of that force, `in_trials` comes only in a shutdown or a trial of a line that moves in plan.
    """

    id: str
    kp: float
    check: Check
    force: float | None = None
    slides: bool = False
    in_trials: float = 0.0
