"""A span's checks do not depend on the spans that it is checked with."""

from dataclasses import replace
from functools import cache

import pytest
from cases import METOCEAN, make_case, span
from fatigue_cases import SCATTER, fatigue
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pipespan.analysis.phases import assess_phases
from pipespan.analysis.span_results import assess_in_worst_zone
from pipespan.assessment.site import Site

STORMY = {
    "wave_angle": "60 deg",
    "1-year": {"hs": "4 m", "tp": "9 s", "current": "0.7 m/s"},
    "100-year": {"hs": "8 m", "tp": "12 s", "current": "1.1 m/s"},
}
# From a span with no mode of its own to one that locks in cross-flow. The last two share their modes.
SPANS = [span(3), span(14, 300), span(27, 600), span(44, 900), span(33, 1200), span(24, 1236)]


@cache
def solved():
    zones, life = [{"kp_end": "5 km", **METOCEAN[0]}, STORMY], fatigue(waves={"file": "seas.csv"})
    case = make_case(SCATTER, spans=SPANS, metocean=zones, fatigue=life)
    return case, [found.fe.response for found in assess_phases(replace(case, fatigue=None))["operation"].spans]


def moved(response, shift):
    def plane(one):
        modes, shared = (tuple(replace(m, stations=m.stations + shift) for m in row) for row in (one.modes, one.shared))
        return replace(one, modes=modes, shared=shared)

    return replace(response, kp=response.kp + shift, inline=plane(response.inline), crossflow=plane(response.crossflow))


def numbers(check):
    return check.demand or 0.0, check.capacity or 0.0, *check.values


# Which span, its shift into the stormy zone or onto the border, its depth (waves break in 12 m), its gap, its force.
PLACES = st.tuples(
    st.integers(0, len(SPANS) - 1),
    st.sampled_from([0.0, 6000.0, 6000.0, 4390.0]),
    st.sampled_from([12.0, 25.0, 60.0, 3000.0]),
    st.floats(0.05, 1.5),
    st.sampled_from([0.0, 3e5, -1.5e6]),
)


@settings(max_examples=10)
@given(st.lists(PLACES, min_size=4, max_size=8), st.just(False))
@example([(index, 0.0, 25.0, 0.6, 0.0) for index in range(len(SPANS))], True)
# So many that they are split by their lengths.
@example([(index % len(SPANS), 0.0, 20.0 + index, 0.6, 0.0) for index in range(45)], False)
def test_a_batch_equals_its_spans_one_by_one(places, with_life):
    case, responses = solved()
    case = case if with_life else replace(case, fatigue=None)
    section, spans = case.section(case.phases[0]), []
    for index, shift, depth, gap, force in places:
        own = replace(case.spans[index], kp_start=case.spans[index].kp_start + shift, depth=depth, gap=gap)
        spans.append((Site(case, section, own, gap, own.length, force), "", moved(responses[index], shift)))
    for one, together in zip(spans, assess_in_worst_zone(spans), strict=True):
        (alone,) = assess_in_worst_zone([one])
        assert together.dnv.outside_limits == alone.dnv.outside_limits
        for found, expected in ((together.fe, alone.fe), (together.dnv, alone.dnv)):
            assert found.crossflow_frequencies == pytest.approx(expected.crossflow_frequencies, rel=1e-12)
            assert list(found.checks) == list(expected.checks)
            for check, other in zip(found.checks.values(), expected.checks.values(), strict=True):
                assert (check.verdict, check.reason, check.notes) == (other.verdict, other.reason, other.notes)
                assert numbers(check) == pytest.approx(numbers(other), rel=1e-9, abs=1e-15)
