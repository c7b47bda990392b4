"""Which surveyed spans interact, and the mesh of a group."""

from collections.abc import Sequence

import numpy as np

from pipespan.arrays import Floats
from pipespan.fem import mesh
from pipespan.mechanics.structure import soil_springs, wave_number
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.model.section import Section

# A disturbance has faded to 0.25 % after this many of its decay lengths.
_DECAY_LENGTHS = 6.0
# Below this share of the longest bending length, an element adds rounding error and no accuracy.
_FINEST = 1 / 4000


def span_forces(case: Case, section: Section, spans: Sequence[Span]) -> Floats:
    """The effective axial force at the middle of each span."""
    return restrained_force(case, section.phase, [span.kp_middle for span in spans], [span.depth for span in spans])


def reaches(case: Case, section: Section, spans: Sequence[Span]) -> Floats:
    """How far each span's influence runs along its shoulders. Compression and high tension both lengthen it."""
    ends = np.array([(span.kp_start, span.kp_end) for span in spans])
    softest = soil_springs(case, section, ends)[:3].min(axis=(0, 2))
    square = wave_number(softest, section) ** 2
    axial = span_forces(case, section, spans) / (4 * section.bending_stiffness)
    # The roots of EI r^4 - S r^2 + K = 0 that fade slowest.
    rate = np.sqrt(np.maximum(square + axial, square / 16)) - np.sqrt(np.maximum(axial - square, 0.0))
    return _DECAY_LENGTHS / rate


def interacting(case: Case, section: Section, spans: Sequence[Span]) -> list[list[Span]]:
    """The spans in groups, split wherever a shoulder is longer than the reach. Pinned and fixed spans stand alone."""
    if not spans:
        return []
    reach, groups = reaches(case, section, spans), [[spans[0]]]
    for index, span in enumerate(spans[1:], 1):
        before = spans[index - 1]
        if span.ends == before.ends == "seabed" and span.kp_start - before.kp_end < reach[index - 1 : index + 1].max():
            groups[-1].append(span)
        else:
            groups.append([span])
    return groups


def group_name(spans: Sequence[Span]) -> str:
    """A group is named by its first and its last span."""
    return spans[0].id if len(spans) == 1 else f"{spans[0].id} to {spans[-1].id}"


def group_nodes(case: Case, section: Section, spans: Sequence[Span], support_kps: Floats) -> Floats:
    """Elements are shortest at span ends and supports, where the moment peaks, and grow away from them."""
    ends = np.array([(span.kp_start, span.kp_end) for span in spans])
    lengths = ends[:, 1] - ends[:, 0]
    beta = wave_number(soil_springs(case, section, ends)[:3], section)
    taut = np.sqrt(np.abs(span_forces(case, section, spans)).max() / section.bending_stiffness)
    on_seabed = spans[0].ends == "seabed"
    shoulder = 1.3 * reaches(case, section, spans).max() if on_seabed else 0.0
    floor = _FINEST * max(lengths.max(), shoulder)
    at_edge = 0.2 / max(beta.max() if on_seabed else 6 / lengths[0], taut)
    in_span = np.maximum(lengths / 16, np.minimum(lengths / 8, at_edge / 2))
    edges = np.sort(np.concatenate([ends.ravel(), support_kps]))

    def size(kp: Floats) -> Floats:
        span = np.maximum(np.searchsorted(ends[:, 0], kp) - 1, 0)
        free = (kp > ends[span, 0]) & (kp < ends[span, 1])
        graded = at_edge + 0.15 * mesh.distance_to(kp, edges)
        wanted = np.minimum(graded, np.where(free, in_span[span], max(1 / beta.max(), 0.6 / beta.min())))
        return np.maximum(np.minimum(wanted, case.analysis.element_length or np.inf), floor)

    fixed = mesh.distinct(np.concatenate([ends.ravel(), [ends[0, 0] - shoulder, ends[-1, 1] + shoulder]]), floor)
    if len(support_kps):
        apart = max(at_edge / 10, floor)
        fixed = np.union1d(
            fixed, mesh.far_from(mesh.distinct(np.append(support_kps, fixed[[0, -1]]), apart), fixed, apart)
        )
    return mesh.graded_nodes(fixed, size)
