"""The least concrete that keeps the pipe in place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pipespan.arrays import ArrayLike, Bools, Floats
from pipespan.assessment.stability.assess import assess_stability, portable
from pipespan.assessment.stability.balance import pipe_states
from pipespan.assessment.stability.exposure import BREAKING, EMERGED, Exposure, expose
from pipespan.assessment.stability.place import check_place, deciding_methods, lateral_balances
from pipespan.assessment.stability.vertical import SINKING, flotation_balance
from pipespan.design.empty_phase import added_phase, laid_empty
from pipespan.design.pipe_alone import pipe_alone
from pipespan.model.along import of_stretch
from pipespan.model.case import Case
from pipespan.model.pipe import CONCRETE, MARINE_GROWTH, Coating, Pipe
from pipespan.model.stability import ConcreteSpec, StabilitySpec, Stretch
from pipespan.parallel import SERIAL, Workers
from pipespan.results.case import Results
from pipespan.results.check import governing
from pipespan.results.stability import Concrete, Need, StabilityResults

_BURY = "needs trenching or burial"
# Three scans of 24 steps find a thickness within 0.03 mm, and a density within 0.4 kg/m^3.
_SCANS, _STEPS = 3, 24


def design_concrete(case: Case, workers: Workers = SERIAL) -> Results:
    """The concrete for each zone and phase, in `stability.concrete`. Spans and supports are not solved."""
    if case.stability is None or case.stability.concrete is None:
        example = '[concrete_design] with densities = ["3040 kg/m^3"]'
        cure = example if case.stability else f"[stability], and {example}"
        raise case.refusal(f"concrete_design is missing. Add {cure}.")
    results, warnings = pipe_alone(case, workers)
    found = stability_with_design(results, workers)
    return replace(results, stability=found and replace(found, warnings=found.warnings + warnings))


def stability_with_design(results: Results, workers: Workers) -> StabilityResults | None:
    """The stability checks that the case asks for, with the concrete design if it asks for that too."""
    case, spec = results.case, results.case.stability
    if spec is None:
        return None
    found = assess_stability(case, spec, results.phases, workers)
    if spec.concrete is None:
        return found
    designed = laid_empty(case)
    work = partial(_design_stretch, *portable(designed, spec), spec.concrete)
    designs = workers.map(work, spec.stretches, "Concrete design")
    concrete = tuple(design for stretch in designs for design in stretch)
    return replace(found, concrete=concrete, warnings=found.warnings + added_phase(case, designed, "the concrete"))


def with_concrete(pipe: Pipe, thickness: ArrayLike, density: ArrayLike) -> Pipe:
    """The pipe with its outer concrete layer changed, or a new one under any marine growth. Arrays may be given."""
    layers = list(pipe.coatings)
    if all(layer.kind != CONCRETE for layer in layers):
        layers.insert(sum(layer.kind != MARINE_GROWTH for layer in layers), Coating(CONCRETE, 0.0, 0.0))
    index = max(number for number, layer in enumerate(layers) if layer.kind == CONCRETE)
    layers[index] = replace(layers[index], thickness=thickness, density=density)  # type: ignore[arg-type]
    return replace(pipe, coatings=tuple(layers))


@dataclass(frozen=True)
class _Search:
    """The search for one of thickness and density, with the other `given`, in one stretch."""

    case: Case
    spec: StabilitySpec
    sought: str
    given: float
    least: float
    greatest: float
    step: float

    def pipe(self, value: ArrayLike) -> Pipe:
        sizes = (value, self.given) if self.sought == "thickness" else (self.given, value)
        return with_concrete(self.case.pipe, *sizes)

    def holds(self, exposure: Exposure, values: Floats) -> Bools:
        """Whether each trial pipe, with its own diameter, passes flotation and the deciding lateral methods."""
        pipes = pipe_states(self.pipe(values), exposure.phase, self.spec).values()
        valid = exposure.by_valid_theory
        seas = [exposure, valid] if valid and valid.wave else [exposure]
        passed: Bools = np.all([self._holds(sea, pipe) for sea in seas for pipe in pipes], axis=0)
        return passed

    def _holds(self, exposure: Exposure, pipe: Pipe) -> Bools:
        section = replace(self.case, pipe=pipe).section(exposure.phase)
        passed = flotation_balance(section, self.spec.least_specific_gravity).margin >= 0
        for method in deciding_methods(self.spec):
            balances = lateral_balances(exposure.of_pipe(pipe), method)
            assert not isinstance(balances, str)
            for balance in balances:
                passed &= balance.margin >= 0
        return passed & (section.diameter < exposure.stretch.depth)

    def made(self, start: float) -> Floats:
        """The values that can be made, from `start` up: whole steps within the limits, and the limits themselves."""
        steps = self.step * np.arange(np.ceil(self.least / self.step), self.greatest / self.step)
        values = np.unique(np.round([self.least, *steps, self.greatest], 9))
        return values[values >= start]

    def first_made(self, exposures: Sequence[Exposure], start: float) -> float | None:
        """The least of them that holds in each sea. More concrete draws more load, so rounding up needs a check."""
        values = self.made(start)
        # One of the first two nearly always holds, which spares the rest.
        for trials in filter(len, np.split(values, [2])):
            passed = np.all([self.holds(exposure, trials) for exposure in exposures], axis=0)
            if passed.any():
                return float(trials[passed.argmax()])
        return None


def _design_stretch(case: Case, spec: StabilitySpec, limits: ConcreteSpec, stretch: Stretch) -> list[Concrete]:
    case = of_stretch(case, stretch.kp_start, stretch.kp_end)
    by_thickness = (limits.least_thickness, limits.greatest_thickness, limits.thickness_step)
    by_density = (limits.least_density, limits.greatest_density, limits.density_step)
    searches = [_Search(case, spec, "thickness", density, *by_thickness) for density in limits.densities]
    searches += [_Search(case, spec, "density", thickness, *by_density) for thickness in limits.thicknesses]
    exposures = [expose(case, spec, stretch, phase) for phase in case.phases]
    obstacles = [_obstacle(spec, exposure) for exposure in exposures]
    return [_concrete(search, stretch, exposures, obstacles) for search in searches]


def _obstacle(spec: StabilitySpec, exposure: Exposure) -> str | None:
    """Why no concrete can be shown to hold the pipe, whatever its weight."""
    if exposure.reason == EMERGED or exposure.breaking:
        return f"{_BURY}: {EMERGED if exposure.reason == EMERGED else BREAKING}"
    found = (lateral_balances(exposure, method) for method in deciding_methods(spec))
    return next((f"cannot be designed: {reason}" for reason in found if isinstance(reason, str)), None)


def _concrete(
    search: _Search, stretch: Stretch, exposures: Sequence[Exposure], obstacles: Sequence[str | None]
) -> Concrete:
    needs = tuple(
        Need(exposure.phase.name, None, None, obstacle) if obstacle else _need(search, exposure)
        for exposure, obstacle in zip(exposures, obstacles, strict=True)
    )
    design = Concrete(stretch, search.sought, search.given, needs, None)
    if reason := next((need.reason for need in needs if need.reason), None):
        return replace(design, reason=reason)
    chosen = search.first_made(exposures, max(need.rounded or 0.0 for need in needs))
    if chosen is None:
        return replace(design, reason=f"{_BURY}: no one {search.sought} within the limits serves in every phase")
    designed = replace(search.case, pipe=search.pipe(chosen))
    return replace(design, chosen=chosen, places=tuple(check_place(designed, search.spec, e) for e in exposures))


def _need(search: _Search, exposure: Exposure) -> Need:
    exact = _least(partial(search.holds, exposure), search.greatest)
    # The exact value is an upper bound, so a step that lies just under it may hold too.
    rounded = None if exact is None else search.first_made([exposure], exact - search.greatest / _STEPS**_SCANS)
    if exact is None or rounded is None:
        heaviest = check_place(replace(search.case, pipe=search.pipe(search.greatest)), search.spec, exposure)
        check = governing(check for check in heaviest.checks.values() if check.name != SINKING.name)
        cause = f' ("{check.formula.title}" is the worst check at the greatest)' if check else ""
        reason = f"{_BURY}: no {search.sought} within the limits holds the pipe{cause}"
        return Need(exposure.phase.name, None, None, reason)
    return Need(exposure.phase.name, min(exact, rounded), rounded)


def _least(holds: Callable[[Floats], Bools], greatest: float) -> float | None:
    """The least value from zero up that holds. A scan finds it even where a greater one fails again."""
    low, high = 0.0, greatest
    for _ in range(_SCANS):
        trials = np.linspace(low, high, _STEPS + 1)
        passed = holds(trials)
        if not passed.any():
            return None
        first = int(passed.argmax())
        low, high = float(trials[max(first - 1, 0)]), float(trials[first])
        if first == 0:
            break
    return high
