"""Finds the settlements at which each support's level agrees with its load."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from pipespan.analysis.foundations.reactions import lowered, static_reactions
from pipespan.arrays import Floats
from pipespan.assessment.foundations.founded import TOLERANCE, Founded
from pipespan.model.along import section_at
from pipespan.model.case import Case
from pipespan.parallel import Workers
from pipespan.results.statics import SupportResult

_MOST_SOLUTIONS = 60
_REMEMBERED_STEPS = 4
# The first guess of a support's load, in metres of pipe.
USUAL_SHARE = 10.0
_LEAST_REACH = 0.2
# The gap over a support that no phase has a result for.
_OUT_OF_REACH = 1e3


def by_support(results: Iterable[SupportResult]) -> dict[str, list[SupportResult]]:
    """Results gathered under their support's id."""
    gathered: dict[str, list[SupportResult]] = {}
    for result in results:
        gathered.setdefault(result.id, []).append(result)
    return gathered


class _State(NamedTuple):
    """Guessed settlements, how far those that their loads give exceed them, and the estimated step to the answer."""

    settlements: Floats
    shortfall: Floats
    step: Floats

    @property
    def error(self) -> float:
        return float(np.abs(self.shortfall).max())


def settle(case: Case, founded: Sequence[Founded], workers: Workers) -> tuple[dict[str, float], int]:
    """The settlement of each support, and the number of solutions that it took.

    Plain substitution diverges where the pipe is stiffer than the soil. So each step is that of the linearised pipe,
    which can lose and regain contact, and Anderson's mixing of the last few steps makes up for what that leaves out.
    """
    sections = [section_at(case, case.section(phase), founded[0].support.kp) for phase in case.phases]
    share = USUAL_SHARE * max(0.0, *(section.submerged_weight for section in sections))
    weights = [one.footing.kind.submerged_weight(one.height(case, (), 0.0), case.sea.density) for one in founded]
    guess = np.array([one.footing.settlement(weight + share) for one, weight in zip(founded, weights, strict=True)])
    states, count, reach = [_solve(case, founded, guess)], 1, 1.0
    best = states[0]
    while best.error > TOLERANCE and count < _MOST_SOLUTIONS:
        workers.report("Settlement", count, _MOST_SOLUTIONS)
        state, count = _solve(case, founded, _mixed(states, reach)), count + 1
        best = min(best, state, key=lambda one: one.error)
        if np.linalg.norm(state.step) < np.linalg.norm(states[-1].step):
            states = [*states[-_REMEMBERED_STEPS:], state]
        else:
            # Contacts have changed, so the earlier steps mislead.
            states, reach = [states[-1], state] if len(states) == 1 else [state], max(0.7 * reach, _LEAST_REACH)
    workers.report("Settlement", _MOST_SOLUTIONS, _MOST_SOLUTIONS)
    return {one.support.id: value for one, value in zip(founded, best.settlements.tolist(), strict=True)}, count


def _solve(case: Case, founded: Sequence[Founded], settlements: Floats) -> _State:
    guess = {one.support.id: value for one, value in zip(founded, settlements.tolist(), strict=True)}
    reactions_found, flexibility = static_reactions(lowered(case, guess), list(guess))
    results, rows = by_support(reactions_found), []
    for one in founded:
        found = results.get(one.support.id, [])
        reaction = max((result.reaction for result in found), default=0.0)
        gap = min((result.gap for result in found), default=_OUT_OF_REACH)
        height = one.height(case, found, guess[one.support.id])
        vertical = one.footing.kind.submerged_weight(height, case.sea.density) + reaction
        rows.append((one.footing.settlement(vertical), one.footing.compliance(vertical), reaction, gap))
    due, compliance, reactions, gaps = np.array(rows).T
    shortfall, yielding = due - settlements, flexibility + np.diag(compliance)
    expected = _contact_forces(yielding, gaps + shortfall - yielding @ reactions)
    return _State(settlements, shortfall, shortfall + compliance * (expected - reactions))


def _contact_forces(flexibility: Floats, unloaded_gaps: Floats) -> Floats:
    """Forces of zero or more that leave no gap below zero, and none where they act. They minimise the energy."""
    from scipy.optimize import nnls

    # Two supports at one KP would otherwise share their load in any way.
    root = np.linalg.cholesky(flexibility + np.diag(1e-8 * flexibility.diagonal() + 1e-14))
    forces: Floats = nnls(root.T, -np.linalg.solve(root, unloaded_gaps), maxiter=50 * len(root))[0]
    return forces


def _mixed(states: Sequence[_State], reach: float) -> Floats:
    """The next guess: a step from that blend of the last guesses whose step is least."""
    guesses, steps = np.array([s.settlements for s in states]).T, np.array([s.step for s in states]).T
    mix = np.linalg.lstsq(np.diff(steps), steps[:, -1], rcond=1e-3)[0]
    ahead = guesses + reach * steps
    guess: Floats = np.maximum(ahead[:, -1] - np.diff(ahead) @ mix, 0.0)
    return guess
