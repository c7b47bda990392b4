"""Starting cases, from the templates that ship in the package."""

import json
from functools import partial
from importlib.resources import files
from pathlib import Path

from pipespan.errors import InputError
from pipespan.files import write_files
from pipespan.inputs.case.context import suggestion

_TABLE_NAMES = {"route": "profile", "survey": "spans", "listing": "levels"}


def write_starter(kind: str, path: Path) -> list[Path]:
    """Write a case, and beside it the table that it reads, if any. No file is overwritten."""
    templates = files("pipespan.inputs") / "templates"
    kinds = sorted(entry.name.removesuffix(".toml") for entry in templates.iterdir() if entry.name.endswith(".toml"))
    if kind not in kinds:
        raise InputError(f'"{kind}" is not a kind of case. {suggestion(kind, kinds)}')
    texts = {path.name: (templates / f"{kind}.toml").read_text(encoding="utf-8")}
    if (table := templates / f"{kind}.csv").is_file():
        name = f"{path.stem}-{_TABLE_NAMES[kind]}.csv"
        texts[path.name] = texts[path.name].replace(f'"{kind}.csv"', json.dumps(name, ensure_ascii=False))
        texts[name] = table.read_text(encoding="utf-8")
    written = [path.parent / name for name in texts]
    for target in written:
        if target.exists():
            raise InputError(f"{target} already exists. Give another name: pipespan init {kind} FILE")
    write_files(
        path.parent, {name: partial(Path.write_text, data=text, encoding="utf-8") for name, text in texts.items()}
    )
    return written
