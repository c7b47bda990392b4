"""Turns the schema's complaints into messages that name the place, the cause and the cure."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from pipespan.inputs.case.context import suggestion

_MOST = 8
_BOUNDS = {"ge": "at least", "gt": "more than", "le": "at most", "lt": "less than"}
_KINDS = {
    "string_type": "text in quotes",
    "model_type": "a table",
    "dict_type": "a table",
    "tuple_type": "a list",
    "list_type": "a list",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
}


def explain(error: ValidationError, schema: type[BaseModel], data: Mapping[str, Any], file: str) -> str:
    """One line for each of the first few faults. Unknown keys come first, since they cause missing ones."""
    faults = sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    # A list whose only item is wrong is also reported as too short.
    faults = [fault for fault in faults if fault["type"] != "too_short" or not fault["input"]]
    lines = [f"{file}: {_place(fault['loc'], data)} {_problem(fault, schema)}" for fault in faults[:_MOST]]
    return "\n".join(lines + [f"There are {len(faults) - _MOST} more faults."] * (len(faults) > _MOST))


def as_written(value: object) -> str:
    """A value as a case file would have it."""
    return json.dumps(value, ensure_ascii=False, default=str)


def _place(location: Sequence[str | int], data: Any) -> str:
    place = ""
    for step in location:
        if isinstance(step, int):
            if isinstance(data, list):
                place, data = f"{place}[{step + 1}]", data[step]
        elif not step.startswith("<"):
            place, data = f"{place}.{step}", data.get(step) if isinstance(data, dict) else None
    return place.removeprefix(".") or "the case"


def _problem(fault: Any, schema: type[BaseModel]) -> str:
    kind, context, name = fault["type"], fault.get("ctx", {}), str((fault["loc"] or [""])[-1])
    if kind == "extra_forbidden":
        return f"is not a key. {suggestion(name, list(_keys(schema, fault['loc'][:-1])))}"
    if kind == "missing":
        return f"is missing. Add it. ({_keys(schema, fault['loc'][:-1])[name].description})"
    shown = as_written(fault["input"])
    value = "" if isinstance(fault["input"], dict) else f"= {shown if len(shown) < 70 else shown[:60] + '...'} "
    if kind == "value_error":
        return f"{value}{context['error']}"
    if kind == "literal_error":
        if name == "format":
            return f"{value}is newer than this pipespan can read. Upgrade pipespan."
        choices = [choice.strip("' ") for choice in context["expected"].replace("' or ", "', ").split(",")]
        return f"{value}is not one of the choices. {suggestion(str(fault['input']), choices)}"
    if kind == "too_short":
        return f"{value}must list at least {context['min_length']}."
    if kind == "too_long":
        return f"{value}must list at most {context['max_length']}."
    for bound, words in _BOUNDS.items():
        if bound in context:
            return f"{value}must be {words} {context[bound]:g}."
    return f"{value}must be {_KINDS[kind]}." if kind in _KINDS else f"{value}cannot be used: {fault['msg']}."


def _keys(schema: type[BaseModel], location: Sequence[str | int]) -> dict[str, Any]:
    """The fields, under their names in the file, of the table at a location."""
    fields = {field.alias or name: field for name, field in schema.model_fields.items()}
    for index, step in enumerate(location):
        if step in fields and (table := table_in(fields[str(step)].annotation)):
            return _keys(table, location[index + 1 :])
    return fields


def table_in(annotation: Any) -> type[BaseModel] | None:
    """The table that a key holds, alone or in a list, if it holds one."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(table_in, get_args(annotation))), None)
