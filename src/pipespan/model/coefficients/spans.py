"""Unconfirmed coefficients of the span checks."""

from pipespan.codes.f101.combined import POINT_LOAD_CONSTANTS
from pipespan.model.coefficients.entry import DISPUTED, MEMORY, ONE_SOURCE, OURS, Coefficient
from pipespan.model.coefficients.wall import HYDROTEST_HOOP_FACTOR

_DAMPING = (
    ("loose_sand", "loose sand", ONE_SOURCE, (0.03, 0.02, 0.01), (0.02, 0.014, 0.008)),
    ("dense_sand", "medium and dense sand", ONE_SOURCE, (0.015, 0.015, 0.015), (0.012, 0.01, 0.008)),
    # For clay, each value is the lower of the two that the sources give.
    ("soft_clay", "very soft and soft clay", DISPUTED, (0.03, 0.02, 0.01), (0.02, 0.014, 0.008)),
    ("stiff_clay", "firm and stiff clay", DISPUTED, (0.015, 0.014, 0.008), (0.012, 0.01, 0.008)),
    ("hard_clay", "very stiff and hard clay", DISPUTED, (0.014, 0.01, 0.006), (0.007, 0.006, 0.005)),
)

# The row of the table that each coefficient of soil damping belongs to.
DAMPING_ROWS = {f"{row}_{plane}_damping": row for row, *_ in _DAMPING for plane in ("inline", "crossflow")}

COEFFICIENTS = (
    Coefficient("screening_soil_damping", 0.01, (0, 0.1), MEMORY, "Soil damping ratio in screening and avoidance"),
    *(
        Coefficient(f"{row}_{key}_damping", values, (0, 0.1), status, f"{plane} damping on {soil} at L/D 40, 100, 160")
        for row, soil, status, inline, crossflow in _DAMPING
        for key, plane, values in (("inline", "In-line", inline), ("crossflow", "Cross-flow", crossflow))
    ),
    Coefficient("clay_poisson_ratio", 0.45, (0, 0.5), DISPUTED, "Poisson's ratio of clay; the other value is 0.5"),
    Coefficient(
        "direct_wave_ratio", 2 / 3, (0, 1), MEMORY, "Least Uc / (Uc + Uw) at which wave fatigue may be skipped"
    ),
    Coefficient("higher_mode_frequencies", (2.7, 5.4, 8.1), (1, 30), MEMORY, "Closed form: f of modes 2 to 4 over f1"),
    Coefficient("higher_mode_stresses", (3.1, 6.2, 9.3), (1, 30), MEMORY, "Closed form: A of modes 2 to 4 over A1"),
    Coefficient(
        "uls_gamma_s", 1.3, (1, 3), DISPUTED, "Factor on VIV stress in the strength checks; the other value is 1"
    ),
    Coefficient("uls_gamma_f", 1.0, (1, 3), MEMORY, "Divides frequencies in the strength checks"),
    Coefficient("uls_gamma_k", 1.0, (1, 3), MEMORY, "Divides the stability parameter in the strength checks"),
    Coefficient("uls_gamma_on", 1.0, (1, 1.2), MEMORY, "Divides the onset of VIV in the strength checks"),
    Coefficient("storm_hours", 3.0, (0.1, 100), MEMORY, "Length of the extreme storm, in hours"),
    Coefficient("extreme_drag_weight", 0.5, (0, 2), MEMORY, "In kM: how much drag raises the extreme wave stress"),
    Coefficient("breaking_sea_ratio", 0.4, (0.1, 1), OURS, "Hs over depth above which the highest waves break"),
    Coefficient("breaking_load_factor", 2.0, (1, 10), OURS, "Bound on the load of breaking waves, over the linear one"),
    Coefficient("weak_mode_weight", 0.5, (0, 1), MEMORY, "Weight of a mode that responds beside a stronger one"),
    Coefficient(
        "negligible_mode_ratio", 0.1, (0, 1), MEMORY, "Share of the largest amplitude below which a mode is dropped"
    ),
    Coefficient("competing_mode_ratio", 2.0, (1, 10), MEMORY, "Frequency ratio below which in-line modes compete"),
    Coefficient(
        "point_load_constants",
        POINT_LOAD_CONSTANTS,
        (1, 1e6),
        MEMORY,
        "In alpha_pm: the divisor of D / t, and Ry / (fy t^2)",
    ),
    Coefficient("hydrotest_gamma_c", 0.93, (0.5, 1.5), MEMORY, "Multiplies the uneven-seabed factor in a hydrotest"),
    Coefficient(
        "light_contact_share", 0.1, (0, 1), OURS, "Share of the weight beside it below which a contact is light"
    ),
    Coefficient("shortest_contact", 2.0, (0, 20), OURS, "In diameters: a shorter ridge of bed gets a trial without it"),
    Coefficient(
        "deepest_contact", 0.25, (0.01, 2), OURS, "In diameters: a contact that sinks further gets such a trial"
    ),
    Coefficient(
        "download_mass_ratio", 3.0, (0, 20), OURS, "In a trial, a download's vibrating weight over its submerged one"
    ),
    HYDROTEST_HOOP_FACTOR,
)
