"""The line's sections and loads in results.json."""

import math
from collections.abc import Sequence

from pipespan.export.document.checks import Entry
from pipespan.model import along
from pipespan.results.case import Results


def add_to(document: Entry, results: Results) -> None:
    """Add each stretch of one pipe and each load, if the case has any."""
    case = results.case
    if case.sections:
        document["sections"] = [
            {
                **dict(zip(("kp_start_m", "kp_end_m"), extents_entry([(start, end)])[0], strict=True)),
                "outer_diameter_m": pipe.outer_diameter,
                "wall_thickness_m": pipe.wall_thickness,
                "wall_lost_m": pipe.wall_lost,
                "grade": pipe.grade,
                "scf": pipe.scf,
                "phases": {
                    one.phase.name: {
                        "diameter_m": one.diameter,
                        "submerged_weight_N_per_m": one.submerged_weight,
                        "bending_stiffness_Nm2": one.bending_stiffness,
                    }
                    for one in map(along.of_pipe(case, pipe).section, case.phases)
                },
            }
            for start, end, pipe in along.on_the_line(case)
        ]
    if case.loads:
        document["loads"] = [
            {
                "id": load.id,
                "kp_start_m": load.kp_start,
                "kp_end_m": load.kp_end,
                "submerged_weight_N": load.weight,
                "mass_kg": load.mass,
                "cover": load.cover,
                "fitted_in": load.fitted_in or case.phases[0].name,
            }
            for load in case.loads
        ]


def extents_entry(extents: Sequence[tuple[float, float]]) -> list[list[float | None]]:
    """The start and the end of each stretch. An end that is open is null."""
    return [[kp if math.isfinite(kp) else None for kp in extent] for extent in extents]
