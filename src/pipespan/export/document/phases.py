"""A phase in results.json."""

from pipespan.export.document.checks import Entry, check_entry, checks_entry, reason_entry
from pipespan.export.document.fatigue import fatigue_entry
from pipespan.export.document.working import working_entry
from pipespan.results.buckles import Buckle
from pipespan.results.check import by_name
from pipespan.results.phase import CrossedResult, PhaseResult, RouteResult
from pipespan.results.response import Vibration
from pipespan.results.sliding import Sliding
from pipespan.results.span import Assessment, SpanResult, Trial
from pipespan.results.statics import SupportResult


def phase_entry(phase: PhaseResult) -> Entry:
    """The phase. `reason` says why it has no solution."""
    reason = phase.failure or ("the case has no spans and no route" if phase.effective_axial_force is None else None)
    return {
        "verdict": phase.verdict,
        **reason_entry(reason),
        "diameter_m": phase.diameter,
        "submerged_weight_N_per_m": phase.submerged_weight,
        "bending_stiffness_Nm2": phase.bending_stiffness,
        "effective_axial_force_N": phase.effective_axial_force,
        **({"route": _route(phase.route)} if phase.route else {}),
        # A pipe that has snapped up has no state to describe, but its margin is in the usual place.
        **({"route": {"checks": checks_entry(phase.checks)}} if "upheaval" in phase.checks else {}),
        "checks": checks_entry(phase.checks),
        "buckles": [_buckle(buckle) for buckle in phase.buckles],
        "supports": [_support(support, phase.sliding.get(support.id)) for support in phase.supports],
        "crossed": [_crossed(line) for line in phase.crossed],
        "spans": map(span_entry, phase.spans),
    }


def span_entry(span: SpanResult) -> Entry:
    """The span, by both methods."""
    check, flow = span.deciding.governing, span.flow
    return {
        "id": span.id,
        "kp_start_m": span.kp_start,
        "length_m": span.length,
        "gap_m": span.gap,
        "depth_m": span.depth,
        "group": span.group,
        "zone": span.zone,
        "verdict": span.verdict,
        "governed_by": check.name if check else None,
        "reason": span.reason,
        "notes": span.notes,
        "trials": [_trial(trial) for trial in span.trials],
        "effective_axial_force_N": span.effective_axial_force,
        "closed_form_unsafe": span.closed_form_unsafe,
        "flow": {"current_100yr_m_s": flow.current_100yr, "wave_1yr_m_s": flow.wave_1yr, "gap_m": flow.gap}
        if flow
        else {"current_100yr_m_s": None, "wave_1yr_m_s": None, "reason": "there is no 100-year state for the span"},
        "fe": _assessment(span.fe),
        "dnv": _assessment(span.dnv)
        | {"effective_axial_force_N": span.closed_form_force, "outside_limits": span.dnv.outside_limits}
        | ({"working": working_entry(span.dnv.working)} if span.dnv.working else {}),
        **({"given": _assessment(span.given), "verdict_from": span.verdict_from} if span.given else {}),
    }


def _trial(trial: Trial) -> Entry:
    check = trial.check
    return {
        "name": trial.name,
        "utilisation": trial.utilisation,
        "verdict": trial.verdict,
        "governed_by": check.name if check else None,
        **reason_entry(check.cause if check and check.is_obstacle else None),
        "cure": trial.cure,
        **({"check": check_entry(check)} if check else {}),
    }


def _assessment(assessment: Assessment) -> Entry:
    response = assessment.response
    return {
        **reason_entry(assessment.reason),
        "deflection_m": assessment.deflection,
        "moment_max_Nm": assessment.moment_max,
        **_modes("inline", response.inline if response else None),
        **_modes("crossflow", response.crossflow if response else None),
        "checks": checks_entry(assessment.checks),
        **({"fatigue": fatigue_entry(assessment.fatigue)} if assessment.fatigue else {}),
    }


def _modes(plane: str, vibration: Vibration | None) -> Entry:
    modes = vibration.modes if vibration else ()
    return {
        f"{plane}_Hz": vibration.frequencies if vibration else (),
        f"{plane}_is_lower_bound": bool(vibration and not modes),
        f"{plane}_effective_mass_kg_per_m": [mode.effective_mass for mode in modes],
        f"{plane}_unit_stress_Pa": [mode.unit_stress for mode in modes],
    }


def _route(route: RouteResult) -> Entry:
    return {
        "moment_max_Nm": route.moment_max,
        "moment_max_kp_m": route.moment_max_kp,
        "gap_max_m": route.gap_max,
        "effective_axial_force_min_N": route.effective_axial_force_min,
        "effective_axial_force_max_N": route.effective_axial_force_max,
        "weight_N": route.weight,
        "reaction_N": route.reaction,
        "end_expansion_m": route.end_expansion,
        "checks": checks_entry(route.checks),
        "trials": [_trial(trial) for trial in route.trials],
    }


def _buckle(buckle: Buckle) -> Entry:
    return {
        "kp_m": buckle.kp,
        "kp_start_m": buckle.kp_start,
        "kp_end_m": buckle.kp_end,
        "amplitude_m": buckle.amplitude,
        "side": buckle.side,
        "effective_axial_force_N": buckle.effective_axial_force,
        "effective_axial_force_min_N": buckle.effective_axial_force_min,
        "moment_max_Nm": buckle.moment_max,
        "feed_in_m": buckle.feed_in,
        "utilisation": buckle.utilisation,
        **({} if buckle.stress_range is None else {"stress_range_Pa": buckle.stress_range}),
    }


def _support(support: SupportResult, sliding: Sliding | None) -> Entry:
    return {
        "id": support.id,
        "kp_m": support.kp,
        "reaction_N": support.reaction,
        "touching": support.touching,
        "gap_m": support.gap,
        "lateral_movement_m": support.lateral_movement,
        **(
            {"sideways_force_N": sliding.force, "slides": sliding.slides}
            if sliding and sliding.force is not None
            else {}
        ),
        "checks": checks_entry(by_name(sliding.check)) if sliding else {},
    }


def _crossed(line: CrossedResult) -> Entry:
    return {
        "id": line.id,
        "kp_m": line.kp,
        "clearance_m": line.clearance,
        "load_N": line.load,
        "checks": checks_entry(line.checks),
    }
