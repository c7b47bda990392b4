"""Prints blocks in the terminal."""

import os
import sys
from collections.abc import Iterable, Iterator

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text as RichText

from pipespan.display import Display
from pipespan.report.blocks import Block, Calculation, Cell, Column, Table, Text
from pipespan.results.check import Verdict
from pipespan.wording import printable

_STYLES = {
    Verdict.PASS: "bold green",
    Verdict.FAIL: "bold red",
    Verdict.NOT_ASSESSED: "bold yellow",
    "heading": "bold",
    "muted": "dim",
    "warning": "yellow",
}
# Output to a file or a pipe has no width of its own.
_PIPED_WIDTH = 200
_LONGEST_WORD, _MEANING_WIDTH = 24, 30


def print_blocks(blocks: Iterable[Block], display: Display) -> None:
    """Print the text and the tables. Text is never read as markup, and a closed pipe does not stop the command."""
    console = Console(highlight=False, markup=False, emoji=False)
    if not console.is_terminal:
        console.width = _PIPED_WIDTH
    with console.capture() as captured:
        for index, block in enumerate(blocks):
            _print(console, block, display, first=not index)
    try:
        print(captured.get(), end="", flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _print(console: Console, block: Block, display: Display, *, first: bool) -> None:
    if isinstance(block, Text):
        if block.tone == "heading" and not first:
            console.print()
        text = "- " * (block.tone == "item") + printable(block.text)
        console.print(RichText(text, _STYLES.get(block.tone, "")), soft_wrap=not console.is_terminal)
    elif isinstance(block, Table) and block.rows:
        for number, part in enumerate(_tables(block.filled(), display, console.width)):
            console.print()
            if block.title and not number:
                console.print(RichText(printable(block.title), "bold"))
            console.print(part)
    elif isinstance(block, Calculation):
        console.print()
        console.print(RichText(printable(block.title), "bold"))
        for line in _calculation(block, display, console.width):
            console.print(line, soft_wrap=not console.is_terminal)


def _calculation(block: Calculation, display: Display, width: int) -> Iterator[RichText]:
    """A line for each value, with its formula after it or, for want of room, beneath it."""
    for one in (*block.given, *block.derived):
        value = f"  {one.symbol:<8}{one.figures(display):>11} {one.label(display):<13}"
        formula, meaning = f"= {one.formula}" * bool(one.formula), printable(one.meaning)
        if formula and width >= len(value) + _MEANING_WIDTH + len(formula):
            yield RichText.assemble(value, (f"{meaning}  ".ljust(_MEANING_WIDTH), "dim"), formula)
        else:
            yield RichText.assemble(value, (meaning, "dim"))
            yield from [RichText(f"{'':11}{formula}")] * bool(formula)


def _tables(table: Table, display: Display, width: int) -> Iterator[RichTable]:
    """The table or, if its words would not fit the width, its parts. Each part repeats the first two columns."""
    headers = [
        RichText(printable(c.header + (f"\n({display.label(c.unit)})" if c.unit else ""))) for c in table.columns
    ]
    cells = [[_cell(column, row[index], display) for row in table.rows] for index, column in enumerate(table.columns)]
    least = [
        min(
            max((cell_len(word) for text in (header, *column) for word in _words(text.plain)), default=1), _LONGEST_WORD
        )
        for header, column in zip(headers, cells, strict=True)
    ]
    most = [
        max(cell_len(line) for text in (header, *column) for line in text.plain.split("\n"))
        for header, column in zip(headers, cells, strict=True)
    ]
    kept = list(range(len(headers)))
    for index in sorted(kept, key=lambda index: table.columns[index].spare, reverse=True):
        if table.columns[index].spare and sum(most[i] + 2 for i in kept) - 2 > width:
            kept.remove(index)
    leading = kept[:2]
    parts = [[*leading]]
    for index in kept[2:]:
        if parts[-1] != leading and sum(least[i] + 2 for i in (*parts[-1], index)) > width:
            parts.append([*leading])
        parts[-1].append(index)
    for part in parts:
        shown = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        widths = {i: most[i] for i in part}
        # Columns give up their spare room one character at a time, those with the most first.
        while sum(widths.values()) + 2 * (len(part) - 1) > width and any(widths[i] > least[i] for i in part):
            widths[max((widths[i] - least[i], i) for i in part)[1]] -= 1
        for index in part:
            numeric = any(isinstance(row[index], int | float) for row in table.rows)
            shown.add_column(
                headers[index], justify="right" if numeric else "left", overflow="fold", width=widths[index] or 1
            )
        for row in zip(*(cells[index] for index in part), strict=True):
            shown.add_row(*row)
        yield shown


def _words(text: str) -> list[str]:
    """What may not be broken. Figures that share a cell stay on one line."""
    return text.split() if any(map(str.isalpha, text)) else [text]


def _cell(column: Column, cell: Cell, display: Display) -> RichText:
    return RichText(printable(column.show(cell, display)), _STYLES[cell] if isinstance(cell, Verdict) else "")
