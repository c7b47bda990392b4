"""Chooses, for each subject and limit state, the answer to trust and the phase that is worst."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from pipespan.results.risk import Estimate


def trusted(answers: Sequence[Estimate]) -> Estimate:
    """The surest answer, unless another lies wholly above it: a search for design points can miss a way of failing."""
    surest = min(answers, key=_uncertainty)
    top = surest.found.interval[1] if surest.found.interval else surest.found.probability or 1.0
    rated = (one for one in answers if one.annual_probability is not None)
    return next((one for one in rated if one.found.interval and one.found.interval[0] > top), surest)


def _uncertainty(one: Estimate) -> tuple[bool, bool, float]:
    """Sorts the methods' answers: a sampled one first, and of those the one with the narrowest interval."""
    found = one.found
    if one.annual_probability is None:
        return True, True, 0.0
    if found.interval is None or found.is_upper_bound:
        return False, True, one.annual_probability
    return False, False, found.interval[1] / max(found.interval[0], 1e-300)


def in_worst_phases(estimates: Iterable[Estimate]) -> Iterator[Estimate]:
    """The estimates of the phase in which each failure is likeliest. They take on any doubt about another phase."""
    grouped: dict[tuple[str, str], dict[str | None, list[Estimate]]] = defaultdict(lambda: defaultdict(list))
    for one in estimates:
        grouped[one.subject, one.limit_state][one.phase].append(one)
    for phases in grouped.values():
        worst = max(phases.values(), key=_likelihood)
        doubt = next(filter(None, (_doubt(other) for other in phases.values() if other is not worst)), None)
        yield from (replace(one, doubt=one.doubt or doubt) for one in worst)


def _likelihood(answers: Sequence[Estimate]) -> tuple[float, float]:
    known = [one.found for one in answers if one.found.probability is not None]
    found = max((one.probability or 0.0 for one in known if not one.is_upper_bound), default=0.0 if known else -1.0)
    return trusted(answers).annual_probability or 0.0, found


def _doubt(answers: Sequence[Estimate]) -> str | None:
    first = answers[0]
    if all(one.found.probability is None for one in answers):
        return f'it has no probability in phase "{first.phase}"'
    return f'in phase "{first.phase}", {first.doubt}' if first.doubt else None
