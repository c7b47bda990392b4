"""The terminal's one table of supports by phase, and its line on the crossed lines."""

from collections import defaultdict
from collections.abc import Iterator

from pipespan.display import Display
from pipespan.report.blocks import UTILISATION, Block, Cell, Column, Table, Text, left_out
from pipespan.results.case import Results
from pipespan.results.check import governing
from pipespan.results.foundations import FoundationResult
from pipespan.results.statics import SupportResult
from pipespan.wording import counted, listing

_MOST_ROWS, _MOST_NAMES = 12, 4
_FOUNDATION = (Column("Settles", "mm", 0), Column("Foundation's\nworst check"), UTILISATION, Column("Verdict"))


def summary(results: Results) -> Iterator[Block]:
    """Each support's reactions, beside its foundation's worst check. Supports that read alike share a row."""
    display = Display(results.case.units)
    phases = {phase.name: {s.id: s for s in phase.supports} for phase in results.phases.values() if phase.supports}
    founded = {one.id: one for one in results.foundations.supports} if results.foundations else {}
    columns = [*(Column(name, "kN", 1) for name in phases), *_FOUNDATION * bool(founded)]
    alike, rows, urgency = defaultdict[tuple[str, ...], list[str]](list), {}, {}
    for id in dict.fromkeys(id for supports in phases.values() for id in supports):
        states = [supports.get(id) for supports in phases.values()]
        cells = [*(_reaction(state, display) for state in states), *_foundation(founded.get(id)) * bool(founded)]
        shown = tuple(column.show(cell, display) for column, cell in zip(columns, cells, strict=True))
        alike[shown].append(id)
        rows[shown] = cells
        worst = governing(founded[id].checks) if id in founded else None
        urgency[shown] = (worst.severity if worst else (0, 0.0), max(state.reaction for state in states if state))
    kept = set(sorted(rows, key=urgency.__getitem__, reverse=True)[:_MOST_ROWS])
    yield Table(
        "Supports: the pipe's reaction in each phase",
        (Column("Support"), *columns),
        [[listing(alike[shown], _MOST_NAMES), *cells] for shown, cells in rows.items() if shown in kept],
    )
    total, listed = sum(map(len, alike.values())), sum(len(alike[shown]) for shown in kept)
    yield from left_out(total, listed, "supports, the most heavily used,", "results.json")
    yield from _sliding(results, display)
    yield from _clearance(results, display)


def _reaction(state: SupportResult | None, display: Display) -> Cell:
    if state is None:
        return None
    return state.reaction if state.touching else f"gap {display.quantity(state.gap, 'mm', 0)}"


def _foundation(found: FoundationResult | None) -> list[Cell]:
    if found is None or (worst := governing(found.checks)) is None:
        return [None] * len(_FOUNDATION)
    return [found.whole_settlement, worst.formula.title, worst.utilisation, found.verdict]


def _sliding(results: Results, display: Display) -> Iterator[Text]:
    """The greatest sideways force, and where the pipe slides. What does not pass is among the actions."""
    known = [
        (one, phase.name)
        for phase in results.phases.values()
        for one in phase.sliding.values()
        if one.force is not None
    ]
    if not known:
        return
    most, phase = max(known, key=lambda pair: pair[0].force or 0.0)
    sliding = list(dict.fromkeys(one.id for one, _ in known if one.slides))
    where = f"slides on {listing(sliding, _MOST_NAMES)}" if sliding else "slides on no support"
    force = display.quantity(most.force or 0.0, "kN", 1)
    yield Text(
        f'In the storm the pipe {where}. The greatest sideways force is {force}, on {most.id} in phase "{phase}".'
    )


def _clearance(results: Results, display: Display) -> Iterator[Text]:
    crossed = [(line, phase.name) for phase in results.phases.values() for line in phase.crossed]
    if crossed:
        line, phase = min(crossed, key=lambda one: one[0].clearance - (one[0].checks["clearance"].demand or 0.0))
        count, required = len({line.id for line, _ in crossed}), line.checks["clearance"].demand
        which = f"The tightest clearance of {counted(count, 'crossed line')}" if count > 1 else "The least clearance"
        text = f'{which} is {display.quantity(line.clearance, "m", 3)}, over {line.id} in phase "{phase}"'
        yield Text(text + ("." if required is None else f"; {display.quantity(required, 'm', 3)} is required."))
        line, phase = max(crossed, key=lambda one: one[0].load)
        if line.load:
            yield Text(f'Crossed line {line.id} carries {display.quantity(line.load, "kN", 1)} in phase "{phase}".')
