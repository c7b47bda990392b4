"""Fits the model to a surveyed pipe: finds its lay tension, and the level at which the soil bears under it."""

from dataclasses import dataclass, replace

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.mechanics.listing_bed import USUAL_TOLERANCE, bearing_level
from pipespan.mechanics.load_history import state_in
from pipespan.mechanics.route_layout import route_layout
from pipespan.mechanics.state import State
from pipespan.mechanics.tension_estimate import Estimate, estimate_tension
from pipespan.model.axial_force import with_lay_tension
from pipespan.model.case import Case
from pipespan.model.layout import Route
from pipespan.model.listing import Listing, Unexplained
from pipespan.parallel import SERIAL, Workers
from pipespan.smoothing import running_mean

_MOST_PASSES, _LEAST_PASSES = 10, 3
# The search starts at the weight of this length of pipe, and goes up to this share of the steel's yield force.
_USUAL_LENGTH, _GREATEST_SHARE = 100.0, 0.3
_UNUSUAL = 4.0
# In diameters: the length over which the bed is raised as one, and the least between two unexplained stretches.
_BEARING_LENGTH, _APART = 30.0, 20.0


@dataclass(frozen=True, eq=False)
class Fitted:
    """`bed` is the bearing level at the listing's points, on which the pipe takes the shape `computed`.

    The tension is `suspect` if it is unusually high and rests on a span or two, which hidden supports may hold up.
    """

    tension: float
    interval: tuple[float, float]
    bed: Floats
    computed: Floats
    unexplained: tuple[Unexplained, ...]
    suspect: bool


class Fitter:
    """The pipe as it was when it was surveyed. Supports with a `lift` are to come, and are left out."""

    def __init__(self, case: Case, route: Route, listing: Listing) -> None:
        there = tuple(one for one in case.supports if one.lift is None)
        self.case, self.route, self.listing = replace(case, supports=there), route, listing
        self.section, first = case.section(case.phase(listing.phase)), case.phases[0]
        self.usual = _USUAL_LENGTH * max(self.section.submerged_weight, 100.0)
        area = case.pipe.steel_area(case.pipe.wall_thickness)
        greatest = max(_GREATEST_SHARE * case.pipe.smys * area, first.effective_axial_force or 0.0)
        # A first phase that is not the laying may give any force, and holds it.
        in_service = first.kind != "installation" and first.effective_axial_force is not None
        self.bounds = (-greatest if in_service else 0.0, greatest)
        self.seen = np.isfinite(listing.measured)
        hanging = intervals.merged(intervals.where(listing.kp, listing.gap > listing.tolerance), 1.0)
        borders = intervals.borders(hanging)[1:-1]
        self.stretch = np.unique(np.searchsorted(borders, listing.kp[self.seen]), return_inverse=True)[1]

    def fit(self, workers: Workers = SERIAL) -> Fitted | None:
        """Gauss-Newton steps in the tension, each with a correction of the bed. None if no tension gives a shape."""
        bed, given = bearing_level(self.listing), self.case.phases[0].effective_axial_force
        tension = float(np.clip(self.usual if given is None else given, *self.bounds))
        while (state := self.solved(tension, bed)) is None:
            if tension >= self.bounds[1] or self.section.submerged_weight <= 0:
                return None
            tension = min(tension + max(abs(tension), self.usual), self.bounds[1])
        rise, taken_at = self._rise(tension, bed, state), tension
        for number in range(1, _MOST_PASSES + 1):
            workers.report("Fit to the survey", number - 1, _MOST_PASSES)
            found, scale = self._estimate(tension, state, rise), abs(tension) + self.usual
            # Where the shape tells little, the best value wanders and is not worth following.
            settled = abs(found.best - tension) < max(0.01 * scale, 0.1 * (found.high - found.low))
            if (settled and number >= _LEAST_PASSES) or number == _MOST_PASSES:
                break
            step, raised = float(np.clip(found.best - tension, -scale / 2, scale)), self._raised(bed, state)
            moved = next(
                ((t, s) for t in tension + step * np.array([1, 0.3, 0]) if (s := self.solved(t, raised))), None
            )
            if moved is None:
                break
            tension, state, bed = float(moved[0]), moved[1], raised
            if abs(tension - taken_at) > 0.2 * scale:
                rise, taken_at = self._rise(tension, bed, state), tension
        workers.report("Fit to the survey", _MOST_PASSES, _MOST_PASSES)
        interval = min(found.low, tension), max(found.high, tension)
        suspect = found.stretches < 3 and self.is_unusual(interval[0])
        return Fitted(tension, interval, bed, self.shape(state), self._unexplained(found), suspect)

    def solved(self, tension: float, bed: Floats) -> State | None:
        """The equilibrium in the phase of the survey, if there is one."""
        route = replace(self.route, elevation=np.interp(self.route.kp, self.listing.kp, bed))
        state = state_in(route_layout(with_lay_tension(self.case, tension), route), self.listing.phase)
        return state if isinstance(state, State) else None

    def shape(self, state: State) -> Floats:
        """The pipe's underside at the listing's points."""
        return np.interp(self.listing.kp, state.kp, state.elevation)

    def is_unusual(self, tension: float) -> bool:
        """Whether a lay tension is far above the usual."""
        return tension > _UNUSUAL * self.usual

    @property
    def limit(self) -> float:
        """The greatest misfit that noise and the model's own errors account for."""
        return max(self.listing.tolerance, 0.8 * USUAL_TOLERANCE, 2 * self.listing.pipe_noise)

    def _rise(self, tension: float, bed: Floats, state: State) -> Floats:
        step = 0.15 * (abs(tension) + self.usual)
        other = self.solved(tension + step, bed)
        return (self.shape(other or state) - self.shape(state)) / step

    def _estimate(self, tension: float, state: State, rise: Floats) -> Estimate:
        misfit = (self.listing.measured - self.shape(state))[self.seen]
        return estimate_tension(tension, misfit, rise[self.seen], self.stretch, self.bounds, self.limit)

    def _raised(self, bed: Floats, state: State) -> Floats:
        """The pipe sinks into the bed, so that is moved until the resting pipe has its measured level."""
        listing = self.listing
        resting = np.clip(1 - listing.gap / listing.tolerance, 0, 1)
        pressing = resting * np.interp(listing.kp, state.kp, state.reaction) / self.section.submerged_weight
        # Where the pipe is buried the soil pulls as well, and the pipe follows the bed whichever it does.
        pressing = np.where(intervals.within(listing.buried, listing.kp), resting, np.maximum(pressing, 0.0))
        count = max(int(_BEARING_LENGTH * self.section.diameter / np.median(np.diff(listing.kp))), 3)
        short = running_mean(pressing * (listing.pipe - self.shape(state)), count)
        return bed + resting * short / np.maximum(running_mean(pressing, count), 0.2)

    def _unexplained(self, found: Estimate) -> tuple[Unexplained, ...]:
        kp, size = self.listing.kp[self.seen], np.abs(found.misfit)
        runs = intervals.merged(intervals.where(kp, size > self.limit / 2), _APART * self.section.diameter)
        peaks = [first + size[first : last + 1].argmax() for first, last in np.searchsorted(kp, runs)]
        return tuple(
            Unexplained(start, end, float(found.misfit[peak]))
            for (start, end), peak in zip(runs.tolist(), peaks, strict=True)
            if size[peak] > self.limit
        )
