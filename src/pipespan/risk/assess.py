"""The probabilities of failure that a case asks for, and its inspection plan."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from pipespan import intervals
from pipespan.codes.f116.matrix import DEFAULT_MATRIX, UNCONFIRMED
from pipespan.design.supports import design_supports
from pipespan.design.supports.sites import failing_groups, failures
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.model.risk import RiskSpec
from pipespan.parallel import SERIAL, Workers
from pipespan.results.case import Results
from pipespan.results.phase import PhaseResult
from pipespan.results.risk import Basis, Estimate, Risk, RiskResults
from pipespan.results.span import SpanResult
from pipespan.risk.comparison import may_slide
from pipespan.risk.estimate import estimate
from pipespan.risk.extremes import felt
from pipespan.risk.governing import in_worst_phases
from pipespan.risk.inspection import rate
from pipespan.risk.limit_states import BUCKLING, FATIGUE, KINDS, STABILITY, basis
from pipespan.risk.standing import standings
from pipespan.risk.storms import levelled_off
from pipespan.risk.subject import Subject
from pipespan.risk.subjects import (
    Listed,
    buckle_subjects,
    crossing_subjects,
    span_subjects,
    stretch_subjects,
    sweep_subjects,
)
from pipespan.wording import counted, listing

# With fewer subjects than this, their samples are shared out instead.
_FEW_SUBJECTS = 4


def assess_risk(results: Results, workers: Workers) -> RiskResults | None:
    """The probabilities and the plan, if the case asks for them."""
    case, spec = results.case, results.case.risk
    if spec is None:
        return None
    _require_spans(results, spec)
    listed: list[Listed] = []
    swept: list[Listed] = []
    for one in _by_phase(spec):
        local, phase = replace(case, risk=one), results.phases[one.phase]
        spans = span_subjects(local, one, phase, _chosen(spec, phase))
        listed += _in_phase(one, (*stretch_subjects(local, one), *spans, *crossing_subjects(local, one)))
        listed += _in_phase(one, buckle_subjects(one, phase))
        swept += _in_phase(one, sweep_subjects(local, one))
    estimates = _estimates(listed, spec, workers, "Reliability")
    sweep = _estimates(swept, spec, workers, "Reliability: concrete and depth")
    bases = {name: replace(basis(case, spec, name), unfelt=_unfelt(listed, spec, name)) for name in spec.limit_states}
    found = RiskResults(bases, estimates, sweep)
    if spec.inspection:
        found = _with_plan(found, results, spec, workers)
    return replace(found, warnings=(*_warnings(found, spec), *_load_warnings(case, spec, found)))


def _by_phase(spec: RiskSpec) -> list[RiskSpec]:
    return [replace(spec, phase=name, earlier_phases=()) for name in spec.phases]


def _in_phase(spec: RiskSpec, listed: Iterable[Listed]) -> Iterator[Listed]:
    for one in listed:
        if isinstance(one, Subject):
            yield replace(one, blank=replace(one.blank, phase=spec.phase))
        else:
            yield replace(one, phase=spec.phase)


def _require_spans(results: Results, spec: RiskSpec) -> None:
    phases = [results.phases[name] for name in spec.phases]
    ids = list(dict.fromkeys(span.id for phase in phases for span in phase.spans))
    if not any(phase.failure for phase in phases) and (unknown := [name for name in spec.spans if name not in ids]):
        known = f"Use some of {listing(ids)}." if ids else "It has none."
        raise results.case.refusal(f'reliability.spans names "{unknown[0]}", which phase "{spec.phase}" lacks. {known}')


def _chosen(spec: RiskSpec, phase: PhaseResult) -> list[SpanResult]:
    return [span for span in phase.spans if span.id in spec.spans or not spec.spans]


def _estimates(listed: Sequence[Listed], spec: RiskSpec, workers: Workers, name: str) -> tuple[Estimate, ...]:
    subjects = [one for one in listed if isinstance(one, Subject)]
    if len(subjects) < _FEW_SUBJECTS:
        outcomes = iter([_estimate(subject, spec, workers) for subject in subjects])
    else:
        outcomes = iter(workers.map(partial(_estimate, spec=spec, workers=SERIAL), subjects, name))
    every = (found for one in listed for found in (next(outcomes) if isinstance(one, Subject) else [one]))
    return tuple(in_worst_phases(every))


def _estimate(subject: Subject, spec: RiskSpec, workers: Workers) -> list[Estimate]:
    return estimate(subject, replace(spec, phase=subject.blank.phase or spec.phase), workers)


def _unfelt(listed: Sequence[Listed], spec: RiskSpec, name: str) -> tuple[str, ...]:
    known: set[str] = set()
    for one in listed:
        if isinstance(one, Subject) and one.blank.limit_state == name:
            known = felt(one, known)
    return tuple(entry.name for entry in spec.inputs if entry.name not in known)


def _with_plan(found: RiskResults, results: Results, spec: RiskSpec, workers: Workers) -> RiskResults:
    assert spec.inspection is not None
    rules, case, missing = spec.inspection, results.case, list(_left_out(results, spec, found.bases))
    now, after = rate(rules, found.estimates, standings(results, spec.phases), missing), {}
    has_spans = any(_chosen(spec, results.phases[name]) for name in spec.phases)
    if rules.with_supports and has_spans and (failing := _to_be_mended(results)):
        mended = design_supports(failing, workers)
        if supports := mended.case.supports[len(failing.supports) :]:
            supports = _held_fast(supports, mended)
            clamped = replace(mended, case=replace(mended.case, supports=(*failing.supports, *supports)))
            supported = _supported(results, clamped, supports, spec, workers)
            judged = standings(_as_mended(results, mended), spec.phases)
            if case.route:
                # A route numbers its spans afresh, so only the line can be compared.
                supported = tuple(replace(one, subject=f"{one.subject} with supports") for one in supported)
            replaced = {one.subject for one in (found.estimates if case.route else supported)}
            kept = [one for one in found.estimates if one.limit_state == STABILITY or one.subject not in replaced]
            after = rate(rules, [*kept, *supported], judged, missing)
            found = replace(found, supported=supported, supports=supports)
    return replace(found, risks=tuple(Risk(*key, rating, after.get(key)) for key, rating in now.items()))


def _held_fast(supports: Sequence[Support], mended: Results) -> tuple[Support, ...]:
    """A plan counts on its supports in the rarest storms too, so one that may let the pipe slide gets a clamp."""
    sliding = {one.id for phase in mended.phases.values() for one in phase.sliding.values() if may_slide(one)}
    return tuple(replace(one, fastened=True) if one.id in sliding else one for one in supports)


def _supported(
    results: Results, mended: Results, supports: Sequence[Support], spec: RiskSpec, workers: Workers
) -> tuple[Estimate, ...]:
    """The threats to the spans that the supports change."""
    assert spec.inspection is not None
    listed: list[Listed] = []
    for one in _by_phase(replace(spec, limit_states=tuple(spec.inspection.consequences))):
        before, after = results.phases[one.phase], mended.phases[one.phase]
        changed = _changed(results.case, before, _chosen(spec, before), after, supports)
        listed += _in_phase(one, span_subjects(replace(mended.case, risk=one), one, after, changed))
    return _estimates(listed, spec, workers, "Reliability with supports")


def _as_mended(results: Results, mended: Results) -> Results:
    """The results with the supports in. Of a survey, only the groups that failed were solved again."""
    phases = dict(mended.phases)
    for name, phase in results.phases.items() if results.case.route is None else ():
        solved = {span.id: span for span in mended.phases[name].spans}
        spans = tuple(solved.get(span.id, span) for span in phase.spans)
        phases[name] = replace(phase, spans=spans, sliding={**phase.sliding, **mended.phases[name].sliding})
    return replace(results, phases=phases, foundations=mended.foundations or results.foundations)


def _to_be_mended(results: Results) -> Case | None:
    """What needs support, if anything does: a route, or the surveyed groups that fail, which need no others."""
    case = replace(results.case, risk=None)
    if not failures(case, results.phases):
        return None
    if case.route:
        return case
    groups = failing_groups(case, results.phases)
    spans, supports = (tuple(one for group in groups for one in getattr(group, name)) for name in ("spans", "supports"))
    return replace(case, spans=spans, supports=supports)


def _changed(
    case: Case, before: PhaseResult, chosen: Sequence[SpanResult], after: PhaseResult, supports: Sequence[Support]
) -> list[SpanResult]:
    """The chosen spans that the supports change. On a route these are all that then lie where the chosen ones did."""
    if case.route:
        everywhere = len(chosen) == len(before.spans)
        return [s for s in after.spans if everywhere or any(intervals.reaches(s, c.kp_start, c.kp_end) for c in chosen)]
    groups = {span.group for span in after.spans if any(span.kp_start <= one.kp <= span.kp_end for one in supports)}
    ids = {span.id for span in chosen}
    return [span for span in after.spans if span.group in groups and span.id in ids]


def _left_out(results: Results, spec: RiskSpec, bases: Mapping[str, Basis]) -> Iterator[str]:
    """What the case has that the line's risk lacks."""
    case, phases = results.case, [results.phases[name] for name in spec.phases]
    if omitted := max(len(phase.spans) - len(_chosen(spec, phase)) for phase in phases):
        yield f"reliability.spans leaves out {counted(omitted, 'span')}"
    if others := [f'"{p.name}"' for p in case.phases if p.kind == "operation" and p.name not in spec.phases]:
        yield f"reliability.phase leaves out {listing(others)}"
    has_spans = any(phase.spans or phase.failure for phase in phases)
    for name in (*(FATIGUE, BUCKLING) * has_spans, *(STABILITY,) * bool(case.stability)):
        if name not in bases or not bases[name].annual:
            yield f"{KINDS[name].title.lower()} has no annual probability"


def _load_warnings(case: Case, spec: RiskSpec, found: RiskResults) -> Iterator[str]:
    if exact := [one.title.lower() for one in found.bases.values() if one.exact_loads and one.annual]:
        yield (
            f"Reliability: the loads were taken as exact for {listing(exact)}, so the probabilities are on the low "
            'side. Add a [[random]] table for the climate, or for the "model" factor of each.'
        )
    for zone in case.metocean if spec.storm == "return values" else ():
        if flat := levelled_off(zone):
            yield (
                f'Reliability: the return values of {" and ".join(flat)} level off in zone "{zone.name}". Beyond the '
                "last state they are taken to rise at their mean rate. Check the last two."
            )
    states = (state for zone in case.metocean for state in zone.states.values())
    annual = STABILITY in found.bases and found.bases[STABILITY].annual
    if annual and any(state.hs > 0 and state.wave_height is None for state in states):
        yield (
            "Reliability: the annual probability of sliding takes the storm's significant wave, and its highest is "
            "nearly twice that. Give each state a wave_height if no movement at all is allowed."
        )


def _warnings(found: RiskResults, spec: RiskSpec) -> Iterator[str]:
    everything = (*found.estimates, *found.supported)
    if assumed := [entry.name for entry in spec.inputs if entry.source is None]:
        yield f"Reliability: the probabilities rest on assumed distributions, for {listing(assumed)}."
    if unfelt := [i.name for i in spec.inputs if all(i.name in one.unfelt for one in found.bases.values())]:
        yield f"Reliability: {listing(unfelt)} moved no margin at the points tried. Check that it is meant."
    if outside := list(dict.fromkeys(one.subject for one in everything if one.outside_limits)):
        yield (
            f"Reliability: the closed form is outside its limits for {counted(len(outside), 'span')}: "
            f'{listing(outside)}. Set reliability.response = "fe where needed" to solve them by finite elements.'
        )
    if stuck := list(dict.fromkeys(one.subject for one in everything if one.found.not_converged)):
        yield f"Reliability: some samples of {listing(stuck)} have no solution, and are counted as failures."
    answered = {(one.subject, one.limit_state) for one in everything if one.found.probability is not None}
    if open_ := list(dict.fromkeys(o.subject for o in everything if (o.subject, o.limit_state) not in answered)):
        yield f"Reliability: a limit state is not assessed for {listing(open_)}. results.json says why."
    if doubted := [one for one in everything if one.doubt]:
        names = listing(list(dict.fromkeys(one.subject for one in doubted)))
        yield f"Reliability: the probabilities of {names} may be too low. For the first, {doubted[0].doubt}."
    if spec.inspection and spec.inspection.matrix == DEFAULT_MATRIX:
        yield UNCONFIRMED
