"""Lists what can fail in a case: its stretches, spans and crossings, each under its limit states."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from pipespan.arrays import ArrayLike
from pipespan.assessment.fatigue.damage import climate_at
from pipespan.assessment.site import Site
from pipespan.design.concrete import with_concrete
from pipespan.display import Display
from pipespan.mechanics.raised_lengths import SLIDING_ON
from pipespan.model import along
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case, Provenance
from pipespan.model.pipe import CONCRETE
from pipespan.model.risk import RiskSpec
from pipespan.model.sea import Zone
from pipespan.model.stability import Stretch
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.risk import Estimate, Reliability
from pipespan.results.span import SCREENING_CHECKS, SpanResult
from pipespan.risk.bed import Sliding
from pipespan.risk.comparison import beyond_closed_form, flattery, loosely_held, shortfall, varies
from pipespan.risk.limit_states import BUCKLING, CLEARANCE, FATIGUE, IN_A_STORM, SCREENING, STABILITY, age, reaches
from pipespan.risk.probability.variables import RandomVariable
from pipespan.risk.sampled import settled, values_at, with_one_section
from pipespan.risk.storms import LOG_RETURN_PERIOD, STORM, flat_top
from pipespan.risk.structures import ByClosedForm, ByElements, Clearance, at_the_span, site_of
from pipespan.risk.subject import CAPACITY, Subject
from pipespan.wording import kp_text

# An estimate is a subject that cannot be assessed, with the reason in its notes.
Listed = Subject | Estimate
Zones = tuple[str | None, ...]
WHOLE_ROUTE = "route"
_NOTABLE_DAMAGE = 0.01
# A trial casts doubt on a probability if it uses this much of the check, and this many times what is usually used.
_NOTABLE_USE, _WORSE_IN_A_TRIAL = 0.5, 2.0


def fatigue_capacity(case: Case) -> RandomVariable:
    """The damage on the design curve at which a weld fails: the S-N scatter times Miner's sum at failure."""
    values = case.coefficients
    scatter, miner = values["sn_log_deviation"] * math.log(10), math.sqrt(math.log1p(values["miner_variation"] ** 2))
    median = math.exp(values["sn_design_deviations"] * scatter)
    return RandomVariable("lognormal", (median, math.hypot(scatter, miner), 0.0))


def stretch_names(case: Case) -> Iterator[tuple[Stretch, str]]:
    """Each stretch of the stability check, with its name as a subject."""
    stretches = case.stability.stretches if case.stability else ()
    names = [stretch.name for stretch in stretches]
    for stretch in stretches:
        place = f" from KP {stretch.kp_start / 1e3:.3f}" if math.isfinite(stretch.kp_start) else " from the start"
        yield stretch, f"zone {stretch.name}{place * (names.count(stretch.name) > 1)}"


def stretch_subjects(case: Case, spec: RiskSpec) -> Iterator[Listed]:
    """Each stretch of the stability check that the flow reaches."""
    for stretch, name in stretch_names(case) if STABILITY in spec.limit_states else ():
        if along.is_covered(case, case.phase(spec.phase), stretch.kp_start, stretch.kp_end):
            continue
        pipe = along.of_stretch(case, stretch.kp_start, stretch.kp_end).pipe
        yield _on_the_bed(with_one_section(case, pipe), spec, stretch, name)


def sweep_subjects(case: Case, spec: RiskSpec) -> Iterator[Listed]:
    """Each concrete thickness at each depth, in the climate and on the soil of the stretch of the nearest depth."""
    if not (case.stability and (spec.concrete_thicknesses or spec.depths)):
        return
    places = stretches = [stretch for stretch in case.stability.stretches if stretch.zone]
    if stretches and spec.depths:
        places = [replace(min(stretches, key=lambda s: abs(s.depth - d)), depth=d) for d in spec.depths]
    concrete = next((layer for layer in reversed(case.pipe.coatings) if layer.kind == CONCRETE), None)
    for stretch in places:
        for thickness in spec.concrete_thicknesses or (concrete.thickness if concrete else 0.0,):
            pipe = with_concrete(case.pipe, thickness, concrete.density) if concrete else case.pipe
            display = Display(case.units)
            name = f"{display.quantity(thickness, 'mm')} of concrete at {display.quantity(stretch.depth, 'm')}"
            yield _on_the_bed(along.of_pipe(case, pipe), spec, stretch, name, thickness)


def _on_the_bed(case: Case, spec: RiskSpec, stretch: Stretch, name: str, thickness: float | None = None) -> Listed:
    if stretch.zone is None or case.stability is None:
        return _noted(_blank(name, STABILITY), "No metocean zone covers the stretch.")
    blank = replace(_blank(name, STABILITY), depth=stretch.depth, concrete_thickness=thickness)
    light = replace(_light(case), stability=replace(case.stability, stretches=(), profile=None), spans=(), route=None)
    level = case.sea.depth if stretch.zone.depth is None else stretch.zone.depth
    sliding = Sliding(
        spec.phase, case.metocean.index(stretch.zone), case.soils.index(stretch.soil), stretch.depth, level
    )
    if reason := sliding.obstacle(_with_any_storm(settled(light), spec)):
        return _noted(blank, f"Not assessed: {reason}.")
    blank = replace(blank, doubt=_storm_doubt(STABILITY, stretch.zone, spec))
    blank = _noted(blank, *(() if thickness is not None else sliding.wave_note(settled(light))))
    return _subject(blank, light, spec, sliding, broadcasts=case.stability.shoaling_from is None)


def crossing_subjects(case: Case, spec: RiskSpec) -> Iterator[Listed]:
    """Each crossed line."""
    for line in case.crossed if CLEARANCE in spec.limit_states else ():
        blank = replace(_blank(line.id, CLEARANCE), response="fe")
        yield _subject(blank, _light(case), spec, Clearance(spec.phase, line.id), broadcasts=False)


def buckle_subjects(spec: RiskSpec, phase: PhaseResult) -> Iterator[Listed]:
    """What no span's probability covers of each lateral buckle: its bending on the bed, and its shutdowns."""
    shutdowns = phase.route.checks.get("shutdown_fatigue") if phase.route else None
    tiring = shutdowns and (shutdowns.demand or 0.0) - (shutdowns.value("D_spent") or 0.0) > _NOTABLE_DAMAGE
    for buckle in () if spec.spans else phase.buckles:
        name = f"buckle at {kp_text(buckle.kp)}"
        if BUCKLING in spec.limit_states and not any(s.kp_start - 1 < buckle.kp < s.kp_end + 1 for s in phase.spans):
            yield _noted(_blank(name, BUCKLING), "Not assessed: a buckle on the bed has its design checks only.")
        if FATIGUE in spec.limit_states and tiring:
            yield _noted(_blank(name, FATIGUE), "Not assessed: the fatigue of shutdowns has its design check only.")


def span_subjects(case: Case, spec: RiskSpec, phase: PhaseResult, spans: Sequence[SpanResult]) -> Iterator[Listed]:
    """The given spans of a phase."""
    names = [name for name in spec.limit_states if name in (SCREENING, FATIGUE, BUCKLING)]
    if phase.failure and not phase.spans:
        yield from (_noted(_blank(WHOLE_ROUTE, name), f"Not assessed: {phase.failure}.") for name in names)
    # The friction on the supports may be that of [stability].
    light, grip = _light(case), case.stability and replace(case.stability, stretches=(), profile=None)
    for found in spans:
        touched = (zone.name for zone in case.zones_between(found.kp_start, found.kp_end))
        sites = {
            zone: site_of(light, phase.name, replace(found, zone=zone), phase.supports)
            for zone in dict.fromkeys((found.zone, *touched))
        }
        for name in names:
            obstacles = {zone: _obstacle(name, site, spec) for zone, site in sites.items()}
            zones, site = tuple(zone for zone in sites if not obstacles[zone]), sites[found.zone]
            doubts = [*(_doubt(name, one, found) for one in sites.values()), *obstacles.values()]
            doubts += [_storm_doubt(name, one.zone, spec) for one in sites.values()]
            blank = replace(_blank(found.id, name), doubt=next(filter(None, doubts), None))
            loose = loosely_held(case, phase, found)
            if not zones:
                yield _noted(_blank(found.id, name), f"Not assessed: {obstacles[found.zone]}.")
            elif spec.response == "fe" or (
                spec.response == "fe where needed"
                and (beyond_closed_form(found) or flattery(name, found) or varies(case, found) or loose)
            ):
                yield _by_elements(blank, replace(light, stability=grip), site, zones, spec, phase, found)
            else:
                yield _by_closed_form(replace(blank, doubt=blank.doubt or loose), light, site, zones, spec, found)


def _by_closed_form(
    blank: Estimate, case: Case, site: Site, zones: Zones, spec: RiskSpec, found: SpanResult
) -> Subject:
    span = site.span
    restrained = float(restrained_force(case, site.section.phase, span.kp_middle, span.depth))
    margin = ByClosedForm(
        blank.limit_state,
        spec.phase,
        case.soils.index(site.soil),
        zones,
        site.gap / span.gap if span.gap else 1.0,
        site.free_length / span.length,
        site.force - restrained,
        _earlier(found),
        shortfall(blank.limit_state, found),
    )
    blank = replace(blank, response="closed form", outside_limits=beyond_closed_form(found))
    blank = replace(blank, doubt=blank.doubt or flattery(blank.limit_state, found) or varies(case, found))
    if margin.shortfall > 1:
        note = f"The closed form's demand is raised by {margin.shortfall - 1:.0%}, to match the finite elements' check."
        blank = _noted(blank, note)
    if case.route:
        blank = _noted(blank, "The span keeps the length and the gap that it has on the route in every sample.")
    local = with_one_section(at_the_span(case, span), site.section.pipe)
    return _subject(blank, local, spec, margin, broadcasts=blank.limit_state == SCREENING)


def _by_elements(
    blank: Estimate, case: Case, site: Site, zones: Zones, spec: RiskSpec, phase: PhaseResult, found: SpanResult
) -> Subject:
    ids = {span.id for span in phase.spans if span.group == found.group}
    group = tuple(span for span in case.spans if span.id in ids)
    margin = ByElements(blank.limit_state, spec.phase, site.span, group, zones, _earlier(found))
    return _subject(replace(blank, response="fe"), replace(case, spans=group), spec, margin, broadcasts=False)


def _earlier(found: SpanResult) -> float:
    check = found.fe.checks.get("fatigue")
    return (check.value("D_earlier") if check else None) or 0.0


def _obstacle(name: str, site: Site, spec: RiskSpec) -> str | None:
    if name == FATIGUE:
        if climate_at(site) is None:
            return "[fatigue] has no `current` for the span"
        return f'phase "{spec.phase}" has no `duration`' if age(site.case, spec.phase) is None else None
    drawn = name == BUCKLING and spec.storm == "return values"
    if site.zone is None:
        return "no metocean zone covers the span"
    return site.missing_flow(100 if name == SCREENING else 1 if drawn else site.section.phase.storm)


def _doubt(name: str, site: Site, found: SpanResult) -> str | None:
    """What keeps the design check from passing, for want of data or of a valid formula, holds for its margin too."""
    check = found.fe.checks.get(name)
    if found.fe.response and check and check.verdict == Verdict.NOT_ASSESSED:
        return check.reason
    if found.given and site.case.analysis.verdict_from != "fe" and found.given.severity > found.fe.severity:
        return "the span is worse on the frequencies that it gives, and the samples take computed ones"
    own = [
        found.fe.checks[one] for one in (SCREENING_CHECKS if name == SCREENING else [name]) if one in found.fe.checks
    ]
    # Sliding is solved in the samples, or has a doubt of its own.
    for trial in (one for one in found.trials if not one.name.startswith(SLIDING_ON)):
        used, usual = trial.utilisation or 0.0, max((one.utilisation or 0.0 for one in own), default=0.0)
        same = trial.check and any(trial.check.name == one.name for one in own)
        if same and used > max(_NOTABLE_USE, _WORSE_IN_A_TRIAL * usual):
            return f"the samples leave out that, {trial.name}, its utilisation is {used:.2f} and not {usual:.2f}"
    life, spec = found.fe.fatigue, site.case.fatigue
    if name == FATIGUE and life and spec:
        # A bound on what the life leaves out can pass the design check, but the probability knows nothing of it.
        left_out = (reason for reason, rate in life.unseen if rate * spec.exposure > _NOTABLE_DAMAGE)
        if doubt := life.doubt or next(left_out, None):
            return doubt
    return site.section.phase.missing


def _storm_doubt(name: str, zone: Zone | None, spec: RiskSpec) -> str | None:
    return flat_top(zone) if zone and name in IN_A_STORM and spec.storm == "return values" else None


def _subject(
    blank: Estimate, case: Case, spec: RiskSpec, margin: Callable[[Case], ArrayLike], *, broadcasts: bool
) -> Subject:
    name, built_in = blank.limit_state, {}
    inputs = tuple(entry for entry in spec.inputs if reaches(entry, name) and values_at(case, entry.paths))
    blank = replace(blank, doubt=blank.doubt or next((entry.doubt for entry in inputs if entry.doubt), None))
    if name in IN_A_STORM and spec.storm == "return values":
        built_in[STORM] = LOG_RETURN_PERIOD
    if name == FATIGUE:
        built_in[CAPACITY] = fatigue_capacity(case)
    # A coefficient may be one that its formula takes as a single number.
    broadcasts = broadcasts and all(entry.paths[0][0] != "coefficients" for entry in inputs)
    return Subject(blank, case, margin, inputs, built_in, broadcasts, name in IN_A_STORM)


def _with_any_storm(case: Case, spec: RiskSpec) -> Case:
    """A storm that is drawn from the return values needs none of the phase's own return period."""
    drawn = spec.storm == "return values"
    return replace(case, phases=tuple(replace(phase, storm=1) for phase in case.phases)) if drawn else case


def _light(case: Case) -> Case:
    return replace(case, provenance=Provenance(), stability=None, wall=None)


def _blank(subject: str, limit_state: str) -> Estimate:
    return Estimate(subject, limit_state, Reliability("none", None, None, 0))


def _noted(blank: Estimate, *notes: str) -> Estimate:
    return replace(blank, found=replace(blank.found, notes=(*blank.found.notes, *notes)))
