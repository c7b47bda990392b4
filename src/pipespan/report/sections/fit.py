"""How well the model follows the pipe that was surveyed."""

from collections.abc import Iterator
from functools import partial

from pipespan.display import Display
from pipespan.report.blocks import Block, Chart, Column, Section, Table, Text, left_out
from pipespan.report.charts.surveys import draw_fit
from pipespan.results.case import Results
from pipespan.results.fit import Fit
from pipespan.wording import kp_range

_UNEXPLAINED = (
    *(Column("From KP", "km", 3), Column("To KP", "km", 3)),
    *(Column("Measured less\ncomputed", "mm", 0), Column("Look for")),
)
_MOST_CLOSE_UPS, _MOST_ROWS = 4, 30
_METHOD = (
    "The bed bears at the pipe's underside where the pipe rests, and lies at the seabed where it hangs. The lay "
    "tension is the one at which the case's load history gives the measured shape. Its interval covers the "
    "noise, and the scatter from span to span."
)


def summary(results: Results) -> list[Block]:
    """The lay tension and the misfit."""
    fit = results.fit
    return (
        [Text("Fit to the measured pipe", "heading"), Text(_finding(fit, Display(results.case.units)))] if fit else []
    )


def section(results: Results) -> Section | None:
    """The fit, and the computed pipe over the measured one."""
    fit, display = results.fit, Display(results.case.units)
    if fit is None or results.case.route is None:
        return None
    noises = (display.quantity(noise, "mm", 0) for noise in (fit.pipe_noise, fit.seabed_noise))
    survey = (
        f"The noise in the levels is {next(noises)} on the pipe and {next(noises)} on the seabed. Gaps of up to "
        f"{display.quantity(fit.tolerance, 'mm', 0)} are modelled, but are not listed as spans."
    )
    start, end = results.case.route.kp[[0, -1]].tolist()
    caption = (
        f'The pipe in phase "{fit.phase}". The misfit is measured less computed, and the dashes are the tolerance.'
    )
    blocks: list[Block] = [Text(_finding(fit, display)), Text(survey), Text(_METHOD, "muted")]
    if fit.unexplained:
        rows = [(*one, one.cause) for one in fit.unexplained[:_MOST_ROWS]]
        blocks += [Table("Stretches that no lay tension explains", _UNEXPLAINED, rows)]
        blocks += left_out(len(fit.unexplained), len(rows), "stretches")
    blocks += [Chart(caption, partial(draw_fit, fit, start, end), 3.2), *_close_ups(results, fit)]
    return Section("Fit to the measured pipe", blocks)


def _finding(fit: Fit, display: Display) -> str:
    def force(value: float) -> str:
        return display.quantity(value, "kN", 0)

    def misfit(value: float | None) -> str:
        return (
            "has no equilibrium" if value is None else f"leaves a misfit of {display.quantity(value, 'mm', 0)} r.m.s."
        )

    if fit.lay_tension is None or fit.interval is None:
        return "No lay tension gives the pipe an equilibrium in the phase of the survey, so there is no fit."
    low, high = fit.interval
    best = (
        f"A lay tension of {force(fit.lay_tension)} fits best, and {misfit(fit.least_misfit_rms)} The survey allows "
        f"{display.number(low, 'kN', 0)} to {force(high)}."
    )
    if fit.given_tension is None:
        return f"{best} The spans are assessed at {force(fit.assessed_tension)}, with a trial at the upper end."
    within = "within" if low <= fit.given_tension <= high else "outside"
    return f"{best} The given {force(fit.given_tension)} lies {within} that, and {misfit(fit.misfit_rms).rstrip('.')}."


def _close_ups(results: Results, fit: Fit) -> Iterator[Chart]:
    """The stretches with the greatest misfit, and then the longest spans."""
    worst = sorted(fit.unexplained, key=lambda one: -abs(one.misfit))
    spans = results.phases[fit.phase].spans if fit.phase in results.phases else ()
    places = [(one.kp_start, one.kp_end, "The stretch that is not explained") for one in worst]
    places += [(s.kp_start, s.kp_end, f"Span {s.id}") for s in sorted(spans, key=lambda span: -span.length)[:2]]
    shown: list[tuple[float, float]] = []
    for start, end, name in places:
        if len(shown) < _MOST_CLOSE_UPS and not any(low <= start and end <= high for low, high in shown):
            margin = max(end - start, 30.0)
            shown.append((start - margin, end + margin))
            yield Chart(f"{name}, from {kp_range(start, end)}.", partial(draw_fit, fit, *shown[-1]), 2.6)
