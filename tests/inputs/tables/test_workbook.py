import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from pipespan.errors import InputError
from pipespan.inputs.tables import TableOptions, formats, read_survey

HEADER = ["No.", "KP (km)", "Length (m)", "Gap (m)"]


def test_the_sheet_with_the_table_is_found_and_text_numbers_are_read(write_book):
    path = write_book(Cover=[["Report"]], Spans=[[], ["Title"], [None, *HEADER], [None, 12, 1.234, "12,5", " 0.3 "]])
    survey = read_survey(path, TableOptions())
    assert (survey.ids, survey.places) == (("12",), ('book.xlsx, sheet "Spans", row 4',))
    assert [*survey.kp_start, *survey.length, *survey.gap] == pytest.approx([1234, 12.5, 0.3])


def test_two_sheets_with_tables_need_a_choice(write_book):
    path = write_book(Old=[HEADER, [1, 1, 10, 1]], New=[HEADER, [1, 1, 20, 1]])
    with pytest.raises(InputError, match=r'"Old", "New".*add sheet ='):
        read_survey(path, TableOptions())
    with pytest.raises(InputError, match='no sheet "Newer"'):
        read_survey(path, TableOptions(sheet="Newer"))
    assert read_survey(path, TableOptions(sheet="new")).length == [20]


@pytest.mark.parametrize("cell", [True, datetime.date(2020, 5, 1), "#DIV/0!", "=1+1"])
def test_a_cell_that_is_no_number_is_refused(write_book, cell):
    with pytest.raises(InputError, match=r'row 2, "Length \(m\)"'):
        read_survey(write_book(Spans=[HEADER, [1, 1, cell, 1]]), TableOptions())


def test_a_stray_far_cell_is_refused_before_it_fills_the_memory(write_book):
    path = write_book(Spans=[HEADER, [1, 1, 10, 1]])
    book = openpyxl.load_workbook(path)
    book.active["ZZ9000"] = 1
    book.save(path)
    with pytest.raises(InputError, match="6,318,000 cells"):
        read_survey(path, TableOptions())
    book.active.title = "Notes"
    for row in (HEADER, [1, 1, 10, 1]):
        (book["Data"] if "Data" in book else book.create_sheet("Data")).append(row)
    book.save(path)
    assert read_survey(path, TableOptions(sheet="Data")).warnings == ()
    assert '"Notes" was not read, as it is too large' in read_survey(path, TableOptions()).warnings[0]


def test_the_unzipped_size_is_limited(write_book, monkeypatch):
    monkeypatch.setattr(formats, "MAX_UNZIPPED_BYTES", 1000)
    with pytest.raises(InputError, match="unzips to more than"):
        read_survey(write_book(Spans=[HEADER]), TableOptions())


def test_too_many_lines_are_refused(write):
    with pytest.raises(InputError, match="limit is 1,000,000"):
        read_survey(write("1\n" * 1_000_001), TableOptions())


def test_a_damaged_workbook_is_refused(write_book, write):
    with pytest.raises(InputError, match="cannot be read as a workbook"):
        read_survey(write(write_book(Spans=[HEADER]).read_bytes()[:900], "cut.xlsx"), TableOptions())


def write_ods(path, *rows):
    def cell(text):
        plain = f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
        return text if str(text).startswith("<") else plain

    body = "".join(
        row if isinstance(row, str) else f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        table = f'<table:table table:name="Spans">{body}</table:table>'
        archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    return path


def test_an_open_document_sheet_is_read_with_its_repeats_and_without_its_comments(tmp_path):
    twice = (
        '<table:table-cell table:number-columns-repeated="2" office:value-type="float" office:value="2">'
        "<office:annotation><text:p>5</text:p></office:annotation></table:table-cell>"
    )
    blank = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    survey = read_survey(write_ods(tmp_path / "a.ods", HEADER, [twice, 10, 1], blank), TableOptions())
    assert (survey.ids, survey.kp_start) == (("2",), [2000])


def test_a_far_cell_in_an_open_document_is_refused_before_it_is_spelt_out(tmp_path):
    blank = '<table:table-row table:number-rows-repeated="900000"><table:table-cell/></table:table-row>'
    far = ['<table:table-cell table:number-columns-repeated="16000"/>', "x"]
    with pytest.raises(InputError, match=r"16,001 columns.*stray cell"):
        read_survey(write_ods(tmp_path / "a.ods", HEADER, [1, 2, 10, 1], blank, far), TableOptions())


@pytest.mark.parametrize(
    ("text", "element", "message"),
    [
        ("#REF!", '<table:table-cell table:formula="of:=#REF!"><text:p>#REF!</text:p></table:table-cell>', '"#REF!"'),
        ("#N/A", '<table:table-cell calcext:value-type="error"><text:p>#N/A</text:p></table:table-cell>', '"#N/A"'),
        ("=Raw!A1", '<table:table-cell table:formula="of:=[Raw.A1]"/>', "formula with no saved value"),
    ],
)
def test_a_row_of_errors_or_unsaved_formulas_is_refused_in_every_format(write_book, tmp_path, text, element, message):
    # errors.xls was written with xlwt, and has the same two rows on a sheet for each of the three cases.
    sheet = {"#REF!": "Error", "#N/A": "Lookup"}.get(text, "Formula")
    for path, options in (
        (write_book(Spans=[HEADER, [1, 1, 10, 1], [text] * 4]), TableOptions()),
        (write_ods(tmp_path / "a.ods", HEADER, [1, 1, 10, 1], [element] * 4), TableOptions()),
        (Path(__file__).with_name("errors.xls"), TableOptions(sheet=sheet)),
    ):
        with pytest.raises(InputError, match=f"row 3.*{message}"):
            read_survey(path, options)


def test_a_formula_gives_its_saved_value_but_not_the_zero_of_a_program_that_cannot_calculate(tmp_path):
    for saved in (0.5, 0):
        with xlsxwriter.Workbook(tmp_path / f"{saved}.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, HEADER)
            sheet.write_row(1, 0, [1, 1, 10])
            sheet.write_formula(1, 3, "=1/2", None, saved)
    assert read_survey(tmp_path / "0.5.xlsx", TableOptions()).gap == [0.5]
    with pytest.raises(InputError, match="no saved value"):
        read_survey(tmp_path / "0.xlsx", TableOptions())


@pytest.mark.parametrize("top", [[], [["Page 2"], HEADER]])
@pytest.mark.parametrize("sheet", [None, "Spans"])
def test_a_sheet_that_continues_another_is_read_with_it(write_book, top, sheet):
    path = write_book(**{"Spans": [HEADER, [1, 1, 10, 1]], "Spans (cont'd)": [*top, [2, 2, 45, 1]]})
    survey = read_survey(path, TableOptions(sheet=sheet))
    assert list(survey.length) == [10, 45]
    assert survey.places[1] == f'book.xlsx, sheet "Spans (cont\'d)", row {len(top) + 1}'
    assert list(read_survey(path, TableOptions(sheet=["Spans"])).length) == [10]


def test_a_sheet_with_no_header_is_asked_about(write_book):
    path = write_book(Sheet1=[HEADER, [1, 1, 10, 1]], Sheet2=[[2, 2, 45, 1]])
    with pytest.raises(InputError, match=r'add sheet = \["Sheet1", "Sheet2"\]'):
        read_survey(path, TableOptions())
    assert list(read_survey(path, TableOptions(sheet=["Sheet1", "Sheet2"])).length) == [10, 45]


@pytest.mark.parametrize("other", ["Debris", "Table 4"])
def test_a_sheet_of_other_things_does_not_stand_in_for_that_of_the_spans(write_book, other):
    path = write_book(**{"Freespans": [[*HEADER[:3], "Sag (m)"], [1, 1, 31, 1]], other: [HEADER, [1, 2, 6, 1]]})
    with pytest.raises(InputError, match=r'"Freespans", row 1: no column for gap'):
        read_survey(path, TableOptions())


def test_the_sheet_of_spans_is_taken_before_one_of_debris(write_book):
    survey = read_survey(write_book(Debris=[HEADER, [1, 2, 6, 1]], Spans=[HEADER, [1, 1, 31, 1]]), TableOptions())
    assert (survey.length, survey.reading.unread_sheets) == ([31], ("Debris",))


def test_depths_under_a_merged_header_give_the_least(write_book):
    top = ["Span No", "KP (km)", None, "Height (m)", "Water depth (m)", None]
    path = write_book(Spans=[top, [None, "Start", "End", None, "Min", "Max"], ["A", 12.345, 12.365, 0.3, 30, 31]])
    survey = read_survey(path, TableOptions())
    assert [*survey.length, *survey.depth] == [20, 30]


@pytest.mark.parametrize(
    ("rows", "other", "message"),
    [
        ([], ["Ref", "Pos", "L1", "H1"], 'lists no spans, but sheet "Data" has numbers'),
        ([[1, 1, 9, 1]], [*HEADER[:3], "Clear (m)"], '"Data", row 1: no column for gap'),
    ],
)
def test_a_sheet_that_may_hold_further_spans_is_asked_about(write_book, rows, other, message):
    path = write_book(Cover=[["Revision", "B"]], Spans=[HEADER, *rows], Data=[other, [2, 2, 50, 1]])
    with pytest.raises(InputError, match=message):
        read_survey(path, TableOptions())
    assert len(read_survey(path, TableOptions(sheet="Spans")).ids) == len(rows)
