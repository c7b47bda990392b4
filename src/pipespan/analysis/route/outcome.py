"""The results of a route in one phase: its spans, supports and clearances, and the checks along the whole pipe."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pipespan.analysis.phase_notes import phase_result
from pipespan.analysis.route.model import RouteModel
from pipespan.analysis.route.spans import SHORTEST_SPAN, route_sites, sag_below_chords
from pipespan.analysis.spans import assess_spans, static_line
from pipespan.arrays import Floats
from pipespan.assessment.spans.global_buckling import GLOBAL_BUCKLING
from pipespan.fem import mesh
from pipespan.fem.history import History
from pipespan.fem.statics import Statics
from pipespan.fem.touchdown import arches, bed_reaction, free_stretches, resting_stretches
from pipespan.mechanics.structure import Structure, soil_springs, structure_about, wave_number
from pipespan.model.layout import Crossed
from pipespan.model.section import Section
from pipespan.parallel import SERIAL, Workers
from pipespan.results.check import Check, Formula, Symbol, by_name
from pipespan.results.phase import CrossedResult, PhaseResult, RouteResult
from pipespan.results.span import SpanResult
from pipespan.results.statics import Line, SupportResult

# On a route with more spans, a short one is screened on a bound far above what the flow can excite.
_FEW_SPANS = 40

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


def route_structure(model: RouteModel, section: Section, statics: Statics) -> tuple[Structure, Floats]:
    """The pipe about its static state, and its spans (count, 2)."""
    nodes, resting, props = model.nodes, resting_stretches(statics), model.props.acting(statics)
    free = free_stretches(nodes[0], nodes[-1], resting, props[0])
    spans = free[free[:, 1] - free[:, 0] >= SHORTEST_SPAN * section.diameter]
    kp, height = mesh.stations(nodes), statics.height()
    gap = (height + model.datum - model.route.seabed(kp))[1::2]
    anchorage = np.inf if model.route.ends == "anchored" else 0.0
    sag = sag_below_chords(kp, height, spans)
    return structure_about(model.case, section, statics, resting, props, gap, sag, (anchorage, anchorage)), spans


def route_outcome(
    model: RouteModel, section: Section, history: History, notes: Sequence[str] = (), workers: Workers = SERIAL
) -> PhaseResult:
    """The phase's result."""
    case, statics = model.case, history.statics
    structure, stretches = route_structure(model, section, statics)
    elevation, seabed = statics.height() + model.datum, model.route.seabed(mesh.stations(model.nodes))
    reaction = bed_reaction(statics, seabed - elevation)
    line, checks = static_line(case, structure, "route", elevation, seabed, reaction, -seabed)
    sites, groups = route_sites(case, section, line, stretches, model.props.acting(statics)[0])
    spans = assess_spans(structure, sites, groups, len(sites) <= _FEW_SPANS, workers)
    lifted = {start: _lift_off(start, end, line) for start, end in arches(statics).tolist()}
    ends = line.kp[[0, -1]]
    inner = ends + np.array([4, -4]) / wave_number(soil_springs(case, section, ends)[:3].min(axis=0), section)
    spans = [_qualified(span, lifted.get(span.kp_start), inner) for span in spans]
    supports, crossed = resting_on(model, statics)
    loaded = [f'the pipe rests on crossed line "{c.id}" with {c.load / 1e3:,.1f} kN' for c in crossed if c.load > 0]
    return phase_result(
        case,
        section,
        float(statics.force.min()),
        spans=tuple(spans),
        lines=(line,),
        route=_route(history, line, checks),
        supports=supports,
        crossed=crossed,
        warnings=(*notes, *lifted.values(), *loaded),
    )


def resting_on(model: RouteModel, statics: Statics) -> tuple[tuple[SupportResult, ...], tuple[CrossedResult, ...]]:
    """What the supports carry and how the crossed lines are cleared. A support not yet fitted is left out."""
    props, count = model.props.results(statics, model.datum), len(model.case.supports)
    supports = tuple(support for support in props[:count] if support.top > model.route.elevation.min() - 1e3)
    return supports, tuple(map(_crossed, model.case.crossed, props[count:]))


def _crossed(line: Crossed, prop: SupportResult) -> CrossedResult:
    required = line.required_clearance
    check = CLEARANCE.check(required, prop.gap, required=required, underside=prop.top + prop.gap, top=prop.top)
    return CrossedResult(line.id, line.kp, line.outer_diameter, prop.top, prop.gap, prop.reaction, by_name(check))


def _route(history: History, line: Line, checks: dict[str, Check]) -> RouteResult:
    statics, peak = history.statics, int(np.abs(line.moment).argmax())
    return RouteResult(
        moment_max=float(abs(line.moment[peak])),
        moment_max_kp=float(line.kp[peak]),
        gap_max=float(line.gap.max()),
        effective_axial_force_min=float(statics.force.min()),
        effective_axial_force_max=float(statics.force.max()),
        weight=statics.weight * float(line.kp[-1] - line.kp[0]),
        reaction=float(statics.springs.forces(statics.shape).sum()) + statics.end_reaction(),
        end_expansion=(0.0 - float(history.slide[0]), float(history.slide[-1])),
        checks=checks,
    )


def _lift_off(start: float, end: float, line: Line) -> str:
    force = np.interp((start + end) / 2, line.kp, line.axial_force)
    return (
        f"compression lifts the pipe off the bed between KP {start / 1e3:.3f} and {end / 1e3:.3f} (effective axial "
        f"force {force / 1e3:,.0f} kN), which is the start of upheaval. Check the temperature and the lay tension"
    )


def _qualified(span: SpanResult, lift_off: str | None, inner: Floats) -> SpanResult:
    """A span that compression holds up fails. One that reaches beyond `inner` feels the route's end."""
    if lift_off and span.fe.response:
        checks = {**span.fe.checks, "global_buckling": GLOBAL_BUCKLING.failed(lift_off)}
        return replace(span, fe=replace(span.fe, checks=checks))
    if span.kp_start < inner[0] or span.kp_end > inner[1]:
        return span.unless("the span is too close to the end of the route; extend the route")
    return span
