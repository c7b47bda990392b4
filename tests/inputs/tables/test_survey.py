import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipespan.errors import InputError
from pipespan.inputs.tables import TableOptions, read_survey

# FS117 and FS118 of the Java Sea survey (A. Giffari, ITS Surabaya, 2020).
HEADER = "ID,KP [km],Length [m],Gap [m]\n"
ROWS = "FS117,16.365,26,0.6\nFS118,16.392,34,0.5\n"
FORMS = {
    "plain": HEADER + ROWS,
    "semicolons": (HEADER + ROWS).replace(",", ";").replace(".", ","),
    "tabs": (HEADER + ROWS).replace(",", "\t"),
    "declared separator": "sep=:\n" + (HEADER + ROWS).replace(",", ":"),
    "spaces": (HEADER + ROWS).replace(",", " "),
    "spaces and decimal commas": (HEADER + ROWS).replace(",", "   ").replace(".", ","),
    "quoted decimal commas": HEADER + 'FS117,"16,365",26,"0,6"\nFS118,"16,392",34,"0,5"\n',
    "titles, blanks and comments": f'Survey, 2020\nStart KP,0,End KP,19\n\n{HEADER}\n,,,\n# the 16" line\n{ROWS}',
    "two comments above": "# Exported: today\n# Source: ROV\n" + HEADER + ROWS,
    "commented header": "# " + HEADER + ROWS,
    "units row": "Span ID,KP,Span Length,Max Gap\n-,km,(m),[m]\n" + ROWS,
    "merged header": "ID,KP,,Span\n,Start,End,Height\n,km,km,m\nFS117,16.365,16.391,0.6\nFS118,16.392,16.426,0.5\n",
    "snake case": "span_id,kp_km,length_m,gap_m\n" + ROWS,
    "capitals": "SPAN NO.,START KP (KM),SPAN LENGTH (M),MAX. SPAN HEIGHT (M)\n" + ROWS,
    "header on two lines": 'ID,"KP Start\n(km)","Length\n(m)",Gap (m)\n' + ROWS,
    "repeated header": HEADER + ROWS.replace("\nFS118", f"\n{HEADER}FS118"),
    "ends in either order": "ID,KP Start (m),KP End (m),Gap (cm)\nFS117,16365,16391,60\nFS118,16426,16392,50\n",
    "stations": "ID,KP,Length [m],Gap [m]\nFS117,16+365,26,0.6\nFS118,KP 16+392,34,0.5\n",
    "units in cells": "ID,KP,Length,Gap\nFS117,16.365 km,26 m,600mm\nFS118,16.392 km,34 m,0.5 m\n",
    "thousands": 'ID,KP [m],Length [m],Gap [m]\nFS117,"16,365.0",26,0.6\nFS118,16 392,34,0.5\n',
    "extra columns": 'Note,ID,KP [km],Length [m],Gap [m],\n"a, b",FS117,16.365,26,0.6,\n,FS118,16.392,34,0.5,\n',
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_a_survey_gives_the_same_spans(write, form):
    survey = read_survey(write(FORMS[form]), TableOptions())
    assert survey.ids == ("FS117", "FS118")
    np.testing.assert_allclose([survey.kp_start, survey.length, survey.gap], [[16365, 16392], [26, 34], [0.6, 0.5]])
    assert np.isnan(survey.depth).all()
    assert survey.warnings == ()


def test_the_case_names_columns_and_units(write):
    options = TableOptions(
        columns={"kp_start": "Posisi", "length": "panjang", "gap": "3"},
        units={"kp_start": "km", "length": "ft", "gap": "in"},
    )
    survey = read_survey(write("Posisi,Panjang,Tinggi,Water Depth (ft)\n1.5,100,10,50\n"), options)
    np.testing.assert_allclose(
        [survey.kp_start, survey.length, survey.gap, survey.depth], [[1500], [30.48], [0.254], [15.24]]
    )
    assert (survey.ids, survey.places) == (("S001",), ("table.csv, row 2",))


def test_a_guessed_code_page_and_an_unread_depth_are_warned_of(write):
    path = write("ID,KP [km],Length [m],Gap [m],Dybde [m]\nSør1,1,5,1,20\n".encode("cp1252"))
    survey = read_survey(path, TableOptions())
    assert survey.ids == ("Sør1",)
    assert 'not read: "Dybde [m]"' in survey.warnings[1]
    assert "code page was guessed" in survey.warnings[0]


def test_ids_stay_text(write):
    assert read_survey(write(HEADER + "007,1,5,1\n#2,2,5,1\n1e3,3,5,1\nMax 4,4,5,1\n"), TableOptions()).ids == (
        "007",
        "#2",
        "1e3",
        "Max 4",
    )


@pytest.mark.parametrize(
    "row", ["Total,,60,", "Total,32.757,60,1.1", "End of report", "#FS119,16.431,16,0.4", "Checked by,QA,Approved,PM"]
)
def test_a_row_that_is_left_out_is_named(write, row):
    survey = read_survey(write(HEADER + ROWS + row), TableOptions())
    assert len(survey.ids) == 2
    assert "row 4" in survey.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        (ROWS, "no header with kp_start, length, gap"),
        ("ID,KP [km],Length [m],Gap\n" + ROWS, r'add units = \{ gap = "m" \} to \[survey\]'),
        ("ID,KP [km],Length [m],Sag [m]\n" + ROWS, "row 1: no column for gap"),
        ("KP [km],Length [m],Max Gap [m],Mean Gap [m]\n1,5,1,1\n", "could each be gap"),
        (HEADER + ",m,m,m\n" + ROWS, 'in "km" and in "m"'),
        (HEADER + ROWS + "ID,KP [m],Length [ft],Gap [ft]\nFS1,5,5,1\n", "row 4.*not a number"),
        (HEADER + 'A,1,"12,5,0",1\n', r'table.csv, row 2, "Length \[m\]": "12,5,0" is not a number'),
        (HEADER + "A,1,12,5,0.3\n", "row 2 has 5 cells"),
        (HEADER + ROWS + "A,1,12,5,\n", "row 4 has 5 cells"),
        (HEADER + ROWS + "FS119,,,\n", "row 4.*missing"),
        (HEADER + ROWS + "FS119,n/a,n/a,n/a\n", "row 4.*missing"),
        (HEADER + ROWS + "#REF!,17,#REF!,1\n", "row 4.*not a number"),
        (HEADER + 'A,1,5,1\n"B,2,5,1\nC,3,5,1\n', "row 3: a quotation mark"),
        (HEADER + "A,1,inf,1\n", "not a number"),
        (HEADER + "A,1,1e999,1\n", "too large"),
        (HEADER + "A,1,1_0,1\n", "not a number"),
        (HEADER + "A,1,0,1\n", "is a length outside"),
        (HEADER + "A,1,5,-1\n", "is negative"),
        (HEADER + "A,1,5,300\n", "gap of over"),
        (HEADER + "A,16365,5,1\n", "beyond KP"),
        (HEADER + "A,1,5,1\nA,2,5,1\n", "also the id in row 2"),
        ("KP [m];Length [m];Gap [m]\n1,200;5;1\n", "ambiguous.*decimal"),
        ("KP [m];Length [m];Gap [m]\n1.200;5;0,5\n", "ambiguous"),
        ("KP [m];Length [m];Gap [m]\n1;5;0,5\n9;5;0.5\n", "one mark throughout"),
        ("Start KP [m],End KP [m],Length [m],Gap [m]\n100,120,25,1\n", "disagrees with the 20 m"),
        ("ID KP[km] Length[m] Gap[m] Depth[m]\nA 1 5 1 20\nB 2 5 20\n", "row 3 has 4 cells"),
    ],
)
def test_a_doubtful_survey_is_refused_with_the_place(write, text, message):
    with pytest.raises(InputError, match=message):
        read_survey(write(text), TableOptions())


@pytest.mark.parametrize(("decimal", "kp"), [(",", 1.2), (".", 1200)])
def test_the_decimal_option_settles_an_ambiguous_number(write, decimal, kp):
    path = write("KP [m];Length [m];Gap [m]\n1,200;5;1\n")
    assert read_survey(path, TableOptions(decimal=decimal)).kp_start == pytest.approx([kp])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (TableOptions(columns={"lenght": "L"}), 'Did you mean "length"'),
        (TableOptions(columns={"depth": "WD"}), 'no column is headed "WD"'),
        (TableOptions(columns={"gap": "3", "length": "3"}), "cannot be both"),
        (TableOptions(units={"gap": "ft"}), 'in "m" and in "ft"'),
        (TableOptions(units={"gap": "kg"}), 'survey.units.gap = "kg" is a mass'),
        (TableOptions(decimal=";"), "not a decimal mark"),
        (TableOptions(sheet="Spans"), "not a workbook"),
    ],
)
def test_options_that_do_not_fit_are_refused(write, options, message):
    with pytest.raises(InputError, match=message):
        read_survey(write(HEADER + ROWS), options)


@given(
    st.lists(st.tuples(st.integers(0, 10**6), st.integers(1, 9999), st.integers(0, 999)), min_size=1, max_size=5),
    st.sampled_from([",.", ";,", ";.", "\t,", "\t.", "|.", " .", " ,"]),
)
def test_written_spans_read_back(tmp_path_factory, spans, marks):
    lines = [
        "KP[km] Length[m] Gap[m]",
        *(f"{kp / 1000:.3f} {size / 10:.1f} {gap / 100:.2f}" for kp, size, gap in spans),
    ]
    path = tmp_path_factory.getbasetemp() / "written.csv"
    path.write_text("\n".join(lines).replace(" ", marks[0]).replace(".", marks[1]))
    survey = read_survey(path, TableOptions())
    np.testing.assert_allclose(np.transpose([survey.kp_start, survey.length * 10, survey.gap * 100]), spans)


@given(st.integers(0, len(ROWS)), st.text('01.,;"#- \ne', min_size=1, max_size=3))
def test_a_damaged_row_is_read_named_or_refused(tmp_path_factory, at, noise):
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_text(HEADER + ROWS[:at] + noise + ROWS[at:])
    with contextlib.suppress(InputError):
        survey = read_survey(path, TableOptions())
        assert len(survey.ids) == 2 or survey.warnings
