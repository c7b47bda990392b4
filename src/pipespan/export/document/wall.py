"""`wall` and `wall_design` in results.json."""

from pipespan.export.document.checks import Entry, check_entry, checks_and_information, reason_entry
from pipespan.export.document.sections import extents_entry
from pipespan.results.case import Results
from pipespan.results.wall import WallChecks, WallDesign, WallNeed


def add_to(document: Entry, results: Results) -> None:
    """Add the wall checks and the least wall, if there are any."""
    if results.wall is None:
        return
    document["wall"], document["wall_design"] = _checks(results.wall.checks), _design(results.wall.design)
    if results.wall.sections:
        document["wall_by_section"] = [
            {"extents_m": extents_entry(one.extents), **_checks(one.checks), "design": _design(one.design)}
            for one in results.wall.sections
        ]


def _design(design: WallDesign) -> Entry:
    worst = design.governing
    return {
        "wall_thickness_m": worst.wall_thickness if worst else None,
        "governed_by": worst.check if worst else None,
        "governing_phase": worst.phase if worst else None,
        **reason_entry(design.reason),
        "needs": [_need(need) for need in design.needs],
        "chosen": _checks(design.chosen) if design.chosen else None,
        **({"outer_diameter_for_flow_m": design.outer_diameter} if design.outer_diameter else {}),
    }


def _checks(found: WallChecks) -> Entry:
    phases = {phase: checks_and_information(checks) for phase, checks in found.phases.items()}
    bore = {"bore": check_entry(found.bore)} if found.bore else {}
    return {"wall_thickness_m": found.wall_thickness, "verdict": found.verdict, "phases": phases, **bore}


def _need(need: WallNeed) -> Entry:
    reason = reason_entry(need.reason)
    return {"phase": need.phase, "check": need.check, "wall_thickness_m": need.wall_thickness, **reason}
