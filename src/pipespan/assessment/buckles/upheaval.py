"""The margin of a covered pipe to upheaval."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pipespan.arrays import Floats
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
_SIZED = replace(_FOUND, symbols=(*_FOUND.symbols, Symbol("q_needed", "N/m", "even download at which lambda is 1")))
# A beam of weight w lifts off a prop of height h at a compression of this times sqrt(EI w / h).
_PROP_CONSTANT = 3.96


class Covered(NamedTuple):
    """Points of the covered pipe, with the effective axial force, the bending stiffness and the whole weight there."""

    kp: Floats
    force: Floats
    bending_stiffness: Floats
    weight: Floats


def check_upheaval(
    factor: float, stretch: tuple[float, float] | None, force: float, download: float, needed: float | None
) -> Check:
    """The pipe bears `factor` times its pressure and heat. Without the `stretch` of a snap, that is a lower bound."""
    use = 1 / max(factor, 1e-3)
    if stretch is None:
        note = f"the pipe does not snap up under {factor:.2f} times its pressure and heat, and was followed no further"
        return _BOUND.check(use, 1.0, [note], **{"lambda": factor}).as_bound("the snap could not be followed")
    values = {"KP": sum(stretch) / 2, "lambda": factor, "S": force, "q": download, "q_needed": needed or 0.0}
    need = "no download that holds it was found" if needed is None else f"it needs a download of {needed:,.0f} N/m"
    check = (_FOUND if needed is None else _SIZED).check(use, 1.0, [need], **values)
    if check.verdict == Verdict.PASS:
        return check
    snap = f"the pipe snaps up at {kp_range(*stretch)}, under {factor:.0%} of the phase's pressure and heat"
    return replace(check, reason=f"{snap}: {need}, and has {download:,.0f} N/m")


def with_unseen_prop(check: Check, covered: Covered, height: float) -> Check:
    """No bed is as smooth as its profile. The check cannot pass if a prop of that height would lift the pipe."""
    compression = np.maximum(-covered.force, 1.0)
    lifting = _PROP_CONSTANT**2 * covered.bending_stiffness * covered.weight / compression**2
    point = int(lifting.argmin()) if len(lifting) else None
    if point is None or lifting[point] >= height:
        return check
    more = covered.weight[point] * (height / lifting[point] - 1)
    return check.unless(
        f"a prop of {lifting[point]:.2f} m, which a profile may not show, would lift the pipe at "
        f"{kp_text(covered.kp[point])}: add {more:,.0f} N/m of download or, if a survey rules such props out, lower "
        "coefficients.unseen_prop_ratio"
    )
