"""The clearance over a crossed line."""

from pipespan.model.layout import Crossed
from pipespan.results.check import Formula, Symbol, by_name
from pipespan.results.phase import CrossedResult
from pipespan.results.statics import SupportResult

CLEARANCE = Formula(
    "clearance",
    "Clearance",
    "DNV-ST-F101 (unconfirmed)",
    "m",
    ("required <= underside - top",),
    (
        Symbol("required", "m", "required clearance"),
        Symbol("underside", "m", "elevation of the pipe's underside"),
        Symbol("top", "m", "elevation of the crossed line's top"),
    ),
    "the pipe is too close to the crossed line: raise the supports, or bring them closer to it",
)


def crossed_result(line: Crossed, prop: SupportResult) -> CrossedResult:
    """The check, from how the pipe stands over the line as over a support."""
    required = line.required_clearance
    check = CLEARANCE.check(required, prop.gap, required=required, underside=prop.top + prop.gap, top=prop.top)
    return CrossedResult(line.id, line.kp, line.outer_diameter, prop.top, prop.gap, prop.reaction, by_name(check))
