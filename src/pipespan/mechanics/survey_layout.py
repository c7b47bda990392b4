"""The layouts of surveyed spans. Each group is a short route: shoulders, and hollows that have no floor."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.fem import mesh
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.props import props_of, support_edges
from pipespan.mechanics.soil import soil_springs, wave_number
from pipespan.model import along
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.layout import NO_SHOULDER, ON_THE_BED, Route, Span, Support, hollows_of, share_the_bed
from pipespan.model.loads import POINT_WIDTH, Load
from pipespan.wording import first_to_last

# A disturbance has faded to 0.25 % after this many of its decay lengths.
_DECAY_LENGTHS = 6.0
# Below this share of the longest bending length, an element adds rounding error and no accuracy.
_FINEST = 1 / 4000
# Beyond the shoulders the pipe only slides, so its elements grow quickly. These are their ends, in metres.
_APPROACH = np.concatenate([np.geomspace(10.0, 2500.0, 17), np.geomspace(5e3, 80e3, 5)])


def interacting(case: Case, spans: Sequence[Span]) -> list[list[Span]]:
    """The spans in groups, split wherever a shoulder is longer than the reach. A pinned or fixed end ends a group."""
    runs = hollows_of(spans, case.supports)
    if not runs:
        return []
    hollows = _ends(runs)
    reach = reaches(case, hollows, [run[0].depth for run in runs])
    near = hollows[1:, 0] - hollows[:-1, 1] < np.maximum(reach[:-1], reach[1:])
    groups = [runs[0]]
    for run, close in zip(runs[1:], near.tolist(), strict=True):
        if close and share_the_bed(groups[-1][-1], run[0]):
            groups[-1] += run
        else:
            groups.append(run)
    return groups


def reaches(case: Case, hollows: Floats, depths: Sequence[float]) -> Floats:
    """How far the influence of each hollow (count, 2) runs along its shoulders, in the phase in which that is furthest.

    Compression and high tension both lengthen it, and so does the pipe that a long span levers off its shoulders.
    """
    if not case.sections:
        return _reaches(case, hollows, depths)
    found = []
    for (start, end), depth in zip(hollows.tolist(), depths, strict=True):
        reach = 0.0
        # First for the pipes in the hollow, and then also for those on the shoulders that they reach.
        for _ in range(2):
            near = [along.of_pipe(case, pipe) for pipe in along.pipes(case, start - reach, end + reach)]
            reach = max(float(_reaches(one, np.array([[start, end]]), [depth])[0]) for one in near)
        found.append(reach)
    return np.array(found)


def _reaches(case: Case, hollows: Floats, depths: Sequence[float]) -> Floats:
    found = []
    for section in map(case.section, case.phases):
        springs = soil_springs(case, section, hollows)
        square = wave_number(springs[:3].min(axis=(0, 2)), section) ** 2
        axial = restrained_force(case, section.phase, hollows.mean(axis=1), depths) / (4 * section.bending_stiffness)
        # The roots of EI r^4 - S r^2 + K = 0 that fade slowest.
        rate = np.sqrt(np.maximum(square + axial, square / 16)) - np.sqrt(np.maximum(axial - square, 0.0))
        # On a rigid bed the pipe lifts for about 0.6 of the span's length. It begins to lift at beta L = 5.
        lifted = 0.8 * (hollows[:, 1] - hollows[:, 0] - 4 / wave_number(springs[0].max(axis=1), section))
        found.append(_DECAY_LENGTHS / rate + np.maximum(lifted, 0.0))
    return np.max(found, axis=0)


def survey_layout(case: Case, spans: Sequence[Span]) -> Layout:
    """The layout of spans that interact, with the case's supports that stand under them."""
    under = tuple(one for one in case.supports if spans[0].kp_start < one.kp < spans[-1].kp_end)
    runs = hollows_of(spans, under)
    hollows, outer = _ends(runs), (spans[0].conditions[0], spans[-1].conditions[1])
    left, right = ("guided" if end in ON_THE_BED else end for end in outer)
    under = tuple(one for one in under if intervals.within(hollows, np.array(one.kp)))
    shoulder = 1.3 * float(reaches(case, hollows, [run[0].depth for run in runs]).max())
    extent = (
        float(hollows[0, 0] - shoulder * (left == "guided")),
        float(hollows[-1, 1] + shoulder * (right == "guided")),
    )
    case = along.within(case, *extent)
    case = replace(case, loads=tuple(_cut_to(load, *extent) for load in case.loads)) if case.loads else case
    nodes = _nodes(case, hollows, spans, extent, support_edges(under))
    if left == right == "guided" and any(phase.effective_axial_force is None for phase in case.phases):
        nodes = np.concatenate([nodes[0] - _APPROACH[::-1], nodes, nodes[-1] + _APPROACH])
    depths = np.array([(span.kp_middle, span.depth) for span in spans]).T
    return Layout(
        replace(case.without_tables(), supports=under),
        first_to_last([span.id for span in spans]),
        nodes,
        extent,
        bed=_shoulders(spans, -float(depths[1].mean())),
        depths=(depths[0], depths[1]),
        props=props_of([_by_lift(one, spans) for one in under], case.section(case.phases[0]).diameter),
        ends=(left, right),
        hollows=hollows,
        listed=tuple(spans),
        bonded=case.analysis.shoulders == "bonded",
        buried=_buried(runs, hollows),
    )


def _cut_to(load: Load, start: float, end: float) -> Load:
    """The part of a load that lies within the model."""
    start, end = max(load.kp_start, start), min(load.kp_end, end)
    share = (end - start) / load.length
    return replace(load, kp_start=start, kp_end=end, weight=load.weight * share, mass=load.mass * share)


def _buried(runs: Sequence[Sequence[Span]], hollows: Floats) -> Floats | None:
    """The shoulder beyond each buried end, out to half way to the next span."""
    buried = np.array([(run[0].conditions[0], run[-1].conditions[1]) for run in runs]) == "buried"
    if not buried.any():
        return None
    borders = intervals.borders(hollows)
    shoulders = np.column_stack([borders[:-1], hollows, borders[1:]]).reshape(-1, 2)
    return intervals.merged(shoulders[buried.ravel()])


def given_levels(spans: Sequence[Span]) -> tuple[Floats, Floats]:
    """The KPs of the ends at which the pipe's level is given, and those levels."""
    ends = [end for span in spans for end in ((span.kp_start, span.level_start), (span.kp_end, span.level_end))]
    kp, levels = np.array([end for end in ends if end[1] is not None]).reshape(-1, 2).T
    return np.maximum.accumulate(kp), levels


def _shoulders(spans: Sequence[Span], elevation: float) -> Route:
    """The outer shoulders are level, and an inner one runs straight from one span's end to the next one's start."""
    kp, levels = given_levels(spans)
    if not len(kp):
        return Route(np.array([spans[0].kp_start, spans[-1].kp_end]), np.full(2, elevation))
    return Route(kp, elevation + levels - levels.mean())


def _by_lift(support: Support, spans: Sequence[Span]) -> Support:
    """The survey saw the pipe sagged, with the seabed one gap beneath it. Spans that end on a support touch it."""
    if support.height is None:
        return support
    reach = support.width / 2 + NO_SHOULDER
    gaps = [span.gap for span in spans if span.kp_start - reach < support.kp < span.kp_end + reach]
    lift = support.height - max(gaps)
    return replace(support, height=None, lift=max(lift, 0.0) if len(gaps) > 1 else lift)


def _ends(runs: Sequence[Sequence[Span]]) -> Floats:
    ends = np.array([(run[0].kp_start, run[-1].kp_end) for run in runs])
    return np.maximum.accumulate(ends.ravel()).reshape(-1, 2)


def _nodes(
    case: Case, hollows: Floats, spans: Sequence[Span], extent: tuple[float, float], support_kps: Floats
) -> Floats:
    """Elements are shortest at the hollows' ends, at supports and where the pipe or its load changes."""
    sections = [section for phase in case.phases for section in along.sections(case, phase)]
    lengths, shoulder = hollows[:, 1] - hollows[:, 0], max(hollows[0, 0] - extent[0], extent[1] - hollows[-1, 1])
    uniform = along.of_pipe(case, case.pipe) if case.sections else case
    beta = np.array([wave_number(soil_springs(uniform, section, hollows)[:3], section) for section in sections])
    middles, depths = [span.kp_middle for span in spans], [span.depth for span in spans]
    force = max(np.abs(restrained_force(case, phase, middles, depths)).max() for phase in case.phases)
    force = max([force, *(abs(span.effective_axial_force or 0.0) for span in spans)])
    floor = _FINEST * max(lengths.max(), shoulder)
    weakest, changes = min(section.bending_stiffness for section in sections), along.changes(case)
    changes = changes[(changes > extent[0]) & (changes < extent[1])]
    at_edge = 0.2 / max(beta.max() if shoulder else 6 / lengths[0], np.sqrt(force / weakest))
    in_span = np.maximum(lengths / 16, np.minimum(lengths / 8, at_edge / 2))
    on_shoulder = max(1 / beta.max(), 0.6 / beta.min())
    edges = np.sort(np.concatenate([hollows.ravel(), support_kps, changes]))

    def size(kp: Floats) -> Floats:
        hollow = np.maximum(np.searchsorted(hollows[:, 0], kp) - 1, 0)
        graded = at_edge + 0.15 * mesh.distance_to(kp, edges)
        wanted = np.minimum(graded, np.where(intervals.within(hollows, kp), in_span[hollow], on_shoulder))
        return np.maximum(np.minimum(wanted, case.analysis.element_length or np.inf), floor)

    fixed = mesh.distinct(np.append(hollows, extent), floor)
    if len(support_kps):
        apart = max(at_edge / 10, floor)
        own = mesh.distinct(np.append(support_kps, fixed[[0, -1]]), apart)
        fixed = np.union1d(fixed, mesh.far_from(own, fixed, apart))
    if len(changes):
        apart = max(floor, POINT_WIDTH / 2)
        fixed = np.union1d(fixed, mesh.far_from(mesh.distinct(np.append(changes, extent), apart), fixed, apart))
    return mesh.graded_nodes(fixed, size)
