"""A span passes only if it also passes under every other reading of its data."""

from collections.abc import Sequence
from dataclasses import replace

from pipespan.results.check import Check, Formula, Symbol, Verdict
from pipespan.results.span import Assessment, SpanResult, Trial

TRIALS = Formula(
    "trials",
    "Trials",
    "The same checks, under other readings of what the data cannot tell",
    "",
    ("u <= 1",),
    (Symbol("u", "", "greatest utilisation in any trial"),),
    "it does not pass in a trial",
)


def trial_of(name: str, cure: str, found: Assessment) -> Trial:
    """What a span's checks came to under one reading."""
    check = found.governing
    return Trial(name, check.utilisation if check else None, found.verdict, check, cure)


def with_trials(span: SpanResult, trials: Sequence[Trial]) -> SpanResult:
    """The span with its trials. A trial may be wrong, so one that fails leaves the span not assessed."""
    trials = sorted([*span.trials, *trials], key=lambda trial: trial.severity, reverse=True)
    if not trials:
        return span
    check = check_trials(trials)
    return replace(span.with_check(check), trials=tuple(trials))


def with_given_modes(span: SpanResult) -> SpanResult:
    """Where the case does not say which response to believe, a span passes only if it does on its given frequencies."""
    if span.given is None or span.verdict != Verdict.PASS or span.given.verdict == Verdict.PASS:
        return span
    cure = 'say which to believe, with analysis.verdict_from = "given" or "fe"'
    return with_trials(span, [trial_of("on the frequencies that it gives", cure, span.given)])


def check_trials(trials: Sequence[Trial]) -> Check:
    """What some trials come to. The worst is the first."""
    worst, notes = trials[0], tuple(f"{trial.name}: {_outcome(trial)}" for trial in trials)
    used = worst.utilisation
    check = replace(TRIALS.not_assessed(""), notes=notes) if used is None else TRIALS.check(used, 1.0, notes, u=used)
    if worst.verdict == Verdict.PASS:
        return replace(check, verdict=Verdict.PASS, reason=None)
    return replace(check, verdict=Verdict.NOT_ASSESSED, reason=f"{worst.name}, {_outcome(worst)}: {worst.cure}")


def _outcome(trial: Trial) -> str:
    what = trial.check.formula.title.lower() if trial.check else "it"
    verb = {Verdict.PASS: "passes", Verdict.FAIL: "fails", Verdict.NOT_ASSESSED: "is not assessed"}[trial.verdict]
    return f"{what} {verb}" + ("" if trial.utilisation is None else f" at {trial.utilisation:.2f}")
