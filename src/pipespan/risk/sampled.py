"""The case with a sample's values in place of its own. A value may be an array of samples."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from pipespan.arrays import ArrayLike, plain
from pipespan.assessment.stability.balance import customary_friction
from pipespan.codes.f105.soil import SOILS
from pipespan.codes.f105.structure import concrete_modulus
from pipespan.model.along import of_pipe
from pipespan.model.case import Case
from pipespan.model.coefficients import Coefficients
from pipespan.model.phase import AlongKp
from pipespan.model.pipe import Pipe, PipeStretch
from pipespan.model.risk import Path, RandomInput
from pipespan.model.soil import Soil

# Keys that the model does not keep, and what it keeps in their place.
_DERIVED: dict[str, Callable[[Any], Any]] = {"compressive_strength": concrete_modulus}
_SPRINGS = ("static_stiffness", "vertical_dynamic_stiffness", "lateral_dynamic_stiffness", "axial_dynamic_stiffness")


def edited(node: Any, path: Path, change: Callable[[Any], Any]) -> Any:
    """A copy of the node, with `change` applied to each number at the path."""
    if isinstance(node, AlongKp):
        return replace(node, values=tuple(map(change, node.values)))
    if not path:
        return change(node)
    step, rest = path[0], path[1:]
    if isinstance(node, Coefficients):
        return Coefficients({**node.overrides, str(step): change(node[str(step)])})
    if isinstance(node, Mapping):
        return {name: edited(item, rest, change) if step in (None, name) else item for name, item in node.items()}
    if type(node) is tuple:
        return tuple(edited(item, rest, change) if _picks(step, n, item) else item for n, item in enumerate(node))
    if not hasattr(node, str(step)):
        return node
    value = {str(step): edited(getattr(node, str(step)), rest, change)}
    if hasattr(node, "_replace"):
        return node._replace(**value)
    # Several times faster than dataclasses.replace, and this runs for every input of every sample.
    changed = object.__new__(type(node))
    vars(changed).update(vars(node), **value)
    return changed


def _picks(step: str | int | None, index: int, item: object) -> bool:
    return step in (None, index, getattr(item, "id", None), getattr(item, "name", None))


def values_at(case: Case, paths: Iterable[Path]) -> list[float | None]:
    """The case's own numbers at the paths."""
    found: list[float | None] = []
    for path in paths:
        edited(case, path, found.append)
    return found


def combined(applied_as: str, own: Any, value: Any) -> Any:
    """The number that a random value makes of the case's own."""
    return value if applied_as == "value" else own * value if applied_as == "factor" else own + value


def held(value: Any, least: float, most: float) -> Any:
    """A number or an array of samples, within limits. numpy is slow on one number."""
    return min(max(value, least), most) if type(value) is float else plain(np.clip(value, least, most))


def with_soil_default(case: Case, name: str) -> Case:
    """The case with a soil's key stated where it follows from the type, so that a factor has something to act on."""
    field = name.rpartition(".")[2]
    if not name.startswith("soil") or case.risk is None or field not in (*_SPRINGS, "lateral_friction"):
        return case
    section = settled(case).section(case.phase(case.risk.phase))

    def stated(soil: Soil) -> Soil:
        if getattr(soil, field) is not None or soil.type not in SOILS:
            return soil
        value: Any = (
            soil.springs(section)[_SPRINGS.index(field)] if field in _SPRINGS else customary_friction(case, soil)
        )
        return replace(soil, **{field: value})

    return replace(case, soils=tuple(map(stated, case.soils)))


def with_values(case: Case, inputs: Iterable[RandomInput], values: Mapping[str, ArrayLike]) -> Case:
    """The case in a sample. A change in `sea.depth` is one of the water level, so every depth follows it."""
    level = case.sea.depth
    for entry in inputs:
        case = with_soil_default(case, entry.name)
        for path in entry.paths:
            change = partial(_changed, entry, values[entry.name])
            if case.sections and path[0] == "pipe":
                case = _on_sections(case, path, entry, change)
            case = edited(case, path, change)
    case = settled(case)
    if level is None or case.sea.depth is None or case.sea.depth is level:
        return case
    rise = case.sea.depth - level
    for path in (("spans", None, "depth"), ("metocean", None, "depth")):
        case = edited(case, path, lambda depth: None if depth is None else plain(np.maximum(depth + rise, 0.1)))
    if case.route is not None:
        case = replace(case, route=replace(case.route, elevation=case.route.elevation - rise))
    return case


def with_one_section(case: Case, pipe: Pipe) -> Case:
    """The case with a pipe all along that keeps its relation to [pipe], in whose terms the random inputs are given."""
    return replace(case, sections=(PipeStretch(-np.inf, np.inf, pipe),) if pipe != case.pipe else ())


def settled(case: Case) -> Case:
    """That case as a uniform line, whose numbers may be arrays."""
    whole = len(case.sections) == 1 and np.isinf(case.sections[0][:2]).all()
    return of_pipe(case, case.sections[0].pipe) if whole else case


def _on_sections(case: Case, path: Path, entry: RandomInput, change: Callable[[Any], Any]) -> Case:
    """What is random in [pipe] is so in every section. A random value moves another in proportion."""
    nominal = next(iter(values_at(case, [path])), None)

    def moved(own: Any) -> Any:
        if entry.applied_as != "value" or own is None or nominal is None:
            return change(own)
        return own * change(nominal) / nominal if np.all(nominal) else own + change(nominal)

    def changed(pipe: Pipe) -> Pipe:
        steps: list[Path] = [path[1:]]
        if path[1] == "coatings" and isinstance(path[2], int):
            kind = case.pipe.coatings[path[2]].kind
            rank = sum(layer.kind == kind for layer in case.pipe.coatings[path[2] :])
            alike = [number for number, layer in enumerate(pipe.coatings) if layer.kind == kind]
            steps = [("coatings", number, *path[3:]) for number in alike[-rank:][:1]]
        for step in steps:
            pipe = edited(pipe, step, moved)
        return pipe

    return replace(case, sections=tuple(one._replace(pipe=changed(one.pipe)) for one in case.sections))


def _changed(entry: RandomInput, value: ArrayLike, own: float | None) -> Any:
    number = held(combined(entry.applied_as, own, value), *entry.limits)
    derive = _DERIVED.get(entry.name.rpartition(".")[2])
    return plain(derive(number)) if derive else number
