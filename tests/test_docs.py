"""Every command and snippet in the docs runs and prints what is shown, and the reference pages are up to date."""

import re
import runpy
import shlex
import shutil
import tomllib

import jsonschema
import pytest
from cases import MODELS, ROOT, command

from pipespan.errors import OutputError
from pipespan.inputs.schema import json_schema
from pipespan.view.opengl import require_opengl

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = sorted((ROOT / "examples").glob("*.py"))

NO_SEARCH = "--set allowable_span.enabled=false"
ONE_PHASE = "--set phases.installation= --set phases.flooded= --set phases.hydrotest="
# Options that are added to a command which holds these words. They cut its case down, or leave out work that the page
# does not show. Each feature has its own tests at full size.
QUICKER = {
    "run models/java-sea-survey.toml": f"{NO_SEARCH} --no-report",
    "run models/java-sea-fatigue.toml": f"{NO_SEARCH} --set 'survey.where={{ ID = \"FS134\" }}'",
    "run models/tuban-reliability.toml": "--set reliability.samples=1000 --set reliability.concrete_thicknesses=",
    "run models/hot-line-crossing.toml": f"{NO_SEARCH} --set route.shutdowns=0",
    "run models/mila-crossing.toml": NO_SEARCH,
    "run models/shore-approach.toml": NO_SEARCH,
    "run models/single-span.toml": NO_SEARCH,
    "run models/tutorial.toml --set": NO_SEARCH,
    "run my-": NO_SEARCH,
    "-supported.toml": NO_SEARCH,
    "design span": f"{ONE_PHASE} --set 'allowable_span.greatest_length=8 m'",
    "design crossing": "--set 'crossing_design.heights=[\"0.7 m\"]' --set crossing_design.most_supports=2 "
    "--set 'crossing_design.height_tolerance=0 mm' --set 'crossing_design.position_tolerance=0 m'",
    "design concrete": "--set 'concrete_design.densities=[\"190 lb/ft^3\"]'",
    "design supports": "--no-report",
    "sweep models/single-span.toml": f"{ONE_PHASE} --no-report",
    "sweep models/interacting-spans.toml": "--set phases.installation= --set spans.B= --set spans.C=",
    "view models/single-span.toml": ONE_PHASE,
}


def blocks(page, *languages):
    found = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    return [(language, text) for language, text in found if language in languages]


def pages_with(*languages):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, *languages)], ids=lambda page: page.name
    )


def skip_without_opengl():
    try:
        require_opengl(window=False)
    except OutputError as error:
        pytest.skip(str(error))


def run_commands(text):
    """What a block's commands print. Installing and testing are left to CI, and a script only has to exist."""
    printed = ""
    for line in text.replace("\\\n", "").replace("&&", "\n").splitlines():
        program, *words = shlex.split(line, comments=True) or [""]
        if program.endswith("pipespan"):
            quicker = " ".join(options for part, options in QUICKER.items() if part in line)
            code, more = command(*words, *shlex.split(quicker))
            assert code == 0, more
            printed += more
        elif program == "python" and words[0].endswith(".py"):
            assert (ROOT / words[0]).is_file()
    return printed


def words_of(text):
    """The text without its layout, which depends on the terminal."""
    return " ".join(text.replace("─", "").split())


@pages_with("sh", "python")
def test_commands_and_snippets_run(page, tmp_path, monkeypatch):
    shutil.copytree(MODELS, tmp_path / "models")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "120")
    names, printed = {}, ""
    for language, text in blocks(page, "sh", "python", "output"):
        if re.search(r"pipespan( view|\.show).*screenshot", text):
            skip_without_opengl()
        if language == "python":
            exec(text, names)
        elif language == "sh":
            printed = run_commands(text)
        else:
            missing = [part for part in text.split("...\n") if words_of(part) not in words_of(printed)]
            assert missing == [], f"{page.name} is out of date. The command prints:\n{printed}"


def test_every_way_to_be_quicker_is_used():
    commands = "".join(text for page in PAGES for _, text in blocks(page, "sh"))
    assert [part for part in QUICKER if part not in commands] == []


def test_the_tutorial_shows_its_files_whole():
    page = ROOT / "docs" / "tutorial.md"
    case = tomllib.loads((MODELS / "tutorial.toml").read_text(encoding="utf-8"))
    del case["title"]
    assert tomllib.loads("".join(text for _, text in blocks(page, "toml"))) == case
    assert blocks(page, "csv") == [("csv", (MODELS / case["survey"]["file"]).read_text(encoding="utf-8"))]


def without_required(node):
    if isinstance(node, dict):
        return {key: without_required(value) for key, value in node.items() if key != "required"}
    return [without_required(item) for item in node] if isinstance(node, list) else node


@pytest.fixture(scope="module")
def validator():
    return jsonschema.Draft202012Validator(without_required(json_schema()))


@pages_with("toml")
def test_case_snippets_use_real_keys(page, validator):
    for _, text in blocks(page, "toml"):
        assert [error.message for error in validator.iter_errors(tomllib.loads(text))] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_page_of_examples_lists_every_model():
    page = (ROOT / "docs" / "examples.md").read_text(encoding="utf-8")
    assert [model.name for model in MODELS.glob("*.toml") if f"| `{model.name}` |" not in page] == []


def test_the_case_reference_covers_every_key_and_coefficient():
    for page, text in runpy.run_path(str(ROOT / "docs" / "make_reference.py"))["pages"]():
        assert page.read_text(encoding="utf-8") == text, "run: python docs/make_reference.py"


@pytest.mark.parametrize("script", EXAMPLES, ids=lambda script: script.name)
def test_examples_run(script, capsys):
    runpy.run_path(str(script))
    assert " Hz" in capsys.readouterr().out
