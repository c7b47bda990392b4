"""The renderer, on blocks made for the purpose."""

import re
import shutil
import subprocess
from dataclasses import replace
from html import unescape
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipespan.display import Display
from pipespan.model.document import Document
from pipespan.report.blocks import Chart, Column, Section, Sheet, Table, Text
from pipespan.report.charts import peaks
from pipespan.report.charts.span import ends_in_view
from pipespan.report.html import page, write_report
from pipespan.report.html.pictures import picture
from pipespan.report.sections import verdict
from pipespan.results.check import Formula, Symbol, Verdict

LEVER = Formula(
    "lever", "Lever", "Statics", "kN*m", ("F a <= M",), (Symbol("F", "kN", "force"), Symbol("a", "m", "arm"))
)


def words(html):
    body = re.sub(r"<(style|script)>.*?</\1>", "", html, flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", body)).split())


def shown(results, *blocks):
    return words(page(results, [Section("Part", blocks)]))


def labels(draw):
    svg = picture(Chart("", draw, 1.5), Display(), 1).replace("xlink:", "")
    return [text.text for text in ElementTree.fromstring(svg).iter("text")]


def test_a_sheet_shows_the_values_that_the_check_recorded_and_does_not_work_them_again(survey):
    check = LEVER.check(7e3, 8e3, ["by hand"], F=2e3, a=3.0)
    text = shown(survey, Sheet("Sheet", [check]))
    assert "Lever Statics pass F \N{INVISIBLE TIMES} a ≤ M F 2 kN force a 3 m arm" in text
    assert "Demand 7 kN m Capacity 8 kN m Utilisation 0.875 By hand." in text


def test_us_units_reach_sheets_and_tables(survey):
    """A kip is 4,448.22 N and a foot 0.3048 m."""
    results = replace(survey, case=replace(survey.case, units="us"))
    sheet, table = Sheet("", [LEVER.check(1, 2, F=4448.2216, a=0.6096)]), Table("", [Column("L", "m", 1)], [[3.048]])
    text = shown(results, sheet, table)
    assert "F 1 kip force a 2 ft arm" in text
    assert "L (ft) 10.0" in text


def test_a_deep_elevation_keeps_its_millimetres(survey):
    assert "a -1,500.321 m" in shown(survey, Sheet("", [LEVER.check(1, 2, F=0, a=-1500.3214)]))


def test_a_check_that_was_not_made_gives_its_reason_and_no_numbers(survey):
    text = shown(survey, Sheet("", [LEVER.not_assessed("there is no arm")]))
    assert "not assessed There is no arm." in text
    assert "Demand" not in text


def test_a_check_that_sets_no_verdict_does_not_show_one(survey):
    text = shown(survey, Sheet("", [replace(LEVER, informative=True).check(3, 2, F=1, a=1)]))
    assert "Statics not met" in text


def test_markup_stays_text_in_every_block(survey):
    odd = "<i>&amp;"
    check = replace(LEVER, title=odd, source=odd, lines=(odd,)).check(1, 2, [odd], F=1, a=1)
    blocks = Text(odd), Text(odd, "heading"), Table(odd, [Column(odd)], [[odd]]), Sheet(odd, [check])
    html = page(survey, [Section(odd, [*blocks, Chart(odd, lambda figure, _: figure.suptitle(odd), 0.5)])])
    assert "<i>" not in html
    assert words(html).count(odd) == 13


def test_a_charts_text_is_never_mathtext_and_survives_the_shortening_of_the_svg():
    names = ["$x_$", 'a x="1.23456" b', '<g id="k"', "日本"]
    assert labels(lambda figure, _: [figure.text(0, 0, name) for name in [*names, "a\x07"]]) == [*names, "a\\x07"]


def test_a_logarithmic_axis_has_plain_ticks():
    found = labels(lambda figure, _: figure.subplots().semilogx([1e-5, 1e-1], [0, 1]))
    assert {"10⁻⁵", "0.01"} <= set(found)
    assert not any("$" in text for text in found)


def test_a_users_matplotlib_settings_change_nothing_and_are_left_alone():
    chart = Chart("", lambda figure, _: figure.subplots().plot([0, 1]), 1.0)
    plain = picture(chart, Display(), 1)
    with matplotlib.rc_context({"lines.linewidth": 9, "axes.facecolor": "red"}):
        assert picture(chart, Display(), 1) == plain
        assert matplotlib.rcParams["lines.linewidth"] == 9


def test_a_dense_chart_stays_small():
    points = np.random.default_rng(0).random((2, 20_000))
    assert len(picture(Chart("", lambda figure, _: figure.subplots().plot(*points, "."), 1.0), Display(), 1)) < 200_000


@given(st.integers(0, 2**31), st.integers(2, 3000))
def test_thinning_keeps_the_ends_and_every_curves_extremes(seed, count):
    random = np.random.default_rng(seed)
    x, curves = np.cumsum(random.exponential(size=count)), random.normal(size=(2, count))
    kept = peaks(x, *curves, strips=20)
    assert len(kept) <= 82
    assert {0, count - 1, *curves.argmax(axis=1), *curves.argmin(axis=1)} <= set(kept)
    assert (np.diff(kept) > 0).all()


@pytest.fixture(scope="module")
def issued(survey):
    """Each entry of the title block is as long as a case may make it."""
    long = "Wide words " * 18
    document = Document(long, long, '</style>"N-1"', "B", "2026-03-01", long, long, "The approver")
    return replace(survey, case=replace(survey.case, document=document))


@pytest.fixture(scope="module")
def path(issued, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    write_report(issued, path)
    return path


@pytest.fixture(scope="module")
def report(path):
    return path.read_text(encoding="utf-8")


def test_two_runs_give_the_same_bytes(issued, report, tmp_path):
    write_report(issued, tmp_path / "again.html")
    assert (tmp_path / "again.html").read_bytes() == report.encode()


def test_the_page_refers_to_nothing_outside_itself_and_its_ids_are_unique(report):
    targets = re.findall(r'(?:href="|src="|url\()([^")]*)', report)
    ids = re.findall(r' id="([^"]*)"', report)
    assert {target[1:] for target in targets if not target.startswith("data:")} <= set(ids)
    assert len(ids) == len(set(ids))


def test_chromium_draws_the_report_and_sorts_its_spans(browser, path):
    browser.open(path)
    found = browser.run(
        """
        const table = [...document.querySelectorAll("table")].find((t) => t.caption?.textContent.startsWith("Spans"));
        const ids = () => [...table.tBodies[0].rows].map((row) => row.cells[0].textContent);
        const click = (name) => {
          [...table.rows[0].cells].find((cell) => cell.textContent.startsWith(name)).click();
          return ids();
        };
        const pictures = [...document.querySelectorAll("figure svg")];
        return {
          title: document.querySelector("h1").textContent,
          verdict: document.querySelector("section p").textContent,
          orders: [ids(), click("Length"), click("Length"), click("In-line\\nDNV")],
          drawn: pictures.map((svg) => svg.clientHeight > 100 && svg.querySelectorAll("path").length > 10),
          stacked: [...document.querySelectorAll("mfrac")].map(
            ({ children: [over, under] }) => over.getBoundingClientRect().bottom < under.getBoundingClientRect().top
          ),
          overflow: document.documentElement.scrollWidth > innerWidth,
        };
        """
    )
    by_length = ["<b>", "$x_$", "</svg><i>", "=1+1", "[red]"]
    assert (found["title"], found["verdict"]) == ("<b>A & B</b>", f"Verdict: {Verdict.FAIL}")
    assert found["orders"][0][0] == "[red]"
    assert found["orders"][1:] == [by_length, by_length[::-1], by_length[::-1]]
    assert len(found["drawn"]) >= 6
    assert all(found["drawn"])
    assert found["stacked"]
    assert all(found["stacked"])
    assert not found["overflow"]


def test_any_listed_spans_modes_are_picked_and_move_in_chromium(browser, survey, path):
    browser.open(path)
    browser.until("!document.getElementById('modes').hidden")
    found = browser.run(
        """
        const picker = document.getElementById("modes");
        const shown = {};
        for (const link of document.querySelectorAll("a[data-span]")) {
          link.click();
          const buttons = [...picker.querySelectorAll(".choices button")];
          buttons.at(-1).click();
          const curve = picker.querySelector(".curve").getAttribute("d");
          shown[link.textContent] = [picker.querySelector(".words").textContent, curve];
        }
        const swings = new Set();
        for (let n = 0; n < 200 && swings.size < 3; n++, await frame()) {
          swings.add(picker.querySelector(".curve").getAttribute("transform"));
        }
        return [shown, swings.size];
        """
    )
    spans = survey.phases["operation"].spans
    assert (set(found[0]), found[1]) == ({span.id for span in spans}, 3)
    for span in spans:
        (said, curve), modes = found[0][span.id], span.fe.response.inline.modes[:6]
        assert said.startswith(f"Span {span.id} in")
        assert f"In-line {len(modes)}: {modes[-1].frequency:.2f} Hz" in said
        shape = np.array([float(piece.rpartition(",")[2]) for piece in curve.split("C")])
        kp = np.linspace(*ends_in_view(span, span.fe.response, 6), len(shape))
        assert shape == pytest.approx(np.interp(kp, modes[-1].kp, modes[-1].shape, 0, 0), abs=0.003)
        assert np.abs(shape).max() > 0.9


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_the_first_printed_page_holds_the_signatures_and_the_verdict(browser, issued, tmp_path):
    (tmp_path / "a.html").write_text(page(issued, [verdict.section(issued)], signed=True), encoding="utf-8")
    browser.open(tmp_path / "a.html")
    text = subprocess.check_output(["pdftotext", "-", "-"], input=browser.pdf(pageRanges="1")).decode()
    for expected in ("Signature", "Approved by", "The approver", "Verdict: fail", '</style>"N-1" · revision B'):
        assert expected in text
