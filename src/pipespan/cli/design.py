"""pipespan design: span, supports, crossing, concrete and wall."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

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
from pipespan.wording import printable

if TYPE_CHECKING:
    from pipespan.model.case import Case
    from pipespan.results.case import Results

NewCase = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Where the case with the design goes. Default: among the results."),
]

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Answer a design question.")


@app.command()
def span(
    case: CaseFile,
    changes: Changes = None,
    output: Output = None,
    no_report: NoReport = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Find how long a span may be, in each phase and zone."""
    _answer("span", case, changes, output, no_report, jobs, scheduler)


@app.command()
def supports(
    case: CaseFile,
    changes: Changes = None,
    output: Output = None,
    new_case: NewCase = None,
    no_report: NoReport = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Find the fewest supports that make the failing spans pass.

    The case with those supports is written as CASE-supported.toml.
    """
    _answer_with_case("supports", case, changes, output, new_case, no_report, jobs, scheduler)


@app.command()
def crossing(
    case: CaseFile,
    changes: Changes = None,
    output: Output = None,
    new_case: NewCase = None,
    no_report: NoReport = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Find the supports of each crossing that pass with the least concrete.

    The case with those supports is written as CASE-supported.toml.
    """
    _answer_with_case("crossing", case, changes, output, new_case, no_report, jobs, scheduler)


@app.command()
def concrete(
    case: CaseFile,
    changes: Changes = None,
    output: Output = None,
    new_case: NewCase = None,
    no_report: NoReport = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Find the least concrete that keeps the pipe stable.

    The case with the first candidate's concrete, as sections, is written as CASE-concrete.toml.
    """
    from pipespan.export.designed_case import write_designed_case
    from pipespan.inputs.amend import amended_case_text

    found = read(case, changes)
    folder = results_folder(case, found, output, no_report)
    target = _usable(new_case or folder / f"{case.stem}-concrete.toml", folder, found)
    results = _search("concrete", found, folder, no_report, jobs, scheduler)
    designs = results.stability.concrete if results.stability else ()
    text = amended_case_text(found, target, (), concrete=designs)
    _say_if_kept(target, write_designed_case(target, text, results, "Run it for its verdict."))
    typer.echo(printable(f"The case with the first candidate's concrete is in {target}"))


@app.command()
def wall(
    case: CaseFile,
    changes: Changes = None,
    output: Output = None,
    no_report: NoReport = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Find the least wall that holds the pressure."""
    _answer("wall", case, changes, output, no_report, jobs, scheduler)


def _answer(
    what: str,
    path: Path,
    changes: list[str] | None,
    output: Path | None,
    no_report: bool,
    jobs: int | None,
    scheduler: str | None,
) -> None:
    case = read(path, changes)
    _search(what, case, results_folder(path, case, output, no_report), no_report, jobs, scheduler)


def _search(
    what: str, case: "Case", folder: Path, no_report: bool, jobs: int | None, scheduler: str | None
) -> "Results":
    with working() as progress:
        from pipespan.api import find_design
        from pipespan.report.summary import design_summary

        results = find_design(case, what, jobs=jobs, scheduler=scheduler, progress=progress)
    deliver(results, design_summary(results, what), folder, no_report, jobs)
    return results


def _usable(target: Path, folder: Path, case: "Case") -> Path:
    """The path of the new case. One that cannot be used is refused now, before the search."""
    from pipespan.export.designed_case import require_room_for_case
    from pipespan.inputs.amend import amended_case_text

    amended_case_text(case, target, ())
    require_room_for_case(target, folder, case)
    return target


def _say_if_kept(target: Path, kept: Path | None) -> None:
    if kept:
        typer.echo(printable(f"The earlier {target.name} may have been edited, so it is kept as {kept.name}."))


def _answer_with_case(
    what: str,
    path: Path,
    changes: list[str] | None,
    output: Path | None,
    new_case: Path | None,
    no_report: bool,
    jobs: int | None,
    scheduler: str | None,
) -> None:
    """Answer, and write the case with the chosen supports. A crossing's take the place of the case's own."""
    from pipespan.export.designed_case import write_designed_case
    from pipespan.inputs.amend import amended_case_text

    case, replace = read(path, changes), what == "crossing"
    folder = results_folder(path, case, output, no_report)
    target = _usable(new_case or folder / f"{path.stem}-supported.toml", folder, case)
    results = _search(what, case, folder, no_report, jobs, scheduler)
    new = results.case.supports[0 if replace else len(case.supports) :]
    _say_if_kept(target, write_designed_case(target, amended_case_text(case, target, new, replace=replace), results))
    outcome = "" if results.verdict == "pass" else ", which does not pass,"
    typer.echo(printable(f"The case with these supports{outcome} is in {target}"))
    if results.unsolved:
        raise typer.Exit(3)
