"""The support foundations, in the terminal and the report."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pipespan.display import Display
from pipespan.report.blocks import (
    TERMINAL_ROWS,
    Block,
    Cell,
    Chart,
    Column,
    Section,
    Sheet,
    Table,
    Text,
    detail,
    left_out,
)
from pipespan.report.charts import legend_above
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.foundations import FoundationResult, FoundationResults
from pipespan.wording import counted, listing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_BARS = 60
_STANDING = ("overturning", "sliding", "bearing")


def summary(results: Results) -> list[Block]:
    """Each foundation's settlement and worst utilisations, and why any does not pass."""
    found = results.foundations
    if found is None:
        return []
    shown = list(found.supports)
    if len(shown) > TERMINAL_ROWS:
        shown = sorted(shown, key=lambda s: max(check.severity for check in s.checks), reverse=True)[:TERMINAL_ROWS]
    more = left_out(len(found.supports), len(shown), "foundations, the worst,", "results.json")
    return detail([_overview(shown), *more, *_advice(found)])


def section(results: Results) -> Section | None:
    """The loads, the settlements, and the calculation of each check where it is worst."""
    found = results.foundations
    if found is None:
        return None
    method = (
        "Each support carries its own submerged weight and the pipe's reaction from the finite elements. It settles "
        "under the greatest reaction of all phases, which shifts the reactions, and the two were brought to agree "
        f"within {Display(results.case.units).quantity(found.mismatch, 'mm', 3)} in "
        f"{counted(found.iterations, 'solution')}. Spans and clearances in this report are those after settlement. "
        "A utilisation includes the required safety factor, so that 1 is the limit."
    )
    shares = (
        "The equal share is the weight of one spacing of pipe, which hand calculations such as Zamani's (ITS Surabaya) "
        "put on every support. It is shown for comparison, and no check uses it."
    )
    caption = "The pipe's reaction on each support, against the equal share in the last phase."
    chart = [Chart(caption, partial(_draw_reactions, found.supports))] * (len(found.supports) <= _MOST_BARS)
    tables: list[Block] = [_overview(found.supports), *_advice(found), _settlements(found.supports)]
    return Section(
        "Support foundations",
        [Text(method), *tables, Text(shares), _reactions(found.supports), *chart, *_sheets(found)],
    )


def _overview(supports: Sequence[FoundationResult]) -> Table:
    def row(support: FoundationResult) -> list[Cell]:
        worst = support.worst()
        used = [worst[name][1].utilisation if name in worst else None for name in _STANDING]
        phase = max(worst.values(), key=lambda pair: pair[1].severity)[0] if worst else None
        settled = support.whole_settlement
        return [support.id, support.height, support.vertical_load, settled, *used, phase, support.verdict]

    columns = (
        *(Column("Support"), Column("Height", "m", 2), Column("Load", "kN", 1), Column("Settles", "mm", 0)),
        *(Column(name.capitalize(), digits=2) for name in _STANDING),
        *(Column("Worst in"), Column("Verdict")),
    )
    return Table("Foundations: settlement, and each utilisation at its worst", columns, list(map(row, supports)))


def _advice(found: FoundationResults) -> Iterator[Text]:
    by_reason = defaultdict(list)
    for support in found.supports:
        open_ = defaultdict(list)
        for check in support.checks:
            if check.verdict == Verdict.FAIL:
                by_reason[check.cause].append(support.id)
            elif check.verdict == Verdict.NOT_ASSESSED:
                open_[check.reason].append(check.name)
        for cause, names in open_.items():
            by_reason[f"{listing(names)} {'is' if len(names) == 1 else 'are'} not assessed: {cause}"].append(support.id)
    yield from (Text(f"{listing(list(dict.fromkeys(ids)), 10)}: {reason}.") for reason, ids in by_reason.items())
    for check in found.as_laid.values():
        if check.verdict != Verdict.PASS:
            detail = check.reason or f"utilisation {Display().number(check.utilisation or np.inf, '', 2)}"
            title = check.formula.title.lower()
            yield Text(f"The pipe as laid, before the supports settle: {title}, {check.verdict} ({detail}).")


def _settlements(supports: Sequence[FoundationResult]) -> Table:
    columns = (
        *(Column("Support"), Column("KP", "km", 4), Column("Foundation"), Column("Volume", "m^3", 3)),
        *(Column("Submerged weight", "kN", 1), Column("Vertical load", "kN", 1)),
        *(Column("Immediate", "mm", 1), Column("Consolidation", "mm", 1)),
    )
    rows = [
        (s.id, s.kp, s.foundation, s.volume, s.weight, s.vertical_load, s.immediate, s.consolidation) for s in supports
    ]
    return Table("Settlement", columns, rows)


def _reactions(supports: Sequence[FoundationResult]) -> Table:
    names = list(dict.fromkeys(name for support in supports for name in support.phases))

    def row(support: FoundationResult) -> list[Cell]:
        cells: list[Cell] = [support.id, support.as_laid.reaction if support.as_laid else None]
        for load in map(support.phases.get, names):
            cells += [load.reaction, load.equal_share] if load else [None, None]
        return cells

    columns = [Column("Support"), Column("As laid: FE", "kN", 1)]
    columns += [Column(f"{name}: {kind}", "kN", 1) for name in names for kind in ("FE", "equal share")]
    return Table("The pipe's load: FE reaction and equal share", columns, list(map(row, supports)))


def _sheets(found: FoundationResults) -> Iterator[Sheet]:
    for name in _STANDING:
        cases = [(support.id, *worst[name]) for support in found.supports if name in (worst := support.worst())]
        if cases:
            id, phase, check = max(cases, key=lambda case: case[2].severity)
            yield Sheet(f"{name.capitalize()} at its worst: support {id}, {phase}", [check])
    deepest = max(found.supports, key=lambda support: (support.settlement_check.severity[0], support.settlement))
    yield Sheet(f"Settlement: support {deepest.id}", [deepest.settlement_check])
    if found.as_laid:
        yield Sheet("The pipe as laid, before the supports settle", list(found.as_laid.values()))


def _draw_reactions(supports: Sequence[FoundationResult], figure: "Figure", display: Display) -> None:
    axes, places = figure.add_subplot(), np.arange(len(supports))
    loads = [{load.phase: load for load in support.loads} for support in supports]
    names = list(dict.fromkeys(name for one in loads for name in one))
    width = 0.8 / max(len(names), 1)
    for index, name in enumerate(names):
        reactions = [one[name].reaction if name in one else np.nan for one in loads]
        axes.bar(places - 0.4 + (index + 0.5) * width, display.scale(reactions, "kN"), width, label=name)
    shares = [(s.loads[-1].equal_share if s.loads else None) or np.nan for s in supports]
    axes.hlines(display.scale(shares, "kN"), places - 0.5, places + 0.5, "black", "dashed", label="equal share")
    axes.set_xticks(places, [support.id for support in supports], rotation=90 * (len(supports) > 20))
    axes.set_ylabel(display.heading("Reaction", "kN"))
    legend_above(axes)
