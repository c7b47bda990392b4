"""Runs the searches of a surveyed group or of a whole route against the finite elements."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from pipespan.analysis.foundations import assess_with_foundations
from pipespan.design.searching import without_closed_forms
from pipespan.design.supports.bays import Bay, Builder, Plan
from pipespan.design.supports.outcome import BayOutcome, bay_outcome
from pipespan.design.supports.search import Attempt, Outcome, Plans, Search
from pipespan.design.supports.sites import Phases, failures, route_bays, survey_bays
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.parallel import SERIAL, Workers
from pipespan.results.check import Check, Verdict
from pipespan.results.supports import Fitting, PlannedSupport, Remedy
from pipespan.wording import first_to_last, kp_range

Cluster = tuple[Bay, ...]

# Supports on a route change the axial force along it, which can make other spans fail. Those get a further pass.
_ROUTE_PASSES = 4
# Bays on a route are searched together if less than this share of the longer one lies between them.
_NEAR = 0.5


class Mender:
    """One case, with supports that are fitted in one way."""

    def __init__(self, case: Case, before: Phases, fitting: Fitting, workers: Workers = SERIAL) -> None:
        self.case, self.before, self.fitting, self.workers = case, before, fitting, workers
        self.builder, self.plans = Builder(case), dict[Bay, Plan]()
        self._solvable = [name for name, phase in before.items() if not phase.failure]
        self._latest: tuple[tuple[Support, ...], Phases] = ((), before)

    def remedies(self) -> list[Remedy]:
        """The fewest supports that were found for each cluster of bays."""
        if self.case.route is None:
            clusters = [tuple(survey_bays(self.case, self.before))]
            self._search(clusters)
        else:
            clusters = self._mend_route()
        return [self._remedy(cluster, self._outcome(cluster)) for cluster in clusters]

    def _mend_route(self) -> list[Cluster]:
        bays: list[Bay] = []
        given_up: set[Bay] = set()
        for _ in range(_ROUTE_PASSES):
            found = [one for one in failures(self.case, self._run()) if not any(bay.overlaps(one[1]) for bay in bays)]
            bays += route_bays(self.case, self.before, self._run(), found)
            open_ = [
                cluster
                for cluster in _clusters(bays)
                if not given_up.issuperset(cluster) and any(bay.excess for bay in self._outcome(cluster))
            ]
            if not open_:
                break
            given_up.update(bay for cluster, best in self._search(open_).items() if best.excess for bay in cluster)
        return _clusters(bays)

    def _search(self, clusters: Sequence[Cluster]) -> dict[Cluster, Attempt]:
        """Each run serves the next step of every search that is still going."""
        lifted, done = self.fitting == "lifted", dict[Cluster, Attempt]()
        going = {one: Search(one, self.builder, lifted).steps(self._plans_of(one)) for one in clusters}
        proposed = {cluster: next(steps) for cluster, steps in going.items()}
        seen: dict[tuple[Cluster, tuple[Support, ...]], Outcome] = {}
        while going:
            self.workers.report(f"Supports, {self.fitting}", len(done), len(clusters))
            self._adopt(proposed)
            outcomes = {cluster: self._outcome(cluster) for cluster in going}
            for cluster, outcome in outcomes.items():
                seen[cluster, self._supports(cluster)] = outcome
                try:
                    # Plans that differ can round to the same supports, and those need no further run.
                    while known := seen.get((cluster, self._supports(cluster))):
                        proposed[cluster] = going[cluster].send(known)
                        self._adopt(proposed)
                except StopIteration as end:
                    done[cluster], proposed[cluster] = end.value, end.value.plans
                    del going[cluster]
        self._adopt(proposed)
        self.workers.report(f"Supports, {self.fitting}", len(clusters), len(clusters))
        return done

    def _adopt(self, proposed: Mapping[Cluster, Plans]) -> None:
        for cluster, plans in proposed.items():
            self.plans.update(zip(cluster, plans, strict=True))

    def _plans_of(self, cluster: Cluster) -> Plans:
        return tuple(self.plans.get(bay, Plan()) for bay in cluster)

    def _planned(self, bay: Bay) -> list[PlannedSupport]:
        return self.builder.supports(bay, self.plans.get(bay, Plan()))

    def _supports(self, bays: Sequence[Bay]) -> tuple[Support, ...]:
        found = (planned.support for bay in bays for planned in self._planned(bay))
        return tuple(sorted(found, key=lambda support: support.kp))

    def _run(self) -> Phases:
        supports = self._supports(list(self.plans))
        if supports != self._latest[0]:
            mended = replace(without_closed_forms(self.case), supports=(*self.case.supports, *supports))
            self._latest = supports, assess_with_foundations(mended, self.workers)[0]
        return self._latest[1]

    def _outcome(self, cluster: Cluster) -> Outcome:
        phases = self._run()
        return tuple(bay_outcome(self.case, bay, self._planned(bay), phases, self._solvable) for bay in cluster)

    def _remedy(self, cluster: Cluster, outcome: Outcome) -> Remedy:
        start, end = cluster[0].start, max(bay.end for bay in cluster)
        subject = kp_range(start, end) if self.case.route else first_to_last([span.id for span in self.case.spans])
        bay, worst = max(zip(cluster, outcome, strict=True), key=lambda pair: pair[1].severity)
        reason = None if worst.verdict == Verdict.PASS else self._reason(bay, worst)
        supports = tuple(planned for found in outcome for planned in found.supports)
        return Remedy(subject, start, end, self.fitting, supports, worst.verdict, worst.check, worst.phase, reason)

    def _reason(self, bay: Bay, found: BayOutcome) -> str:
        """What does not pass, and why the search went no further."""
        check = found.check
        if lost := [self._run()[name] for name in self._solvable if self._run()[name].failure]:
            return f'phase "{lost[0].name}" has no solution: {lost[0].failure}'
        if check is None or check.verdict == Verdict.PASS:
            return str(found.loose)
        what = f'in phase "{found.phase}", span {bay.span} {check.formula.advice}'
        if check.reason:
            what = f'in phase "{found.phase}", {check.reason}'
        if found.excess < 1:
            return what + "; support_design.clamps allows no clamp" * bool(found.doubt and not self.builder.spec.clamps)
        if found.phase == bay.hanging.phase and _life_is_spent(check):
            return (
                f'span {bay.span} has used up its fatigue life before phase "{found.phase}", and no support undoes that'
            )
        limits = [key for planned in found.supports if (key := self.builder.lift_limit(planned))]
        if found.strength and self.fitting == "lifted" and limits:
            return f"{what}; {limits[0]} allows no more lift"
        futile = "more supports do not help"
        if found.strength and self.fitting == "placed":
            futile = "supports that do not lift it leave the stress that it has already"
        stop = found.loose or self.builder.obstacle(bay, Plan(len(found.supports) + 1)) or futile
        return f"{what}; {stop}"


def _life_is_spent(check: Check) -> bool:
    before = (check.value("D_spent") or 0.0) + (check.value("D_earlier") or 0.0)
    return check.name == "fatigue" and before > (check.capacity or 0.0)


def _clusters(bays: Sequence[Bay]) -> list[Cluster]:
    clusters: list[Cluster] = []
    for bay in sorted(bays, key=lambda bay: bay.start):
        last = clusters[-1][-1] if clusters else None
        if last and bay.start - last.end < _NEAR * max(bay.end - bay.start, last.end - last.start):
            clusters[-1] += (bay,)
        else:
            clusters.append((bay,))
    return clusters
