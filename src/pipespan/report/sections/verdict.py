"""The report's first section: the verdict, what governs, what to do about it, and the warnings."""

from pipespan.report.actions import actions
from pipespan.report.blocks import Block, Section, Text, left_out
from pipespan.report.governing import governing_table
from pipespan.report.headlines import headlines
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.wording import counted, sentence

_MOST_ACTIONS, _MOST_WARNINGS = 25, 30
_DESIGNED = "This is a design: the verdict holds with the supports that it chose, not for the case file as it stands."


def section(results: Results) -> Section:
    """The answer."""
    blocks: list[Block] = [
        *headlines(results),
        *([Text(_DESIGNED, "warning")] if results.support_design or results.crossing_design else []),
        governing_table(results),
        Text("What to do", "heading"),
        *(actions(results, _MOST_ACTIONS) or [Text(_no_action(results))]),
        Text(_scope(results), "muted"),
    ]
    if warnings := results.warnings:
        blocks += [Text("Warnings", "heading"), *(Text(warning, "warning") for warning in warnings[:_MOST_WARNINGS])]
        blocks += left_out(len(warnings), _MOST_WARNINGS, "warnings")
    return Section("Verdict", blocks)


def _no_action(results: Results) -> str:
    if results.verdict == Verdict.PASS:
        return "Every check that was made passes, and none calls for action."
    return "No check with a verdict was made, so this report does not show that the pipe is fit for service."


def _scope(results: Results) -> str:
    case = results.case
    made = {
        "free spans": case.spans or case.route,
        "fatigue life": case.fatigue,
        "on-bottom stability": results.stability,
        "wall thickness": results.wall,
        "support foundations": results.foundations or not case.supports,
    }
    absent = ", ".join(name for name, found in made.items() if not found)
    basis = f"{counted(len(results.assumptions), 'default')} and "
    basis += counted(len(results.unconfirmed), "unconfirmed coefficient")
    rests = sentence(f"the verdict rests on {basis}, which the last section lists")
    return f"{rests} The case did not ask for: {absent}." if absent else rests
