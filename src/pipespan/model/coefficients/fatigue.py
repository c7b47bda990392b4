"""Unconfirmed coefficients of the fatigue analysis."""

from pipespan.codes.f105.spectral import NARROW_BAND
from pipespan.model.coefficients.entry import MEMORY, ONE_SOURCE, OURS, Coefficient

COEFFICIENTS = (
    Coefficient(
        "induced_frequency_ratio", 2.0, (1, 3), MEMORY, "Frequency of induced in-line motion over that of cross-flow"
    ),
    Coefficient(
        "fatigue_corrosion_share", 0.5, (0, 1), ONE_SOURCE, "Share of the corrosion allowance lost for fatigue stress"
    ),
    Coefficient(
        "rainflow_fit",
        NARROW_BAND,
        (0, 5),
        OURS,
        "Rainflow correction of wave damage: none. Wirsching and Light's is [0.926, 0.033, 1.587, 2.323]",
    ),
    Coefficient(
        "current_events_per_year", 365.25, (10, 1e5), OURS, "Independent currents a year, in a fit to return values"
    ),
    Coefficient(
        "supposed_current_shape", 4.0, (1, 50), OURS, "Weibull shape of the current, where return values give no fit"
    ),
)
