"""The answer of a concrete design, as the [[sections]] of a case file."""

import math
from collections.abc import MutableMapping, Sequence
from itertools import pairwise
from typing import Any

from pipespan.model.along import of_stretch
from pipespan.model.case import Case
from pipespan.results.stability import Concrete

_KEYS = ("concrete_thickness", "concrete_density")
_EARLIEST_KP = "-10 km"


def concrete_sections(case: Case, designs: Sequence[Concrete]) -> list[dict[str, str]]:
    """A section for each run of stretches that have the same concrete, for the first candidate that was asked for.

    A stretch for which no concrete will do keeps what it has.
    """
    first = [one for one in designs if (one.sought, one.given) == (designs[0].sought, designs[0].given)]
    sizes = [_sizes(case, one) for one in first]
    # A section that lies inside another would override it, so runs end where the case's own sections do.
    own = {round(kp, 3) for one in case.sections for kp in one[:2]}
    cuts = [i for i, one in enumerate(first) if not i or sizes[i] != sizes[i - 1] or one.stretch.kp_start in own]
    found = []
    for start, stop in pairwise([*cuts, len(first)]):
        ends = {"kp_start": first[start].stretch.kp_start, "kp_end": first[stop - 1].stretch.kp_end}
        table = {name: f"{kp:.12g} m" for name, kp in ends.items() if math.isfinite(kp)} or {"kp_start": _EARLIEST_KP}
        thickness, density = sizes[start]
        table["concrete_thickness"] = f"{thickness * 1e3:.12g} mm"
        found.append(table | ({"concrete_density": f"{density:.12g} kg/m^3"} if thickness else {}))
    return found


def _sizes(case: Case, design: Concrete) -> tuple[float, float]:
    if design.chosen is not None:
        return (design.chosen, design.given) if design.sought == "thickness" else (design.given, design.chosen)
    layers = of_stretch(case, design.stretch.kp_start, design.stretch.kp_end).pipe.coatings
    return next(((one.thickness, one.density) for one in reversed(layers) if one.kind == "concrete"), (0.0, 0.0))


def without_concrete(sections: Any) -> list[dict[str, Any]]:
    """A case file's own sections, less the concrete that a design replaces."""
    kept = []
    for table in [sections] if isinstance(sections, MutableMapping) else sections:
        rest = {name: value for name, value in table.items() if name not in _KEYS}
        if "file" in rest:
            rest["columns"] = {**rest.get("columns", {}), **dict.fromkeys(_KEYS, "")}
        kept += [rest] if set(rest) - {"kp_start", "kp_end"} else []
    return kept
