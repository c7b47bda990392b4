"""`reliability`, `inspection` and what goes with them in results.json."""

import math
from dataclasses import asdict

from pipespan.export.document.checks import Entry
from pipespan.model.risk import InspectionSpec, RandomInput, RiskSpec
from pipespan.results.case import Results
from pipespan.results.risk import Basis, Estimate, Rating, Risk


def add_to(document: Entry, results: Results) -> None:
    """Add the probabilities and the inspection plan, if there are any."""
    found, spec = results.risk, results.case.risk
    if found is None or spec is None:
        return
    document["random_inputs"] = [_input(entry) for entry in spec.inputs]
    document["limit_states"] = {name: _basis(basis, spec) for name, basis in found.bases.items()}
    document["reliability"] = [_estimate(one) for one in found.estimates]
    if found.sweep:
        document["reliability_sweep"] = [_estimate(one) for one in found.sweep]
    if found.supported:
        document["reliability_with_supports"] = [_estimate(one) for one in found.supported]
    if spec.inspection:
        document["inspection"] = [_risk(risk) for risk in found.risks]
        document["consequences"] = _consequences(spec.inspection)


def _input(entry: RandomInput) -> Entry:
    moments = {"mean": entry.mean, "standard_deviation": entry.standard_deviation}
    return {
        "input": entry.name,
        "applied_as": entry.applied_as,
        "distribution": entry.distribution,
        "unit": entry.unit,
        "parameters": dict(entry.parameters),
        **{name: value if math.isfinite(value) else None for name, value in moments.items()},
        **({} if math.isfinite(entry.standard_deviation) else {"reason": "the tail is too heavy for its moments"}),
        "assumed": entry.source is None,
        **({"source": entry.source} if entry.source else {}),
        **({"fit": asdict(entry.fit)} if entry.fit else {}),
    }


def _basis(basis: Basis, spec: RiskSpec) -> Entry:
    return {
        "phase": spec.phase,
        "phases": spec.phases,
        "failure": basis.failure,
        "safety_factors": basis.safety_factors,
        "annual": basis.annual,
        "period": basis.period,
        "inputs_not_felt": basis.unfelt,
        "loads_taken_as_exact": basis.exact_loads is not None,
    }


def _estimate(one: Estimate) -> Entry:
    found = one.found
    entry: Entry = {
        "subject": one.subject,
        "limit_state": one.limit_state,
        "method": found.method,
        "probability": found.probability,
        "index": found.index,
        "annual_probability": one.annual_probability,
        "is_upper_bound": found.is_upper_bound,
        "evaluations": found.evaluations,
        "failures": found.failures,
        "buckled": found.buckled,
        "not_converged": found.not_converged,
    }
    if found.index is None:
        entry["reason"] = " ".join(found.notes) if found.probability is None else "every sample fails"
    optional = {
        "phase": one.phase,
        "interval": found.interval,
        "confidence": found.confidence,
        "design_point": dict(found.design_point),
        "sensitivities": dict(found.sensitivities),
        "response": one.response,
        "outside_limits": one.outside_limits,
        "doubt": one.doubt,
        "depth_m": one.depth,
        "concrete_thickness_m": one.concrete_thickness,
        "notes": found.notes,
    }
    return entry | {name: value for name, value in optional.items() if value not in (None, (), {})}


def _risk(risk: Risk) -> Entry:
    supported = {"with_supports": _rating(risk.supported)} if risk.supported else {}
    return {"subject": risk.subject, "threat": risk.threat, **_rating(risk.now), **supported}


def _rating(rating: Rating) -> Entry:
    plan, deadline = rating.plan, rating.deadline
    entry: Entry = {
        "risk": rating.risk,
        "interval_years": None if rating.is_open and rating.interval_years != 0 else rating.interval_years,
        "verdict": rating.verdict,
        "annual_probability": rating.probability,
    }
    if deadline:
        entry["interval_set_by"] = deadline.cause
    if rating.deadlines:
        entry["deadlines"] = [one._asdict() for one in rating.deadlines]
    if rating.phase:
        entry["phase"] = rating.phase
    if plan:
        entry |= {
            "is_upper_bound": rating.is_upper_bound,
            "outside_limits": rating.outside_limits,
            "probability_category": plan.probability,
            "consequence_category": plan.consequence,
            "governed_by": plan.governed_by,
            "inspection_method": rating.method,
        }
    if rating.reason:
        least = {"risk_at_least": plan.level.name, "interval_at_most_years": rating.interval_years} if plan else {}
        entry |= {"reason": rating.reason, **least}
    return entry | ({"due": rating.due.isoformat()} if rating.due else {})


def _consequences(rules: InspectionSpec) -> Entry:
    return {
        threat: {**one.categories, "cost": one.cost, "currency": rules.currency, "downtime_s": one.downtime}
        for threat, one in rules.consequences.items()
    }
