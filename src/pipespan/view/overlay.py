"""Text and patches of colour that lie flat on the picture. Places are in pixels from the lower left corner."""

from bisect import bisect
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.ft2font import FT2Font
from numpy.typing import NDArray
from PIL import ImageFont
from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkPolyDataMapper2D, vtkTextActor

from pipespan.arrays import Floats
from pipespan.view.colouring import rgb
from pipespan.view.labels import Style
from pipespan.view.meshes import mesh_of
from pipespan.view.solids import Body, points, ribbon
from pipespan.wording import printable

# VTK's own fonts stop at Latin-1.
_FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"


class Overlay:
    """Writes on a renderer."""

    def __init__(self, renderer: Any) -> None:
        self.renderer = renderer
        self._actors: list[Any] = []
        self._taken: list[tuple[float, float, float, float]] = []

    def text(self, text: str, x: float, y: float, style: Style, align: float = 0.0) -> Any:
        """One line, whose middle is at the height `y`. `align` is 0 for left, 0.5 for centred and 1 for right."""
        actor = vtkTextActor()
        known = _letters(_font_file(style))
        text = "".join(c if ord(c) in known else "\N{REPLACEMENT CHARACTER}" for c in _one_line(text))
        # VTK takes text with dollar signs for mathematics, and a bar for the edge of a column.
        actor.SetInput(text.replace("$", r"\$").replace("|", "\N{DIVIDES}"))
        actor.SetPosition(round(x), round(y))
        look = actor.GetTextProperty()
        look.SetFontFamily(VTK_FONT_FILE)
        look.SetFontFile(_font_file(style))
        look.SetFontSize(style.size)
        look.SetColor(*np.divide(rgb(style.colour), 255))
        look.SetJustification(round(2 * align))
        look.SetVerticalJustificationToCentered()
        self._add(actor)
        return actor

    def paragraph(self, text: str, x: float, top: float, width: float, style: Style, most: int = 3) -> float:
        """Text broken into a few lines. Gives the height at which it ends."""
        for line in wrapped(text, width, style, most):
            self.text(line, x, top - 0.75 * style.size, style)
            top -= 1.5 * style.size
        return top

    def label(self, text: str, at: Floats, style: Style, align: float = 0.5) -> bool:
        """Text that follows a point of the scene. It is left out if it would cover an earlier label, or be cut off."""
        text = shortened(text, 24 * style.size, style)
        self.renderer.SetWorldPoint(*at, 1.0)
        self.renderer.WorldToDisplay()
        (x, y, _), width = self.renderer.GetDisplayPoint(), text_width(text, style)
        box = (x - align * width - 4, x + (1 - align) * width + 4, y - 0.6 * style.size, y + 0.6 * style.size)
        covers = any(box[0] < b[1] and b[0] < box[1] and box[2] < b[3] and b[2] < box[3] for b in self._taken)
        if covers or box[0] < 0 or box[1] > self.renderer.GetSize()[0]:
            return False
        self._taken.append(box)
        place = self.text(text, 0, 0, style, align).GetPositionCoordinate()
        place.SetCoordinateSystemToWorld()
        place.SetValue(*at)
        return True

    def bar(self, left: float, right: float, bottom: float, top: float, colours: NDArray[np.uint8]) -> None:
        """A patch that runs through the colours from left to right."""
        x = np.linspace(left, right, len(colours))
        mesh = mesh_of(Body("sheets", ribbon(points(x, bottom, 0.0), points(x, top, 0.0)), colours))
        mapper, actor = vtkPolyDataMapper2D(), vtkActor2D()
        mapper.SetInputData(mesh)
        actor.SetMapper(mapper)
        self._add(actor)

    def bring_forward(self, width: int, bands: Sequence[tuple[float, float]]) -> None:
        """Put all that was written on white bands, in front of a scene that may be turned or enlarged into it."""
        written, self._actors = self._actors, []
        for bottom, top in bands:
            self.bar(0, width, bottom, top, np.full((2, 3), 255, dtype=np.uint8))
        for actor in written:
            self.renderer.RemoveViewProp(actor)
            self._add(actor)

    def _add(self, actor: Any) -> None:
        self._actors.append(actor)
        self.renderer.AddViewProp(actor)


def text_width(text: str, style: Style) -> float:
    """How wide a line of text is, with room for VTK's rounding of each letter."""
    return 1.03 * _font(_font_file(style), style.size).getlength(text)


def shortened(text: str, width: float, style: Style) -> str:
    """The text with as much cut out of its middle as makes it fit."""
    text = _one_line(text)
    if text_width(text, style) <= width:
        return text

    def ends(keep: int) -> str:
        return f"{text[:keep]}…{text[len(text) - keep :]}"

    fitting = bisect(range(min(len(text) // 2, int(width / 4))), width, key=lambda keep: text_width(ends(keep), style))
    return ends(max(fitting - 1, 0))


def wrapped(text: str, width: float, style: Style, most: int) -> list[str]:
    """The text in at most so many lines."""
    lines: list[str] = []
    for word in _one_line(text).split(" "):
        if lines and (len(lines) == most or text_width(f"{lines[-1]} {word}", style) <= width):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [shortened(line, width, style) for line in lines if line]


def _font_file(style: Style) -> str:
    return str(_FONTS / ("DejaVuSans-Bold.ttf" if style.bold else "DejaVuSans.ttf"))


def _one_line(text: str) -> str:
    return printable(text.replace("\n", " "))


@cache
def _letters(file: str) -> frozenset[int]:
    return frozenset(FT2Font(file).get_charmap())


@cache
def _font(file: str, size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(file, size, layout_engine=ImageFont.Layout.BASIC)
