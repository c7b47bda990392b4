"""The case file as a whole."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from pipespan.inputs.case.allowable import AllowableTables, build_allowable
from pipespan.inputs.case.analysis import AnalysisKeys, build_coefficients, build_settings
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.crossing import CrossingTables, build_crossing
from pipespan.inputs.case.fatigue import FatigueTables, build_fatigue, build_fatigue_bound
from pipespan.inputs.case.foundations import FoundationsTables, build_foundations
from pipespan.inputs.case.keys import REQUIRED, OneOrMore, Table, key
from pipespan.inputs.case.listing import ListingKeys
from pipespan.inputs.case.loads import LoadKeys, build_loads
from pipespan.inputs.case.noise import with_noise
from pipespan.inputs.case.phases import PhaseKeys, build_phases
from pipespan.inputs.case.pipe import PipeKeys, build_pipe
from pipespan.inputs.case.plan import PlanKeys, build_plan, check_plan
from pipespan.inputs.case.profile_quality import question_profile
from pipespan.inputs.case.report import ReportKeys, build_document
from pipespan.inputs.case.risk import RiskTables, build_risk
from pipespan.inputs.case.route import CrossedKeys, RouteKeys, SupportKeys, build_crossed, build_route, build_supports
from pipespan.inputs.case.sea import SeaKeys, ZoneKeys, build_sea, build_zones, require_currents_under_water
from pipespan.inputs.case.sections import SectionKeys, build_sections
from pipespan.inputs.case.soil import SoilKeys, build_soils
from pipespan.inputs.case.spans import SpanKeys, SurveyKeys, build_spans, check_given_modes, check_given_phase
from pipespan.inputs.case.stability import StabilityTables, build_stability
from pipespan.inputs.case.supports import SupportDesignTables, build_support_design
from pipespan.inputs.case.surveyed import Surveyed
from pipespan.inputs.case.wall import WallTables, build_wall
from pipespan.inputs.span_edits import edited_spans
from pipespan.model.case import Case
from pipespan.model.phase import AlongKp


class PipelineTables(Table):
    """The tables that describe the pipeline itself."""

    format: Literal[1] | None = key(None, "The version of the file's format. Default: 1.")
    title: str | None = key(None, "Heads the results. Default: the file's name.")
    pipe: PipeKeys = key(REQUIRED, "The steel pipe and its coatings.")
    sections: Annotated[tuple[SectionKeys, ...], OneOrMore] = key((), "Stretches in which the pipe differs.")
    loads: Annotated[tuple[LoadKeys, ...], OneOrMore] = key((), "Clamps, anodes, mattresses and cover.")
    sea: SeaKeys = key({}, "The water.")
    soil: Annotated[tuple[SoilKeys, ...], OneOrMore] = key(REQUIRED, "The seabed.", min_length=1)
    metocean: Annotated[tuple[ZoneKeys, ...], OneOrMore] = key((), "Waves and current, by zone.")
    phases: Annotated[tuple[PhaseKeys, ...], OneOrMore] = key(
        REQUIRED, "The phases, in order.", min_length=1, max_length=50
    )
    analysis: AnalysisKeys = key({}, "How the analysis is made.")
    spans: Annotated[tuple[SpanKeys, ...], OneOrMore] = key((), "Surveyed spans.")
    survey: Annotated[tuple[SurveyKeys, ...], OneOrMore] = key((), "A table of surveyed spans, or one for each survey.")
    listing: Annotated[tuple[ListingKeys, ...], OneOrMore] = key((), "A pipe survey's levels, or one for each survey.")
    route: RouteKeys | None = key(None, "The seabed that the pipe is laid on.")
    supports: Annotated[tuple[SupportKeys, ...], OneOrMore] = key((), "Supports.")
    crossed: Annotated[tuple[CrossedKeys, ...], OneOrMore] = key((), "Crossed pipelines and cables.")
    coefficients: dict[str, Any] | None = key(None, "Overrides of the unconfirmed coefficients, by name.")
    report: ReportKeys = key({}, "How results are shown, and the report's title block.")


# Pydantic lists the keys of the last base first.
class CaseKeys(
    RiskTables,
    SupportDesignTables,
    AllowableTables,
    WallTables,
    StabilityTables,
    CrossingTables,
    FoundationsTables,
    FatigueTables,
    PipelineTables,
):
    """A pipespan case file."""


def build_case(keys: CaseKeys, context: Context) -> Case:
    """The model. Each assessment's data is checked against what has been built before it."""
    # Beside a listing, [route] may say how the pipe moves in plan, and no more.
    routed = keys.route and keys.route.model_fields_set - set(PlanKeys.model_fields)
    given = {"route": routed, "survey": keys.survey, "spans": keys.spans}
    if keys.listing and (other := next((name for name, found in given.items() if found), None)):
        cure = "Give `ends` in [listing]." if routed == {"ends"} and other == "route" else "Remove one of them."
        raise context.error(other, f"cannot go with a listing, which gives the route and its spans. {cure}")
    tables = Surveyed(keys.survey, keys.listing, context)
    case = _build_pipeline(keys, tables, context)
    case = replace(case, sections=build_sections(keys.sections, keys.pipe, case, context))
    case = replace(case, loads=build_loads(keys.loads, case, context))
    _check_needs_no_kp(keys, case, context)
    check_given_modes(case.spans, case.analysis.verdict_from, context)
    check_given_phase(case, context)
    case = with_noise(question_profile(case, context), keys.route.noise if keys.route else None, context)
    case = tables.completed(
        case, lambda table: build_spans((), table, case.sea, case.metocean, keys.analysis.span_ends, context)
    )
    if keys.route and case.route:
        known = any("ends" in table.model_fields_set for table in (keys.route, *keys.listing))
        plan = build_plan(keys.route, case.route.kp[0], case.route.kp[-1], known, context)
        case = replace(case, route=replace(case.route, plan=plan))
    check_plan(keys.soil, case, context)
    case = replace(
        case, fatigue=build_fatigue(keys, case, context), fatigue_bound=build_fatigue_bound(keys, case, context)
    )
    case = replace(case, foundations=build_foundations(keys, case, context))
    case = replace(case, crossing_design=build_crossing(keys, case, context))
    case = replace(case, stability=build_stability(keys, case, context))
    case = replace(case, wall=build_wall(keys, case, context))
    case = replace(case, allowable_span=build_allowable(keys, case, context))
    case = replace(case, support_design=build_support_design(keys, case, context))
    return replace(case, risk=build_risk(keys, case, context))


def _build_pipeline(keys: CaseKeys, tables: Surveyed, context: Context) -> Case:
    surveyed = bool(keys.spans or keys.survey)
    if surveyed and keys.route is not None:
        raise context.error("route", "cannot go with surveyed spans: a route finds its own. Put them in two cases.")
    obstacles = [table.kp for table in keys.supports] + [table.kp for table in keys.crossed]
    laid = not surveyed and bool(keys.route or keys.listing or obstacles)
    coefficients = build_coefficients(keys.coefficients or {}, context)
    sea = build_sea(keys.sea)
    exposure = keys.fatigue.exposure if keys.fatigue else None
    phases = build_phases(keys.phases, sea, keys.analysis.safety_class, context, exposure=exposure)
    zones = build_zones(keys.metocean, context)
    spans = edited_spans(build_spans(keys.spans, tables.latest, sea, zones, keys.analysis.span_ends, context), context)
    route = tables.outline or (build_route(keys.route or RouteKeys(), obstacles, sea, context) if laid else None)
    _check_axial_forces(keys, laid, surveyed, context)
    if spans or route:
        deepest = -float(route.elevation.min()) if route else max(span.depth for span in spans)
        require_currents_under_water(zones, max(deepest, sea.depth or 0.0), context)
    return Case(
        title=keys.title or context.path.stem,
        pipe=build_pipe(keys.pipe, context),
        sea=sea,
        soils=build_soils(keys.soil, coefficients, context, solved=surveyed or laid),
        phases=phases,
        analysis=build_settings(keys.analysis),
        metocean=zones,
        spans=spans,
        route=route,
        supports=build_supports(keys.supports, route, spans, phases, context),
        crossed=build_crossed(keys.crossed, route, context),
        coefficients=coefficients,
        units=keys.report.units,
        document=build_document(keys.report),
    )


def _check_needs_no_kp(keys: CaseKeys, case: Case, context: Context) -> None:
    """Spans from a table with no KP have made-up ones, so nothing else may go by KP."""
    by_kp = {
        "spans": keys.spans,
        "supports": case.supports,
        "sections": case.sections,
        "loads": case.loads,
        "soil": case.soils[1:],
        "metocean": [zone for zone in keys.metocean if zone.model_fields_set & {"kp_start", "kp_end"}],
        "phases": [p for p in case.phases if isinstance(p.pressure, AlongKp) or isinstance(p.temperature, AlongKp)],
    }
    if context.without_kp and (name := next((name for name, found in by_kp.items() if found), None)):
        raise context.error(name, f"goes by KP, and {context.without_kp} has none. Add a column of KP to that table.")


def _check_axial_forces(keys: PipelineTables, laid: bool, surveyed: bool, context: Context) -> None:
    for number, phase in enumerate(keys.phases, 1):
        place = f"phases[{number}].effective_axial_force"
        if laid and number > 1 and phase.effective_axial_force is not None:
            raise context.error(place, "follows from the load history on a route. Give it in the first phase only.")
        if phase.effective_axial_force is None and (surveyed or (laid and number == 1 and not keys.listing)):
            origin = "an empty pipe at sea temperature with no lay tension"
            if keys.phases[0].effective_axial_force is not None:
                origin = f'phase "{keys.phases[0].name}"'
            context.assume(place, "the fully restrained value, less what sag relaxes", f"measured from {origin}")
