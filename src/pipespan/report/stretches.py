"""How the stretches of the stability checks are named in tables and laid out in charts."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.display import Display
from pipespan.model.stability import Stretch
from pipespan.report.blocks import Cell, Column, Text, Tone
from pipespan.wording import kp_text, listing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLUMNS = (Column("Zone"), Column("From KP", "km", 2), Column("To KP", "km", 2), Column("Depth", "m", 1))


def cells(stretch: Stretch) -> list[Cell]:
    """A stretch under COLUMNS."""
    sizes = (stretch.kp_start, stretch.kp_end, stretch.depth)
    return [stretch.name, *(size if math.isfinite(size) else None for size in sizes)]


def label(stretch: Stretch) -> str:
    """A stretch, in words."""
    ends = (("from", stretch.kp_start), ("to", stretch.kp_end))
    words = [f"{word} {kp_text(kp, 2)}" for word, kp in ends if math.isfinite(kp)]
    return " ".join([f'zone "{stretch.name}"' if stretch.zone else "the line", *words])


def grouped(remarks: Iterable[tuple[Stretch, str]], tone: Tone = "plain") -> list[Text]:
    """Each remark once, after the stretches that it applies to, with neighbours joined. Stretches come in order."""
    runs: dict[str, list[Stretch]] = defaultdict(list)
    for stretch, remark in remarks:
        found, start = runs[remark], stretch.kp_start
        if found and found[-1].zone == stretch.zone and found[-1].kp_end >= start:
            start = found.pop().kp_start
        found.append(replace(stretch, kp_start=start))
    places = {remark: listing([label(run) for run in found]) for remark, found in runs.items()}
    return [Text(f"{where[0].upper()}{where[1:]}: {remark}.", tone) for remark, where in places.items()]


def along_route(axes: "Axes", stretches: Sequence[Stretch], display: Display) -> Floats:
    """Sets up the horizontal axis, and gives each stretch's two ends on it: by KP, or by number if an end is open."""
    ends = intervals.of(stretches)
    if np.isfinite(ends).all():
        axes.set_xlabel(display.heading("KP", "km"))
        ends = display.scale(ends, "km")
    else:
        ends = np.arange(len(stretches))[:, None] + np.array([-0.5, 0.5])
        axes.set_xticks(range(len(stretches)), [stretch.name for stretch in stretches], parse_math=False)
        axes.set_xlabel("Zone")
    axes.set_xlim(ends.min(), ends.max())
    return ends


def steps(axes: "Axes", ends: Floats, values: Sequence[float | None] | Floats, **style: object) -> None:
    """A level over each stretch, with a break where there is no value."""
    axes.plot(ends.ravel(), np.repeat(np.array(values, dtype=float), 2), **style)  # type: ignore[arg-type]
