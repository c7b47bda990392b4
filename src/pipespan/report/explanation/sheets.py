"""The closed form's working and the bridge to FE, for a report that has several spans to explain."""

from collections import defaultdict
from collections.abc import Iterator

from pipespan.analysis.bridge import Bridges
from pipespan.report.blocks import Block, Calculation, Text
from pipespan.report.explanation.bridge import bridge_blocks
from pipespan.report.explanation.working import calculations
from pipespan.results.case import Results
from pipespan.results.phase import PhaseResult
from pipespan.results.span import SpanResult

# A bridge on a route solves its load history again.
MOST_ELEMENTS = 20_000


class Explainer:
    """Remembers which sheet first had each part of the working, and each set of formulas, so as not to repeat it."""

    def __init__(self, results: Results) -> None:
        self._case, self._bridges = results.case, Bridges(results)
        self._parts: dict[Calculation, str] = {}
        self._formulas: dict[tuple[str, ...], str] = {}

    def blocks(self, phase: PhaseResult, span: SpanResult) -> Iterator[Block]:
        """The end of a span's sheet."""
        if not (parts := calculations(self._case, span)):
            return
        name = f'span {span.id}, phase "{phase.name}"'
        yield Text(f"The closed form for {name}", "subheading")
        yield from self._working(name, parts)
        if span.fe.response is None:
            return
        if (route := self._bridges.route) and len(route.nodes) > MOST_ELEMENTS:
            command = f'pipespan explain CASE --span {span.id} --phase "{phase.name}"'
            yield Text(f"The steps from here to FE solve this long route again, and are left to: {command}", "muted")
        else:
            yield from bridge_blocks(span, self._bridges.of(phase, span))

    def _working(self, name: str, parts: list[Calculation]) -> Iterator[Block]:
        same, shown, sources = defaultdict[str, list[str]](list), list[Calculation](), dict[str, None]()
        for part in parts:
            equations = tuple(one.equation for one in part.derived)
            if (first := self._parts.setdefault(part, name)) != name:
                same[first].append(part.title.lower())
            elif equations and (first := self._formulas.setdefault(equations, name)) != name:
                sources[first] = None
                values = tuple(one._replace(formula="") for one in (*part.given, *part.derived))
                shown.append(Calculation(part.title, values))
            else:
                shown.append(part)
        notes = [f"As for {whose}: {'; '.join(titles)}." for whose, titles in same.items()]
        notes += [f"The formulas that are left out are given for {', and for '.join(sources)}."] * bool(sources)
        yield from [Text(" ".join(notes), "muted")] * bool(notes)
        yield from shown
