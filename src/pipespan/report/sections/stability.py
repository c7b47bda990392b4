"""On-bottom stability, in the terminal and in the report."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING

from pipespan.assessment.stability.place import THEORY_NAMES
from pipespan.display import Display
from pipespan.report import stretches
from pipespan.report.blocks import (
    CLOSEST_ROWS,
    TERMINAL_ROWS,
    UTILISATION,
    Block,
    Cell,
    Chart,
    Column,
    Section,
    Sheet,
    Table,
    Text,
    detail,
    left_out,
)
from pipespan.report.charts import SERIES, legend_above, limit_line
from pipespan.report.sections import concrete
from pipespan.results.case import Results
from pipespan.results.check import Check, Verdict
from pipespan.results.stability import Place, StabilityResults
from pipespan.wording import listing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CHECKS = {
    "morison": "Morison",
    "f109_sliding": "F109\nsliding",
    "f109_lifting": "F109\nlift",
    "flotation": "Floating",
    "sinking": "Sinking",
}
_TERMS = (
    *(Column("H", "m", 2), Column("T", "s", 2), Column("L", "m", 1), Column("theta", "deg", 0)),
    *(Column(name, "m/s", 2) for name in ("u", "Uc")),
    *(Column(name, "N/m", 0) for name in ("F_D", "F_I", "F_L")),
)
_METHODS = {
    "both": "Both lateral methods set the verdict.",
    "morison": "The Morison method sets the lateral verdict; F109 is shown for comparison.",
    "f109": "F109 sets the lateral verdict; the Morison method is shown for comparison.",
}


def summary(results: Results) -> list[Block]:
    """The places that do not pass, or else those closest to their limits."""
    found = results.stability
    if found is None:
        return []
    ordered = sorted(found.places, key=_severity, reverse=True)
    open_ = [place for place in ordered if place.verdict != Verdict.PASS]
    shown = open_[:TERMINAL_ROWS] or ordered[:CLOSEST_ROWS]
    title = "where it does not pass, worst first" if open_ else "closest to its limits"
    blocks: list[Block] = [_utilisations(f"On-bottom stability of the case's pipe, {title}: utilisations", shown)]
    blocks += left_out(len(open_), len(shown), "such places", "results.json")
    blocks += [_legend(results), *_advice(found)[:TERMINAL_ROWS], *_raised(found)]
    return [*detail(blocks), *concrete.brief(results)]


def section(results: Results) -> Section | None:
    """The checks side by side, the waves, the concrete design, and the calculation of each check where it is worst."""
    found = results.stability
    if found is None:
        return None
    by_phase = {phase.name: [p for p in found.places if p.phase == phase.name] for phase in results.case.phases}
    blocks: list[Block] = [
        Text(
            "The case's own pipe is checked in each stretch at its least depth, under the waves and the current of the "
            "phase's storm together. The Morison method takes one regular wave. F109 takes the largest oscillation of "
            "the storm and allows no movement at all, so it usually asks for more weight."
        ),
        _legend(results),
        *_advice(found),
    ]
    if len(found.places) > len(by_phase):
        caption = "Lateral utilisation of the case's pipe: Morison in solid lines, and F109's sliding in dashed ones."
        blocks.append(Chart(caption, partial(_draw, by_phase)))
    blocks += [_utilisations(f"Utilisations: {phase}", places, with_phase=False) for phase, places in by_phase.items()]
    blocks += [_waves(found.places), *_raised(found), *concrete.report_blocks(results)]
    blocks += [Text("Calculations for the case's pipe", "heading"), *_sheets(found)]
    return Section("On-bottom stability", blocks)


def _severity(place: Place) -> tuple[int, float]:
    return place.governing.severity if place.governing else (1, 0.0)


def _legend(results: Results) -> Text:
    method = _METHODS[results.case.stability.method] if results.case.stability else ""
    sand = " Sand is checked for sinking as if it had liquefied." * any(s.family == "sand" for s in results.case.soils)
    return Text(f"{method} A value in brackets sets no verdict.{sand}", "muted")


def _utilisations(title: str, places: Sequence[Place], with_phase: bool = True) -> Table:
    columns = [*stretches.COLUMNS, *[Column("Phase")] * with_phase, Column("Wave theory")]
    columns += [*(Column(header, digits=2) for header in _CHECKS.values()), Column("Verdict")]
    rows = [
        [
            *stretches.cells(place.stretch),
            *[place.phase] * with_phase,
            _theory(place),
            *(_utilisation(place, name) for name in _CHECKS),
            place.verdict,
        ]
        for place in places
    ]
    return Table(title, columns, rows)


def _theory(place: Place) -> Cell:
    return THEORY_NAMES[place.wave.theory] + ", breaking" * place.wave.breaking if place.wave else None


def _utilisation(place: Place, name: str) -> Cell:
    check = place.checks.get(name)
    if check is None or check.demand is None:
        return None
    shown = "fails" if check.utilisation is None else check.utilisation
    if not check.formula.informative:
        return shown
    return f"({shown})" if isinstance(shown, str) else f"({shown:.2f})"


def _advice(found: StabilityResults) -> list[Text]:
    return stretches.grouped(
        (place.stretch, check.cause) for place in found.places for check in place.checks.values() if check.is_obstacle
    )


def _waves(places: Sequence[Place]) -> Table:
    columns = [*stretches.COLUMNS, Column("Phase"), *_TERMS, Column("Weight\nneeded", "N/m", 0)]
    rows = []
    for _, phases in groupby(places, key=lambda place: place.stretch.kp_start):
        place = _worst(list(phases), "morison")
        check = place.checks["morison"]
        needed = None if check.demand == float("inf") else check.demand
        rows.append([*stretches.cells(place.stretch), place.phase, *(check.value(t.header) for t in _TERMS), needed])
    return Table("Regular wave, flow and Morison loads, in each stretch's worst phase", columns, rows)


def _worst(places: Sequence[Place], name: str) -> Place:
    """Where a check is worst, of the places at which it has numbers to show."""
    return max(places, key=lambda place: (place.checks[name].demand is not None, place.checks[name].severity))


def _raised(found: StabilityResults) -> Iterator[Block]:
    if not found.raised:
        return
    columns = (Column("Supports"), Column("Phase"), Column("From KP", "km", 3), Column("To KP", "km", 3))
    rows = [
        (listing(r.supports), r.phase, r.kp_start, r.kp_end, r.check.utilisation, r.check.verdict) for r in found.raised
    ]
    yield Table("Lateral stability on supports", (*columns, UTILISATION, Column("Verdict")), rows)
    reasons = (r.check.cause for r in found.raised if r.check.verdict != Verdict.PASS)
    yield from (Text(f"On supports: {reason}.") for reason in dict.fromkeys(reasons))


def _sheets(found: StabilityResults) -> Iterator[Sheet]:
    sheets: dict[str, list[Check]] = defaultdict(list)
    for name in _CHECKS:
        if places := [place for place in found.places if name in place.checks]:
            place = _worst(places, name)
            where = stretches.label(place.stretch)
            sheets[f"Checks that are worst in {where}: {place.phase}"].append(place.checks[name])
    yield from (Sheet(title, checks) for title, checks in sheets.items())
    if raised := max(found.raised, key=lambda raised: raised.check.severity, default=None):
        yield Sheet(f"Stability on supports {listing(raised.supports)}: {raised.phase}", [raised.check])


def _draw(by_phase: dict[str, list[Place]], figure: "Figure", display: Display) -> None:
    axes = figure.subplots()
    ends = stretches.along_route(axes, [place.stretch for place in next(iter(by_phase.values()))], display)
    greatest = 1.0
    for number, (phase, places) in enumerate(by_phase.items()):
        for name, style, label in (("morison", "-", phase), ("f109_sliding", "--", None)):
            values = [place.checks[name].utilisation for place in places]
            colour = SERIES[number % len(SERIES)]
            stretches.steps(axes, ends, values, color=colour, linestyle=style, linewidth=1.2, label=label)
            greatest = max(greatest, *(value or 0.0 for value in values))
    limit_line(axes)
    # Near the shore the loads grow so fast that they would flatten all the rest.
    axes.set_ylim(0, min(1.1 * greatest, 4.0))
    axes.set_ylabel("Utilisation")
    legend_above(axes)
