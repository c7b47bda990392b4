"""The terminal summary, and the list of what to do that the report shares with it."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest
from cases import METOCEAN, command, span, write_case

from pipespan.display import Display
from pipespan.model.tables import TableReading
from pipespan.report.actions import actions
from pipespan.report.blocks import Table
from pipespan.report.summary import summary
from pipespan.report.terminal import print_blocks
from pipespan.results.check import Formula, Verdict
from pipespan.results.findings import Findings

BENDS = Formula("stress", "Stress", "Statics", "", (), (), "it bends, so prop it")
SAGS = Formula("sag", "Sag", "Statics", "", (), (), "it sags, so prop it")


def printed(results, capsys, verbose=False):
    print_blocks(summary(results, verbose), Display(results.case.units))
    return capsys.readouterr().out


def table(results, title):
    return next(block for block in summary(results) if isinstance(block, Table) and block.title.startswith(title))


def with_spans(survey, **phases):
    """The survey with other spans in it. Each is an id, a KP and the checks that it has beside its passing ones."""
    phase = survey.phases["operation"]
    sound = phase.span("<b>")
    calm = sound.fe.checks | {"direct_wave": sound.fe.checks["direct_wave"].formula.not_assessed("")}

    def made(id, kp, *checks):
        return replace(sound, id=id, kp_start=kp, fe=replace(sound.fe, checks=calm | {c.name: c for c in checks}))

    spans = {name: tuple(made(*one) for one in found) for name, found in phases.items()}
    changed = {name: replace(phase, name=name, spans=found) for name, found in spans.items()}
    return replace(survey, phases=changed, allowable_spans=None)


def test_a_crossing_prints_at_most_70_lines_in_80_columns_too(mila, capsys, monkeypatch):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "80")
    brief, full = (re.sub(r"\x1b\[[\d;]*m", "", printed(mila, capsys, verbose)) for verbose in (False, True))
    assert max(map(len, brief.splitlines())) <= 80
    assert len(brief.splitlines()) + 2 <= 70
    assert "Depth" in full and "Depth" not in brief


def test_a_table_that_serves_two_zones_is_accounted_for_once(survey, capsys):
    read = [
        TableReading(key, "seas.csv", (), (), 3, "2-4") for key in ("fatigue.zones[1].waves", "fatigue.zones[2].waves")
    ]
    results = replace(survey, case=replace(survey.case, provenance=replace(survey.case.provenance, tables=tuple(read))))
    assert printed(results, capsys).count("Read seas.csv") == 1


def test_a_crossing_prints_at_most_70_lines_and_verbose_has_the_rest(mila, capsys):
    brief, full = printed(mila, capsys), printed(mila, capsys, verbose=True)
    # The command adds two lines on the files that it wrote.
    assert len(brief.splitlines()) + 2 <= 70
    assert brief.index("Verdict: ") < brief.index("What governs") < brief.index("What to do") < brief.index("Supports:")
    assert brief.count("Supports:") == 1
    assert all(f"Crossed lines: {name}" in full and f"Crossed lines: {name}" not in brief for name in mila.phases)


def test_the_table_of_supports_has_each_reaction_in_each_phase(mila):
    found = table(mila, "Supports:")
    assert [column.header for column in found.columns[1:3]] == list(mila.phases)
    for row in found.rows:
        for id in re.findall(r"[ABC]\d", row[0]):
            reactions = [next(s.reaction for s in phase.supports if s.id == id) for phase in mila.phases.values()]
            assert row[1:3] == pytest.approx(reactions, abs=100)
            assert row[-1] == mila.foundations.support(id).verdict
    assert Verdict.FAIL in [row[-1] for row in found.rows]


def test_the_share_of_capacity_is_the_root_of_the_local_buckling_value(survey):
    formula = survey.phases["operation"].spans[0].fe.checks["local_buckling"].formula
    check = formula.check(1.44, 1.0, **{symbol.name: 0 for symbol in formula.symbols})
    found = table(with_spans(survey, hot=[("A", 0, check)], cold=[("A", 0, BENDS.check(1.44, 1))]), "What governs")
    shown = [
        [column.show(cell, Display()) for column, cell in zip(found.columns, row, strict=True)] for row in found.rows
    ]
    assert [row[3:6] for row in shown] == [["Local buckling", "1.44", "120"], ["Stress", "1.44", ""]]


def test_actions_are_grouped_by_span_with_the_most_urgent_first(survey):
    open_ = SAGS.not_assessed("survey it")
    results = with_spans(
        survey,
        test=[("A", 0, SAGS.check(1.1, 1)), ("B", 50, open_), ("C", 90), ("D", 200, BENDS.check(1.2, 1))],
        use=[("A", 0, BENDS.check(3, 1)), ("B", 50), ("E", 120, BENDS.check(2, 1)), ("D", 300, BENDS.check(1.5, 1))],
    )
    assert [line.text for line in actions(results, 9)] == [
        "Span A (fails in test, use): it bends and it sags, so prop it.",
        "Spans E, D (fail in use): it bends, so prop it.",
        "Span D (fails in test): it bends, so prop it.",
        "Span B (not assessed in test): survey it.",
    ]
    assert "due at 4 more places" in actions(results, 1)[-1].text


def test_a_span_that_a_route_numbers_anew_in_each_phase_has_one_action(survey):
    results = with_spans(survey, test=[("A", 103, SAGS.check(2, 1))], use=[("A", 0), ("B", 100, BENDS.check(3, 1))])
    (line,) = actions(results, 9)
    assert line.text == "Span at KP 0.100 (fails in test, use): it bends and it sags, so prop it."


def test_a_span_that_passes_calls_for_no_action_whatever_the_closed_form_says(survey, capsys):
    results = with_spans(survey, use=[("A", 0)])
    one = results.phases["use"].spans[0]
    stiff = replace(one, fe=replace(one.fe, response=survey.phases["operation"].span("=1+1").fe.response))
    results = replace(results, phases={"use": replace(results.phases["use"], spans=(stiff,))})
    assert (stiff.closed_form_unsafe, stiff.verdict, actions(results, 9)) == (True, "pass", [])
    assert "above FE" not in printed(results, capsys)
    assert "The closed form, which sets no verdict," in printed(results, capsys, verbose=True)


def test_another_assessments_failure_is_an_action_unless_it_sets_no_verdict(survey):
    checks = [("use", BENDS.check(2, 1)), ("use", replace(SAGS, informative=True).check(2, 1))]
    wall = SimpleNamespace(checks=SimpleNamespace(each=lambda: checks), verdicts=lambda: [Verdict.FAIL])
    results = replace(with_spans(survey, use=[("A", 0)]), wall=wall)
    assert [line.text for line in actions(results, 9)] == ["The wall (fails): it bends, so prop it."]


def test_a_verdict_with_no_known_check_behind_it_still_gets_a_line(survey):
    class Open(Findings):
        def verdicts(self):
            return [Verdict.NOT_ASSESSED]

    (line,) = actions(replace(with_spans(survey, use=[("A", 0)]), risk=Open()), 9)
    assert line.text.startswith("Risk (not assessed): ")


def test_the_command_takes_verbose(tmp_path):
    tables = {"allowable_span": {"enabled": False}, "supports": [{"id": "S", "kp": "5 m", "height": "0.6 m"}]}
    words = (
        "run",
        write_case(tmp_path, metocean=METOCEAN, spans=[span(10)], **tables),
        "--no-report",
        "-o",
        tmp_path / "o",
    )
    assert ["Supports: operation" in command(*words, *more)[1] for more in ([], ["--verbose"])] == [False, True]
