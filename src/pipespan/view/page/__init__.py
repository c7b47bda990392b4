"""The scene as one HTML file, which a browser turns and zooms with no network and no Python."""

from collections.abc import Iterator
from dataclasses import replace
from importlib.resources import files
from itertools import islice
from typing import Any

import numpy as np

from pipespan.arrays import Floats
from pipespan.display import VERDICT_COLOURS
from pipespan.packing import UNPACKING_SCRIPT, pack, steps
from pipespan.view.annotations import annotate
from pipespan.view.captions import captions
from pipespan.view.colouring import rgb
from pipespan.view.labels import Style
from pipespan.view.options import Plane
from pipespan.view.scale import PERIOD, ticks
from pipespan.view.scene import Scene
from pipespan.view.selection import Selection
from pipespan.view.solids import Body
from pipespan.wording import printable

# The span that was asked for has all its modes. So many others have the first few in each plane.
_MOST_OTHER_SPANS, _MODES_OF_OTHERS, _MOST_LINES = 23, 3, 8
# Points are rounded to this size in the scene, which is 100 long: a third of a pixel at ten times the first zoom.
_GRAIN = 0.0025
# Labels are placed for a scene of so many pixels.
_ROOM = np.array([760.0, 340.0])


def scene_page(selection: Selection) -> str:
    """The page. It opens on the selection, and also holds the worst spans and the whole line in each phase."""
    places, first = list[dict[str, Any]](), (0, 0)
    for place in _places(selection):
        shapes = list(_shapes(place, place is selection))
        if place is selection:
            first = (len(places), next(n for n, shape in enumerate(shapes) if shape.mode is selection.mode))
        span = place.close_up
        whole = f"Whole {'route' if place.results.case.route else 'survey'}"
        places.append(
            {
                "phase": printable(place.phase.name),
                "name": printable(f"Span {span.id}: {span.verdict}") if span else whole,
                "views": [{"name": _shape_name(shape), "content": _view(shape)} for shape in shapes],
            }
        )
    total = sum(len(phase.spans) for phase in selection.results.phases.values())
    held = sum(place["name"] != whole for place in places)
    note = f"This page holds {held} of {total:,} span results: the one asked for, and the worst." * (held < total)
    content = {"places": places, "first": first, "period": PERIOD, "grain": _GRAIN, "note": note}
    script = UNPACKING_SCRIPT + _source("painter.js") + _source("controls.js")
    return _source("scene.html").replace("/*script*/", script).replace("CONTENT", pack(content))


def _source(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")


def _places(selection: Selection) -> Iterator[Selection]:
    """Phase by phase, the whole line and then the spans in their order."""
    phases = list(selection.results.phases.values())
    ranked = ((span.severity, -number, -index) for number, p in enumerate(phases) for index, span in enumerate(p.spans))
    worst = sorted((-number, -index) for _, number, index in sorted(ranked, reverse=True)[:_MOST_OTHER_SPANS])
    for number, phase in enumerate(phases):
        own, indices = phase is selection.phase, {index for of, index in worst if of == number}
        # The exaggeration that was asked for suits one stretch only.
        other = replace(selection, phase=phase, index=0, exaggeration=None)
        if own and not selection.close_up:
            yield selection
        elif (own or indices or number < _MOST_LINES) and (selection.results.case.route or len(phase.spans) > 1):
            yield replace(other, route=True, index=min(indices, default=0))
        chosen = {selection.index} if own and selection.close_up else set()
        yield from (
            selection if i in chosen else replace(other, route=False, index=i) for i in sorted(indices | chosen)
        )


def _shapes(place: Selection, asked_for: bool) -> Iterator[Selection]:
    """The static shape, and the modes in each plane."""
    yield place if place.mode is None else replace(place, number=0)
    for plane in Plane:
        numbers = range(1, len(replace(place, plane=plane).modes) + 1)
        yield from (
            replace(place, plane=plane, number=n) for n in islice(numbers, None if asked_for else _MODES_OF_OTHERS)
        )


def _shape_name(shape: Selection) -> str:
    if shape.mode is None:
        return "Static shape"
    return f"{shape.plane.words.capitalize()} {shape.shown_number}: {shape.mode.frequency:.2f} Hz"


class _Labels(list[dict[str, Any]]):
    """Gathers the labels. The page leaves out those that crowd, anew at each turn."""

    def label(self, text: str, at: Floats, style: Style, align: float = 0.5) -> bool:
        self.append({"text": printable(text), "at": at.round(3).tolist(), "align": align, **style._asdict()})
        return True


def _view(selection: Selection) -> dict[str, Any]:
    scene, labels = Scene(selection), _Labels()
    _, centre, size = scene.framing()
    bodies = [*scene.bodies(), annotate(scene, labels, float((size / _ROOM).max()))]
    words, scale = captions(selection, scene.scale), scene.colour_scale
    marks = [((value - scale.low) / (scale.high - scale.low), text) for value, text in ticks(scale.low, scale.high, 6)]
    return {
        "words": {
            name: printable(text if isinstance(text, str) else " ".join(text)) for name, text in words._asdict().items()
        }
        | {"scales": " ".join([f"{words.scales[0]}.", *words.scales[1:]])},
        "verdictColour": VERDICT_COLOURS[words.verdict],
        "legend": None if np.isnan(scene.stretch.values).all() else [scale.title, scale.stops, marks],
        "camera": [*np.radians([scene.setting.azimuth, scene.setting.elevation]), centre.tolist(), size.tolist()],
        "bodies": [_body(body) for body in bodies],
        "labels": labels,
    }


def _body(body: Body) -> dict[str, Any]:
    def by_axis(values: Any, size: float) -> list[list[int]]:
        return [steps(column, size) for column in np.reshape(values, (-1, 3)).T]

    return {
        "kind": body.kind,
        "shape": body.points.shape[:-1],
        "points": by_axis(body.points, _GRAIN),
        "motion": None if body.motion is None else by_axis(np.broadcast_to(body.motion, body.points.shape), _GRAIN),
        "colours": by_axis(rgb(body.colour) if isinstance(body.colour, str) else body.colour, 1.0),
        "size": body.size,
        "opacity": body.opacity,
        "lit": body.lit,
    }
