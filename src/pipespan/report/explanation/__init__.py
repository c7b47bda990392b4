"""Where a span's closed-form frequencies come from, and why those of the finite elements differ."""

from pipespan.analysis.bridge import Bridges
from pipespan.display import Display
from pipespan.report.blocks import Block, Text
from pipespan.report.explanation.bridge import bridge_blocks
from pipespan.report.explanation.working import calculations
from pipespan.results.case import Results
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult
from pipespan.wording import kp_text, sentence

_UNITS = "Values are rounded to five figures, in everyday units: bring them to one system before working a formula."


def explanation(results: Results, phase: PhaseResult, span: SpanResult) -> list[Block]:
    """What `explain` prints."""
    length = Display(results.case.units).quantity(span.length, "m", 1)
    place = (
        f'Span {span.id}, phase "{phase.name}": {length} long, from {kp_text(span.kp_start)}. Verdict: {span.verdict}.'
    )
    blocks: list[Block] = [Text(results.case.title, "heading"), Text(place, span.verdict)]
    blocks += closed_form_remarks(span)
    if working := calculations(results.case, span):
        blocks += [Text(_UNITS, "muted"), *working]
    return blocks + bridge_blocks(span, Bridges(results).of(phase, span))


def closed_form_remarks(span: SpanResult) -> list[Text]:
    """Why the closed form has no answer, or one that is not to be relied on."""
    remarks = [f"the closed form has no answer: {span.dnv.reason}"] * bool(span.dnv.reason)
    if span.dnv.outside_limits:
        remarks.append(f"the closed form is outside its limits: {'; '.join(span.dnv.outside_limits)}")
    return [Text(sentence(remark), "muted") for remark in remarks]
