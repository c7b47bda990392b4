"""pipespan explain."""

from typing import Annotated

import typer

from pipespan.cli.common import CaseFile, Changes, Jobs, read, working
from pipespan.errors import SolutionError


def explain(
    case: CaseFile,
    span: Annotated[str | None, typer.Option(metavar="ID", help="The span. Default: the worst.")] = None,
    phase: Annotated[
        str | None, typer.Option(metavar="NAME", help="The phase. Default: that in which the span is worst.")
    ] = None,
    changes: Changes = None,
    jobs: Jobs = None,
) -> None:
    """Work a span's closed form line by line, and show why FE differs."""
    loaded = read(case, changes)
    if not (loaded.spans or loaded.route):
        raise loaded.refusal("the case has no span to explain. Add [[spans]], a [survey] or a [route].")
    with working() as progress:
        from pipespan.api import analyse_phases
        from pipespan.display import Display
        from pipespan.parallel import Workers
        from pipespan.report.explanation import explanation
        from pipespan.report.terminal import print_blocks
        from pipespan.results.lookup import find_span

        results = analyse_phases(loaded, Workers(jobs, None, progress))
        found, index = find_span(results, phase, span)
        if not found.spans:
            if found.failure:
                raise SolutionError(
                    f'Phase "{found.name}" has no solution, and so no span to explain: {found.failure}.'
                )
            raise loaded.refusal(f'no span forms in phase "{found.name}", so there is none to explain.')
        blocks = explanation(results, found, found.spans[index])
    print_blocks(blocks, Display(loaded.units))
