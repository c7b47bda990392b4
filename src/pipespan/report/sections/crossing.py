"""The designed crossings, in the terminal and the report."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from pipespan.display import Display
from pipespan.report.blocks import UTILISATION, Block, Cell, Chart, Column, Section, Table, Text
from pipespan.report.charts import SERIES, legend_above
from pipespan.report.charts.profile import Extent, draw_profile
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.crossing import CrossingResult, Finding, Layout, Variation
from pipespan.results.phase import PhaseResult
from pipespan.wording import counted, kp_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# How much pipe the picture shows beyond the outer supports.
_BEYOND = 35.0
_METHOD = (
    "Sets of supports were taken in order of their concrete. A beam formula found the spacings that leave each the "
    "most margin, and the first set to pass a finite element run, with settlement, is the answer. The rest of this "
    "report is the run of the whole route on those supports, but its list of inputs is the case file as it was "
    "given. The layout as built, and each trial of a tolerance, is a run of its crossing alone."
)


def summary(results: Results) -> list[Block]:
    """Each crossing's answer, its supports, its checks beside those as built, and how it takes the tolerances."""
    crossings = results.crossing_design.crossings if results.crossing_design else ()
    return [block for crossing in crossings for block in _answer(results, crossing)]


def section(results: Results) -> Section | None:
    """The summary, with a picture of each crossing and every trial of the tolerances."""
    if results.crossing_design is None:
        return None
    blocks: list[Block] = [Text(_METHOD)]
    solved = [phase for phase in results.phases.values() if phase.lines]
    for crossing in results.crossing_design.crossings:
        blocks += _answer(results, crossing)
        for phase in solved[-1:]:
            blocks.append(
                Chart(f'Over {crossing.name}, in phase "{phase.name}".', partial(_draw, crossing, phase), 2.4)
            )
        blocks += [_trials(crossing)] * bool(crossing.variations)
    return Section("Crossing layout", blocks)


def _answer(results: Results, crossing: CrossingResult) -> Iterator[Block]:
    display, layout = Display(results.case.units), crossing.layout
    yield Text(f"Over {crossing.name}, at {kp_text(crossing.kp)}", "heading")
    if crossing.verdict == Verdict.PASS:
        yield Text(f"Use {_described(layout, display)}.", Verdict.PASS)
    elif crossing.verdict == Verdict.FAIL:
        yield Text(f"No layout was found that passes. The closest has {_described(layout, display)}.", Verdict.FAIL)
    elif crossing.rests_on_tolerances:
        cure = (
            "offer other heights or a larger foundation"
            if crossing.hold_tolerances
            else "remove hold_tolerances = false"
        )
        yield Text(
            f"The layout of {_described(layout, display)}, passes as drawn, but not within its tolerances. In "
            f"[crossing_design], {cure}, or give tighter tolerances if the supports can be set to them.",
            crossing.verdict,
        )
    else:
        yield Text(f"No check fails on {_described(layout, display)}, but not all are shown to pass.", crossing.verdict)
    yield from (Text(_obstacle(finding)) for finding in layout.worst if finding.check.verdict != Verdict.PASS)
    if any(support.fastened for support in layout.supports):
        clamp = (
            "Each support needs a clamp in which the pipe can turn, since the pipe's weight alone would not hold it."
        )
        yield Text(clamp, "warning")
    if built := crossing.as_built:
        yield Text(f"As built: {_described(built, display)}. Verdict: {built.verdict}.")
    if crossing.variations:
        yield Text(_tolerances(crossing.variations, layout.verdict, display))
    searched = f"{crossing.screened:,} of {counted(crossing.possible, 'set')} of supports were screened"
    yield Text(f"{searched}, and {counted(crossing.solved, 'layout')} run in full.", "muted")
    yield _supports(results, crossing)
    yield _checks(crossing)


def _described(layout: Layout, display: Display) -> str:
    concrete = "" if layout.volume is None else f" with {display.quantity(layout.volume, 'm^3', 1)} of concrete"
    clearance = "" if layout.clearance is None else f", for a clearance of {display.quantity(layout.clearance, 'm', 3)}"
    return f"{counted(len(layout.supports), 'support')}{concrete}{clearance}"


def _where(finding: Finding) -> str:
    return finding.subject if finding.phase == "all" else f"{finding.subject}, {finding.phase}"


def _obstacle(finding: Finding) -> str:
    check = finding.check
    outcome = "fails" if check.verdict == Verdict.FAIL else "is not assessed"
    why = check.reason or "; ".join(check.notes)
    if not check.reason and check.utilisation is not None:
        why = f"its utilisation is {Display().number(check.utilisation, '', 2)}"
    return f"{check.formula.title} {outcome} ({_where(finding)}): {why or check.formula.advice}."


def _tolerances(variations: tuple[Variation, ...], drawn: Verdict, display: Display) -> str:
    parts = []
    for change, unit in (("height", "mm"), ("position", "m")):
        if tried := [variation for variation in variations if variation.change == change]:
            failing = [v.layout for v in tried if v.layout.verdict not in (Verdict.PASS, drawn)]
            causes = dict.fromkeys(layout.worst[0].check.formula.title.lower() for layout in failing)
            count = f"{len(failing)} of {len(tried)} trials fail ({', '.join(causes)})" if failing else "no trial fails"
            parts.append(f"with the {change} off by {display.quantity(abs(tried[0].amount), unit)}, {count}")
    return f"Tolerances: {'; '.join(parts)}."


def _supports(results: Results, crossing: CrossingResult) -> Table:
    assert results.foundations is not None
    rows: list[list[Cell]] = []
    for support in crossing.layout.supports:
        found = results.foundations.support(support.id)
        reactions = [load.reaction for load in found.phases.values()]
        settled = found.whole_settlement
        extremes = (min(reactions, default=None), max(reactions, default=None))
        rows.append(
            [support.id, support.kp, support.kp - crossing.kp, found.height, found.foundation, settled, *extremes]
        )
    columns = (
        *(Column("Support"), Column("KP", "km", 4), Column("Offset", "m", 1), Column("Height", "m", 3)),
        *(
            Column("Foundation"),
            Column("Settles", "mm", 0),
            Column("Least load", "kN", 1),
            Column("Greatest load", "kN", 1),
        ),
    )
    return Table(f"Supports over {crossing.name}", columns, rows)


def _checks(crossing: CrossingResult) -> Table:
    built = {finding.check.name: finding.check for finding in crossing.as_built.worst} if crossing.as_built else {}
    columns = [Column("Check"), Column("Worst at"), UTILISATION, Column("Verdict")]
    columns += [Column("Util. as built", digits=2), Column("As built")] * bool(built)
    rows = []
    for finding in crossing.layout.worst:
        check, before = finding.check, built.get(finding.check.name)
        row: list[Cell] = [check.formula.title, _where(finding), check.utilisation, check.verdict]
        rows.append([*row, *((before.utilisation, before.verdict) if before else (None, None))][: len(columns)])
    return Table(f"Checks over {crossing.name}", columns, rows)


def _trials(crossing: CrossingResult) -> Table:
    columns = (
        *(Column("Support"), Column("Change"), Column("By", "m", 3), Column("Clearance", "m", 3)),
        *(Column("Governing check"), Column("At"), UTILISATION, Column("Verdict")),
    )
    rows: list[list[Cell]] = []
    for change, ids, amount, layout in crossing.variations:
        worst, moved = layout.worst[0], ids[0] if len(ids) == 1 else "all"
        governing = (worst.check.formula.title, _where(worst), worst.check.utilisation)
        rows.append([moved, change, amount, layout.clearance, *governing, layout.verdict])
    return Table(f"Tolerances over {crossing.name}", columns, rows)


def _draw(crossing: CrossingResult, phase: PhaseResult, figure: "Figure", display: Display) -> None:
    built = [s for s in crossing.as_built.supports if s.height is not None] if crossing.as_built else []
    reach = max(abs(support.kp - crossing.kp) for support in (*crossing.layout.supports, *built)) + _BEYOND
    axes, line = figure.add_subplot(), phase.lines[0]
    extent = Extent(phase, line, crossing.kp - reach, crossing.kp + reach, crossing.kp)
    if built:
        tops = [line.seabed[line.kp.searchsorted(s.kp)] + s.height for s in built]
        across = extent.across([support.kp for support in built], display)
        axes.plot(
            across, display.scale(tops, "m"), "v", color=SERIES[1], ms=4, label="Tops as built, before settlement"
        )
    draw_profile(axes, extent, display)
    axes.set_xlabel(display.heading("Distance from the crossing", "m"))
    legend_above(axes, 3)
