"""Whether the pipe slides on a support under waves and current, and whether it then stays on it."""

import math
from dataclasses import replace
from typing import NamedTuple

from pipespan.assessment.foundations.flow import Storm, pipe_load, storm_at
from pipespan.assessment.stability.balance import lateral_friction, support_friction
from pipespan.hydro.stability import SAFETY_FACTOR
from pipespan.model.case import Case
from pipespan.model.layout import Support
from pipespan.model.phase import Phase
from pipespan.model.section import Section
from pipespan.results.check import Check, Formula, Symbol, Verdict
from pipespan.results.sliding import Sliding
from pipespan.results.statics import SupportResult

_GRIP = "G = (mu max(R cos b - F_L, 0) - R sin b) / SF"
_SYMBOLS = (
    Symbol("H", "m", "height of the regular wave"),
    Symbol("T", "s", "its period"),
    Symbol("q", "N/m", "peak drag and inertia on the pipe"),
    Symbol("F_L", "kN", "peak lift on the pipe that the support holds"),
    Symbol("R", "kN", "reaction of the pipe"),
    Symbol("mu", "", "friction between the pipe and the support"),
    Symbol("b", "deg", "slope of the bed across the pipe"),
    Symbol("SF", "", "safety factor"),
    Symbol("G", "kN", "sideways force at which the pipe slides"),
)
PIPE_SLIDING = Formula(
    "pipe_sliding",
    "Pipe on its support",
    "Morison loads on the raised length, with Coulomb friction",
    "kN",
    (_GRIP, "F <= G"),
    (*_SYMBOLS, Symbol("F", "kN", "sideways force on the support, under q")),
)
STAYS_ON = replace(
    PIPE_SLIDING,
    unit="m",
    lines=(_GRIP, "v <= (L - D) / 2"),
    symbols=(
        *_SYMBOLS,
        Symbol("v", "m", "movement of the pipe under q, against G, with any that a buckle has made"),
        Symbol("L", "m", "the support's length across the pipe"),
        Symbol("D", "mm", "diameter over all coatings"),
    ),
)
CLAMP = Formula(
    "pipe_sliding",
    "Sideways force on a clamp",
    "the case's supports.allowed_sideways_force",
    "kN",
    ("F <= F_max",),
    (Symbol("F", "kN", "sideways force of the storm and of any buckle"), Symbol("F_max", "kN", "allowed force")),
)
# In newtons: any support holds this much.
_SLIGHT_PUSH = 1e3
# A support whose length is not given is taken to be this many diameters long.
_LEAST_LENGTH = 2.0
_CLAMP = "clamp the pipe to it and say fastened = true"


class Push(NamedTuple):
    """A sea's peak `load` per length on the pipe at a support, and what the support has to set against it."""

    storm: Storm
    load: float
    lift: float
    reaction: float
    friction: float
    safety_factor: float

    @property
    def grip(self) -> float:
        """The sideways force at which the pipe slides. It is negative where the slope alone would make it."""
        pressed = max(self.reaction * math.cos(self.storm.slope) - self.lift, 0.0)
        return (self.friction * pressed - self.reaction * math.sin(self.storm.slope)) / self.safety_factor


class Seat(NamedTuple):
    """The pipe on a support that is `height` above the bed, and that holds a length `held` of it.

    Pressure and heat have already `moved` it sideways from the middle, and it has `pushed` the support with a force.
    """

    support: Support
    section: Section
    depth: float
    height: float
    held: float
    reaction: float
    moved: float = 0.0
    pushed: float = 0.0

    def push(self, case: Case, *, ordinary: bool = False) -> Push | str:
        """That of the phase's storm or of `ordinary` waves, or why it is not known. An unknown friction is nil."""
        phase, kp = self.section.phase, self.support.kp
        storm = storm_at(case, phase.storm, kp, self.depth, ordinary=ordinary)
        if isinstance(storm, str):
            return storm
        load, lift = pipe_load(case, self.section, storm, self.height)
        surf = case.coefficients["breaking_load_factor"] if storm.doubt else 1.0
        friction = support_friction(case, self.support, lateral_friction(case, case.soil_at(kp), phase) or 0.0)
        factor = case.stability.safety_factor if case.stability else SAFETY_FACTOR
        return Push(storm, surf * load, surf * lift * self.held, self.reaction, friction, factor)


def unknown_sliding(support: Support, reason: str) -> Sliding:
    """A support whose sideways load is not known. A clamp holds whatever that is."""
    check = _fastened() if support.fastened else PIPE_SLIDING.not_assessed(reason)
    return Sliding(support.id, support.kp, check)


def check_sliding(case: Case, seat: Seat, push: Push, slides: bool, force: float, movement: float) -> Sliding:
    """Friction holds the pipe, or else it must stay on the support. The loads are bounds, so this cannot fail."""
    support, wave = seat.support, push.storm.wave
    known = {"H": float(wave.height), "T": float(wave.period), "q": push.load, "F_L": push.lift, "R": push.reaction}
    known |= {"mu": push.friction, "b": push.storm.slope, "SF": push.safety_factor, "G": push.grip}
    notes = ["the wave breaks here, so its load is multiplied by breaking_load_factor"] * bool(push.storm.doubt)
    if support.fastened:
        check = _fastened()
    elif slides:
        check = _check_stays_on(case, seat, movement, notes, known)
    else:
        check = PIPE_SLIDING.check(force, push.grip, ["friction holds the pipe", *notes], F=force, **known)
    most = math.inf if support.fastened else max(force, abs(seat.pushed), push.friction * push.reaction)
    return Sliding(support.id, support.kp, check, min(force + abs(seat.pushed), most), slides)


def _check_stays_on(case: Case, seat: Seat, movement: float, notes: list[str], values: dict[str, float]) -> Check:
    if math.isinf(movement):
        return STAYS_ON.not_assessed(f"the pipe slides on it, and then buckles sideways or swings freely: {_CLAMP}")
    diameter, given = seat.section.diameter, case.length_of(seat.support)
    length, movement = given or _LEAST_LENGTH * diameter, movement + abs(seat.moved)
    notes = ["the pipe slides on it, so the spans beside it have a trial with no sideways hold from it", *notes]
    notes += [f"its length is not given, and is taken as {_LEAST_LENGTH:g} diameters"] * (given is None)
    check = STAYS_ON.check(movement, max(length - diameter, 0.0) / 2, notes, v=movement, L=length, D=diameter, **values)
    return check.as_bound(
        f"the storm may slide the pipe off it: {'lengthen it' if given else 'give its length'}, or {_CLAMP}"
    )


def with_clamp_check(case: Case, phase: Phase, support: Support, found: SupportResult, sliding: Sliding) -> Sliding:
    """A clamp is trusted to hold a storm, unless it says what it holds. A buckle can push it far harder.

    With no foundation its weight is not known, so all that holds it on the bed is the friction under the pipe's load.
    """
    allowed, force = support.allowed_sideways_force, sliding.force
    if allowed is not None and force is None:
        return replace(sliding, check=CLAMP.not_assessed("the storm's force on it is not known"))
    if allowed is not None and force is not None:
        check = CLAMP.check(force, allowed, ["its clamp holds the pipe"], F=force, F_max=allowed)
        return replace(sliding, check=check.as_bound("the pipe may push it harder than its allowed_sideways_force"))
    push = abs(found.lateral_force) + sliding.in_trials
    grip = (lateral_friction(case, case.soil_at(support.kp), phase) or 0.0) * found.reaction
    if not support.fastened or support.foundation or push <= max(grip, _SLIGHT_PUSH):
        return sliding
    cure = "give it a foundation, or its allowed_sideways_force"
    reason = f"the pipe may push its clamp with {push / 1e3:,.1f} kN in still water, and drag it over the bed: {cure}"
    return replace(sliding, check=CLAMP.not_assessed(reason))


def _fastened() -> Check:
    return Check(PIPE_SLIDING, Verdict.PASS, notes=("it is fastened, and its clamp must take the sideways force",))
