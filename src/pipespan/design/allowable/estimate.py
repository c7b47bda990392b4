"""A quick estimate of the shortest span that fails on a route, before the route is solved."""

from dataclasses import replace
from itertools import product

import numpy as np

from pipespan.design.allowable.search import Search
from pipespan.design.allowable.single_spans import SingleSpans
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.results.allowable import Conditions
from pipespan.results.check import Check, Verdict
from pipespan.results.span import Assessment

# With no flow to go by, a span is taken to matter from this many diameters. Few pass at the second length.
_WITHOUT_FLOW, _LONGEST = 30.0, 140.0
_GAPS = (0.3, 2.0)


def failing_length(case: Case, depth: float, bound: float) -> float:
    """By the closed forms, in the worst phase, zone, soil and pipe, with no credit for fatigue. At most `bound`."""
    assert case.route is not None
    diameter, (start, end) = case.section(case.phases[0]).diameter, case.route.kp[[0, -1]].tolist()
    zones, runs = case.zones_between(start, end), SingleSpans(replace(case, fatigue=None))
    length = min(bound, (_LONGEST if zones else _WITHOUT_FLOW) * diameter)
    soils = range(int(case.soil_index(start)), int(case.soil_index(end)) + 1)
    for phase, zone, soil, pipe, gap in product(
        reversed(case.phases), zones, soils, along.pipes(case, start, end), _GAPS
    ):
        kp = float(np.clip(start, zone.kp_start, zone.kp_end))
        conditions = Conditions(zone.name, kp, soil, depth, gap * diameter, "seabed", 0.0, (), pipe)
        limit = Search(runs, phase.name, diameter, length, _assessed).walk("dnv", conditions)
        length = limit.next_length or length
    return length


def _assessed(assessment: Assessment) -> list[Check]:
    return [check for check in assessment.deciding_checks if check.verdict != Verdict.NOT_ASSESSED]
