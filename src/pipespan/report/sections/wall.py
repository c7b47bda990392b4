"""The wall checks and the least wall, in the terminal and in the report."""

from collections.abc import Iterator

from pipespan.display import Display
from pipespan.report.blocks import UTILISATION, Block, Column, Section, Sheet, Table, Text, detail
from pipespan.report.sections.own_pipe import own_verdict
from pipespan.results.case import Results
from pipespan.results.check import Verdict, governing, worst_of_each
from pipespan.results.wall import WallChecks, WallDesign, WallResults
from pipespan.wording import kp_ranges, sentence

_WALL = ("mm", 2)


def summary(results: Results) -> list[Block]:
    """The checks on the case's wall, and the least wall."""
    if results.wall is None:
        return []
    display = Display(results.case.units)
    checks = detail(_checks(_own(results.wall), results.wall.checks, display))
    design = [*_headlines(results.wall.design, display), *_by_section(results.wall, display)]
    return [*checks, Text("Wall design", "heading"), *design]


def _own(found: WallResults) -> str:
    return "all sections, of which the worst has this wall" if found.sections else "the case's wall"


def _by_section(found: WallResults, display: Display) -> Iterator[Block]:
    if not found.sections:
        return
    columns = (Column("Section"), Column("Wall", *_WALL), Column("Worst check"), UTILISATION, Column("Verdict"))
    rows = []
    for one in found.sections:
        worst, need, chosen = (
            governing(check for _, check in one.checks.each()),
            one.design.governing,
            one.design.chosen,
        )
        least = display.rounded_up(need.wall_thickness, *_WALL) if need and need.wall_thickness else None
        own = (*((worst.formula.title, worst.utilisation) if worst else (None, None)), one.checks.verdict)
        rows.append(
            (kp_ranges(one.extents), one.checks.wall_thickness, *own, least, chosen.wall_thickness if chosen else None)
        )
    yield Text("That is for the section which needs most. A least wall leaves out any corrosion_loss.", "muted")
    yield Table(
        "The wall of each section", (*columns, Column("Least wall", *_WALL), Column("Next listed", *_WALL)), rows
    )


def answer(results: Results) -> list[Block]:
    """What `design wall` prints: the verdict on the case's own wall, and then the design."""
    if results.wall is None:
        return []
    own, display = results.wall.checks, Display(results.case.units)
    name = f"The case's own wall, {display.quantity(own.wall_thickness, *_WALL)},"
    verdict = own_verdict(name, own.verdict, (check for _, check in own.each()))
    return [verdict, *_design(results.wall.design, display), *_by_section(results.wall, display)]


def _design(design: WallDesign, display: Display) -> list[Block]:
    """The answer, what each check needs, and the checks on the chosen wall."""
    rows = [
        (
            need.title,
            need.phase,
            need.wall_thickness and display.rounded_up(need.wall_thickness, *_WALL),
            need.reason or "",
        )
        for need in design.needs
    ]
    columns = (Column("Check"), Column("Phase"), Column("Wall", *_WALL), Column("Note"))
    blocks: list[Block] = [*_headlines(design, display), Table("Least nominal wall for each check", columns, rows)]
    return blocks + list(_checks("the chosen wall", design.chosen, display) if design.chosen else ())


def section(results: Results) -> Section | None:
    """Both, and the calculation of each check in its worst phase."""
    found = results.wall
    if found is None:
        return None
    display = Display(results.case.units)
    blocks: list[Block] = [
        Text("Each check is made along the whole line, and is shown where it is worst."),
        *_checks(_own(found), found.checks, display),
        *_sheets(found.checks),
        Text("Wall design", "heading"),
        *_design(found.design, display),
        *_by_section(found, display),
    ]
    worst, chosen = found.design.governing, found.design.chosen
    if worst and chosen and abs(chosen.wall_thickness - found.checks.wall_thickness) > 1e-7:
        blocks.append(
            Sheet(f"Governing check on the chosen wall: {worst.phase}", [chosen.phases[worst.phase][worst.check]])
        )
    return Section("Wall thickness", blocks)


def _headlines(design: WallDesign, display: Display) -> Iterator[Text]:
    worst, chosen, least = design.governing, design.chosen, 0.0
    if worst and worst.wall_thickness:
        limit = f" (in a thinner one, {worst.reason})" if worst.reason else ""
        least = display.rounded_up(worst.wall_thickness, *_WALL)
        wall = display.quantity(least, *_WALL)
        yield Text(f'Least wall: {wall}, set by "{worst.title}" in phase "{worst.phase}"{limit}.')
    if chosen is None:
        yield Text(f"No wall is chosen, since {design.reason}.", "warning")
        return
    outcome = "passes every check" if chosen.verdict == Verdict.PASS else "does not pass every check"
    listed = display.quantity(max(chosen.wall_thickness, least), *_WALL)
    yield Text(f"Next listed wall: {listed}, which {outcome}.", chosen.verdict)
    if chosen.bore and chosen.bore.demand:
        size = design.outer_diameter and display.quantity(design.outer_diameter, "mm", 1)
        pipe = f"the least standard outer diameter is {size}" if size else "no standard pipe is large enough"
        yield Text(f"The flow needs a bore of {display.quantity(chosen.bore.demand, 'mm', 1)}; with that wall, {pipe}.")


def _checks(name: str, found: WallChecks, display: Display) -> Iterator[Block]:
    """Each check in its worst phase, then why any does not pass."""
    columns = (Column("Check"), Column("Worst phase"), Column("Depth", "m", 1), Column("Demand"), Column("Capacity"))
    rows = [
        (
            check.formula.title,
            phase,
            check.value("h"),
            *(None if v is None else display.quantity(v, check.formula.unit) for v in (check.demand, check.capacity)),
            check.utilisation,
            "information" if check.formula.informative else check.verdict,
        )
        for phase, check in worst_of_each(found.each()).values()
    ]
    title = f"Checks on {name}, {display.quantity(found.wall_thickness, *_WALL)}"
    yield Table(title, (*columns, UTILISATION, Column("Verdict")), rows)
    open_ = (c for _, c in found.each() if c.is_obstacle)
    for reason in dict.fromkeys(check.reason or f"{check.formula.title}: {check.formula.advice}" for check in open_):
        yield Text(sentence(reason))


def _sheets(found: WallChecks) -> Iterator[Sheet]:
    worst = worst_of_each(found.each()).values()
    for phase in dict.fromkeys(phase for phase, _ in worst):
        title = f"Wall checks that are worst in {phase}" if phase else "Bore"
        yield Sheet(title, [check for name, check in worst if name == phase])
