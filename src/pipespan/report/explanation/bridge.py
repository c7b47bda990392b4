"""The bridge from the closed form to the finite elements, as a table and a sentence for each plane."""

from collections import defaultdict
from collections.abc import Iterator

from pipespan.analysis.bridge import Bridge, Pair, Step
from pipespan.mechanics.idealised import Cause
from pipespan.report.blocks import Block, Cell, Column, Table, Text
from pipespan.results.response import Response
from pipespan.results.span import SpanResult
from pipespan.wording import sentence

TITLE = "From the closed form to FE"
# Each cause's row in the table, and its name in a sentence.
_WORDS = {
    Cause.FIT: ("An exact beam in place of the fit", "the error of the fit"),
    Cause.ENDS: ("The span's own ends", "the span's own ends"),
    Cause.PLACE: ("Force, gap and soil as they vary", "the way in which force, gap and soil vary along the pipe"),
    Cause.SHOULDERS: ("Shoulders that lift off", "the lifting of the shoulders"),
    Cause.FORCE: ("The force, as sag relaxes it", "the change in the axial force as the span sags"),
    Cause.SAG: ("With sag, as FE finds it", "the stiffening from sag, by FE against the formula"),
    Cause.PLAN: ("With its curve in plan", "the pipe's curve in plan"),
    Cause.SUPPORTS: ("The whole span, on its supports", "the supports"),
    Cause.PIVOTS: ("Pinned on supports, not on soil", "ending on supports"),
    Cause.SECTIONS: ("Sections and loads", "the sections and loads"),
    Cause.NEIGHBOURS: ("Neighbouring spans", "the neighbouring spans"),
    Cause.LEVELS: ("The shoulders' own levels", "the levels of the shoulders"),
    Cause.SOILS: ("Each shoulder's own soil", "the change of soil"),
    None: ("The rest, up to the results", "the rest, which no step explains"),
}
_NO_SAG = "Without the formula's term for sag"
_PLANES = ("in-line", "cross-flow")
_COLUMNS = (
    Column("Step"),
    *(Column(header, "Hz", 4, signed=header == "Change") for header in ("In-line", "Change", "Cross-flow", "Change")),
)
# Frequencies that differ by less than this agree, and a second cause is named if it has this share of the first.
_AGREE, _ALSO = 0.005, 0.5


def bridge_blocks(span: SpanResult, bridge: Bridge | None) -> list[Block]:
    """The steps, and which of them matters."""
    response = span.fe.response
    if response is None:
        return [Text(sentence(f"there is no FE frequency to compare with: {span.fe.reason}"), "muted")]
    if bridge is None:
        return []
    end = bridge.steps[-1].frequencies
    rows = [_row("The closed form", bridge.start)]
    rows += [_row(_title(step, response), step.frequencies, step.changes) for step in bridge.steps]
    rows.append(_row("FE, and the change in all", end, (_total(bridge, 0), _total(bridge, 1))))
    blocks: list[Block] = [Table(TITLE, _COLUMNS, rows, ordered=True)]
    blocks += [Text(_what_matters(bridge, response, plane), "item") for plane in (0, 1)]
    return blocks + [Text(note, "muted") for note in _notes(span, bridge)]


def _title(step: Step, response: Response) -> str:
    if step.cause is None and not (response.inline.modes and response.crossflow.modes):
        return "The lower bound in the results"
    return _NO_SAG if step.by_formula else _WORDS[step.cause][0]


def _row(title: str, frequencies: Pair, changes: Pair = (None, None)) -> list[Cell]:
    shown: list[Cell] = ["" if change is None else change for change in changes]
    return [title, frequencies[0], shown[0], frequencies[1], shown[1]]


def _total(bridge: Bridge, plane: int) -> float | None:
    return None if bridge.start[plane] is None else sum(step.changes[plane] or 0.0 for step in bridge.steps)


def _what_matters(bridge: Bridge, response: Response, plane: int) -> str:
    name, start, total = _PLANES[plane], bridge.start[plane], _total(bridge, plane)
    if not (response.inline, response.crossflow)[plane].modes:
        return f"The span has no {name} mode of its own in the results, so their value is a lower bound."
    if start is None or total is None:
        first = next(step for step in bridge.steps if step.frequencies[plane])
        return sentence(f'{name}: the closed form has no number; the first step with one is "{_WORDS[first.cause][0]}"')
    by_cause = _by_cause(bridge.steps, plane)
    (first_words, most), *others = sorted(by_cause.items(), key=lambda one: abs(one[1]), reverse=True)
    if max(abs(most), abs(total)) < _AGREE * start:
        return sentence(f"{name}: FE and the closed form agree within {100 * _AGREE:g} %")
    side = "above" if total > 0 else "below"
    text = f"{name}: FE is {100 * abs(total) / start:.1f} % {side} the closed form. "
    text += f"What matters most is {first_words} ({100 * most / start:+.1f} %)"
    for words, change in others[:1]:
        text += f", and then {words} ({100 * change / start:+.1f} %)" * (abs(change) > _ALSO * abs(most))
    return sentence(text)


def _by_cause(steps: list[Step], plane: int) -> dict[str, float]:
    """Both steps for sag count as one. A step with no frequency shares the change of the next one."""
    changes, together = defaultdict[str, float](float), []
    for step in steps:
        together.append(_WORDS[step.cause][1])
        if (change := step.changes[plane]) is not None:
            changes[" together with ".join(together)] += change
            together = []
    return changes


def _notes(span: SpanResult, bridge: Bridge) -> Iterator[str]:
    if (working := span.dnv.working) and (start := bridge.start[1]) and start < working.crossflow_frequency:
        yield "The closed form's lowest cross-flow mode is its second, since the term for sag lifts the first above it."
    if any(None in step.frequencies for step in bridge.steps):
        yield "A dash marks a model that buckles, or leaves the span no mode of its own. The next change includes it."
    if span.trials:
        yield "These are the frequencies of the span as it is reported, not those of its trials."
