"""[support_design]."""

from typing import Annotated

from pipespan.inputs.case.context import Context
from pipespan.inputs.case.keys import Height, Name, Number, Quantity, Table, key
from pipespan.inputs.case.route import Stiffness
from pipespan.model.case import Case
from pipespan.model.supports import SupportDesignSpec


class SupportDesignKeys(Table):
    """The supports that `pipespan design supports` may use. It needs no table to run."""

    width: Annotated[float, Quantity("m", "0 m", "10 m")] | None = key(
        None, "Of each support, along the pipe. Default: 0.5 m."
    )
    stiffness: Stiffness | None = key(
        None, "Vertical, of a support with the soil under it. Default: 10,000 kN/m, a grout bag on soft clay."
    )
    lateral_stiffness: Stiffness | None = key(None, "Across and along the pipe. Default: half the vertical stiffness.")
    greatest_height: Annotated[float, Quantity("m", "0.05 m", "30 m")] | None = key(
        None, "The tallest support that can be built: the gap plus the lift. Default: 2.5 m."
    )
    greatest_lift: Height | None = key(
        None, 'How far the pipe may be raised; "0 m" forbids lifting. Default: up to the level of its shoulders.'
    )
    most_per_span: int | None = key(None, "The most supports under one span. Default: 12.", ge=1, le=50, strict=True)
    fitted_in: Name | None = key(None, "The phase in which they are fitted. Default: the first that needs them.")
    friction: Number | None = key(
        None, "Between a support and the pipe. Default: stability.support_friction, or else 0.5.", ge=0, le=3
    )
    clamps: bool = key(
        True, "Whether the pipe may be fastened to a support that would not hold it otherwise.", strict=True
    )


class SupportDesignTables(Table):
    """The table of the support design."""

    support_design: SupportDesignKeys | None = key(None, "The supports that a design may use.")


def build_support_design(keys: SupportDesignTables, case: Case, context: Context) -> SupportDesignSpec | None:
    """The search's settings, if the case gives any."""
    table = keys.support_design
    if table is None:
        return None
    if table.fitted_in is not None:
        context.require_known("support_design.fitted_in", table.fitted_in, [phase.name for phase in case.phases])
    return SupportDesignSpec(**{name: value for name, value in table.fields().items() if value is not None})
