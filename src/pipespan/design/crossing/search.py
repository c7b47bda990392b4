"""Searches one crossing: sets of supports are taken in order of their concrete, until one passes a full run."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import combinations_with_replacement
from math import comb
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.design.crossing.estimates import HOPELESS, Estimates, Sets
from pipespan.design.crossing.judge import judged, run_alone, wants_a_clamp
from pipespan.design.crossing.places import Place, clamped
from pipespan.design.crossing.spacing import best_offsets, gap_limits, trespass
from pipespan.design.crossing.tolerances import variations
from pipespan.errors import InputError
from pipespan.model.foundations import Foundation
from pipespan.model.layout import Support
from pipespan.parallel import Workers
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.crossing import Layout, Variation

# The most sets that are screened for each number of pairs, and the most runs in a search. They bound its time.
# A search that holds the tolerances may have twice as many runs.
MOST_SETS, _MOST_RUNS = 400, 60
_SAMPLE, _BATCH = 20, 60
_RUNS_PER_SET = 3
_CLOSEST_SETS = 3
# The estimated usages up to which a set is looked at more closely, and then given a run.
_WORTH_A_LOOK, _WORTH_A_RUN = 1.12, 1.03
# The pipe arches above the inner supports, but not by enough to make up for ones lower than this share of its level.
_LEAST_INNER = 0.6


class Choice(NamedTuple):
    """A set of supports. `levels` index the heights, from the centre outward."""

    volume: float
    kind: Foundation
    levels: tuple[int, ...]

    @property
    def sets(self) -> Sets:
        """The set alone, as the estimates take it."""
        return Sets(self.kind, np.array([self.levels]))


class Found(NamedTuple):
    """The best layout, how much was searched, and whether a limit on the search may have hidden a better one.

    `variations` are those of the layout, if the search ran them.
    """

    layout: Layout
    variations: tuple[Variation, ...]
    possible: int
    screened: int
    solved: int
    cut_short: bool


class _Run(NamedTuple):
    """`planned` are the supports before any clamp was added, and `usage` is the worst of all that was run."""

    usage: float
    planned: tuple[Support, ...]
    layout: Layout
    variations: tuple[Variation, ...]


class _Screened(NamedTuple):
    choice: Choice
    offsets: Floats
    usage: float


def search(limit: float, workers: Workers, place: Place) -> Found:
    """The layout with the least concrete whose usages stay within the limit, or else the closest."""
    spec = place.spec
    varied = spec.hold_tolerances and bool(spec.height_tolerance or spec.position_tolerance)
    with np.errstate(all="ignore"):
        found = _Search(place, limit, varied).run(workers)
        if varied and found.layout.verdict == Verdict.FAIL:
            # One that passes as it is drawn is nearer to an answer than one that does not.
            drawn = _Search(place, limit, False).run(workers)
            return drawn._replace(solved=found.solved + drawn.solved)
    return found


class _Search:
    def __init__(self, place: Place, limit: float, varied: bool) -> None:
        self.place, self.limit, self.estimates = place, limit, Estimates(place)
        self.varied, self.solved = varied, 0
        self.runs: list[_Run] = []

    def run(self, workers: Workers) -> Found:
        choices, first_left_out = _choices(self.place)
        title, screened = f"Layouts: {self.place.name}", list[_Screened]()
        self._probe(choices[:: max(len(choices) // _SAMPLE, 1)])
        for start in range(0, len(choices), _BATCH):
            workers.report(title, start, len(choices))
            screened += self._screen(choices[start : start + _BATCH])
            if any(self._try(one) for one in screened[start:] if one.usage <= _WORTH_A_LOOK):
                break
        exhausted = self._exhausted()
        if not self._passing():
            for one in nsmallest(_CLOSEST_SETS, screened, key=lambda one: one.usage):
                self._try(one, runs=2, insist=True)
        workers.report(title, len(choices), len(choices))
        if not self.runs:
            raise _no_room(self.place)
        passing = self._passing()
        best = (
            min(passing, key=lambda run: run.layout.volume or 0.0)
            if passing
            else min(self.runs, key=lambda run: run.usage)
        )
        cut_short = exhausted or first_left_out < ((best.layout.volume or 0.0) if passing else np.inf)
        return Found(best.layout, best.variations, _count(self.place), len(screened), self.solved, cut_short)

    def _probe(self, sample: Sequence[Choice]) -> None:
        """A first run, on the best of a sample, shows the axial force and how near the spans are to vibrating."""
        choice, offsets, _ = min(self._screen(sample), key=lambda one: one.usage)
        supports = self._supports(choice, offsets)
        if trespass(self.place, choice.kind, offsets[None])[0] == 0:
            results, self.solved = run_alone(self.place, supports), 1
            findings = judged(self.place, supports, results).findings
            self.estimates.correct(choice.sets, offsets[None], findings, results, varied=False)

    def _supports(self, choice: Choice, offsets: Floats) -> tuple[Support, ...]:
        heights = [self.place.spec.heights[level] for level in choice.levels]
        return self.place.mirrored(choice.kind, heights, offsets.tolist())

    def _passing(self) -> list[_Run]:
        return [run for run in self.runs if run.usage <= self.limit]

    def _exhausted(self) -> bool:
        return self.solved >= _MOST_RUNS * (1 + self.varied)

    def _screen(self, choices: Sequence[Choice]) -> list[_Screened]:
        self.estimates.move_on()
        alike, found = defaultdict(list), dict[Choice, _Screened]()
        for choice in choices:
            alike[choice.kind, len(choice.levels)].append(choice)
        for (kind, _), group in alike.items():
            sets = Sets(kind, np.array([choice.levels for choice in group]))
            offsets, usages = best_offsets(self.estimates, sets, 12, 10)
            usages = np.maximum(usages, self.estimates.usages(sets, offsets, varied=self.varied).max(axis=0))
            found |= {c: _Screened(c, x, usage) for c, x, usage in zip(group, offsets, usages.tolist(), strict=True)}
        return [found[choice] for choice in choices]

    def _try(self, one: _Screened, runs: int = _RUNS_PER_SET, *, insist: bool = False) -> bool:
        """Refine a set's spacings and run it, and again with what the run shows. Returns whether it passed."""
        self.estimates.move_on()
        kind, sets, offsets = one.choice.kind, one.choice.sets, one.offsets[None]
        for _ in range(runs if insist or not self._exhausted() else 0):
            offsets, estimate = best_offsets(
                self.estimates, sets, 12 if self.varied else 40, 8, offsets, varied=self.varied
            )
            supports = self._supports(one.choice, offsets[0])
            if (estimate[0] > _WORTH_A_RUN and not insist) or trespass(self.place, kind, offsets)[0] > 0:
                break
            usage = next((run.usage for run in self.runs if run.planned == supports), None)
            if usage is not None:
                return usage <= self.limit
            if self._solve(sets, offsets, supports) <= self.limit:
                return True
        return False

    def _solve(self, sets: Sets, offsets: Floats, supports: tuple[Support, ...]) -> float:
        """The layout's worst usage by finite elements. It gets clamps if nothing else stands in its way."""
        run, results = self._run(supports, supports)
        findings = [one for layout in (run.layout, *(v.layout for v in run.variations)) for one in layout.findings]
        self.estimates.correct(sets, offsets, findings, results, bool(run.variations))
        open_ = [one.check for one in findings if self.estimates.usage(one) > self.limit]
        if self.place.spec.clamps and open_ and all(map(wants_a_clamp, open_)):
            run = min(run, self._run(supports, clamped(supports))[0], key=lambda one: one.usage)
        self.runs.append(run)
        return run.usage

    def _run(self, planned: tuple[Support, ...], supports: tuple[Support, ...]) -> tuple[_Run, Results]:
        results = run_alone(self.place, supports)
        layout = judged(self.place, supports, results)
        usage = max(map(self.estimates.usage, layout.findings))
        varied = variations(self.place, supports) if self.varied and usage <= 1 else ()
        usage = max([usage, *(self.estimates.usage(one) for v in varied for one in v.layout.findings)])
        self.solved += 1 + len(varied)
        # A layout that does not pass as designed is further off than any that fails only within the tolerances.
        return _Run(usage + HOPELESS * (self.varied and not varied), planned, layout, varied), results


def _kinds(place: Place) -> list[Foundation]:
    return [(place.case.foundations or {})[name] for name in place.spec.foundations]


def _count(place: Place) -> int:
    heights = len(place.spec.heights)
    return len(_kinds(place)) * sum(comb(heights + n - 1, n) for n in range(1, place.spec.most_supports // 2 + 1))


def _choices(place: Place) -> tuple[list[Choice], float]:
    """The sets to screen, in order of their concrete, and the concrete of the first that the limit leaves out."""
    choices, first_left_out = [], np.inf
    for pairs in range(1, place.spec.most_supports // 2 + 1):
        cheapest = nsmallest(MOST_SETS + 1, _with_pairs(place, pairs), key=lambda choice: choice.volume)
        choices += cheapest[:MOST_SETS]
        first_left_out = min([first_left_out, *(choice.volume for choice in cheapest[MOST_SETS:])])
    if not choices:
        raise _no_room(place)
    return sorted(choices, key=lambda choice: choice.volume), first_left_out


def _with_pairs(place: Place, pairs: int) -> Iterator[Choice]:
    heights = place.spec.heights
    level = max(line.height + line.required_clearance for line in place.case.crossed)
    lowest = min(_LEAST_INNER * level, heights[-1])
    for kind in _kinds(place):
        least, most = gap_limits(place, kind, pairs)
        volumes = [2 * kind.volume(height) for height in heights]
        if (least <= most).all() and least.sum() < place.room:
            for levels in combinations_with_replacement(reversed(range(len(heights))), pairs):
                if heights[levels[0]] >= lowest:
                    yield Choice(sum(volumes[index] for index in levels), kind, levels)


def _no_room(place: Place) -> InputError:
    return InputError(
        f'No pair of supports fits beside "{place.name}", which has {place.room:.1f} m of room on its tighter side. '
        "Lengthen the route, lower crossing_design.standoff or raise crossing_design.greatest_spacing."
    )
