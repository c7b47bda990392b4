"""[crossing_design]."""

from typing import Annotated

from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import REQUIRED, Name, Number, Quantity, Table, key
from pipespan.model.case import Case
from pipespan.model.crossing import CrossingSpec

Spacing = Annotated[float, Quantity("m", "1 m", "100 m")]


class CrossingKeys(Table):
    """What `pipespan design crossing` may choose from."""

    heights: tuple[Annotated[float, Quantity("m", "50 mm", "5 m")], ...] = key(
        REQUIRED, "The heights of support that can be had.", min_length=1, max_length=20
    )
    foundations: tuple[Name, ...] | None = key(
        None, "The kinds of support to choose from; each crossing gets one kind. Default: all.", min_length=1
    )
    crossed: tuple[Name, ...] | None = key(None, "The ids of the lines to design for. Default: all.", min_length=1)
    most_supports: int = key(8, "At one crossing. They stand in mirrored pairs.", ge=2, le=12, strict=True)
    least_spacing: Spacing = key("4 m", "Between the centres of supports. Slabs never overlap, whatever it is.")
    greatest_spacing: Spacing = key("40 m", "Between the centres of supports.")
    standoff: Annotated[float, Quantity("m", "0 m", "30 m")] = key(
        "1 m", "From a slab's edge to a crossed line's side."
    )
    support_width: Annotated[float, Quantity("m", "0 m", "50 m")] | None = key(
        None, "On which the pipe can rest. Default: the thickness of the foundation's wall."
    )
    least_reaction: Annotated[float, Quantity("N", "0.01 kN", "1000 kN")] = key(
        "1 kN", "What each support must carry in every phase."
    )
    height_tolerance: Annotated[float, Quantity("m", "0 mm", "500 mm")] = key(
        "25 mm", "Tried on the answer, both ways."
    )
    position_tolerance: Annotated[float, Quantity("m", "0 m", "5 m")] = key("0.5 m", "Tried on the answer, both ways.")
    hold_tolerances: bool = key(
        True, "Whether the search looks for a layout that passes within the tolerances. No other can pass.", strict=True
    )
    support_friction: Number | None = key(None, "The `friction` of each support.", ge=0, le=3)
    clamps: bool = key(
        True, "Whether the pipe may be fastened to supports that would not hold it otherwise.", strict=True
    )


class CrossingTables(Table):
    """The table of the crossing layout."""

    crossing_design: CrossingKeys | None = key(None, "What `pipespan design crossing` may choose from.")


def build_crossing(keys: CrossingTables, case: Case, context: Context) -> CrossingSpec | None:
    """The choices, checked against the case's foundations and crossed lines."""
    table = keys.crossing_design
    if table is None:
        return None
    kinds, lines = case.foundations or {}, [line.id for line in case.crossed]
    if not lines:
        raise context.error("crossing_design", "needs a line to cross. Add [[crossed]] with kp and outer_diameter.")
    if not kinds:
        raise context.error("crossing_design", "needs a kind of support. Add [[foundations]] with its dimensions.")
    for place, names, known in (("foundations", table.foundations, list(kinds)), ("crossed", table.crossed, lines)):
        for name in names or ():
            context.require_known(f"crossing_design.{place}", name, known)
    chosen = tuple(dict.fromkeys(table.foundations or kinds))
    if table.greatest_spacing < max(table.least_spacing, *(kinds[name].width for name in chosen)):
        raise context.error("crossing_design.greatest_spacing", "is less than least_spacing, or than a slab's width.")
    if table.support_width is None:
        context.assume("crossing_design.support_width", "the thickness of the foundation's wall")
    elif table.support_width > min(kinds[name].width for name in chosen):
        raise context.error("crossing_design.support_width", "is more than the width of a foundation.")
    if table.height_tolerance >= min(table.heights):
        raise context.error("crossing_design.height_tolerance", "must be less than the least of the heights.")
    heights = tuple(sorted({round(height, 6) for height in table.heights}))
    return CrossingSpec(**table.fields(heights=heights, foundations=chosen, crossed=table.crossed or tuple(lines)))
