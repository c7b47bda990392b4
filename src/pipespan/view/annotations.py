"""The axes, and the names of what is in the scene. Where labels crowd, the first written is kept."""

import numpy as np

from pipespan.arrays import Floats
from pipespan.display import VERDICT_COLOURS, Display
from pipespan.view.colouring import INK, MUTED
from pipespan.view.labels import Labels, Style
from pipespan.view.scale import LENGTH, ticks
from pipespan.view.scene import Scene
from pipespan.view.solids import Body, points

_TICK = Style(14, INK)
_MOST_SPAN_LABELS = 40


def annotate(scene: Scene, labels: Labels, pixel: float) -> Body:
    """Label a scene, and give the lines of its axes and pointers. `pixel` is the size in the scene of one pixel."""
    # Heights are foreshortened by the camera's tilt.
    rise = pixel / np.cos(np.radians(scene.setting.elevation))
    lines = _kp_axis(scene, labels, pixel, rise) + _height_axis(scene, labels, pixel, rise)
    lines += _crossed_labels(scene, labels, rise) + _span_labels(scene, labels, rise)
    for support in scene.supports if scene.selection.close_up else ():
        x = scene.scale.x(support.kp)
        labels.label(support.id, points(x, scene.setting.front, scene.bed_at(x) - 12 * rise), Style(13, MUTED))
    for load in scene.loads if scene.selection.close_up else ():
        x = np.clip(scene.scale.x([load.kp_start, load.kp_end]), 0, LENGTH).mean()
        above = np.interp(x, scene.x, scene.highest) + 1.5 * scene.radius + 12 * rise
        labels.label(load.id, points(x, 0.0, above), Style(13, MUTED))
    return Body("lines", np.array(lines), MUTED, 1.2)


def _kp_axis(scene: Scene, labels: Labels, pixel: float, rise: float) -> list[Floats]:
    front, floor, kp = scene.setting.front, scene.floor, scene.stretch.kp
    lines = [points([0, LENGTH], front, floor)]
    for value, text in ticks(kp[0] / 1e3, kp[-1] / 1e3, max(int(LENGTH / pixel / 105), 2), 3 * (kp[-1] - kp[0] < 500)):
        x = scene.scale.x(1e3 * value)
        lines.append(points(x, front, [floor, floor - 6 * rise]))
        labels.label(text, points(x, front, floor - 18 * rise), _TICK)
    labels.label("KP (km)", points(LENGTH / 2, front, floor - 46 * rise), Style())
    return lines


def _height_axis(scene: Scene, labels: Labels, pixel: float, rise: float) -> list[Floats]:
    """It stands at the start of the stretch, so it holds there even if a slope was taken out."""
    scale, front, display = scene.scale, scene.setting.front, Display(scene.selection.results.case.units)
    top = max(scene.bed.max(), (scene.axis[:, 2] - scene.radius).max(), 30 * rise)
    low, high = display.scale(scale.level + np.array([scene.floor, top]) / scale.upward, "m")
    lines = [points(0.0, front, [scene.floor, top])]
    for value, text in ticks(low, high, max(int((top - scene.floor) / rise / 30), 4)):
        z = scale.z(scale.start, value / display.scale(1.0, "m"))
        lines.append(points([0.0, -6 * pixel], front, z))
        labels.label(text, points(-10 * pixel, front, z), _TICK, 1.0)
    labels.label(display.heading("Elevation", "m"), points(-8 * pixel, front, top + 20 * rise), _TICK, 1.0)
    return lines


def _crossed_labels(scene: Scene, labels: Labels, rise: float) -> list[Floats]:
    display, lines = Display(scene.selection.results.case.units), []
    for crossed in scene.crossed:
        x, verdict = scene.scale.x(crossed.kp), crossed.verdict
        text = f"{crossed.id}: clearance {display.quantity(crossed.clearance, 'mm', 0)}"
        text += f", load {display.quantity(crossed.load, 'kN', 0)}" if crossed.load else ""
        top = float(scene.scale.z(crossed.kp, crossed.top))
        # Seen from above, the clear place is at the line's far end. Seen from the side, it is over the pipe.
        y = scene.setting.back if scene.setting.front else 0.0
        above = scene.highest[np.abs(scene.x - x) <= np.abs(scene.x - x).min() + 10].max()
        for height in (above + 22 * rise, above + 40 * rise):
            if labels.label(text, points(x, y, height), Style(14, VERDICT_COLOURS[verdict])):
                lines.append(points(x, y, [top, height - 10 * rise]))
                break
    return lines


def _span_labels(scene: Scene, labels: Labels, rise: float) -> list[Floats]:
    """The chosen span first, with lines up from its ends, and then the others from the worst down."""
    chosen, scale, front, kp = scene.selection.span, scene.scale, scene.setting.front - 0.05, scene.stretch.kp
    if chosen is None:
        return []
    seen = [span for span in scene.selection.phase.spans if span.kp_end > kp[0] and span.kp_start < kp[-1]]
    seen.sort(key=lambda span: (span is chosen, span.severity), reverse=True)
    for span in seen[: _MOST_SPAN_LABELS if scene.selection.close_up else 6]:
        x = np.clip(scale.x([span.kp_start, span.kp_end]), 0, LENGTH).mean()
        style = Style(15, INK, bold=True) if span is chosen else Style(13, MUTED)
        labels.label(span.id, points(x, front, scene.floor + 0.8 + 11 * rise), style)
    held = scale.x([support.kp for support in scene.supports])
    ends = [x for x in scale.x([chosen.kp_start, chosen.kp_end]) if not (np.abs(held - x) < 2).any()]
    foot = scene.floor + (0.0 if scene.selection.close_up else 0.8 + 22 * rise)
    return [points(x, front, [foot, scene.bed_at(x)]) for x in ends]
