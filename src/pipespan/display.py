"""How values are shown. Each unit is named by its metric form, and has a US customary counterpart."""

import math
from typing import NamedTuple

import numpy as np

from pipespan.arrays import YEAR, ArrayLike, Floats, floats

# From best to worst, and the same in the report, the workbook and the viewer.
VERDICT_COLOURS = {"pass": "#1b7a43", "not assessed": "#946200", "fail": "#b3261e"}

_FOOT, _INCH, _POUND, _POUND_FORCE = 0.3048, 0.0254, 0.45359237, 4.4482216152605
_KIP, _PSI = 1e3 * _POUND_FORCE, _POUND_FORCE / _INCH**2


class _Unit(NamedTuple):
    """The SI unit as it ends a key, the unit's size in SI, and the US unit with its size."""

    suffix: str
    size: float
    us_name: str | None = None
    us_size: float = 1.0


_UNITS = {
    "": _Unit("", 1.0),
    "%": _Unit("", 0.01),
    "mm": _Unit("m", 1e-3, "in", _INCH),
    "m": _Unit("m", 1.0, "ft", _FOOT),
    # KP is in kilometres everywhere.
    "km": _Unit("m", 1e3),
    "mm^2": _Unit("m2", 1e-6, "in^2", _INCH**2),
    "m^2": _Unit("m2", 1.0, "ft^2", _FOOT**2),
    "cm^3": _Unit("m3", 1e-6, "in^3", _INCH**3),
    "m^3": _Unit("m3", 1.0, "ft^3", _FOOT**3),
    "cm^4": _Unit("m4", 1e-8, "in^4", _INCH**4),
    # Of a change in temperature.
    "K": _Unit("K", 1.0, "°F", 5 / 9),
    "1/K": _Unit("per_K", 1.0, "1/°F", 9 / 5),
    "s": _Unit("s", 1.0),
    "year": _Unit("s", YEAR),
    "Hz": _Unit("Hz", 1.0),
    "deg": _Unit("rad", np.pi / 180),
    "m/s": _Unit("m_s", 1.0, "ft/s", _FOOT),
    "m/s^2": _Unit("m_s2", 1.0, "ft/s^2", _FOOT),
    "m^3/s": _Unit("m3_s", 1.0, "bbl/day", 0.158987294928 / 86400),
    "kg": _Unit("kg", 1.0, "lb", _POUND),
    "kg/m": _Unit("kg_per_m", 1.0, "lb/ft", _POUND / _FOOT),
    "kg/m^3": _Unit("kg_m3", 1.0, "lb/ft^3", _POUND / _FOOT**3),
    "kN": _Unit("N", 1e3, "kip", _KIP),
    "N/m": _Unit("N_per_m", 1.0, "lbf/ft", _POUND_FORCE / _FOOT),
    "kN/m": _Unit("N_per_m", 1e3, "kip/ft", _KIP / _FOOT),
    "kN/m/m": _Unit("N_m2", 1e3, "kip/ft/ft", _KIP / _FOOT**2),
    "kN/m^(5/2)": _Unit("N_m2_5", 1e3, "kip/ft^(5/2)", _KIP / _FOOT**2.5),
    "kN/m^3": _Unit("N_m3", 1e3, "lbf/ft^3", _POUND_FORCE / _FOOT**3),
    "kN*m": _Unit("Nm", 1e3, "kip*ft", _KIP * _FOOT),
    "MN*m^2": _Unit("Nm2", 1e6, "kip*ft^2", _KIP * _FOOT**2),
    "kPa": _Unit("Pa", 1e3, "psf", _POUND_FORCE / _FOOT**2),
    "bar": _Unit("Pa", 1e5, "psi", _PSI),
    "MPa": _Unit("Pa", 1e6, "ksi", 1e3 * _PSI),
    "GPa": _Unit("Pa", 1e9, "ksi", 1e3 * _PSI),
}


def si_suffix(unit: str) -> str:
    """How a key that holds such a value in SI ends.

    >>> si_suffix("kN*m")
    'Nm'
    """
    return _UNITS[unit].suffix


class Display(NamedTuple):
    """Shows SI values in the system "si" or "us"."""

    system: str = "si"

    def label(self, unit: str) -> str:
        """The unit's name, as it is printed."""
        return self._shown(unit)[0].replace("^2", "²").replace("^3", "³").replace("^4", "⁴").replace("*", " ")

    def heading(self, name: str, unit: str) -> str:
        """A name with its unit, for a column or an axis."""
        return f"{name} ({self.label(unit)})" if unit else name

    def scale(self, values: ArrayLike, unit: str) -> Floats:
        """SI values as numbers of the shown unit."""
        return floats(values) / self._shown(unit)[1]

    def number(self, value: float, unit: str, digits: int | None = None) -> str:
        """An SI value with so many decimals of the metric unit, or else with four significant figures.

        >>> Display("us").number(0.0404, "mm", 1), Display().number(1234567.0, "kN")
        ('1.59', '1,235')

        A pure number just over 1 gets the decimals that show it, so that a utilisation which fails never reads 1.00.

        >>> Display().number(1.0023, "", 2), Display().number(1.00004, ""), Display().number(0.998, "", 2)
        ('1.002', '1.00004', '1.00')
        """
        if not unit and 1e-12 < value - 1 <= 0.5 * 10.0 ** -max(3 if digits is None else digits, 2):
            return f"{value:.{math.ceil(-math.log10(value - 1))}f}"
        size = self._shown(unit)[1]
        shown = value / size
        if digits is not None:
            finer = max(round(np.log10(size / _UNITS[unit].size)), 0)
            return f"{shown:z,.{digits + finer}f}"
        if unit == "km":
            return f"{shown:z.4f}"
        return f"{shown:,.0f}" if 1e3 <= abs(shown) < 1e9 else f"{shown:z.4g}"

    def quantity(self, value: float, unit: str, digits: int | None = None) -> str:
        """The number with its unit."""
        return f"{self.number(value, unit, digits)} {self.label(unit)}".strip()

    def rounded_up(self, least: float, unit: str, digits: int) -> float:
        """The SI value of the next number that can be printed, so that a least size passes as it is printed too.

        >>> round(Display().rounded_up(0.013431, "mm", 2), 9)
        0.01344
        """
        decimals = len(self.number(least, unit, digits).partition(".")[2])
        step = 10.0**-decimals / float(self.scale(1.0, unit))
        return step * math.ceil(least / step - 1e-6)

    def _shown(self, unit: str) -> tuple[str, float]:
        entry = _UNITS[unit]
        return (entry.us_name, entry.us_size) if self.system == "us" and entry.us_name else (unit, entry.size)
