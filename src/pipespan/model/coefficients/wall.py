"""Unconfirmed coefficients of the wall checks."""

from pipespan.model.coefficients.entry import DISPUTED, MEMORY, ONE_SOURCE, OURS, Coefficient

HYDROTEST_HOOP_FACTOR = Coefficient(
    "hydrotest_hoop_factor", 0.9, (0.1, 1.1), OURS, "Hoop stress limit in a hydrotest, over SMYS"
)
COEFFICIENTS = (
    Coefficient("wall_tolerance_ratio", 0.125, (0, 0.3), MEMORY, "Fabrication tolerance over wall, if none is given"),
    Coefficient("mill_test_end_cap_factor", 1.0, (1, 1.2), DISPUTED, "Factor on the mill test pressure; or 1.15"),
    HYDROTEST_HOOP_FACTOR,
    Coefficient("gl_safety_factor", 1.47, (1, 3), ONE_SOURCE, "Germanischer Lloyd: gamma_m gamma_u"),
    Coefficient("gl_least_ovality", 0.025, (0, 0.1), ONE_SOURCE, "Germanischer Lloyd: least initial ovality"),
    Coefficient(
        "gl_buckle_constants", (28.0, 2.1e-4, 1.6), (1e-6, 200), ONE_SOURCE, "Germanischer Lloyd: C1, C2 and C3 of Fc"
    ),
    Coefficient("wall_depth_ratio", 1.5, (1, 10), OURS, "Depth tried over that given, with no `wall.greatest_depth`"),
)
