"""model.vtu: the pipe's axis in every phase as line cells, with the results as named fields, for ParaView."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pipespan.arrays import Floats
from pipespan.errors import OutputError
from pipespan.export.vtk_xml import Grid
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult
from pipespan.results.statics import Line

Fields = dict[str, NDArray[Any]]

# Phases have meshes of their own, so they cannot share points. They lie side by side, this far apart.
PHASE_SPACING = 10.0
_MODES = 3
# VTK's number for a cell that is a line.
_LINE = 3
# Shapes on a binary grid of this step compress to about half the size.
_SHAPE_STEP = 2.0**-14
_VERDICTS = {Verdict.PASS: 1, Verdict.NOT_ASSESSED: 2, Verdict.FAIL: 3}
_STATIC_FIELDS = {
    "deflection_m": "deflection",
    "gap_m": "gap",
    "moment_Nm": "moment",
    "shear_N": "shear",
    "reaction_N_per_m": "reaction",
    "effective_axial_force_N": "axial_force",
    "stress_Pa": "stress",
    "static_utilisation": "utilisation",
}


class _Piece(NamedTuple):
    """One unbroken stretch of pipe."""

    points: Floats
    fields: Fields


def write_vtu(results: Results, path: Path) -> None:
    """Write every phase that has a pipe to show."""
    grid, count, cells = Grid(), 0, 0
    names = [_phase_field(number, name) for number, name in enumerate(results.phases, 1)]
    for number, phase in enumerate(results.phases.values(), 1):
        for points, fields in _pieces(number, phase):
            first = np.arange(len(points) - 1, dtype=np.int32)
            ends, ones = count + np.column_stack([first, first + 1]).ravel(), np.ones(len(first), dtype=np.uint8)
            grid.extend("Points", {"Points": points})
            grid.extend("Cells", {"connectivity": ends, "offsets": 2 * (cells + first + 1), "types": _LINE * ones})
            grid.extend("PointData", fields)
            own = {name: ones * (name == names[number - 1]) for name in names}
            grid.extend("CellData", {"phase": np.full_like(first, number), **own})
            count, cells = count + len(points), cells + len(first)
    if not count:
        raise OutputError(f"{path}: the case has no solved span or route to write.")
    grid.write(path)


def _phase_field(number: int, name: str) -> str:
    """A field name for a phase, in letters that need no escaping and that every reader takes.

    >>> _phase_field(2, 'Opération <hot & "wet">')
    'phase_2_Operation_hot_wet'
    """
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return "_".join(["phase", str(number), *re.findall("[A-Za-z0-9]+", letters[:60])])


def _pieces(number: int, phase: PhaseResult) -> Iterator[_Piece]:
    def piece(kp: Floats, axis: Floats, fields: Fields, spans: Sequence[tuple[int, SpanResult]]) -> _Piece:
        points = np.column_stack([kp, np.full_like(kp, (number - 1) * PHASE_SPACING), axis])
        return _Piece(points, fields | _span_fields(kp, spans) | _mode_fields(kp, [s for _, s in spans]))

    groups: defaultdict[str | None, list[tuple[int, SpanResult]]] = defaultdict(list)
    for row, span in enumerate(phase.spans, 1):
        if phase.route or span.fe.response:
            groups[None if phase.route else span.group].append((row, span))
        else:
            # A surveyed span with no solution is kept as a level line, so that its failure is not lost from view.
            kp = np.array([span.kp_start, span.kp_end])
            yield piece(kp, np.full(2, phase.diameter / 2 - span.depth), _unknown_fields(), [(row, span)])
    for line in phase.lines:
        spans = groups[line.name if line.surveyed else None]
        fields = _static_fields(line) | {"point_load_N": _point_loads(line, phase, spans)}
        found = piece(line.kp, line.elevation + line.diameter / 2, fields, spans)
        found.points[:, 1] += line.plan.laid + line.plan.movement if line.plan else 0.0
        yield found


def _static_fields(line: Line) -> Fields:
    fields: Fields = {name: getattr(line, source).astype(np.float32) for name, source in _STATIC_FIELDS.items()}
    displacement = np.zeros((len(line.kp), 3), dtype=np.float32)
    displacement[:, 2] = -line.deflection
    displacement[:, 1] = line.plan.movement if line.plan else 0.0
    return {"displacement_m": displacement, "seabed_elevation_m": line.seabed.astype(np.float32)} | fields


def _unknown_fields() -> Fields:
    names = ("seabed_elevation_m", *_STATIC_FIELDS, "point_load_N")
    fields: Fields = {name: np.full(2, np.nan, dtype=np.float32) for name in names}
    return {"displacement_m": np.zeros((2, 3), dtype=np.float32)} | fields


def _point_loads(line: Line, phase: PhaseResult, spans: Sequence[tuple[int, SpanResult]]) -> NDArray[np.float32]:
    """The push of each support and crossed line, at the nearest point."""
    loads = [(s.kp, s.reaction) for s in phase.supports] + [(c.kp, c.load - c.through_supports) for c in phase.crossed]
    kp, force = np.array(loads).reshape(-1, 2).T
    if line.surveyed:
        # A shoulder may reach under the next group, whose supports are not this line's.
        own = (kp >= spans[0][1].kp_start) & (kp <= spans[-1][1].kp_end) if spans else np.zeros(len(kp), dtype=bool)
        kp, force = kp[own], force[own]
    nearest = np.searchsorted((line.kp[1:] + line.kp[:-1]) / 2, kp)
    return np.bincount(nearest, force, len(line.kp)).astype(np.float32)


def _span_fields(kp: Floats, spans: Sequence[tuple[int, SpanResult]]) -> Fields:
    rows, verdicts = np.zeros(len(kp), dtype=np.int32), np.zeros(len(kp), dtype=np.uint8)
    utilisation = np.full(len(kp), np.nan, dtype=np.float32)
    for row, span in spans:
        free = slice(kp.searchsorted(span.kp_start), kp.searchsorted(span.kp_end, "right"))
        rows[free], verdicts[free] = row, _VERDICTS[span.verdict]
        utilisation[free] = np.nan if span.utilisation is None else span.utilisation
    return {"span": rows, "span_verdict": verdicts, "span_utilisation": utilisation}


def _mode_fields(kp: Floats, spans: Sequence[SpanResult]) -> Fields:
    """Each span's first modes, out to half way to its neighbours. One field thus serves all spans."""
    middles = [(before.kp_end + after.kp_start) / 2 for before, after in pairwise(spans)]
    edges = [0, *kp.searchsorted(middles).tolist(), len(kp)]
    fields: Fields = {}
    for plane in ("inline", "crossflow"):
        shapes = np.zeros((_MODES, len(kp)), dtype=np.float32)
        frequencies = np.full_like(shapes, np.nan)
        for span, start, end in zip(spans, edges, edges[1:], strict=False):
            for row, mode in enumerate(getattr(span.fe.response, plane).modes[:_MODES] if span.fe.response else ()):
                shapes[row, start:end] = np.interp(kp[start:end], mode.kp, mode.shape, left=0.0, right=0.0)
                frequencies[row, start:end] = mode.frequency
        for row in range(_MODES):
            fields[f"{plane}_mode_{row + 1}"] = np.round(shapes[row] / _SHAPE_STEP) * _SHAPE_STEP
            fields[f"{plane}_mode_{row + 1}_Hz"] = frequencies[row].copy()
    return fields
