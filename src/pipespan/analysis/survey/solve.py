"""Statics, modes and checks of one group of surveyed spans."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pipespan.analysis.span import span_result
from pipespan.analysis.spans import assess_spans, buckled, static_line
from pipespan.analysis.survey.groups import group_name, group_nodes, interacting, reaches, span_forces
from pipespan.arrays import Floats
from pipespan.assessment.site import Site
from pipespan.assessment.spans.assess import unsolved
from pipespan.fem import mesh
from pipespan.fem.buckling import critical_force
from pipespan.fem.newton import NotConverged, Unstable
from pipespan.fem.springs import Springs, bed_points
from pipespan.fem.statics import Beam, Statics, solve_statics
from pipespan.mechanics.props import Props, props_of, support_edges
from pipespan.mechanics.structure import Structure, has_close_neighbour, soil_springs, structure_about
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.model.section import Section
from pipespan.results.span import Assessment, SpanResult
from pipespan.results.statics import Line, SupportResult


@dataclass
class GroupResult:
    """What was found for some surveyed spans."""

    spans: list[SpanResult] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    supports: list[SupportResult] = field(default_factory=list)

    def extend(self, other: "GroupResult") -> None:
        """Take in the results of more spans."""
        self.spans += other.spans
        self.lines += other.lines
        self.supports += other.supports


class Group:
    """The finite element model of spans that interact, with the case's supports that stand under them."""

    def __init__(self, case: Case, section: Section, spans: Sequence[Span]) -> None:
        self.case, self.section, self.spans = case, section, spans
        self.ends = np.array([(span.kp_start, span.kp_end) for span in spans])
        self.on_seabed = spans[0].ends == "seabed"
        supports = [
            s for s in case.supports if self.span_at(np.array(s.kp)) >= 0 and section.phase in case.phases_with(s)
        ]
        self.props: Props = props_of(supports, section.diameter)
        self.nodes = group_nodes(case, section, spans, support_edges(supports))

    def span_at(self, kp: Floats) -> np.ndarray:
        """The index of the span at each KP, or -1 on a shoulder."""
        index = np.searchsorted(self.ends[:, 0], kp, side="right") - 1
        return np.where(kp <= self.ends[index, 1], index, -1)

    def depth(self, kp: Floats) -> Floats:
        """The depth, interpolated between the spans."""
        return np.interp(kp, self.ends.mean(axis=1), [span.depth for span in self.spans])

    def bed(self, section: Section) -> Floats:
        """The static stiffness of the shoulders."""
        points = bed_points(self.nodes)
        return soil_springs(self.case, section, points)[0] * (self.span_at(points) < 0)

    def solve(self, section: Section, levels: Floats, axial: bool = True) -> Statics:
        """The static state, with the props' tops at the given heights above the undisturbed shoulders."""
        ends = "guided" if self.on_seabed else self.spans[0].ends
        beam = Beam(self.nodes, section.bending_stiffness, section.axial_stiffness, ends)
        springs = Springs(self.nodes, self.bed(section), 0.0, (self.props.kp, self.props.stiffness[0], levels), True)
        middles = mesh.midpoints(self.nodes)
        force = restrained_force(self.case, section.phase, middles, self.depth(middles)) if axial else 0.0
        return solve_statics(beam, springs, section.submerged_weight, force)

    def support_levels(self) -> Floats:
        """Each prop's top. The survey saw the pipe sagged and unsupported, with the seabed one gap beneath it."""
        supports, levels = self.props.supports, np.zeros(len(self.props.kp))
        out_of_reach = np.full_like(levels, -1e3)
        for name in {str(support.fitted_in) for support in supports}:
            section = self.case.section(self.case.phase(name))
            try:
                hanging = self.solve(section, out_of_reach)
            except Unstable:
                hanging = self.solve(section, out_of_reach, axial=False)
            fitted = np.array([support.fitted_in == name for support in supports])[self.props.owner]
            levels[fitted] = (out_of_reach - self.props.compression(hanging))[fitted]
        gaps = [self.spans[int(self.span_at(np.array(support.kp)))].gap for support in supports]
        lifts = [
            (support.lift or 0.0 if support.height is None else support.height - gap) - support.settlement
            for support, gap in zip(supports, gaps, strict=True)
        ]
        return levels + np.array(lifts)[self.props.owner]

    def sites(self, held: Floats) -> list[Site]:
        """The spans in their surroundings. `held` are the KPs at which props touch the pipe."""
        sites, forces = [], span_forces(self.case, self.section, self.spans).tolist()
        for span, force, close in zip(
            self.spans, forces, has_close_neighbour(self.case, self.section, self.ends), strict=True
        ):
            under = np.sort(held[(held > span.kp_start) & (held < span.kp_end)])
            complications = ["it interacts with its neighbours"] * bool(close)
            complications += ["it rests on supports, so its longest free length is used"] * bool(len(under))
            free = float(np.diff(under, prepend=span.kp_start, append=span.kp_end).max()) if len(under) else span.length
            sites.append(Site(self.case, self.section, span, span.gap, free, force, tuple(complications)))
        return sites

    def structure(self, statics: Statics) -> Structure:
        """The group about its static state."""
        case, section, nodes = self.case, self.section, self.nodes
        resting = np.concatenate([nodes[:1], self.ends.ravel(), nodes[-1:]]).reshape(-1, 2)
        gap = np.array([*(span.gap for span in self.spans), 0.0])[self.span_at(mesh.midpoints(nodes))]
        settled = section.submerged_weight / soil_springs(case, section, mesh.stations(nodes))[0] * self.on_seabed
        beyond = np.sqrt(section.axial_stiffness * soil_springs(case, section, nodes[[0, -1]])[3])
        structure = structure_about(
            case,
            section,
            statics,
            resting[resting[:, 1] > resting[:, 0]],
            self.props.acting(statics),
            gap,
            -statics.height() - settled,
            (beyond[0], beyond[1]) if self.on_seabed else (np.inf, np.inf),
        )
        springs = statics.springs
        acting = np.append(np.ones(springs.bed_count, dtype=bool), self.props.touching(statics))
        return replace(structure, column_springs=springs.matrix(springs.stiffness * acting))


def assess_group(case: Case, section: Section, spans: Sequence[Span]) -> GroupResult:
    """The results of spans that interact. One that buckles is set aside, so that the others still get theirs."""
    result, pending, failed = GroupResult(), [list(spans)], []
    while pending:
        group = Group(case, section, pending.pop())
        try:
            result.extend(_assess(group))
        except (Unstable, NotConverged) as error:
            index = int(np.abs(np.clip(error.position, *group.ends.T) - error.position).argmin())
            site = group.sites(np.empty(0))[index]
            result.spans.append(span_result(site, group_name(group.spans), _failure(group, site, error)))
            failed.append(site.span)
            pending += interacting(case, section, [span for span in group.spans if span is not site.span])
    reach = float(reaches(case, section, failed).max()) if failed else 0.0
    result.spans = sorted((_beside(span, failed, reach) for span in result.spans), key=lambda span: span.kp_start)
    result.lines.sort(key=lambda line: line.kp[0])
    return result


def _assess(group: Group) -> GroupResult:
    statics = group.solve(group.section, group.support_levels())
    structure, name = group.structure(statics), group_name(group.spans)
    sites = group.sites(group.props.acting(statics)[0])
    kp, height, datum = mesh.stations(group.nodes), statics.height(), -float(group.depth(group.ends).mean())
    index = group.span_at(kp)
    start, end = group.ends[index].T
    hollow = np.clip(8 * (kp - start) * (end - kp) / (end - start) ** 2, 0, 1) * (index >= 0)
    gap = np.array([span.gap for span in group.spans])[index]
    seabed = np.where(index >= 0, height - gap * hollow, np.maximum(height, 0.0))
    reaction = -height * soil_springs(group.case, group.section, kp)[0] * (index < 0)
    line, _ = static_line(group.case, structure, name, datum + height, datum + seabed, reaction, group.depth(kp))
    spans = assess_spans(structure, sites, [name] * len(sites), every_span=True)
    return GroupResult(spans, [line], group.props.results(statics, datum))


def _failure(group: Group, site: Site, error: Unstable | NotConverged) -> Assessment:
    if isinstance(error, NotConverged):
        return unsolved(site, "the static solution did not converge")
    critical = _critical_force(group)
    if -site.force < 0.8 * critical:
        return unsolved(
            site, "the pipe cannot bridge this length: its sag is far beyond what a beam model can describe"
        )
    return buckled(site, critical)


def _critical_force(group: Group) -> float:
    springs, stiffness = Springs(group.nodes, group.bed(group.section)), group.section.bending_stiffness
    ends = "guided" if group.on_seabed else group.spans[0].ends
    everywhere = np.ones(len(group.nodes) - 1, dtype=bool)
    return critical_force(group.nodes, stiffness, springs.matrix(springs.stiffness), everywhere, (ends, ends), 1e6)


def _beside(span: SpanResult, failed: Sequence[Span], reach: float) -> SpanResult:
    """A span within reach of one with no solution was solved without it, and so cannot pass."""
    near = [
        other.id for other in failed if other.kp_start - reach < span.kp_end and span.kp_start < other.kp_end + reach
    ]
    if not near or span.fe.response is None:
        return span
    return span.unless(f'it was solved without its neighbour "{near[0]}", which has no stable solution')
