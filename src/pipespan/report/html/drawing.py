"""Has workers draw the report's pictures, while the main process writes the other files."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from pipespan.display import Display
from pipespan.files import Writer
from pipespan.parallel import Workers
from pipespan.report.blocks import Chart
from pipespan.report.contents import sections
from pipespan.report.html import page
from pipespan.results.case import Results
from pipespan.transport import parcel

_SECONDS_TO_DRAW = 0.3
# A chart that holds more objects than this is drawn sooner than it is sent.
_MOST_PARTS = 3_000


@contextmanager
def report_writer(results: Results, workers: Workers) -> Iterator[Writer]:
    """What writes report.html. The same results give the same bytes, whoever draws the pictures."""
    parts = sections(results)
    charts = list(enumerate((block for part in parts for block in part.blocks if isinstance(block, Chart)), 1))
    sharing = workers.will_share(_SECONDS_TO_DRAW * len(charts))
    sent = {number: chart for number, chart in charts if sharing and parcel(chart, _MOST_PARTS)}
    draw = partial(_draw, Display(results.case.units))
    with workers.started(draw, list(sent.items())) as pending:

        def write(path: Path) -> None:
            drawn = {number: draw((number, chart)) for number, chart in charts if number not in sent}
            drawn |= zip(sent, pending, strict=True)
            text = page(results, parts, signed=True, draw=lambda _chart, _display, number: drawn[number])
            path.write_text(text, encoding="utf-8", newline="\n")

        yield write


def _draw(display: Display, numbered: tuple[int, Chart]) -> str:
    from pipespan.report.html.pictures import picture

    return picture(numbered[1], display, numbered[0])
