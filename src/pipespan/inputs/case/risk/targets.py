"""Finds the numbers of the model that the name of a random input stands for."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, get_args

from pipespan.inputs.case.analysis import AnalysisKeys
from pipespan.inputs.case.context import suggestion
from pipespan.inputs.case.fatigue.climate import CurrentKeys
from pipespan.inputs.case.foundations import FoundationKeys
from pipespan.inputs.case.keys import REQUIRED, Number, Quantity, Table, key
from pipespan.inputs.case.phases import PhaseKeys
from pipespan.inputs.case.pipe import CoatingKeys, PipeKeys
from pipespan.inputs.case.risk.hindcast import HindcastKeys
from pipespan.inputs.case.route import CrossedKeys, SupportKeys
from pipespan.inputs.case.sea import SeaKeys, StateKeys, ZoneKeys
from pipespan.inputs.case.soil import SoilKeys
from pipespan.inputs.case.spans import SpanKeys
from pipespan.inputs.case.stability import StabilityKeys
from pipespan.inputs.units import parse_quantity
from pipespan.model.case import Case
from pipespan.model.coefficients import KNOWN, TOPICS
from pipespan.model.risk import Path


class TargetError(ValueError):
    """A name that stands for no number. The message reads on after the name."""


class Target(NamedTuple):
    """Where the numbers are, their SI unit, and the range that they are held to."""

    paths: tuple[Path, ...]
    unit: str
    limits: tuple[float, float]


class _ModelKeys(Table):
    lateral_load: Number = key(REQUIRED, "", ge=0)
    fatigue_stress: Number = key(REQUIRED, "", ge=0)
    moment: Number = key(REQUIRED, "", ge=0)


class _FatigueKeys(Table):
    scf: Number = key(REQUIRED, "", ge=0)
    damage_spent: Number = key(REQUIRED, "", ge=0)


# The longer of two names that start alike comes first.
_TABLES: dict[str, tuple[type[Table], Path]] = {
    "pipe.coatings": (CoatingKeys, ("pipe", "coatings")),
    "pipe": (PipeKeys, ("pipe",)),
    "sea": (SeaKeys, ("sea",)),
    "soil": (SoilKeys, ("soils",)),
    "metocean": (ZoneKeys, ("metocean",)),
    "phases": (PhaseKeys, ("phases",)),
    "spans": (SpanKeys, ("spans",)),
    "supports": (SupportKeys, ("supports",)),
    "crossed": (CrossedKeys, ("crossed",)),
    "foundations": (FoundationKeys, ("foundations",)),
    "analysis": (AnalysisKeys, ("analysis",)),
    "stability": (StabilityKeys, ("stability",)),
    "fatigue.current": (CurrentKeys, ("fatigue", "climates", None, "current", None)),
    "fatigue.root": (_FatigueKeys, ("fatigue",)),
    "fatigue": (_FatigueKeys, ("fatigue",)),
    "reliability.hindcast": (HindcastKeys, ("risk", "hindcast")),
    "model": (_ModelKeys, ("risk", "model")),
}
_LISTS = ("pipe.coatings", "soil", "metocean", "phases", "spans", "supports", "crossed", "foundations")
_RENAMED: dict[str, Path] = {
    "weibull_scale": ("distribution", "scale"),
    "weibull_shape": ("distribution", "shape"),
    "weibull_location": ("distribution", "location"),
}
_FIXED = {
    **dict.fromkeys(("kp_start", "kp_end"), "marks out the line"),
    **dict.fromkeys(
        ("safety_factor", "f109_safety_factor", "least_specific_gravity", "allowed_load"), "is a design rule"
    ),
    **dict.fromkeys(("probability", "direction", "duration"), "shares out the time"),
    "element_length": "is a setting of the solver",
}


def find_target(name: str, case: Case, keys: Any) -> Target:
    """The target of a name such as "phases.operation.temperature". `keys` are all those of the case file."""
    name = re.sub(r"\[(\d+)\]", r".\1", name)
    if name.startswith("coefficients."):
        return _coefficient(name.removeprefix("coefficients."))
    table = next((table for table in _TABLES if name.startswith(f"{table}.")), None)
    if table is None:
        hint = suggestion(name.partition(".")[0], [*_TABLES, "coefficients"])
        raise TargetError(f'is not a key in a table, such as "pipe.wall_thickness". {hint}')
    (schema, path), (item, _, field) = _TABLES[table], name[len(table) + 1 :].rpartition(".")
    state = re.fullmatch(r"(?:(.*)\.)?(1|10|100)-year", item) if table == "metocean" else None
    item = (state[1] or "") if state else item
    if table in _LISTS:
        path += (_item(table, item, case),)
    elif item:
        raise TargetError(f'has no item "{item}". Write it as "{table}.{field}".')
    if state or (table == "metocean" and field in StateKeys.model_fields):
        schema, path = StateKeys, (*path, "states", int(state[2]) if state else None)
    numbers = [one for one in schema.model_fields if _measure(schema, one)]
    if field not in numbers:
        others = [*StateKeys.model_fields][:6] if schema is ZoneKeys else []
        raise TargetError(f"is not a number of the case. {suggestion(field, [*numbers, *others])}")
    if field in _FIXED:
        raise TargetError(f"{_FIXED[field]}, and cannot be random.")
    unit, limits = _measure(schema, field) or ("", (0.0, 0.0))
    return Target(tuple(_paths(table, path, field, case, keys)), unit, limits)


def _item(table: str, name: str, case: Case) -> str | int | None:
    """An item by its name, kind or number. No name means all."""
    labels: Sequence[str] = {
        "pipe.coatings": [layer.kind for layer in case.pipe.coatings],
        "soil": [str(soil.type) for soil in case.soils],
        "metocean": [zone.name for zone in case.metocean],
        "phases": [phase.name for phase in case.phases],
        "spans": [span.id for span in case.spans],
        "supports": [support.id for support in case.supports],
        "crossed": [line.id for line in case.crossed],
        "foundations": list(case.foundations or ()),
    }[table]
    if not name:
        return None
    if labels.count(name) > 1:
        raise TargetError(f'names "{name}", and the case has several. Name one by its number, as in "{table}[2]".')
    if name in labels:
        index = labels.index(name)
    elif name.isdecimal() and 1 <= int(name) <= len(labels):
        index = int(name) - 1
    else:
        raise TargetError(f'names "{name}", which is not in {table}. {suggestion(name, labels[:2000])[:300]}')
    return index if table in ("pipe.coatings", "soil") else labels[index]


def _paths(table: str, path: Path, field: str, case: Case, keys: Any) -> Iterator[Path]:
    """The key's own numbers, and those that took their default from it when the case was read."""
    if field == "flow_angle":
        for zone, given in zip(case.metocean, keys.metocean, strict=True):
            angles = [name for name in ("current_angle", "wave_angle") if getattr(given, name) is None]
            yield from (("metocean", zone.name, name) for name in angles if path[-1] in (None, zone.name))
    elif field == "compressive_strength":
        layers = enumerate(keys.pipe.coatings)
        derived = [n for n, layer in layers if layer.kind == "concrete" and layer.youngs_modulus is None]
        yield from (("pipe", "coatings", n, "youngs_modulus") for n in derived if path[-1] in (None, n))
    elif table == "pipe.coatings" and field in ("youngs_modulus", "bond_constant"):
        concrete = [n for n, layer in enumerate(case.pipe.coatings) if layer.kind == "concrete"]
        yield from (("pipe", "coatings", n, field) for n in concrete if path[-1] in (None, n))
    elif table == "stability" and field.endswith("_coefficient"):
        yield (*path, "coefficients", field.removesuffix("_coefficient"))
    elif field == "scf" and table != "pipe":
        yield (*path, "welds", "root" if table == "fatigue.root" else "cap", field)
    else:
        yield (*path, *_RENAMED.get(field, (field,)))
    if table == "sea" and field in ("temperature", "density"):
        own = "temperature" if field == "temperature" else "content_density"
        for phase, given in zip(case.phases, keys.phases, strict=True):
            if getattr(given, own) is None and getattr(phase, own) == getattr(case.sea, field):
                yield ("phases", phase.name, own)


def _coefficient(name: str) -> Target:
    if name not in KNOWN:
        raise TargetError(f"is not a coefficient. {suggestion(name, list(KNOWN))[:300]}")
    entry = KNOWN[name]
    if name == "clay_poisson_ratio":
        raise TargetError('only sets a default. Use "soil.poisson_ratio".')
    if isinstance(entry.default, tuple) or entry in TOPICS["risk"] or name.startswith("uls_gamma"):
        raise TargetError("is a row of numbers, a safety factor or a measure of scatter, and cannot be random.")
    return Target((("coefficients", name),), "", entry.limits)


def _measure(schema: type[Table], name: str) -> tuple[str, tuple[float, float]] | None:
    """The unit and the range of a key that is one number."""
    field = schema.model_fields[name]
    parts = [*field.metadata, *_parts(field.annotation)]
    if quantity := next((part for part in parts if isinstance(part, Quantity)), None):
        return quantity.unit, (
            parse_quantity(quantity.low, quantity.unit),
            parse_quantity(quantity.high, quantity.unit),
        )
    if float not in parts:
        return None
    lows = [getattr(part, "ge", getattr(part, "gt", -math.inf) + 1e-6) for part in parts]
    return "", (max(lows), min(getattr(part, "le", math.inf) for part in parts))


def _parts(annotation: object) -> Iterator[object]:
    """All that an annotation is made of, but for its lists."""
    if getattr(annotation, "__origin__", None) is not tuple:
        yield annotation
        for part in get_args(annotation):
            yield from _parts(part)
