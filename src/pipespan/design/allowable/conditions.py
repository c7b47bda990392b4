"""The conditions that a zone's allowable span must hold for: its depth, gaps, soils, pipes and axial forces."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from pipespan import intervals
from pipespan.codes.f105.soil import SOILS
from pipespan.model import along
from pipespan.model.allowable import AllowableSpec
from pipespan.model.axial_force import restrained_force
from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.model.phase import AlongKp, Phase, value_at
from pipespan.model.pipe import Pipe, PipeStretch
from pipespan.model.sea import Zone
from pipespan.results.allowable import Conditions
from pipespan.results.case import Results

# Gaps in diameters, for a case that has none of its own.
ASSUMED_GAPS = (0.1, 0.8, 2.0)
# Added mass, drag and the cross-flow onset feel the bed up to this gap in diameters, and the current grows beyond it.
_BED_EFFECT = 0.8
# A route's force is taken in place of the restrained one only if it is lower by more than this.
_FORCE_MARGIN = 1e3
# In metres: water that is deeper by this much presses on the wall by enough to matter.
_MUCH_DEEPER = 100.0


def spec_of(case: Case) -> AllowableSpec:
    """The case's settings, or the defaults."""
    return case.allowable_span or AllowableSpec()


def lacking(case: Case) -> str | None:
    """What the case lacks for a search, with the cure."""
    if not case.metocean:
        return "has no [[metocean]] data, and the allowable span depends on the current and the waves. Add a zone."
    for soil in case.soils:
        given = (soil.static_stiffness, soil.vertical_dynamic_stiffness, soil.lateral_dynamic_stiffness)
        if soil.type not in SOILS and None in given:
            return 'has a soil with no stiffness. Give its three stiffnesses, or a type such as "soft clay".'
    if not zones_of(case):
        cure = 'Add depth = "60 m" to [sea].'
        return "has no metocean zone on its route. Check their KPs." if case.route else f"gives no depth. {cure}"
    return None


def zones_of(case: Case) -> list[Zone]:
    """The zones that the pipe runs through, and whose depth is known."""
    return [zone for zone in case.metocean if np.less(*_extent(case, zone)) and depths_in(case, zone)]


def depths_in(case: Case, zone: Zone) -> list[float]:
    """The depth that the search takes, and then any others that are found in the zone."""
    if case.route:
        start, end = _extent(case, zone)
        kp = case.route.kp
        found = (-case.route.seabed([start, *kp[(kp > start) & (kp < end)], end])).tolist()
    else:
        found = [span.depth for span in _spans_in(case, zone)] or [case.sea.depth]
        found = [depth for depth in found if depth] or [span.depth for span in case.spans]
    if given := spec_of(case).depth:
        return [given, *found]
    # A zone's own depth stands for what is not known, and not for a place in it that is known to be shallower.
    known = found if case.route or _spans_in(case, zone) else []
    return [min([zone.depth, *known]), zone.depth, *found] if zone.depth else sorted(found)


def gaps_in(results: Results, zone: Zone) -> list[float]:
    """The gaps that the zone has, or else those of the whole line, in order. Empty if there are none."""
    case = results.case
    if case.route is None:
        return sorted({span.gap for span in _spans_in(case, zone) or case.spans})
    spans = [span for phase in results.phases.values() for span in phase.spans]
    own = [span for span in spans if intervals.reaches(span, zone.kp_start, zone.kp_end)]
    return sorted({round(span.flow.gap if span.flow else span.gap, 2) for span in own or spans})


def conditions_in(results: Results, zone: Zone, phases: Sequence[Phase]) -> list[Conditions]:
    """Every combination that may be the least favourable for these phases."""
    case, spans = results.case, _spans_in(results.case, zone)
    trench = min((span.trench_depth for span in spans), default=0.0)
    ends = sorted({end for span in spans for end in span.conditions}) or [
        "seabed" if case.route else spec_of(case).ends
    ]
    found = []
    for depth, (soil, start, end) in product(_depths_to_try(case, zone), _stretches(case, zone)):
        for kp, gap, held in product(_kps(case, phases, start, end, depth), _gaps_to_try(results, zone), ends):
            # A force that is held lowers the in-line frequency, but its greater sag stiffens the span in cross-flow.
            for forces in dict.fromkeys([tuple(_route_forces(results, start, end, kp, depth)), ()]):
                found.append(Conditions(zone.name, kp, soil, depth, gap, held, trench, forces))
    return found


def conditions_by_pipe(
    results: Results, zone: Zone, phases: Sequence[Phase]
) -> Iterator[tuple[list[Conditions], tuple[tuple[float, float], ...]]]:
    """The conditions for each pipe in the zone, and where that lies.

    A pipe's stretches with a loss of wall or a stress concentration count as one more pipe, with the worst of both.
    """
    case, (start, end) = results.case, _extent(results.case, zone)
    if not case.sections:
        yield conditions_in(results, zone, phases), ()
        return
    start = max(start, along.on_the_line(case)[0].kp_start)
    groups: dict[tuple[Pipe, bool], list[PipeStretch]] = {}
    for made, parts in along.families(along.stretches(case, start, end) if start < end else ()).items():
        for one in parts:
            groups.setdefault((made, one.pipe == made), []).append(one)
    for (made, _), parts in groups.items():
        loss, scf = max(one.pipe.corrosion_loss for one in parts), max(one.pipe.scf for one in parts)
        pipe = replace(made, corrosion_loss=loss, scf=scf)
        own = replace(zone, kp_start=parts[0].kp_start, kp_end=parts[-1].kp_end)
        found = conditions_in(replace(results, case=along.of_pipe(case, pipe)), own, phases)
        yield [replace(one, pipe=pipe) for one in found], along.extents(parts) if len(groups) > 1 else ()


def _extent(case: Case, zone: Zone) -> tuple[float, float]:
    start, end = case.route.kp[[0, -1]].tolist() if case.route else (-np.inf, np.inf)
    return max(zone.kp_start, start), min(zone.kp_end, end)


def _spans_in(case: Case, zone: Zone) -> list[Span]:
    return [span for span in case.spans if span.kp_start < zone.kp_end and zone.kp_start <= span.kp_end]


def _depths_to_try(case: Case, zone: Zone) -> list[float]:
    """The least depth has the most wave action, and the greatest the most external pressure."""
    least, *others = depths_in(case, zone)
    deepest = max(others, default=least)
    own = spec_of(case).depth is None and (case.route or _spans_in(case, zone))
    return [least, deepest] if own and deepest > least + _MUCH_DEEPER else [least]


def _gaps_to_try(results: Results, zone: Zone) -> list[float]:
    """The least and the greatest, those on each side of the end of the bed's effect, and one half way to it."""
    case, gaps = results.case, np.array(gaps_in(results, zone))
    diameter, given = case.section(case.phases[0]).diameter, spec_of(case).gap
    if given is not None:
        return [given]
    if not len(gaps):
        return [round(ratio * diameter, 2) for ratio in reversed(ASSUMED_GAPS)]
    knee = int(np.searchsorted(gaps, _BED_EFFECT * diameter))
    picked = np.clip(
        [len(gaps), knee, knee - 1, np.abs(gaps - _BED_EFFECT * diameter / 2).argmin(), 0], 0, len(gaps) - 1
    )
    return list(dict.fromkeys(gaps[picked].tolist()))


def _stretches(case: Case, zone: Zone) -> Iterator[tuple[int, float, float]]:
    """Each soil that lies in the zone, with its extent there."""
    start, end = _extent(case, zone)
    for index, soil in enumerate(case.soils):
        low, high = max(start, case.soils[index - 1].kp_end if index else -np.inf), min(end, soil.kp_end)
        if low < high:
            yield index, low, high


def _kps(case: Case, phases: Sequence[Phase], start: float, end: float, depth: float) -> list[float]:
    """Where each phase has its most compression, pressure and heat. An even phase is taken amid the stretch."""
    along = [value for phase in case.phases for value in (phase.pressure, phase.temperature)]
    bends = [kp for value in along if isinstance(value, AlongKp) for kp in value.kp if start < kp < end]
    points = np.array([*bends, *(kp for kp in (start, end) if np.isfinite(kp))])
    worst: list[float] = []
    for phase in phases if len(points) else ():
        compression = -restrained_force(case, phase, points, depth)
        for values in (compression, phase.pressure_at(points, depth), value_at(phase.temperature, points)):
            if np.ptp(values) > 0:
                worst.append(float(points[np.argmax(values)]))
    return list(dict.fromkeys(worst)) or [_amid(case, start, end)]


def _amid(case: Case, start: float, end: float) -> float:
    inside = [span.kp_middle for span in case.spans if start < span.kp_middle < end]
    if inside:
        return inside[len(inside) // 2]
    return (start + end) / 2 if np.isfinite([start, end]).all() else float(np.clip(0.0, start + 500, end - 500))


def _route_forces(results: Results, start: float, end: float, kp: float, depth: float) -> Iterator[tuple[str, float]]:
    """The phases in which the route's own solution has less tension in the stretch than a restrained pipe."""
    case = results.case
    for phase in case.phases[1:] if case.route else ():
        for line in results.phases[phase.name].lines:
            at = intervals.cut(line.kp, start, end)
            least = float(np.interp(at, line.kp, line.axial_force).min())
            if least < float(restrained_force(case, phase, kp, depth)) - _FORCE_MARGIN:
                yield phase.name, round(least, -2)
