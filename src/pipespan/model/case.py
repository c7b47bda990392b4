"""One pipeline, with all that is known of it."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from pipespan.arrays import ArrayLike, Ints, floats
from pipespan.errors import InputError
from pipespan.model.allowable import AllowableSpec
from pipespan.model.coefficients import Coefficients
from pipespan.model.crossing import CrossingSpec
from pipespan.model.document import Document
from pipespan.model.fatigue import FatigueBound, FatigueSpec
from pipespan.model.foundations import FoundationsSpec
from pipespan.model.layout import Crossed, Route, Span, Support
from pipespan.model.loads import Load
from pipespan.model.phase import Phase
from pipespan.model.pipe import Pipe, PipeStretch
from pipespan.model.risk import RiskSpec
from pipespan.model.sea import Sea, Zone
from pipespan.model.section import Section
from pipespan.model.soil import Soil
from pipespan.model.stability import StabilitySpec
from pipespan.model.supports import SupportDesignSpec
from pipespan.model.surveys import Surveys
from pipespan.model.tables import TableReading
from pipespan.model.wall import WallSpec


@dataclass(frozen=True)
class Settings:
    """How the analysis is made. None leaves a value to the method."""

    span_definition: str
    stress_code: str
    combined_stress: str
    closed_form_ends: str | None = None
    damping_ratio: float | None = None
    structural_damping: float | None = None
    added_mass_coefficient: float | None = None
    element_length: float | None = None
    shoulders: str = "lifting"
    verdict_from: str | None = None
    given_in: str | None = None
    # A search by finite elements does not read the closed forms, and leaves them out.
    closed_forms: bool = True


@dataclass(frozen=True)
class Provenance:
    """Where a case came from: each file's name and SHA-256, each key as it was written, and what was assumed.

    `changes` says how the case differs from its file, and `inputs` where the files are. `origin` is the reader's own.
    """

    path: Path | None = None
    files: tuple[tuple[str, str], ...] = ()
    entries: tuple[tuple[str, str], ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    changes: tuple[str, ...] = ()
    inputs: tuple[Path, ...] = ()
    origin: object = field(default=None, repr=False, compare=False)
    tables: tuple[TableReading, ...] = ()
    doubtful_keys: tuple[str, ...] = ()

    @property
    def doubts(self) -> list[str]:
        """What the case file and its tables say that keeps the case from passing."""
        found = [*self.doubtful_keys, *(doubt for table in self.tables for doubt in table.doubts)]
        return list(dict.fromkeys(doubt.rstrip(".") for doubt in found))


@dataclass(frozen=True)
class Case:
    """A pipeline in SI units. Spans, soils and zones are in order of KP. `units` is "si" or "us", for the report.

    `pipe` holds wherever none of the `sections` does. `model.along` gives the pipe and its loads at any KP.
    """

    title: str
    pipe: Pipe
    sea: Sea
    soils: tuple[Soil, ...]
    phases: tuple[Phase, ...]
    analysis: Settings
    metocean: tuple[Zone, ...] = ()
    spans: tuple[Span, ...] = field(default=(), repr=False)
    route: Route | None = None
    supports: tuple[Support, ...] = ()
    crossed: tuple[Crossed, ...] = ()
    fatigue: FatigueSpec | None = None
    foundations: FoundationsSpec | None = None
    crossing_design: CrossingSpec | None = None
    stability: StabilitySpec | None = None
    wall: WallSpec | None = None
    allowable_span: AllowableSpec | None = None
    support_design: SupportDesignSpec | None = None
    risk: RiskSpec | None = None
    coefficients: Coefficients = field(default_factory=Coefficients)
    units: str = "si"
    provenance: Provenance = field(default_factory=Provenance, repr=False)
    fatigue_bound: FatigueBound = field(default_factory=FatigueBound)
    document: Document = field(default_factory=Document, repr=False)
    sections: tuple[PipeStretch, ...] = field(default=(), repr=False)
    loads: tuple[Load, ...] = field(default=(), repr=False)
    surveys: Surveys | None = field(default=None, repr=False)
    # What a fit to a listing found, in a case whose first phase gives no force.
    lay_tension: float = 0.0

    @property
    def survey_is_clear(self) -> bool:
        """Whether the line was surveyed, and no span was found."""
        return not (self.spans or self.route) and any(table.key == "survey" for table in self.provenance.tables)

    def phase(self, name: str) -> Phase:
        """The phase of that name."""
        return {phase.name: phase for phase in self.phases}[name]

    def phases_with(self, support: Support) -> tuple[Phase, ...]:
        """The phases in which a support is there: that in which it is fitted, and those after it."""
        names = [phase.name for phase in self.phases]
        return self.phases[names.index(support.fitted_in) if support.fitted_in else 0 :]

    def length_of(self, support: Support) -> float | None:
        """A support's length across the pipe: its own, or else that of its foundation."""
        slab = (self.foundations or {}).get(support.foundation or "")
        return support.length or (slab.length if slab else None)

    def refusal(self, problem: str) -> InputError:
        """The error for a question that the case lacks the data for. It names the file."""
        path = self.provenance.path
        return InputError(f"{path.name if path else self.title}: {problem}")

    def section(self, phase: Phase) -> Section:
        """The pipe's cross-section in a phase."""
        return Section(self.pipe, phase, self.sea.density, self.analysis.added_mass_coefficient)

    def without_tables(self) -> "Case":
        """The case less its spans, its profile and its provenance, which is light enough to send to every worker."""
        surveys = replace(self.surveys, each=()) if self.surveys else None
        return replace(self, spans=(), route=None, surveys=surveys, provenance=Provenance())

    def soil_index(self, kp: ArrayLike) -> Ints:
        """Which soil lies at each KP."""
        return np.searchsorted([soil.kp_end for soil in self.soils[:-1]], floats(kp), side="right")

    def soil_at(self, kp: float) -> Soil:
        """The soil at a KP."""
        return self.soils[int(self.soil_index(kp))]

    def zones_between(self, start: float, end: float) -> list[Zone]:
        """The metocean zones that a stretch touches."""
        return [zone for zone in self.metocean if zone.kp_start <= end and start < zone.kp_end]
