"""The terminal summary: the answer first, then what stands behind it."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from types import ModuleType

from pipespan.report import support_loads
from pipespan.report.actions import actions
from pipespan.report.blocks import TERMINAL_ROWS, Block, Table, Text, detail, left_out
from pipespan.report.governing import governing_table
from pipespan.report.headlines import case_lines, headlines
from pipespan.report.sections import buckles, fatigue, spans, statics, tables
from pipespan.results.case import Results

# Without --verbose, so many actions and warnings are printed.
_FEW = 8


def summary(results: Results, verbose: bool = False) -> list[Block]:
    """What `run` prints: a screen or two or, if `verbose`, the blocks that are marked as detail too."""
    most = TERMINAL_ROWS if verbose else _FEW
    blocks: list[Block] = [Text(results.case.title, "heading"), *headlines(results), governing_table(results)]
    if due := actions(results, most):
        blocks += [Text("What to do", "heading"), *due]
    blocks += [*spans.summary(results, verbose), *buckles.summary(results), *support_loads.summary(results)]
    blocks += detail(block for phase in results.phases.values() for block in statics.phase_summary(phase))
    blocks += fatigue.summary(results)
    made = {
        "fit": results.fit,
        "history": results.history,
        "foundations": results.foundations,
        "stability": results.stability,
        "wall": results.wall,
        "allowable": results.allowable_spans,
        "supports": results.support_design,
        "crossing": results.crossing_design,
        "risk": results.risk,
    }
    for name, found in made.items():
        if found is not None:
            blocks += _section(name).summary(results)
    blocks += [*tables.summary(results), *_warnings(results.warnings, most)]
    shown = [block for block in blocks if isinstance(block, Text | Table) and (verbose or not block.verbose)]
    return _whole(shown) if verbose else [*shown]


def design_summary(results: Results, what: str) -> list[Block]:
    """All that `design` prints for one question, with its detail."""
    section = _section("allowable" if what == "span" else what)
    # `run` prints these two designs in brief, so they have a fuller answer of their own.
    answer = section.answer(results) if what in ("concrete", "wall") else section.summary(results)
    verdict = headlines(results) if what == "crossing" else case_lines(results.case)
    notes = [*tables.summary(results), *_warnings(results.warnings, TERMINAL_ROWS)]
    return _whole([Text(results.case.title, "heading"), *verdict, *answer, *notes])


def _whole(blocks: Sequence[Block]) -> list[Block]:
    """The same blocks, of whose tables even a narrow terminal prints every column."""
    return [
        replace(block, columns=[column._replace(spare=0) for column in block.columns])
        if isinstance(block, Table)
        else block
        for block in blocks
    ]


def _section(name: str) -> ModuleType:
    """Imported when there is something for it to say, since some bring their whole assessment with them."""
    return import_module(f"pipespan.report.sections.{name}")


def _warnings(found: Sequence[str], most: int) -> list[Block]:
    shown = [Text(f"- {warning}", "warning") for warning in found[:most]]
    more = left_out(len(found), len(shown), "warnings", "results.json")
    return [Text("Warnings", "heading"), *shown, *more] if found else []
