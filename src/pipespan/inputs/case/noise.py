"""Noise on a route's profile: it is smoothed away if the case states it, and else looked for."""

from dataclasses import replace

from pipespan.inputs.case.context import Context
from pipespan.mechanics.free_spans import span_stretches
from pipespan.mechanics.load_history import load_history
from pipespan.mechanics.route_layout import route_layout
from pipespan.mechanics.state import State
from pipespan.model.case import Case
from pipespan.model.layout import Route
from pipespan.smoothing import noise_in, smoothed

# Less than this is lost in the pipe's own sinking. Noise makes spans if it adds this share to them, and two.
_LEAST_NOISE, _MORE_SPANS = 0.002, 0.1


def with_noise(case: Case, stated: float | None, context: Context) -> Case:
    """The case with the noise of its profile. `stated` is `route.noise`."""
    route = case.route
    if route is None or context.soundings is None or stated == 0:
        return case
    found, file = noise_in(route.kp, route.elevation), context.soundings.reading.file
    scatter = f"{file}: the levels scatter by about {found * 1e3:.0f} mm from point to point"
    if stated is not None:
        if found > max(1.5 * stated, _LEAST_NOISE):
            context.warnings.append(f"{scatter}, which is well over route.noise. The rest is taken as real seabed.")
        return replace(case, route=replace(without_noise(route, stated), noise=stated, smoothed=True))
    if found < _LEAST_NOISE:
        return case
    rough, smooth = (_span_count(case, one) for one in (route, without_noise(route, found)))
    if rough >= (1 + _MORE_SPANS) * smooth + 2:
        context.warnings.append(
            f"{scatter}, and that makes spans: {rough:,} form in laying, and {smooth:,} without it. If it is "
            "noise, add "
            f'noise = "{found * 1e3:.0f} mm" to [route]. If the seabed is that rough, add noise = "0 mm".'
        )
    return replace(case, route=replace(route, noise=found))


def without_noise(route: Route, noise: float) -> Route:
    """The route on its smoothed profile."""
    return replace(route, elevation=smoothed(route.kp, route.elevation, noise))


def _span_count(case: Case, route: Route) -> int:
    state = next(load_history(route_layout(case, route)))
    return len(span_stretches(state)) if isinstance(state, State) else 0
