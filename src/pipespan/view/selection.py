"""What is on view, how the first view is chosen, and the steps from one view to the next."""

from dataclasses import dataclass, field, replace
from math import log2
from numbers import Integral, Real

from pipespan.errors import InputError
from pipespan.results.case import Results
from pipespan.results.lookup import find_span
from pipespan.results.phase import PhaseResult
from pipespan.results.response import Mode, Vibration
from pipespan.results.span import SpanResult
from pipespan.view.options import Colour, Plane, chosen
from pipespan.wording import counted

LEAST_EXAGGERATION, MOST_EXAGGERATION = 1.0, 1e6
_NARROWEST = 100.0


@dataclass(frozen=True, eq=False)
class Selection:
    """A span in a phase, by its `index` there. `number` counts its modes from 1, and 0 is the static shape.

    The choices are wishes: they outlast a step to a span that cannot meet them. None leaves one to the viewer.
    Each step of `zoom` halves the part of the `route` that is shown around the span.
    """

    results: Results = field(repr=False)
    phase: PhaseResult = field(repr=False)
    index: int = 0
    plane: Plane = Plane.CROSSFLOW
    number: int = 1
    wanted_colour: Colour | None = None
    route: bool = False
    exaggeration: float | None = None
    zoom: int = 0

    @property
    def span(self) -> SpanResult | None:
        """The span, unless the phase has none."""
        return self.phase.spans[self.index] if self.phase.spans else None

    @property
    def close_up(self) -> SpanResult | None:
        """The span that fills the view, unless the whole line does."""
        return None if self.route else self.span

    @property
    def vibration(self) -> Vibration | None:
        """The modes of the span in close-up, if it was solved."""
        response = self.close_up.fe.response if self.close_up else None
        return getattr(response, self.plane.value) if response else None

    @property
    def modes(self) -> tuple[Mode, ...]:
        """The modes that can be stepped through."""
        return self.vibration.modes if self.vibration else ()

    @property
    def shown_number(self) -> int:
        """The number of the mode on view, or 0."""
        return min(self.number, len(self.modes))

    @property
    def mode(self) -> Mode | None:
        """The mode on view, unless that is the static shape."""
        return self.modes[self.shown_number - 1] if self.shown_number else None

    @property
    def colour(self) -> Colour:
        """The result by which the pipe is coloured."""
        if self.wanted_colour and (self.mode or not self.wanted_colour.modal):
            return self.wanted_colour
        return Colour.AMPLITUDE if self.mode else Colour.UTILISATION

    def next_span(self, step: int) -> "Selection":
        """The next span along the line."""
        return replace(self, index=(self.index + step) % max(len(self.phase.spans), 1))

    def next_worst(self) -> "Selection":
        """The span that ranks just better than this one, and after the best of all the worst."""
        spans = self.phase.spans
        order = sorted(range(len(spans)), key=lambda index: spans[index].severity, reverse=True) or [0]
        return replace(self, index=order[(order.index(self.index) + 1) % len(order)])

    def next_mode(self, step: int) -> "Selection":
        """The next mode. The static shape comes before the first."""
        return replace(self, number=(self.shown_number + step) % (len(self.modes) + 1)) if self.modes else self

    def other_plane(self) -> "Selection":
        """The mode of the same number in the other plane."""
        plane = Plane.INLINE if self.plane == Plane.CROSSFLOW else Plane.CROSSFLOW
        return replace(self, plane=plane, number=max(self.number, 1))

    def next_phase(self) -> "Selection":
        """The same place in the next phase. On a route, spans come and go, and so their ids change."""
        names = list(self.results.phases)
        phase = self.results.phases[names[(names.index(self.phase.name) + 1) % len(names)]]
        if self.span is None or not phase.spans:
            return replace(self, phase=phase, index=_worst(phase))
        middle = (self.span.kp_start + self.span.kp_end) / 2
        distances = [max(span.kp_start - middle, middle - span.kp_end) for span in phase.spans]
        return replace(self, phase=phase, index=distances.index(min(distances)))

    def zoomed(self, step: int) -> "Selection":
        """Less of the line for a step of 1, and more for -1. The last step in is to the close-up."""
        if self.span is None:
            return self
        route, spans = self.results.case.route, self.phase.spans
        length = route.kp[-1] - route.kp[0] if route else spans[-1].kp_end - spans[0].kp_start
        most = max(int(log2(length / max(4 * self.span.length, _NARROWEST))), 0)
        zoom = (min(self.zoom, most) if self.route else most + 1) + step
        return replace(self, route=zoom <= most, zoom=min(max(zoom, 0), most), exaggeration=None)

    def next_colour(self) -> "Selection":
        """The next result that this view has."""
        colours = [colour for colour in Colour if self.mode or not colour.modal]
        return replace(self, wanted_colour=colours[(colours.index(self.colour) + 1) % len(colours)])


def select(
    results: Results,
    span: str | None = None,
    phase: str | None = None,
    plane: str | None = None,
    mode: int | None = None,
    colour: str | None = None,
    route: bool = False,
    exaggeration: float | None = None,
    moving: bool = False,
) -> Selection:
    """The view that was asked for, on the worst span that fits. `moving` demands a mode."""
    if not isinstance(results, Results):
        raise InputError(f"The viewer needs what pipespan.analyse(case) returns, not a {type(results).__name__}.")
    if not (results.case.spans or results.case.route):
        raise InputError("The case has no spans and no route to view. Add [[spans]], a [survey] or a [route].")
    _check_numbers(mode, exaggeration)
    wanted = None if colour is None else chosen(Colour, colour)
    needs_mode = moving or bool(wanted and wanted.modal)
    if (needs_mode or mode or plane) and (route or mode == 0):
        still = "The whole route is shown at rest" if route else "Mode 0 is the static shape"
        raise InputError(f"{still}, so it has no mode to choose, animate or colour by. Leave out one or the other.")
    if mode is None:
        mode = int(wanted is None or needs_mode or plane is not None)
    found, index = find_span(results, phase, None if span is None else str(span))
    in_plane = chosen(Plane, Plane.CROSSFLOW if plane is None else plane)
    selection = Selection(results, found, index, in_plane, int(mode), wanted, route, exaggeration)
    if (moving and not selection.mode) or (selection.modes and mode > len(selection.modes)):
        raise InputError(_no_such_mode(selection))
    return selection


def _check_numbers(mode: object, exaggeration: object) -> None:
    if mode is not None and not (isinstance(mode, Integral) and int(mode) >= 0):
        raise InputError(f"There is no mode {mode!r}. Modes count from 1, and 0 is the static shape.")
    if exaggeration is not None and not (
        isinstance(exaggeration, Real) and LEAST_EXAGGERATION <= float(exaggeration) <= MOST_EXAGGERATION
    ):
        raise InputError(f"The exaggeration {exaggeration!r} is not a number from 1 to {MOST_EXAGGERATION:,.0f}.")


def _worst(phase: PhaseResult) -> int:
    return max(range(len(phase.spans)), key=lambda index: phase.spans[index].severity, default=0)


def _no_such_mode(selection: Selection) -> str:
    span, phase, plane = selection.span, selection.phase, selection.plane.words
    if span is None:
        return f'Phase "{phase.name}" has no mode to animate: {phase.failure or "it has no free span"}.'
    place = f'Span "{span.id}" in phase "{phase.name}"'
    if selection.vibration is None:
        return f"{place} has no mode to animate: {span.fe.reason}. Choose another span, or take a screenshot."
    below = f"below {selection.vibration.limit:.2f} Hz"
    if not selection.modes:
        return f"{place} has no {plane} mode of its own {below}. Choose another span, or take a screenshot."
    count = len(selection.modes)
    return f"{place} has {counted(count, f'{plane} mode')} {below}. Choose a mode from 0 (static) to {count}."
