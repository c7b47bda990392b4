"""The modes of the spans that the report lists, as curves for its script to set in motion."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pipespan import intervals
from pipespan.display import Display
from pipespan.packing import pack, steps
from pipespan.report.charts.span import ends_in_view
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult
from pipespan.wording import kp_range, printable

# A shape is kept to this share of its peak, at so many points to each half wave. The script smooths it.
_GRAIN, _POINTS_TO_A_WAVE, _MOST_POINTS = 0.005, 6, 120
_MOST_MODES = 6


def picker_content(listed: Sequence[tuple[PhaseResult, SpanResult]], display: Display) -> str:
    """All that the script needs, packed."""
    phases = {phase.name: phase for phase, _ in listed}
    around = {
        name: (intervals.of(phase.spans), np.array([s.kp for s in phase.supports])) for name, phase in phases.items()
    }
    spans = [_entry(phase, span, *around[phase.name], display) for phase, span in listed]
    return pack({"spans": spans, "grain": _GRAIN, "axis": display.heading("Distance from the start of the span", "m")})


def _entry(
    phase: PhaseResult, span: SpanResult, spans: np.ndarray, supports: np.ndarray, display: Display
) -> dict[str, Any]:
    def across(kp: Any) -> Any:
        return display.scale(np.subtract(kp, span.kp_start), "m").round(2).tolist()

    response = span.fe.response
    entry = {"phase": printable(phase.name), "id": printable(span.id), "place": kp_range(span.kp_start, span.kp_end)}
    if response is None:
        return entry | {"modes": [], "note": printable(f"It has no solution: {span.fe.reason}.")}
    start, end = ends_in_view(span, response, _MOST_MODES)
    planes = {"Cross-flow": response.crossflow, "In-line": response.inline}
    waves = (2 + max(len(plane.modes[:_MOST_MODES]) for plane in planes.values())) * (end - start) / span.length
    kp = np.linspace(start, end, min(int(_POINTS_TO_A_WAVE * waves), _MOST_POINTS))
    modes = [
        [
            f"{plane} {number}: {mode.frequency:.2f} Hz",
            display.quantity(mode.unit_stress, "MPa", 0),
            steps(np.interp(kp, mode.kp, mode.shape, left=0.0, right=0.0), _GRAIN),
        ]
        for plane, vibration in planes.items()
        for number, mode in enumerate(vibration.modes[:_MOST_MODES], 1)
    ]
    notes = [f"It has no {n.lower()} mode of its own below {v.limit:.2f} Hz." for n, v in planes.items() if not v.modes]
    if any(len(vibration.modes) > _MOST_MODES for vibration in planes.values()):
        notes.append(f"These are the lowest {_MOST_MODES} modes in each plane; results.xlsx lists all.")
    return entry | {
        "modes": modes,
        "note": " ".join(notes),
        "ends": across([start, end]),
        "length": across(span.kp_end),
        "spans": across(spans[(spans[:, 1] > start) & (spans[:, 0] < end)].clip(start, end)),
        "supports": across(supports[(supports > start) & (supports < end)]),
    }
