import os
import shutil
import subprocess
import sys
import time
from io import BytesIO
from types import SimpleNamespace

import numpy as np
import pytest
from cases import MODELS, command
from PIL import Image

from pipespan import InputError, OutputError
from pipespan.view import offscreen, show

CASE = str(MODELS / "single-span.toml")
COMMAND = [sys.executable, "-m", "pipespan", "view", CASE]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="displays and libraries are arranged as on Linux")


def test_the_command_writes_a_picture_and_an_animation(opengl, tmp_path):
    png, gif = tmp_path / "new" / "a.png", tmp_path / "a.gif"
    options = ["--phase", "flooded", "--plane", "inline", "--mode", "2"]
    code, printed = command("view", CASE, *options, "--screenshot", png, "--animate", gif)
    assert code == 0, printed
    assert "Span A: in-line mode 2" in printed
    assert "Phase: flooded" in printed
    with Image.open(png) as still, Image.open(gif) as film:
        assert (still.size, film.size, film.n_frames, film.info["loop"]) == ((1280, 720), (1280, 720), 24, 0)
        first = np.array(film.convert("RGB"), dtype=int)
        film.seek(12)
        assert np.abs(first - np.array(still)).mean() < 3
        assert (np.abs(first - np.array(film.convert("RGB"))).max(axis=2) > 60).mean() > 0.01


def test_what_a_notebook_gets_still_has_a_picture_and_an_animation(opengl, survey, monkeypatch):
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=object())))
    monkeypatch.setattr(offscreen, "_FRAMES", 4)
    picture = show(survey)
    assert Image.open(BytesIO(picture._repr_png_())).format == "PNG"
    assert picture.gif.startswith(b"GIF8")


def test_a_file_of_another_kind_is_not_replaced(survey, tmp_path):
    (tmp_path / "case.toml").write_text("kept")
    with pytest.raises(InputError, match=r"ends in \.png"):
        show(survey, screenshot=tmp_path / "case.toml")
    assert (tmp_path / "case.toml").read_text() == "kept"


def test_importing_the_viewer_loads_nothing_heavy():
    code = (
        "import sys, pipespan.view, pipespan.cli; print(sorted({'vtkmodules', 'pyvista', 'numpy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@on_linux
def test_with_no_display_it_says_what_to_do(survey, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    with pytest.raises(OutputError, match=r"no display.*--screenshot"):
        show(survey)


@on_linux
def test_with_no_opengl_it_says_what_to_install(tmp_path):
    # The loader stops at an empty file of a library's name.
    for name in ("EGL.so.1", "EGL.so", "GL.so.1", "GL.so", "OSMesa.so.8", "OSMesa.so.6", "OSMesa.so"):
        (tmp_path / f"lib{name}").touch()
    bare = os.environ | {"LD_LIBRARY_PATH": str(tmp_path), "DISPLAY": ""}
    done = subprocess.run([*COMMAND, "--screenshot", tmp_path / "a.png"], env=bare, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "apt-get install libosmesa6" in done.stderr
    assert not (tmp_path / "a.png").exists()


@pytest.fixture
def display():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Xvfb and xdotool")
    # Without -noreset the server restarts after each screen grab, and turns away a viewer that connects just then.
    words = ["Xvfb", "-noreset", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x720x24"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


@on_linux
def test_the_window_moves_answers_keys_and_closes(display):
    from PIL import ImageGrab

    def send(*words):
        subprocess.run(["xdotool", *words], env=environment, check=True, timeout=60, capture_output=True)

    def changed(box, before):
        for _ in range(600):
            assert viewer.poll() is None, viewer.stderr.read()
            now = np.array(ImageGrab.grab(box, xdisplay=display))
            if now.std() > 0 and not np.array_equal(now, before):
                return now
            time.sleep(0.1)
        pytest.fail("the window did not change")

    environment, heading, pipe = os.environ | {"DISPLAY": display}, (0, 35, 700, 70), (500, 130, 800, 400)
    with subprocess.Popen(COMMAND, env=environment, stderr=subprocess.PIPE, text=True) as viewer:
        try:
            first = changed(heading, None)
            changed(pipe, changed(pipe, None))
            send("mousemove", "600", "400", "key", "Up")
            changed(heading, first)
            send("key", "q")
            assert (viewer.wait(60), viewer.stderr.read()) == (0, "")
        finally:
            viewer.kill()
