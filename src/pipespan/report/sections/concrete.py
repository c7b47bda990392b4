"""The concrete design, in the terminal and in the report."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pipespan.display import VERDICT_COLOURS, Display
from pipespan.model.pipe import CONCRETE
from pipespan.report import stretches
from pipespan.report.blocks import UTILISATION, Block, Chart, Column, Sheet, Table, Text
from pipespan.report.charts import INK, SEABED, SERIES, legend_above
from pipespan.report.sections.own_pipe import own_verdict
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.stability import Concrete

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNITS = {"thickness": ("mm", 1), "density": ("kg/m^3", 0)}
_OTHER = {"thickness": "density", "density": "thickness"}
Series = dict[str, list[Concrete]]


def answer(results: Results) -> list[Block]:
    """What `design concrete` prints: the verdict on the case's own pipe, each candidate's answer, and its table."""
    if results.stability is None:
        return []
    series, display = _series(results), Display(results.case.units)
    checks = (check for place in results.stability.places for check in place.checks.values())
    own = own_verdict("The case's own pipe", Verdict.worst(results.stability.verdicts()), checks)
    lines = [_headline(name, designs, display) for name, designs in series.items()]
    return [own, *lines, *(block for name, designs in series.items() for block in _table(name, designs, display))]


def brief(results: Results) -> list[Block]:
    """What `run` prints."""
    series, display = _series(results), Display(results.case.units)
    if not series:
        return []
    lines = [
        line for name, designs in series.items() for line in (_headline(name, designs, display), *_remarks(designs))
    ]
    return [Text("Concrete design", "heading"), *lines, Text("By zone: pipespan design concrete", "muted")]


def report_blocks(results: Results) -> Iterator[Block]:
    """The answer, with a chart along the route and the calculation for the heaviest coating of each candidate."""
    series, display = _series(results), Display(results.case.units)
    if not series:
        return
    yield Text("Concrete design", "heading")
    yield Text(
        "Each phase's column is the exact least value that passes flotation and lateral stability, with the diameter "
        "updated at each trial. The chosen value is the least that can be made and that serves in every phase. "
        "The last columns come from running all the checks again on the pipe that has it."
    )
    yield from (_headline(name, designs, display) for name, designs in series.items())
    for sought in _UNITS:
        if shown := {name: designs for name, designs in series.items() if designs[0].sought == sought}:
            own = [getattr(layer, sought) for layer in results.case.pipe.coatings if layer.kind == CONCRETE][-1:]
            own = [] if results.case.sections else own
            caption = (
                f"Chosen concrete {sought} along the route, over the seabed. Dotted lines are the exact values. "
                "Shading marks where no candidate holds the pipe."
            )
            yield Chart(caption, partial(_draw, shown, sought, own), 4.2)
    for name, designs in series.items():
        yield from _table(name, designs, display)
    for name, designs in series.items():
        if design := max((d for d in designs if d.check), key=lambda d: d.chosen or 0.0, default=None):
            place = next(place for place in design.places if place.phase == design.governing_need.phase)
            where = stretches.label(design.stretch)
            size = display.quantity(_chosen(design, display) or 0.0, *_UNITS[design.sought])
            yield Sheet(f"Designed pipe, {size} at {name}: {where}, {place.phase}", [c for c in [place.governing] if c])


def _series(results: Results) -> Series:
    """The designs along the route, under the name of each candidate."""
    display, by_candidate = Display(results.case.units), defaultdict(list)
    for design in results.stability.concrete if results.stability else ():
        by_candidate[design.sought, design.given].append(design)
    series: Series = {}
    for (sought, given), designs in by_candidate.items():
        name = display.quantity(given, *_UNITS[_OTHER[sought]])
        series[f"{name} ({len(series) + 1})" if name in series else name] = designs
    return series


def _headline(name: str, designs: Sequence[Concrete], display: Display) -> Text:
    sought, chosen = designs[0].sought, [size for design in designs if (size := _chosen(design, display)) is not None]
    parts = []
    if chosen:
        least, greatest = (display.number(value, *_UNITS[sought]) for value in (min(chosen), max(chosen)))
        sizes = greatest if least == greatest else f"{least} to {greatest}"
        parts.append(f"a {sought} of {sizes} {display.label(_UNITS[sought][0])}")
    if missing := len(designs) - len(chosen):
        parts.append(f"no answer in {missing} of {len(designs)} stretches" if chosen else "no answer")
    if doubtful := sum(design.chosen is not None and design.verdict != Verdict.PASS for design in designs):
        parts.append(f"the designed pipe does not pass every check in {doubtful} of {len(designs)} stretches")
    return Text(f"Concrete of {name}: {'; '.join(parts)}.", "warning" if missing or doubtful else Verdict.PASS)


def _chosen(design: Concrete, display: Display) -> float | None:
    """The chosen value, kept from being printed as less than is needed."""
    if design.chosen is None:
        return None
    return max(design.chosen, display.rounded_up(design.governing_need.exact or 0.0, *_UNITS[design.sought]))


def _table(name: str, designs: Sequence[Concrete], display: Display) -> Iterator[Block]:
    sought = designs[0].sought
    columns = (
        *stretches.COLUMNS,
        *(Column(need.phase, *_UNITS[sought]) for need in designs[0].needs),
        *(Column("Chosen", *_UNITS[sought]), Column("Worst check"), UTILISATION, Column("Verdict")),
    )
    rows = [
        [
            *stretches.cells(design.stretch),
            *(need.exact and display.rounded_up(need.exact, *_UNITS[sought]) for need in design.needs),
            _chosen(design, display),
            *((c.formula.title, c.utilisation, design.verdict) if (c := design.check) else (None, None, None)),
        ]
        for design in designs
    ]
    yield Table(f"Least {sought} for concrete of {name}", columns, rows)
    yield from _remarks(designs)


def _remarks(designs: Sequence[Concrete]) -> list[Text]:
    return stretches.grouped(((d.stretch, remark) for d in designs if (remark := _remark(d))), "warning")


def _remark(design: Concrete) -> str | None:
    check = design.check
    if check and check.verdict != Verdict.PASS:
        return f"with this concrete, {check.cause}"
    return design.reason


def _draw(series: Series, sought: str, own: Sequence[float], figure: "Figure", display: Display) -> None:
    axes, below = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    places = [design.stretch for design in next(iter(series.values()))]
    ends, unit = stretches.along_route(below, places, display), _UNITS[sought][0]
    for number, (name, designs) in enumerate(series.items()):
        colour = SERIES[number % len(SERIES)]
        values = np.array([(d.chosen, d.chosen and d.governing_need.exact) for d in designs], dtype=float)
        chosen, exact = display.scale(values, unit).T
        stretches.steps(axes, ends, chosen, color=colour, linewidth=1.6, label=name)
        stretches.steps(axes, ends, exact, color=colour, linewidth=0.8, linestyle=":")
    for value in own:
        axes.axhline(float(display.scale(value, unit)), color=INK, linewidth=0.7, dashes=(6, 4), label="The case's")
    for (start, end), *candidates in zip(ends, *series.values(), strict=True):
        if all(design.chosen is None for design in candidates):
            axes.axvspan(start, end, color=VERDICT_COLOURS[Verdict.FAIL], alpha=0.12, linewidth=0)
    axes.set_ylabel(display.heading(sought.capitalize(), unit))
    if sought == "thickness":
        axes.set_ylim(bottom=0)
    legend_above(axes)
    depths = display.scale([place.depth for place in places], "m")
    bottom = 1.15 * float(np.nanmax(depths))
    below.fill_between(ends.ravel(), np.repeat(depths, 2), bottom, color=SEABED)
    below.set_ylim(bottom, 0)
    below.set_ylabel(display.heading("Depth", "m"))
