"""Has workers draw a page's pictures, while the main process does other work."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from pipespan.display import Display
from pipespan.parallel import Workers
from pipespan.report.blocks import Chart, Section
from pipespan.transport import parcel

_SECONDS_TO_DRAW = 0.3
# A chart that holds more objects than this is drawn sooner than it is sent.
_MOST_PARTS = 5_000


@contextmanager
def pictures_of(parts: Sequence[Section], display: Display, workers: Workers) -> Iterator[Callable[[], dict[int, str]]]:
    """What fetches the pictures, by the numbers of their figures."""
    charts = list(enumerate((block for part in parts for block in part.blocks if isinstance(block, Chart)), 1))
    sharing = workers.will_share(_SECONDS_TO_DRAW * len(charts))
    sent = {number: chart for number, chart in charts if sharing and parcel(chart, _MOST_PARTS)}
    with workers.started(partial(draw, display), list(sent.items())) as pending:

        def fetch() -> dict[int, str]:
            here = {number: draw(display, (number, chart)) for number, chart in charts if number not in sent}
            return here | dict(zip(sent, pending, strict=True))

        yield fetch


def draw(display: Display, numbered: tuple[int, Chart]) -> str:
    """The picture of a figure. Only a process that draws imports matplotlib."""
    from pipespan.report.html.pictures import picture

    return picture(numbered[1], display, numbered[0])
