"""report.html: one file that needs no network, for the screen and for A4."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pipespan.display import Display
from pipespan.files import Writer
from pipespan.packing import UNPACKING_SCRIPT
from pipespan.parallel import SERIAL, Workers
from pipespan.report.blocks import Cell, Chart, Section, Table
from pipespan.report.contents import sections
from pipespan.report.html.drawing import draw, pictures_of
from pipespan.report.html.mode_picker import picker_content
from pipespan.report.html.sheets import equation, formula_lines, given_terms, working
from pipespan.report.html.title_block import title_block
from pipespan.results.case import Results
from pipespan.results.check import Formula, Verdict
from pipespan.version import __version__
from pipespan.wording import printable

# A number that a section has marked, as a bound or in brackets, still lines up and sorts as a number.
_MARKED = re.compile(r"[<>*(] ?(-?[\d,]*\d(?:\.\d+)?)\)?")


def write_report(results: Results, path: Path) -> None:
    """Write the report."""
    with report_writer(results, SERIAL) as write:
        write(path)


@contextmanager
def report_writer(results: Results, workers: Workers) -> Iterator[Writer]:
    """What writes the report. The workers start on its pictures now. The same results give the same bytes."""
    parts = sections(results)
    with pictures_of(parts, Display(results.case.units), workers) as pictures:
        yield lambda path: path.write_text(page(results, parts, signed=True, drawn=pictures()), "utf-8", newline="\n")


def page(
    results: Results, parts: Sequence[Section], *, signed: bool = False, drawn: Mapping[int, str] | None = None
) -> str:
    """The sections as a page, under the title block. A `signed` one has the signatures there too.

    `drawn` has the pictures that are ready, by the numbers of their figures.
    """
    display, figures, formulas = Display(results.case.units), count(1), dict[Formula, int]()

    def formula_number(formula: Formula) -> tuple[int, bool]:
        """Its number, and whether this is its first use."""
        first = formula not in formulas
        return formulas.setdefault(formula, len(formulas) + 1), first

    def figure(chart: Chart) -> tuple[int, Markup]:
        number = next(figures)
        return number, Markup((drawn or {}).get(number) or draw(display, (number, chart)))

    environment = Environment(
        loader=PackageLoader(__name__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.globals |= {"display": display, "figure": figure, "working": working, "numeric_columns": _numeric}
    environment.globals |= {"formula_number": formula_number, "formula_lines": formula_lines}
    environment.globals |= {"given_terms": given_terms, "equation": equation}
    environment.globals |= {"picker_content": picker_content, "unpacking_script": Markup(UNPACKING_SCRIPT)}
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "rank": _rank,
        "css": _css_class,
    }
    environment.tests["verdict"] = lambda cell: isinstance(cell, Verdict)
    names = {"results": results, "sections": parts, "version": __version__, "signed": signed}
    return environment.get_template("page.html").render(names, title_block=title_block(results))


def _numeric(table: Table) -> list[bool]:
    columns = zip(table.columns, *table.rows, strict=True)
    return [bool(column.unit) or any(_number(cell) is not None for cell in cells) for column, *cells in columns]


def _number(cell: Cell) -> float | None:
    if isinstance(cell, str):
        return float(marked[1].replace(",", "")) if (marked := _MARKED.fullmatch(cell)) else None
    return None if cell is None or math.isnan(cell) else cell


def _rank(cell: Cell) -> str:
    """The number by which a cell sorts, or nothing if it sorts as text."""
    number = (
        (Verdict.PASS, Verdict.NOT_ASSESSED, Verdict.FAIL).index(cell) if isinstance(cell, Verdict) else _number(cell)
    )
    return "" if number is None else f"{min(max(number, -1e300), 1e300):.8g}"


def _css_class(tone: str) -> str:
    return tone.replace(" ", "-")
