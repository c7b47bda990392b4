"""The parts that a summary or a report is made of. They hold plain text and SI values, and know no medium."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, NamedTuple

from pipespan.display import Display
from pipespan.results.check import Check, Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A float is in SI, and is shown in its column's unit. A Verdict is coloured. None is shown as a dash.
Cell = str | float | int | None
# An "item" is a point in a list.
Tone = Literal["plain", "heading", "muted", "warning", "item"] | Verdict
# The terminal lists this many of what does not pass or, if all does, this many of the closest to their limits.
TERMINAL_ROWS, CLOSEST_ROWS = 20, 5


@dataclass(frozen=True)
class Text:
    """A paragraph. The terminal prints a `verbose` block only with --verbose, and the report always shows it."""

    text: str
    tone: Tone = "plain"
    verbose: bool = False


class Column(NamedTuple):
    """`unit` is one that `Display` knows. Without `digits`, numbers get four significant figures."""

    header: str
    unit: str = ""
    digits: int | None = None

    def show(self, cell: Cell, display: Display) -> str:
        """A cell as text."""
        if cell is None:
            return "-"
        if isinstance(cell, str):
            return cell
        return f"{cell:,}" if isinstance(cell, int) and not self.unit else display.number(cell, self.unit, self.digits)


UTILISATION = Column("Util.", digits=2)
# The columns for the cells of `usage`.
USAGE = (UTILISATION, Column("Share of\ncapacity", "%", 0))


def usage(check: Check | None) -> tuple[Cell, Cell]:
    """A check's utilisation and, beside a squared one, the share of capacity."""
    return (check.utilisation, check.share_of_capacity or "") if check else (None, "")


@dataclass(frozen=True)
class Table:
    """Rows of cells. With `first_pick`, each id under "Span" leads to the `ModePicker`'s span of that number and on."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    verbose: bool = False
    first_pick: int | None = None

    def filled(self) -> "Table":
        """The table without the columns in which every cell is blank, which would only take room."""
        kept = [index for index in range(len(self.columns)) if any(row[index] != "" for row in self.rows)]
        return replace(self, columns=[self.columns[i] for i in kept], rows=[[r[i] for i in kept] for r in self.rows])


@dataclass(frozen=True)
class Chart:
    """A picture, which `draw` makes on an empty figure as wide as the page and `height` inches high. Report only."""

    caption: str
    draw: Callable[["Figure", Display], None]
    height: float = 3.0


@dataclass(frozen=True)
class Sheet:
    """A calculation sheet: each check's formula, the values that it used, its result and its source. Report only.

    A `brief` sheet leaves out a formula that the report has already given, and links to it.
    """

    title: str
    checks: Sequence[Check]
    brief: bool = False


@dataclass(frozen=True)
class ModePicker:
    """The modes of these spans, to be chosen and seen in motion. A report has one at most, and on screen only."""

    spans: Sequence[tuple[PhaseResult, SpanResult]]

    @property
    def worst(self) -> int:
        """The number of the span that it opens on."""
        return max(range(len(self.spans)), key=lambda number: self.spans[number][1].severity)


Block = Text | Table | Chart | Sheet | ModePicker


@dataclass(frozen=True)
class Section:
    """A part of the report."""

    title: str
    blocks: Sequence[Block]


def detail(blocks: Iterable[Block]) -> list[Block]:
    """The same blocks, marked to be printed only with --verbose."""
    return [replace(block, verbose=True) if isinstance(block, Text | Table) else block for block in blocks]


def left_out(total: int, shown: int, what: str, where: str = "results.xlsx") -> list[Text]:
    """The line that owns up to a list that was cut short, if it was."""
    return [Text(f"{shown:,} of {total:,} {what} are shown. All are in {where}.", "muted")] if total > shown else []


def outcome(check: Check) -> str:
    """The check's verdict or, for one that sets no verdict, words that cannot be taken for one."""
    if not check.formula.informative:
        return check.verdict
    return {Verdict.PASS: "met", Verdict.FAIL: "not met", Verdict.NOT_ASSESSED: "not established"}[check.verdict]
