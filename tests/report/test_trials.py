"""Trials, and the advice that goes with a verdict, as each output shows them."""

import csv
from pathlib import Path

import pytest
from cases import make_case, span
from fatigue_cases import fatigue as fatigue_table
from fatigue_cases import steady

import pipespan
from pipespan.api import analyse_phases
from pipespan.display import Display
from pipespan.export.workbook.readable import readable_sheets
from pipespan.parallel import SERIAL
from pipespan.report.actions import actions
from pipespan.report.blocks import Sheet, Table
from pipespan.report.cures import CURES
from pipespan.report.governing import governing_table
from pipespan.report.html.sheets import working
from pipespan.report.sections import fatigue, span_sheets

CURRENT = [{"100-year": {"hs": "0 m", "current": "0.3 m/s"}}]
CURE = "raise the support until it carries the pipe, or clamp the pipe to it and say fastened = true"


def solved(**tables):
    return analyse_phases(make_case(**{"metocean": CURRENT, "soil": {"type": "medium sand"}} | tables), SERIAL)


def on_a_loose_bag(**tables):
    return solved(spans=[span(46, id="A")], supports=[{"id": "bag", "kp": "23 m", "lift": "0 mm"}], **tables)


@pytest.fixture(scope="module")
def doubted():
    """A span that passes on its support, which carries nothing, and fails without it."""
    return on_a_loose_bag()


@pytest.fixture(scope="module")
def bare():
    return solved(spans=[span(46)]).phases["operation"].spans[0].fe.governing


def test_the_sheet_traces_the_worst_trial_to_the_check_of_the_bare_span(doubted, bare):
    blocks = span_sheets.section(doubted).blocks
    (table,) = (block for block in blocks if isinstance(block, Table) and block.title == "Trials of span A")
    (sheet,) = (block for block in blocks if isinstance(block, Sheet) and "without support bag" in block.title)
    assert table.rows[0][:3] == ["Without support bag", bare.formula.title, pytest.approx(bare.utilisation, rel=1e-3)]
    assert sheet.checks[0].values == pytest.approx(bare.values, rel=1e-3)


def test_what_governs_and_what_to_do_name_the_trial_and_its_cure(doubted, bare):
    assert governing_table(doubted).rows[0][3] == f"{bare.formula.title}, in a trial"
    assert [text.text for text in actions(doubted, 5)] == [
        f"Span A (not assessed): {bare.formula.title.lower()} fails in the trial without support bag: {CURE}."
    ]


def test_the_files_hold_the_trial(doubted, bare, tmp_path):
    pipespan.write_results(doubted, tmp_path, report=False)
    (row,) = csv.DictReader((tmp_path / "spans.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [row[f"worst_trial{key}"] for key in ("", "_verdict", "_governed_by")] == [
        "without support bag",
        "fail",
        bare.name,
    ]
    (trial,) = pipespan.read_results(tmp_path / "results.json")["phases"]["operation"]["spans"][0]["trials"]
    assert (trial["cure"], trial["check"]["utilisation"]) == (
        CURE,
        pytest.approx(float(row["worst_trial_utilisation"])),
    )
    (sheet,) = (sheet for sheet in readable_sheets(doubted) if sheet.name == "Trials")
    (cells,) = (dict(zip(sheet.keys, row, strict=True)) for row in sheet.rows)
    assert (cells["Place"], cells["Outcome"], cells["To settle it"]) == ("Span A", "fail", CURE)


def test_the_table_of_lives_does_not_pass_a_span_whose_trial_fails():
    results = on_a_loose_bag(fatigue=fatigue_table(current=steady(0.45)))
    assert results.phases["operation"].spans[0].fe.checks["fatigue"].verdict == "pass"
    table, note, _ = fatigue.summary(results)
    assert table.rows[0][-1] == "not assessed"
    assert "a trial does not pass" in note.text


def test_a_strength_sheet_says_how_much_unevenness_the_span_can_bear(survey):
    sheets = [block for block in span_sheets.section(survey).blocks if isinstance(block, Sheet)]
    remarks = [remark for check in sheets[-1].checks for remark in working(check, Display()).remarks]
    assert sum("has room for about" in remark for remark in remarks) == 2


def test_a_cause_that_states_only_a_fact_gets_an_action():
    (action,) = actions(solved(spans=[span(12, id="A")], metocean=None), 5)
    assert action.text.endswith("the case has no metocean data, so add [[metocean]] with the waves and the current.")


def test_each_cure_is_for_words_that_the_product_says():
    files = [path for path in Path(pipespan.__file__).parent.rglob("*.py") if path.name != "cures.py"]
    source = "".join(path.read_text(encoding="utf-8") for path in files)
    assert [words for words in CURES if words not in source] == []
