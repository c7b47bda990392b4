"""The margin of a covered pipe to upheaval."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
from pipespan.model.case import Case
from pipespan.results.check import Check, Formula, Symbol, Verdict
from pipespan.wording import kp_range, kp_text

_FACTOR = Symbol("lambda", "", "multiple of the phase's pressure and heat that the pipe bears")
_BOUND = Formula(
    "upheaval",
    "Upheaval",
    "The load history, carried on until the pipe snaps up",
    "",
    ("1 / lambda <= 1",),
    (_FACTOR,),
)
_FOUND = replace(
    _BOUND,
    symbols=(
        Symbol("KP", "km", "where the pipe snaps up"),
        _FACTOR,
        Symbol("S", "kN", "effective axial force there, at its peak"),
        Symbol("q", "N/m", "download there"),
    ),
)
_SIZED = replace(
    _FOUND, symbols=(*_FOUND.symbols, Symbol("q_needed", "N/m", "even download that leaves the margin asked for"))
)
# A beam of weight w lifts off a prop of height h at a compression of this times sqrt(EI w / h).
_PROP_CONSTANT = 3.96
_UNSEEN_PROP = Formula(
    "upheaval",
    "Upheaval",
    "The lift-off of a heavy beam from a prop that a survey may not show",
    "kN",
    ("-S <= 3.96 sqrt(EI w / h)",),
    (
        Symbol("KP", "km", "where the check governs"),
        Symbol("S", "kN", "effective axial force"),
        Symbol("EI", "MN*m^2", "bending stiffness"),
        Symbol("w", "N/m", "submerged weight and download"),
        Symbol("h", "m", "height of the prop"),
    ),
)
# Less compression than this is what the solution leaves of none.
LEAST_COMPRESSION = 100.0


class Covered(NamedTuple):
    """Points of the covered pipe, with the effective axial force, bending stiffness, whole weight and diameter."""

    kp: Floats
    force: Floats
    bending_stiffness: Floats
    weight: Floats
    diameter: Floats


def check_upheaval(
    factor: float,
    stretch: tuple[float, float] | None,
    force: float,
    download: float,
    needed: float | None,
    least: float,
    *,
    everywhere: bool = False,
) -> Check:
    """The pipe bears `factor` times its pressure and heat. Without the `stretch` of a snap, that is a lower bound.

    A pipe that stands, but bears less than `least` times its load, is not assessed.
    """
    use = 1 / max(factor, 1e-3)
    if stretch is None:
        note = f"the pipe does not snap up under {factor:.2f} times its pressure and heat, and was followed no further"
        lost = "the snap could not be followed" if factor < least else None
        return _BOUND.check(use, 1.0, [note], **{"lambda": factor}).as_bound(lost).unless(lost)
    values = {"KP": sum(stretch) / 2, "lambda": factor, "S": force, "q": download, "q_needed": needed or 0.0}
    need = "no download that holds it was found" if needed is None else f"it needs a download of {needed:,.0f} N/m"
    need += " along the whole route" * (everywhere and needed is not None)
    check = (_FOUND if needed is None else _SIZED).check(use, 1.0, [need], **values)
    if check.verdict == Verdict.PASS:
        slight = f"the pipe would snap up at {kp_range(*stretch)} under {factor:.2f} times its pressure and heat"
        asked = f"which is less than coefficients.upheaval_load_factor, {least:g}"
        return check.unless(f"{slight}, {asked}: {need}, and has {download:,.0f} N/m" if factor < least else None)
    snap = f"the pipe snaps up at {kp_range(*stretch)}, under {factor:.0%} of the phase's pressure and heat"
    return replace(check, reason=f"{snap}: {need}, and has {download:,.0f} N/m")


def check_unseen_prop(case: Case, covered: Covered) -> Check | None:
    """No bed is as smooth as its profile. Such a prop may or may not be there, so the check cannot fail."""
    if covered.force.min(initial=0.0) > -LEAST_COMPRESSION:
        return None
    height = np.maximum(case.coefficients["unseen_prop_ratio"] * covered.diameter, 1e-6)
    lifts_at = _PROP_CONSTANT * np.sqrt(covered.bending_stiffness * np.maximum(covered.weight, 1e-3) / height)
    point = int((covered.force / lifts_at).argmin())
    kp, force, stiffness, weight, _ = (float(values[point]) for values in covered)
    check = _UNSEEN_PROP.check(-force, lifts_at[point], KP=kp, S=force, EI=stiffness, w=weight, h=height[point])
    needed = height[point] * (force / _PROP_CONSTANT) ** 2 / stiffness
    return check.as_bound(
        f"a prop of {height[point] * max(weight, 0.0) / needed:.2f} m, which a profile may not show, would lift the "
        f"pipe at {kp_text(kp)}: give it {needed - weight:,.0f} N/m more download in [[loads]] or, if a survey rules "
        "such props out, lower coefficients.unseen_prop_ratio"
    )
