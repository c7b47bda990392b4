"""A key of the results as a column's header, with its unit spelt out."""

import re

_UNITS = {
    **{"N_m2": "N/m²", "N_m2_5": "N/m^(5/2)", "K": "K", "per_K": "1/K"},
    **{same: same for same in ("m", "s", "N", "Pa", "Hz", "rad", "kg", "years")},
    **{"m2": "m²", "m3": "m³", "m4": "m⁴", "m_s": "m/s", "m_s2": "m/s²", "m3_s": "m³/s", "m2_s": "m²/s"},
    **{"kg_per_m": "kg/m", "kg_m3": "kg/m³", "N_per_m": "N/m", "N_m3": "N/m³", "Nm": "N m", "Nm2": "N m²"},
    **{"m_per_year": "m/year", "per_year": "1/year"},
}
_KEY = re.compile(rf"(.*?)_({'|'.join(_UNITS)})")
_WORDS = {
    **{short: short.upper() for short in ("fe", "dnv", "kp", "gl", "asme", "api", "viv", "f101", "f105", "f109")},
    **{"inline": "in-line", "crossflow": "cross-flow", "sha256": "SHA-256"},
}


def header(key: str) -> str:
    """The header, or a sheet's name. "#2 " in a key marks the second of a list.

    >>> header("fe_inline_effective_mass_kg_per_m"), header("current_100yr_m_s"), header("governed_by")
    ('FE in-line effective mass (kg/m)', 'Current 100yr (m/s)', 'Governed by')
    """
    stem, unit = found.groups() if (found := _KEY.fullmatch(key)) else (key, None)
    stem = re.sub(r"#(\d+) (.*)", r"\2 \1", stem)
    text = " ".join(_WORDS.get(word, word) for word in stem.replace("_", " ").split())
    return text[:1].upper() + text[1:] + (f" ({_UNITS[unit]})" if unit else "")
