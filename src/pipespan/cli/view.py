"""pipespan view."""

from pathlib import Path
from typing import Annotated

import typer

from pipespan.cli.common import CaseFile, Changes, Jobs, read, working
from pipespan.view.options import Colour, Plane
from pipespan.wording import printable


def view(
    case: CaseFile,
    span: Annotated[str | None, typer.Option(metavar="ID", help="The span. Default: the worst.")] = None,
    phase: Annotated[str | None, typer.Option(metavar="NAME", help="The phase. Default: the worst span's.")] = None,
    mode: Annotated[int | None, typer.Option(metavar="N", help="The mode, from 1; 0 is the static shape.")] = None,
    plane: Annotated[Plane | None, typer.Option(help="The mode's plane. Default: crossflow.")] = None,
    colour: Annotated[
        Colour | None, typer.Option("--colour", "--color", help="The result to colour the pipe by.")
    ] = None,
    route: Annotated[bool, typer.Option("--route", help="Show the whole route or survey.")] = False,
    exaggeration: Annotated[
        float | None, typer.Option(metavar="FACTOR", help="Of heights. Default: what fills the picture.")
    ] = None,
    screenshot: Annotated[
        Path | None, typer.Option(metavar="PNG", help="Write a picture, and open no window.", readable=False)
    ] = None,
    animate: Annotated[
        Path | None, typer.Option(metavar="GIF", help="Write the mode in motion, and open no window.", readable=False)
    ] = None,
    html: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a scene to turn in a browser, and open no window.", readable=False),
    ] = None,
    changes: Changes = None,
    jobs: Jobs = None,
) -> None:
    """See the pipe on its seabed, and its mode shapes."""
    with working() as progress:
        from pipespan.export.ownership import require_room_for_scene
        from pipespan.view.opengl import require_opengl
        from pipespan.view.picture import picture_path

        # What can be refused at once is not left until a long route has been solved.
        named = ((screenshot, ".png"), (animate, ".gif"), (html, ".html"))
        files = [path for name, suffix in named if (path := picture_path(name, suffix))]
        loaded = read(case, changes)
        if html:
            require_room_for_scene(html)
        if screenshot or animate or not html:
            require_opengl(window=not files)
        from pipespan.api import analyse_phases
        from pipespan.parallel import Workers
        from pipespan.view import show

        results = analyse_phases(loaded, Workers(jobs, None, progress))
    picture = show(
        results,
        span=span,
        phase=phase,
        plane=plane,
        mode=mode,
        colour=colour,
        route=route,
        exaggeration=exaggeration,
        screenshot=screenshot,
        animate=animate,
        html=html,
    )
    if picture:
        typer.echo(printable(f"{picture.caption}\nWritten to {', '.join(map(str, files))}"))
