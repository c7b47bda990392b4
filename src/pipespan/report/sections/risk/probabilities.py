"""The probabilities of each limit state, the sweep, and the random inputs."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from pipespan.display import Display
from pipespan.model.risk import RandomInput, RiskSpec
from pipespan.report.blocks import Block, Cell, Chart, Column, Table, Text, left_out
from pipespan.report.charts import MUTED, SERIES, legend_above
from pipespan.results.risk import Basis, Estimate, RiskResults
from pipespan.risk.storms import STORM
from pipespan.wording import listing, sentence

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_METHODS = {"monte_carlo": "Monte Carlo", "form": "FORM", "none": "-"}
_BY_TRUST = ("importance_sampling", "bound", "monte_carlo", "form", "point_estimates", "none")
_SWEEP = "Probability of sliding, by concrete thickness and depth"
_MOST_NOTES, _MOST_BOUNDS = 6, 4
_LEAST_SHOWN, _LEAST_PRINTED = 1e-9, 1e-15


def chance(probability: float | None, upper_bound: bool = False) -> str:
    """A probability with two significant figures.

    >>> chance(0.25), chance(3.14e-5, upper_bound=True)
    ('0.25', '< 3.1e-05')
    """
    if probability is None:
        return "not assessed"
    if probability < _LEAST_PRINTED:
        return f"< {_LEAST_PRINTED:g}"
    return "< " * upper_bound + (f"{probability:.2g}" if probability >= 0.01 else f"{probability:.1e}")


def _method(name: str) -> str:
    return _METHODS.get(name, name.replace("_", " "))


def _worst_first(found: RiskResults, name: str) -> list[list[Estimate]]:
    """Each subject's estimates. One that is not assessed comes first."""
    groups = defaultdict(list)
    for one in found.estimates:
        if one.limit_state == name:
            groups[one.subject].append(one)

    def worst(group: list[Estimate]) -> float:
        known = [one.found for one in group if one.found.probability is not None]
        return max((one.probability or 0.0 for one in known if not one.is_upper_bound), default=0.0 if known else 2.0)

    return sorted(groups.values(), key=worst, reverse=True)


def limit_state(found: RiskResults, basis: Basis, most: int, *, phased: bool) -> Iterator[Block]:
    """What the limit state means, its likeliest failures, and the notes on them. `phased` adds their phases."""
    groups = _worst_first(found, basis.name)
    remote = [group for group in groups if all(one.found.method == "bound" and not one.doubt for one in group)]
    remote = remote if len(remote) > _MOST_BOUNDS else []
    unlisted = {group[0].subject for group in remote}
    groups = [group for group in groups if group[0].subject not in unlisted]
    shown = [one for group in groups[:most] for one in group]
    # Only fatigue has an annual probability that differs from the one found.
    annual = any(one.annual_probability not in (None, one.found.probability) for one in shown)
    columns = (
        *(
            Column("Subject"),
            Column("Method"),
            Column("Annual probability" if basis.annual and not annual else "Probability"),
        ),
        *(Column("Interval"), Column("Index", digits=2), Column("Evaluations"), *[Column("In the last year")] * annual),
    )
    if shown:
        rows = [[*_row(one)[: len(columns)], *[one.phase] * phased] for one in shown]
        yield Table(basis.title, (*columns, *[Column("Worst phase")] * phased), rows)
    factors = "Safety factors are included." if basis.safety_factors else "No safety factors."
    exact = f" {sentence(f'{basis.exact_loads} are taken as exact')}" if basis.exact_loads else ""
    yield Text(f"{basis.title}: a sample fails if {basis.failure}. {factors} {basis.period}{exact}")
    yield from left_out(len(groups), len(groups[:most]), "subjects", "results.json")
    if remote:
        which = f"{'Another' if shown else 'All'} {len(remote)}"
        bound = chance(remote[0][0].found.probability, upper_bound=True)
        yield Text(f"{which} are {bound}: a search far into the tails found no failure.", "muted")
    if any(one.outside_limits for one in shown):
        yield Text("* The closed form is outside its limits; results.json says which.", "muted")
    if basis.unfelt and shown:
        yield Text(f"Random inputs with no effect here: {listing(basis.unfelt, 12)}.", "muted")
    yield from _notes(shown, max(_MOST_NOTES, most))


def _row(one: Estimate) -> list[Cell]:
    found = one.found
    return [
        one.subject + " *" * bool(one.outside_limits),
        _method(found.method) + ", FE" * (one.response == "fe"),
        chance(found.probability, found.is_upper_bound),
        " to ".join(map(_end, found.interval)) if found.interval else None,
        None if found.is_upper_bound else found.index,
        found.evaluations,
        None if one.annual_probability is None else chance(one.annual_probability, found.is_upper_bound),
    ]


def _end(probability: float) -> str:
    return "0" if probability <= 1e-300 else f"{probability:.3g}" if probability >= 0.01 else chance(probability)


def _notes(estimates: Sequence[Estimate], most: int) -> Iterator[Text]:
    subjects: dict[str, dict[str, None]] = defaultdict(dict)
    for one in estimates:
        for note in (*one.found.notes, *([f"It may be too low: {one.doubt}."] if one.doubt else ())):
            subjects[note][one.subject] = None
    for note, names in list(subjects.items())[:most]:
        yield Text(f"{listing(list(names), 4)}: {note}", "muted")
    yield from left_out(len(subjects), most, "notes", "results.json")


def sensitivities(found: RiskResults, basis: Basis) -> Iterator[Block]:
    """What drives the likeliest failure that has a design point, of those less likely than not."""
    estimates = (one for group in _worst_first(found, basis.name) for one in group)
    one = next((one for one in estimates if one.found.sensitivities and (one.found.index or 0.0) > 0), None)
    if one is not None:
        ranked = sorted(one.found.sensitivities.items(), key=lambda pair: -abs(pair[1]))
        rows = [
            (name, value**2, "higher" if value > 0 else "lower", _at_failure(name, one.found.design_point[name]))
            for name, value in ranked
            if value**2 >= 0.005
        ]
        columns = (Column("Input"), Column("Share", "%", 0), Column("Worse when"), Column("Value at failure (SI)"))
        yield Table(f"{basis.title}: what drives the failure of {one.subject}", columns, rows)


def _at_failure(name: str, value: float) -> Cell:
    """The storm's variable is the logarithm of its return period."""
    return f"{float(f'{math.exp(min(value, 50)):.2g}'):,.10g}-year storm" if name == STORM else value


def _curves(found: RiskResults) -> dict[str, dict[float, list[Estimate]]]:
    """The sweep by method and depth. A bound stands in for the searches that it made needless."""
    curves: dict[str, dict[float, list[Estimate]]] = defaultdict(lambda: defaultdict(list))
    searches = [m for m in ("form", "importance_sampling") if any(one.found.method == m for one in found.sweep)]
    for one in found.sweep:
        for method in (searches or ["bound"]) if one.found.method == "bound" else [one.found.method]:
            curves[method][one.depth or 0.0].append(one)
    return curves


def sweep_summary(found: RiskResults, display: Display) -> Iterator[Block]:
    """A row for each thickness and a column for each depth, by the most trusted method."""
    depths = sorted({one.depth or 0.0 for one in found.sweep})
    rows: list[list[Cell]] = []
    for thickness in sorted({one.concrete_thickness or 0.0 for one in found.sweep}):
        cells = (_closest(found, depth, thickness).found for depth in depths)
        rows.append([thickness, *(chance(one.probability, one.is_upper_bound) for one in cells)])
    if rows:
        columns = (Column("Concrete", "mm", 1), *(Column(display.quantity(d, "m")) for d in depths))
        yield Table(_SWEEP, columns, rows)


def sweep_table(found: RiskResults, display: Display) -> Iterator[Block]:
    """A row for each thickness and method, and a column for each depth."""
    curves = _curves(found)
    depths = sorted({one.depth or 0.0 for one in found.sweep})
    rows: list[list[Cell]] = []
    for thickness in sorted({one.concrete_thickness or 0.0 for one in found.sweep}):
        for method, by_depth in curves.items():
            cells = [[one.found for one in by_depth[d] if one.concrete_thickness == thickness] for d in depths]
            worst = [max(cell, key=lambda one: one.probability or 0.0) if cell else None for cell in cells]
            if any(worst):
                rows.append(
                    [
                        thickness,
                        _method(method),
                        *(chance(w.probability, w.is_upper_bound) if w else None for w in worst),
                    ]
                )
    if rows:
        columns = (Column("Concrete", "mm", 1), Column("Method"), *(Column(display.quantity(d, "m")) for d in depths))
        yield Table(_SWEEP, columns, rows)
        yield Text("A dash: failure is not rare, so Monte Carlo stands in. All notes are in results.json.", "muted")


def sweep_chart(found: RiskResults) -> Iterator[Chart]:
    """The probability against thickness, and against depth."""
    if found.sweep:
        caption = (
            "Probability of sliding against concrete thickness, and by the most trusted method against depth. "
            f"A hollow marker is an upper bound, and values below {_LEAST_SHOWN:g} are left out."
        )
        yield Chart(caption, partial(_draw_sweep, found), 3.6)


def _closest(found: RiskResults, depth: float, thickness: float) -> Estimate:
    cell = [one for one in found.sweep if (one.depth, one.concrete_thickness) == (depth, thickness)]
    return min(cell, key=lambda one: (_BY_TRUST.index(one.found.method), -(one.found.probability or 0.0)))


def _draw_sweep(found: RiskResults, figure: "Figure", display: Display) -> None:
    left, right = figure.subplots(1, 2, sharey=True)
    curves, depths = _curves(found), sorted({one.depth or 0.0 for one in found.sweep})
    styles = {"monte_carlo": "o-", "importance_sampling": "D-.", "form": "s--", "point_estimates": "^:"}

    def plot(axes: "Axes", x: Sequence[float], ones: Sequence[Estimate], style: str, colour: str, label: str) -> None:
        y = [p if (p := one.found.probability) and p >= _LEAST_SHOWN else math.nan for one in ones]
        axes.plot(x, y, style[1:], color=colour, label=label)
        faces = ["white" if one.found.is_upper_bound else colour for one in ones]
        axes.scatter(x, y, s=14, marker=style[0], facecolors=faces, edgecolors=colour, zorder=3)

    for method, by_depth in curves.items():
        style = styles.get(method, "v-")
        left.plot([], [], style, color=MUTED, label=_method(method))
        for number, depth in enumerate(depths):
            ones = by_depth[depth]
            x = display.scale([one.concrete_thickness or 0.0 for one in ones], "mm").tolist()
            plot(left, x, ones, style, SERIES[number % len(SERIES)], "")
    for number, depth in enumerate(depths[: len(SERIES)]):
        left.plot([], [], color=SERIES[number], label=display.quantity(depth, "m"))
    thicknesses = sorted({one.concrete_thickness or 0.0 for one in found.sweep})
    for number, thickness in enumerate(thicknesses[:: math.ceil(len(thicknesses) / len(SERIES))]):
        ones = [_closest(found, depth, thickness) for depth in depths]
        x = display.scale([one.depth or 0.0 for one in ones], "m").tolist()
        plot(right, x, ones, "o-", SERIES[number], display.quantity(thickness, "mm"))
    left.set(yscale="log", ylim=(_LEAST_SHOWN, 2), xlabel=display.heading("Concrete", "mm"), ylabel="Probability")
    right.set(xlabel=display.heading("Depth", "m"))
    legend_above(left, 3)
    legend_above(right, 3)


def inputs(spec: RiskSpec) -> Iterator[Block]:
    """Each distribution, where it comes from, and how well it fits its data."""
    columns = ("Input", "Applied as", "Distribution", "Mean", "Standard deviation", "Unit (SI)", "Source")
    yield Table("Distributions", [Column(name) for name in columns], [_input_row(entry) for entry in spec.inputs])
    for entry in spec.inputs:
        if fit := entry.fit:
            quality = f"{fit.count:,} values, Kolmogorov-Smirnov distance {fit.distance:.3f}, AIC {fit.aic:.1f}"
            yield Text(f"{entry.name}: {quality}. {' '.join(fit.notes)}", "muted")
    rows = [(*pair, value) for pair, value in spec.correlations.items()]
    if rows:
        yield Table("Correlations", (Column("Input"), Column("With"), Column("Coefficient", digits=2)), rows)
    yield Text(
        f"Seed {spec.seed}. Intervals are at {spec.confidence:.4g} confidence, and cover sampling error only.", "muted"
    )


def _input_row(entry: RandomInput) -> list[Cell]:
    moments = [value if math.isfinite(value) else None for value in (entry.mean, entry.standard_deviation)]
    return [entry.name, entry.applied_as, entry.distribution, *moments, entry.unit or None, entry.source or "assumed"]
