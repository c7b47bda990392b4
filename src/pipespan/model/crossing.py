"""What the layout of a crossing may be made of."""

from dataclasses import dataclass


@dataclass(frozen=True)
class CrossingSpec:
    """`heights` rise, `foundations` and `crossed` are names, and spacings run between the centres of supports."""

    heights: tuple[float, ...]
    foundations: tuple[str, ...]
    crossed: tuple[str, ...]
    most_supports: int
    least_spacing: float
    greatest_spacing: float
    standoff: float
    least_reaction: float
    height_tolerance: float
    position_tolerance: float
    hold_tolerances: bool
    support_width: float | None = None
    support_friction: float | None = None
    clamps: bool = True
