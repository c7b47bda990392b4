"""The interactive window."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from pipespan.view.scale import PERIOD
from pipespan.view.selection import LEAST_EXAGGERATION, MOST_EXAGGERATION, Selection
from pipespan.view.stage import draw, stage

HELP = (
    "← → span  ·  W next worst  ·  ↑ ↓ mode  ·  I in-line or cross-flow  ·  P phase  ·  C colour  ·  Q quit",
    "R whole route  ·  Z X less or more of it  ·  + - exaggeration  ·  Space pause  ·  Mouse turn, zoom  ·  0 reset",
)
_FRAME_TIME = 1 / 30
_STEPS: dict[str, Callable[[Selection], Selection]] = {
    "right": lambda view: view.next_span(1),
    "left": lambda view: view.next_span(-1),
    "up": lambda view: view.next_mode(1),
    "down": lambda view: view.next_mode(-1),
    "w": Selection.next_worst,
    "i": Selection.other_plane,
    "p": Selection.next_phase,
    "c": Selection.next_colour,
    "r": lambda view: replace(view, route=not view.route, zoom=0, exaggeration=None),
    "z": lambda view: view.zoomed(1),
    "x": lambda view: view.zoomed(-1),
    "0": lambda view: replace(view, exaggeration=None),
}
_STRETCHES = {"plus": 2.0, "equal": 2.0, "kp_add": 2.0, "minus": 0.5, "kp_subtract": 0.5}


class Viewer:
    """Answers keys and the clock. Keys only change the selection, so that a held key does not pile up drawings."""

    def __init__(self, plotter: Any, selection: Selection) -> None:
        self.plotter, self.selection = plotter, selection
        self.paused, self.closed, self.clock = False, False, 0.0
        self._draw()

    def press(self, key: str) -> None:
        """Act on a key, by its name in VTK."""
        key = key.lower()
        if key in _STEPS:
            self.selection = _STEPS[key](self.selection)
        elif key in _STRETCHES:
            self.advance(0.0)
            wanted = self.scene.scale.exaggeration * _STRETCHES[key]
            self.selection = replace(
                self.selection, exaggeration=min(max(wanted, LEAST_EXAGGERATION), MOST_EXAGGERATION)
            )
        elif key == "space":
            self.paused = not self.paused
        elif key in ("q", "escape"):
            self.closed = True

    def advance(self, seconds: float) -> None:
        """Bring the picture up to date."""
        if self.selection is not self.scene.selection or self._size != tuple(self.plotter.window_size):
            self._draw()
        elif self.selection.mode and not self.paused:
            self.clock += seconds
            self.scene.swing(math.cos(2 * math.pi * self.clock / PERIOD))
        else:
            return
        self.plotter.render()

    def _draw(self) -> None:
        self._size, self.clock = tuple(self.plotter.window_size), 0.0
        self.scene, _ = draw(self.plotter, self.selection, HELP)


def open_window(selection: Selection) -> None:
    """Show the view until its window is closed."""
    with stage(window=True) as plotter:
        viewer, interactor = Viewer(plotter, selection), plotter.iren.interactor
        plotter.enable_terrain_style(mouse_wheel_zooms=True, shift_pans=True)
        plotter.iren.clear_key_event_callbacks()
        # VTK has keys of its own, such as W for a wire frame.
        interactor.GetInteractorStyle().AddObserver("CharEvent", lambda *_: None)
        interactor.AddObserver("KeyPressEvent", lambda *_: viewer.press(interactor.GetKeySym() or ""))
        interactor.AddObserver("ExitEvent", lambda *_: viewer.press("q"))
        plotter.show(interactive_update=True, auto_close=False)
        # A loop of our own, not VTK's, lets Ctrl-C through.
        last = time.monotonic()
        while not (viewer.closed or interactor.GetDone()):
            now = time.monotonic()
            viewer.advance(now - last)
            last = now
            time.sleep(max(now + _FRAME_TIME - time.monotonic(), 0.0))
            interactor.ProcessEvents()
