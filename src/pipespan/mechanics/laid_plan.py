"""The pipe in plan as it was laid: the heading of its route, and its offsets from that route."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from pipespan.arrays import Floats, floats
from pipespan.fem.mesh import midpoints
from pipespan.fem.sway import Sway, laid_in_plan
from pipespan.model.layout import Route
from pipespan.model.plan import Offset

Estimate = Literal["low", "best", "high"]

# In diameters: a pipe does not lie in waves shorter than this.
_SHORTEST_WAVE = 75.0
# Coordinates are smoothed until their scatter leaves no more curvature than this, as a root mean square.
_SCATTER_CURVATURE = 2e-4
_GREATEST_SCATTER = 0.5
_SHORTEST_CHORD = 2.0


@dataclass(frozen=True, eq=False)
class LaidPlan:
    """`heading` is that of the route at each node. Of the offsets, the case has `given` some and the rest are assumed.

    `axial` and `lateral` say which estimates of friction hold the pipe.
    """

    heading: Floats = field(repr=False)
    given: tuple[Offset, ...]
    assumed: tuple[Offset, ...] = ()
    axial: Estimate = "best"
    lateral: Estimate = "best"

    def distance(self, kp: Floats) -> Floats:
        """How far the pipe was laid from its route."""
        return sum((offset.distance(kp) for offset in self.given + self.assumed), np.zeros_like(kp))

    def slope(self, kp: Floats) -> Floats:
        """The angle at which it was laid to its route."""
        return sum((offset.heading(kp) for offset in self.given + self.assumed), np.zeros_like(kp))

    def sway(self, nodes: Floats) -> Sway:
        """The pipe before it has moved. It is bent into its route, and its offsets are free of stress."""
        lengths = np.diff(nodes)
        return laid_in_plan(np.diff(self.heading + self.slope(nodes)) / lengths, np.diff(self.heading) / lengths)


def route_heading(route: Route, kp: Floats, diameter: float) -> Floats:
    """The heading, anticlockwise from the east: that of the curves, or else of the profile's coordinates."""
    curves = route.plan.curves if route.plan else ()
    if curves or route.easting is None or route.northing is None:
        return sum((curve.heading(kp) for curve in curves), np.zeros_like(kp))
    return _smoothed_heading(route.kp, route.easting + 1j * route.northing, kp, _SHORTEST_WAVE * diameter)


def _smoothed_heading(known: Floats, places: np.ndarray, kp: Floats, shortest_wave: float) -> Floats:
    """Curvature is a second derivative, so the scatter of a survey would swamp it. Short waves are filtered out."""
    from scipy.fft import dct, idct

    spacing, length = float(np.median(np.diff(known))), known[-1] - known[0]
    count = max(round(length / max(spacing, _SHORTEST_CHORD)), 1)
    even = np.linspace(known[0], known[-1], count + 1)
    headings = np.unwrap(np.angle(np.diff(np.interp(even, known, places - places[0]))))
    chord, scatter = length / count, 0.0
    if count > 3:
        # Three differences of white noise have 20 times its variance, and the median of their size is 0.674 deviations.
        scatter = min(chord * float(np.median(np.abs(np.diff(headings, 2)))) / 0.674 / 20**0.5, _GREATEST_SCATTER)
    wave = max(shortest_wave, (0.4 * (2 * np.pi) ** 4 * chord * (scatter / _SCATTER_CURVATURE) ** 2) ** 0.2)
    # Filtered as they are, the headings of a steady curve would flatten at its two ends.
    trend = np.polyval(np.polyfit(np.arange(count), headings, min(count - 1, 1)), np.arange(-1, count + 1))
    passed = 1 / (1 + (wave * np.arange(count) / (2 * length)) ** 8)
    smooth = np.pad(idct(dct(headings - trend[1:-1]) * passed), 1, mode="edge") + trend
    return floats(np.interp(kp, midpoints(np.concatenate([[even[0] - chord], even, [even[-1] + chord]])), smooth))
