"""Draws a view with no display, as a PNG and as a GIF."""

from io import BytesIO
from typing import Any

import numpy as np
from PIL import Image

from pipespan.view.picture import Picture
from pipespan.view.scale import PERIOD
from pipespan.view.selection import Selection
from pipespan.view.stage import draw, stage

_FRAMES = 24


def photograph(selection: Selection, *, moving: bool) -> Picture:
    """The view at the top of its swing and, if it is `moving` and has a mode, through one cycle."""
    with stage(window=False) as plotter:
        scene, words = draw(plotter, selection)
        frames = [_frame(plotter)]
        if moving and selection.mode:
            # The way back repeats the way out.
            for share in np.cos(np.linspace(0, np.pi, _FRAMES // 2 + 1)[1:]):
                scene.swing(share)
                frames.append(_frame(plotter))
    png = BytesIO()
    frames[0].save(png, "PNG")
    return Picture(str(words), png.getvalue(), _gif(frames) if len(frames) > 1 else None)


def _frame(plotter: Any) -> Image.Image:
    plotter.render()
    return Image.fromarray(plotter.screenshot(return_img=True))


def _gif(frames: list[Image.Image]) -> bytes:
    """One palette serves all frames, so that what stands still neither flickers nor is stored twice."""
    # One method keeps the large plain areas true, and the other the many shades of the thin pipe.
    shares = ((48, Image.Quantize.MEDIANCUT), (207, Image.Quantize.MAXCOVERAGE))
    palette = Image.new("P", (1, 1))
    palette.putpalette([value for share in shares for value in frames[0].quantize(*share).getpalette() or ()])
    indexed = [frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames]
    file, rest = BytesIO(), indexed[1:] + indexed[-2:0:-1]
    indexed[0].save(file, "GIF", save_all=True, append_images=rest, duration=round(1e3 * PERIOD / _FRAMES), loop=0)
    return file.getvalue()
