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
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.layout import NO_SHOULDER, Route, Span, Support, hollows_of
from pipespan.wording import first_to_last

# A disturbance has faded to 0.25 % after this many of its decay lengths.
_DECAY_LENGTHS = 6.0
# Below this share of the longest bending length, an element adds rounding error and no accuracy.
_FINEST = 1 / 4000
# Beyond the shoulders the pipe only slides, so its elements grow quickly. These are their ends, in metres.
_APPROACH = np.concatenate([np.geomspace(10.0, 2500.0, 17), np.geomspace(5e3, 80e3, 5)])


def interacting(case: Case, spans: Sequence[Span]) -> list[list[Span]]:
    """The spans in groups, split wherever a shoulder is longer than the reach. Pinned and fixed spans stand alone."""
    runs = hollows_of(spans, case.supports)
    if not runs:
        return []
    hollows = _ends(runs)
    reach = reaches(case, hollows, [run[0].depth for run in runs])
    near = hollows[1:, 0] - hollows[:-1, 1] < np.maximum(reach[:-1], reach[1:])
    groups = [runs[0]]
    for run, close in zip(runs[1:], near.tolist(), strict=True):
        if close and run[0].ends == groups[-1][-1].ends == "seabed":
            groups[-1] += run
        else:
            groups.append(run)
    return groups


def reaches(case: Case, hollows: Floats, depths: Sequence[float]) -> Floats:
    """How far the influence of each hollow (count, 2) runs along its shoulders, in the phase in which that is furthest.

    Compression and high tension both lengthen it, and so does the pipe that a long span levers off its shoulders.
    """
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
    hollows, on_seabed = _ends(runs), spans[0].ends == "seabed"
    under = tuple(one for one in under if intervals.within(hollows, np.array(one.kp)))
    shoulder = 1.3 * float(reaches(case, hollows, [run[0].depth for run in runs]).max()) * on_seabed
    nodes = _nodes(case, hollows, spans, shoulder, support_edges(under))
    extent, end = (float(nodes[0]), float(nodes[-1])), "guided" if on_seabed else spans[0].ends
    if on_seabed and any(phase.effective_axial_force is None for phase in case.phases):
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
        ends=(end, end),
        hollows=hollows,
        listed=tuple(spans),
        bonded=case.analysis.shoulders == "bonded",
    )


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


def _nodes(case: Case, hollows: Floats, spans: Sequence[Span], shoulder: float, support_kps: Floats) -> Floats:
    """Elements are shortest at the hollows' ends and at supports, where the moment peaks, and grow away from them."""
    sections, lengths = [case.section(phase) for phase in case.phases], hollows[:, 1] - hollows[:, 0]
    beta = np.array([wave_number(soil_springs(case, section, hollows)[:3], section) for section in sections])
    middles, depths = [span.kp_middle for span in spans], [span.depth for span in spans]
    force = max(np.abs(restrained_force(case, phase, middles, depths)).max() for phase in case.phases)
    floor = _FINEST * max(lengths.max(), shoulder)
    at_edge = 0.2 / max(beta.max() if shoulder else 6 / lengths[0], np.sqrt(force / sections[0].bending_stiffness))
    in_span = np.maximum(lengths / 16, np.minimum(lengths / 8, at_edge / 2))
    on_shoulder = max(1 / beta.max(), 0.6 / beta.min())
    edges = np.sort(np.concatenate([hollows.ravel(), support_kps]))

    def size(kp: Floats) -> Floats:
        hollow = np.maximum(np.searchsorted(hollows[:, 0], kp) - 1, 0)
        graded = at_edge + 0.15 * mesh.distance_to(kp, edges)
        wanted = np.minimum(graded, np.where(intervals.within(hollows, kp), in_span[hollow], on_shoulder))
        return np.maximum(np.minimum(wanted, case.analysis.element_length or np.inf), floor)

    fixed = mesh.distinct(np.append(hollows, [hollows[0, 0] - shoulder, hollows[-1, 1] + shoulder]), floor)
    if len(support_kps):
        apart = max(at_edge / 10, floor)
        own = mesh.distinct(np.append(support_kps, fixed[[0, -1]]), apart)
        fixed = np.union1d(fixed, mesh.far_from(own, fixed, apart))
    return mesh.graded_nodes(fixed, size)
