"""results.xlsx, read back with openpyxl."""

import errno
import json
import math
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from cases import METOCEAN, make_case, profile, span

import pipespan
from pipespan import display
from pipespan.analysis.phases import assess_phases
from pipespan.export.workbook import write_workbook, xlsx
from pipespan.export.workbook.headers import header
from pipespan.export.workbook.tables import Sheet, sheets_of
from pipespan.results.case import Results

IDS = ("=1+1", "<b>", "<r>&</r>", "007", "mailto:a", "{=A1}")


@pytest.fixture(scope="module")
def survey():
    spans = [span(10 + 3 * number, 500 * number, id=id) for number, id in enumerate(IDS)]
    case = make_case(title="=A1", spans=spans, metocean=METOCEAN)
    return Results(case, assess_phases(case))


def written(results, folder):
    write_workbook(results, folder / "results.xlsx")
    return openpyxl.load_workbook(folder / "results.xlsx")


def records(sheet):
    headers, *rows = sheet.values
    return [dict(zip(headers, row, strict=True)) for row in rows]


def test_spans_are_numbers_under_headers_with_units(survey, tmp_path):
    row, found = records(written(survey, tmp_path)["Spans"])[1], survey.phases["operation"].spans[1]
    assert (row["KP start (m)"], row["Length (m)"]) == (500, 13)
    assert row["FE moment max (N m)"] == pytest.approx(found.fe.moment_max)
    assert row["FE stress utilisation"] == pytest.approx(found.fe.checks["stress"].utilisation)


def test_each_mode_has_its_frequency_and_unit_stress(survey, tmp_path):
    found = survey.phases["operation"].span("007")
    rows = [r for r in records(written(survey, tmp_path)["Modes"]) if (r["Span"], r["Plane"]) == ("007", "cross-flow")]
    modes = found.fe.response.crossflow.modes
    assert [row["Mode"] for row in rows] == list(range(1, len(modes) + 1))
    assert [row["FE frequency (Hz)"] for row in rows] == pytest.approx([mode.frequency for mode in modes])
    assert [row["FE unit stress (Pa)"] for row in rows] == pytest.approx([mode.unit_stress for mode in modes])
    assert rows[0]["DNV frequency (Hz)"] == pytest.approx(found.dnv.crossflow_frequencies[0])


def test_a_lower_bound_is_not_passed_off_as_a_mode(survey, tmp_path):
    phase = survey.phases["operation"]
    one, response = phase.spans[0], phase.spans[0].fe.response
    bounded = replace(response, inline=replace(response.inline, modes=(), limit=9.0))
    phase = replace(phase, spans=(replace(one, fe=replace(one.fe, response=bounded)),))
    row = records(written(replace(survey, phases={"operation": phase}), tmp_path)["Modes"])[0]
    assert (row["Mode"], row["FE frequency (Hz)"], row["FE unit stress (Pa)"]) == (None, 9, None)
    assert "lower bound" in row["Note"]


def test_text_stays_text(survey, tmp_path):
    book = written(survey, tmp_path)
    assert [row["Id"] for row in records(book["Spans"])] == list(IDS)
    assert dict(book["Summary"].values)["Title"] == "=A1"
    assert not any(cell.data_type == "f" or cell.hyperlink for sheet in book for row in sheet.rows for cell in row)


def test_supports_crossed_lines_warnings_and_assumptions_have_sheets(tmp_path):
    case = make_case(
        files=profile([0, 300], [60, 60]),
        route={"profile": "profile.csv"},
        supports=[{"id": "S1", "kp": "148 m", "height": "0.4 m"}],
        crossed=[{"id": "cable", "kp": "150 m", "outer_diameter": "0.3 m"}],
    )
    results = pipespan.analyse(case)
    book, phase = written(results, tmp_path), results.phases["operation"]
    assert records(book["Supports"])[0]["Reaction (N)"] == pytest.approx(phase.supports[0].reaction)
    assert records(book["Crossed"])[0]["Clearance verdict"] == "fail"
    assert [row["Warning"] for row in records(book["Warnings"])] == list(results.warnings)
    assert [row["Assumption"] for row in records(book["Assumptions"])] == list(results.assumptions)


def test_the_sheets_and_columns_of_the_first_release_are_kept_in_si(mila, tmp_path):
    """released_headers.json holds the first row of each sheet that release 0.1 wrote for this model."""
    book = written(replace(mila, case=replace(mila.case, units="us")), tmp_path)
    released = json.loads((Path(__file__).parent / "released_headers.json").read_text(encoding="utf-8"))
    assert book.sheetnames[0] == book.active.title == "Summary"
    for name, headers in released.items():
        assert set(headers) <= set(next(book[name].values)), name
    first = next(iter(mila.phases.values())).supports[0]
    assert records(book["Supports"])[0]["Reaction (N)"] == pytest.approx(first.reaction)
    assert records(book["Support loads"])[0]["Reaction (kip)"] == pytest.approx(first.reaction / 4448.2216)
    bearing = next(
        row for row in records(book["Other checks"]) if (row["Check"], row["Verdict"]) == ("Bearing", "fail")
    )
    assert (bearing["Unit"], bearing["Demand"] / bearing["Capacity"]) == ("psf", pytest.approx(bearing["Utilisation"]))


def test_the_sheet_of_span_results_is_for_reading_in_the_reports_units(survey, tmp_path):
    """A foot is 0.3048 m, and a kip-foot 1,355.818 N m."""
    sheet = written(replace(survey, case=replace(survey.case, units="us")), tmp_path)["Span results"]
    row, found = records(sheet)[1], survey.phases["operation"].spans[1]
    assert (row["From KP (km)"], row["Length (ft)"]) == pytest.approx((0.5, 13 / 0.3048))
    assert row["Greatest static moment (kip ft)"] == pytest.approx(found.fe.moment_max / 1355.818)
    assert row["Governing check"] == found.fe.governing.formula.title
    assert (sheet.freeze_panes, sheet.auto_filter.ref[:3], sheet["H2"].number_format) == ("C2", "A1:", "#,##0.0")
    assert sheet["C2"].fill.fgColor.rgb == "FF" + xlsx._VERDICT_FILLS[sheet["C2"].value][1:]


def test_any_assessments_lists_become_sheets_that_name_their_parents():
    check = {"utilisation": 0.5, "values": {"a_m": 1}}
    zone = {"zone": "north", "checks": {"slide": check}, "ends_m": (1, 2), "tries": [{"t_m": 0.04}, {"t_m": 0.05}]}
    content = {"verdict": "pass", "novel": {"count": 1, "zones": [zone], "curve_Hz": [5, 4, 3, 2, 1]}}
    found = {sheet.name: ([header(key) for key in sheet.keys], sheet.rows) for sheet in sheets_of(content)}
    assert found == {
        "summary": (["Verdict"], [["pass"]]),
        "novel": (["Count"], [[1]]),
        "novel zones": (["Zone", "Slide utilisation", "Ends 1 (m)", "Ends 2 (m)"], [["north", 0.5, 1, 2]]),
        "novel zones tries": (["Zone", "Parent row", "T (m)"], [["north", 2, 0.04], ["north", 2, 0.05]]),
        "novel curves": (["Quantity", "Point", "Value"], [["Curve (Hz)", n, 6 - n] for n in range(1, 6)]),
    }


@pytest.mark.parametrize("unit", [unit for unit in display._UNITS if display.si_suffix(unit)])
def test_every_unit_that_a_key_can_end_in_is_spelt_out(unit):
    assert header(f"load_{display.si_suffix(unit)}").startswith("Load (")


def test_rows_beyond_excels_limit_go_on_in_another_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx, "_MOST_ROWS", 3)
    xlsx.write_sheets([Sheet("a/b" + "c" * 40, ["n"], ([n] for n in range(6)))], "", tmp_path / "long.xlsx")
    book = openpyxl.load_workbook(tmp_path / "long.xlsx")
    assert book.sheetnames == ["A b" + "c" * 28, "A b" + "c" * 26 + " 2"]
    assert [[row["N"] for row in records(sheet)] for sheet in book] == [[0, 1, 2], [3, 4, 5]]


def test_a_number_that_excel_cannot_hold_is_a_word_or_a_blank(tmp_path):
    xlsx.write_sheets([Sheet("a", "xyz", [[math.inf, math.nan, 1.0]])], "", tmp_path / "a.xlsx")
    assert list(openpyxl.load_workbook(tmp_path / "a.xlsx")["A"].values)[1] == ("infinite", None, 1)


def test_the_file_holds_no_time_and_leaves_no_scratch(survey, tmp_path):
    first, second = tmp_path / "first.xlsx", tmp_path / "second.xlsx"
    write_workbook(survey, first)
    write_workbook(survey, second)
    assert first.read_bytes() == second.read_bytes()
    assert openpyxl.load_workbook(first).properties.created.year == 2000
    with zipfile.ZipFile(first) as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
    assert set(tmp_path.iterdir()) == {first, second}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on a file's size to stand for a full disk")
def test_a_full_disk_raises_the_systems_own_error_and_nothing_else(tmp_path):
    """One row fails when the workbook is closed, and many fail while they are written."""
    script = """
import pathlib, resource
from pipespan.export.workbook.xlsx import Sheet, write_sheets
resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))
for rows in (1, 5000):
    try:
        write_sheets([Sheet("a", ["n"], [[1.5]] * rows)], "", pathlib.Path("a.xlsx"))
    except OSError as error:
        print(error.errno)
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert (run.stdout.split(), run.stderr) == ([str(errno.EFBIG)] * 2, "")
    assert [path.name for path in tmp_path.iterdir()] == ["a.xlsx"]
