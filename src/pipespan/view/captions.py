"""What a view says in words."""

from collections import Counter
from typing import NamedTuple

from pipespan.display import Display
from pipespan.results.check import Verdict
from pipespan.results.span import SpanResult
from pipespan.view.scale import Scale
from pipespan.view.selection import Selection
from pipespan.view.stretch import earlier_spans, shown_fit
from pipespan.wording import counted, kp_range, listing, sentence


class Captions(NamedTuple):
    """`finding` goes with `verdict`. `alerts` say what could not be solved or shown, and `scales` how it is drawn."""

    heading: str
    title: str
    details: str
    verdict: Verdict
    finding: str
    alerts: list[str]
    scales: list[str]

    def __str__(self) -> str:
        lines = (self.heading, self.details, self.finding, *self.alerts, self.scales[0])
        return "\n".join(line for line in lines if line)


def captions(selection: Selection, scale: Scale) -> Captions:
    """The words for a view."""
    case, phase, span = selection.results.case, selection.phase, selection.close_up
    display = Display(case.units)
    if span:
        heading, verdict, finding = _span_heading(selection, span), span.verdict, _span_finding(span)
        details = (
            f"{kp_range(span.kp_start, span.kp_end)}  ·  "
            f"length {display.quantity(span.length, 'm', 1)}  ·  gap {display.quantity(span.gap, 'mm', 0)}  ·  "
            f"span {selection.index + 1:,} of {len(phase.spans):,}"
        )
    else:
        part = "Part of the" if selection.zoom and selection.span else "Whole"
        heading = f"{part} {'route' if case.route else 'survey'}: {'static shape' if phase.lines else 'no solution'}"
        verdict, finding = phase.verdict, f"Verdict of the phase: {phase.verdict}"
        counts = Counter(span.verdict for span in phase.spans)
        tally = ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in Verdict if counts[verdict])
        details = f"{counted(len(phase.spans), 'span')}: {tally}" if tally else "no free span" * bool(phase.lines)
    details = "  ·  ".join(part for part in (f"Phase: {phase.name}", details) if part)
    return Captions(heading, case.title, details, verdict, finding, _alerts(selection), _scales(selection, scale))


def _span_heading(selection: Selection, span: SpanResult) -> str:
    if selection.mode:
        mode = f"{selection.plane.words} mode {selection.shown_number} of {len(selection.modes)}"
        return f"Span {span.id}: {mode}, {selection.mode.frequency:.2f} Hz"
    return f"Span {span.id}: {'static shape' if span.fe.response else 'no solution'}"


def _span_finding(span: SpanResult) -> str:
    check, verdict = span.deciding.governing, f"Verdict: {span.verdict}"
    if check is None or span.fe.response is None:
        return verdict
    if check.reason or check.utilisation is None:
        return f"{verdict}. {sentence(check.reason or check.formula.title)}"
    advice = f" {sentence(span.reasons[0])}" if span.reasons and span.reasons[0] else ""
    utilisation = Display().number(check.utilisation, "", 2)
    share = f" ({Display().quantity(check.share_of_capacity, '%', 0)} of capacity)" if check.share_of_capacity else ""
    subject = "A trial" if span.governing_trial else check.formula.title
    return f"{verdict}. {subject} governs, at a utilisation of {utilisation}{share}.{advice}"


def _alerts(selection: Selection) -> list[str]:
    phase, span, vibration = selection.phase, selection.close_up, selection.vibration
    alerts = [sentence(phase.failure)] if phase.failure else []
    if span and span.fe.response is None and not phase.failure:
        alerts.append(sentence(str(span.fe.reason)))
    if vibration and selection.number and not vibration.modes:
        alerts.append(f"It has no {selection.plane.words} mode of its own below {vibration.limit:.2f} Hz.")
    if others := [other.name for other in selection.results.phases.values() if other.failure and other is not phase]:
        alerts.append(f"Other phases have no solution: {listing(others)}.")
    return alerts


def _scales(selection: Selection, scale: Scale) -> list[str]:
    first = f"Vertical exaggeration \N{MULTIPLICATION SIGN}{scale.exaggeration:,.10g}"
    if scale.slope:
        first += f", with a slope of {100 * scale.slope:.3g} % taken out"
    if scale.widening:
        first += f", and sideways \N{MULTIPLICATION SIGN}{scale.widening:,.10g}"
    span, surveyed = selection.close_up, selection.results.case.route is None
    notes = []
    if selection.mode:
        notes.append("Grey is the static shape. Amplitude and diameter are not to scale.")
    elif surveyed and span and span.fe.response is None:
        notes.append("The pipe is drawn level, as it has no solution.")
    elif surveyed or selection.phase.lines:
        notes.append("The pipe's underside is to scale, but not its diameter.")
    if shown_fit(selection):
        notes.append("Orange crosses are the underside as it was measured.")
    if dates := [date for date, _ in earlier_spans(selection)]:
        notes.append(f"Grey bars are the spans of {listing(dates)}{', from below' * (len(dates) > 1)}.")
    if surveyed:
        notes.append("The seabed is a sketch through the surveyed gap." if span else "Grey pipe was not analysed.")
    # There is room for two notes, and the first says least.
    return [first, *notes[-2:]]
