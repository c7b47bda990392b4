"""The limit states: what each calls a failure, which inputs can reach it, and what time its probability covers."""

from typing import NamedTuple

from pipespan.arrays import YEAR
from pipespan.model.case import Case
from pipespan.model.risk import Path, RandomInput, RiskSpec
from pipespan.results.risk import Basis

STABILITY = "lateral_stability"
SCREENING = "viv_screening"
FATIGUE = "fatigue"
BUCKLING = "local_buckling"
CLEARANCE = "clearance"

_PIPELINE = (("pipe",), ("sea",), ("soils",), ("phases",), ("coefficients",))
_SPAN = (*_PIPELINE, ("metocean",), ("analysis",), ("spans",), ("supports",), ("crossed",), ("foundations",))
_WIND = ("risk", "hindcast")
_STRENGTHS = (("pipe", "smys"), ("pipe", "smts"))


class Kind(NamedTuple):
    """`reads` are the starts of the paths that can reach the limit state, and `needs` is what the case must have."""

    title: str
    failure: str
    reads: tuple[Path, ...]
    needs: str


KINDS = {
    STABILITY: Kind(
        "Lateral stability",
        "the pipe slides or floats by the static Morison method, or the waves break over it",
        (*_PIPELINE, ("metocean",), ("stability",), _WIND, ("risk", "model", "lateral_load")),
        "a [stability] table",
    ),
    SCREENING: Kind(
        "VIV screening", "the span fails in-line or cross-flow screening", _SPAN, "spans or a route, and [[metocean]]"
    ),
    FATIGUE: Kind(
        "Fatigue",
        "Miner's sum on the mean S-N curve reaches its value at failure",
        (*_SPAN, ("fatigue",), ("risk", "model", "fatigue_stress")),
        "spans or a route, and [fatigue]",
    ),
    BUCKLING: Kind(
        "Local buckling",
        "moment, axial force and pressure exceed the pipe's capacity in the storm, or the span buckles as a column",
        (*_SPAN, _WIND, ("risk", "model", "moment")),
        "spans or a route, and [[metocean]]",
    ),
    CLEARANCE: Kind(
        "Crossing clearance",
        "the clearance is less than that required",
        (*_PIPELINE, ("analysis",), ("supports",), ("crossed",), ("foundations",)),
        "a [[crossed]] line",
    ),
}
IN_A_STORM = (STABILITY, BUCKLING)
# The loads of each limit state that can be annual, and the steps of a path that make one of them uncertain.
_LOADS = {
    STABILITY: ("the return values and the load model", ("states", "hindcast", "lateral_load", "coefficients")),
    BUCKLING: ("the return values and the load model", ("states", "hindcast", "moment")),
    FATIGUE: ("the long-term climate and the stress model", ("climates", "fatigue_stress")),
}


def available(case: Case) -> tuple[str, ...]:
    """The limit states that the case has data for."""
    spans = bool(case.spans or case.route)
    has = {STABILITY: case.stability, FATIGUE: spans and case.fatigue, CLEARANCE: case.crossed}
    return tuple(name for name in KINDS if has.get(name, spans and case.metocean))


def reaches(entry: RandomInput, name: str) -> bool:
    """Whether an input can have a bearing on a limit state. Fatigue has a climate of its own, and no storms."""
    paths = [path for path in entry.paths if not (name == FATIGUE and "states" in path)]
    paths = [path for path in paths if name == BUCKLING or path not in _STRENGTHS]
    return any(path[: len(start)] == start for path in paths for start in KINDS[name].reads)


def age(case: Case, phase: str) -> float | None:
    """How long the phase lasts."""
    return case.fatigue.durations(case.phases)[phase] if case.fatigue else None


def basis(case: Case, spec: RiskSpec, name: str) -> Basis:
    """What the probabilities of a limit state mean."""
    annual, kind = name == FATIGUE or (name in IN_A_STORM and spec.storm != "design"), KINDS[name]
    if name == FATIGUE:
        years = (age(case, spec.phase) or 0.0) / YEAR
        covered = "each phase's own years" if spec.earlier_phases else f"the phase's {years:.4g} years"
        period = (
            f"The probability covers {covered}. The annual one is an upper bound for the last of them, if the span "
            "lasts until then."
        )
    elif name == SCREENING:
        period = "Not annual: it is the chance of failing a design criterion, which only calls for a fatigue analysis."
    elif name == CLEARANCE:
        period = "Not annual: the clearance is a lasting state, with no event that recurs."
    elif spec.storm == "design":
        period = f"Not annual: it holds only if the {case.phase(spec.phase).storm}-year storm comes."
    elif spec.storm == "return values":
        period = "Annual: the worst storm of a year is drawn from the return values."
    else:
        period = "Annual: the case gives its distributions as those of the worst storm of a year."
    return Basis(name, kind.title, kind.failure, name == SCREENING, annual, period, exact_loads=_exact(spec, name))


def _exact(spec: RiskSpec, name: str) -> str | None:
    if name not in _LOADS:
        return None
    loads, steps = _LOADS[name]
    paths = (path for entry in spec.inputs if reaches(entry, name) for path in entry.paths)
    return None if any(step in path[1:] for path in paths for step in steps) else loads
