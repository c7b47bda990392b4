"""The layout of each crossing: the number, heights and spacing of supports that take the least concrete."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from pipespan.analysis.failure_messages import floats_message
from pipespan.analysis.foundations import assess_with_foundations
from pipespan.assessment.stability.assess import assess_stability
from pipespan.design.crossing.judge import judged, judged_alone
from pipespan.design.crossing.places import Place, clamped, crossing_places
from pipespan.design.crossing.search import MOST_SETS, Found, search
from pipespan.design.crossing.tolerances import variations
from pipespan.design.wall import wall_with_design
from pipespan.errors import SolutionError
from pipespan.model.along import of_stretch
from pipespan.model.case import Case
from pipespan.parallel import SERIAL, Workers
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.crossing import CrossingDesign, CrossingResult, Layout

# A layout that passes alone and not on the whole route is sought again, with its usages held to this.
_WITH_MARGIN = 0.97


def design_crossings(case: Case, workers: Workers = SERIAL) -> Results:
    """The full run of the case with designed supports in place of those at its crossings, and the design itself."""
    places = _places(case)
    found = workers.map(partial(search, 1.0, workers), places, "Crossings")
    results, layouts = _confirmed(case, places, found, workers)
    if again := [n for n, one in enumerate(found) if _is_worse(layouts[n], one.layout)]:
        stricter = workers.map(partial(search, _WITH_MARGIN, workers), [places[n] for n in again], "Crossings")
        for n, one in zip(again, stricter, strict=True):
            found[n] = one._replace(solved=found[n].solved + one.solved)
        results, layouts = _confirmed(case, places, found, workers)
    if case.route and case.route.plan:
        results, layouts = _with_clamps(case, places, found, (results, layouts), workers)
        places = [_on_the_route(results.case, *both) for both in zip(places, layouts, strict=True)]
    crossings = tuple(_crossing(*parts, workers) for parts in zip(places, found, layouts, strict=True))
    shape = "Supports stand in mirrored pairs of one kind, and none is higher than the one nearer to the crossed line."
    design = CrossingDesign(crossings, warnings=tuple(_warnings(crossings, found)), assumptions=(shape,))
    # The verdict is to be that of the written case, which keeps these checks.
    stability = assess_stability(results.case, case.stability, results.phases, workers) if case.stability else None
    return replace(results, crossing_design=design, stability=stability, wall=wall_with_design(results))


def _is_worse(layout: Layout, other: Layout) -> bool:
    return other.verdict != layout.verdict == Verdict.worst([layout.verdict, other.verdict])


def _with_clamps(
    case: Case, places: Sequence[Place], found: Sequence[Found], loose: tuple[Results, list[Layout]], workers: Workers
) -> tuple[Results, list[Layout]]:
    """The search holds the pipe straight. Where it then moves on a layout that passed, clamps may hold it so."""
    tried = [
        one._replace(layout=replace(one.layout, supports=clamped(one.layout.supports)))
        if place.spec.clamps and one.layout.verdict == Verdict.PASS != layout.verdict
        else one
        for place, one, layout in zip(places, found, loose[1], strict=True)
    ]
    if all(new.layout.supports == old.layout.supports for new, old in zip(tried, found, strict=True)):
        return loose
    results, layouts = _confirmed(case, places, tried, workers)
    return (results, layouts) if all(layout.verdict == Verdict.PASS for layout in layouts) else loose


def _on_the_route(designed: Case, place: Place, layout: Layout) -> Place:
    return replace(
        place, whole=replace(designed, supports=tuple(s for s in designed.supports if s not in layout.supports))
    )


def _places(case: Case) -> list[Place]:
    if case.crossing_design is None or case.route is None:
        needs = ["[[crossed]]"] * (not case.crossed) + ["[[foundations]]"] * (not case.foundations)
        needs.append('[crossing_design] with heights = ["0.3 m", "0.6 m", "0.9 m"] or such')
        raise case.refusal(
            f"has nothing to design a crossing from. Add {', and '.join(needs)}. "
            "`pipespan init crossing` writes an example."
        )
    for phase in case.phases:
        if reason := floats_message(of_stretch(case, *case.route.kp[[0, -1]]).section(phase)):
            raise SolutionError(f'Phase "{phase.name}": {reason}.')
    return crossing_places(case, case.route, case.crossing_design)


def _confirmed(
    case: Case, places: Sequence[Place], found: Sequence[Found], workers: Workers
) -> tuple[Results, list[Layout]]:
    """The run of the whole route, and each layout as that run judges it."""
    replaced = {support.id for place in places for support in place.built}
    supports = [s for s in case.supports if s.id not in replaced] + [s for one in found for s in one.layout.supports]
    designed = replace(case, supports=tuple(sorted(supports, key=lambda support: support.kp)))
    results = Results(designed, *assess_with_foundations(designed, workers))
    return results, [judged(place, one.layout.supports, results) for place, one in zip(places, found, strict=True)]


def _crossing(place: Place, found: Found, layout: Layout, workers: Workers) -> CrossingResult:
    if place.whole:
        # These runs are slow, and could only take away a pass.
        varied = variations(place, layout.supports, workers) if layout.verdict == Verdict.PASS else ()
    else:
        varied = (
            () if layout.verdict == Verdict.FAIL else found.variations or variations(place, layout.supports, workers)
        )
    return CrossingResult(
        crossed=tuple(line.id for line in place.case.crossed),
        kp=place.centre,
        layout=layout,
        as_built=judged_alone((place, place.built)) if place.built else None,
        variations=varied,
        possible=found.possible,
        screened=found.screened,
        solved=found.solved,
        hold_tolerances=place.spec.hold_tolerances,
    )


def _warnings(crossings: Sequence[CrossingResult], found: Sequence[Found]) -> Iterator[str]:
    for crossing, one in zip(crossings, found, strict=True):
        if one.cut_short:
            yield (
                f'The search at "{crossing.name}" met its limit of {MOST_SETS} sets for each number of supports, or of '
                "runs, so a better layout may exist. Offer fewer heights or foundations."
            )
