"""The designed crossings in results.json."""

from pipespan.export.document.checks import Entry, check_entry, reason_entry
from pipespan.results.case import Results
from pipespan.results.crossing import CrossingResult, Layout, Variation


def add_to(document: Entry, results: Results) -> None:
    """Add `crossing_design`, with an entry for each crossing."""
    if results.crossing_design:
        document["crossing_design"] = [_crossing(crossing) for crossing in results.crossing_design.crossings]


def _crossing(crossing: CrossingResult) -> Entry:
    built = crossing.as_built
    return {
        "crossed": crossing.crossed,
        "kp_m": crossing.kp,
        **_layout(crossing.layout),
        "verdict": crossing.verdict,
        **({"as_built": _layout(built)} if built else {}),
        "tolerances": [_variation(variation) for variation in crossing.variations],
        "search": {"possible": crossing.possible, "screened": crossing.screened, "solved": crossing.solved},
    }


def _layout(layout: Layout) -> Entry:
    reasons = ["a support has no foundation"] * (layout.volume is None)
    reasons += ["no phase has a solution"] * (layout.clearance is None)
    return {
        "verdict": layout.verdict,
        "governed_by": layout.worst[0].check.name,
        "concrete_m3": layout.volume,
        "clearance_m": layout.clearance,
        **reason_entry("; ".join(reasons)),
        "supports": [
            {
                "id": s.id,
                "kp_m": s.kp,
                **({"lift_m": s.lift} if s.height is None else {"height_m": s.height}),
                "fastened": s.fastened,
                **({"foundation": s.foundation} if s.foundation else {}),
            }
            for s in layout.supports
        ],
        "checks": {
            f.check.name: {"subject": f.subject, "phase": f.phase, **check_entry(f.check)} for f in layout.worst
        },
    }


def _variation(variation: Variation) -> Entry:
    subject, phase, check, _ = variation.layout.worst[0]
    return {
        "change": variation.change,
        "supports": variation.supports,
        "amount_m": variation.amount,
        "verdict": variation.layout.verdict,
        "governed_by": check.name,
        "subject": subject,
        "governing_phase": phase,
        **{name: value for name, value in check_entry(check).items() if name in ("utilisation", "reason")},
    }
