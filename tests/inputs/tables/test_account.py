"""What is passed over is recorded, and what could matter is asked about. The numbers are invented."""

import re

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipespan.errors import InputError
from pipespan.inputs.tables import TableOptions, read_survey

HEADER = ["Event", "KP (km)", "Length (m)", "Gap (m)", "Water Depth (m)"]
ROWS = [["Freespan", 1.2, 15, 0.3, 80], ["Freespan", 1.6, 45, 0.7, 82]]
SIZES = "KP (km),Length (m),Gap (m)"


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def test_the_record_names_each_field_row_and_column(write):
    text = "Survey\nEvent,KP,Length (ft),Gap (m),Video\nSpan,1,9,1,a\nAnode,2,,,b\nAnode,3,,,c\n"
    text += "Span,4,9,1,d\nEnd of list\n"
    reading = read_survey(write(text), TableOptions(units={"kp_start": "km"})).reading
    assert [(field.name, field.header, field.column, field.unit) for field in reading.fields] == [
        ("kp_start", "KP", 2, "km"),
        ("length", "Length (ft)", 3, "ft"),
        ("gap", "Gap (m)", 4, "m"),
        ("event", "Event", 1, ""),
    ]
    assert (reading.count, reading.rows, reading.unread_columns) == (2, "3, 6", ("Video",))
    assert [(rows.reason, rows.rows) for rows in reading.left_out] == [
        ("not data", "7"),
        ('another event ("Anode")', "4-5"),
    ]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        *((f"{name} (m)", "30") for name in ("Mean Seabed", "MSBL", "Mudline", "WD", "Sea Floor Depth", "WATERDEPTH")),
        ("Min Depth (m),Max Depth (m)", "30,31"),
        ("Depth at start (m),Depth at end (m)", "31,30"),
        ("Port MSBL (m),Stbd MSBL (m)", "30,30.2"),
        ("Depth (m),Mean Seabed (m),Depth (TOP) (m)", "29,30,29"),
        ("Depth below seabed (m),Depth of cover (m),Depth (m)", "1,1,30"),
        ("Depth (m),Allowable Length (m),Previous Height (m)", "30,25,2"),
    ],
)
def test_the_depth_is_found_under_the_names_that_surveyors_use(write, headers, cells):
    assert read_survey(write(f"{SIZES},{headers}\n1,9,1,{cells}\n"), TableOptions()).depth == [30]


def doubt_of(path):
    (doubt,) = read_survey(path, TableOptions()).reading.doubts
    return doubt


@pytest.mark.parametrize(
    ("header", "field"),
    [
        ("Corrected Length (m)", "length"),
        ("Gap MBES (m)", "gap"),
        ("Depth of pipe (m)", "depth"),
        ("KP rev B (km)", "kp_start"),
    ],
)
def test_a_column_that_could_be_better_is_asked_about_with_a_line_that_works(write, header, field):
    path = write(f"{SIZES},{header}\n1,9,1,12\n")
    assert f'add columns = {{ {field} = "{header}" }} to [survey]' in doubt_of(path)
    assert getattr(read_survey(path, TableOptions(columns={field: header})), field) in ([12], [12000])


def test_a_column_under_the_banner_of_the_pipe_is_not_taken_for_the_seabed(write):
    assert 'stands under "Top of pipe"' in doubt_of(write(f",,,Top of pipe\n{SIZES},Depth (m)\n1,9,1,30\n"))


def test_a_default_names_the_numbers_that_went_unread_unless_the_case_declines_them(write):
    path = write(f"{SIZES},Tiefe (m),Remark,Depth (m)\n1,9,1,30,ok,\n")
    (warning,) = read_survey(path, TableOptions()).warnings
    assert re.search(r'no column for depth.*not read: "Tiefe \(m\)"\.', warning)
    assert read_survey(path, TableOptions(columns={"depth": ""})).warnings == ()


def test_a_column_of_zeros_is_questioned(write):
    path = write(f"{SIZES}\n1,9,0\n2,9,0.00\n")
    assert "every value is zero" in doubt_of(path)
    assert list(read_survey(path, TableOptions(columns={"gap": "Gap (m)"})).gap) == [0, 0]


WORDS = [
    "",
    "Max",
    "Mean",
    "Start",
    "End",
    "Mid",
    "Pipe",
    "Seabed",
    "Revised",
    "Allowable",
    "Previous",
    "Port",
    "Event",
]
NOUNS = ["Length", "Height", "Gap", "Depth", "KP", "Easting", "Width", "Level", "Type", "Code", "Remarks", "No", "Line"]
EVENTS = ["Anode", "Debris", "Burial Start", "Burial End", "Rock dump", "Field joint", "Crossing", "Exposure", "ZX9"]
CELLS = st.sampled_from([0, 0.5, 1.21, 7, 60, "", "ok", "Debris", "Span", "Start"])
NAMES = st.builds(
    "{} {}{}".format, st.sampled_from(WORDS), st.sampled_from(NOUNS), st.sampled_from(["", " (m)", " (km)"])
)


def same_or_named(path, addition):
    try:
        survey = read_survey(path, TableOptions())
    except InputError as error:
        assert addition in str(error)
        return
    found = [survey.kp_start, survey.length, survey.gap, survey.depth]
    same = np.shape(found) == (4, 2) and np.allclose(found, [[1200, 1600], [15, 45], [0.3, 0.7], [80, 82]])
    shown = (
        *survey.warnings,
        *survey.reading.doubts,
        *survey.reading.sheets,
        *(field.header for field in survey.reading.fields),
    )
    assert same or any(addition in text for text in shown)


@settings(max_examples=80)
@given(NAMES.map(str.strip), st.integers(0, len(HEADER)), st.tuples(CELLS, CELLS))
def test_an_added_column_changes_nothing_or_is_named(tmp_path_factory, name, at, cells):
    path = tmp_path_factory.getbasetemp() / "column.csv"
    path.write_text(
        as_csv([*row[:at], cell, *row[at:]] for row, cell in zip([HEADER, *ROWS], [name, *cells], strict=True))
    )
    same_or_named(path, name)


@settings(max_examples=40)
@given(st.sampled_from(EVENTS), st.integers(0, len(ROWS)), st.lists(CELLS, min_size=3, max_size=3))
def test_an_added_event_changes_nothing_or_is_named(tmp_path_factory, event, at, cells):
    path = tmp_path_factory.getbasetemp() / "event.csv"
    path.write_text(as_csv([HEADER, *ROWS[:at], [event, 1.4, *cells], *ROWS[at:]]))
    same_or_named(path, event)


@settings(max_examples=20)
@given(
    st.sampled_from(["Debris", "Notes", "Old spans", "Sheet2", "Listing (cont)"]),
    st.sampled_from([[HEADER], [HEADER[:3]], [["Name", "Size"]], []]),
    st.booleans(),
)
def test_an_added_sheet_changes_nothing_or_is_named(tmp_path_factory, title, top, first):
    book, path = openpyxl.Workbook(), tmp_path_factory.getbasetemp() / "sheet.xlsx"
    book.active.title = "Listing"
    for sheet, rows in (
        (book.active, [HEADER, *ROWS]),
        (book.create_sheet(title, 1 - first), [*top, ["Span", 3, 9, 1, 70]]),
    ):
        for row in rows:
            sheet.append(row)
    book.save(path)
    same_or_named(path, title)
