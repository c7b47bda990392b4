"""The support foundations in results.json."""

from pipespan.export.document.checks import Entry, checks_entry, reason_entry
from pipespan.results.case import Results
from pipespan.results.foundations import FoundationResult

_NO_FOUNDATION: Entry = {
    "vertical_load_N": None,
    "settlement_immediate_m": None,
    "settlement_consolidation_m": None,
    "reason": "the support has no foundation",
}


def add_to(document: Entry, results: Results) -> None:
    """Complete each phase's supports, and add `foundations` for what belongs to no one phase."""
    found = results.foundations
    by_id = {support.id: support for support in found.supports} if found else {}
    for name, phase in document["phases"].items():
        for entry in phase["supports"]:
            own = _in_phase(by_id[entry["id"]], name) if entry["id"] in by_id else _NO_FOUNDATION
            entry |= own | {"checks": entry["checks"] | own.get("checks", {})}
    if found:
        document["foundations"] = {
            "iterations": found.iterations,
            "mismatch_m": found.mismatch,
            "pipe_as_laid": checks_entry(found.as_laid),
            "supports": [_support(support) for support in found.supports],
        }


def _settlement(support: FoundationResult) -> Entry:
    reason = support.settlement_check.reason
    return {
        "vertical_load_N": support.vertical_load,
        "settlement_immediate_m": support.immediate,
        "settlement_consolidation_m": support.consolidation,
        **reason_entry(reason),
    }


def _in_phase(support: FoundationResult, phase: str) -> Entry:
    load = support.phases[phase]
    return {
        "submerged_weight_N": support.weight,
        **({} if load.equal_share is None else {"equal_share_N": load.equal_share}),
        **_settlement(support),
        "checks": checks_entry({**load.checks, "settlement": support.settlement_check}),
    }


def _support(support: FoundationResult) -> Entry:
    laid = support.as_laid
    return {
        "id": support.id,
        "foundation": support.foundation,
        "verdict": support.verdict,
        "height_m": support.height,
        "volume_m3": support.volume,
        "submerged_weight_N": support.weight,
        **_settlement(support),
        "worst_phases": {name: phase for name, (phase, _) in support.worst().items()},
        **({"as_laid": {"reaction_N": laid.reaction, "checks": checks_entry(laid.checks)}} if laid else {}),
    }
