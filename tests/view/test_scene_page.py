"""The scene as a page, driven in Chromium."""

import json
import re
import sys
import zlib
from base64 import b64decode
from dataclasses import replace
from html import unescape
from io import BytesIO
from types import SimpleNamespace

import numpy as np
import pytest
from cases import METOCEAN, command, span, write_case
from PIL import Image

from pipespan import OutputError
from pipespan.view import opengl, page, show
from pipespan.view.scene import Scene
from pipespan.view.selection import select


def content(html):
    return json.loads(zlib.decompress(b64decode(re.search(r'type="text/plain">(.*?)<', html)[1])))


def first_view(html):
    held = content(html)
    return held["places"][held["first"][0]]["views"][held["first"][1]]["content"]


@pytest.fixture
def no_opengl(monkeypatch):
    def refuse(window):
        raise OutputError("No OpenGL was found")

    monkeypatch.setattr(opengl, "require_opengl", refuse)


def test_the_command_writes_a_page_with_no_opengl(no_opengl, tmp_path):
    case = write_case(tmp_path, metocean=METOCEAN, spans=[span(25, id="A")])
    code, printed = command("view", case, "--plane", "inline", "--mode", 2, "--html", tmp_path / "new" / "a.html")
    assert (code, printed[:22]) == (0, "Span A: in-line mode 2")
    assert first_view((tmp_path / "new" / "a.html").read_text())["words"]["heading"] == printed.splitlines()[0]
    assert "ends in .html" in command("view", case, "--html", case)[1]


def test_the_page_holds_the_bodies_that_the_window_draws(crossing, monkeypatch):
    monkeypatch.setattr(page, "_MOST_OTHER_SPANS", 0)
    selection = select(crossing)
    html = page.scene_page(selection)
    *sent, axes = first_view(html)["bodies"]
    for packed, body in zip(sent, Scene(selection).bodies(), strict=True):
        points = np.cumsum(packed["points"], axis=1).T * content(html)["grain"]
        assert points == pytest.approx(body.points.reshape(-1, 3), abs=0.002)
    assert axes["kind"] == "lines"
    assert content(html)["note"].startswith(
        f"This page holds 1 of {sum(len(p.spans) for p in crossing.phases.values())} "
    )


def test_what_was_not_solved_gets_a_page_that_says_why(floating):
    assert "floats" in first_view(page.scene_page(select(floating)))["words"]["alerts"]


def test_a_notebook_gets_the_same_page_even_with_no_opengl(no_opengl, survey, monkeypatch):
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=object())))
    monkeypatch.setattr(page, "_MOST_OTHER_SPANS", 0)
    shown = show(survey)
    assert unescape(re.search('srcdoc="([^"]*)"', shown._repr_html_())[1]) == page.scene_page(select(survey))
    assert shown._repr_png_() is None


def test_the_scene_is_drawn_moves_turns_and_zooms_in_chromium(browser, survey, tmp_path):
    def picture():
        address = browser.run("await frame(); return document.getElementById('scene').toDataURL()")
        return np.array(Image.open(BytesIO(b64decode(address.partition(",")[2]))).convert("RGB"), dtype=int)

    def changed(before, after):
        return (np.abs(before - after).max(axis=2) > 60).mean()

    def choose(id, start):
        browser.run(
            f"const list = document.getElementById('{id}');"
            f"list.selectedIndex = [...list.options].findLastIndex((option) => option.text.startsWith('{start}'));"
            "list.dispatchEvent(new Event('change'));"
        )
        return browser.run("return document.querySelector('h1').textContent")

    title = "</script><b>&amp;"
    show(replace(survey, case=replace(survey.case, title=title)), html=tmp_path / "scene.html")
    browser.open(tmp_path / "scene.html")
    browser.until("clock > 0.4")
    browser.run("document.getElementById('pause').click()")
    swung = picture()
    assert changed(swung, picture()) == 0
    assert choose("shape", "Cross-flow 1").startswith("Span S2: cross-flow mode 1")
    first = picture()
    assert 0.1 < (first < 250).any(axis=2).mean() < 0.8
    assert changed(first, swung) > 0.003
    browser.drag((500, 350), (380, 420))
    assert changed(first, picture()) > 0.05
    browser.run("document.getElementById('reset').click()")
    assert changed(first, picture()) == 0
    browser.mouse("Wheel", 550, 350, deltaX=0, deltaY=400)
    browser.until("camera.closer < 1")
    # A notch of 400 shrinks lengths by exp(-0.8), and so areas to a fifth.
    assert (picture() < 250).any(axis=2).mean() / (first < 250).any(axis=2).mean() == pytest.approx(0.2, abs=0.03)
    choose("place", "Span S3")
    frequency = survey.phases["operation"].span("S3").fe.inline_frequencies[1]
    assert re.fullmatch(rf"Span S3: in-line mode 2 of \d+, {frequency:.2f} Hz", choose("shape", "In-line 2"))
    assert browser.run("return document.getElementById('title').textContent") == title
