"""A new pipe is laid empty unless the case says otherwise, so a design must serve then too."""

from dataclasses import replace

from pipespan.model.case import Case
from pipespan.model.phase import Phase

_TEMPORARY_STORM = 10


def laid_empty(case: Case) -> Case:
    """The case with an installation phase before its own, if it lists none."""
    if any(phase.kind == "installation" for phase in case.phases):
        return case
    first, name = case.phases[0], "laid empty"
    while any(phase.name == name for phase in case.phases):
        name += " first"
    storm = min(_TEMPORARY_STORM, max(phase.storm for phase in case.phases))
    empty = Phase(name, "installation", 0.0, 0.0, case.sea.temperature, first.safety_class, storm)
    return replace(case, phases=(replace(empty, lateral_friction=first.lateral_friction), *case.phases))


def added_phase(case: Case, designed: Case, design: str) -> tuple[str, ...]:
    """The warning that a design was made for a phase which the case lacks, if it was."""
    if len(designed.phases) == len(case.phases):
        return ()
    return (
        f'The case has no installation phase, so {design} must also serve in phase "{designed.phases[0].name}", which '
        "was added. If the pipe is laid otherwise, list an installation phase with its own contents and storm.",
    )
