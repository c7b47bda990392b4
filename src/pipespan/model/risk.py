"""What is uncertain, which probabilities are wanted, and what a failure costs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from pipespan.codes.f116.matrix import RiskMatrix

# The way from a case to some of its numbers. In a list or a mapping, None takes every item.
Path = tuple[str | int | None, ...]


@dataclass(frozen=True)
class RandomInput:
    """A distribution, which is the "value" of the numbers at `paths`, a "factor" on them or an "offset" to them.

    `parameters` are the natural ones. They, `mean` and `standard_deviation` are in the SI unit `unit`. The numbers are
    held within `limits`. `source` is None for an assumed distribution, and `fit` describes a fit to data.
    `doubt` says why it may not describe the case's pipe.
    """

    name: str
    paths: tuple[Path, ...]
    applied_as: str
    limits: tuple[float, float]
    unit: str
    distribution: str
    parameters: Mapping[str, float]
    mean: float
    standard_deviation: float
    source: str | None = None
    fit: "FitQuality | None" = None
    doubt: str | None = None


@dataclass(frozen=True)
class FitQuality:
    """The Kolmogorov-Smirnov distance and p-value of a fit to `count` values, and its Akaike criterion."""

    count: int
    distance: float
    p_value: float
    aic: float
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Hindcast:
    """The wind that raises the storm's waves, over an effective fetch."""

    wind_speed: float
    anemometer_height: float
    land_to_sea: float
    air_sea_factor: float
    fetch: float


@dataclass(frozen=True)
class ModelFactors:
    """What the true load effect is, over the computed one. They differ from 1 only in a sample."""

    lateral_load: float = 1.0
    fatigue_stress: float = 1.0
    moment: float = 1.0


@dataclass(frozen=True)
class Consequence:
    """What one kind of failure leads to. `cost` is in the plan's currency, and `business` follows from it."""

    safety: str
    environment: str
    business: str
    cost: float
    downtime: float

    @property
    def categories(self) -> dict[str, str]:
        """The three categories by name."""
        return {"safety": self.safety, "environment": self.environment, "business": self.business}


@dataclass(frozen=True)
class InspectionSpec:
    """The operator's rules. `consequences` go by threat."""

    consequences: Mapping[str, Consequence]
    currency: str
    matrix: RiskMatrix
    probability_limits: tuple[float, ...]
    confidence_factor: float
    development_factor: float
    last_inspection: date | None
    with_supports: bool


@dataclass(frozen=True)
class RiskSpec:
    """`storm` is "return values", "annual distributions" or "design". `spans` are ids, and none means all.

    Each subject is given in the worst of `phase` and the `earlier_phases`.
    """

    inputs: tuple[RandomInput, ...]
    correlations: Mapping[tuple[str, str], float]
    limit_states: tuple[str, ...]
    methods: tuple[str, ...]
    phase: str
    storm: str
    response: str
    spans: tuple[str, ...]
    samples: int
    slow_samples: int
    seed: int
    confidence: float
    concrete_thicknesses: tuple[float, ...]
    depths: tuple[float, ...]
    hindcast: Hindcast | None = None
    inspection: InspectionSpec | None = None
    model: ModelFactors = field(default_factory=ModelFactors)
    earlier_phases: tuple[str, ...] = ()

    @property
    def phases(self) -> tuple[str, ...]:
        """All that are assessed, in order."""
        return (*(name for name in self.earlier_phases if name != self.phase), self.phase)
