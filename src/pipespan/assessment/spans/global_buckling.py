"""Buckling of the span as a column."""

from dataclasses import replace

from pipespan.results.check import Check, Formula, Symbol, Verdict
from pipespan.wording import kp_range

GLOBAL_BUCKLING = Formula(
    "global_buckling",
    "Global buckling",
    "Elastic stability of a beam on springs",
    "kN",
    ("-S <= Pcr",),
    (
        Symbol("S", "kN", "effective axial force"),
        Symbol("Pcr", "kN", "compression at which the span buckles or lifts off"),
    ),
    "the span buckles: check the temperature and the lay tension, or add a support",
)


def check_global_buckling(force: float, critical_force: float | None) -> Check:
    """The compression against the critical force, which is not sought for a span in tension."""
    if critical_force is None:
        return Check(GLOBAL_BUCKLING, Verdict.PASS, notes=("there is no compression",))
    return GLOBAL_BUCKLING.check(max(-force, 0.0), critical_force, S=force, Pcr=critical_force)


def with_lift_off_force(check: Check, force: float, factor: float, start: float, end: float) -> Check:
    """The check, if the pipe bears only `factor` times the span's compression before it lifts off between two KPs."""
    if check.capacity is None or not 0 < -force * factor < check.capacity:
        return check
    note = f"Pcr is the compression at which the pipe lifts off its contacts, from {kp_range(start, end)}"
    lifting = GLOBAL_BUCKLING.check(-force, -force * factor, [note], S=force, Pcr=-force * factor)
    return replace(lifting, verdict=check.verdict, reason=check.reason)


def buckling_message(start: float, end: float, force: float, critical_force: float | None, how: str = "buckles") -> str:
    """Says where the pipe buckles, and what to do."""
    critical = "" if critical_force is None else f", critical {-critical_force / 1e3:,.0f} kN"
    return (
        f"the pipe {how} between KP {start / 1e3:.3f} and {end / 1e3:.3f} (effective axial force "
        f"{force / 1e3:,.0f} kN{critical}). Check the temperature and the lay tension, or add a support"
    )
