"""The engineer's steps, each as one call."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cache, partial
from importlib import import_module
from os import PathLike
from pathlib import Path

from threadpoolctl import threadpool_limits

from pipespan.analysis.foundations import assess_with_foundations
from pipespan.analysis.surveys.fitting import fitted
from pipespan.analysis.surveys.past import Past
from pipespan.design.allowable import allowable_spans
from pipespan.errors import InputError
from pipespan.export import ownership
from pipespan.export.aside import Aside
from pipespan.export.json_file import write_json
from pipespan.export.span_table import span_rows, write_spans_csv
from pipespan.files import Writer
from pipespan.garbage import collecting_seldom
from pipespan.inputs.load import origin_of, with_origin
from pipespan.inputs.variants import reconciled
from pipespan.model.case import Case
from pipespan.parallel import Progress, Workers
from pipespan.results.case import Results

# Each question's module in `pipespan.design`, and its function there. A run imports only what its case asks for.
_DESIGNS = {
    "span": ("allowable", "design_span"),
    "supports": ("supports", "design_supports"),
    "crossing": ("crossing", "design_crossings"),
    "concrete": ("concrete", "design_concrete"),
    "wall": ("wall", "design_wall"),
}
_SECONDS_TO_WRITE_A_SPAN, _WORTH_A_FORK = 1e-3, 0.5


def analyse(
    case: Case, *, jobs: int | None = None, scheduler: str | None = None, progress: Progress | None = None
) -> Results:
    """Make every assessment that the case has data for.

    `jobs` local processes, or the Dask cluster at `scheduler`, share the work; the results are the same either way.
    Without `jobs`, work that is long enough to gain is shared among the machine's cores.
    `progress` is called with the name of the work, the pieces done and their total.
    """
    return _answer(_assess, case, Workers(jobs, scheduler, progress), _with_risk)


def analyse_phases(case: Case, workers: Workers) -> Results:
    """The pipe in each phase and no other assessment, which is all that a view needs."""
    return _answer(_phases, case, workers)


def find_design(
    case: Case, what: str, *, jobs: int | None = None, scheduler: str | None = None, progress: Progress | None = None
) -> Results:
    """Answer a design question: "span", "supports", "crossing", "concrete" or "wall". The options are `analyse`'s."""
    if what not in _DESIGNS:
        raise InputError(f'"{what}" is not a design question. Use one of: {", ".join(_DESIGNS)}.')
    module, name = _DESIGNS[what]
    design = getattr(import_module(f"pipespan.design.{module}"), name)
    return _answer(design, case, Workers(jobs, scheduler, progress))


def write_results(
    results: Results, folder: str | PathLike[str], *, report: bool = True, jobs: int | None = None
) -> list[Path]:
    """Write results.json, spans.csv and model.vtu and, with `report`, report.html and results.xlsx.

    The files are replaced together or not at all. Those of an earlier run that this one does not make are removed.
    An input, or a file that pipespan did not write, is never replaced or removed: a clash raises OutputError.
    `jobs` is as for `analyse`: other processes can draw the report's pictures and write results.json meanwhile.
    """
    place, workers = Path(folder), Workers(jobs)
    document = Aside(lambda path: write_json(results, path, **ownership.record_of_spans_csv(path.parent)))
    seconds = _SECONDS_TO_WRITE_A_SPAN * sum(len(phase.spans) for phase in results.phases.values())
    rows = cache(lambda: list(span_rows(results)))

    def write_table(path: Path) -> None:
        write_spans_csv(rows(), path)
        if seconds > _WORTH_A_FORK and workers.will_share(seconds):
            document.start(path.with_name("results.json"))

    writers: dict[str, Writer] = {"spans.csv": write_table}
    if any(phase.lines for phase in results.phases.values()):
        from pipespan.export.vtu import write_vtu

        writers["model.vtu"] = partial(write_vtu, results)
    with collecting_seldom(), closing(document), ExitStack() as drawing:
        if report:
            from pipespan.export.workbook import write_workbook
            from pipespan.report.html import report_writer

            writers["results.xlsx"] = lambda path: write_workbook(results, path, rows())
            writers["report.html"] = ownership.sealing(drawing.enter_context(report_writer(results, workers)))
        writers["results.json"] = document
        ownership.write_own_files(place, writers, ownership.RESULT_FILES, results.case.provenance.inputs)
    return [place / name for name in ownership.RESULT_FILES if name in writers]


def _answer(
    question: Callable[[Case, Workers], Results],
    case: Case,
    workers: Workers,
    then: Callable[[Results, Workers], Results] | None = None,
) -> Results:
    """Only a case that comes from outside is reconciled with its file. Within, `replace` changes just what it names."""
    case = reconciled(case)
    # Threads slow these small banded solves down, and would make the last digits depend on the machine.
    with threadpool_limits(1), collecting_seldom():
        # The origin holds every table, and workers have no use for it.
        known, fit = fitted(with_origin(case, None), workers)
        past = Past(known, known.surveys, workers) if known.surveys else None
        known = past.case if past else known
        results = replace(question(known, workers), fit=fit)
        results = replace(results, history=past.history(results)) if past else results
        results = _unless_in_doubt(results)
        results = then(results, workers) if then else results
    origin = origin_of(case)
    if origin and (fit or past):
        # What the surveys gave is no change by a program, should the results' case be analysed again.
        origin = origin._replace(case=known)
    return replace(results, case=with_origin(results.case, origin))


def _unless_in_doubt(results: Results) -> Results:
    """No span passes while a table is in doubt. This comes after any design, since no support settles that."""
    doubts, phases = results.case.provenance.doubts, results.phases
    if not doubts:
        return results
    spans = {name: tuple(span.unless(doubts[0]) for span in phase.spans) for name, phase in phases.items()}
    return replace(results, phases={name: replace(phase, spans=spans[name]) for name, phase in phases.items()})


def _phases(case: Case, workers: Workers) -> Results:
    return Results(case, *assess_with_foundations(case, workers))


def _assess(case: Case, workers: Workers) -> Results:
    results = _phases(case, workers)
    if case.stability:
        from pipespan.design.concrete import stability_with_design

        results = replace(results, stability=stability_with_design(results, workers))
    if case.wall:
        from pipespan.design.wall import wall_with_design

        results = replace(results, wall=wall_with_design(results))
    return replace(results, allowable_spans=allowable_spans(results, workers))


def _with_risk(results: Results, workers: Workers) -> Results:
    if results.case.risk:
        from pipespan.risk.assess import assess_risk

        results = replace(results, risk=assess_risk(results, workers))
    return results
