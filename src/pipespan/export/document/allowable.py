"""`allowable_spans` in results.json."""

from pipespan.export.document.checks import Entry, check_entry
from pipespan.export.document.sections import extents_entry
from pipespan.results.allowable import AllowableSpan, Limit, Limits
from pipespan.results.case import Results


def add_to(document: Entry, results: Results) -> None:
    """Add an entry for each phase and zone, if the search was made."""
    if results.allowable_spans:
        document["allowable_spans"] = [_entry(span, results) for span in results.allowable_spans.spans]


def _entry(span: AllowableSpan, results: Results) -> Entry:
    conditions = span.limits.fe.conditions
    entry: Entry = {
        "phase": span.phase,
        "zone": span.zone,
        **({"extents_m": extents_entry(span.extents)} if span.extents else {}),
        **_limit(span.limits.fe),
        "kp_m": conditions.kp,
        "soil": results.case.soils[conditions.soil].type,
        "ends": conditions.ends,
        "effective_axial_force_N": span.force,
        "force_from_route": span.phase in dict(conditions.forces),
        "greatest_length_m": span.greatest_length,
        "wave_fatigue_open": span.wave_fatigue_open,
        "dnv": _limit(span.limits.dnv),
        "checks": {check.name: check_entry(check) for check in span.at_length},
    }
    if span.checks:
        entry["first_failures"] = {name: _both(limits) for name, limits in span.checks.items()}
        entry["by_gap"], entry["by_depth"] = list(map(_both, span.by_gap)), list(map(_both, span.by_depth))
    return entry


def _both(limits: Limits) -> Entry:
    return {"fe": _limit(limits.fe), "dnv": _limit(limits.dnv)}


def _limit(limit: Limit) -> Entry:
    entry: Entry = {"length_m": limit.length, "governed_by": limit.check.name if limit.check else None}
    if limit.length is None:
        entry |= {"reason": limit.reason, "passes_up_to_m": limit.passes_up_to}
    return entry | {"gap_m": limit.conditions.gap, "depth_m": limit.conditions.depth}
