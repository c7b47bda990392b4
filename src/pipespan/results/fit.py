"""How well the model follows the pipe that was surveyed."""

from dataclasses import dataclass, field

from pipespan.arrays import Floats
from pipespan.model.listing import Unexplained
from pipespan.results.findings import Findings


@dataclass(frozen=True, eq=False)
class Fit(Findings):
    """`lay_tension` fits best, and the survey allows any in `interval`. The phases are assessed at `assessed_tension`.

    `computed` is the underside at the `given_tension` if the case has one, else at the best. `misfit_rms` goes with it,
    and `least_misfit_rms` with the best. Where no tension gives an equilibrium, what is computed is None or NaN.
    """

    phase: str
    tolerance: float
    pipe_noise: float
    seabed_noise: float
    given_tension: float | None
    lay_tension: float | None
    interval: tuple[float, float] | None
    assessed_tension: float
    misfit_rms: float | None
    least_misfit_rms: float | None
    unexplained: tuple[Unexplained, ...]
    kp: Floats = field(repr=False)
    measured: Floats = field(repr=False)
    seabed: Floats = field(repr=False)
    computed: Floats = field(repr=False)
