"""pipespan sweep."""

from functools import partial
from typing import Annotated

import typer

from pipespan.cli.common import (
    CaseFile,
    Changes,
    Jobs,
    Output,
    Scheduler,
    assignments,
    output_folder,
    working,
    written_line,
)


def sweep(
    case: CaseFile,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUES", help='A list, "sea.depth=20,30,50 m", or a range, "...=20..50 m step 5 m".'),
    ] = None,
    changes: Changes = None,
    span: Annotated[str | None, typer.Option(metavar="ID", help="The span to follow. Default: the worst.")] = None,
    phase: Annotated[str | None, typer.Option(metavar="NAME", help="The phase to follow. Default: the worst.")] = None,
    output: Output = None,
    no_report: Annotated[bool, typer.Option("--no-report", help="Leave out sweep.html.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 unless every run passes.")] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Run the case for every combination of some values.

    With no --vary, rank the usual uncertain inputs by their effect on the governing check.
    """
    with working() as progress:
        from pipespan.display import Display
        from pipespan.export import ownership
        from pipespan.parallel import Workers
        from pipespan.report.blocks import Text
        from pipespan.report.terminal import print_blocks
        from pipespan.sweep import runs
        from pipespan.sweep.contents import summary, write_sweep_page
        from pipespan.sweep.outcome import Focus
        from pipespan.sweep.ranking import Ranking, rank
        from pipespan.sweep.table import write_sweep_csv
        from pipespan.sweep.values import varied

        source, focus = runs.Source(case, assignments(changes, "--set")), Focus(span, phase)
        workers, folder = Workers(jobs, scheduler, progress), output_folder(case, output)
        keys = tuple(varied(key, values) for key, values in assignments(vary, "--vary").items())
        base = source.read({})
        runs.require_focus(base, focus)
        variants = runs.combinations(source, keys, workers) if keys else []
        cases = [variant for _, variant in variants]
        inputs = list({path for one in (base, *cases) for path in one.provenance.inputs})
        ownership.require_own_files(folder, ownership.SWEEP_FILES[: 1 if no_report else 2], inputs)
        found: runs.Grid | Ranking
        if keys:
            made = list(map(runs.Run, (values for values, _ in variants), runs.outcomes(cases, focus, workers)))
            found = runs.Grid(base, focus, keys, tuple(made))
        else:
            found = rank(source, base, focus, workers)
            made = [run for _, run in found.named_runs]
    print_blocks(summary(found), Display(base.units))
    writers = {"sweep.csv": partial(write_sweep_csv, found)} | (
        {} if no_report else {"sweep.html": ownership.sealing(partial(write_sweep_page, found))}
    )
    with working():
        ownership.write_own_files(folder, writers, ownership.SWEEP_FILES, inputs)
    line = written_line(folder, [folder / name for name in writers], ownership.SWEEP_FILES)
    print_blocks([Text(f"\n{line}", "muted")], Display())
    if strict and any(run.outcome.verdict != "pass" for run in made):
        raise typer.Exit(1)
