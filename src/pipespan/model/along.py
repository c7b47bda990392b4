"""The pipe from KP to KP: which section it has, and what it carries. A uniform line stays on plain numbers."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from pipespan import intervals
from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.model.loads import Load
from pipespan.model.phase import Phase
from pipespan.model.pipe import Pipe, PipeStretch
from pipespan.model.section import Section

# KPs that are closer than this are one, as when they were written in different units.
_SAME_KP = 1e-6


def stretches(case: Case, start: float = -np.inf, end: float = np.inf) -> list[PipeStretch]:
    """The stretches of one pipe each that make up the line between two KPs, in order."""
    first = bisect_right(case.sections, start + _SAME_KP, key=lambda one: one.kp_end)
    last = bisect_left(case.sections, max(end - _SAME_KP, start + 2 * _SAME_KP), key=lambda one: one.kp_start)
    found, reached = [], start
    for one in case.sections[first:last]:
        if one.kp_start > reached + _SAME_KP:
            found.append(PipeStretch(reached, one.kp_start, case.pipe))
        reached = min(one.kp_end, end)
        found.append(PipeStretch(max(one.kp_start, start), reached, one.pipe))
    return [*found, PipeStretch(reached, end, case.pipe)] if not found or reached < end - _SAME_KP else found


def on_the_line(case: Case) -> list[PipeStretch]:
    """The stretches of the whole line. That starts at KP 0, unless a span or the route lies before it."""
    first = min([0.0, *(span.kp_start for span in case.spans[:1]), *(case.route.kp[:1] if case.route else ())])
    return [one for one in stretches(case) if one.kp_end > first + _SAME_KP]


def pipes(case: Case, start: float = -np.inf, end: float = np.inf) -> list[Pipe]:
    """The different pipes between two KPs."""
    return list(dict.fromkeys(one.pipe for one in stretches(case, start, end))) if case.sections else [case.pipe]


def families(parts: Iterable[PipeStretch]) -> dict[Pipe, list[PipeStretch]]:
    """The stretches by their pipe as it was made. A list of metal loss has many pipes, and few families."""
    found: dict[Pipe, list[PipeStretch]] = {}
    for one in parts:
        found.setdefault(replace(one.pipe, corrosion_loss=0.0, scf=1.0), []).append(one)
    return found


def extents(parts: Sequence[PipeStretch]) -> tuple[tuple[float, float], ...]:
    """Where some stretches lie, with those that meet as one."""
    return tuple(map(tuple, intervals.merged(np.array([one[:2] for one in parts]), _SAME_KP).tolist()))


def sections(case: Case, phase: Phase, start: float = -np.inf, end: float = np.inf) -> list[Section]:
    """The different cross-sections between two KPs."""
    return [replace(case.section(phase), pipe=pipe) for pipe in pipes(case, start, end)]


def section_at(case: Case, section: Section, kp: float) -> Section:
    """The cross-section at a KP, in the phase of another."""
    return replace(section, pipe=stretches(case, kp, kp)[0].pipe) if case.sections else section


def values(case: Case, section: Section, kp: ArrayLike, value: Callable[[Section], ArrayLike]) -> Floats | float:
    """A property of the cross-section at KPs, in the phase of `section`. Any axes of its own come last."""
    if not case.sections:
        return value(section)  # type: ignore[return-value]
    place = np.searchsorted([kp for one in case.sections for kp in (one.kp_start, one.kp_end)], floats(kp), "right")
    used, index = np.unique(np.where(place % 2, place // 2, -1), return_inverse=True)
    table = [value(replace(section, pipe=case.pipe if i < 0 else case.sections[i].pipe)) for i in used.tolist()]
    return np.array(table or [value(section)], dtype=float)[index.reshape(place.shape)]


def of_pipe(case: Case, pipe: Pipe) -> Case:
    """The case with one pipe all along."""
    return replace(case, pipe=pipe, sections=())


def of_stretch(case: Case, start: float, end: float) -> Case:
    """The case with one pipe all along: that of the longest part of a stretch."""
    if not case.sections:
        return case
    return of_pipe(case, max(stretches(case, start, end), key=lambda one: one.kp_end - one.kp_start).pipe)


def within(case: Case, start: float, end: float, main: float | None = None) -> Case:
    """The case as a stretch of it sees it: the pipe at either end runs on, and loads beyond it are left out.

    Its `pipe` is that at the KP `main`, or else that of the longest part of the stretch.
    """
    if case.loads:
        near = [one for one in case.loads if intervals.reaches(one, start, end)]
        case = replace(case, loads=tuple(near))
    if not case.sections:
        return case
    found = stretches(case, start, end)
    pipe = of_stretch(case, *((start, end) if main is None else (main, main))).pipe
    found[0] = found[0]._replace(kp_start=-np.inf)
    found[-1] = found[-1]._replace(kp_end=np.inf)
    return replace(case, pipe=pipe, sections=tuple(one for one in found if one.pipe != pipe))


def changes(case: Case) -> Floats:
    """The KPs at which the section changes, or a load starts or ends."""
    kp = np.unique([one[:2] for one in case.sections] + [(one.kp_start, one.kp_end) for one in case.loads])
    return floats(kp[np.isfinite(kp)])


def loads_in(case: Case, phase: Phase) -> tuple[Load, ...]:
    """The loads that are there in a phase."""
    names = [one.name for one in case.phases]
    so_far = {None, *names[: names.index(phase.name) + 1]} if case.loads else set()
    return tuple(one for one in case.loads if one.fitted_in in so_far)


def covered(case: Case, phase: Phase) -> Floats:
    """The stretches (count, 2) that lie under cover in a phase."""
    return intervals.merged(intervals.of(one for one in loads_in(case, phase) if one.cover), _SAME_KP)


def is_covered(case: Case, phase: Phase, start: float, end: float) -> bool:
    """Whether the whole of a stretch lies under cover."""
    return any(low - 1e-3 <= start and end <= high + 1e-3 for low, high in covered(case, phase))


def as_surveyed(case: Case, phase: Phase) -> bool:
    """Whether a span's own force and frequencies hold in a phase: the named one, an operating one, or the last."""
    if case.analysis.given_in:
        return phase.name == case.analysis.given_in
    operating = any(one.kind == "operation" for one in case.phases)
    return phase.kind == "operation" if operating else phase.name == case.phases[-1].name


def own_force(case: Case, phase: Phase, span: Span) -> float | None:
    """The effective axial force that a span gives for itself, if that holds in the phase."""
    return None if span.effective_axial_force is None or not as_surveyed(case, phase) else span.effective_axial_force
