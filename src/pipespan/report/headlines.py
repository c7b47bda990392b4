"""The answer in a few lines, with which both the terminal summary and the report begin."""

from collections.abc import Sequence

from pipespan.model.case import Case
from pipespan.report.blocks import Text
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.wording import counted, listing

_STATES = {Verdict.FAIL: "fails", Verdict.NOT_ASSESSED: "is not assessed"}


def headlines(results: Results) -> list[Text]:
    """The verdict, and a line for each phase and for each other assessment that has one."""
    lines = [_verdict_line(results)]
    if results.case.spans or results.case.route:
        lines += [Text(_phase_line(phase), phase.verdict) for phase in results.phases.values()]
    elif results.case.survey_is_clear:
        lines.append(Text("The survey lists no spans.", Verdict.PASS))
    for phase in results.phases.values():
        if open_ := [check for check in phase.checks.values() if check.is_obstacle]:
            found_ = ", and ".join(f"{check.formula.title.lower()} {_STATES[check.verdict]}" for check in open_)
            worst = Verdict.worst(check.verdict for check in open_)
            lines.append(Text(f'The resting pipe, in phase "{phase.name}": {found_}.', worst))
    for title, found in results.assessments.items():
        if verdicts := list(found.verdicts()):
            tally = _tally(verdicts, "check")
            lines.append(Text(f"{title}: {tally}.", Verdict.worst(verdicts)))
    return lines + case_lines(results.case, reasons=False)


def case_lines(case: Case, *, reasons: bool = True) -> list[Text]:
    """Whether its keys or its tables are in doubt, and how the case differs from its file."""
    changes, doubts = case.provenance.changes, case.provenance.doubts
    why = "".join(f" {doubt}." for doubt in doubts if reasons)
    what = (
        "A KP may be in the wrong unit"
        if case.provenance.doubtful_keys
        else "A table may say more than was read from it"
    )
    doubt = Text(f"{what}, so the case cannot pass.{why}", Verdict.NOT_ASSESSED)
    changed = Text(f"Changed from the case file: {listing(changes, 12)}.", "warning")
    return [doubt] * bool(doubts) + [changed] * bool(changes)


def _verdict_line(results: Results) -> Text:
    parts = (*results.phases.values(), *results.assessments.values())
    if results.allowable_spans and not any(list(part.verdicts()) for part in parts):
        return Text("Allowable spans only: the case has no span or other check to give a verdict on.")
    return Text(f"Verdict: {results.verdict}", results.verdict)


def _tally(verdicts: Sequence[Verdict], noun: str) -> str:
    passed, failed, open_ = (verdicts.count(verdict) for verdict in (Verdict.PASS, Verdict.FAIL, Verdict.NOT_ASSESSED))
    parts = [f"{passed:,} of {counted(len(verdicts), noun)} {'passes' if passed == 1 else 'pass'}"]
    parts += [f"{failed:,} {'fails' if failed == 1 else 'fail'}"] * bool(failed)
    return ", ".join(parts + [f"{open_:,} not assessed"] * bool(open_))


def _phase_line(phase: PhaseResult) -> str:
    if phase.failure:
        return f'Phase "{phase.name}" has no solution: {phase.failure}.'
    parts = [_tally([span.verdict for span in phase.spans], "span") if phase.spans else "no span forms"]
    if spared := sum(span.verdict == Verdict.PASS and span.fails_screening for span in phase.spans):
        parts.append(f"{spared:,} of those that pass {'does' if spared == 1 else 'do'} so on fatigue life alone")
    whole = phase.route.checks.values() if phase.route else ()
    parts += [f"{c.formula.title.lower()} fails along the pipe" for c in whole if c.verdict == Verdict.FAIL]
    doubted = [one for one in phase.sliding.values() if one.check.is_obstacle and one.force is not None]
    if loose := [one.id for one in doubted if one.slides]:
        parts.append(f"the pipe may slide off {listing(loose)}")
    if pushed := [one.id for one in doubted if not one.slides]:
        parts.append(f"{listing(pushed)} may not hold the pipe sideways")
    if close := [line.id for line in phase.crossed if line.checks["clearance"].verdict == Verdict.FAIL]:
        parts.append(f"too little clearance over {listing(close)}")
    if unsure := [line.id for line in phase.crossed if line.verdict != Verdict.PASS and line.id not in close]:
        parts.append(f"the crossing over {listing(unsure)} does not pass")
    return f'Phase "{phase.name}": {"; ".join(parts)}.'
