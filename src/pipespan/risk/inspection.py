"""From annual probabilities and verdicts to the risk of each subject and of the line."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

from pipespan.codes.f116.categories import probability_category
from pipespan.codes.f116.matrix import plan_inspection
from pipespan.model.risk import InspectionSpec
from pipespan.results.check import Verdict
from pipespan.results.risk import ALL_THREATS, LINE, Estimate, Rating
from pipespan.risk.governing import trusted
from pipespan.risk.limit_states import KINDS
from pipespan.risk.standing import Standing
from pipespan.wording import listing


def rate(
    rules: InspectionSpec, estimates: Iterable[Estimate], standings: Mapping[str, Standing], missing: Sequence[str]
) -> dict[tuple[str, str], Rating]:
    """The rating of each subject and threat, with the line first. `missing` is what the line's risk leaves out."""
    options: dict[tuple[str, str], list[Estimate]] = defaultdict(list)
    for one in estimates:
        if one.limit_state in rules.consequences:
            options[one.subject, one.limit_state].append(one)
    each = {key: _of_subject(rules, trusted(found)) for key, found in options.items()}
    line = {
        (LINE, threat): _of_line(rules, threat, {s: rating for (s, t), rating in each.items() if t == threat})
        for threat in dict.fromkeys(threat for _, threat in each)
    }
    reasons = [*missing, *(f"{KINDS[t].title.lower()}: {r.reason}" for (_, t), r in line.items() if r.reason)]
    worst = max((rating for rating in line.values() if rating.plan), key=lambda r: r.severity, default=Rating())
    overall = replace(worst, reason="; ".join(reasons) or (None if line else "nothing has an annual probability"))
    ratings = {(LINE, ALL_THREATS): overall, **line, **each}
    return {key: _held_to(rules, rating, standings.get(key[0], Standing())) for key, rating in ratings.items()}


def _held_to(rules: InspectionSpec, rating: Rating, standing: Standing) -> Rating:
    """The rating with its subject's verdict and deadlines. Only one that is whole gets a date."""
    reason = "; ".join(filter(None, (standing.reason, rating.reason))) or None
    rating = replace(rating, reason=reason, verdict=standing.verdict, deadlines=standing.deadlines)
    last, years = rules.last_inspection, rating.interval_years
    if last is None or not years or rating.is_open or rating.verdict != Verdict.PASS:
        return rating
    return replace(rating, due=last + timedelta(days=int(365.25 * years)))


def _of_subject(rules: InspectionSpec, one: Estimate) -> Rating:
    if one.annual_probability is None:
        return Rating(reason=" ".join(one.found.notes) or "it has no annual probability")
    rating = _rated(rules, one.limit_state, one.annual_probability, one.doubt)
    return replace(
        rating, is_upper_bound=one.found.is_upper_bound, outside_limits=bool(one.outside_limits), phase=one.phase
    )


def _of_line(rules: InspectionSpec, threat: str, parts: dict[str, Rating]) -> Rating:
    """The sum bounds the probability that any part fails, however the parts depend on each other."""
    open_ = [subject for subject, rating in parts.items() if rating.reason]
    reason = f"in doubt or missing for {listing(open_)}" if open_ else None
    known = [rating for rating in parts.values() if rating.probability is not None]
    if not known:
        return Rating(reason=reason)
    total = min(sum(rating.probability or 0.0 for rating in known), 1.0)
    bounded = sum(rating.probability or 0.0 for rating in known if rating.is_upper_bound)
    outside = sum(rating.probability or 0.0 for rating in known if rating.outside_limits)
    rating = _rated(rules, threat, total, reason)
    return replace(rating, is_upper_bound=bounded > total / 2, outside_limits=outside > total / 10)


def _rated(rules: InspectionSpec, threat: str, probability: float, reason: str | None) -> Rating:
    category = probability_category(probability, rules.probability_limits)
    factors = rules.confidence_factor, rules.development_factor
    found = plan_inspection(category, rules.consequences[threat].categories, *factors, rules.matrix)
    return Rating(probability, found, reason=reason)
