"""The words above the scene, and the colour bar and the notes beneath it."""

from collections.abc import Sequence

import numpy as np

from pipespan.display import VERDICT_COLOURS
from pipespan.results.check import Verdict
from pipespan.view.captions import Captions
from pipespan.view.colouring import INK, MUTED, ColourScale, rgb
from pipespan.view.labels import Style
from pipespan.view.overlay import Overlay, shortened
from pipespan.view.scale import ticks
from pipespan.view.scene import Scene

MARGIN = 28
_SMALL = Style(14, MUTED)


def write_header(overlay: Overlay, words: Captions, width: int, height: int) -> float:
    """Gives the height at which the header ends."""
    room, heading = width - 2 * MARGIN, Style(25, INK, bold=True)
    top = overlay.paragraph(words.title, MARGIN, height - 14, room, _SMALL, 1)
    top = overlay.paragraph(words.heading, MARGIN, top, room, heading, 1)
    top = overlay.paragraph(words.details, MARGIN, top, room, Style(16), 2)
    top = overlay.paragraph(words.finding, MARGIN, top, room, Style(16, VERDICT_COLOURS[words.verdict]))
    for alert in words.alerts:
        top = overlay.paragraph(alert, MARGIN, top, room, Style(16, INK, bold=True))
    return top


def write_footer(overlay: Overlay, words: Captions, scene: Scene, width: int, keys: Sequence[str]) -> float:
    """Gives the height at which the footer ends. `keys` are the help lines of a window."""
    base = 12 + 20 * len(keys)
    for row, line in enumerate(keys):
        overlay.paragraph(line, MARGIN, base - 4 - 20 * row, width - 2 * MARGIN, Style(13), 1)
    left = width - MARGIN - min(400, int(0.42 * width))
    for row, line in enumerate(words.scales):
        style = _SMALL if row else Style(15, INK, bold=True)
        overlay.text(shortened(line, left - 2 * MARGIN, style), MARGIN, base + 54 - 21 * row, style)
    if not np.isnan(scene.stretch.values).all():
        _colour_bar(overlay, scene.colour_scale, left, width - MARGIN - 10, base)
    if left > 800 and scene.selection.phase.spans:
        _verdict_key(overlay, left - 170, base)
    return base + 72


def _colour_bar(overlay: Overlay, scale: ColourScale, left: float, right: float, base: float) -> None:
    overlay.text(shortened(scale.title, right - left + MARGIN, Style()), left, base + 54, Style())
    overlay.bar(left, right, base + 26, base + 40, scale.colours(np.linspace(scale.low, scale.high, 61) / scale.factor))
    for value, label in ticks(scale.low, scale.high, max(int((right - left) / 55), 2)):
        x = round(left + (right - left) * (value - scale.low) / (scale.high - scale.low))
        overlay.bar(x - 1, x, base + 21, base + 26, _plain(MUTED))
        overlay.text(label, x, base + 11, _SMALL, 0.5)


def _verdict_key(overlay: Overlay, left: float, base: float) -> None:
    names = {Verdict.PASS: "span passes", Verdict.NOT_ASSESSED: "not assessed", Verdict.FAIL: "span fails"}
    for row, (verdict, name) in enumerate(names.items()):
        y = base + 54 - 21 * row
        overlay.bar(left, left + 22, y - 3, y + 4, _plain(VERDICT_COLOURS[verdict]))
        overlay.text(name, left + 30, y, _SMALL)


def _plain(colour: str) -> np.ndarray:
    return np.array([rgb(colour)] * 2, dtype=np.uint8)
