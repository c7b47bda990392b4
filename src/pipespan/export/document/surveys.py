"""The fit to a listing, and the history of the spans over several surveys."""

from pipespan.export.document.checks import Entry
from pipespan.results.case import Results
from pipespan.results.fit import Fit
from pipespan.results.history import SpanHistory


def add_to(entry: Entry, results: Results) -> None:
    """Add `fit` and `history`, where there are any."""
    if results.fit:
        entry["fit"] = _fit(results.fit)
    if results.history:
        entry["history"] = [_history(span) for span in results.history.spans]


def _fit(fit: Fit) -> Entry:
    low, high = fit.interval or (None, None)
    return {
        "phase": fit.phase,
        "lay_tension_N": fit.lay_tension,
        "lay_tension_min_N": low,
        "lay_tension_max_N": high,
        "given_tension_N": fit.given_tension,
        "assessed_tension_N": fit.assessed_tension,
        "misfit_rms_m": fit.misfit_rms,
        "misfit_rms_min_m": fit.least_misfit_rms,
        "tolerance_m": fit.tolerance,
        "pipe_noise_m": fit.pipe_noise,
        "seabed_noise_m": fit.seabed_noise,
        "unexplained": [
            {"kp_start_m": one.kp_start, "kp_end_m": one.kp_end, "misfit_m": one.misfit, "cause": one.cause}
            for one in fit.unexplained
        ],
    }


def _history(span: SpanHistory) -> Entry:
    return {
        "id": span.id,
        "status": span.changes[0],
        "changes": list(span.changes),
        "growth_m_per_year": span.growth,
        "allowable_length_m": span.allowable,
        "years_to_allowable": span.years_to_allowable,
        "joins": span.joins,
        "reason": span.reason,
        "surveys": [
            {
                "date": one.date.label,
                "year": one.date.year,
                "id": one.id,
                "kp_start_m": one.kp_start,
                "length_m": one.length,
                "gap_m": one.gap,
                "kp_shift_m": one.kp_shift,
            }
            for one in span.sightings
        ],
    }
