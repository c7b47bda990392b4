"""Gaps that are too low for a survey to see are not listed as spans, but a long one must be shown to do no harm."""

from dataclasses import replace

from pipespan.results.check import Formula, Symbol, Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult
from pipespan.wording import kp_range

LOW_GAPS = Formula(
    "low_gaps",
    "Gaps within the tolerance",
    "The checks of a span, on each long gap that is too low for the survey to see",
    "",
    ("u <= 1",),
    (Symbol("KP", "km", "the middle of the worst gap"), Symbol("u", "", "its greatest utilisation")),
)


def without_low_gaps(result: PhaseResult, tolerance: float) -> PhaseResult:
    """The phase's result, with one check along the route in place of the spans that are no higher than a tolerance."""
    low = [span for span in result.spans if span.gap <= tolerance]
    if not low or result.route is None:
        return result
    # A check that no span of the case can pass, for want of data, has no number.
    used = [(max((c.utilisation or 0.0 for c in span.fe.deciding_checks), default=0.0), span) for span in low]
    utilisation, worst = max(used, key=lambda pair: (_is_at_fault(pair[1]), pair[0]))
    check = LOW_GAPS.check(utilisation, 1.0, KP=worst.kp_start + worst.length / 2, u=utilisation)
    reason = (
        f"the pipe may hang from {kp_range(worst.kp_start, worst.kp_end)}, by less than the survey's tolerance, and "
        "would not pass if it does. Look at that stretch more closely"
    )
    check = check.as_bound(reason).unless(reason if _is_at_fault(worst) else None)
    route = replace(result.route, checks={**result.route.checks, check.name: check})
    return replace(result, spans=tuple(span for span in result.spans if span.gap > tolerance), route=route)


def _is_at_fault(span: SpanResult) -> bool:
    """Whether it fails, or would in a trial, even where no number says by how much."""
    return Verdict.FAIL in (span.verdict, *(trial.verdict for trial in span.trials))
