"""Event listings, and the other ways in which a survey says where a span lies. The numbers are invented."""

import re

import numpy as np
import pytest

from pipespan.errors import InputError
from pipespan.inputs.tables import TableOptions, read_survey

SPANS = [[2210, 2500], [14, 30], [0.25, 0.6]]
POINTS = "Event,KP (km),Length (m),Height (m)\n"
RANGES = "Event Type,Start KP (km),End KP (km),Length (m),Height (m)\n"
ROWS = "Freespan,2.210,2.224,14,0.25\nFreespan,2.500,2.530,30,0.6\n"
FORMS = {
    "kinds": RANGES + "Burial,2.0,2.1,100,0\n" + ROWS + "Rock dump,3.1,3.138,38,0.9\nAnode,3.2,,,\n",
    "size on both rows": POINTS + "Span Start,2.210,14,0.25\nSpan End,2.224,14,0.25\n"
    "Span Start,2.500,30,0.6\nSpan End,2.530,30,0.6\n",
    "size on either row": POINTS + "FS_START,2.210,14,0.25\nAN,2.215,,\nFS_END,2.224,,\nFSS,2.5,0,0\nFSE,2.53,30,0.6\n",
    "no lengths, and a row for the height": "Code,KP (km),Height (m)\nStart of span,2.210,0\nSpan max,2.215,0.25\n"
    "End of span,2.224,0\nStart of span,2.500,\nEnd of span,2.530,0.6\n",
    "against the KP": POINTS
    + "Span End,2.210,14,0.25\nSpan Start,2.224,,\nSpan End,2.500,30,0.6\nSpan Start,2.530,,\n",
    "a lone end row": POINTS + "Span End,2.224,14,0.25\nSpan Start,2.500,30,0.6\nSpan End,2.530,,\n",
    "two codes": "Primary Code,Sub Code,KP (km),Length (m),Height (m)\nFS,Start,2.210,14,0.25\nFS,End,2.224,,\n"
    "Exposure,Start,2.3,,\nFS,Start,2.500,30,0.6\nFS,End,2.530,,\nExposure,End,2.9,600,\n",
    "a column for the ends": "ID,Start/End,KP (km),Height (m)\nA,Start,2.210,0.25\nA,End,2.224,\n"
    "B,Start,2.500,0.6\nB,End,2.530,\n",
    "kinds under any header": POINTS.replace("Event", "Art")
    + "Freespan,2.21,14,0.25\nDebris,2.3,6,1\nSpan,2.5,30,0.6\n",
    "remarks are not kinds": POINTS.replace("Event", "Remarks") + "Max span on line,2.21,14,0.25\nDebris,2.5,30,0.6\n",
    "types of span": POINTS.replace("Event", "Span Type") + "Scour,2.21,14,0.25\nCrossing,2.5,30,0.6\n",
    "events that are numbered": POINTS + "E01,2.21,14,0.25\nE02,2.5,30,0.6\n",
    "ends in the remarks": POINTS.replace("Event", "Comment") + "Span begins,2.21,14,0.25\nSpan ends,2.224,14,0.25\n"
    "Span begins,2.5,30,0.6\nSpan ends,2.53,30,0.6\n",
    "ends as banners": "Start,,End,,\nKP (km),Depth (m),KP (km),Depth (m),Height (m)\n2.21,50,2.224,49,0.25\n"
    "2.5,50,2.53,49,0.6\n",
    "middle KP": "Mid KP (km),Length (m),Max Ht (m)\n2.217,14,0.25\n2.515,30,0.6\n",
    "end KP": "KP To (km),SPANLENGTH_M,MXHEIGHT_M\n2.224,14,0.25\n2.530,30,0.6\n",
    "K chainage": "From,To,Gap (m)\nK2+210,K2+224,0.25\nCh. 2+500,PK 2 + 530,0.6\n",
    "hyphens": "Start KP (km),End KP (km),Gap (m)\nKP-2.210,KP-2.224,0.25\nKP-2.500,KP-2.530,0.6\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_each_layout_gives_the_same_spans(write, form):
    survey = read_survey(write(FORMS[form]), TableOptions())
    np.testing.assert_allclose([survey.kp_start, survey.length, survey.gap], SPANS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (RANGES + ROWS + "#REF!,,,,\n", "row 4.*#REF!"),
        (POINTS + "Span Start,2.210,,0.3\nSpan Start,2.500,30,0.6\nSpan End,2.530,,\n", "row 2.*no end row"),
        (POINTS + "Span Start,2.210,14,0.3\nSpan End,2.260,,\n", "disagrees with the 50 m"),
        ("Start KP (km),End KP (km),Gap (m)\nKP-0.010,KP0.030,0.3\n", "may be a minus sign"),
        ("Pipeline,KP (km),Length (m),Gap (m)\nPL1,1,9,1\nPL2,2,9,1\n", r'where = \{ "Pipeline" = "PL1" \}'),
        (POINTS + "Span at 1.2 of 45 m\n", "may be a span, but has no numbers"),
        (POINTS + "X,TBC,TBC,TBC\n", "may be a span, but has no numbers"),
        (RANGES + ROWS + "Freespan,TBC,TBC,TBC,TBC\n", "row 4 is a span with no numbers"),
    ],
)
def test_a_listing_that_could_mean_two_things_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_survey(write(text), TableOptions())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (RANGES + ROWS + "Luftspenn,3.0,3.04,40,1\n", r'row 4.*where = \{ "Event Type" = \["Freespan", "Luftspenn"\]'),
        (RANGES + ROWS + ",3.0,3.04,40,1\n", "an empty cell may or may not be a span"),
        (RANGES + ROWS + "Frespan,3.0,3.04,40,\n", '"Frespan" may or may not be a span'),
        (RANGES + ROWS + "!Freespan,3.0,3.04,40,1\n", r"row 4.*may flag a span"),
        (RANGES + "See attached sheet\n", r"row 2.*listed elsewhere"),
        (RANGES + "Not yet processed\n", r"row 2.*listed elsewhere"),
        (RANGES + ROWS + "Span support,3.0,3.002,2,1\n", "may or may not be a span"),
        (POINTS.replace("Event", "Type") + "Crossing,2.2,14,0.5\n", "may or may not be a span"),
        ("Location (km),Length (m),Gap (m)\n1,9,1\n", r'"Location \(km\)" was not read, and could be kp_start'),
        (POINTS.replace("Event", "Observation") + "Debris,2.2,14,0.5\n", r'every row is a span.*event = ""'),
    ],
)
def test_a_row_or_a_column_that_could_be_read_or_not_is_a_doubt(write, text, message):
    assert re.search(message, read_survey(write(text), TableOptions()).reading.doubts[0])


def test_where_keeps_the_rows_that_it_names_with_their_ends(write):
    path = write("Line,Code,KP (km),Length (m),Gap (m)\n1,Z Start,1,9,1\n1,Z End,1.009,,\n1,Q,2,9,1\n2.0,Z,3,20,1\n")
    assert list(read_survey(path, TableOptions(where={"line": ["1"], "Code": ["z"]})).length) == [9]
    assert list(read_survey(path, TableOptions(where={"Line": ["2"], "Code": ["Z", "Q"]})).length) == [20]
    with pytest.raises(InputError, match=r'no row has "Y".*"Z Start", "Z End", "Q", "Z"'):
        read_survey(path, TableOptions(where={"Code": ["Y"]}))
    with pytest.raises(InputError, match='no column is headed "Kind"'):
        read_survey(path, TableOptions(where={"Kind": ["Z"]}))


def test_where_names_the_spans_that_it_leaves_out(write):
    survey = read_survey(write(RANGES + ROWS + "FS,3.0,3.04,40,1\n"), TableOptions(where={"Event Type": ["free span"]}))
    assert len(survey.ids) == 2
    assert 'leaves "FS" out' in survey.reading.doubts[0]


def test_the_case_may_name_the_column_of_kinds_or_say_that_there_is_none(write):
    path = write(RANGES.replace("Event Type", "Remarks") + ROWS + "Debris,3.0,3.04,40,1\n")
    assert len(read_survey(path, TableOptions(columns={"event": "Remarks"})).ids) == 2
    assert (
        len(read_survey(write(RANGES + ROWS + "Debris,3.0,3.04,40,1\n"), TableOptions(columns={"event": ""})).ids) == 3
    )


def test_where_does_not_drop_the_rows_under_a_merged_cell(write):
    with pytest.raises(InputError, match=r"row 3.*empty or merged"):
        read_survey(
            write("Line,KP (km),Length (m),Gap (m)\nA,1,9,1\n,2,50,1\nB,3,9,1\n"), TableOptions(where={"Line": ["A"]})
        )


@pytest.mark.parametrize("rows", ["", "No free spans observed\n", "Nil,Nil,Nil,Nil\n", "Anode,1,,\nRock dump,2,30,1\n"])
def test_a_survey_may_find_no_spans(write, rows):
    survey = read_survey(write(POINTS + rows), TableOptions())
    assert survey.ids == ()
    assert "lists no spans" in survey.warnings[-1]


def test_a_kp_before_zero_keeps_its_sign(write):
    survey = read_survey(write("Start KP (km),End KP (km),Gap (m)\n-0+050,KP -0.020,0.3\n"), TableOptions())
    assert [*survey.kp_start, *survey.length] == pytest.approx([-50, 30])


def test_a_register_sets_its_spans_far_apart(write):
    survey = read_survey(write("FREESPANNO,LENGTH_M,MXHEIGHT_M\n7,900,0.9\n8,14.5,0.8\n"), TableOptions())
    assert (survey.ids, survey.placed) == (("7", "8"), False)
    assert survey.kp_start[1] - survey.kp_start[0] - 900 >= 500


def test_positions_give_kp_and_length(write):
    header = "Start Easting (m),Start Northing (m),End Easting (m),End Northing (m),Gap (m)\n"
    survey = read_survey(write(header + "100,200,112,216,1\n130,240,136,248,1\n"), TableOptions())
    np.testing.assert_allclose([survey.kp_start, survey.length], [[0, 50], [20, 10]])


@pytest.mark.parametrize(("kps", "agrees"), [("7.31,7.33", True), ("7.310,7.330", False), ("7.31,7.35", False)])
def test_the_tolerance_on_a_length_follows_the_decimals_of_kp(write, kps, agrees):
    path = write(f"Start KP (km),End KP (km),Length (m),Gap (m)\n{kps},23.4,0.4\n")
    if agrees:
        assert read_survey(path, TableOptions()).length == [23.4]
    else:
        with pytest.raises(InputError, match="disagrees"):
            read_survey(path, TableOptions())


def test_a_length_from_coarse_kps_is_taken_at_its_longest(write):
    path = write("Start KP (km),End KP (km),Gap (m)\n1.00,1.02,1\n2.10,2.11,1\n3.25,3.28,1\n")
    assert read_survey(path, TableOptions()).length == pytest.approx([30, 20, 40])


@pytest.mark.parametrize(
    ("rows", "doubted"),
    [
        ("1260,29,0.5\n1230,22,0.5\n", True),  # A shoulder of 8 m, or of 1 m if they run the other way.
        ("1260,22,0.5\n1230,29,0.5\n", False),  # 1 m, or 8 m.
        ("1260,35,0.5\n1230,22,0.5\n", False),  # They would overlap.
        ("1960,29,0.5\n1230,22,0.5\n", False),
    ],
)
def test_falling_kps_are_a_doubt_where_the_direction_could_shorten_a_shoulder(write, rows, doubted):
    survey = read_survey(write("KP (m),Length (m),Height (m)\n" + rows), TableOptions())
    assert any("lie closer together" in doubt for doubt in survey.reading.doubts) == doubted
