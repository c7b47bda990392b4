"""Several surveys: the latest is assessed, its spans are matched with the earlier ones, and their past counts."""

import numpy as np
import pytest
from cases import METOCEAN, MODELS, make_case
from fatigue_cases import ANALYSIS, fatigue, metocean
from hypothesis import given, settings
from hypothesis import strategies as st
from risk_cases import PLAN, factor

import pipespan
from pipespan.analysis.surveys.lineage import follow, history_of
from pipespan.errors import InputError
from pipespan.export.document import document
from pipespan.inputs.tables.dates import survey_date
from pipespan.model.layout import Span
from pipespan.model.surveys import Survey, SurveyDate, Surveys
from pipespan.results.check import Verdict
from pipespan.risk.standing import GROWTH
from pipespan.view.selection import select
from pipespan.view.stretch import earlier_spans, shown_fit


def years_case(rows, header="Year", survey=None, **tables):
    text = "\n".join([f"{header},Start KP (m),Length (m),Height (m)", *(f"{y},{kp},{n},0.6" for y, kp, n in rows)])
    tables = {"allowable_span": {"enabled": False}, "survey": {"file": "s.csv", **(survey or {})}} | tables
    return make_case({"s.csv": text}, **tables)


def histories(*surveys):
    """The history of each span that has no successor, from surveys two years apart."""
    spans = [[Span(f"{start:g}", start, length, 0.3, 60.0) for start, length in own] for own in surveys]
    each = Surveys(tuple(Survey(SurveyDate(2000.0 + 2 * n, str(n))) for n in range(len(spans))), "operation", 20.0)
    last = [one for own in follow(each, spans) for one in own if not one.children]
    return {found.id: found for found in (history_of(each, one, lambda *_: 0.0) for one in last)}


def test_each_kind_of_change_is_told():
    steady = [(100, 10), (150, 12), (200, 9), (260, 14)]
    found = histories(
        [*steady, (300, 10), (400, 8), (410, 9), (500, 30), (600, 12), (700, 10), (990, 10)],
        [*steady, (298, 15), (400, 20), (500, 12), (516, 14), (606, 12), (850, 6), (990, 10)],
    )
    changes = {name: found[name].changes for name in ("100", "298", "400", "500", "516", "606", "850", "700 (0)")}
    assert [change for (change,) in changes.values()] == [
        *("stable", "growing", "merged", "split", "split", "moving", "new", "closed")
    ]
    assert [found[name].growth for name in ("100", "298", "400", "850")] == pytest.approx([0, 2.5, 5.5, 3])


@settings(max_examples=25)
@given(st.floats(-18, 18), st.integers(0, 100))
def test_a_shift_in_kp_is_no_change(shift, seed):
    random = np.random.default_rng(seed)
    spans = list(zip(np.cumsum(random.uniform(20, 120, 12)), random.uniform(4, 15, 12), strict=True))
    found = histories(spans, [(start + shift, length) for start, length in spans])
    assert [(one.changes, one.growth) for one in found.values()] == [(("stable",), 0)] * 12


def test_a_span_that_has_just_begun_to_grow_takes_its_latest_rate():
    assert histories([(0, 10)], [(0, 10)], [(0, 10)], [(0, 16)])["0"].growth == pytest.approx(3)


@pytest.mark.parametrize(
    "text",
    ["2019-06-21", "21/06/2019", "21.6.19", "21-Jun-2019", "June 21, 2019", "20190621", "2019-06-21 14:05", "43637"],
)
def test_dates_as_they_are_written(text):
    assert survey_date(text).label == "2019-06-21"


def test_one_table_and_several_files_give_the_same_and_the_latest_is_assessed():
    head = "Start KP (m),Length (m),Height (m)\n"
    files = {"a.csv": f"{head}7310,12.1,0.6", "b.csv": f"{head}7306,19,0.6"}
    entries = [{"file": "b.csv", "date": 2019}, {"file": "a.csv", "date": "2015"}]
    one, several = (
        document(pipespan.analyse(case))
        for case in (
            years_case([(2019, 7306, 19), (2015, 7310, 12.1)]),
            make_case(files, survey=entries, allowable_span={"enabled": False}),
        )
    )
    assert one["history"] == several["history"]
    assert one["history"][0]["growth_m_per_year"] == pytest.approx(6.9 / 4)
    assert [span["length_m"] for span in one["phases"]["operation"]["spans"]] == [19]


def test_the_days_of_one_campaign_are_one_survey_and_a_return_is_another():
    days = [("12/30/2018", 100, 10), ("01/02/2019", 900, 10), ("02/20/2019", 2000, 10)]
    assert years_case(days, "Date").surveys is None
    again = years_case([*days, ("04/01/2019", 101, 12)], "Date")
    assert [(one.date.label, len(one.spans)) for one in again.surveys.each] == [("2019-02-20", 3), ("2019-04-01", 1)]


@pytest.mark.parametrize(
    ("rows", "survey", "words"),
    [
        ([(2015, 0, 10), ("soon", 50, 10)], {}, '"soon" is not a year or a date'),
        ([(2015, 0, 10), (2015, 30, 10), ("", 50, 10), (2019, 0, 10)], {}, "the date is missing"),
        ([(2015, 0, 10), (2019, 0, 10)], {"date": 2019}, "holds 2 surveys"),
        ([(2015, 0, 10)], {"date": "03/04/2019"}, "the day or the month first"),
    ],
)
def test_doubtful_dates_are_refused(rows, survey, words):
    with pytest.raises(InputError, match=words):
        years_case(rows, survey=survey)


def test_a_failing_span_beyond_the_latest_survey_is_not_taken_as_closed():
    rows, current = [(2015, 100, 12), (2015, 5000, 40), (2019, 100, 12)], {"metocean": METOCEAN}
    unknown = pipespan.analyse(years_case(rows, **current))
    assert (unknown.phases["operation"].verdict, unknown.verdict) == (Verdict.PASS, Verdict.NOT_ASSESSED)
    assert "may not have covered it" in unknown.history.spans[1].reason
    partial = pipespan.analyse(years_case(rows, survey={"kp_end": "1 km"}, **current))
    assert partial.history.spans[1].changes == ("not resurveyed",)
    assert partial.verdict == Verdict.PASS


def test_a_failing_span_that_a_spot_survey_skips_is_not_taken_as_closed():
    rows = [(2015, 100, 12), (2015, 5000, 36), (2015, 9000, 12), (2019, 100, 12), (2019, 9000, 12)]
    skipped = pipespan.analyse(years_case(rows, metocean=METOCEAN))
    assert skipped.verdict == Verdict.NOT_ASSESSED and "may not have covered it" in skipped.history.spans[2].reason
    covered = pipespan.analyse(years_case(rows, survey={"kp_end": "10 km"}, metocean=METOCEAN))
    assert "may not have covered it" not in (covered.history.spans[2].reason or "")


def test_a_failing_span_that_was_never_surveyed_again_keeps_the_case_from_passing():
    header = "KP start [m],Length [m],Gap [m]\n100,12,0.5\n"
    surveys = [{"file": "a.csv", "date": 2018}, {"file": "b.csv", "date": 2019, "kp_end": "1 km"}]
    files = {"a.csv": header + "5000,36,0.5\n", "b.csv": header}
    results = pipespan.analyse(make_case(files, survey=surveys, metocean=METOCEAN, allowable_span={"enabled": False}))
    assert results.verdict == Verdict.NOT_ASSESSED and "not been surveyed since" in results.history.spans[1].reason


def damage(rows):
    results = pipespan.analyse(years_case(rows, analysis=ANALYSIS, fatigue=fatigue(), metocean=metocean(0, 1.0)))
    return results.phases["operation"].spans[0].fe.checks["fatigue"]


def test_damage_adds_up_over_the_shapes_that_were_seen():
    """Damage grows in step with time, so each shape's yearly rate comes from a case with that shape alone."""
    long, short = (damage([(2020, 100 - length / 2, length)]).value("D_year") for length in (30, 8))
    assert long > 1e-4 > 1e3 * short
    assert damage([(2010, 85, 30), (2020, 85, 30)]).demand == pytest.approx(35 * long, rel=1e-3)
    assert damage([(2010, 85, 30), (2014, 96, 8), (2020, 96, 8)]).demand == pytest.approx(4 * long, rel=0.05)


def test_a_span_that_was_too_long_cannot_pass_on_screening_alone():
    results = pipespan.analyse(years_case([(2005, 70, 60), (2020, 96, 10)], metocean=METOCEAN))
    assert (results.phases["operation"].verdict, results.verdict) == (Verdict.PASS, Verdict.NOT_ASSESSED)
    assert "may have used up" in results.history.spans[0].reason


def test_growth_bounds_the_inspection_interval():
    rows = [(2018, 100, 14), (2020, 97, 22), (2018, 300, 14), (2020, 299, 16), (2018, 317, 14), (2020, 316, 16)]
    risk = {"inspection": PLAN, "random": [factor("metocean.current")], "reliability": {"samples": 200}}
    results = pipespan.analyse(years_case(rows, metocean=METOCEAN, **risk))
    allowable, (alone, left, right) = results.allowable_spans.spans[0].length, results.history.spans
    assert alone.years_to_allowable == pytest.approx((allowable - 22) / 4)
    # The metre between the other two closes at half a metre a year from each side.
    assert (left.joins, left.years_to_allowable) == (right.id, pytest.approx(max(1.0, allowable - 33)))
    assert results.risk.risks[0].now.deadline == (pytest.approx(results.history.soonest.years_to_allowable), GROWTH)


def test_listings_of_two_years_in_one_table():
    """The model's own comment gives what it was made from."""
    case = pipespan.load_case(MODELS / "scoured-listing.toml", {"allowable_span.enabled": False})
    results = pipespan.analyse(case)
    assert [span.changes[0] for span in results.history.spans] == ["growing", "growing", "new", "growing", "closed"]
    assert results.history.spans[0].sightings[0].kp_shift == pytest.approx(6, abs=1)
    assert results.fit.interval[0] < 250e3 < results.fit.interval[1]
    assert [one.kp_start < 1560 < one.kp_end for one in results.fit.unexplained] == [True]
    view = select(results, phase="operation", route=True)
    assert [(date, len(spans)) for date, spans in earlier_spans(view)] == [("2019", 4)]
    assert shown_fit(view) is results.fit


def test_a_profile_of_two_years_is_not_mixed_into_one_seabed():
    files = {
        "p.csv": "Year,KP (m),Depth (m)\n" + "".join(f"{y},{kp},{y / 40}\n" for y in (2015, 2019) for kp in range(40))
    }
    with pytest.raises(InputError, match=r'add where = \{ "Year" = "2019" \}'):
        make_case(files, route={"profile": "p.csv"})
    assert make_case(files, route={"profile": "p.csv", "where": {"Year": "2019"}}).route.elevation[0] == -2019 / 40


def test_a_survey_with_no_spans_closes_those_before_it_and_makes_those_after_it_new():
    assert [one.changes for one in histories([(0, 10)], []).values()] == [("closed",)]
    assert [(one.changes, one.growth) for one in histories([], [(0, 10)]).values()] == [(("new",), 5)]
