"""pipespan run."""

from typing import Annotated

import typer

from pipespan.cli.common import (
    CaseFile,
    Changes,
    Jobs,
    NoReport,
    Output,
    Scheduler,
    deliver,
    read,
    results_folder,
    working,
)


def run(
    case: CaseFile,
    changes: Changes = None,
    output: Output = None,
    no_report: NoReport = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 unless everything passes.")] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Print the tables behind the summary too.")] = False,
) -> None:
    """Make every assessment that the case has data for."""
    loaded = read(case, changes)
    folder = results_folder(case, loaded, output, no_report)
    with working() as progress:
        from pipespan.api import analyse
        from pipespan.report.summary import summary

        results = analyse(loaded, jobs=jobs, scheduler=scheduler, progress=progress)
    deliver(results, summary(results, verbose), folder, no_report, jobs)
    if results.unsolved:
        raise typer.Exit(3)
    if strict and results.verdict != "pass":
        raise typer.Exit(1)
