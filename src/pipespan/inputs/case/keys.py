"""The building blocks of the case file's schema."""

import re
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import core_schema

from pipespan.inputs.units import parse_quantity

REQUIRED: Any = ...


class Table(BaseModel):
    """A table of the case file. Its quantities are floats in SI."""

    model_config = ConfigDict(extra="forbid", frozen=True, validate_default=True, allow_inf_nan=False, defer_build=True)

    def fields(self, **changes: object) -> dict[str, Any]:
        """The values by name, with some replaced, for the model's class that has the same names."""
        return dict(self) | changes


def key(default: Any, description: str, **options: Any) -> Any:
    """A key, with its default as it would be written in a case file, or REQUIRED."""
    return Field(default, description=description, **options)


@dataclass(frozen=True)
class Quantity:
    """Marks a float as a string with a unit, whose plausible values run from `low` to `high`."""

    unit: str
    low: str
    high: str

    def read(self, value: object) -> float:
        """The value in SI."""
        number = parse_quantity(value, self.unit)
        if not parse_quantity(self.low, self.unit) <= number <= parse_quantity(self.high, self.unit):
            raise ValueError(
                f"is outside the plausible range, {self.low} to {self.high}. Check the number and its unit."
            )
        return number

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"type": "string", "x-range": f"{self.low} to {self.high}"}


def _station(value: object) -> object:
    """Lets a KP be written as kilometres + metres: "1+200", "KP 1+200", "K1+200" or "-0+050"."""
    match = (
        re.fullmatch(r"(?:KP?(?!-))? *(-?\d+)\+(\d{3}(?:\.\d+)?)", value.strip()) if isinstance(value, str) else None
    )
    return f"{match[1]}{match[2]} m" if match else value


def _number(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("must be a plain number, with no quotes and no unit.")
    return value


def _name(value: object) -> object:
    text = str(value) if isinstance(value, int) and not isinstance(value, bool) else value
    if isinstance(text, str) and not (text.strip() and text.isprintable()):
        raise ValueError("must be one line of visible text.")
    return text.strip() if isinstance(text, str) else text


def _as_list(value: object) -> object:
    """Lets one table stand where a list of tables may."""
    return [value] if isinstance(value, dict) else value


def _folded(value: object, joint: str = " ") -> object:
    return joint.join(value.lower().replace("_", " ").split()) if isinstance(value, str) else value


# Lets a choice among lower-case words be typed in any case, or with underscores.
Words = BeforeValidator(_folded)
Hyphenated = BeforeValidator(lambda value: _folded(value, "-"))
OneOrMore = BeforeValidator(_as_list)
OneOrList = BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value])
Number = Annotated[float, BeforeValidator(_number)]
Name = Annotated[str, BeforeValidator(_name)]
Kp = Annotated[float, Quantity("m", "-10 km", "5000 km"), BeforeValidator(_station)]
Depth = Annotated[float, Quantity("m", "0.1 m", "6000 m")]
Height = Annotated[float, Quantity("m", "0 m", "30 m")]
Speed = Annotated[float, Quantity("m/s", "0 m/s", "6 m/s")]
Angle = Annotated[float, Quantity("rad", "-360 deg", "360 deg")]
Temperature = Annotated[float, Quantity("degC", "-50 degC", "200 degC")]
Duration = Annotated[float, Quantity("s", "1 hour", "200 year")]
