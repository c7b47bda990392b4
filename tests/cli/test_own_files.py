"""pipespan replaces or removes only what it wrote."""

import errno
import os
import shutil
import signal
from pathlib import Path

import openpyxl
import pytest
from cases import ROOT, command, span, write_case

import pipespan
from pipespan import api
from pipespan.export import ownership
from pipespan.export.ownership import RESULT_FILES, Owner, owner_of

# Written by release 0.1.0, with `pipespan design supports`. The page is cut short.
RELEASED = ROOT / "tests" / "data" / "release-1" / "folder"
SURVEY = "ID,KP start [m],Length [m],Gap [m]\nA,0,12,0.5\n"


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return pipespan.analyse(pipespan.load_case(write_case(tmp_path_factory.mktemp("case"), spans=[span(12)])))


@pytest.fixture(scope="module")
def written(results, tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pipespan.report.html.sections", lambda _: [])
        pipespan.write_results(results, folder)
    return folder


@pytest.fixture
def no_analysis(monkeypatch):
    monkeypatch.setattr(api, "_answer", lambda *_: pytest.fail("the analysis was started"))


def contents(folder="."):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


@pytest.mark.parametrize("words", [["run"], ["design", "span"], ["design", "supports"]])
def test_an_input_called_spans_csv_is_refused_before_the_analysis(words, no_analysis):
    case = write_case(".", {"spans.csv": SURVEY}, survey={"file": "spans.csv"})
    before, (code, text) = contents(), command(*words, case, "--output", ".")
    assert (code, contents()) == (2, before)
    assert "spans.csv: is an input of the case" in text


@pytest.mark.parametrize("name", RESULT_FILES)
def test_a_file_of_the_users_is_never_replaced(name, results, no_analysis):
    Path(name).write_text('{"format": 1, "notes": "a week of work"}')
    case = write_case(".", spans=[span(12)])
    before, (code, text) = contents(), command("run", case, "--output", ".")
    assert (code, contents()) == (2, before)
    assert f"{name}: was not written by pipespan" in text
    with pytest.raises(pipespan.OutputError, match="not written by pipespan"):
        pipespan.write_results(results, ".")
    assert contents() == before


def test_no_report_leaves_the_users_files_and_says_so():
    openpyxl.Workbook().save("results.xlsx")
    Path("report.html").write_text("<!DOCTYPE html><p>On pipespan</p>")
    before, (code, text) = contents(), command("run", write_case(".", spans=[span(12)]), "-o", ".", "--no-report")
    assert code == 0
    assert contents().items() > before.items()
    assert "not of this run: results.xlsx, report.html" in text


@pytest.mark.parametrize("source", ["now", "released"])
def test_its_own_files_are_replaced_and_stale_ones_removed(source, results, written):
    shutil.copytree(written if source == "now" else RELEASED, "out")
    assert [owner_of(Path("out", name)) for name in RESULT_FILES] == [Owner.PIPESPAN] * 5
    pipespan.write_results(results, "out", report=False)
    assert set(contents("out")) & set(RESULT_FILES) == {"results.json", "spans.csv", "model.vtu"}


def test_a_result_that_has_been_edited_is_the_users(results, written):
    shutil.copytree(written, "out")
    book = openpyxl.load_workbook("out/results.xlsx")
    book.active["H1"] = "checked"
    book.save("out/results.xlsx")
    page = Path("out/report.html")
    page.write_bytes(page.read_bytes().replace(b"<main>", b"<main>Checked"))
    before = contents("out")
    pipespan.write_results(results, "out", report=False)
    assert contents("out") == before
    table = Path("out/spans.csv")
    table.write_bytes(table.read_bytes().replace(b"\r\n", b"\n"))
    assert owner_of(table) is Owner.PIPESPAN
    table.write_bytes(table.read_bytes().rstrip() + b" See the video.\n")
    with pytest.raises(pipespan.OutputError, match=r"spans.csv: has been edited(.|\n)*report.html: has been edited"):
        pipespan.write_results(results, "out")


def test_an_earlier_result_that_is_now_an_input_is_kept_from_any_folder(written, monkeypatch):
    shutil.copytree(written, "out")
    case = write_case(".", survey={"file": "out/spans.csv", "columns": {"depth": "depth_m", "gap": "gap_m"}})
    found = pipespan.analyse(pipespan.load_case(case))
    monkeypatch.chdir("out")
    with pytest.raises(pipespan.OutputError, match="is an input"):
        pipespan.write_results(found, ".", report=False)


def test_a_scene_replaces_an_earlier_scene_but_no_other_page():
    case = write_case(".", spans=[span(12)])
    assert [command("view", case, "--html", "scene.html")[0] for _ in range(2)] == [0, 0]
    shutil.copy(RELEASED / "report.html", ".")
    before, (code, text) = contents(), command("view", case, "--html", "report.html")
    assert (code, contents()) == (2, before)
    assert "is not a scene" in text


def design(*options):
    shutil.copy(RELEASED.parent / "long-span.toml", ".")
    return command("design", "supports", "long-span.toml", "--no-report", "-o", "out", *options)


def test_a_designed_case_is_replaced_until_it_is_edited():
    target = Path("out/long-span-supported.toml")
    assert design()[0] == design("--set", "spans.A.length=36 m")[0] == 0
    assert pipespan.load_case(target).spans[0].length == 36
    for edited in (target.read_text() + "# checked\n", target.read_text().replace("120 m", "110 m")):
        target.write_text(edited)
        before, (code, text) = contents("out"), design()
        assert (code, contents("out")) == (2, before)
        assert "long-span-supported.toml: has been edited" in text
    for name, words in (("other.toml", "not written by pipespan"), ("out/results.json", "one of the result files")):
        Path("other.toml").write_text("title = 'another case'")
        assert words in design("--new-case", name)[1]


def test_a_designed_case_of_the_release_is_kept_beside_the_new_one():
    shutil.copytree(RELEASED, "out")
    target = Path("out/long-span-supported.toml")
    target.write_text(earlier := target.read_text() + "# checked\n")
    code, text = design()
    assert (code, owner_of(target)) == (0, Owner.PIPESPAN)
    assert Path("out/long-span-supported-earlier.toml").read_text() == earlier
    assert "kept as long-span-supported-earlier.toml" in text


def test_a_case_made_from_a_sealed_one_has_one_seal():
    ownership.sealing(lambda path: path.write_text("a = 1"))(Path("sealed.toml"))
    assert ownership.unsealed(Path("sealed.toml").read_text()) == "a = 1\n"


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize("through", ["command", "library"])
def test_sigterm_leaves_no_scratch_folder_and_the_earlier_results_whole(through, results, written, monkeypatch):
    def terminated(_, path):
        path.write_text("half")
        assert signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL
        signal.raise_signal(signal.SIGTERM)

    shutil.copytree(written, "out")
    monkeypatch.setattr(api, "write_spans_csv", terminated)
    if through == "command":
        assert command("run", write_case(".", spans=[span(9)]), "-o", "out", "--no-report")[0] == 143
    else:
        with pytest.raises(SystemExit, match="143"):
            pipespan.write_results(results, "out", report=False)
    assert (contents("out"), len(list(Path("out").iterdir()))) == (contents(written), 5)
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (MemoryError("Unable to allocate 9 GiB"), "not enough memory"),
        (OSError(errno.ENOMEM, "Cannot allocate memory"), "not enough memory"),
        (ImportError("libvtk.so: failed to map segment from shared object"), "not enough memory"),
        (ImportError("No module named 'scipy'"), "cannot be loaded (No module named 'scipy')"),
    ],
)
def test_a_fault_of_the_machine_is_a_message(fault, words, monkeypatch):
    def fail(*_):
        raise fault

    monkeypatch.setattr(api, "_assess", fail)
    code, text = command("run", write_case(".", spans=[span(9)]))
    assert code == 2
    assert words in text
