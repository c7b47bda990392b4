"""What a design of the pipe's cross-section says of the pipe that the case gives."""

from collections.abc import Iterable

from pipespan.report.blocks import Text
from pipespan.results.check import Check, Verdict, governing


def own_verdict(name: str, verdict: Verdict, checks: Iterable[Check]) -> Text:
    """One line, so that a design which passes is not read as a pass of the case."""
    worst = governing(checks)
    if verdict == Verdict.PASS:
        return Text(f"{name} passes.", verdict)
    if worst is None or verdict == Verdict.NOT_ASSESSED:
        return Text(f"{name} is not assessed{f': {worst.cause}' if worst else ''}.", verdict)
    used = f", at a utilisation of {max(worst.utilisation, 1.01):.2f}" if worst.utilisation else ""
    return Text(f'{name} fails "{worst.formula.title}"{used}.', verdict)
