"""pipespan init and pipespan schema."""

import json
from pathlib import Path
from typing import Annotated

import typer

from pipespan.wording import printable


def init(
    kind: Annotated[str, typer.Argument(metavar="KIND", help="span, survey, listing, route, crossing or stability.")],
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="Default: KIND.toml.")] = None,
) -> None:
    """Write a commented case file that runs as it is."""
    from pipespan.inputs.starter import write_starter

    written = write_starter(kind, file or Path(f"{kind}.toml"))
    case = f'"{written[0]}"' if " " in str(written[0]) else written[0]
    typer.echo(printable(f"Wrote {' and '.join(map(str, written))}. Run it with: pipespan run {case}"))


def schema() -> None:
    """Print the case file's JSON Schema, for editors."""
    from pipespan.inputs.schema import json_schema

    typer.echo(json.dumps(json_schema(), indent=2))
