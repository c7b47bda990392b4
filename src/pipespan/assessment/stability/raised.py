"""Lateral stability of the pipe where supports raise it off the bed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.assessment.stability.balance import lateral_friction, pipe_states, support_friction, worst_state
from pipespan.assessment.stability.exposure import Exposure, expose
from pipespan.assessment.stability.morison import SOURCE, pipe_flow
from pipespan.assessment.stability.place import NO_FRICTION, unless_theory_flatters, unstated
from pipespan.hydro.stability import holding_weight, required_weight
from pipespan.model.along import of_stretch
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.model.phase import Phase
from pipespan.model.stability import StabilitySpec, Stretch
from pipespan.results.check import Check, Formula, Symbol, Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.stability import Raised
from pipespan.results.statics import Line, SupportResult

# Each support, with its reaction.
_Loads = Sequence[tuple[Support, float]]

_POINTS = 48
RAISED = Formula(
    "raised",
    "Lateral, on supports",
    f"{SOURCE}; coefficients at a gap after Germanischer Lloyd (1995)",
    "N/m",
    (
        "C(e) = C_free + (C_bed - C_free) exp(-2.5 e / D), for Cd, Cm and Cl, with no lift in the free stream",
        "F_H = mean of |F_D + F_I| along L;  F_L = mean of the lift;  each point at its own worst phase",
        "mu = s mu_support + (1 - s) mu_soil, with s = R / (ws L) and at most 1",
        "W = (SF F_H + mu F_L) / (mu cos b - sin b)",
        "W <= ws",
    ),
    (
        Symbol("L", "m", "raised length, from touchdown to touchdown"),
        Symbol("e", "m", "greatest gap"),
        Symbol("D", "mm", "diameter over all coatings"),
        Symbol("h", "m", "water depth"),
        Symbol("H", "m", "height of the regular wave"),
        Symbol("T", "s", "its period"),
        Symbol("F_H", "N/m", "mean horizontal load"),
        Symbol("F_L", "N/m", "mean lift"),
        Symbol("R", "kN", "sum of the supports' reactions"),
        Symbol("mu_support", "", "lateral friction on the supports, weighted by their reactions"),
        Symbol("mu_soil", "", "lateral friction on the soil"),
        Symbol("mu", "", "their weighted mean"),
        Symbol("SF", "", "safety factor"),
        Symbol("b", "deg", "slope of the bed across the pipe"),
        Symbol("ws", "N/m", "submerged weight"),
    ),
    "the pipe slides on its supports: it needs more weight, or clamps that hold it (fastened = true)",
)


def check_raised(case: Case, spec: StabilitySpec, phase: Phase, result: PhaseResult) -> Iterator[Raised]:
    """Each length of pipe that stands on supports in the phase."""
    if result.failure and (fitted := tuple(s.id for s in case.supports if phase in case.phases_with(s))):
        yield Raised(phase.name, fitted, None, None, RAISED.not_assessed("the phase has no solution"))
        return
    groups: dict[tuple[Line, float, float], list[SupportResult]] = defaultdict(list)
    for support in sorted(result.supports, key=lambda support: support.kp):
        if support.touching and (found := _free_length(result.lines, support.kp)):
            groups[found].append(support)
    given = {support.id: support for support in case.supports}
    for (line, start, end), supports in groups.items():
        ids, loads = tuple(one.id for one in supports), [(given[one.id], max(one.reaction, 0.0)) for one in supports]
        if all(support.fastened for support, _ in loads):
            yield Raised(phase.name, ids, start, end, Check(RAISED, Verdict.PASS, notes=("clamps hold it",)))
            continue
        kp = start + (end - start) * (np.arange(_POINTS) + 0.5) / _POINTS
        gap = np.interp(kp, line.kp, line.gap)
        depth = float(-np.interp(kp, line.kp, line.seabed).max())
        # Across a border the whole length is checked in each climate, on each soil and with each pipe.
        checks = [
            _check(
                of_stretch(case, stretch.kp_start, stretch.kp_end),
                spec,
                _no_deeper(stretch, depth),
                phase,
                gap,
                end - start,
                loads,
            )
            for stretch in spec.stretches
            if intervals.reaches(stretch, start, end)
        ]
        worst = max(checks, key=lambda check: check.severity)
        yield Raised(phase.name, ids, start, end, worst)


def _no_deeper(stretch: Stretch, depth: float) -> Stretch:
    """The stretch at the supports' own depth, or at the zone's design depth if that is less."""
    given = stretch.zone.depth if stretch.zone else None
    return replace(stretch, depth=depth if given is None else min(depth, given))


def _free_length(lines: Sequence[Line], kp: float) -> tuple[Line, float, float] | None:
    """The line on which the pipe is off the bed at a KP, and the touchdown on each side."""
    for line in lines:
        if np.interp(kp, line.kp, line.gap, left=0.0, right=0.0) > 0:
            resting = line.kp[line.gap <= 0]
            before, after = resting[resting < kp], resting[resting > kp]
            return line, float(before.max(initial=line.kp[0])), float(after.min(initial=line.kp[-1]))
    return None


def _check(
    case: Case, spec: StabilitySpec, stretch: Stretch, phase: Phase, gap: Floats, length: float, loads: _Loads
) -> Check:
    weight = case.section(phase).submerged_weight
    # The reaction is that of the pipe as it was solved, and goes with the weight of any other.
    carried = sum(reaction for _, reaction in loads) / weight if weight > 0 else length
    # F109 allows no movement in the storm's largest oscillation, and a case that asks for it gets no less here.
    exposure = expose(case, spec, stretch, phase, highest=spec.method != "morison")
    check, checks = partial(_check_pipe, spec, gap, length, carried, loads), {}
    for name, pipe in pipe_states(case.pipe, phase, spec).items():
        own = replace(case, pipe=pipe)
        checks[name] = check(own, exposure)
        if exposure.by_valid_theory:
            checks[name] = unless_theory_flatters(checks[name], check(own, exposure.by_valid_theory))
        for reason, worst, other in unstated(own, spec, exposure):
            checks[name] = checks[name].unless(reason if check(worst, other).is_obstacle else None)
    return worst_state(checks)


def _check_pipe(
    spec: StabilitySpec, gap: Floats, length: float, carried: float, loads: _Loads, case: Case, sea: Exposure
) -> Check:
    """`carried` is the length of pipe whose weight the supports bear."""
    stretch, phase = sea.stretch, sea.phase
    exposure, section = sea.of_pipe(case.pipe), case.section(phase)
    on_soil, setting, wave = lateral_friction(case, stretch.soil, phase), exposure.setting, exposure.wave
    if setting is None or wave is None or on_soil is None:
        return RAISED.not_assessed(exposure.reason or NO_FRICTION)
    weight, frictions = section.submerged_weight, [support_friction(case, support, on_soil) for support, _ in loads]
    on_support = float(np.average(frictions, weights=[reaction + 1e-6 for _, reaction in loads]))
    share = min(carried / length, 1.0)
    friction, slope = share * on_support + (1 - share) * on_soil, setting.zone.bed_slope
    _, load = required_weight(pipe_flow(setting, wave, gap), friction, spec.safety_factor)
    horizontal, lift = load.horizontal.mean(), load.lift.mean()
    check = RAISED.check(
        holding_weight(horizontal, lift, friction, spec.safety_factor, slope),
        weight,
        L=length,
        e=gap.max(),
        D=section.diameter,
        h=stretch.depth,
        H=wave.height,
        T=wave.period,
        F_H=horizontal,
        F_L=lift,
        R=carried * max(weight, 0.0),
        mu_support=on_support,
        mu_soil=on_soil,
        mu=friction,
        SF=spec.safety_factor,
        b=slope,
        ws=weight,
    )
    return check.unless(exposure.surf(section.diameter + gap.max()))
