"""Lists the names and signatures that users' programs rely on.

Run with a release installed, `python tests/released.py FOLDER` stores that release's lists in FOLDER/interface.json.
The folder holds the cases that show the result keys. tests/test_released_interface.py holds later code to the lists.
"""

import csv
import dataclasses
import inspect
import json
import re
import sys
import tempfile
import typing
from functools import cache
from pathlib import Path

import typer

import pipespan
from pipespan import probability
from pipespan.cli import app
from pipespan.inputs.schema import json_schema

# The case and the question, where None is a plain run.
RUNS = [("survey", None), ("long-span", "span"), ("long-span", "supports"), ("crossing", "crossing")]
# Whether these are there depends on the outcome, which a later release may correct.
_CIRCUMSTANTIAL = {"reason", "notes", "doubt"}


def signatures():
    """Each public function, class and method, with its parameters as [name, kind, default]."""
    found = {}
    for name, item in _exported():
        if not callable(item) or (isinstance(item, type) and issubclass(item, Exception | str)):
            continue
        found[name] = _parameters(item)
        for method, function in inspect.getmembers(item, inspect.isfunction) if isinstance(item, type) else ():
            if not method.startswith("_"):
                found[f"{name}.{method}"] = _parameters(function)
    return found


def names():
    """Each public name, with the attributes of the classes and the bases of the errors."""
    found = set()
    for name, item in _exported():
        found.add(name)
        if isinstance(item, type) and issubclass(item, Exception):
            found |= {f"{name} is a {base.__name__}" for base in item.__mro__[1:]}
        elif item is pipespan.Verdict:
            found |= {f"{name}.{verdict.name} = {verdict}" for verdict in item}
        elif isinstance(item, type):
            fields = [field.name for field in dataclasses.fields(item)] if dataclasses.is_dataclass(item) else []
            found |= {f"{name}.{part}" for part in (*fields, *vars(item)) if not part.startswith("_")}
    return found


def model_fields(kind=pipespan.Case, place="case"):
    """Each field that `dataclasses.replace` takes, by its way from the case."""
    if not dataclasses.is_dataclass(kind):
        return {found for part in typing.get_args(kind) for found in model_fields(part, place)}
    hints, found = typing.get_type_hints(kind), set()
    for field in dataclasses.fields(kind):
        here = f"{place}.{field.name}"
        found |= {here, *model_fields(hints[field.name], here)} if field.init else set()
    return found


def commands(command=None, place="pipespan"):
    """Each command with its flags and its arguments, and those that it cannot do without."""
    command = command or typer.main.get_command(app)
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    found = {place, *(f"{place} argument {number}" for number, _ in enumerate(arguments, 1))}
    found |= {f"{place} needs {one.name}" for one in command.params if one.required}
    for option in (one for one in command.params if one not in arguments):
        found |= {f"{place} {flag}{'' if option.is_flag else ' VALUE'}" for flag in option.opts}
    for name, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, f"{place} {name}")
    return found


def case_keys():
    """Each key of the case file with its choices, and the keys that each table cannot do without."""
    schema = json_schema()

    def walk(node, place):
        if "$ref" in node:
            yield from walk(schema["$defs"][node["$ref"].rpartition("/")[2]], place)
        yield from (f"{place} = {choice}" for choice in node.get("enum", [node["const"]] if "const" in node else ()))
        yield from (f"{place} needs {name}" for name in node.get("required", ()))
        for inner in (*node.get("anyOf", ()), *node.get("oneOf", ()), *([node["items"]] if "items" in node else ())):
            yield from walk(inner, place)
        for name, inner in node.get("properties", {}).items():
            yield f"{place}.{name}"
            yield from walk(inner, f"{place}.{name}")

    return set(walk(schema, "case"))


@cache
def results(folder, name, question):
    case = pipespan.load_case(folder / f"{name}.toml")
    return pipespan.find_design(case, question) if question else pipespan.analyse(case)


def result_keys(folder):
    """The keys of results.json, the columns of spans.csv and the fields of model.vtu."""
    found = set()
    for run in RUNS:
        with tempfile.TemporaryDirectory() as scratch:
            written = {path.name: path for path in pipespan.write_results(results(folder, *run), scratch, report=False)}
            found |= {*written, *_keys(pipespan.read_results(written["results.json"]), "results.json")}
            headers = next(csv.reader(written["spans.csv"].read_text(encoding="utf-8-sig").splitlines()))
            found |= {f"spans.csv {header}" for header in headers}
            if "model.vtu" in written:
                found |= {f"model.vtu {name}" for name in re.findall(r'Name="(\w+)"', written["model.vtu"].read_text())}
    return found


def _exported():
    for module in (pipespan, probability):
        yield from ((f"{module.__name__}.{name}", getattr(module, name)) for name in module.__all__)


def _parameters(function):
    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return repr(value) if value is None or isinstance(value, int | float | str | tuple) else "optional"

    return [[one.name, one.kind.name, default(one.default)] for one in inspect.signature(function).parameters.values()]


def _keys(node, place):
    if isinstance(node, dict):
        kept = {f"{place}.{name}": value for name, value in node.items() if name not in _CIRCUMSTANTIAL}
        return {found for here, value in kept.items() for found in (here, *_keys(value, here))}
    return {found for item in node for found in _keys(item, place)} if isinstance(node, list) else set()


if __name__ == "__main__":
    target = Path(sys.argv[1])
    lists = {
        "names": names(),
        "model_fields": model_fields(),
        "commands": commands(),
        "case_keys": case_keys(),
        "result_keys": result_keys(target),
    }
    stored = {name: sorted(found) for name, found in lists.items()}
    stored["signatures"] = {name: [" ".join(one) for one in found] for name, found in signatures().items()}
    text = json.dumps({"version": pipespan.__version__, **stored}, indent=1)
    (target / "interface.json").write_text(text + "\n", encoding="utf-8")
