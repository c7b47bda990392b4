"""The inputs that are usually uncertain, each with a low and a high value about the case's own.

The ranges are our own choice of what a survey or a design basis commonly leaves open. No standard gives them.
"""

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pipespan.codes.f105.soil import SOILS
from pipespan.inputs.case.root import CaseKeys
from pipespan.inputs.load import origin_of
from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.model.phase import Phase
from pipespan.wording import entry_place

_STIFFNESSES = (
    "static_stiffness",
    "vertical_dynamic_stiffness",
    "lateral_dynamic_stiffness",
    "axial_dynamic_stiffness",
)
_GREATEST_DAMPING, _GREATEST_STRUCTURAL_DAMPING = 0.15, 0.05


class Side(NamedTuple):
    """One end of an input's range: in words, and as the changes that --set would take."""

    words: str
    changes: dict[str, str]


class Uncertain(NamedTuple):
    """An input with the ends of its range. `note` says what is left out, or why there is no range."""

    name: str
    low: Side | None = None
    high: Side | None = None
    note: str | None = None


def usual_inputs(case: Case, span: Span | None, phase: Phase) -> list[Uncertain]:
    """The six inputs. `span` is the surveyed span whose gap and length are varied, and `phase` the one that governs."""
    origin = origin_of(case)
    assert origin is not None
    keys = CaseKeys.model_validate(origin.data)
    no_span = "a route finds its own spans" if case.route else "the case has no span"
    sizes = [
        _size(span, key, share) if span else Uncertain(key.title(), note=no_span)
        for key, share in (("gap", 0.5), ("length", 0.1))
    ]
    return [_soil(keys), _lay_tension(case, phase), _damping(case, phase), *sizes, _current(keys)]


def _size(span: Span, key: str, share: float) -> Uncertain:
    value = (f"spans.{span.id}.{key}", getattr(span, key), "m")
    return _scaled(f"{key.title()} of span {span.id}", [value], share, "it is zero")


def _scaled(
    name: str, values: Sequence[tuple[str, float | tuple[float, ...], str]], share: float, if_none: str
) -> Uncertain:
    """Each key, with its value and unit, less and plus a share."""
    given = [(key, value, unit) for key, value, unit in values if value]
    if not given:
        return Uncertain(name, note=if_none)
    low, high = (
        Side(f"{change:+.0%}".replace("%", " %"), {key: _text(value, 1 + change, unit) for key, value, unit in given})
        for change in (-share, share)
    )
    return Uncertain(name, low, high)


def _text(value: float | tuple[float, ...], factor: float, unit: str) -> str:
    if isinstance(value, tuple):
        return json.dumps([_text(item, factor, unit) for item in value])
    return f"{value * factor:.6g} {unit}".strip()


def _soil(keys: CaseKeys) -> Uncertain:
    def changes(step: int) -> Iterator[tuple[str, str]]:
        for number, soil in enumerate(keys.soil, 1):
            place = entry_place("soil", number, len(keys.soil))
            family = [name for name in SOILS if name.split()[-1] == str(soil.type).split()[-1]]
            if soil.type in family and 0 <= (index := family.index(str(soil.type)) + step) < len(family):
                yield f"{place}.type", family[index]
            for name in _STIFFNESSES:
                if value := getattr(soil, name):
                    yield f"{place}.{name}", _text(value / 1e3, 2.0**step, "kN/m^2")

    def side(step: int, words: str) -> Side | None:
        found = dict(changes(step))
        return Side(found["soil.type"] if list(found) == ["soil.type"] else words, found) if found else None

    low, high = side(-1, "softer"), side(1, "stiffer")
    note = "no class is softer" if not low else "no class is stiffer" if not high else None
    return Uncertain("Soil", low, high, note if low or high else "the case gives no type and no stiffness")


def _lay_tension(case: Case, phase: Phase) -> Uncertain:
    """A phase that gives its own axial force does not feel the lay tension, so that force is varied instead."""
    holder = phase if phase.effective_axial_force is not None else case.phases[0]
    name = "Lay tension" if holder is case.phases[0] and holder.kind == "installation" else "Axial force"
    key = f"phases[{case.phases.index(holder) + 1}].effective_axial_force"
    return _scaled(
        name, [(key, (holder.effective_axial_force or 0.0) / 1e3, "kN")], 0.5, "the case gives none, or zero"
    )


def _damping(case: Case, phase: Phase) -> Uncertain:
    key, value, greatest = "damping_ratio", case.analysis.damping_ratio, _GREATEST_DAMPING
    if value is None:
        key, greatest = "structural_damping", _GREATEST_STRUCTURAL_DAMPING
        value = case.analysis.structural_damping or case.section(phase).structural_damping
    texts = (f"{min(value * factor, greatest):.6g}" for factor in (0.5, 1.5))
    low, high = (Side(text, {f"analysis.{key}": text}) for text in texts)
    return Uncertain("Damping" if key == "damping_ratio" else "Structural damping", low, high)


def _current(keys: CaseKeys) -> Uncertain:
    values: list[tuple[str, float | tuple[float, ...], str]] = [
        (f"metocean[{number}].{years}-year.current", state.current, "m/s")
        for number, zone in enumerate(keys.metocean, 1)
        for years, state in ((1, zone.one_year), (10, zone.ten_year), (100, zone.hundred_year))
        if state
    ]
    sectors = keys.fatigue.current if keys.fatigue else ()
    for number, sector in enumerate(sectors, 1):
        for name in ("weibull_scale", "weibull_location", "speeds"):
            values.append((f"fatigue.current[{number}].{name}", getattr(sector, name), "m/s"))
    found = _scaled("Current", values, 0.2, "the case gives none")
    in_a_table = any(getattr(sector, "file", None) for sector in sectors)
    return found._replace(note="the table of currents for fatigue is left as it is") if in_a_table else found
