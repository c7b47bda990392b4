"""How much pressure and heat a covered pipe bears before it snaps up, and how much download it needs."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pipespan import intervals
from pipespan.arrays import Bools, Floats
from pipespan.fem import mesh
from pipespan.fem.history import History, Upheaval
from pipespan.fem.newton import NotConverged, Unstable
from pipespan.fem.touchdown import arches
from pipespan.mechanics.layout import Layout
from pipespan.mechanics.loading import loaded, shut_down
from pipespan.mechanics.state import State
from pipespan.mechanics.unsolved import Unsolved
from pipespan.model import along
from pipespan.model.phase import Phase
from pipespan.model.section import Section

# The snap is sought up to this multiple of the phase's pressure and heat, and found to this share of it.
MOST_FACTOR = 2.5
_RESOLUTION = 0.005
_FIRST_STEP = 0.25
# Once the pipe has lifted, steps of this share of the load show where its force peaks.
_LIFTED_STEP = 0.02
# The download that is needed leaves the margin that is asked for, or up to this many times as much.
_AMPLE = 1.02
_MOST_TRIES = 8


class Snap(NamedTuple):
    """The pipe bears `factor` times the phase's pressure and heat.

    It then snaps up in `stretch`, from an effective axial force `force`. With no stretch, no snap was found so far.
    """

    factor: float
    stretch: tuple[float, float] | None = None
    force: float = 0.0


class Margin(NamedTuple):
    """The snap, the `download` per length where it is, and the even download that is `needed`, if one was found.

    That takes the place of the cover that there is, or is needed `everywhere`.
    """

    snap: Snap
    download: float
    needed: float | None
    everywhere: bool = False


def held_sideways(layout: Layout, phase: Phase) -> Bools:
    """The elements that are under a download, buried or restrained, and so can only buckle upward."""
    held = (_download(layout, phase) > 0) | bool(phase.laterally_restrained)
    return held if layout.buried is None else held | intervals.within(layout.buried, mesh.midpoints(layout.nodes))


def upheaval_margin(layout: Layout, state: State | Unsolved) -> Margin | None:
    """The margin of a route that is held sideways, in a phase that compresses it.

    Soil over a buried pipe holds it down by the download that the case gives there, and by no more.
    """
    phase, start = state.section.phase, state.start
    cover, hot = _download(layout, phase), layout.restrained_force(phase)
    lost = isinstance(state, Unsolved) and state.cause != "upheaval"
    if layout.listed or start is None or lost or not held_sideways(layout, phase).any() or hot.min() >= 0:
        return None
    heating = _Heating(layout, state.section, start, layout.restrained_force(shut_down(layout, phase)), hot)
    weight = layout.weight(state.section) + 0 * cover
    if isinstance(state, State) and not len(state.lifted) and layout.buried is None:
        snap = heating.snap_beyond(state.history, 1.0, weight)
    else:
        snap = heating.snap_from_cold(weight)
    if snap.stretch is None:
        return Margin(snap, 0.0, None)
    download = float(np.interp(np.mean(snap.stretch), mesh.midpoints(layout.nodes), cover))
    return Margin(snap, download, *_needed(heating, weight, cover, snap, download))


def _download(layout: Layout, phase: Phase) -> Floats:
    loads = [load for load in along.loads_in(layout.case, phase) if not load.at_a_point]
    # Rounding leaves a trace of a download beyond its end.
    return np.round(layout.download(loads) + np.zeros(len(layout.nodes) - 1), 3)


@dataclass(frozen=True)
class _Heating:
    """The restrained force runs in a straight line from `cold`, at a factor of 0, through `hot` at a factor of 1."""

    layout: Layout
    section: Section
    start: History
    cold: Floats
    hot: Floats

    def snap_from_cold(self, weight: Floats, most: float = MOST_FACTOR) -> Snap:
        try:
            cooled = self._to(self.start, 0.0, weight)
        except (Unstable, NotConverged):
            return Snap(0.0)
        return self.snap_beyond(cooled, 0.0, weight, most)

    def snap_beyond(self, history: History, low: float, weight: Floats, most: float = MOST_FACTOR) -> Snap:
        """The pipe snaps where the compression in an arch peaks: from there on, the arch grows by itself."""
        high, step, stretch = np.inf, _FIRST_STEP, None
        while low < most and high - low > _RESOLUTION * max(low, 0.1):
            target = min(low + step, (low + high) / 2, most)
            try:
                trial = self._to(history, target, weight)
            except Upheaval as error:
                high, stretch = low + min(error.share + 1 / 32, 1.0) * (target - low), (error.start, error.end)
                continue
            except (Unstable, NotConverged):
                return Snap(low)
            lifted = arches(trial.statics)
            middles = mesh.locate(self.layout.nodes, lifted.mean(axis=1))[0]
            relieved = lifted[trial.statics.force[middles] > history.statics.force[middles]]
            if len(relieved):
                high, stretch = target, (float(relieved[0, 0]), float(relieved[0, 1]))
            elif len(lifted) and target - low > _LIFTED_STEP * max(target, 0.1):
                step = (target - low) / 2
            else:
                history, low = trial, target
        if stretch is None:
            return Snap(low)
        force = np.interp(np.mean(stretch), mesh.midpoints(self.layout.nodes), history.statics.force)
        return Snap(low, stretch, float(force))

    def _to(self, history: History, factor: float, weight: Floats) -> History:
        force = self.cold + factor * (self.hot - self.cold)
        springs = history.statics.springs
        springs = springs if springs.buried is None else springs.unburied()
        return loaded(self.layout, self.section, history, springs, weight, force, 1.0)


def _needed(heating: _Heating, weight: Floats, cover: Floats, snap: Snap, download: float) -> tuple[float | None, bool]:
    """One download in place of those given, and whether it must cover the whole route, since bare pipe snaps up.

    The force of the snap goes about as the root of the whole weight, which gives the next download to try.
    """
    middles, bare, where = mesh.midpoints(heating.layout.nodes), weight - cover, cover > 0
    if heating.layout.buried is not None:
        where |= intervals.within(heating.layout.buried, middles)
    short, enough, least = -np.inf, np.inf, heating.layout.case.coefficients["upheaval_load_factor"]
    if snap.factor >= least and np.allclose(cover[where], download):
        enough = download
        if snap.factor <= _AMPLE * least:
            return enough, False
    everywhere = False
    for _ in range(_MOST_TRIES):
        own = float(bare.mean())
        if snap.stretch:
            own = float(np.interp(np.mean(snap.stretch), middles, bare))
            if np.isinf(enough) and not where[np.abs(middles - np.mean(snap.stretch)).argmin()]:
                # More weight on the covered pipe would not hold this, and a patch would only move the snap along.
                where, everywhere, short, download = np.ones_like(where), True, -np.inf, 0.0
        download = max((own + download) * (least * (1 + _AMPLE) / 2 / max(snap.factor, 0.2)) ** 2 - own, 0.0)
        download = float(download if short < download < enough else (max(short, 0.0) + enough) / 2)
        snap = heating.snap_from_cold(bare + download * where, 1.3 * least)
        if snap.factor >= least:
            enough = download
            if snap.factor <= _AMPLE * least or enough - max(short, 0.0) <= 0.02 * (own + download):
                break
        elif snap.stretch is None:
            break
        else:
            short = download
    return float(enough) if np.isfinite(enough) else None, everywhere
