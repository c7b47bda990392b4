"""The parts that a summary or a report is made of. They hold plain text and SI values, and know no medium."""

import math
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
Tone = Literal["plain", "heading", "subheading", "muted", "warning", "item"] | Verdict
# The terminal lists this many of what does not pass or, if all does, this many of the closest to their limits.
TERMINAL_ROWS, CLOSEST_ROWS = 20, 5


@dataclass(frozen=True)
class Text:
    """A paragraph. The terminal prints a `verbose` block only with --verbose, and the report always shows it."""

    text: str
    tone: Tone = "plain"
    verbose: bool = False


class Column(NamedTuple):
    """`unit` is one that `Display` knows. Without `digits`, numbers get four significant figures.

    A terminal that is too narrow leaves out columns that are `spare`, those with the highest number first.
    """

    header: str
    unit: str = ""
    digits: int | None = None
    spare: int = 0
    signed: bool = False

    def show(self, cell: Cell, display: Display) -> str:
        """A cell as text."""
        if cell is None:
            return "-"
        if isinstance(cell, str):
            return cell
        text = f"{cell:,}" if isinstance(cell, int) and not self.unit else display.number(cell, self.unit, self.digits)
        return "+" * (self.signed and cell > 0 and bool(text.strip("0.,"))) + text


UTILISATION = Column("Util.", digits=2)
# The columns for the cells of `usage`.
USAGE = (UTILISATION, Column("Share of\ncapacity", "%", 0))


def usage(check: Check | None) -> tuple[Cell, Cell]:
    """A check's utilisation and, beside a squared one, the share of capacity."""
    return (check.utilisation, check.share_of_capacity or "") if check else (None, "")


@dataclass(frozen=True)
class Table:
    """Rows of cells. With `first_pick`, each id under "Span" leads to the `ModePicker`'s span of that number and on.

    Rows that are `ordered` mean nothing in another order, so the reader cannot sort them.
    """

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    verbose: bool = False
    first_pick: int | None = None
    ordered: bool = False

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


class Quantity(NamedTuple):
    """A value in a calculation. It is given, unless it has a `formula` in terms of those before it."""

    symbol: str
    value: float
    unit: str
    meaning: str
    formula: str = ""

    @property
    def equation(self) -> str:
        """The symbol, with its formula if it has one."""
        return f"{self.symbol} = {self.formula}" if self.formula else self.symbol

    def label(self, display: Display) -> str:
        """The unit, unless there is no value."""
        return display.label(self.unit) if math.isfinite(self.value) else ""

    def figures(self, display: Display) -> str:
        """The value to five figures, which keep a long chain of formulas right to four."""
        shown = float(display.scale(self.value, self.unit))
        if not math.isfinite(shown):
            return "none"
        return f"{shown:,.0f}" if 1e4 <= abs(shown) < 1e9 else f"{shown:z,.5g}"


@dataclass(frozen=True)
class Calculation:
    """A part of a hand calculation."""

    title: str
    quantities: tuple[Quantity, ...]

    @property
    def given(self) -> list[Quantity]:
        """What it starts from."""
        return [one for one in self.quantities if not one.formula]

    @property
    def derived(self) -> list[Quantity]:
        """What it works out, in order."""
        return [one for one in self.quantities if one.formula]


@dataclass(frozen=True)
class ModePicker:
    """The modes of these spans, to be chosen and seen in motion. A report has one at most, and on screen only."""

    spans: Sequence[tuple[PhaseResult, SpanResult]]

    @property
    def worst(self) -> int:
        """The number of the span that it opens on."""
        return max(range(len(self.spans)), key=lambda number: self.spans[number][1].severity)


Block = Text | Table | Chart | Sheet | Calculation | ModePicker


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
