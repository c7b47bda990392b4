"""Quantities as engineers write them, such as "16 in" or "190 lb/ft3", turned into SI.

Text is matched against a fixed grammar and never evaluated. The units of the trade are listed here, and any other
name is looked up in pint, which takes half a second to start.
"""

import math
import re
import unicodedata
from functools import cache
from typing import Any, NamedTuple

from pipespan.arrays import YEAR
from pipespan.errors import InputError

ATMOSPHERE = 101325.0


class UnitError(ValueError):
    """A quantity that cannot be read. The message reads on after `key = value `."""


class _Kind(NamedTuple):
    name: str
    number: str
    units: tuple[str, ...]


_KINDS = {
    "m": _Kind("a length", "2.5", ("m", "mm", "in")),
    "m^2": _Kind("an area", "2.5", ("m^2", "ft^2")),
    "m^3": _Kind("a volume", "2.5", ("m^3", "bbl")),
    "s": _Kind("a time", "10", ("s", "years")),
    "kg": _Kind("a mass", "500", ("kg", "lb")),
    "kg/m": _Kind("a mass per length", "150", ("kg/m", "lb/ft")),
    "kg/m^3": _Kind("a density", "64", ("kg/m^3", "lb/ft^3")),
    "N": _Kind("a force", "200", ("kN", "kip")),
    "N*m": _Kind("a moment", "200", ("kN*m", "kip*ft")),
    "N/m": _Kind("a force per length", "100", ("kN/m", "lbf/ft")),
    "N/m^2": _Kind("a force per area", "100", ("kN/m^2", "psf")),
    "N/m^3": _Kind("a force per volume", "10", ("kN/m^3", "lbf/ft^3")),
    "Pa": _Kind("a pressure or stress", "100", ("MPa", "bar", "psi")),
    "m/s": _Kind("a speed", "0.5", ("m/s", "knots")),
    "m^2/s": _Kind("a kinematic viscosity", "1.2", ("m^2/s", "cSt")),
    "m^3/s": _Kind("a flow rate", "2.5", ("m^3/s", "bbl/day")),
    "1/K": _Kind("a change per degree", "1.17e-5", ("1/K", "1/degF")),
    "Hz": _Kind("a frequency", "1.5", ("Hz",)),
    "rad": _Kind("an angle", "45", ("deg", "rad")),
    "degC": _Kind("a temperature", "60", ("degC", "degF")),
}

_INCH, _FOOT, _POUND, _GRAVITY = 0.0254, 0.3048, 0.45359237, 9.80665
_POUND_FORCE = _POUND * _GRAVITY
_PSI = _POUND_FORCE / _INCH**2
_BARREL = 42 * 231 * _INCH**3

# Powers of metre, kilogram, second, kelvin and radian. An angle counts, so that rad/s is never taken for Hz.
_Powers = tuple[int, ...]
_SIZES: dict[_Powers, dict[str, float]] = {
    (1, 0, 0, 0, 0): {
        "m metre metres meter meters": 1.0,
        "mm": 1e-3,
        "cm": 1e-2,
        "km": 1e3,
        'in inch inches "': _INCH,
        "ft foot feet '": _FOOT,
        "mil mils": _INCH / 1000,
        "mi mile miles": 5280 * _FOOT,
    },
    (0, 1, 0, 0, 0): {"kg": 1.0, "g": 1e-3, "t te Te tonne tonnes": 1e3, "lb lbs lbm": _POUND},
    (0, 0, 1, 0, 0): {
        "s sec": 1.0,
        "min": 60.0,
        "h hr hrs hour hours": 3600.0,
        "d day days": 86400.0,
        "week weeks": 7 * 86400.0,
        "month months": YEAR / 12,
        "y yr yrs year years": YEAR,
    },
    (0, 0, 0, 1, 0): {"K C degC": 1.0, "F degF": 5 / 9},
    (0, 0, 0, 0, 1): {"rad": 1.0, "deg degree degrees": math.pi / 180},
    (1, 1, -2, 0, 0): {
        "N": 1.0,
        "kN": 1e3,
        "MN": 1e6,
        "lbf": _POUND_FORCE,
        "kip kips": 1e3 * _POUND_FORCE,
        "kgf": _GRAVITY,
        "tf tef Tef": 1e3 * _GRAVITY,
    },
    (2, 1, -2, 0, 0): {"Nm": 1.0, "kNm": 1e3, "MNm": 1e6},
    (-1, 1, -2, 0, 0): {
        "Pa": 1.0,
        "mPa": 1e-3,
        "kPa": 1e3,
        "MPa": 1e6,
        "GPa": 1e9,
        "bar": 1e5,
        "psi": _PSI,
        "ksi": 1e3 * _PSI,
        "psf": _PSI / 144,
        "ksf": 1e3 * _PSI / 144,
    },
    (-3, 1, 0, 0, 0): {"pcf": _POUND / _FOOT**3},
    (3, 0, 0, 0, 0): {"bbl barrel barrels": _BARREL, "cc": 1e-6},
    (3, 0, -1, 0, 0): {"bpd": _BARREL / 86400},
    (1, 0, -1, 0, 0): {"kn kt kts knot knots": 1852 / 3600},
    (2, 0, -1, 0, 0): {"cSt": 1e-6},
    (0, 0, -1, 0, 0): {"Hz": 1.0},
}
_UNITS = {
    name: (size, powers) for powers, sizes in _SIZES.items() for names, size in sizes.items() for name in names.split()
}
_AMBIGUOUS = {
    **dict.fromkeys(("ton", "tons", "mt", "MT"), '"te" for tonnes, "tf" for tonnes of force, or "lb"'),
    **dict.fromkeys(("Mbbl", "mbbl", "MMbbl"), 'the number out in "bbl"'),
}
# Each scale's degree in kelvins, and its reading at 0 degC.
_TEMPERATURES = {
    **dict.fromkeys(("degc", "c", "celsius"), (1.0, 0.0)),
    **dict.fromkeys(("degf", "f", "fahrenheit"), (5 / 9, 32.0)),
    **dict.fromkeys(("k", "kelvin"), (1.0, 273.15)),
    **dict.fromkeys(("degr", "rankine"), (5 / 9, 491.67)),
}

_SIGNS = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2011", "-")
    | dict.fromkeys("\u2033\u201c\u201d", '"')
    | dict.fromkeys("\u2032\u2019", "'")
    | dict.fromkeys("\u00b7\u22c5\u00d7", "*")
    | dict.fromkeys("\u00ba\u02da", "°")
    | dict.fromkeys("\u200b\ufeff", "")
    | {fraction: f" {fraction}" for fraction in "¼½¾⅛⅜⅝⅞"}
)
_FRACTION = re.compile(r"([+-]?) ?(?:(\d+)[ -])?(\d+)/(\d+)(?![\d.,])", re.ASCII)
_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_FACTOR = re.compile(r"""([*/]?)([^\W\d]+|["'])(?:\^?(-?[1-9]))?(?=[*/]|$)""")
_PRESSURE_DATUM = re.compile(r"(bar|psi|ksi|[kM]?Pa) ?(?:\(?(g|gauge|a|abs)\)?)", re.IGNORECASE)


def parse_quantity(value: object, si_unit: str) -> float:
    """A number with its unit, in the given SI unit. Pressures come back as gauge, and "degC" is a temperature.

    >>> parse_quantity("1 1/2 km", "m")
    1500.0
    """
    kind = _KINDS[si_unit]
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise UnitError(f"is not {kind.name}. Write it as {_examples(kind, kind.number)}.")
    if len(text := str(value)) > 80:
        raise UnitError(f"is too long to be {kind.name}. Write it as {_examples(kind, kind.number)}.")
    text = _tidy(text)
    number, unit = _split(text, kind)
    if not unit:
        raise UnitError(f"has no unit. Write it as {_examples(kind, text)}.")
    result = _convert(number, unit, si_unit)
    if not math.isfinite(result):
        raise UnitError("is too large a number.")
    return result


@cache
def unit_factor(unit: str, si_unit: str) -> float:
    """The size of one `unit` in the SI unit. For "degC" that is the size of a degree.

    >>> unit_factor("ft", "m")
    0.3048
    """
    kind, unit = _KINDS[si_unit], _tidy(unit)
    if not unit:
        raise UnitError(f"has no unit. Use {_examples(kind)}.")
    wanted = _measure(si_unit)[1]
    try:
        size, powers = _measure(unit)
    except KeyError as error:
        raise UnitError(f'has the unknown unit "{error.args[0]}". {_cure(unit, wanted, kind)}') from None
    if powers != wanted:
        found = next((other.name for si, other in _KINDS.items() if _measure(si)[1] == powers), None)
        cause = f"is {found}, but {kind.name} is wanted" if found else f"is not {kind.name}"
        raise UnitError(f"{cause}. {_cure(unit, wanted, kind)}")
    return size


def _examples(kind: _Kind, number: str = "") -> str:
    return " or ".join('"' + f"{number} {unit}".strip() + '"' for unit in kind.units)


def _tidy(text: str) -> str:
    # Raised digits are marked first, or normalising would turn 10³ into 103.
    text = re.sub("[⁻⁰¹²³⁴-⁹]+", r"^\g<0>", text.translate(_SIGNS))
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("\u2044", "/").replace("''", '"')
    text = re.sub(r"(?:°|deg(?:rees?)?) ?([CFR])\b", lambda match: f"deg{match[1].upper()}", text, flags=re.I)
    return " ".join(text.replace("°", "deg").split())


def _split(text: str, kind: _Kind) -> tuple[float, str]:
    if re.match(r"[+-]?[\d.]*,\d|[+-]?\d+\.\d+\.\d|[+-]?\d+[ _']\d{3}(?![\d/])", text):
        raise UnitError(
            "has an ambiguous number. Write it with a decimal point and no thousands mark, as in 12.5 or 1200."
        )
    if (match := _FRACTION.match(text)) and int(match[4]):
        number = int(match[2] or 0) + int(match[3]) / int(match[4])
        return -number if match[1] == "-" else number, text[match.end() :].strip()
    if match := _DECIMAL.match(text):
        return float(match[0]), text[match.end() :].strip()
    raise UnitError(f"does not start with a finite number. Write it as {_examples(kind, kind.number)}.")


def _convert(number: float, unit: str, si_unit: str) -> float:
    if si_unit == "degC":
        if unit.lower() not in _TEMPERATURES:
            raise UnitError('is not a temperature. Use "degC", "degF" or "K".')
        degree, freezing = _TEMPERATURES[unit.lower()]
        if (celsius := (number - freezing) * degree) < -273.15 - 1e-9:
            raise UnitError("is below absolute zero.")
        return celsius
    if si_unit == "Pa" and (match := _PRESSURE_DATUM.fullmatch(unit)):
        return number * unit_factor(match[1], "Pa") - (ATMOSPHERE if match[2][0] in "aA" else 0.0)
    if si_unit == "N/m^3" and unit == "pcf":
        unit = "lbf/ft^3"
    return number * unit_factor(unit, si_unit)


def _measure(unit: str) -> tuple[float, _Powers]:
    """The size and the dimension of a product of units. A KeyError holds the part that is not understood."""
    text = re.sub(r" ?([*/^]) ?", r"\1", re.sub(r"\bper\b", "/", unit).replace("**", "^")).removesuffix(".")
    text = re.sub(r"[ .]|-(?!\d)", "*", re.sub(r"^1(?=/)", "", text))
    text = re.sub(r"/\(([^()/]+)\)", lambda match: "/" + match[1].replace("*", "/"), text)
    factors = list(_FACTOR.finditer(text))
    if not 0 < len(factors) <= 6 or text[0] == "*" or "".join(factor[0] for factor in factors) != text:
        raise KeyError(unit)
    size = 1.0
    powers: _Powers = (0, 0, 0, 0, 0)
    for factor in factors:
        exponent = int(factor[3] or 1) * (-1 if factor[1] == "/" else 1)
        part_size, part_powers = _UNITS.get(factor[2]) or _rare_unit(factor[2])
        size *= part_size**exponent
        powers = tuple(power + exponent * part for power, part in zip(powers, part_powers, strict=True))
    return size, powers


@cache
def _rare_unit(name: str) -> tuple[float, _Powers]:
    if name in _AMBIGUOUS:
        raise UnitError(f'has the unit "{name}", which has more than one meaning. Write {_AMBIGUOUS[name]}.')
    # A slip of case must not be read as another unit, as "Mm" or "M" would be.
    if _spellings(name):
        raise KeyError(name)
    try:
        registry = _registry()
    # A pint that does not suit its own dependencies fails in many ways, and none of them is the unit's fault.
    except (ImportError, AttributeError, TypeError, ValueError) as error:
        raise InputError(
            f'The unit "{name}" has to be looked up in pint, which cannot be loaded ({error}). '
            "Repair it with: pip install --upgrade pint"
        ) from error
    try:
        quantity = registry.Quantity(1.0, registry.get_name(name)).to_base_units()
    except (AttributeError, TypeError, ValueError):
        raise KeyError(name) from None
    bases = dict(quantity.unit_items())
    powers = tuple(bases.pop(base, 0) for base in ("meter", "kilogram", "second", "kelvin", "radian"))
    if bases or powers[3] or not any(powers) or not 1e-30 < quantity.magnitude < 1e30:
        raise KeyError(name)
    return float(quantity.magnitude), powers


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _spellings(name: str) -> list[str]:
    return sorted(known for known in _UNITS if known.lower() == name.lower())


def _cure(unit: str, wanted: _Powers, kind: _Kind) -> str:
    """Advice that names the unit meant, where a change of case or a force in place of a mass gives one that fits."""
    forces = {"lb": "lbf", "lbs": "lbf", "kg": "kgf", "t": "tf", "te": "tf", "Te": "tf"}
    guesses = [
        re.sub(r"[A-Za-z]+", lambda word: (_spellings(word[0]) or [word[0]])[0], unit),
        re.sub(r"[A-Za-z]+", lambda word: (_spellings(word[0]) or [word[0]])[-1], unit),
        re.sub(r"[A-Za-z]+", lambda word: forces.get(word[0], word[0]), unit),
    ]
    for guess in guesses:
        try:
            if _measure(guess)[1] == wanted:
                return f'Did you mean "{guess}"?'
        except KeyError:
            continue
    return f"Use {_examples(kind)}."
