"""The pipe that rests on the bed under compression."""

from pipespan.report.blocks import USAGE, Block, Column, Section, Sheet, Table, Text, usage
from pipespan.results.case import Results
from pipespan.results.check import worst_of_each

_COLUMNS = (Column("Phase"), Column("Check"), Column("Axial force", "kN", 0), *USAGE, Column("Verdict"))
_INTRODUCTION = (
    "Heat and pressure compress a pipe that the bed holds in place. It must bear that force where it has no span too, "
    "and the force must be too low to hold a lateral buckle, unless the case says that the line is restrained."
)


def section(results: Results) -> Section | None:
    """The checks of each phase with compression, and the calculation of each in its worst phase."""
    placed = [(phase.name, check) for phase in results.phases.values() for check in phase.checks.values()]
    if not placed:
        return None
    rows = [(name, check.formula.title, check.value("S"), *usage(check), check.verdict) for name, check in placed]
    blocks: list[Block] = [Text(_INTRODUCTION), Table("Checks on the resting pipe", _COLUMNS, rows)]
    worst = worst_of_each(placed).values()
    for phase in dict.fromkeys(name for name, _ in worst):
        blocks.append(Sheet(f'The resting pipe, in phase "{phase}"', [check for name, check in worst if name == phase]))
    return Section("The resting pipe", blocks)
