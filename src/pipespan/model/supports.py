"""What the search for supports is told."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SupportDesignSpec:
    """The supports that may be used. The defaults describe a cured grout bag on soft clay.

    Without `fitted_in`, a support is fitted in the first phase that needs it. Without `clamps`, none is fastened.
    """

    width: float = 0.5
    stiffness: float = 10e6
    lateral_stiffness: float | None = None
    greatest_height: float = 2.5
    greatest_lift: float | None = None
    most_per_span: int = 12
    fitted_in: str | None = None
    friction: float | None = None
    clamps: bool = True
