"""All the checks on a pipe's wall, and on its bore."""

from pipespan.assessment.wall import collapse, containment, lloyd
from pipespan.assessment.wall.points import Points
from pipespan.assessment.wall.trials import Rule, however_deep, not_asked_for
from pipespan.codes.api5l.bore import required_bore
from pipespan.model.case import Case
from pipespan.model.pipe import Pipe
from pipespan.model.wall import Throughput, WallSpec
from pipespan.results.check import Check, Formula, Symbol, by_name
from pipespan.results.wall import WallChecks

_RULES: dict[str, tuple[Rule, ...]] = {
    "f101": (
        containment.check_burst,
        containment.check_mill_test,
        containment.check_system_test,
        collapse.check_collapse,
        collapse.check_propagation,
        collapse.check_arrestor,
    ),
    "asme": (containment.check_hoop,),
    "gl": (
        lloyd.check_bending,
        lloyd.check_collapse,
        lloyd.check_combined,
        lloyd.check_propagation,
        lloyd.check_lateral_buckling,
    ),
}
# Each of these codes covers the pressure on one side of the wall only.
_OTHER_SIDE: dict[tuple[str, ...], Rule] = {
    ("asme",): not_asked_for(collapse.check_collapse),
    ("gl",): not_asked_for(containment.check_burst),
}
# A thicker wall is not the cure for these.
NOT_SIZING = (containment.check_system_test, lloyd.check_lateral_buckling)

BORE = Formula(
    "bore",
    "Bore",
    "Continuity, with the velocity limit of Asyikin (2003) or the case's own",
    "mm",
    ("sqrt(4 Q / (pi v)) <= Ds - 2 t",),
    (
        Symbol("Q", "m^3/s", "flow rate"),
        Symbol("v", "m/s", "greatest velocity"),
        Symbol("rho", "kg/m^3", "density of the contents"),
        Symbol("Ds", "mm", "outer diameter of the steel"),
        Symbol("t", "mm", "nominal wall"),
    ),
    "the bore is too small for the flow: it needs a larger pipe",
)


def rules(spec: WallSpec) -> list[Rule]:
    """Those of the codes that the case asks for, and one for any pressure that they leave out."""
    other = [_OTHER_SIDE[spec.codes]] if spec.codes in _OTHER_SIDE else []
    return [*(rule for code in spec.codes for rule in _RULES[code]), *other]


def check_wall(case: Case, spec: WallSpec) -> WallChecks:
    """The checks on the case's pipe in each phase."""
    phases = {}
    for phase in case.phases:
        points = Points(case, spec, phase)
        phases[phase.name] = by_name(*filter(None, (however_deep(rule, points) for rule in rules(spec))))
    bore = _check_bore(case.pipe, spec.throughput) if spec.throughput else None
    return WallChecks(case.pipe.wall_thickness, phases, bore)


def _check_bore(pipe: Pipe, flow: Throughput) -> Check:
    constant = flow.velocity_constant
    return BORE.check(
        required_bore(flow.flow_rate, flow.greatest_velocity),
        pipe.outer_diameter - 2 * pipe.wall_thickness,
        [f"v = {constant:g} / rho^(1/3), in ft/s and lb/ft^3"] if constant else [],
        Q=flow.flow_rate,
        v=flow.greatest_velocity,
        rho=flow.density,
        Ds=pipe.outer_diameter,
        t=pipe.wall_thickness,
    )
