"""`support_design` in results.json."""

from pipespan.export.document.checks import Entry
from pipespan.results.case import Results
from pipespan.results.supports import PlannedSupport, Remedy


def add_to(document: Entry, results: Results) -> None:
    """Add the design, if one was asked for."""
    if design := results.support_design:
        document["support_design"] = {
            "count": len(design.supports),
            "clamps": sum(remedy.clamps for remedy in design.chosen),
            "obstacles": list(design.obstacles),
            "remedies": [_remedy(remedy) for remedy in design.remedies],
        }


def _remedy(remedy: Remedy) -> Entry:
    return {
        "subject": remedy.subject,
        "kp_start_m": remedy.kp_start,
        "kp_end_m": remedy.kp_end,
        "fitting": remedy.fitting,
        "chosen": remedy.chosen,
        "verdict": remedy.verdict,
        "reason": remedy.reason,
        "governed_by": remedy.check.name if remedy.check else None,
        "governing_phase": remedy.phase,
        "utilisation": remedy.check.utilisation if remedy.check else None,
        "supports": [_support(planned) for planned in remedy.supports],
    }


def _support(planned: PlannedSupport) -> Entry:
    return {
        "id": planned.support.id,
        "span": planned.span,
        "kp_m": planned.support.kp,
        "fitted_in": planned.support.fitted_in,
        "fastened": planned.support.fastened,
        **({} if planned.sideways is None else {"sideways_force_N": planned.sideways}),
        "lift_m": planned.lift,
        "height_m": planned.height,
        "below_shoulders_m": planned.sag,
        "phases": {
            name: {"reaction_N": state.reaction, "gap_m": state.gap, "touching": state.touching}
            for name, state in planned.states.items()
        },
    }
