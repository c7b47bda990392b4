"""Trials: their table, the sheet of the worst, and what one that does not pass calls for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from pipespan.report.blocks import USAGE, Block, Cell, Column, Sheet, Table, Text, usage
from pipespan.results.check import Verdict
from pipespan.results.span import Trial
from pipespan.wording import listing, sentence

_COLUMNS = (Column("Trial"), Column("Governing check"), *USAGE, Column("Outcome"), Column("To settle it"))
_KEY = (
    "A trial repeats the checks under another reading of what the data cannot tell. That reading may be wrong, so a "
    "trial that fails gives the verdict not assessed."
)
_MOST_NAMED = 3


def trial_blocks(subject: str, trials: Sequence[Trial], *, brief: bool = False) -> Iterator[Block]:
    """The trials, which come worst first, and the governing check of the worst. A `brief` account has no key."""
    if not trials:
        return
    yield Table(f"Trials of {subject}", _COLUMNS, [_row(trial) for trial in trials], ordered=True)
    yield from [Text(_KEY, "muted")] * (not brief)
    if check := trials[0].check:
        yield Sheet(f"The governing check in the trial {trials[0].name}", [check], brief)


def _row(trial: Trial) -> list[Cell]:
    title, cure = trial.check.formula.title if trial.check else None, sentence(trial.cure)
    return [
        sentence(trial.name)[:-1],
        title,
        *usage(trial.check),
        trial.verdict,
        cure * (trial.verdict != Verdict.PASS),
    ]


def trial_causes(trials: Sequence[Trial]) -> list[str]:
    """Each cure that the trials call for, after what does not pass. With no figures in it, places can share one."""
    by_cure = defaultdict[str, list[Trial]](list)
    for trial in trials:
        if trial.verdict != Verdict.PASS:
            by_cure[trial.cure].append(trial)
    causes = []
    for cure, found in by_cure.items():
        worst, names = found[0], listing(sorted(trial.name for trial in found), _MOST_NAMED)
        what = worst.check.formula.title.lower() if worst.check else "it"
        outcome = "fails" if worst.verdict == Verdict.FAIL else "cannot be assessed"
        causes.append(f"{what} {outcome} in the trial{'s' * (len(found) > 1)} {names}: {cure}")
    return causes
