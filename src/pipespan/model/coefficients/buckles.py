"""Unconfirmed coefficients of the analysis of a line that buckles sideways or upward."""

from pipespan.model.coefficients.entry import MEMORY, OURS, Coefficient

COEFFICIENTS = (
    Coefficient(
        "buckling_lateral_friction", 0.6, (0.05, 2), OURS, "Lateral friction of a moving pipe, if none is given"
    ),
    Coefficient(
        "least_friction_ratio", 2 / 3, (0.1, 1), OURS, "A low estimate of friction over the best, if not given"
    ),
    Coefficient(
        "greatest_friction_ratio", 1.5, (1, 5), OURS, "A high estimate of friction over the best, if not given"
    ),
    Coefficient(
        "default_offset_ratio", 0.002, (1e-4, 0.02), OURS, "A default imperfection's amplitude over its length"
    ),
    Coefficient("bauschinger_factor", 0.7, (0.3, 1), MEMORY, "alpha_B, in the limit on the stress range of a shutdown"),
    Coefficient("upheaval_load_factor", 1.15, (1, 2), OURS, "Multiple of its pressure and heat that a pipe must bear"),
    Coefficient("unseen_prop_ratio", 0.25, (0, 3), OURS, "Height, in diameters, of a prop that a profile may not show"),
)
