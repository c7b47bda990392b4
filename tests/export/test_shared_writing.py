"""Other processes may write a part of the output, and that must not show."""

import os
import time
from contextlib import closing

import pytest

from pipespan.display import Display
from pipespan.export.aside import CAN_FORK, Aside
from pipespan.parallel import Workers
from pipespan.report.blocks import Chart, Section, Text
from pipespan.report.html import drawing

needs_fork = pytest.mark.skipif(not CAN_FORK, reason="needs fork")


def test_pictures_keep_their_numbers_whoever_draws_them(monkeypatch):
    monkeypatch.setattr(drawing, "draw", lambda _, numbered: (numbered[1].caption, os.getpid()))
    charts = [Chart(caption, abs if caption != "b" else lambda *_: None) for caption in "abc"]
    parts = [Section("", [Text(""), charts[0]]), Section("", charts[1:])]
    with drawing.pictures_of(parts, Display(), Workers(2)) as fetch:
        drawn = {number: (caption, process == os.getpid()) for number, (caption, process) in fetch().items()}
    assert drawn == {1: ("a", False), 2: ("b", True), 3: ("c", False)}


@needs_fork
def test_a_started_file_is_written_by_another_process(tmp_path):
    with closing(Aside(lambda path: path.write_text(str(os.getppid())))) as writer:
        writer.start(tmp_path / "a")
        writer(tmp_path / "a")
    assert int((tmp_path / "a").read_text()) == os.getpid()


def test_an_error_in_a_started_file_is_raised_here(tmp_path):
    with closing(Aside(lambda path: path.write_text(""))) as writer:
        writer.start(tmp_path / "absent" / "a")
        with pytest.raises(FileNotFoundError):
            writer(tmp_path / "absent" / "a")


@needs_fork
def test_a_started_file_that_is_given_up_leaves_no_process(tmp_path):
    with closing(Aside(lambda _: time.sleep(60))) as writer:
        writer.start(tmp_path / "a")
        child = writer._child
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)
