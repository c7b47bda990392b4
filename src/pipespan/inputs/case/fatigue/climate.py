"""The long-term current and waves of [fatigue]."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, TypeVar

import numpy as np

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.hydro.binning import MOST_SEA_STATES, binned
from pipespan.hydro.long_term import Distribution, Histogram, Weibull, fit_weibull
from pipespan.inputs.case.context import Context, FileKeys
from pipespan.inputs.case.keys import REQUIRED, Angle, Name, Number, Quantity, Speed, Table, key
from pipespan.inputs.case.sea import off_the_axis
from pipespan.inputs.tables import read_scatter
from pipespan.model.case import Case
from pipespan.model.fatigue import Climate, CurrentSector, SeaStates
from pipespan.model.sea import Zone
from pipespan.wording import entry_place

_FASTEST_CURRENT = 10.0
# A long-term current whose 100-year value is below this share of the zone's own is pointed out.
_MILD = 0.7


class SectorKeys(Table):
    """Where and how often an entry of the climate holds."""

    zone: Name | None = key(None, "The metocean zone that it is for. Default: all that have no entry of their own.")
    direction: Angle | None = key(None, "Measured as `pipe_heading` is. Default: normal to the pipe.")
    probability: Number | None = key(None, "Its share of the time, where a zone has several entries.", gt=0)


class CurrentKeys(SectorKeys):
    """The long-term current from one direction: a Weibull distribution or a histogram."""

    weibull_scale: Annotated[float, Quantity("m/s", "0.001 m/s", "6 m/s")] | None = key(None, "The scale.")
    weibull_shape: Number | None = key(None, "The shape.", ge=0.5, le=50)
    weibull_location: Speed | None = key(None, "The least speed. Default: zero.")
    speeds: tuple[Speed, ...] | None = key(None, "The speeds of a histogram.", min_length=1, max_length=500)
    probabilities: tuple[Number, ...] | None = key(None, "Counts, per cent or fractions, one for each speed.")
    height: Annotated[float, Quantity("m", "0.1 m", "500 m")] | None = key(
        None, "Height above the bed at which the speeds hold. Default: they are those at the pipe."
    )


class WaveKeys(FileKeys, SectorKeys):
    """An Hs-Tp scatter table."""

    file: str = key(REQUIRED, "A matrix, a list or a plain record of sea states, in CSV or a workbook.")


Keys = TypeVar("Keys", bound=SectorKeys)


class Climates:
    """Builds the climate of each zone."""

    def __init__(self, heading: float | None, case: Case, context: Context) -> None:
        self.heading, self.case, self.context = heading, case, context

    def build(self, current: Sequence[CurrentKeys], waves: Sequence[WaveKeys]) -> dict[str | None, Climate]:
        """A zone takes its own entries, else those that name no zone, else a current fitted to its return values."""
        currents = {zone: self._current(group) for zone, group in self._by_zone(current, "current").items()}
        seas = {zone: self._waves(group) for zone, group in self._by_zone(waves, "waves").items()}
        if not currents and not self.case.metocean:
            example = 'current = { weibull_scale = "0.2 m/s", weibull_shape = 2.0 }'
            raise self.context.error("fatigue.current", f"is missing. Add it, as in {example}.")
        climates: dict[str | None, Climate] = (
            {None: Climate(currents[None], seas.get(None))} if None in currents else {}
        )
        for zone in self.case.metocean:
            sectors = currents.get(zone.name) or currents.get(None) or self._fitted(zone)
            self._compare(zone, sectors)
            climates[zone.name] = Climate(sectors, seas.get(zone.name) or seas.get(None))
        return climates

    def _by_zone(self, tables: Sequence[Keys], name: str) -> dict[str | None, list[tuple[str, Keys, float]]]:
        """Each zone's entries, with their places in the file and their shares of the time."""
        groups: dict[str | None, list[tuple[str, Keys]]] = {}
        for number, keys in enumerate(tables, 1):
            place = entry_place(f"fatigue.{name}", number, len(tables))
            if keys.zone is not None:
                self.context.require_known(f"{place}.zone", keys.zone, [zone.name for zone in self.case.metocean])
            groups.setdefault(keys.zone, []).append((place, keys))
        shared = {}
        for zone, group in groups.items():
            for place, keys in group:
                if keys.probability is None and len(group) > 1:
                    raise self.context.error(f"{place}.probability", "is missing. Give each entry its share of time.")
            shares = self._shares([keys.probability or 1.0 for _, keys in group], f"fatigue.{name}")
            shared[zone] = [(place, keys, share) for (place, keys), share in zip(group, shares, strict=True)]
        return shared

    def _shares(self, weights: Sequence[float], place: str) -> tuple[float, ...]:
        total = sum(weights)
        if min(weights) < 0 or not 0 < total < 1e15:
            raise self.context.error(place, "must have counts, per cent or fractions, none negative and not all zero.")
        whole = any(math.isclose(total, whole, rel_tol=0.01) for whole in (1, 100))
        if not whole and any(weight % 1 for weight in weights):
            self.context.warnings.append(
                f"{place}: the probabilities add up to {total:.4g}, not to 1 or 100, and were scaled to a whole."
            )
        return tuple(weight / total for weight in weights)

    def _angle(self, direction: ArrayLike | None, place: str) -> Floats:
        """The acute angle to the pipe's axis."""
        if direction is None:
            self.context.assume(f"{place}.direction", "normal to the pipe")
            return floats(np.pi / 2)
        if self.heading is None:
            raise self.context.error(
                "fatigue.pipe_heading",
                f'is missing, and {place} has directions. Give the heading of the pipe, or "0 deg" if they are '
                "measured from its axis.",
            )
        return np.abs((floats(direction) - self.heading + np.pi / 2) % np.pi - np.pi / 2)

    def _current(self, group: Sequence[tuple[str, CurrentKeys, float]]) -> tuple[CurrentSector, ...]:
        sectors = []
        for place, keys, share in group:
            if keys.height is None:
                self.context.assume(f"{place}.height", "the pipe's own level")
            angle = float(self._angle(keys.direction, place))
            angle = off_the_axis(angle, f"{place}.direction", self.context) if len(group) == 1 else angle
            sectors.append(CurrentSector(self._distribution(keys, place), share, angle, keys.height))
        return tuple(sectors)

    def _distribution(self, keys: CurrentKeys, place: str) -> Distribution:
        weibull = (keys.weibull_scale, keys.weibull_shape, keys.weibull_location)
        if keys.speeds and keys.probabilities is not None and weibull == (None, None, None):
            if len(keys.speeds) != len(keys.probabilities):
                raise self.context.error(f"{place}.probabilities", f"must have {len(keys.speeds)}, one for each speed.")
            return Histogram(keys.speeds, self._shares(keys.probabilities, f"{place}.probabilities"))
        if not (keys.weibull_scale and keys.weibull_shape) or keys.speeds or keys.probabilities:
            raise self.context.error(
                place, "needs either `weibull_scale` and `weibull_shape`, or `speeds` and `probabilities`."
            )
        found = Weibull(keys.weibull_scale, keys.weibull_shape, keys.weibull_location or 0.0)
        if (fastest := self._hundred_year(found)) > _FASTEST_CURRENT:
            raise self.context.error(place, f"gives a 100-year current of {fastest:.3g} m/s. Check scale and shape.")
        return found

    def _waves(self, group: Sequence[tuple[str, WaveKeys, float]]) -> SeaStates:
        parts = []
        for place, keys, share in group:
            table = read_scatter(self.context.file(keys.file), keys.options(place))
            if table.direction is not None and keys.direction is not None:
                raise self.context.error(f"{place}.direction", f"cannot go with the directions in {keys.file}.")
            angle = self._angle(keys.direction if table.direction is None else table.direction, place)
            states = tuple(np.broadcast_arrays(table.hs, table.tp, angle, share * table.probability))
            if len(table.hs) > MOST_SEA_STATES:
                states = binned(*states)
                note = f"The {len(table.hs):,} sea states were gathered into {len(states[0]):,} classes."
                table = replace(table, reading=replace(table.reading, notes=(*table.reading.notes, note)))
            self.context.record(table)
            parts.append(states)
        return SeaStates(*np.concatenate(parts, axis=1))

    def _fitted(self, zone: Zone) -> tuple[CurrentSector, ...]:
        speeds = {years: zone.states[years].current for years in sorted(zone.states)}
        if len(speeds) < 2 or not all(0 < slower < faster for slower, faster in pairwise(speeds.values())):
            raise self.context.error(
                "fatigue.current",
                f'is missing for metocean zone "{zone.name}", and a fit needs two or more currents there that rise '
                "with the return period. Give the long-term current.",
            )
        fitted = fit_weibull(speeds, self.case.coefficients["current_events_per_year"])
        values = f'{{ weibull_scale = "{fitted.scale:.3g} m/s", weibull_shape = {fitted.shape:.3g} }}'
        self.context.assume("fatigue.current", values, f'fitted to the return values of zone "{zone.name}"')
        self.context.warnings.append(
            f'The long-term current of zone "{zone.name}" is assumed: {values}, fitted to its return values. '
            "Extremes say little of the everyday currents that do the damage, so give `fatigue.current` if you can."
        )
        return (CurrentSector(fitted, 1.0, zone.current_angle, zone.current_height),)

    def _compare(self, zone: Zone, sectors: Sequence[CurrentSector]) -> None:
        fastest = max(self._hundred_year(sector.distribution) for sector in sectors)
        if 100 in zone.states and fastest < _MILD * zone.states[100].current:
            self.context.warnings.append(
                f"fatigue.current reaches {fastest:.2f} m/s in 100 years, far below the {zone.states[100].current:.2f} "
                f'm/s of metocean zone "{zone.name}". The lives leave the faster currents out, and pass only if '
                "they would pass with them."
            )

    def _hundred_year(self, distribution: Distribution) -> float:
        return distribution.exceeded(1 / (100 * self.case.coefficients["current_events_per_year"]))
