"""[fatigue]."""

from typing import Annotated

from pipespan.arrays import YEAR
from pipespan.codes.c203.curves import NAMES, named_curve
from pipespan.inputs.case.context import Context
from pipespan.inputs.case.fatigue.climate import Climates, CurrentKeys, WaveKeys
from pipespan.inputs.case.fatigue.welds import Curve, CurveKeys, Environment, WeldKeys, build_weld
from pipespan.inputs.case.keys import REQUIRED, Angle, Duration, Number, OneOrMore, Table, key
from pipespan.model.case import Case
from pipespan.model.fatigue import FatigueBound, FatigueSpec, Weld


class FatigueKeys(WeldKeys):
    """The fatigue life of the spans. The curve given here is for the steel's outer surface, at the weld's cap."""

    root: WeldKeys | None = key(
        None, "The weld's root, at the bore. Default: a curve of D or better is backed by F1 in air there."
    )
    exposure: Duration = key(REQUIRED, 'The time that the phases cover together, such as "25 year".')
    damage_spent: Number = key(0.0, "Miner's sum before the first phase, taken at every point.", ge=0, le=10)
    current: Annotated[tuple[CurrentKeys, ...], OneOrMore] = key(
        (), "The long-term current. Default: fitted to each zone's return values.", max_length=400
    )
    waves: Annotated[tuple[WaveKeys, ...], OneOrMore] = key(
        (), "The long-term waves. Default: the life is that in current alone.", max_length=400
    )
    pipe_heading: Angle | None = key(None, "The direction of the pipe's axis. Needed where the climate has directions.")


class FatigueBoundKeys(Table):
    """The weld and the life for which the fatigue damage is bounded, in a case without `[fatigue]`."""

    sn_curve: Curve | None = key(None, 'A curve as in `[fatigue]`, at the outer surface. Default: "F3".')
    sn_environment: Environment | None = key(None, 'Of a named curve. Default: "seawater-cp".')
    scf: Number | None = key(None, "Stress concentration factor. Default: 1.", ge=1, le=10)
    life: Duration | None = key(None, "The time in operation. Default: 50 years.")


class FatigueTables(Table):
    """The tables of the fatigue analysis."""

    fatigue: FatigueKeys | None = key(None, "The fatigue life of the spans.")
    fatigue_bound: FatigueBoundKeys | None = key(None, "The bound on damage that goes with screening.")


def build_fatigue(keys: FatigueTables, case: Case, context: Context) -> FatigueSpec | None:
    """The data of the fatigue analysis, if the case has any."""
    table = keys.fatigue
    if table is None:
        return None
    climates = Climates(table.pipe_heading, case, context).build(table.current, table.waves)
    root = _supposed_root(table, context)
    spec = FatigueSpec(table.exposure, _welds(table, context), climates, table.damage_spent, supposed_root=root)
    _explain_durations(spec, case, context)
    if not table.waves:
        context.assume("fatigue.waves", "none, so lives are those in current alone")
    return spec


def build_fatigue_bound(keys: FatigueTables, case: Case, context: Context) -> FatigueBound:
    """The weld and the life of the bound."""
    if keys.fatigue and keys.fatigue_bound:
        raise context.error(
            "fatigue_bound", "has no effect beside [fatigue], whose welds and exposure hold. Remove it."
        )
    table = keys.fatigue_bound or FatigueBoundKeys.model_validate({})
    named = not isinstance(table.sn_curve, CurveKeys)
    defaults = {"sn_curve": '"F3"', "scf": "1", "life": '"50 year"', "sn_environment": '"seawater-cp"' * named}
    for name, value in defaults.items():
        if value and getattr(table, name) is None and case.metocean and not keys.fatigue:
            context.assume(f"fatigue_bound.{name}", value)
    environment = table.sn_environment or ("seawater-cp" if named else None)
    weld = WeldKeys.model_construct(sn_curve=table.sn_curve or "F3", sn_environment=environment, scf=table.scf or 1.0)
    return FatigueBound(build_weld(weld, "cap", "fatigue_bound", context), table.life or FatigueBound.life)


def _welds(table: FatigueKeys, context: Context) -> tuple[Weld, ...]:
    cap = build_weld(table, "cap", "fatigue", context)
    return (cap, build_weld(table.root, "root", "fatigue.root", context)) if table.root else (cap,)


def _supposed_root(table: FatigueKeys, context: Context) -> Weld | None:
    """Curves of D and better are those of a cap alone. The root of a weld made from one side is often weaker."""
    if table.root:
        return None
    if isinstance(table.sn_curve, str) and table.sn_curve.strip().upper() in NAMES[: NAMES.index("D") + 1]:
        context.assume("fatigue.root", "not in the lives, which pass only if curve F1 in air would pass there too")
        return Weld("root", "F1 (air)", named_curve("F1", "air"), table.scf)
    context.assume("fatigue.root", "covered by the curve at the outer surface")
    return None


def _explain_durations(spec: FatigueSpec, case: Case, context: Context) -> None:
    durations = spec.durations(case.phases)
    stated = sum(phase.duration or 0.0 for phase in case.phases)
    if None not in durations.values() and abs(sum(filter(None, durations.values())) / spec.exposure - 1) > 0.01:
        context.warnings.append(
            f"The phases last {stated / YEAR:.4g} years together, and fatigue.exposure is {spec.exposure / YEAR:.4g}. "
            "The damage follows the phases."
        )
    for number, phase in enumerate(case.phases, 1):
        duration = durations[phase.name]
        if duration is None:
            context.warnings.append(
                f'Phase "{phase.name}" has no `duration`, so its spans cannot pass on fatigue life, then or later.'
            )
        elif duration != phase.duration:
            context.assume(f"phases[{number}].duration", f'"{duration / YEAR:.4g} year"', "to fill fatigue.exposure")
