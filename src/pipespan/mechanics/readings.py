"""Other readings of what the data cannot tell: the same pipe without a contact, or without an idealisation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from pipespan import intervals
from pipespan.arrays import GRAVITY
from pipespan.mechanics.contacts import Contacts
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.load_history import load_history
from pipespan.mechanics.soil import wave_numbers
from pipespan.mechanics.state import SHORTEST_SPAN, State
from pipespan.mechanics.unsolved import Unsolved
from pipespan.model import along
from pipespan.model.axial_force import restrained_force
from pipespan.model.phase import LEVEL_CURE
from pipespan.wording import kp_text, named

EVERYWHERE = (-np.inf, np.inf)
# In Pa: a head that changes the axial force by enough to matter, and one that could double a utilisation.
_NOTABLE_HEAD, _DOUBLING_HEAD = 15e5, 100e5
# Friction matters to a span once its sag has drawn in this share of the force that would buckle it with clamped ends.
_NOTABLE_RELIEF = 0.02
# In metres.
_SAME_PLACE = 0.01


@dataclass(frozen=True, eq=False)
class Reading:
    """A `state` that differs from the usual one for the spans in `stretch`. `cure` says how to settle the doubt.

    `least_frequency` is a rough lower bound on what the reading leaves of those spans' frequencies. One that holds
    only `in_storm` bears on their strength, and not on their screening or their fatigue. One that differs only by
    degree gives, in place of a frequency, the utilisation that it `matters_from`.
    """

    name: str
    cure: str
    state: State | Unsolved
    stretch: tuple[float, float] = EVERYWHERE
    least_frequency: float = 0.0
    in_storm: bool = False
    matters_from: float | None = None


@dataclass(frozen=True, eq=False)
class OtherLayout:
    """A layout that has its own load history. `doubts` gives, for each phase, the names and stretches that it tests."""

    layout: Layout
    cure: str
    doubts: Mapping[str, list[tuple[str, tuple[float, float]]]]
    matters_from: float | None = None

    def readings(self) -> Iterator[Reading]:
        """Solves the layout."""
        last = max(
            (number for number, phase in enumerate(self.layout.case.phases, 1) if phase.name in self.doubts), default=0
        )
        for state in islice(load_history(self.layout), last):
            for name, stretch in self.doubts.get(state.section.phase.name, ()):
                yield Reading(name, self.cure, state, stretch, matters_from=self.matters_from)


def readings_of(contacts: Contacts) -> Iterator[Reading]:
    """The other readings of one equilibrium."""
    state = contacts.state
    if state.layout.has_held_end:
        cure = "a pinned or fixed end that slides gives none, so shorten the span or give it seabed ends"
        yield Reading("with no stiffening from sag", cure, replace(state, sag_stiffening=False))
    for run in contacts.light():
        yield _without(contacts, run)
    yield from _with_riding_downloads(state)


def other_layouts(layout: Layout, contacts: Mapping[str, Contacts]) -> Iterator[OtherLayout]:
    """The readings that change the equilibrium itself. `contacts` are those of each phase that has one."""
    if layout.bonded:
        pulled = {
            n: [("with shoulders that lift", EVERYWHERE)] for n, c in contacts.items() if c.state.reaction.min() < 0
        }
        if pulled:
            yield OtherLayout(replace(layout, bonded=False), 'use analysis.shoulders = "lifting"', pulled)
    yield from _pressure_at_the_surface(layout, contacts)
    yield from _low_friction(layout, contacts)
    lost, doubts = np.empty((0, 2)), {}
    for name, found in contacts.items():
        # Soil that has given way in one phase is still gone in the next.
        lost = intervals.merged(np.concatenate([lost, found.yielding()]))
        doubts[name] = [
            (f"without the short or overloaded contact at {kp_text((start + end) / 2)}", _around(found, start, end))
            for start, end in lost.tolist()
        ]
    if len(lost):
        cure = "survey that contact and the soil there, or put a support in its place"
        yield OtherLayout(
            replace(layout, hollows=intervals.merged(np.concatenate([layout.hollows, lost]))), cure, doubts
        )


def longer_spans(name: str, cure: str, state: State, other: State) -> Iterator[Reading]:
    """Another state as a reading of each stretch in which it hangs beyond where the usual one does."""
    usual = np.concatenate([[[-np.inf, -np.inf]], state.free])
    starts, ends = other.free.T
    longer = ends > usual[np.searchsorted(usual[:, 0], starts + _SAME_PLACE) - 1, 1] + _SAME_PLACE
    for start, end in other.free[longer & (ends - starts >= SHORTEST_SPAN * state.section.diameter)].tolist():
        yield Reading(
            name, cure, other, (start, end), _pinned_frequency(other, start, end, wave_number_at(other, start))
        )


def _with_riding_downloads(state: State) -> Iterator[Reading]:
    """A download that gives no mass has none. On a span it may well be a mattress, which vibrates with the pipe."""
    case = state.layout.case
    unknown = [one for one in along.loads_in(case, state.section.phase) if one.weight and not one.mass_is_known]
    if not unknown:
        return
    ratio = case.coefficients["download_mass_ratio"] / GRAVITY
    loads = tuple(one if one.mass_is_known else replace(one, mass=ratio * one.weight) for one in case.loads)
    heavy = replace(state, layout=replace(state.layout, case=replace(case, loads=loads)))
    for load in unknown:
        if len(under := state.free[(state.free[:, 0] < load.kp_end) & (load.kp_start < state.free[:, 1])]):
            reach = 4 / wave_number_at(state, float(under[0, 0]))
            stretch = float(under[0, 0] - reach), float(under[-1, 1] + reach)
            yield Reading(f"with {named('load', [load.id])} vibrating with the pipe", "give its `mass`", heavy, stretch)


def _pressure_at_the_surface(layout: Layout, contacts: Mapping[str, Contacts]) -> Iterator[OtherLayout]:
    """In deep water, the head of the contents adds to the compression, and so lowers the frequencies."""
    case, depth = layout.case, layout.depths[1].max()
    heads = {
        name: float(case.phase(name).unstated_head(depth)) for name, c in contacts.items() if not c.state.force_is_held
    }
    if heads := {name: head for name, head in heads.items() if head > _NOTABLE_HEAD}:
        yield OtherLayout(
            replace(layout, case=replace(case, phases=tuple(phase.from_the_surface for phase in case.phases))),
            LEVEL_CURE,
            {name: [("with the phase's pressure measured at the sea's surface", EVERYWHERE)] for name in heads},
            max(1 - max(heads.values()) / _DOUBLING_HEAD / 2, 0.0),
        )


def _low_friction(layout: Layout, contacts: Mapping[str, Contacts]) -> Iterator[OtherLayout]:
    """A lone span earns tension by drawing pipe in against friction. Spans on a route draw against each other."""
    case = layout.case
    if not layout.listed or all(soil.least_axial_friction is None for soil in case.soils):
        return
    middles, longest = layout.hollows.mean(axis=1), float(np.diff(layout.hollows).max())
    reliefs = {}
    for name, state in ((name, found.state) for name, found in contacts.items()):
        phase = state.section.phase
        if not state.force_is_held and phase.axial_friction is None:
            restrained = restrained_force(case, phase, middles, layout.depth(middles))
            earned = np.interp(middles, state.kp, state.axial_force) - restrained
            reliefs[name] = float(earned.max()) * longest**2 / (4 * np.pi**2 * state.section.bending_stiffness)
    if reliefs := {name: relief for name, relief in reliefs.items() if relief > _NOTABLE_RELIEF}:
        soils = tuple(
            soil if soil.least_axial_friction is None else replace(soil, axial_friction=soil.least_axial_friction)
            for soil in case.soils
        )
        yield OtherLayout(
            replace(layout, case=replace(case, soils=soils)),
            "give the soil's measured axial_friction, or shorten the span",
            {name: [("with the soil's axial friction at its low estimate", EVERYWHERE)] for name in reliefs},
            max(1 - 4 * max(reliefs.values()), 0.0),
        )


def _without(contacts: Contacts, run: slice) -> Reading:
    """A light contact hardly changes the static shape, so it is taken away from the vibrating pipe alone."""
    state, start, end = contacts.state, contacts.stretches[run.start, 0], contacts.stretches[run.stop - 1, 1]
    free = float(contacts.between[run.start, 0]), float(contacts.between[run.stop - 1, 1])
    props = state.layout.props
    owners = np.unique(props.owner[state.touching & (props.kp >= start) & (props.kp <= end)]).tolist()
    name, cure = f"without the light contact at {kp_text((start + end) / 2)}", "survey it, or support the pipe there"
    if owners:
        name = f"without {named('support', [props.supports[index].id for index in owners])}"
        cure = "raise the support until it carries the pipe, or clamp the pipe to it and say fastened = true"
    beta, extent = wave_number_at(state, start), state.extent
    if not state.layout.listed:
        margin = max(12 / beta, 2 * (free[1] - free[0]))
        extent = (
            _on_a_contact(contacts, free[0] - margin, 0, beta),
            _on_a_contact(contacts, free[1] + margin, 1, beta),
        )
    released = replace(state, extent=extent, released=np.array([[start - 1e-6, end + 1e-6]]))
    return Reading(
        name, cure, released, (free[0] - 4 / beta, free[1] + 4 / beta), _pinned_frequency(state, *free, beta)
    )


def _around(contacts: Contacts, start: float, end: float) -> tuple[float, float]:
    """The stretch whose spans feel the loss of the bed between two KPs."""
    ends, reach = contacts.stretches, 4 / wave_number_at(contacts.state, start)
    before, after = ends[ends[:, 1] < start, 1].max(initial=contacts.state.kp[0]), ends[ends[:, 0] > end, 0]
    return float(before - reach), float(after.min(initial=contacts.state.kp[-1]) + reach)


def _on_a_contact(contacts: Contacts, kp: float, side: int, beta: float) -> float:
    """A place to cut the pipe, at a KP or further out on the left (0) or the right (1)."""
    stretches = contacts.stretches
    index = int(np.searchsorted(stretches[:, 1], kp)) if side else int(np.searchsorted(stretches[:, 0], kp)) - 1
    if not 0 <= index < len(stretches):
        return contacts.state.extent[side]
    room = min(3 / beta, float(np.diff(stretches[index])[0]) / 2)
    return float(np.clip(kp, stretches[index, 0] + room, stretches[index, 1] - room))


def wave_number_at(state: State, kp: float) -> float:
    """beta of the resting pipe at a KP, on the softer of its dynamic springs."""
    return float(wave_numbers(state.layout.case, state.section, np.array([kp]))[1:3].min())


def _pinned_frequency(state: State, start: float, end: float, beta: float) -> float:
    """That of a beam which is pinned two decay lengths into each shoulder, with the least favourable section."""
    number, statics = np.pi / (end - start + 4 / beta), state.statics
    force = min(float(np.interp((start + end) / 2, state.kp[1::2], statics.force)), 0.0)
    case, phase = state.layout.case, state.section.phase
    sections = along.sections(case, phase, start - 2 / beta, end + 2 / beta)
    stiffness = min(one.bending_stiffness for one in sections) * number**4 + force * number**2
    # A mass does most at mid-span, where it counts twice.
    carried = sum(one.mass for one in along.loads_in(case, phase) if intervals.reaches(one, start, end))
    mass = max(float(one.vibrating_mass(0.0)) for one in sections) + 2 * carried / (end - start)
    return float(np.sqrt(max(stiffness, 0.0) / mass)) / (2 * np.pi)
