"""How on-bottom stability is checked, where, and what concrete may be chosen."""

from dataclasses import dataclass, field

from pipespan.hydro.coefficients import Coefficients
from pipespan.model.layout import Route
from pipespan.model.sea import Zone
from pipespan.model.soil import Soil


@dataclass(frozen=True)
class Stretch:
    """A length of pipe with one climate and one soil, which is checked at its least depth, `depth`.

    An end that the case leaves open is infinite. `zone` is None where no metocean zone covers the pipe, and only
    there can the depths be unknown, which is NaN.
    """

    zone: Zone | None
    soil: Soil
    kp_start: float
    kp_end: float
    depth: float
    greatest_depth: float

    @property
    def name(self) -> str:
        """That of its zone."""
        return self.zone.name if self.zone else "none"


@dataclass(frozen=True)
class ConcreteSpec:
    """The thickness is sought for each of `densities`, and the density for each of `thicknesses`."""

    densities: tuple[float, ...]
    thicknesses: tuple[float, ...]
    thickness_step: float
    least_thickness: float
    greatest_thickness: float
    density_step: float
    least_density: float
    greatest_density: float


@dataclass(frozen=True)
class StabilitySpec:
    """`method` is "morison", "f109" or "both". `coefficients` is "mousselli", "dnv 1981" or the user's own.

    Stretches are in order of KP. Waves are shoaled only if `shoaling_from` gives the depth at which they are known.
    """

    stretches: tuple[Stretch, ...] = field(repr=False)
    method: str
    coefficients: str | Coefficients
    safety_factor: float
    wave_theory: str | None
    current_profile: str
    region: str
    f109_safety_factor: float | None
    permeable_bed: bool
    least_specific_gravity: float
    support_friction: float | None
    shoaling_from: float | None
    incidence: float | None
    profile: Route | None = None
    concrete: ConcreteSpec | None = None
    mean_metal_loss: float = 0.0
    region_is_known: bool = True
    metal_loss_is_known: bool = True
    significant_wave: bool = False
