"""What a fatigue analysis needs: the welds, the long-term climate and the time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pipespan.arrays import YEAR, Floats
from pipespan.codes.c203.curves import SnCurve, named_curve
from pipespan.hydro.long_term import Distribution
from pipespan.model.phase import Phase


@dataclass(frozen=True)
class Weld:
    """A side of the girth weld: "cap" at the steel's outer surface, or "root" at the bore."""

    name: str
    curve_name: str
    curve: SnCurve
    scf: float


@dataclass(frozen=True)
class FatigueBound:
    """The weld and the life that a span's damage is bounded for, in a case with no fatigue analysis."""

    weld: Weld = Weld("cap", "F3 (seawater-cp)", named_curve("F3", "seawater-cp"), 1.0)
    life: float = 50 * YEAR


@dataclass(frozen=True)
class CurrentSector:
    """The current from one direction. `angle` is acute, to the pipe's axis. Without a height it is that at the pipe."""

    distribution: Distribution
    probability: float
    angle: float
    height: float | None


@dataclass(frozen=True, eq=False)
class SeaStates:
    """The sea states that occur. Angles are acute, to the pipe's axis, and the probabilities sum to 1."""

    hs: Floats = field(repr=False)
    tp: Floats = field(repr=False)
    angle: Floats = field(repr=False)
    probability: Floats = field(repr=False)


@dataclass(frozen=True)
class Climate:
    """The long-term current and, where they are known, waves."""

    current: tuple[CurrentSector, ...]
    waves: SeaStates | None = None


@dataclass(frozen=True)
class FatigueSpec:
    """`climates` go by the name of the metocean zone. That under None holds where there is no zone.

    Without `closed_form`, only the finite elements get a life. `supposed_root` stands in for a root that the case
    leaves out although it may be weaker than the cap.
    """

    exposure: float
    welds: tuple[Weld, ...]
    climates: Mapping[str | None, Climate]
    damage_spent: float = 0.0
    closed_form: bool = True
    supposed_root: Weld | None = None

    def durations(self, phases: Sequence[Phase]) -> dict[str, float | None]:
        """How long each phase lasts, or None where that is not known.

        What the stated durations leave of the exposure goes to the one operating phase that states none. If every
        phase states one, it lengthens the last operating phase.
        """
        found = {phase.name: phase.duration for phase in phases}
        left = self.exposure - sum(phase.duration or 0.0 for phase in phases)
        operating = [phase for phase in phases if phase.kind == "operation"]
        takers = [phase for phase in (phases if len(phases) == 1 else operating) if phase.duration is None]
        takers = takers or operating[-1:]
        if len(takers) == 1 and left > 0:
            found[takers[0].name] = (takers[0].duration or 0.0) + left
        return found
