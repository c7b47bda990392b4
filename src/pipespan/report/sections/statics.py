"""The static state along the pipe: profile, moment and axial force, and what supports and crossed lines take."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from pipespan.report.blocks import (
    TERMINAL_ROWS,
    USAGE,
    Block,
    Cell,
    Column,
    Section,
    Sheet,
    Table,
    Text,
    left_out,
    usage,
)
from pipespan.report.charts.statics import static_charts
from pipespan.results.case import Results
from pipespan.results.check import Check, Verdict, by_name
from pipespan.results.phase import PhaseResult
from pipespan.results.sliding import Sliding

_MOST_SUPPORTS, _MOST_SHEETS = 100, 3
_ROUTE_COLUMNS = (
    *(Column("Phase"), Column("Greatest moment", "kN*m", 1), Column("at KP", "km", 3), Column("Greatest gap", "m", 2)),
    *(Column(f"{extreme} axial force", "kN", 0) for extreme in ("Least", "Greatest")),
    *(Column("Weight", "kN", 1), Column("Sum of reactions", "kN", 1)),
    *(Column(f"Expansion at {end}", "mm", 0) for end in ("start", "end")),
)


def phase_summary(phase: PhaseResult) -> list[Block]:
    """The phase's checks along the pipe, its supports and its crossed lines."""
    more = left_out(len(phase.supports), TERMINAL_ROWS, "supports", "results.json")
    return [*_phase_tables(phase, TERMINAL_ROWS), *more]


def section(results: Results) -> Section | None:
    """The phases that have a static solution."""
    phases = [phase for phase in results.phases.values() if phase.lines]
    if not phases:
        return None
    introduction = Text(
        "These results hold for static load alone: weight, pressure and temperature. The axial force is the effective "
        "one, with tension positive, and a sagging moment is positive. The checks on each span add waves, current and "
        "vibration."
    )
    blocks = [introduction, _route_table(phases), *static_charts(phases), *_tables(phases), *_sheets(phases)]
    return Section("Static state along the pipe", blocks)


def _route_table(phases: Sequence[PhaseResult]) -> Block:
    rows = [
        (
            *(phase.name, route.moment_max, route.moment_max_kp, route.gap_max),
            *(route.effective_axial_force_min, route.effective_axial_force_max, route.weight, route.reaction),
            *route.end_expansion,
        )
        for phase in phases
        if (route := phase.route)
    ]
    return Table("The route as a whole, and its balance of forces", _ROUTE_COLUMNS, rows)


def _phase_tables(phase: PhaseResult, most_supports: int) -> Iterator[Table]:
    """The checks along the whole pipe, what the supports carry, and the clearances."""
    if phase.route:
        yield Table(
            f"Along the whole pipe, under static load: {phase.name}",
            (Column("Check"), Column("KP", "km", 3), *USAGE, Column("Verdict"), Column("Note")),
            [
                (check.formula.title, check.value("KP"), *usage(check), check.verdict, check.reason or "")
                for check in phase.route.checks.values()
            ],
        )
    yield Table(
        f"Supports: {phase.name}",
        (
            Column("Support"),
            Column("KP", "km", 4),
            Column("Reaction", "kN", 1),
            Column("Gap", "mm", 0),
            Column("Sideways, in the storm", "kN", 1),
            Column("State"),
            Column("Verdict"),
        ),
        [(s.id, s.kp, s.reaction, s.gap, *_hold(phase.sliding.get(s.id))) for s in phase.supports[:most_supports]],
    )
    yield Table(
        f"Crossed lines: {phase.name}",
        (
            *(Column("Line"), Column("KP", "km", 4), Column("Clearance", "m", 3), Column("Required", "m", 3)),
            *(Column("Load on it", "kN", 1), Column("Verdict")),
        ),
        [(c.id, c.kp, c.clearance, c.checks["clearance"].demand, c.load, c.verdict) for c in phase.crossed],
    )


def _hold(sliding: Sliding | None) -> tuple[Cell, Cell, Cell]:
    if sliding is None:
        return None, "the pipe does not touch it", None
    check = sliding.check
    state = "the pipe slides, and stays on it" if sliding.slides else check.notes[0] if check.notes else ""
    return sliding.force, check.reason or state, check.verdict


def _tables(phases: Sequence[PhaseResult]) -> Iterator[Block]:
    """The summary's tables, with all phases in one."""
    alike = defaultdict[tuple[str, tuple[Column, ...]], list[Sequence[Cell]]](list)
    for phase in phases:
        for table in _phase_tables(phase, _MOST_SUPPORTS):
            alike[table.title.removesuffix(f": {phase.name}"), tuple(table.columns)] += [
                (phase.name, *row) for row in table.rows
            ]
    for (title, columns), rows in alike.items():
        yield Table(title, (Column("Phase"), *columns), rows)
    yield from left_out(max(len(phase.supports) for phase in phases), _MOST_SUPPORTS, "supports")


def _sheets(phases: Sequence[PhaseResult]) -> Iterator[Block]:
    """Each check in its worst phase, and in any other in which it fails. Only the worst supports have one."""
    places = [("Along the pipe", phase.name, phase.route.checks) for phase in phases if phase.route]
    places += [(f"Over {line.id}", phase.name, line.checks) for phase in phases for line in phase.crossed]
    held = [(one, phase.name) for phase in phases for one in phase.sliding.values() if one.check.values]
    for one, name in sorted(held, key=lambda pair: (pair[0].slides, pair[0].check.severity))[-_MOST_SHEETS:]:
        places.append((f"On support {one.id}", name, by_name(one.check)))
    worst: dict[tuple[str, str], Check] = {}
    for place, _, checks in places:
        for name, check in checks.items():
            worst[place, name] = max(worst.get((place, name), check), check, key=lambda one: one.severity)
    for place, phase, checks in places:
        shown = [c for name, c in checks.items() if c.verdict == Verdict.FAIL or c is worst[place, name]]
        yield Sheet(f'{place}, in phase "{phase}"', shown)
