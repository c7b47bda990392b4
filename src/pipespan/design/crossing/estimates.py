"""Estimates every check of many layouts at once, to choose those that are worth a finite element run.

Each estimate is a usage: like a utilisation, it is 1 at the check's limit. Finite element runs correct the
estimates, and only such a run decides whether a layout passes.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from pipespan.analysis.foundations.settling import USUAL_SHARE
from pipespan.arrays import ArrayLike, Floats, Ints, floats
from pipespan.assessment.foundations.checks import demands
from pipespan.assessment.foundations.flow import FlowLoad, Hold, flow_load, storm_at
from pipespan.assessment.foundations.footing import Footing
from pipespan.assessment.sliding import PIPE_SLIDING
from pipespan.assessment.spans.loads import Loads
from pipespan.assessment.spans.local_buckling import check_local_buckling
from pipespan.assessment.spans.stress import check_stress
from pipespan.assessment.spans.trials import TRIALS
from pipespan.assessment.stability.raised import RAISED
from pipespan.assessment.steel import Steel
from pipespan.codes.f105.screening import inline_screening_frequency
from pipespan.design.crossing.beam import Beam, Shape, lay
from pipespan.design.crossing.judge import wants_a_clamp
from pipespan.design.crossing.mode import lowest_mode
from pipespan.design.crossing.places import Place
from pipespan.mechanics.soil import wave_number
from pipespan.model import along
from pipespan.model.axial_force import restrained_force
from pipespan.model.foundations import Foundation
from pipespan.model.section import Section
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.crossing import Finding
from pipespan.results.foundations import AS_LAID

# The usage of a check that fails with no number, and the most that any is given.
HOPELESS = 10.0
_JUST_FAILING = 1.01
# The two usages that go with the lowest period, and whose scale only a run can give.
_SCALED = _INLINE, _VIBRATION = "inline_screening", "vibration"
_ESTIMATED = (
    _INLINE,
    "stress",
    "local_buckling",
    "clearance",
    "support_load",
    "overturning",
    "sliding",
    "bearing",
    "settlement",
)
# The hold of the supports has no estimate, and does not go with the period.
_UNESTIMATED = (RAISED.name, PIPE_SLIDING.name, TRIALS.name)
# A shortfall of this much clearance adds 1 to the usage.
_CLEARANCE_SCALE = 0.3
# On a harder bed the shape no longer changes, and the touchdown is harder to find.
_HARDEST_BED = 5e6
# Fatigue damage changes by decades with the frequency, so this power of it is its usage.
_DAMAGE_POWER = 0.15
# A span that holds this share of the energy in the mode's leading span is screened on the mode too.
_TAKING_PART = 0.1
# What one layout shows of vibration is carried over to others at this share, so that none is dismissed too soon.
_BENEFIT_OF_DOUBT = 0.88

# A check's name and a phase's.
Key = tuple[str, str]


class Sets(NamedTuple):
    """Sets of supports of one kind and number. `levels` (sets, pairs) index the heights, from the centre outward."""

    kind: Foundation
    levels: Ints


@dataclass(frozen=True)
class Corrections:
    """What runs have shown: each phase's axial force, and what to add to usages or to multiply them by."""

    forces: Mapping[str, float] = field(default_factory=dict)
    added: Mapping[Key, float] = field(default_factory=dict)
    scales: Mapping[Key, float] = field(default_factory=dict)
    fresh: bool = False


class Estimates:
    """The estimates for one crossing, on a flat bed with the soil and the sea of its centre."""

    def __init__(self, place: Place) -> None:
        assert place.case.route is not None
        self.place, self.case, self.heights = place, place.case, np.array(place.spec.heights)
        self.depth, self.soil = -float(place.case.route.seabed(place.centre)), place.case.soil_at(place.centre)
        self.sections = [along.section_at(self.case, self.case.section(one), place.centre) for one in self.case.phases]
        self.heaviest = max(self.sections, key=lambda section: section.submerged_weight)
        self.corrections = Corrections()
        self._flows: dict[Key, Floats] = {}
        self._strengths: dict[tuple[str, float], tuple[Floats, Floats, Floats]] = {}

    def usages(self, sets: Sets, offsets: Floats, *, varied: bool = False) -> Floats:
        """The corrected usages (checks, layouts), with supports at those distances from the centre.

        With `varied`, each is the worst over the trials of the tolerances.
        """
        fixes = self.corrections
        usages = [
            value * fixes.scales.get(key, 0.0) if key[0] in _SCALED else value + fixes.added.get(key, 0.0)
            for key, value in self._worst(sets, offsets, varied)
        ]
        return np.nan_to_num(np.array(usages), nan=HOPELESS, posinf=HOPELESS)

    def correct(self, sets: Sets, offsets: Floats, findings: Sequence[Finding], results: Results, varied: bool) -> None:
        """Make the estimates agree with the findings on one layout, whose own run gave the `results`."""
        lines = {name: phase.lines[0] for name, phase in results.phases.items() if phase.lines}
        forces = {name: float(np.interp(self.place.centre, one.kp, one.axial_force)) for name, one in lines.items()}
        self.corrections = replace(self.corrections, forces={**self.corrections.forces, **forces})
        found: dict[Key, float] = {}
        for finding in (one for one in findings if one.check.name not in _UNESTIMATED):
            key = (finding.check.name if finding.check.name in _ESTIMATED else _VIBRATION, finding.phase)
            found[key] = max(found.get(key, -np.inf), self.usage(finding))
        both = [(key, float(value[0]), found[key]) for key, value in self._worst(sets, offsets, varied) if key in found]
        self.corrections = replace(
            self.corrections,
            added={key: true - guess for key, guess, true in both if true < HOPELESS and abs(true - guess) < 1},
            scales={key: min(true, 2.0) / guess for key, guess, true in both if key[0] in _SCALED},
            fresh=True,
        )

    def move_on(self) -> None:
        """Prepare the corrections for other sets of supports than the one that gave them."""
        if self.corrections.fresh:
            scales = {key: _BENEFIT_OF_DOUBT * scale for key, scale in self.corrections.scales.items()}
            self.corrections = replace(self.corrections, scales=scales, fresh=False)

    def usage(self, finding: Finding) -> float:
        """The usage of a check that a run made."""
        check = finding.check
        if wants_a_clamp(check):
            return float(np.clip(check.utilisation or HOPELESS, _JUST_FAILING, HOPELESS))
        if check.name == PIPE_SLIDING.name:
            return 0.0
        if check.name in ("clearance", "support_load") and check.demand is not None and check.capacity is not None:
            return float(self._shortfall(check.name, check.demand + finding.spare, check.capacity))
        if check.utilisation is None:
            return HOPELESS if check.verdict == Verdict.FAIL else 0.0
        usage = check.utilisation ** (_DAMAGE_POWER if check.name.startswith("fatigue") else 1.0)
        usage += finding.spare / (check.capacity or 1.0)
        return _JUST_FAILING if check.verdict == Verdict.FAIL and usage <= 1 else min(float(usage), HOPELESS)

    def _shortfall(self, name: str, needed: ArrayLike, found: ArrayLike) -> Floats:
        """A usage that stays smooth where the clearance or the reaction falls to nothing."""
        scale = _CLEARANCE_SCALE if name == "clearance" else USUAL_SHARE * self.heaviest.submerged_weight
        return 1 + (floats(needed) - floats(found)) / scale

    def _worst(self, sets: Sets, offsets: Floats, varied: bool) -> Iterator[tuple[Key, Floats]]:
        """The estimates, or the worst of each as every pair in turn, and then all, are off by the tolerances."""
        count, pairs = offsets.shape
        spec, moves = self.place.spec, np.zeros((1, 2, pairs))
        if varied:
            each = np.vstack([np.eye(pairs), np.ones(pairs)])
            tolerances = np.diag([spec.height_tolerance, spec.position_tolerance])
            one_way = (tolerances[:, None, :, None] * each[:, None, :]).reshape(-1, 2, pairs)[:-1]
            moves = np.concatenate([moves, one_way, -one_way])
        heights, placed = self.heights[sets.levels] + moves[:, :1], offsets + moves[:, 1:]
        tiled = Sets(sets.kind, np.tile(sets.levels, (len(moves), 1)))
        for key, value in self._estimates(tiled, placed.reshape(-1, pairs), heights.reshape(-1, pairs)):
            yield key, value.reshape(-1, count).max(axis=0)

    def _estimates(self, sets: Sets, offsets: Floats, heights: Floats) -> Iterator[tuple[Key, Floats]]:
        footing = Footing(sets.kind, self.soil)
        weights = np.array([sets.kind.submerged_weight(h, self.case.sea.density) for h in self.heights])[sets.levels]
        # The pipe falls away outward, so it rests on the outer edge of each support.
        edges, rigid = offsets + self.place.support_width(sets.kind) / 2, np.zeros_like(offsets)
        share = USUAL_SHARE * self.heaviest.submerged_weight
        compliance = footing.compliance(weights + share)
        unloaded = heights - footing.settlement(weights + share) + compliance * share
        heavy = lay(self._beam(self.heaviest), edges, unloaded, compliance)
        tops, allowed = unloaded - compliance * heavy.reactions, sets.kind.allowed_settlement
        yield ("settlement", "all"), ((heights - tops) / (heights if allowed is None else allowed or 1e-6)).max(axis=1)
        first = self.sections[0]
        yield from self._standing(first, AS_LAID, lay(self._beam(first), edges, heights, rigid), sets, weights)
        for section in self.sections:
            name = section.phase.name
            shape = heavy if section is self.heaviest else lay(self._beam(section), edges, tops, rigid)
            yield from self._standing(section, name, shape, sets, weights)
            yield from self._spanning(name, shape)
            yield from self._vibrating(section, shape)

    def _standing(
        self, section: Section, name: str, shape: Shape, sets: Sets, weights: Floats
    ) -> Iterator[tuple[Key, Floats]]:
        """The pipe's static strength, and the foundations."""
        lengths, props = _free_lengths(shape), shape.offsets
        middles = np.column_stack([0 * shape.outer, props + lengths[:, 1:] / 2, props[:, -1] + 0.7 * shape.outer])
        moment = np.abs(shape.moment(np.column_stack([props, middles]))).max(axis=1)
        moments, stress, buckling = self._strength(section, shape.beam.force)
        yield ("stress", name), np.interp(moment, moments, stress)
        yield ("local_buckling", name), np.interp(moment, moments, buckling)
        flow = FlowLoad(*self._flow(section, sets.kind)[:, sets.levels])
        held, reactions = (lengths[:, :-1] + lengths[:, 1:]) / 2, np.maximum(shape.reactions, 0.0)
        forces = flow.forces(weights, self.heights[sets.levels], section.diameter, Hold(reactions, held))
        for check, (demand, capacity) in demands(
            self.case, Footing(sets.kind, self.soil), section.phase, forces
        ).items():
            yield (check, name), np.minimum(demand / np.maximum(capacity, 1e-9), HOPELESS).max(axis=1)

    def _spanning(self, name: str, shape: Shape) -> Iterator[tuple[Key, Floats]]:
        """Clearance, and the load on the supports. A light one would need a trial without it."""
        lines, route = self.case.crossed, self.case.route
        assert route is not None
        across = np.tile([abs(line.kp - self.place.centre) for line in lines], (len(shape.outer), 1))
        needed = [line.height + line.required_clearance + float(route.seabed(line.kp)) + self.depth for line in lines]
        yield ("clearance", name), self._shortfall("clearance", needed, shape.height(across)).max(axis=1)
        least = self.place.spec.least_reaction
        yield ("support_load", name), self._shortfall("support_load", least, shape.reactions.min(axis=1))
        lengths, share = _free_lengths(shape), self.case.coefficients["light_contact_share"]
        light = share * shape.beam.weight * (lengths[:, :-1] + lengths[:, 1:]) / 2
        yield ("light_contact", name), self._shortfall("support_load", light, shape.reactions).max(axis=1)

    def _vibrating(self, section: Section, shape: Shape) -> Iterator[tuple[Key, Floats]]:
        """The lowest period. In-line screening asks most of the shortest span that takes part in the mode."""
        lengths = _free_lengths(shape)
        clamped = lengths.copy()
        clamped[:, -1] += 1 / wave_number(self.soil.springs(section).lateral, section)
        frequency, shares = lowest_mode(clamped, shape.beam.force / section.bending_stiffness)
        shortest = np.where(shares >= _TAKING_PART * shares.max(axis=1, keepdims=True), lengths, np.inf).min(axis=1)
        asked = inline_screening_frequency(1.0, 0.0, 1.0, section.diameter, shortest)
        yield (_INLINE, section.phase.name), np.maximum(asked, 1e-3) / frequency
        yield (_VIBRATION, section.phase.name), 1 / frequency

    def _beam(self, section: Section) -> Beam:
        force = self.corrections.forces.get(section.phase.name)
        if force is None:
            laid, restrained = (
                float(restrained_force(self.case, one.phase, self.place.centre, self.depth))
                for one in (self.sections[0], section)
            )
            # Until a run has shown better, feed-in is taken to relieve half of the change since laying.
            force = (laid + restrained) / 2
        bed = min(self.soil.springs(section).static, _HARDEST_BED)
        return Beam(section.submerged_weight, section.bending_stiffness, force, bed)

    def _strength(self, section: Section, force: float) -> tuple[Floats, Floats, Floats]:
        """Moments, with the utilisation of each in the stress check and in the local buckling check."""
        key = (section.phase.name, force)
        if key not in self._strengths:
            moments = np.linspace(0.0, 4 * section.pipe.smys * section.section_modulus, 161)
            kp = np.full_like(moments, self.place.centre)
            steel, loads = Steel(self.case, section, kp, 0 * kp + self.depth), Loads(kp, moments, 0 * kp + force)
            self._strengths[key] = (
                moments,
                check_stress(steel, loads).utilisation,
                check_local_buckling(steel, loads)[1],
            )
        return self._strengths[key]

    def _flow(self, section: Section, kind: Foundation) -> Floats:
        """The fields of a FlowLoad (fields, heights)."""
        key = (section.phase.name, kind.name)
        if key not in self._flows:
            storm = storm_at(self.case, section.phase.storm, self.place.centre, self.depth)
            self._flows[key] = np.array([flow_load(self.case, section, storm, kind, h) for h in self.heights]).T
        return self._flows[key]


def _free_lengths(shape: Shape) -> Floats:
    """The central span, those between props, and the outer one."""
    return np.column_stack([2 * shape.offsets[:, 0], np.diff(shape.offsets), shape.outer])
