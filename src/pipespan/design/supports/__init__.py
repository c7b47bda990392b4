"""The fewest supports that make a case's failing spans pass in all its phases."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pipespan.analysis.foundations import assess_with_foundations
from pipespan.design.searching import without_closed_forms
from pipespan.design.supports.design_notes import assumptions, obstacles, warnings
from pipespan.design.supports.mend import Mender
from pipespan.design.supports.sites import Phases, failing_groups, failures
from pipespan.model.case import Case
from pipespan.parallel import SERIAL, Workers
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.supports import Fitting, Remedy, SupportDesign


def design_supports(case: Case, workers: Workers = SERIAL) -> Results:
    """The results of the mended case, which has the new supports after its own, with the design that led to them."""
    if not (case.spans or case.route):
        raise case.refusal("has no spans to support. Add [[spans]], a [survey] or a [route].")
    before, foundations = assess_with_foundations(case, workers)
    remedies = sorted(_remedies(case, before, workers), key=lambda remedy: remedy.kp_start)
    design = SupportDesign(tuple(remedies), before)
    mended = replace(case, supports=(*case.supports, *design.supports))
    phases, foundations = assess_with_foundations(mended, workers) if design.supports else (before, foundations)
    results = Results(mended, phases, foundations)
    design = replace(
        design,
        obstacles=tuple(obstacles(design, results)),
        warnings=tuple(warnings(design, case)),
        assumptions=tuple(assumptions(case)),
    )
    return replace(results, support_design=design)


def _remedies(case: Case, before: Phases, workers: Workers) -> Iterator[Remedy]:
    """Each surveyed group chooses its own way of fitting. A route, whose spans pull on each other, chooses one."""
    no_lifting = case.support_design is not None and case.support_design.greatest_lift == 0
    fittings: tuple[Fitting, ...] = ("placed",) if no_lifting else ("placed", "lifted")
    if case.route is None:
        tasks = [(group, fittings) for group in failing_groups(case, before)]
        found = workers.map(_mend_group, tasks, "Supports")
    elif failures(case, before):
        found = [[Mender(case, before, fitting, workers).remedies() for fitting in fittings]]
    else:
        found = []
    for options in found:
        # On a tie the lifted supports win: they relieve the pipe, and stay loaded if the bed scours a little.
        best = min(reversed(options), key=_cost)
        yield from (replace(remedy, chosen=option is best) for option in options for remedy in option)


def _mend_group(task: tuple[Case, Sequence[Fitting]]) -> list[list[Remedy]]:
    case, fittings = task
    before = assess_with_foundations(without_closed_forms(case), SERIAL)[0]
    # A group may fail only by the fatigue of a shoulder that it shares with another, whose supports then cure it.
    if not failures(case, before):
        return [[]]
    return [Mender(case, before, fitting).remedies() for fitting in fittings]


def _cost(remedies: Sequence[Remedy]) -> tuple[int, float, int, int, int]:
    failing = [remedy.check for remedy in remedies if remedy.verdict == Verdict.FAIL]
    shortfall = sum(check.severity[1] for check in failing if check)
    not_passing = sum(remedy.verdict != Verdict.PASS for remedy in remedies)
    count, clamps = sum(len(remedy.supports) for remedy in remedies), sum(remedy.clamps for remedy in remedies)
    return len(failing), round(shortfall, 1), not_passing, count, clamps
