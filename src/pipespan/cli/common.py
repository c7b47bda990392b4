"""The options and the steps that commands share."""

import signal
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from threading import current_thread, main_thread
from typing import TYPE_CHECKING, Annotated

import typer

from pipespan.errors import InputError
from pipespan.wording import printable

if TYPE_CHECKING:
    from pipespan.model.case import Case
    from pipespan.parallel import Progress
    from pipespan.report.blocks import Block
    from pipespan.results.case import Results

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="The case file.", show_default=False, readable=False)]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="DIR", help="Where results go. Default: CASE-results, here.")
]
NoReport = Annotated[bool, typer.Option("--no-report", help="Leave out report.html and results.xlsx.")]
Changes = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help='As if the case file were edited: --set "sea.depth=25 m".'),
]
_JOBS = "Local processes; -1 for one on each core. Default: the cores are used once the work proves long."
Jobs = Annotated[int | None, typer.Option("--jobs", "-j", metavar="N", help=_JOBS, show_default=False)]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Share the work on this Dask cluster.")]


@contextmanager
def working() -> Iterator["Progress"]:
    """Shows progress bars in a terminal while the work runs, and ends cleanly on Ctrl-C."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, TaskID, TextColumn
    from rich.progress import Progress as Bars

    console, tasks = Console(stderr=True), dict[str, TaskID]()
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), MofNCompleteColumn())
    bars = Bars(*columns, console=console, transient=True, disable=not console.is_terminal)

    def advance(name: str, done: int, total: int) -> None:
        if name not in tasks:
            tasks[name] = bars.add_task(printable(name))
        bars.update(tasks[name], completed=done, total=total, visible=done < total)

    try:
        with bars, _one_interrupt():
            yield advance
    except KeyboardInterrupt:
        typer.echo("Interrupted. Earlier results are left as they were.", err=True)
        raise typer.Exit(130) from None


@contextmanager
def _one_interrupt() -> Iterator[None]:
    """After a first Ctrl-C, further ones are ignored, so that workers and half-written files are cleared away."""

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        raise KeyboardInterrupt

    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler and current_thread() is main_thread()
    if usual:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        if signal.getsignal(signal.SIGINT) is interrupt:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def read(case: Path, changes: Sequence[str] | None = None) -> "Case":
    """The case, with the changes of --set."""
    with working():
        from pipespan.inputs.load import load_case

        return load_case(case, assignments(changes, "--set"))


def assignments(words: Sequence[str] | None, option: str) -> dict[str, str]:
    """The key and the value in each use of an option."""
    from pipespan.inputs.changes import Typed

    found: dict[str, str] = {}
    for word in words or ():
        key, equals, value = (part.strip() for part in word.partition("="))
        if not (key and equals):
            raise InputError(f'{option} "{word}" is not KEY=VALUE. Write it in quotes, as {option} "sea.depth=25 m".')
        if key in found:
            raise InputError(f"{option} gives {key} twice. Give it once.")
        found[key] = Typed(value)
    return found


def output_folder(path: Path, output: Path | None) -> Path:
    """Where a case's results go."""
    return output or Path(f"{path.stem}-results")


def results_folder(path: Path, case: "Case", output: Path | None, no_report: bool) -> Path:
    """The same folder, once it is known that the results can go there. A clash is refused before the analysis."""
    from pipespan.export.ownership import RESULT_FILES, require_own_files

    folder = output_folder(path, output)
    unmade = ("results.xlsx", "report.html") * no_report + ("model.vtu",) * (not case.spans and not case.route)
    require_own_files(folder, [name for name in RESULT_FILES if name not in unmade], case.provenance.inputs)
    return folder


def deliver(results: "Results", blocks: Sequence["Block"], folder: Path, no_report: bool, jobs: int | None) -> None:
    """Print the answer, and then write the files, so that a full disk does not cost the answer too."""
    from pipespan.api import write_results
    from pipespan.display import Display
    from pipespan.export.ownership import RESULT_FILES
    from pipespan.report.blocks import Text
    from pipespan.report.terminal import print_blocks

    display = Display(results.case.units)
    print_blocks(blocks, display)
    with working() as progress:
        progress("Writing results", 0, 1)
        written = write_results(results, folder, report=not no_report, jobs=jobs)
    print_blocks([Text(f"\n{written_line(folder, written, RESULT_FILES)}", "muted")], display)


def written_line(folder: Path, written: Sequence[Path], family: Sequence[str]) -> str:
    """What was written, and which files of the usual names could be mistaken for a part of it."""
    others = [name for name in family if folder / name not in written and (folder / name).exists()]
    kept = f". Yours, and not of this run: {', '.join(others)}" if others else ""
    return f"Written to {folder}: {', '.join(path.name for path in written)}{kept}"
