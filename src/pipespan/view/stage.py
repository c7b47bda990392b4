"""A plotter, and the drawing of one view on it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyvista as pv

from pipespan.view.annotations import annotate
from pipespan.view.captions import Captions, captions
from pipespan.view.margins import MARGIN, write_footer, write_header
from pipespan.view.meshes import PlottedScene
from pipespan.view.overlay import Overlay
from pipespan.view.scene import Scene
from pipespan.view.selection import Selection

SIZE = (1280, 720)
# Pixels beside the scene for the axes and the labels: left, right, below and above.
_ROOM = (124, MARGIN, 56, 30)


@contextmanager
def stage(*, window: bool) -> Iterator[Any]:
    """An empty plotter that takes nothing from the user's pyvista theme."""
    # VTK logs each kind of OpenGL that it tries in vain, although the next one serves.
    with pv.vtk_verbosity("off"):
        theme = pv.themes.DocumentTheme()
        plotter = pv.Plotter(off_screen=not window, notebook=False, window_size=SIZE, title="pipespan", theme=theme)
        try:
            plotter.enable_parallel_projection()
            yield plotter
        finally:
            plotter.close()


def draw(plotter: Any, selection: Selection, keys: Sequence[str] = ()) -> tuple[PlottedScene, Captions]:
    """Replace what the plotter holds with a view. `keys` are the help lines of a window."""
    plotter.renderer.clear_actors()
    plotter.renderer.RemoveAllViewProps()
    (width, height), overlay = plotter.window_size, Overlay(plotter.renderer)
    scene = PlottedScene(plotter, selection)
    words = captions(selection, scene.scale)
    top, bottom = write_header(overlay, words, width, height), write_footer(overlay, words, scene, width, keys)
    above = _ROOM[3] + 24 * bool(scene.crossed)
    pixel = _aim(plotter, scene, np.array([[_ROOM[0], bottom + _ROOM[2]], [width - _ROOM[1], top - above]]))
    scene.add(annotate(scene, Overlay(plotter.renderer), pixel))
    overlay.bring_forward(width, [(0, bottom - 6), (top, height)])
    plotter.renderer.ResetCameraClippingRange()
    return scene, words


def _aim(plotter: Any, scene: Scene, corners: np.ndarray) -> float:
    """Set the camera so that the scene fills a box of pixels. Gives the size in the scene of one pixel."""
    axes, centre, extent = scene.framing()
    pixel = float((extent / np.maximum(corners[1] - corners[0], 40)).max())
    size = np.array(plotter.window_size)
    focus = centre + (size / 2 - corners.mean(axis=0)) * pixel @ axes[:2]
    camera = plotter.camera
    camera.focal_point, camera.position, camera.up = focus, focus + axes[2] * 4 * np.ptp(scene.outline()), (0, 0, 1)
    camera.parallel_scale = pixel * size[1] / 2
    plotter.camera_set = True
    return pixel
