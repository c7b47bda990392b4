"""Unconfirmed coefficients of the support foundations."""

from pipespan.geotech.footing import BEARING_FACTOR, OVERTURNING_FACTOR, SLIDING_FACTOR
from pipespan.model.coefficients.entry import ONE_SOURCE, OURS, Coefficient
from pipespan.model.coefficients.stability import BREAKER_INDEX, HIGHEST_WAVE

COEFFICIENTS = (
    BREAKER_INDEX,
    HIGHEST_WAVE,
    Coefficient("support_overturning_factor", OVERTURNING_FACTOR, (1, 10), ONE_SOURCE, "Safety against overturning"),
    Coefficient("support_sliding_factor", SLIDING_FACTOR, (1, 10), ONE_SOURCE, "Safety of a support against sliding"),
    Coefficient("support_bearing_factor", BEARING_FACTOR, (1, 10), ONE_SOURCE, "Safety against bearing failure"),
    Coefficient("supported_pipe_on_bed", (1.2, 0.9, 3.29), (0, 5), OURS, "Cd, Cl and Cm of a supported pipe at no gap"),
    Coefficient(
        "supported_pipe_clear", (1.2, 0.0, 2.0), (0, 5), OURS, "Cd, Cl and Cm of a supported pipe in open water"
    ),
)
