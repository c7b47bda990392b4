"""Finds the span that a user asks for."""

import re
from difflib import get_close_matches

from pipespan.errors import InputError
from pipespan.results.case import Results
from pipespan.results.phase import PhaseResult
from pipespan.wording import listing


def find_span(results: Results, name: str | None, id: str | None) -> tuple[PhaseResult, int]:
    """The worst span that has the id in the named phase, as its phase and its index there. None stands for any.

    If there is no span at all, the phase that is returned has none.
    """
    if name is not None and name not in results.phases:
        raise InputError(f'The case has no phase "{name}". It has: {listing(list(results.phases), 12)}.')
    phases = list(results.phases.values()) if name is None else [results.phases[name]]
    spans = [(phase, index) for phase in phases for index, span in enumerate(phase.spans) if id in (None, span.id)]
    if spans:
        return max(spans, key=lambda found: found[0].spans[found[1]].severity)
    if id is None or all(phase.failure and not phase.spans for phase in phases):
        return next((phase for phase in phases if phase.failure), phases[-1]), 0
    ids = list(dict.fromkeys(span.id for phase in phases for span in phase.spans))
    loose = {_loosely(known): known for known in ids}
    hint = "".join(f' Did you mean "{loose[close]}"?' for close in get_close_matches(_loosely(id), loose, 1))
    place = "The case" if name is None else f'Phase "{name}"'
    raise InputError(f'{place} has no span "{id}".{hint} It has: {listing(ids) or "none"}.')


def _loosely(id: str) -> str:
    return re.sub(r"(?<!\d)0+", "", id.upper())
