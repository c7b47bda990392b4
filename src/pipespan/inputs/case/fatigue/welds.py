"""The welds of [fatigue], and their S-N curves."""

from typing import Annotated, Literal

from pydantic import Discriminator, Tag

from pipespan.codes.c203.curves import NAMES, curve_with_knee, named_curve
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import REQUIRED, Hyphenated, Number, Table, key
from pipespan.model.fatigue import Weld


class CurveKeys(Table):
    """An S-N curve of your own: log10 N = log_a - slope log10 S, with the stress range S in MPa."""

    log_a: Number = key(REQUIRED, "The intercept, for S in MPa.", ge=6, le=25)
    slope: Number = key(REQUIRED, "m, for high stress ranges.", ge=2, le=10)
    knee_cycles: Number | None = key(None, "Where the slope changes. Default: it does not.", ge=1e3, le=1e10)
    second_slope: Number | None = key(None, "m beyond `knee_cycles`.", ge=2, le=25)
    thickness_exponent: Number = key(0.25, "k of (t / 25 mm)^k.", ge=0, le=1)


Curve = Annotated[
    Annotated[str, Tag("<name>")] | Annotated[CurveKeys, Tag("<table>")],
    Discriminator(lambda value: "<table>" if isinstance(value, dict | CurveKeys) else "<name>"),
]
Environment = Annotated[Literal["air", "seawater-cp", "free-corrosion"], Hyphenated]


class WeldKeys(Table):
    """One side of the girth welds."""

    sn_curve: Curve = key(REQUIRED, 'A curve of DNV-RP-C203 from "B1" to "W3", such as "F1", or a table of your own.')
    sn_environment: Environment | None = key(None, "Needed with a named curve. CP is cathodic protection.")
    scf: Number = key(1.0, "Stress concentration factor.", ge=1, le=10)


def build_weld(keys: WeldKeys, name: str, place: str, context: Context) -> Weld:
    """The weld's cap or root."""
    if isinstance(keys.sn_curve, CurveKeys):
        if keys.sn_environment:
            raise context.error(f"{place}.sn_environment", "has no effect on a curve of your own. Leave it out.")
        own = keys.sn_curve
        if (own.knee_cycles is None) != (own.second_slope is None):
            raise context.error(f"{place}.sn_curve", "needs both `knee_cycles` and `second_slope`, or neither.")
        second = own.second_slope or own.slope
        if second < own.slope:
            raise context.error(f"{place}.sn_curve.second_slope", "is below `slope`. Check that they are in order.")
        curve = curve_with_knee(own.log_a, own.slope, own.knee_cycles or 1.0, second, own.thickness_exponent)
        return Weld(name, "of the case", curve, keys.scf)
    letter = keys.sn_curve.strip().upper()
    context.require_known(f"{place}.sn_curve", letter, NAMES)
    if keys.sn_environment is None:
        raise context.error(f"{place}.sn_environment", 'is missing. Give "air", "seawater-cp" or "free-corrosion".')
    return Weld(name, f"{letter} ({keys.sn_environment})", named_curve(letter, keys.sn_environment), keys.scf)
