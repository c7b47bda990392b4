"""pipespan sweep. The expected values come from `pipespan run` with --set."""

import csv
import re
from pathlib import Path

import pytest
from cases import command, operation, span, write_case
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import pipespan
from pipespan.arrays import YEAR
from pipespan.display import Display
from pipespan.results.check import Verdict
from pipespan.sweep import runs
from pipespan.sweep.charts import grid_charts
from pipespan.sweep.outcome import Focus, Outcome, Reading
from pipespan.sweep.values import varied

CALM = [{"100-year": {"hs": "0 m", "current": "0.5 m/s"}}]
FATIGUE = {
    "exposure": "20 year",
    "sn_curve": "F",
    "sn_environment": "air",
    "current": {"weibull_scale": "0.22 m/s", "weibull_shape": 2},
}


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def case(**tables):
    usual = {"metocean": CALM, "spans": [span(24, id="A")], "allowable_span": {"enabled": False}}
    return write_case(".", **usual | tables)


def rows(path="case-results/sweep.csv"):
    with Path(path).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def run_with(*settings):
    command("run", "case.toml", "--no-report", "-o", "one", *(word for one in settings for word in ("--set", one)))
    return pipespan.read_results("one/results.json"), rows("one/spans.csv")[0]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("20,25, 30 m", ["20 m", "25 m", "30 m"]),
        ("20 m,100 ft", ["20 m", "100 ft"]),
        ("0.1..0.3 step 0.1", ["0.1", "0.2", "0.3"]),
        ("0..-100 kN", ["0 kN", "-25 kN", "-50 kN", "-75 kN", "-100 kN"]),
        ("20 m to 31 m by 5 m", ["20 m", "25 m", "30 m"]),
        ("20:40:10 m", ["20 m", "30 m", "40 m"]),
        ("1000..2000 kg/m^3 step 1000", ["1000 kg/m^3", "2000 kg/m^3"]),
        ('16",18"', ['16"', '18"']),
        ("soft clay,dense sand", ["soft clay", "dense sand"]),
        ("22Cr,X65,B", ["22Cr", "X65", "B"]),
        ('["f101", "gl"],"a, b"', ['["f101", "gl"]', '"a, b"']),
    ],
)
def test_lists_and_ranges(text, values):
    assert list(varied("key", text).values) == values


@pytest.mark.parametrize(
    "text", ["", "1,,2", "0,5 m,0,6 m", "1,000 kN", "1 m..9 ft", "1..1", "1..2 step 0", "0..1e9 by 1"]
)
def test_values_that_could_be_misread_are_refused(text):
    with pytest.raises(pipespan.InputError, match="--vary"):
        varied("key", text)


@given(st.integers(-999, 999), st.integers(1, 99), st.integers(1, 30))
def test_a_range_holds_both_ends_with_no_rounding(start, step, count):
    found = varied("key", f"{start / 100}..{(start + count * step) / 100} m step {step / 100}")
    assert found.numbers == tuple((start + index * step) / 100 for index in range(count + 1))


def test_each_row_equals_a_run_with_set():
    path = case(fatigue=FATIGUE)
    code, text = command("sweep", path, "--vary", "spans.A.length=26,50 m", "--vary", "soil.type=soft clay,hard clay",
                         "--set", "sea.depth=90 m", "--no-report", "--strict")  # fmt: skip
    table = rows()
    assert [(row["spans.A.length (m)"], row["soil.type"][:4]) for row in table] == [
        (length, soil) for length in ("26", "50") for soil in ("soft", "hard")
    ]
    assert (code, {row["verdict"] for row in table}) == (1, {"pass", "fail"})
    assert "4 runs over spans.A.length, soil.type" in text
    for row in table:
        stored, own = run_with("sea.depth=90 m", *(f"{key}={row[key]}" for key in ("spans.A.length", "soil.type")))
        checks = stored["phases"]["operation"]["spans"][0]["fe"]["checks"]
        assert row["verdict"] == stored["verdict"]
        assert [row[key] for key in ("governed_by", "utilisation", "inline_Hz", "crossflow_Hz")] == [
            own[key] for key in ("governed_by", "utilisation", "fe_inline_Hz", "fe_crossflow_Hz")
        ]
        assert row["local_buckling_utilisation"] == own["fe_local_buckling"]
        assert float(row["inline_required_Hz"]) == pytest.approx(checks["inline_screening"]["demand_Hz"])
        lives = [float(own[f"fe_{plane}_life_years"] or "inf") for plane in ("inline", "crossflow")]
        assert float(row["life_years"] or "inf") == min(lives)
    # With one phase, the life that is required is the exposure over the allowed damage, 0.5 in the normal class.
    assert float(table[-1]["life_required_years"]) == pytest.approx(20 / 0.5)


def test_the_allowable_span_is_that_of_a_run_and_the_page_keeps_text_as_text():
    path = case(allowable_span=None, spans=[span(24, id="<b>=A")])
    assert command("sweep", path, "--vary", "metocean.current=0.9 m/s")[0] == 0
    stored, (row,) = run_with("metocean.current=0.9 m/s")[0], rows()
    assert (float(row["allowable_span_m"]), row["longest_span_m"]) == (stored["allowable_spans"][0]["length_m"], "24")
    page = Path("case-results/sweep.html").read_text(encoding="utf-8")
    assert (page.count("<figure>"), "<b>=A" in page, "&lt;b&gt;=A" in page) == (3, False, True)
    assert command("sweep", case(), "--vary", "sea.depth=9 m", "--no-report")[0] == 0
    assert [path.name for path in Path("case-results").iterdir()] == ["sweep.csv"]


def test_a_run_with_no_solution_is_a_failing_row_with_no_frequency_of_another_span():
    path = case(spans=[span(70, id="A"), span(8, 900, id="B")])
    words = ["sweep", path, "--vary", "phases.operation.effective_axial_force=-1500 kN", "--no-report"]
    command(*words)
    (row,) = rows()
    assert (row["verdict"], row["inline_Hz"], row["subject"]) == ("fail", "", "Span A")
    command(*words, "--span", "B")
    (row,) = rows()
    assert (row["verdict"], row["subject"], row["inline_at"]) == ("fail", "Span B", "B, operation")


def test_a_key_that_changes_nothing_is_pointed_out():
    path = case(spans=[span(9, depth="50 m")])
    assert "sea.depth changes none" in command("sweep", path, "--vary", "sea.depth=20,30 m", "--no-report")[1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--vary", "sea.depth=20,-5 m"], 'with these changes: sea.depth = "-5 m"'),
        (["--vary", "sea.dept=20 m"], 'Did you mean "depth"'),
        (["--vary", "sea.depth=1 m", "--set", "sea.depth=2 m"], "both --set and --vary"),
        (["--vary", "sea.depth=1..99 m step 1", "--vary", "spans.gap=1..99 mm step 1"], "9,801 runs"),
        (["--span", "Z"], 'no span or phase "Z"'),
        (["--output", "."], "sweep.csv: was not written by pipespan"),
    ],
)
def test_bad_input_is_refused_before_any_run(options, words, monkeypatch):
    monkeypatch.setattr("pipespan.api._answer", lambda *_: pytest.fail("a run was started"))
    Path("sweep.csv").write_text("run,notes\n1,mine\n")
    code, text = command("sweep", case(), *options)
    assert code == 2
    assert words in text


def test_the_ranking_puts_the_greatest_effect_first_and_each_row_equals_a_run():
    phases = [{"name": "installation", "effective_axial_force": "200 kN"}, *operation(effective_axial_force=None)]
    code, text = command("sweep", case(phases=phases))
    base, *ends = rows()
    assert code == 0
    assert len(ends) == 12
    assert {row["input"] for row in ends} == {
        *("Soil", "Lay tension", "Structural damping", "Gap of span A", "Length of span A", "Current")
    }
    swings = [
        abs(float(high["utilisation"]) - float(low["utilisation"]))
        for low, high in zip(ends[::2], ends[1::2], strict=True)
    ]
    assert swings == sorted(swings, reverse=True)
    # With no waves, the frequency that screening requires is in proportion to the current.
    currents = [float(row["utilisation"]) / float(base["utilisation"]) for row in ends if row["input"] == "Current"]
    assert currents == pytest.approx([0.8, 1.2])
    assert "moves it most" in text
    for row in ends[::5]:
        command("run", "case.toml", "--no-report", "-o", "one", "--set", row["set"])
        assert [row["utilisation"]] == [
            own["utilisation"] for own in rows("one/spans.csv") if own["phase"] == row["phase"]
        ]


def test_an_input_that_buckles_the_span_is_ranked_first():
    path = case(spans=[span(36, id="A")], phases=operation(effective_axial_force="-600 kN"))
    text = command("sweep", path, "--no-report")[1]
    assert rows()[1]["input"] in ("Axial force", "Length of span A")
    assert re.search(r"Axial force +fails .*\+50 % +fails", text)


def test_the_charts_draw_the_limit_and_put_a_missing_value_on_the_worse_edge():
    lives = [Reading(float("inf"), None, ""), Reading(80 * YEAR, 40 * YEAR, ""), Reading(9 * YEAR, 40 * YEAR, ""), None]
    verdicts = [Verdict.PASS, Verdict.PASS, Verdict.FAIL, Verdict.FAIL]
    key = varied("key", "1,2,3,4 m")
    made = [
        runs.Run({"key": x}, Outcome(v, v, life=life)) for x, v, life in zip(key.values, verdicts, lives, strict=True)
    ]
    (chart,) = grid_charts(runs.Grid(None, Focus(), (key,), tuple(made)))
    chart.draw(figure := Figure(layout="constrained"), Display())
    drawn = {line.get_label(): line.get_xydata().tolist() for line in figure.axes[0].lines}
    assert drawn["Required"][1:3] == [[2, 40], [3, 40]]
    assert (drawn["Pass"], drawn["Fail"]) == ([[2, 80]], [[3, 9]])
    assert [drawn[f"{word}: no value, or off the scale"] for word in ("Pass", "Fail")] == [[[1, 1]], [[4, 0]]]
