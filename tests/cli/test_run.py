import csv
import errno
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from cases import METOCEAN, MODELS, command, operation, span, write_case

import pipespan
from pipespan import api
from pipespan.display import Display
from pipespan.report import terminal
from pipespan.report.blocks import Column, Table
from pipespan.verification import comparison

# What a run of one span does not ask for.
UNASKED = [
    *(f"pipespan.design.{name}" for name in ("concrete", "crossing", "supports", "wall")),
    *(f"pipespan.assessment.{name}" for name in ("foundations.checks", "stability.assess", "wall")),
    "pipespan.risk.assess",
]


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*options, spans=None, **tables):
    case = write_case(".", metocean=METOCEAN, spans=spans or [span(15)], **tables)
    return command("run", case, "--no-report", *options)


def contents(folder="case-results"):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_the_summary_leads_with_the_answer_and_lists_the_worst_span_first():
    code, text = run(spans=[span(36, id="bad"), span(15, 300, id="good"), span(50, 600, id="worse")])
    assert code == 0
    assert text.splitlines()[1:3] == ["Verdict: fail", 'Phase "operation": 1 of 3 spans passes, 2 fail.']
    assert text.index("worse") < text.index("bad")
    assert "needs a fatigue analysis" in text
    assert set(contents()) == {"results.json", "spans.csv", "model.vtu"}


def test_exit_codes():
    assert run("--strict")[0] == 0
    assert run("--strict", spans=[span(50)])[0] == 1
    assert run("--strict", phases=operation(effective_axial_force=None, pressure=None))[0] == 1
    assert run(soil={"type": "mud"})[0] == 2
    assert command("run", "absent.toml")[0] == 2
    assert run("--jobs", "0")[0] == 2
    crushed = operation(effective_axial_force="-1500 kN")
    assert run(spans=[span(70), span(8, 500)], phases=crushed)[0] == 0
    assert run(spans=[span(70)], phases=crushed)[0] == 3


def test_a_buckled_span_is_stored_with_nulls_and_a_reason():
    run(spans=[span(70)], phases=operation(effective_axial_force="-1500 kN"))
    stored = json.loads(contents()["results.json"], parse_constant=pytest.fail)["phases"]["operation"]["spans"][0]
    assert (stored["verdict"], stored["fe"]["deflection_m"], stored["fe"]["inline_Hz"]) == ("fail", None, [])
    assert "buckles" in stored["fe"]["reason"]
    assert "past buckling" in stored["dnv"]["reason"]


def test_two_runs_give_the_same_files_on_any_number_of_processes():
    for folder, jobs in (("one", 1), ("two", 2)):
        command("run", MODELS / "interacting-spans.toml", "--no-report", "--output", folder, "--jobs", jobs)
    assert contents("one") == contents("two")


def test_users_text_stays_text():
    names = ["=1+1", "[red]x[/red]", "<b>", "-3 :smile:"]
    _, text = run(title="[bold]\x1b[2J", spans=[span(40, 300 * i, id=name) for i, name in enumerate(names)])
    assert text.startswith("[bold]\\x1b[2J")
    assert all(name in text for name in names)
    with Path("case-results/spans.csv").open(encoding="utf-8-sig") as file:
        assert [row["id"] for row in csv.DictReader(file)] == ["'=1+1", "[red]x[/red]", "<b>", "'-3 :smile:"]


def test_an_overridden_coefficient_is_used_and_recorded():
    def stored(**tables):
        run(spans=[span(60)], **tables)
        data = pipespan.read_results("case-results/results.json")
        moment = data["phases"]["operation"]["spans"][0]["fe"]["checks"]["local_buckling"]["values"]["M_IL_Nm"]
        return moment, next(entry for entry in data["unconfirmed"] if entry["name"] == "uls_gamma_s")["overridden"]

    (usual, flagged), (lowered, overridden) = stored(), stored(coefficients={"uls_gamma_s": 1})
    assert (usual / lowered, flagged, overridden) == (pytest.approx(1.3), False, True)


@pytest.mark.parametrize(
    ("fault", "code", "words"),
    [
        (OSError(errno.ENOSPC, "full"), 2, "no room on the disk"),
        (OSError(errno.EROFS, "read-only"), 2, "read-only"),
        (KeyboardInterrupt(), 130, "Interrupted"),
    ],
)
def test_a_fault_while_writing_leaves_earlier_results_whole(fault, code, words, monkeypatch):
    def fail(_, path):
        path.write_text("half")
        raise fault

    run()
    before = contents()
    monkeypatch.setattr(api, "write_spans_csv", fail)
    outcome = run(spans=[span(20)])
    assert (outcome[0], contents()) == (code, before)
    assert words in outcome[1]


def test_a_file_that_cannot_be_replaced_rolls_the_others_back(monkeypatch):
    run()
    before, replace = contents(), Path.replace

    def locked(path, target):
        if path.name == "model.vtu" and path.parent.name == "case-results":
            raise PermissionError(errno.EACCES, "in use")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    code, text = run(spans=[span(20)])
    assert (code, contents()) == (2, before)
    assert "model.vtu: is open in another program" in text


def test_a_workbook_that_is_open_elsewhere_is_not_touched():
    run()
    for name in ("results.xlsx", "~$results.xlsx"):
        Path("case-results", name).write_text("open")
    before, (code, text) = contents(), run(spans=[span(20)])
    assert (code, contents()) == (2, before)
    assert "results.xlsx: is open in another program" in text


def test_an_output_folder_that_is_a_file_is_refused():
    code, text = run("--output", "case.toml")
    assert code == 2
    assert "case.toml: cannot be written" in text


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_ends_a_real_run_with_a_message():
    script = (
        "import signal, pipespan.api as api\n"
        "api.assess_with_foundations = lambda *_: signal.raise_signal(signal.SIGINT)\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from pipespan.cli import main; main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "run", MODELS / "single-span.toml"], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (
        128 + signal.SIGINT,
        "Interrupted. Earlier results are left as they were.\n",
    )


@pytest.mark.parametrize("kind", ["span", "survey", "route", "crossing", "stability"])
def test_each_starting_case_runs_as_it_is_and_is_never_overwritten(kind):
    assert command("init", kind, "sub/my case.toml")[0] == 0
    code, text = command("run", "sub/my case.toml", "--no-report")
    assert code == 0
    assert text.splitlines()[1] in ("Verdict: pass", "Verdict: fail")
    assert command("init", kind, "sub/my case.toml")[0] == 2


def test_verify_exits_with_1_on_a_miss(monkeypatch):
    miss = comparison.Comparison("Beam", "deflection", "mm", 1.006, 1.0)
    monkeypatch.setattr("pipespan.verification.PROBLEMS", [lambda: [miss]])
    code, text = command("verify")
    assert (code, text.splitlines()[0]) == (1, "0 of 1 comparisons are within their limits.")


@pytest.mark.parametrize(
    ("words", "unloaded"),
    [
        (["--help"], ["numpy", "pydantic"]),
        (["run", MODELS / "single-span.toml", "--no-report"], ["vtkmodules", "sympy", "matplotlib", *UNASKED]),
    ],
)
def test_commands_load_nothing_heavy_that_they_do_not_need(words, unloaded):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "pipespan", *words], capture_output=True, text=True, check=True
    )
    assert {line.split("|")[-1].strip() for line in done.stderr.splitlines()} & {"typer", *unloaded} == {"typer"}


def test_results_of_a_later_format_are_refused():
    Path("later.json").write_text('{"format": 99}')
    with pytest.raises(pipespan.InputError, match="Upgrade pipespan"):
        pipespan.read_results("later.json")


def test_results_are_written_although_the_reader_of_the_summary_has_gone():
    words = [sys.executable, "-m", "pipespan", "run", write_case(".", spans=[span(9)]), "--no-report"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
    assert "results.json" in contents()


def test_a_wide_table_keeps_its_words_whole_in_a_narrow_terminal(monkeypatch, capsys):
    monkeypatch.setattr(terminal, "_PIPED_WIDTH", 60)
    words = [f"installation{number}" for number in range(7)]
    terminal.print_blocks([Table("", [Column("Verdict")] * 7, [words])], Display())
    printed = capsys.readouterr().out
    assert set(words) < set(printed.split())
    assert max(map(len, printed.splitlines())) <= 60
