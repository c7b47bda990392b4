"""The coefficients of on-bottom stability that a case can override."""

from pipespan.model.coefficients.entry import CONFIRMED, DISPUTED, MEMORY, ONE_SOURCE, OURS, Coefficient

BREAKER_INDEX = Coefficient("breaker_index", 0.78, (0.3, 1.3), ONE_SOURCE, "Height over depth at which a wave breaks")
HIGHEST_WAVE = Coefficient(
    "highest_wave_ratio", 1.86, (1, 2.5), OURS, "Highest wave over Hs, on supports: Rayleigh's value for 1,000 waves"
)
COEFFICIENTS = (
    BREAKER_INDEX,
    HIGHEST_WAVE,
    Coefficient(
        "mousselli_drag_intercept", 1.53, (1, 2), DISPUTED, "Cd + Re / 3e5 for Re 1e5 to 2.5e5; the other value is 1.5"
    ),
    Coefficient("subcritical_drag", 1.2, (0.5, 3), MEMORY, "DNV 1981 set: Cd in a slow flow that the current rules"),
    Coefficient("subcritical_reynolds", 3e5, (0, 1e7), MEMORY, "DNV 1981 set: Re below which that Cd applies"),
    Coefficient("subcritical_current_ratio", 0.8, (0, 10), MEMORY, "DNV 1981 set: least Uc / Uw for that Cd"),
    Coefficient("free_stream_drag", 1.2, (0.3, 3), OURS, "Cd of a pipe raised far above the bed"),
    Coefficient("free_stream_inertia", 2.0, (1, 4), OURS, "Cm of a pipe raised far above the bed"),
    Coefficient("f109_storm_hours", 3.0, (0.1, 100), CONFIRMED, "Length of the storm for the design wave, in hours"),
    Coefficient("f109_sand_friction", 0.6, (0.05, 2), CONFIRMED, "Lateral friction on sand and rock"),
    Coefficient("f109_clay_friction", 0.2, (0.05, 2), CONFIRMED, "Lateral friction on clay"),
    Coefficient(
        "f109_trench_exponents", (0.42, 0.46), (0.1, 2), CONFIRMED, "Powers of zt / D in a trench: horizontal, vertical"
    ),
    Coefficient("f109_greatest_trench", 1.0, (0, 2), MEMORY, "zt / D beyond which a trench earns no more credit"),
    Coefficient("f109_clay_unit_weight", 18.0, (5, 25), ONE_SOURCE, "Dry unit weight of clay, kN/m^3, if not given"),
    Coefficient("f109_greatest_penetration", 0.4, (0, 0.5), OURS, "zp / D above which penetration earns no credit"),
)
