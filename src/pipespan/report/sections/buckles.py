"""A line that moves in plan: its buckles, its shape from above, and its trials."""

from pipespan.report.blocks import TERMINAL_ROWS, UTILISATION, Block, Column, Section, Table, Text, left_out
from pipespan.report.charts.plan import plan_charts
from pipespan.report.trials import trial_blocks
from pipespan.results.case import Results

_MOST_ROWS = 200
_COLUMNS = (
    *(Column("Phase"), Column("KP", "km", 3), Column("Amplitude", "m", 2), Column("Side")),
    *(Column("Axial\nforce", "kN", 0), Column("Least\nso far", "kN", 0), Column("Moment", "kN*m", 0)),
    *(Column("Feed-in", "m", 2), Column("Stress\nrange", "MPa", 0), UTILISATION),
)


def summary(results: Results) -> list[Block]:
    """The buckles, if there are any."""
    return _buckles(results, TERMINAL_ROWS, "results.json")


def section(results: Results) -> Section | None:
    """The phases in which the pipe may move sideways."""
    phases = [phase for phase in results.phases.values() if phase.lines and phase.lines[0].plan]
    if not phases:
        return None
    introduction = Text(
        "The pipe moves against the best estimates of friction here. A buckle's amplitude is its greatest movement "
        "since laying, its moment takes both planes together, and its feed-in is the length of pipe that it has taken "
        "up. The stress range is that of a full shutdown. The checks along the pipe are listed with the static state."
    )
    found = _buckles(results, _MOST_ROWS, "results.xlsx") or [Text("No buckle forms.")]
    trials = [
        block
        for phase in phases
        for block in trial_blocks(
            f'the checks along the pipe, phase "{phase.name}"', phase.route.trials if phase.route else ()
        )
    ]
    return Section("Lateral buckling", [introduction, *found, *plan_charts(phases), *trials])


def _buckles(results: Results, most: int, where: str) -> list[Block]:
    rows = [
        (
            *(phase.name, one.kp, one.amplitude, one.side, one.effective_axial_force, one.effective_axial_force_min),
            *(one.moment_max, one.feed_in, one.stress_range, one.utilisation),
        )
        for phase in results.phases.values()
        for one in phase.buckles
    ]
    return (
        [Table("Lateral buckles", _COLUMNS, rows[:most]), *left_out(len(rows), most, "buckles", where)] if rows else []
    )
