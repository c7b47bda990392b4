"""What the searches by finite elements share."""

from dataclasses import replace

from pipespan.model.case import Case


def without_closed_forms(case: Case) -> Case:
    """The case for the runs of a search. It reads the finite elements alone, so the closed forms would be wasted."""
    return replace(case, analysis=replace(case.analysis, closed_forms=False))
