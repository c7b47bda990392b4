"""The viewer. VTK is loaded only once there is something to draw, and OpenGL to draw it with."""

import sys
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pipespan.results.case import Results
    from pipespan.view.picture import Page, Picture
    from pipespan.view.selection import Selection

__all__ = ["show"]


def show(
    results: "Results",
    *,
    span: str | None = None,
    phase: str | None = None,
    plane: str | None = None,
    mode: int | None = None,
    colour: str | None = None,
    route: bool = False,
    exaggeration: float | None = None,
    screenshot: str | PathLike[str] | None = None,
    animate: str | PathLike[str] | None = None,
    html: str | PathLike[str] | None = None,
    window: bool | None = None,
) -> "Picture | Page | None":
    """Show the pipe on its seabed. With no choices made, that is the first cross-flow mode of the worst span.

    `plane` is "crossflow" or "inline", and `mode` 0 is the static shape. `colour` is "amplitude", "unit-stress",
    "deflection", "moment", "stress", "gap" or "utilisation". `route` shows the whole line.

    A window opens, unless `screenshot` (PNG), `animate` (GIF) or `html` names a file to write, or this is a notebook.
    In those cases the picture or the page is returned, and a notebook displays it. `window` overrules that choice.
    """
    from pipespan.view.opengl import require_opengl
    from pipespan.view.picture import picture_path, save
    from pipespan.view.selection import select

    png, gif, page = picture_path(screenshot, ".png"), picture_path(animate, ".gif"), picture_path(html, ".html")
    selection = select(results, span, phase, plane, mode, colour, route, exaggeration, moving=gif is not None)
    inline = _in_notebook() and not window
    if window is None:
        window = not (png or gif or page or inline)
    if window:
        require_opengl(window=True)
    picture: Picture | Page | None = None
    if png or gif or not (window or page or inline):
        picture = _photograph(selection, bool(gif))
        save(picture, png, gif)
    if page or (inline and not picture):
        written = _page(selection, page)
        picture = picture or written
    if window:
        from pipespan.view.window import open_window

        open_window(selection)
    return picture


def _photograph(selection: "Selection", moving: bool) -> "Picture":
    from pipespan.view.opengl import require_opengl

    require_opengl(window=False)
    from pipespan.view.offscreen import photograph

    return photograph(selection, moving=moving)


def _page(selection: "Selection", path: Path | None) -> "Page":
    from pipespan.files import write_file
    from pipespan.view.captions import captions
    from pipespan.view.page import scene_page
    from pipespan.view.picture import Page
    from pipespan.view.scene import Scene

    page = Page(
        str(captions(selection, Scene(selection).scale)), scene_page(selection), partial(_photograph, selection)
    )
    if path:
        write_file(path, partial(Path.write_bytes, data=page.html.encode()))
    return page


def _in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")
