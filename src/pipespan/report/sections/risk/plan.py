"""The risks, the next inspection, and the matrix with the subjects in it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from pipespan.codes.f116.categories import CONSEQUENCES, ENVIRONMENT, PROBABILITIES, SAFETY
from pipespan.codes.f116.matrix import DEFAULT_MATRIX, UNCONFIRMED
from pipespan.display import Display
from pipespan.model.risk import InspectionSpec
from pipespan.report.blocks import Block, Cell, Chart, Column, Table, Text, left_out
from pipespan.report.sections.risk.probabilities import chance
from pipespan.results.check import Verdict
from pipespan.results.risk import ALL_THREATS, LINE, MATRIX, Rating, Risk, RiskResults
from pipespan.risk.limit_states import FATIGUE
from pipespan.wording import counted, listing, sentence

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_NAMES_IN_A_CELL = 3


def answer(found: RiskResults, most: int) -> Iterator[Block]:
    """The line's risk and next inspection, and then the greatest risks."""
    overall = found.risks[0]
    yield Text(f"The line's risk is {_statement(overall.now)}", "warning" if overall.now.reason else "plain")
    for one in overall.now.deadlines:
        yield Text(sentence(f"{one.cause} is {one.years:.3g} years, and no interval may outlast it"), "muted")
    threats = [found.bases[name] for name in dict.fromkeys(risk.threat for risk in found.risks[1:])]
    if exact := [basis.title.lower() for basis in threats if basis.exact_loads]:
        yield Text(f"The loads were taken as exact for {listing(exact)}.", "warning")
    if overall.supported:
        supports = counted(len(found.supports), "proposed support")
        if clamps := sum(support.fastened for support in found.supports):
            supports += f" and {counted(clamps, 'clamp')}"
        yield Text(f"With the {supports}, it is {_statement(overall.supported)}")
        if FATIGUE in found.bases:
            yield Text("That leaves out the damage done so far, unless fatigue.damage_spent gives it.", "muted")
    line = [risk for risk in found.risks if risk.subject == LINE and risk.threat != ALL_THREATS]
    parts = sorted((r for r in found.risks if r.subject != LINE), key=lambda risk: risk.now.severity, reverse=True)
    columns = [
        Column(name) for name in ("Subject", "Threat", "Annual probability", "Cell", "Risk", "Checks", "Inspect")
    ]
    columns += [Column("With supports"), Column("Risk then")] * bool(overall.supported)
    yield Table(
        "Risks, greatest first", columns, [_row(found, risk)[: len(columns)] for risk in (*line, *parts[:most])]
    )
    yield from left_out(len(parts), most, "risks", "results.json")
    if any(risk.now.outside_limits or (risk.supported and risk.supported.outside_limits) for risk in found.risks):
        yield Text("* It rests on the closed form outside its limits.", "muted")


def _statement(rating: Rating) -> str:
    deadline = rating.deadline
    if _has_no_level(rating):
        return f"not assessed: {rating.reason}." + (f" {sentence(rating.method)}" if rating.method else "")
    if deadline is None or not deadline.years:
        action = sentence(str(rating.method))
    else:
        limit = f", which is {deadline.cause}" * (deadline.cause != MATRIX)
        action = f"Inspect {_when(rating)}{limit}: {rating.method}."
    why = f" Beyond the matrix: {rating.reason}." if rating.reason else ""
    return f"{_level(rating)}. {action}{why}"


def _when(rating: Rating) -> str | None:
    if rating.interval_years == 0:
        return "act now"
    if rating.plan is None or rating.interval_years is None:
        return None
    # Rounded down, so that what is printed outlasts no deadline.
    step = 10.0 ** (math.floor(math.log10(rating.interval_years)) - 2)
    years = f"{math.floor(rating.interval_years / step + 1e-6) * step:.3g}"
    within = f"within {years} year{'s' * (years != '1')}"
    return f"{within} at most" if rating.is_open else within + (f", by {rating.due}" if rating.due else "")


def _level(rating: Rating) -> str:
    partial_level = rating.plan.level.name if rating.plan and rating.is_open and not _has_no_level(rating) else None
    return f"at least {partial_level}" if partial_level else rating.risk


def _has_no_level(rating: Rating) -> bool:
    """Beside a failed check, even "at least very low" would reassure."""
    return rating.plan is None or (rating.is_open and rating.verdict == Verdict.FAIL)


def _chance(rating: Rating) -> str:
    return chance(rating.probability, rating.is_upper_bound) + " *" * rating.outside_limits


def _row(found: RiskResults, risk: Risk) -> list[Cell]:
    now, after = risk.now, risk.supported
    cell = f"{now.plan.probability}{now.plan.consequence}" if now.plan else None
    later = [_chance(after), _level(after)] if after else [None, None]
    return [
        risk.subject,
        found.bases[risk.threat].title,
        _chance(now),
        cell,
        _level(now),
        now.verdict,
        _when(now),
        *later,
    ]


def workings(found: RiskResults, rules: InspectionSpec) -> Iterator[Block]:
    """The matrix, the consequences and the intervals."""
    unconfirmed = f" {UNCONFIRMED}" * (rules.matrix == DEFAULT_MATRIX)
    yield Chart(
        f"The risk matrix, with each subject at its worst threat. ≥ means not assessed in full.{unconfirmed}",
        partial(_draw, found, rules),
        3.6,
    )
    yield Table(
        "Consequences",
        [
            Column(name)
            for name in ("Threat", "Safety", "Environment", "Downtime (days)", f"Loss ({rules.currency})", "Business")
        ],
        [
            (
                found.bases[threat].title,
                f"{one.safety}: {SAFETY[one.safety]}",
                f"{one.environment}: {ENVIRONMENT[one.environment]}",
                one.downtime / 86400,
                round(one.cost),
                one.business,
            )
            for threat, one in rules.consequences.items()
        ],
    )
    factor = rules.confidence_factor * rules.development_factor
    yield Table(
        "Intervals, following the method of DNV-RP-F116",
        (Column("Risk"), Column("Base (years)"), Column("Factored (years)"), Column("Method")),
        [(one.name, one.interval_years, one.interval_years * factor, one.method) for one in rules.matrix.levels],
    )
    yield Text(
        f"The base interval is multiplied by a confidence factor of {rules.confidence_factor:g} and a development "
        f"factor of {rules.development_factor:g}. It is then cut to the fatigue life that is left and to the "
        "exposure that was assessed, and what fails a check calls for action now. "
        "The line's probability for a threat is the sum over its parts, "
        "which is an upper bound, and its risk is that of the worst threat. The loss is the production lost in the "
        "downtime, the product released and the repair.",
        "muted",
    )


def _draw(found: RiskResults, rules: InspectionSpec, figure: "Figure", display: Display) -> None:
    states = {"As it stands": [(risk.subject, risk.now) for risk in found.risks]}
    if found.risks[0].supported:
        states["With the proposed supports"] = [(r.subject, r.supported) for r in found.risks if r.supported]
    panels = figure.subplots(1, len(states), sharey=True, squeeze=False)[0]
    for axes, (title, ratings) in zip(panels, states.items(), strict=True):
        _draw_matrix(axes, rules, ratings)
        axes.set(title=title, xlabel="Consequence")
    limits = [f"< {limit:g}" for limit in rules.probability_limits] + [f"> {rules.probability_limits[-1]:g}"]
    panels[0].set_yticks(list(PROBABILITIES), [f"{n}\n{limit}" for n, limit in zip(PROBABILITIES, limits, strict=True)])
    panels[0].set_ylabel("Annual probability")


def _draw_matrix(axes: "Axes", rules: InspectionSpec, ratings: list[tuple[str, Rating]]) -> None:
    from matplotlib import colormaps

    names, cells, seen = [level.name for level in rules.matrix.levels], defaultdict(list), set()
    for subject, rating in sorted(ratings, key=lambda pair: (pair[0] == LINE, pair[1].severity), reverse=True):
        if rating.plan and subject not in seen:
            seen.add(subject)
            cells[rating.plan.probability, rating.plan.consequence].append(
                "≥ " * rating.is_open + (subject.upper() if subject == LINE else subject)
            )
    for row in PROBABILITIES:
        for column, letter in enumerate(CONSEQUENCES):
            level, inside = rules.matrix.level(row, letter).name, cells[row, letter]
            colour = colormaps["RdYlGn_r"](0.2 + 0.68 * names.index(level) / max(len(names) - 1, 1))
            axes.bar(column, 1, 1, row - 0.5, color=colour, alpha=0.65, edgecolor="white")
            axes.text(column - 0.46, row + 0.46, level[:12], size=5, va="top", alpha=0.7)
            shown = inside if len(inside) <= _NAMES_IN_A_CELL else [*inside[:2], f"+{len(inside) - 2} more"]
            axes.text(
                column, row - 0.08, "\n".join(n[:12] for n in shown), size=6, ha="center", va="center", weight="bold"
            )
    axes.set(xlim=(-0.5, 4.5), ylim=(0.5, 5.5))
    axes.set_xticks(range(5), CONSEQUENCES)
    axes.grid(visible=False)
