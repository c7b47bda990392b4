"""The allowable spans, in the terminal and in the report."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from pipespan.display import Display
from pipespan.report.blocks import Block, Cell, Chart, Column, Section, Sheet, Table, Text
from pipespan.results.allowable import AllowableSpan, Limit
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.span import SHORTCUT_CHECKS, UNSAFE_DIFFERENCE
from pipespan.wording import kp_ranges, listing, named, sentence

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_METHOD = (
    "Each length is the longest before the first failure, for a single span on level shoulders, and was confirmed by "
    "a finite element run. Spans that are close enough to interact can fail at a shorter length."
)


def summary(results: Results) -> list[Block]:
    """The lengths and what governs them, and after a design the first failure of each check."""
    if results.allowable_spans is None:
        return []
    spans, display = results.allowable_spans.spans, Display(results.case.units)
    blocks: list[Block] = [_lengths(spans), *_notes(results, spans, display)]
    return blocks + [_first_failures(span, display) for span in spans if span.checks]


def section(results: Results) -> Section | None:
    """The summary, the charts against gap and depth, and the checks at each length."""
    if results.allowable_spans is None:
        return None
    spans, display = results.allowable_spans.spans, Display(results.case.units)
    blocks: list[Block] = [Text(_METHOD), *summary(results)]
    for zone in dict.fromkeys(span.place for span in spans):
        swept = [span for span in spans if span.place == zone and span.by_gap]
        if any(limits.fe.length for span in swept for limits in (*span.by_gap, *span.by_depth)):
            caption = (
                f"Allowable span in zone {zone} against gap and against depth, with the other at its value in the "
                "table. A ring marks the zone's answer. Where no failure or no pass was found, there is no point."
            )
            blocks.append(Chart(caption, partial(_draw, swept), 3.4))
    if not any(span.checks for span in spans):
        more = "pipespan design span adds the first failure of every check, and charts against gap and depth."
        return Section("Allowable spans", [*blocks, Text(more, "muted")])
    for span in spans:
        if span.length:
            title = f"Checks at {display.quantity(span.length, 'm')}: {span.phase}, zone {span.place}"
            blocks.append(Sheet(title, span.at_length))
    return Section("Allowable spans", blocks)


def _lengths(spans: Sequence[AllowableSpan]) -> Table:
    columns = (
        *(Column("Phase"), Column("Zone"), _length_column("Length, FE", spans), Column("Governed by")),
        *(_length_column("Closed form", spans), Column("Gap", "m", 2, spare=1), Column("Depth", "m", 1, spare=2)),
        *(Column("KP", "km", 3, spare=4), Column("Axial force", "kN", 0, spare=3)),
    )
    return Table("Allowable spans", columns, [_row(span) for span in spans])


def _row(span: AllowableSpan) -> list[Cell]:
    fe, at = span.limits.fe, span.limits.fe.conditions
    title = fe.check.formula.title if fe.check else None
    if fe.check and fe.check.verdict == Verdict.NOT_ASSESSED:
        title = f"{title}, not assessed"
    zone = f"{span.zone}, {kp_ranges(span.extents, 2)}" if span.extents else span.zone
    return [span.phase, zone, span.length, title, span.limits.dnv.length, at.gap, at.depth, at.kp, span.force]


def _why(limit: Limit, display: Display) -> str:
    if limit.passes_up_to is None:
        return str(limit.reason)
    beyond = f"and then {limit.check.reason}" if limit.check else "the search's bound"
    return f"no failure up to {display.quantity(limit.passes_up_to, 'm')}, {beyond}"


def _length_column(header: str, spans: Sequence[AllowableSpan]) -> Column:
    return Column(header, "m", 2 if any((span.length or np.inf) < 10 for span in spans) else 1)


def _notes(results: Results, spans: Sequence[AllowableSpan], display: Display) -> Iterator[Text]:
    yield from _without_length(spans, display)
    limits = [span.limits.fe.check for span in spans if span.length]
    for cause in dict.fromkeys(check.cause for check in limits if check and check.verdict == Verdict.NOT_ASSESSED):
        yield Text(sentence(f"a longer span would not be assessed, since {cause}"), "muted", verbose=True)
    for span in spans:
        place, fe, dnv = f'Phase "{span.phase}", zone {span.place}', span.length, span.limits.dnv.length
        if fe is None:
            continue
        if dnv and dnv > fe * (1 + UNSAFE_DIFFERENCE):
            excess = f"{place}: the closed form allows {dnv / fe - 1:.0%} more, which is the unsafe side."
            yield Text(excess, "warning", verbose=True)
        own = [found for found in results.phases[span.phase].spans if span.holds_for(found)]
        if short := [found.id for found in own if found.length <= fe and found.verdict == Verdict.FAIL]:
            cause = "The length holds for a single span on level shoulders"
            cause += ", not for one that interacts, carries a load or ends on a support"
            yield Text(f"{place}: shorter than allowed, and yet failing: {listing(short)}. {cause}.", "warning")


def _without_length(spans: Sequence[AllowableSpan], display: Display) -> Iterator[Text]:
    """One warning for all the zones of a phase that have the same reason."""
    zones = defaultdict(list)
    for span in spans:
        if span.length is None:
            cure = " Raise allowable_span.greatest_length to search further." if span.limits.fe.check is None else ""
            zones[span.phase, f"{_why(span.limits.fe, display)}.{cure}"].append(span.place)
    for (phase, why), names in zones.items():
        place = named("zone", names)
        yield Text(f'Phase "{phase}" has no allowable length in {place}: {why}', "warning")


def _first_failures(span: AllowableSpan, display: Display) -> Table:
    deciding = {check.name for check in span.at_length}
    rows: list[list[Cell]] = []
    for name, limits in sorted(span.checks.items(), key=lambda item: item[1].fe.length or np.inf):
        aside = "fatigue takes its place" if name in SHORTCUT_CHECKS else "sets no verdict"
        notes = ["governs"] if name == span.governed_by else [aside] * (name not in deciding)
        if limits.fe.length is None:
            notes.append(_why(limits.fe, display))
        elif limits.dnv.length is None:
            notes.append(f"closed form: {_why(limits.dnv, display)}")
        rows.append(
            [span.titles[name], limits.fe.length, limits.dnv.length, limits.fe.conditions.gap, "; ".join(notes)]
        )
    lengths = (_length_column(header, [span]) for header in ("FE", "Closed form"))
    columns = (Column("Check"), *lengths, Column("Gap", "m", 2), Column("Note"))
    return Table(f"Longest span before each check first fails: {span.phase}, zone {span.place}", columns, rows)


def _draw(spans: Sequence[AllowableSpan], figure: "Figure", display: Display) -> None:
    both = figure.subplots(1, 2, sharey=True)
    for axes, name in zip(both, ("gap", "depth"), strict=True):
        for number, span in enumerate(spans):
            sweep, colour = span.by_gap if name == "gap" else span.by_depth, f"C{number % 10}"
            across = display.scale([getattr(limits.fe.conditions, name) for limits in sweep], "m")
            fe, dnv = display.scale([(one.fe.length or np.nan, one.dnv.length or np.nan) for one in sweep], "m").T
            axes.plot(across, fe, ".-", color=colour, label=f"{span.phase}, FE".replace("$", r"\$").lstrip("_"))
            axes.plot(across, dnv, "--", color=colour, linewidth=1, label=None if number else "closed form (dashed)")
            answer = display.scale([getattr(span.limits.fe.conditions, name), span.length or np.nan], "m")
            axes.plot(*answer, "o", color=colour, markersize=9, fillstyle="none")
        axes.set_xlabel(display.heading(name.capitalize(), "m"))
    both[0].set_ylabel(display.heading("Allowable span", "m"))
    figure.legend(*both[0].get_legend_handles_labels(), loc="outside upper center", ncols=min(len(spans) + 1, 5))
