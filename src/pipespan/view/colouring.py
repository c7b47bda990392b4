"""The results by which the pipe can be coloured, and the colours that stand for their values."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pipespan.arrays import Floats
from pipespan.display import Display
from pipespan.results.response import Mode
from pipespan.results.statics import Line
from pipespan.view.options import Colour

INK, MUTED, UNKNOWN = "#1b2733", "#566473", "#a9b0b8"

_RISING = ("#1f4e8c", "#1f8fb5", "#4fc1a6", "#f2d64b", "#f08a2c", "#c62828")
_SIGNED = ("#2a2f8f", "#2b86d8", "#58b9a2", "#f5952c", "#b71c1c")


class _Result(NamedTuple):
    """`least_range` keeps rounding error from filling the colour bar, and holds 1 on that of a ratio."""

    title: str
    unit: str
    least_range: float


_RESULTS = {
    Colour.AMPLITUDE: _Result("Amplitude, as a share of the peak", "", 1.0),
    Colour.UNIT_STRESS: _Result("Stress for a peak of one diameter", "MPa", 1e5),
    Colour.DEFLECTION: _Result("Static deflection, downward", "mm", 1e-4),
    Colour.MOMENT: _Result("Static moment, sagging positive", "kN*m", 100.0),
    Colour.STRESS: _Result("Static combined stress", "MPa", 1e5),
    Colour.GAP: _Result("Static gap", "mm", 1e-3),
    Colour.UTILISATION: _Result("Strength utilisation, static load alone", "", 1.0),
}


def values_along(line: Line, colour: Colour, mode: Mode | None) -> Floats:
    """The result at the line's KPs."""
    if mode and colour.modal:
        values = mode.shape if colour == Colour.AMPLITUDE else mode.stress
        return np.abs(np.interp(line.kp, mode.kp, values, left=0.0, right=0.0))
    return getattr(line, colour.value)


@dataclass(frozen=True)
class ColourScale:
    """A colour bar. `low` and `high` are in the unit that is shown, of which there are `factor` to the SI unit."""

    title: str
    low: float
    high: float
    factor: float
    stops: tuple[str, ...]

    def colours(self, values: Floats) -> NDArray[np.uint8]:
        """The colour (points, 3) of each SI value."""
        share = (values * self.factor - self.low) / (self.high - self.low)
        stops = np.array([rgb(stop) for stop in self.stops])
        mixed = np.column_stack([np.interp(share, np.linspace(0, 1, len(stops)), channel) for channel in stops.T])
        return np.where(np.isnan(values)[:, None], rgb(UNKNOWN), mixed).round().astype(np.uint8)


def colour_scale(colour: Colour, values: Floats, display: Display) -> ColourScale:
    """The scale that covers the values on view."""
    result, known = _RESULTS[colour], values[np.isfinite(values)]
    factor = float(display.scale(1.0, result.unit))
    high = factor * float(np.abs(known).max(initial=result.least_range))
    title = display.heading(result.title, result.unit)
    low = factor * float(known.min(initial=0.0))
    if colour == Colour.MOMENT or low < -high / 4:
        return ColourScale(title, -high, high, factor, _SIGNED)
    return ColourScale(title, low, high, factor, _RISING)


def rgb(colour: str) -> tuple[int, ...]:
    """Red, green and blue.

    >>> rgb("#ff8000")
    (255, 128, 0)
    """
    return tuple(bytes.fromhex(colour[1:]))
