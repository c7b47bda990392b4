"""Changes to spans that a table holds, checked as [[spans]] are."""

from collections.abc import Sequence
from dataclasses import fields, replace
from itertools import pairwise
from typing import Any

from pydantic import ValidationError

from pipespan.errors import InputError
from pipespan.inputs.case.context import Context, suggestion
from pipespan.inputs.case.spans import SpanKeys
from pipespan.inputs.messages import explain
from pipespan.model.layout import Span

# The keys that a span cannot do without, so that the others can be checked one at a time.
_STAND_IN = {"kp_start": "0 m", "length": "1 m", "gap": "1 m"}
_ENDS = ("seabed", "pinned", "fixed")
_OVERLAP = 1e-3


def edited_spans(spans: Sequence[Span], context: Context) -> tuple[Span, ...]:
    """The spans with the context's edits, in order of KP. An edit with no id is for every span."""
    if not context.span_edits:
        return tuple(spans)
    edited, index = list(spans), {span.id: number for number, span in enumerate(spans)}
    for id, key, value in context.span_edits:
        place = f"spans.{id}" if id else "spans"
        if id and id not in index:
            raise context.error(place, f"is not a span of the case. {suggestion(id, list(index)[:2000])[:300]}")
        checked = _checked(key, value, place, context)
        # New ends take the place of any that the table gave to each end.
        values: dict[str, Any] = {key: checked} | ({"own_ends": None} if key == "ends" else {})
        for number in [index[id]] if id else range(len(edited)):
            edited[number] = replace(edited[number], **values)
    # The table's reader has judged the overlaps that the table itself has.
    moved = {new.id for old, new in zip(spans, edited, strict=True) if _ends(old) != _ends(new)}
    edited.sort(key=lambda span: span.kp_start)
    context.require_unique("The span id", (span.id for span in edited))
    for before, span in pairwise(edited):
        if span.kp_start < before.kp_end - _OVERLAP and moved & {before.id, span.id}:
            raise context.error(f'span "{before.id}"', f'would run into span "{span.id}". Make it shorter, or move it.')
    return tuple(edited)


def _ends(span: Span) -> tuple[float, float]:
    return span.kp_start, span.kp_end


def _checked(key: str, value: Any, place: str, context: Context) -> Any:
    known = [field.name for field in fields(Span) if field.name in SpanKeys.model_fields]
    if key not in known:
        raise context.error(f"{place}.{key}", f"is not a key of a surveyed span. {suggestion(key, known)}")
    if value is None:
        raise context.error(f"{place}.{key}", "comes from the survey, and cannot be left out. Give it a value.")
    if key == "ends" and not (isinstance(value, str) and value.lower() in _ENDS):
        raise context.error(f"{place}.ends", f"must be one of {', '.join(_ENDS)}. Give any other in the table itself.")
    data = _STAND_IN | {key: value}
    try:
        return getattr(SpanKeys.model_validate(data), key)
    except ValidationError as error:
        message = explain(error, SpanKeys, data, context.path.name)
        raise InputError(message.replace(f": {key} ", f": {place}.{key} ", 1)) from None
