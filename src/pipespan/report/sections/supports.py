"""The supports for failing spans, in the terminal and in the report."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pipespan import intervals
from pipespan.display import Display
from pipespan.report.blocks import UTILISATION, Block, Cell, Chart, Column, Section, Table, Text
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.supports import PlannedSupport, Remedy, SupportDesign
from pipespan.wording import counted, listing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_CHARTS = 12
_FITTINGS = (
    "A placed support just touches the sagged pipe and carries only later loads. A lifted one raises the pipe and "
    "takes part of its weight at once."
)


def summary(results: Results) -> list[Block]:
    """The supports with their loads, and both ways of fitting them."""
    design = results.support_design
    if design is None:
        return []
    blocks: list[Block] = [Text("Supports for failing spans", "heading"), *_answer(design)]
    return [*blocks, *_tables(results, design)]


def section(results: Results) -> Section | None:
    """The summary, the supports of the other way of fitting, and the pipe before and after."""
    design = results.support_design
    if design is None:
        return None
    others = [remedy for remedy in design.remedies if not remedy.chosen and remedy.verdict == Verdict.PASS]
    blocks: list[Block] = [*_answer(design), *_tables(results, design)]
    blocks.append(_supports("The supports of the other way of fitting, where that passes too", others, results))
    for remedy in [remedy for remedy in design.chosen if remedy.supports][:_MOST_CHARTS]:
        phase = str(remedy.supports[0].support.fitted_in)
        caption = f'The pipe\'s underside and its moment in phase "{phase}", before and after: {remedy.subject}.'
        blocks.append(Chart(caption, partial(_draw, remedy, design.before[phase], results.phases[phase]), 2.6))
    return Section("Supports for failing spans", blocks)


def _answer(design: SupportDesign) -> Iterator[Text]:
    count, places = counted(len(design.supports), "support"), counted(len(design.chosen), "place")
    if design.obstacles:
        with_supports = f"With {count} at {places}, the" if design.supports else "No support was added, and the"
        yield Text(f"{with_supports} case still does not pass.", Verdict.FAIL)
        yield from (Text(f"- {obstacle}") for obstacle in design.obstacles)
    elif design.supports:
        yield Text(f"With {count} at {places}, every span passes in every phase.", Verdict.PASS)
    else:
        yield Text("Every span passes already, so no support is needed.", Verdict.PASS)
    if clamped := [support.id for support in design.supports if support.fastened]:
        yield Text(
            f"A clamp is needed on {listing(clamped)}, since the pipe's weight alone would not hold it there. Clamp "
            "and support must take the sideways force, and hold the pipe down wherever a load is negative.",
            "warning",
        )


def _tables(results: Results, design: SupportDesign) -> Iterator[Block]:
    if not design.remedies:
        return
    yield _supports("Supports to fit, and the static load on each", design.chosen, results)
    if design.supports:
        one, display = design.supports[0], Display(results.case.units)
        vertical, lateral = (display.quantity(k or 0.0, "kN/m") for k in (one.stiffness, one.lateral_stiffness))
        width = display.quantity(one.width, "m")
        yield Text(
            f"Each is {width} wide, and has a stiffness of {vertical} vertically and {lateral} sideways, and a "
            f"friction of {one.friction:g} against the pipe. One with no clamp must be at least two diameters long "
            "across the pipe. Their bearing and sliding on the soil are not checked.",
            "muted",
        )
    columns = (
        *(Column("Span or group"), Column("Fitting"), Column("Supports"), Column("Clamps"), Column("Verdict")),
        *(Column("Governing check"), UTILISATION, Column("Phase"), Column("")),
    )
    yield Table("With and without lifting", columns, [_remedy_row(remedy) for remedy in design.remedies])
    yield Text(_FITTINGS, "muted")
    told = {remedy.reason for remedy in design.chosen}
    for remedy in design.remedies:
        if remedy.reason and remedy.reason not in told:
            yield Text(f"{remedy.subject}: no {remedy.fitting} layout passes; {remedy.reason}.")


def _remedy_row(remedy: Remedy) -> list[Cell]:
    check = remedy.check
    governing = [check.formula.title, check.utilisation] if check else [None, None]
    chosen = "chosen" if remedy.chosen else ""
    return [
        remedy.subject,
        remedy.fitting,
        len(remedy.supports),
        remedy.clamps,
        remedy.verdict,
        *governing,
        remedy.phase,
        chosen,
    ]


def _supports(title: str, remedies: Sequence[Remedy], results: Results) -> Table:
    supports = [planned for remedy in remedies for planned in remedy.supports]
    phases = [name for name in results.phases if any(name in planned.states for planned in supports)]
    spans = [Column("Span")] if results.case.route is None else []
    columns = (
        *(Column("Support"), *spans, Column("KP", "km", 4), Column("Fitted in")),
        *(
            Column("Lift", "mm", 0),
            Column("Height", "m", 2),
            Column("Below\nshoulders", "m", 2),
            *(Column(f"Load,\n{name}", "kN", 1) for name in phases),
        ),
        *(Column("Sideways", "kN", 1), Column("Clamp")),
    )
    rows: list[list[Cell]] = [
        [one.support.id, *[one.span] * len(spans), one.support.kp, one.support.fitted_in, one.lift, one.height, one.sag]
        + [_load(one, name) for name in phases]
        + [one.sideways, "yes" if one.support.fastened else "no"]
        for one in supports
    ]
    return Table(title, columns, rows)


def _load(planned: PlannedSupport, phase: str) -> Cell:
    state = planned.states.get(phase)
    return None if state is None else state.reaction if state.touching else "clear"


def _draw(remedy: Remedy, before: PhaseResult, after: PhaseResult, figure: "Figure", display: Display) -> None:
    first, last = remedy.supports[0].support.kp, remedy.supports[-1].support.kp
    held = [span for span in before.spans if intervals.reaches(span, first, last)]
    margin = 0.8 * max((span.length for span in held), default=remedy.kp_end - remedy.kp_start)
    level, moment = figure.subplots(1, 2)
    for phase, label, style in ((before, "before", "k--"), (after, "with supports", "C0-")):
        own = {span.group for span in phase.spans if intervals.reaches(span, first, last)}
        for line in (line for line in phase.lines if line.name in own or not line.surveyed):
            shown = (line.kp > first - margin) & (line.kp < last + margin)
            kp = display.scale(line.kp[shown], "km")
            level.plot(kp, display.scale(line.elevation[shown], "m"), style, label=label, linewidth=1.2)
            moment.plot(kp, display.scale(line.moment[shown], "kN*m"), style, linewidth=1.2)
            if phase is after and not line.surveyed:
                level.plot(kp, display.scale(line.seabed[shown], "m"), color="tan", label="seabed", zorder=1)
    tops = np.array([(s.kp, s.top) for s in after.supports if first <= s.kp <= last]).reshape(-1, 2)
    level.plot(display.scale(tops[:, 0], "km"), display.scale(tops[:, 1], "m"), "C1", marker=6, ls="", ms=9)
    level.set_ylabel(display.heading("Elevation", "m"))
    moment.set_ylabel(display.heading("Static moment", "kN*m"))
    for axes in (level, moment):
        axes.set_xlabel(display.heading("KP", "km"))
        axes.ticklabel_format(useOffset=False)
        axes.locator_params(axis="x", nbins=5)
    figure.legend(*level.get_legend_handles_labels(), loc="outside upper center", ncols=3)
