"""Turns a case with a listing into the case that is assessed: on the fitted bed, at the least tension that fits."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pipespan import intervals
from pipespan.arrays import Floats
from pipespan.assessment.resting import check_resting_pipe
from pipespan.mechanics.fit import Fitter
from pipespan.model.axial_force import with_lay_tension
from pipespan.model.case import Case
from pipespan.model.layout import Doubt
from pipespan.model.listing import Listing, Unexplained
from pipespan.parallel import SERIAL, Workers
from pipespan.results.fit import Fit
from pipespan.wording import kp_range, listing, sentence

_NO_FIT = "no lay tension gives the surveyed pipe an equilibrium. Check the phase's contents, pressure and temperature"
_UNEXPLAINED = "no lay tension explains the measured pipe"
_RESTS = "at the given lay tension the pipe rests where the survey saw it hang"
_RELIEVED = (
    "the measured pipe has far less compression than a usual lay tension leaves, so it may have buckled sideways"
)


def fitted(case: Case, workers: Workers = SERIAL) -> tuple[Case, Fit | None]:
    """The case to assess, and how well it fits. A case that has been fitted before gives the same again."""
    route = case.route
    if route is None or (survey := route.listing) is None:
        return case, None
    own = (_NO_FIT, _UNEXPLAINED, _RESTS, _RELIEVED)
    doubts = tuple(doubt for doubt in route.doubts if not doubt.reason.startswith(own))
    fitter, given = Fitter(case, route, survey), case.phases[0].effective_axial_force
    noted = (survey.phase, survey.tolerance, survey.pipe_noise, survey.seabed_noise, given)
    levels, nowhere = (survey.kp, survey.measured, survey.seabed), np.full(len(survey.kp), np.nan)
    found = fitter.fit(workers)
    if found is None:
        fit = Fit(*noted, None, None, given or 0.0, None, None, (), *levels, nowhere, warnings=(sentence(_NO_FIT),))
        return replace(case, route=replace(route, doubts=(*doubts, Doubt(-np.inf, np.inf, _NO_FIT)))), fit
    low, high = float(np.floor(found.interval[0] / 1e3) * 1e3), float(np.ceil(found.interval[1] / 1e3) * 1e3)
    computed, bed = found.computed, np.round(found.bed, 4)
    if given is None:
        tension = _least_stable(fitter, low, found.tension, bed)
        others: tuple[float, ...] = (high,)
        others += (round(fitter.usual, -3),) * found.suspect
    else:
        tension, others = given, () if low <= given <= high else (low, high)
        state = fitter.solved(given, bed)
        computed = fitter.shape(state) if state else nowhere
        doubts += tuple(_wrongly_resting(survey, computed - bed)) if others else ()
    fit = Fit(
        *noted,
        round(found.tension, -2),
        (low, high),
        tension,
        _rms(survey.measured - computed),
        _rms(survey.measured - found.computed),
        found.unexplained,
        *levels,
        computed,
    )
    relieved = fitter.is_unusual(low) and (given is None or given < low) and _could_have_buckled(case, fitter)
    if relieved and given is None:
        cure = "give the lay tension from the lay records, as the first phase's effective_axial_force"
        doubts += (Doubt(-np.inf, np.inf, f"{_RELIEVED}: {cure}"),)
    route = replace(
        route,
        elevation=np.interp(route.kp, survey.kp, bed),
        doubts=(*doubts, *map(_doubt, found.unexplained)),
        listing=replace(survey, other_tensions=others),
    )
    fit = replace(
        fit,
        warnings=tuple(_warnings(fit, fitter.bounds, found.suspect, relieved)),
        assumptions=tuple(_assumptions(fit)),
    )
    return replace(with_lay_tension(case, tension), route=route), fit


def _could_have_buckled(case: Case, fitter: Fitter) -> bool:
    """The fit holds the pipe straight, so it takes the relief of a lateral buckle for lay tension."""
    usual = with_lay_tension(case, fitter.usual)
    check = check_resting_pipe(usual, usual.phase(fitter.listing.phase)).get("lateral_buckling")
    return check is not None and check.is_obstacle


def _least_stable(fitter: Fitter, low: float, best: float, bed: Floats) -> float:
    """The survey shows that the pipe has an equilibrium, so a tension at which it has none is ruled out."""
    # Near the best value nothing changes, and a long route is spared the solution.
    if best - low < 0.15 * best:
        return low
    tensions = (round(low + share * (best - low), -2) for share in (0.0, 0.25, 0.5, 0.75))
    return next((tension for tension in tensions if fitter.solved(tension, bed)), best)


def _wrongly_resting(survey: Listing, clear: Floats) -> Iterator[Doubt]:
    """Trials are of the spans that the model has, so they would not find one that it halves or lacks."""
    hanging = intervals.where(survey.kp, survey.gap > survey.tolerance)
    resting = intervals.where(survey.kp, (survey.gap > survey.tolerance) & (clear <= 0))
    for start, end in hanging[intervals.overlapping(hanging, resting)].tolist():
        yield Doubt(start, end, f"{_RESTS}, from {kp_range(start, end)}. Leave the tension out, so that it is fitted")


def _rms(misfit: Floats) -> float | None:
    known = misfit[np.isfinite(misfit)]
    return float(np.sqrt((known**2).mean())) if len(known) else None


def _doubt(one: Unexplained) -> Doubt:
    return Doubt(
        one.kp_start,
        one.kp_end,
        f"{_UNEXPLAINED} from {kp_range(one.kp_start, one.kp_end)}, which lies {abs(one.misfit):.2f} m "
        f"{'above' if one.misfit > 0 else 'below'} the computed one. Look for {one.cause}, and put it in the case",
    )


def _warnings(fit: Fit, bounds: tuple[float, float], suspect: bool, relieved: bool) -> Iterator[str]:
    low, high = fit.interval or bounds
    between = f"{low / 1e3:,.0f} to {high / 1e3:,.0f} kN"
    if fit.unexplained:
        places = [f"{kp_range(one.kp_start, one.kp_end)} ({one.cause})" for one in fit.unexplained]
        yield f"No lay tension explains the measured pipe, and no span can pass, from {listing(places, 4)}."
    if relieved:
        yield f"{sentence(_RELIEVED)} It lies as a straight pipe would at a lay tension of {between}."
    elif fit.given_tension is not None and not low <= fit.given_tension <= high:
        yield (
            f"The given lay tension, {fit.given_tension / 1e3:,.0f} kN, does not fit the measured pipe, which "
            f"points to {between}. Spans pass only if they also pass at those. Leave it out to assess the fitted one."
        )
    elif fit.given_tension is None and suspect:
        yield (
            f"The lay tension, {between}, is unusually high and rests on a span or two, which a hidden support "
            "may hold up. Spans pass only if they also pass at a usual tension. Give the tension if it is known."
        )
    elif fit.given_tension is None and high - low > max(fit.lay_tension or 0.0, 0.1 * bounds[1]):
        yield f"The measured pipe tells little of the lay tension: it may be anything from {between}."


def _assumptions(fit: Fit) -> Iterator[str]:
    if fit.given_tension is None:
        yield (
            f"The lay tension is taken as {fit.assessed_tension / 1e3:,.0f} kN, the least that fits the measured pipe."
        )
