"""What a sweep says, in the terminal and in sweep.html."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

from pipespan.arrays import YEAR
from pipespan.report.blocks import UTILISATION, Block, Cell, Column, Section, Table, Text, left_out
from pipespan.report.headlines import case_lines
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.sweep.outcome import Focus, Outcome, Reading
from pipespan.sweep.ranking import End, Ranking
from pipespan.sweep.runs import Grid, Run
from pipespan.wording import counted, listing, sentence

_TERMINAL_RUNS, _PAGE_RUNS, _MOST_REASONS, _MOST_WARNINGS = 40, 500, 8, 20
_LONGEST_LIFE = 1_000_000
# A smaller swing is printed as 0.00.
_NOTABLE = 0.005
_READINGS = {
    "inline": Column("In-line", "Hz", 2),
    "crossflow": Column("Cross-flow", "Hz", 2),
    "life": Column("Life", "year"),
    "allowable": Column("Allowable span", "m", 1),
}
_HOW_TO_READ = (
    "A marker shows the verdict of its run, which comes from all the checks and not from the one quantity. Each value "
    "is taken at the span and phase that are nearest their limit, and sweep.csv names them."
)


def summary(sweep: Grid | Ranking) -> list[Block]:
    """What the terminal prints."""
    head = [Text(sweep.case.title, "heading"), *case_lines(sweep.case)]
    if isinstance(sweep, Ranking):
        return [*head, *_ranking_answer(sweep), *_ranking_table(sweep)]
    return [*head, *_grid_answer(sweep), *_grid_table(sweep, _TERMINAL_RUNS)]


def write_sweep_page(sweep: Grid | Ranking, path: Path) -> None:
    """Write the page of charts."""
    from pipespan.report.html import page
    from pipespan.sweep.charts import grid_charts, ranking_chart

    if isinstance(sweep, Ranking):
        runs = [run for _, run in sweep.named_runs]
        blocks = [
            *_ranking_answer(sweep),
            *[ranking_chart(sweep)] * _moves(sweep),
            *_ranking_table(sweep),
            _changes_table(sweep),
        ]
    else:
        runs = list(sweep.runs)
        blocks = [
            *_grid_answer(sweep),
            Text(_HOW_TO_READ, "muted"),
            *grid_charts(sweep),
            *_grid_table(sweep, _PAGE_RUNS),
        ]
    title = "Which input matters most" if isinstance(sweep, Ranking) else "Sweep"
    section = Section(title, [blocks[0], *case_lines(sweep.case), *blocks[1:], *_warnings(runs)])
    path.write_text(page(Results(sweep.case, {}), [section]), encoding="utf-8", newline="\n")


def _grid_answer(grid: Grid) -> Iterator[Text]:
    verdicts = [run.outcome.verdict for run in grid.runs]
    tally = ", ".join(f"{verdicts.count(verdict):,} {verdict}" for verdict in Verdict if verdict in verdicts)
    keys = listing([one.key for one in grid.keys])
    yield Text(f"{counted(len(verdicts), 'run')} over {keys}: {tally}.", Verdict.worst(verdicts))
    if grid.focus != Focus():
        yield Text(f"Those are the verdicts of the whole case. The rest is of {_place(grid.focus)}.")
    for key in grid.without_effect():
        yield Text(f"{key} changes none of these results. The case may give its own value elsewhere.", "warning")


def _place(focus: Focus) -> str:
    return " in ".join([f"span {focus.span}"] * bool(focus.span) + [f'phase "{focus.phase}"'] * bool(focus.phase))


def _grid_table(grid: Grid, most: int) -> Iterator[Block]:
    focused, shown = grid.focus != Focus(), grid.runs[:most]
    columns = [
        Column("Run"),
        *(Column(".\n".join(one.key.rsplit(".", 1)) if len(one.key) > 16 else one.key) for one in grid.keys),
        *[Column("Whole case")] * focused,
    ]
    columns += [Column("Verdict"), Column("Governed by"), Column("Where"), UTILISATION, *_READINGS.values()]
    rows: list[list[Cell]] = [
        [number, *changes.values(), *[outcome.verdict] * focused, outcome.focus_verdict, *_cells(outcome)]
        for number, (changes, outcome) in enumerate(shown, 1)
    ]
    yield Table("", columns, rows).filled()
    if any(_is_bound(getattr(run.outcome, name)) for run in shown for name in _READINGS):
        yield Text("A frequency or allowable span is a lower bound in some runs. sweep.csv marks them.", "muted")
    yield from left_out(len(grid.runs), len(shown), "runs", "sweep.csv")
    yield from _open_reasons([(str(number), run) for number, run in enumerate(grid.runs, 1)], "run")


def _is_bound(reading: Reading | None) -> bool:
    return reading is not None and reading.is_lower_bound


def _cells(outcome: Outcome) -> list[Cell]:
    worst = outcome.governing
    cells: list[Cell] = [None, None]
    if worst:
        cells = [worst.check.formula.title, ", ".join(filter(None, (worst.subject, worst.phase)))]
    readings: list[Reading | None] = [getattr(outcome, name) for name in _READINGS]
    values = [one.value if one else "" for one in readings]
    if outcome.life and outcome.life.value > _LONGEST_LIFE * YEAR:
        values[list(_READINGS).index("life")] = f"> {_LONGEST_LIFE:,}"
    return [*cells, outcome.utilisation, *values]


def _open_reasons(runs: Sequence[tuple[str, Run]], noun: str) -> Iterator[Text]:
    """Why runs do not pass, where their numbers do not say."""
    by_reason: dict[str, list[str]] = {}
    for name, (_, outcome) in runs:
        if outcome.reason and not (outcome.governing and outcome.reason == outcome.governing.check.formula.advice):
            by_reason.setdefault(outcome.reason, []).append(name)
    for reason, names in list(by_reason.items())[:_MOST_REASONS]:
        yield Text(sentence(f"{noun}{'s' * (len(names) > 1 and bool(noun))} {listing(names)}: {reason}".strip()))
    yield from left_out(len(by_reason), _MOST_REASONS, "reasons", "sweep.csv")


def _ranking_answer(ranking: Ranking) -> Iterator[Text]:
    base, worst = ranking.base, ranking.governing
    where = ", ".join(filter(None, (worst.subject, worst.phase)))
    yield Text(f"Verdict of the case as it is: {base.verdict}", base.verdict)
    yield Text(f"{worst.check.formula.title} governs, with a utilisation of {worst.check.utilisation:.2f} ({where}).")
    if _moves(ranking):
        yield Text(f"Over the ranges below, {_mid_sentence(ranking.effects[0].name)} moves it most.")
    else:
        yield Text("None of the inputs below moves it by 0.01. Use --span or --phase to follow another check.")
    turning = [name for name, run in _named_ends(ranking) if run.outcome.verdict != base.verdict]
    yield Text(
        f"The verdict changes with: {'; '.join(turning)}." if turning else "None of them alone changes the verdict."
    )


def _moves(ranking: Ranking) -> bool:
    return (ranking.effects[0].swing or 0.0) >= _NOTABLE


def _mid_sentence(name: str) -> str:
    return name[:1].lower() + name[1:]


def _named_ends(ranking: Ranking) -> list[tuple[str, Run]]:
    ends = ((effect.name, end) for effect in ranking.effects for end in (effect.low, effect.high))
    return [(f"{_mid_sentence(name)} at {end.words}", end.run) for name, end in ends if end]


def _ranking_table(ranking: Ranking) -> Iterator[Block]:
    def cells(end: End | None) -> list[Cell]:
        return [end.words, _finite(end.utilisation), end.run.outcome.verdict] if end else [None] * 3

    columns = [Column("Input"), Column("Swing", digits=2)]
    columns += [column for name in ("Low", "High") for column in (Column(name), UTILISATION, Column("Whole case"))]
    rows = [[one.name, _finite(one.swing), *cells(one.low), *cells(one.high)] for one in ranking.effects]
    yield Table("", columns, rows)
    yield from (Text(sentence(f"{one.name}: {'; '.join(one.notes)}"), "muted") for one in ranking.effects if one.notes)
    ends = [end for one in ranking.effects for end in (one.low, one.high) if end]
    if any(end.run.outcome.verdict == Verdict.PASS and (end.utilisation or 0.0) > 1 for end in ends):
        yield Text("Where a run passes above 1, a fatigue life has taken the place of this check.", "muted")
    yield from _open_reasons([("as it is", Run({}, ranking.base)), *_named_ends(ranking)], "")
    yield Text("The ranges are typical ones, and are taken one at a time. Give your own with --vary.", "muted")


def _finite(value: float | None) -> Cell:
    return "fails" if value == math.inf else value


def _changes_table(ranking: Ranking) -> Table:
    rows = [
        (name, listing([f"{key}={value}" for key, value in run.changes.items()], 12))
        for name, run in _named_ends(ranking)
    ]
    return Table("What was changed in each run", (Column("Run"), Column("As given to --set")), rows)


def _warnings(runs: Sequence[Run]) -> list[Text]:
    found = list(dict.fromkeys(warning for run in runs for warning in run.outcome.warnings))
    shown = [Text(warning, "item") for warning in found[:_MOST_WARNINGS]]
    more = left_out(len(found), len(shown), "warnings", "the results of `pipespan run` with the same values")
    return [Text("Warnings of one run or more", "heading"), *shown, *more] if found else []
