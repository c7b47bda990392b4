"""Builds the spans or the route of a case from its latest survey, and keeps the earlier surveys beside them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from pipespan.inputs.case.context import Context
from pipespan.inputs.case.listing import ListingKeys, build_listing, outline
from pipespan.inputs.case.spans import SurveyKeys
from pipespan.inputs.case.surveys import Dated, build_surveys, read_surveys, surveyed_phase
from pipespan.inputs.tables import survey as span_table
from pipespan.inputs.tables.listing import LISTING, listing_in
from pipespan.model.case import Case
from pipespan.model.layout import Route, Span
from pipespan.model.surveys import Survey


class Surveyed:
    """The tables of [survey] or of [listing]. `latest` is the last table of spans, and `outline` the last listing's."""

    def __init__(self, surveys: Sequence[SurveyKeys], listings: Sequence[ListingKeys], context: Context) -> None:
        self.context, self.surveys, self.listings = context, surveys, listings
        self._spans = [
            (one, context.record(span_table.survey_in(one.table)))
            for one in read_surveys(surveys, "survey", span_table.SURVEY, "kp_start", context)
        ]
        self._levels = [
            (one, table, outline(one.keys, table, one.place, context))
            for one in read_surveys(listings, "listing", LISTING, "kp", context)
            for table in [context.record(listing_in(one.table, (one.keys.kp_start, one.keys.kp_end)))]
        ]
        self.latest = self._spans[-1][1] if self._spans else None
        self.outline: Route | None = self._levels[-1][2] if self._levels else None

    def completed(self, case: Case, spans_of: Callable[[span_table.Survey], tuple[Span, ...]]) -> Case:
        """The case with the bed of its listing and with its earlier surveys. `spans_of` builds a table's spans."""
        context, entries = self.context, self.listings or self.surveys
        if not self._levels and len(self._spans) < 2:
            return case
        phase = surveyed_phase(entries, "listing" if self.listings else "survey", case.phases, context)
        routes = [build_listing(one.keys, table, route, case, phase, context) for one, table, route in self._levels]
        case = replace(case, route=routes[-1]) if routes else case
        each = [
            Survey(one.date, route=route, covers=(float(route.kp[0]), float(route.kp[-1])))
            for (one, _, _), route in zip(self._levels, routes, strict=True)
            if one.date
        ]
        for one, table in self._spans:
            if not table.placed:
                raise context.error(one.place, f"cannot be matched with the other surveys: {one.keys.file} has no KP.")
            spans = case.spans if table is self.latest else spans_of(table)
            each += [Survey(one.date, spans, covers=_covers(one))] if one.date else []
        return replace(case, surveys=build_surveys(entries, each, phase, context)) if len(each) > 1 else case


def _covers(one: Dated[SurveyKeys]) -> tuple[float, float] | None:
    start, end = one.keys.kp_start, one.keys.kp_end
    if start is None and end is None:
        return None
    return -np.inf if start is None else start, np.inf if end is None else end
