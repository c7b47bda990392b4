"""[reliability], with [[random]] and [inspection]."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import BeforeValidator

from pipespan.errors import InputError
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import REQUIRED, Depth, Name, Number, OneOrList, OneOrMore, Quantity, Table, Words, key
from pipespan.inputs.case.risk.hindcast import HindcastKeys, build_hindcast
from pipespan.inputs.case.risk.inspection import InspectionKeys, build_inspection
from pipespan.inputs.case.risk.variables import RandomKeys, build_inputs
from pipespan.model.case import Case
from pipespan.model.pipe import CONCRETE
from pipespan.model.risk import RandomInput, RiskSpec
from pipespan.results.risk import LINE
from pipespan.risk import limit_states as states
from pipespan.risk.probability.joint import RandomInputs
from pipespan.risk.probability.sampling import MOST_SAMPLES
from pipespan.risk.probability.variables import RandomVariable

Joined = BeforeValidator(lambda word: "_".join(word.lower().split()) if isinstance(word, str) else word)
LimitState = Annotated[Literal["lateral_stability", "viv_screening", "fatigue", "local_buckling", "clearance"], Joined]
Method = Annotated[Literal["importance_sampling", "monte_carlo", "form", "point_estimates"], Joined]
Thickness = Annotated[float, Quantity("m", "0 mm", "400 mm")]


class CorrelationKeys(Table):
    """The correlation of two random inputs. Other pairs are independent."""

    between: tuple[Name, ...] = key(REQUIRED, "The two inputs.", min_length=2, max_length=2)
    value: Number = key(REQUIRED, "Pearson's coefficient.", gt=-1, lt=1)


class ReliabilityKeys(Table):
    """The probability of failure."""

    limit_states: Annotated[tuple[LimitState, ...], OneOrList] = key((), "Default: all that the case has data for.")
    methods: Annotated[tuple[Method, ...], OneOrList] = key((), "Default: importance sampling.")
    phase: Name | None = key(None, "Default: the worst of the operating phases, or else the last phase.")
    storm: Annotated[Literal["return values", "annual distributions", "design"], Words] | None = key(
        None,
        "A year's worst storm is drawn from the return values, or is what the random inputs describe; or the phase's "
        "design storm is taken to come, which is not annual. Default: return values if each zone has two, else design.",
    )
    response: Annotated[Literal["closed form", "fe where needed", "fe"], Words] = key(
        "closed form", "How each sample's spans are solved. FE is needed outside the closed form's limits."
    )
    spans: Annotated[tuple[Name, ...], OneOrList] = key((), "The ids of the spans to assess. Default: all.")
    samples: int = key(10_000, "For stability, and screening by the closed form.", ge=100, le=MOST_SAMPLES, strict=True)
    slow_samples: int = key(300, "For what is solved one sample at a time.", ge=100, le=1_000_000, strict=True)
    seed: int = key(0, "The same seed gives the same results.", ge=0, strict=True)
    confidence: Number = key(0.95, "Of the intervals.", ge=0.5, le=0.9999)
    concrete_thicknesses: Annotated[tuple[Thickness, ...], OneOrList] = key(
        (), "Lateral stability is also found for each.", max_length=50
    )
    depths: Annotated[tuple[Depth, ...], OneOrList] = key(
        (), "The depths of that sweep. Default: those of the stretches.", max_length=50
    )
    correlations: Annotated[tuple[CorrelationKeys, ...], OneOrMore] = key((), "Between random inputs.")
    hindcast: HindcastKeys | None = key(None, "Finds the storm's waves from the wind.")


class RiskTables(Table):
    """The tables of reliability and risk."""

    reliability: ReliabilityKeys | None = key(None, "Asks for the probability of failure.")
    random: Annotated[tuple[RandomKeys, ...], OneOrMore] = key(
        (), "The uncertain inputs. They need [reliability].", max_length=100
    )
    inspection: InspectionKeys | None = key(None, "Asks for the risk and an inspection plan. It needs [reliability].")


def build_risk(tables: RiskTables, case: Case, context: Context) -> RiskSpec | None:
    """What is random and what is asked of it, if the case has a [reliability] table."""
    keys = tables.reliability
    if keys is None:
        if tables.random or tables.inspection:
            name = "random" if tables.random else "inspection"
            raise context.error(name, "needs a [reliability] table, which may be empty. Add one.")
        return None
    if not keys.methods:
        context.assume("reliability.methods", '["importance_sampling"]')
    limit_states = _limit_states(keys, case, context)
    *earlier, phase = _phases(keys, case, context)
    spec = RiskSpec(
        **keys.fields(
            inputs=(),
            correlations={},
            limit_states=limit_states,
            methods=tuple(dict.fromkeys(keys.methods)) or ("importance_sampling",),
            phase=phase,
            earlier_phases=tuple(earlier),
            storm=_storm(keys, case, context) if set(limit_states) & set(states.IN_A_STORM) else "design",
            hindcast=build_hindcast(keys.hindcast, context) if keys.hindcast else None,
            concrete_thicknesses=tuple(sorted(set(keys.concrete_thicknesses))),
            depths=tuple(sorted(set(keys.depths))),
        )
    )
    inputs = build_inputs(tables.random, replace(case, risk=spec), tables, context)
    spec = replace(spec, inputs=inputs, correlations=_correlations(keys, inputs, context))
    _check_inputs(spec, context)
    _check_sweep(spec, case, context)
    for name in spec.spans if case.spans else ():
        context.require_known("reliability.spans", name, [span.id for span in case.spans])
    if tables.inspection is None:
        return spec
    if any(span.id == LINE for span in case.spans):
        raise context.error(
            "inspection", f'gives the name "{LINE}" to the whole line, and a span has it. Rename the span.'
        )
    return replace(spec, inspection=build_inspection(tables.inspection, _threats(spec, case, context), context))


def _limit_states(keys: ReliabilityKeys, case: Case, context: Context) -> tuple[str, ...]:
    possible = states.available(case)
    for name in keys.limit_states:
        if name not in possible:
            raise context.error("reliability.limit_states", f'has "{name}", which needs {states.KINDS[name].needs}.')
    if not possible:
        raise context.error(
            "reliability", "has nothing to assess. Add [stability], spans with [[metocean]], or [[crossed]]."
        )
    if not keys.limit_states:
        context.assume("reliability.limit_states", ", ".join(possible), "all that the case has data for")
    return tuple(name for name in possible if name in keys.limit_states or not keys.limit_states)


def _phases(keys: ReliabilityKeys, case: Case, context: Context) -> list[str]:
    if keys.phase is not None:
        context.require_known("reliability.phase", keys.phase, [phase.name for phase in case.phases])
        return [keys.phase]
    names = [phase.name for phase in case.phases if phase.kind == "operation"] or [case.phases[-1].name]
    context.assume("reliability.phase", "the worst of " * (len(names) > 1) + ", ".join(f'"{n}"' for n in names))
    return names


def _storm(keys: ReliabilityKeys, case: Case, context: Context) -> str:
    """Return values give an annual storm only where they differ, as those of a real climate do."""
    flat = next((zone for zone in case.metocean if len(set(zone.states.values())) < 2), None)
    if keys.storm == "return values" and keys.hindcast:
        raise context.error("reliability.storm", 'cannot be "return values" with a hindcast. Remove one of the two.')
    if keys.storm == "return values" and flat:
        problem = f'= "return values" needs two different states in each zone, and zone "{flat.name}" has one.'
        raise context.error("reliability.storm", f"{problem} Add its 1-year or 10-year state.")
    storm = keys.storm or ("design" if flat or keys.hindcast else "return values")
    if keys.storm is None:
        context.assume("reliability.storm", f'"{storm}"')
    return storm


def _correlations(
    keys: ReliabilityKeys, inputs: tuple[RandomInput, ...], context: Context
) -> dict[tuple[str, str], float]:
    place = "reliability.correlations"
    context.require_unique(place, (" and ".join(sorted(table.between)) for table in keys.correlations))
    pairs = {(table.between[0], table.between[1]): table.value for table in keys.correlations}
    for name in (name for pair in pairs for name in pair):
        context.require_known(f"{place}.between", name, [entry.name for entry in inputs])
    if pairs:
        try:
            RandomInputs({i.name: RandomVariable(i.distribution, tuple(i.parameters.values())) for i in inputs}, pairs)
        except InputError as error:
            raise context.error(f"{place}:", str(error)) from None
    return pairs


def _check_inputs(spec: RiskSpec, context: Context) -> None:
    if not spec.inputs:
        raise context.error("reliability", "needs something to be random. Add a [[random]] table.")
    for entry in spec.inputs:
        if not any(states.reaches(entry, name) for name in spec.limit_states):
            problem = f"has no bearing on {', '.join(spec.limit_states)}. Remove it, or add a limit state."
            raise context.error(f'random.input = "{entry.name}"', problem)
    if spec.hindcast and not set(spec.limit_states) & set(states.IN_A_STORM):
        raise context.error("reliability.hindcast", "is for lateral_stability and local_buckling only. Remove it.")
    stormy = any("states" in path or "hindcast" in path for entry in spec.inputs for path in entry.paths)
    if spec.storm == "annual distributions" and not stormy:
        problem = '= "annual distributions" needs the waves, the current or the wind to be random.'
        raise context.error("reliability.storm", f"{problem} Add a [[random]] table for one.")
    for entry in spec.inputs if spec.storm == "return values" else ():
        if entry.applied_as == "value" and any(path[2:4] == ("states", None) for path in entry.paths):
            problem = 'gives every return period one value. Name the state, or set applied_as = "factor".'
            raise context.error(f'random.input = "{entry.name}"', problem)


def _check_sweep(spec: RiskSpec, case: Case, context: Context) -> None:
    if (spec.concrete_thicknesses or spec.depths) and states.STABILITY not in spec.limit_states:
        raise context.error("reliability", "sweeps concrete and depth for lateral_stability only, which it lacks.")
    layers = [number for number, layer in enumerate(case.pipe.coatings) if layer.kind == CONCRETE]
    if spec.concrete_thicknesses and not layers:
        raise context.error("reliability.concrete_thicknesses", "needs a concrete layer, for its density. Add one.")
    swept = [("pipe", "coatings", n, "thickness") for n in (None, *layers[-1:])] * bool(spec.concrete_thicknesses)
    for entry in spec.inputs:
        if entry.applied_as == "value" and set(entry.paths) & set(swept):
            problem = 'would undo the sweep of concrete_thicknesses. Set applied_as = "factor" or "offset".'
            raise context.error(f'random.input = "{entry.name}"', problem)


def _threats(spec: RiskSpec, case: Case, context: Context) -> list[str]:
    if not {"importance_sampling", "monte_carlo"} & set(spec.methods):
        raise context.error("inspection", "needs a sampling method. Add importance_sampling to reliability.methods.")
    threats = [name for name in spec.limit_states if states.basis(case, spec, name).annual]
    if not threats:
        cure = "Add [fatigue], or give each zone two return periods for local buckling and stability."
        raise context.error("inspection", f"needs an annual probability, and no limit state gives one. {cure}")
    return threats
