"""The search for the fewest supports under some bays.

A search is a generator: it yields plans and is sent their outcome. So the searches along a route can share each run.
"""

from collections.abc import Generator, Sequence
from dataclasses import replace
from typing import NamedTuple

from pipespan.design.supports.bays import Bay, Builder, Plan
from pipespan.design.supports.outcome import BayOutcome

Plans = tuple[Plan, ...]
Outcome = tuple[BayOutcome, ...]

# The shares of the sag that a lift takes out. The least is enough to seat the pipe on its supports.
LIFTS = (0.25, 0.4, 0.55, 0.7, 0.85, 1.0)
# A shoulder yields more than a support does, so the stretches beside it gain by being shorter.
_END_LENGTHS = ((0.8, 0.8), (0.8, 1.0), (1.0, 0.8), (0.6, 0.6), (0.6, 0.8), (0.8, 0.6))
# Moving or lifting the supports gains no more than this on a vibration check.
_WITHIN_REACH = 1.25
# A step that lowers a utilisation by less than this share has gained nothing.
_GAIN = 0.02
# A bay is given up after so many more supports in a row that gain nothing, or twice as many while it still vibrates.
_PATIENCE = 2


class Attempt(NamedTuple):
    """A plan for each bay, and what came of it."""

    plans: Plans
    outcome: Outcome

    @property
    def excess(self) -> float:
        """Zero if every bay passes."""
        return sum(bay.excess for bay in self.outcome)


Steps = Generator[Plans, Outcome, Attempt]


class Search:
    """The search for bays that affect each other, with supports that lift the pipe or that only touch it."""

    def __init__(self, bays: Sequence[Bay], builder: Builder, lifted: bool) -> None:
        self.bays, self.builder = bays, builder
        self.lifts, self.clamps = LIFTS if lifted else (0.0,), builder.spec.clamps

    def steps(self, start: Plans) -> Steps:
        """Add supports where the free length is longest until all passes, and then take out what is not needed.

        If clamps may be used, every support starts with one, which spares the runs their trials.
        """
        best = attempt = Attempt(start, (yield start))
        stalls = [0.0] * len(self.bays)
        while (index := self._neediest(attempt, stalls)) is not None:
            to_beat = (1 - _GAIN) * attempt.outcome[index].excess
            attempt = yield from self._with_count(attempt.plans, index, attempt.plans[index].count + 1, to_beat)
            found = attempt.outcome[index]
            # A buckled span has no utilisation to show that it is getting closer.
            gained = found.excess < to_beat or found.buckled
            stalls[index] = 0 if gained else stalls[index] + (0.5 if found.vibration else 1)
            if attempt.excess < (1 - _GAIN) * best.excess:
                best = attempt
        if len(self.bays) > 1:
            best = yield from self._pruned(best)
        for index in range(len(self.bays)):
            if best.plans[index].count and best.plans[index].fastened:
                best = yield from self._unclamped(best, index)
        return best

    def _unclamped(self, best: Attempt, index: int) -> Steps:
        """A bay's supports without their clamps, at the least lift that presses the pipe on them firmly enough."""
        plan = replace(best.plans[index], fastened=False)
        free = yield from self._try(best.plans, index, plan)
        if free.excess <= best.excess and len(free.outcome[index].doubts) <= len(best.outcome[index].doubts):
            return free
        higher = [replace(plan, lift=lift) for lift in self.lifts if lift > plan.lift and not best.excess]
        if higher and (yield from self._try(best.plans, index, higher[-1])).outcome[index].doubt:
            return best
        for one in higher:
            free = yield from self._try(best.plans, index, one)
            if not free.excess:
                return free
            if not free.outcome[index].doubt:
                break
        return best

    def _neediest(self, attempt: Attempt, stalls: Sequence[float]) -> int | None:
        free = {
            index: (bay.end - bay.start) / (plan.count + 1)
            for index, (bay, plan) in enumerate(zip(self.bays, attempt.plans, strict=True))
            if attempt.outcome[index].excess
            and stalls[index] < _PATIENCE
            and not self.builder.obstacle(bay, Plan(plan.count + 1))
        }
        return max(free, key=free.__getitem__, default=None)

    def _pruned(self, best: Attempt) -> Steps:
        """A later support may have cured what an earlier one under a neighbour was meant for."""
        for index in range(len(self.bays)):
            while best.plans[index].count:
                to_beat = best.outcome[index].excess or _WITHIN_REACH
                fewer = yield from self._with_count(best.plans, index, best.plans[index].count - 1, to_beat)
                if fewer.excess > best.excess:
                    break
                best = fewer
        return best

    def _with_count(self, plans: Plans, index: int, count: int, to_beat: float) -> Steps:
        """The best lift of so many supports under one bay and, if its excess is below `to_beat`, the best spacing."""
        best = yield from self._try(plans, index, Plan(count, self.lifts[0], fastened=self.clamps))
        if not count or best.outcome[index].vibration > _WITHIN_REACH:
            return best
        for lift in self.lifts[1:]:
            found = best.outcome[index]
            light = bool(found.doubt) and not self.clamps
            if not (found.strength or found.loose or light):
                break
            higher = yield from self._try(plans, index, Plan(count, lift, fastened=self.clamps))
            if higher.excess < best.excess or found.loose or found.buckled:
                best = higher
            elif not light:
                break
        found = best.outcome[index]
        for ends in _END_LENGTHS if found.excess < to_beat and max(found.excess, found.doubt) < _WITHIN_REACH else ():
            plan = replace(best.plans[index], ends=ends)
            if best.outcome[index].excess and not self.builder.obstacle(self.bays[index], plan):
                best = min(best, (yield from self._try(plans, index, plan)), key=lambda attempt: attempt.excess)
        return best

    @staticmethod
    def _try(plans: Plans, index: int, plan: Plan) -> Steps:
        changed = (*plans[:index], plan, *plans[index + 1 :])
        return Attempt(changed, (yield changed))
