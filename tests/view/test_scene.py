from dataclasses import replace

import numpy as np
import pytest
from cases import profile, span
from hypothesis import given
from hypothesis import strategies as st

from pipespan.display import VERDICT_COLOURS
from pipespan.results.statics import Line
from pipespan.view.colouring import rgb
from pipespan.view.labels import Style
from pipespan.view.meshes import mesh_of
from pipespan.view.options import Colour
from pipespan.view.overlay import text_width, wrapped
from pipespan.view.scale import ticks
from pipespan.view.scene import Scene
from pipespan.view.selection import select
from pipespan.view.solids import Body, axis_above
from pipespan.view.stage import draw
from pipespan.view.stretch import stretch_of
from pipespan.view.window import Viewer

# The rows of a picture between its header and its footer.
SCENE = slice(130, 620)


def pixels(plotter):
    plotter.render()
    return plotter.screenshot(return_img=True).astype(int)


def written(plotter):
    return [prop.GetInput() for prop in plotter.renderer.GetViewProps() if prop.IsA("vtkTextActor")]


def test_pictures_are_not_blank_and_differ_between_modes_and_planes(plotter, survey):
    pictures = []
    for choices in ({"mode": 1}, {"mode": 2}, {"plane": "inline"}):
        draw(plotter, select(survey, **choices))
        pictures.append(pixels(plotter)[SCENE])
        assert 0.15 < (pictures[-1] < 250).any(axis=2).mean() < 0.9
    for other in pictures[1:]:
        assert (np.abs(other - pictures[0]).max(axis=2) > 60).mean() > 0.01


def test_the_picture_states_frequency_exaggeration_and_units(plotter, survey):
    scene, _ = draw(plotter, select(survey, mode=2, colour="moment", exaggeration=7))
    text, frequency = "\n".join(written(plotter)), survey.phases["operation"].span("S2").fe.crossflow_frequencies[1]
    for expected in (
        f"{frequency:.2f} Hz",
        "exaggeration \N{MULTIPLICATION SIGN}7",
        "KP (km)",
        "(kN m)",
        "Elevation (m)",
    ):
        assert expected in text
    rise, run = scene.scale.z(400, -59) - scene.scale.z(400, -60), scene.scale.x(401) - scene.scale.x(400)
    assert rise / run == pytest.approx(7)


def test_us_units_reach_the_colour_bar(plotter, survey):
    scene, _ = draw(plotter, select(replace(survey, case=replace(survey.case, units="us")), colour="gap"))
    assert {"Static gap (in)", "Elevation (ft)"} <= set(written(plotter))
    assert scene.colour_scale.high == pytest.approx(0.6 / 0.0254)


@pytest.mark.parametrize("colour", list(Colour))
def test_each_colour_bar_reaches_the_peak_of_its_result(survey, colour):
    view = select(survey, colour=colour)
    line, scale = view.phase.lines[1], Scene(view).colour_scale
    peaks = {
        "amplitude": 1.0,
        "unit-stress": view.span.fe.response.crossflow.modes[0].unit_stress / 1e6,
        "deflection": view.span.fe.deflection * 1e3,
        "moment": view.span.fe.moment_max / 1e3,
        "stress": line.stress.max() / 1e6,
        "gap": 600.0,
        "utilisation": max(line.utilisation.max(), 1.0),
    }
    assert scale.high == pytest.approx(peaks[colour], rel=1e-3)


def test_a_20_mm_gap_at_kp_400_looks_as_it_does_at_kp_0(plotter, solve):
    pictures = []
    for start in (0, 400_000):
        scene, _ = draw(plotter, select(solve(spans=[span(18, start, gap=0.02)]), colour="gap"))
        pictures.append(pixels(plotter)[SCENE, 500:800])
    assert (scene.axis[:, 2] - scene.radius - scene.bed).max() / scene.scale.upward == pytest.approx(0.02, rel=1e-3)
    # Clear water shows between the pipe and the seabed.
    water = (pictures[1][:, 150] == 255).all(axis=1)
    assert water[np.argmin(water) :][:250].sum() > 40
    assert (np.abs(pictures[0] - pictures[1])[:330].max(axis=2) > 30).mean() < 1e-3


def test_a_slope_that_would_hide_the_gap_is_taken_out_and_stated(plotter, solve):
    along = np.arange(-60.0, 61.0)
    bed = profile(400_000 + along, 60 + 0.03 * along + 0.03 * np.exp(-((along / 4) ** 2)))
    scene, words = draw(plotter, select(solve(files=bed, route={"profile": "profile.csv"}), mode=0))
    assert "slope of -3 % taken out" in str(words)
    assert (scene.axis[:, 2] - scene.radius - scene.bed).max() > 10


def test_a_long_route_is_thinned_and_keeps_its_peak(crossing):
    kp, phase = np.linspace(0, 20e3, 60_001), crossing.phases["operation"]
    level, moment = np.sin(kp / 30), np.where(np.arange(len(kp)) == 31_234, -5e5, 1e3)
    line = Line("route", False, kp, level, level, level, level, moment, *[level] * 5)
    long = replace(crossing, phases={"operation": replace(phase, lines=(line,))})
    stretch = stretch_of(select(long, route=True, colour="moment"))
    assert len(stretch.kp) < 3000
    assert (stretch.values.min(), stretch.kp[stretch.values.argmin()]) == (-5e5, kp[31_234])


def test_a_tube_on_a_jagged_bed_has_no_holes():
    x, heights = np.linspace(0, 100, 2000), np.random.default_rng(0).uniform(0, 30, 2000)
    assert np.isfinite(mesh_of(Body("tube", axis_above(x, heights, 0.28), "#000000", 0.28)).points).all()


def test_supports_and_crossed_lines_are_named(plotter, crossing):
    draw(plotter, select(crossing, span="FS011", phase="operation", mode=0))
    clearance = crossing.phases["operation"].crossed[1].clearance
    assert {"B1", "B6", f"cable: clearance {1e3 * clearance:.0f} mm"} <= set(written(plotter))


def test_a_failing_span_is_marked_on_the_whole_line(plotter, buckled):
    draw(plotter, select(buckled, route=True))
    picture = pixels(plotter)[SCENE]
    failing, passing = (np.nonzero((picture == rgb(VERDICT_COLOURS[v])).all(axis=2))[1] for v in ("fail", "pass"))
    assert failing.max() < passing.min()
    # The failing span is 70 m long, and the other starts 300 m after it does.
    assert np.ptp(failing) / (passing.min() - failing.min()) == pytest.approx(70 / 300, rel=0.02)


def test_what_was_not_solved_gets_a_picture_that_says_why(plotter, buckled, floating, survey):
    phase = survey.phases["laid"]
    first, response = phase.spans[0], phase.spans[0].fe.response
    still = replace(response, crossflow=replace(response.crossflow, modes=(), limit=9.0))
    spans = (replace(first, fe=replace(first.fe, response=still)),)
    modeless = replace(survey, phases={"laid": replace(phase, spans=spans)})
    for results, reason in ((buckled, "buckles"), (floating, "floats"), (modeless, "no cross-flow mode of its own")):
        draw(plotter, select(results))
        assert reason in " ".join(written(plotter))
        assert (pixels(plotter)[SCENE] < 250).any(axis=2).mean() > 0.15


def test_a_title_is_never_taken_for_mathematics(plotter, survey):
    def width(title):
        draw(plotter, select(replace(survey, case=replace(survey.case, title=title))))
        return np.ptp(np.nonzero((pixels(plotter)[12:34] < 200).any(axis=2))[1])

    title = r"<b>[red] $\frac{a}{b}$ and $x^2$"
    assert width(title) == pytest.approx(text_width(title, Style(14)), rel=0.1)


def test_keys_and_the_clock_move_the_view(plotter, survey):
    viewer = Viewer(plotter, select(survey))
    for key in ("Right", "Up", "I", "p", "F5"):
        viewer.press(key)
    viewer.advance(0.0)
    assert viewer.scene.selection.mode is survey.phases["laid"].span("S3").fe.response.inline.modes[1]
    before = pixels(plotter)
    viewer.advance(0.5)
    moved = pixels(plotter)
    viewer.press("space")
    viewer.advance(0.5)
    assert (before != moved).any()
    assert (moved == pixels(plotter)).all()
    exaggeration = viewer.scene.scale.exaggeration
    viewer.press("plus")
    viewer.advance(0.0)
    assert viewer.scene.scale.exaggeration == 2 * exaggeration


@given(low=st.floats(-1e3, 1e3), width=st.floats(1e-3, 1e4), most=st.integers(3, 12))
def test_ticks_lie_in_range_and_read_as_their_values(low, width, most):
    found = ticks(low, low + width, most)
    assert 1 <= len(found) <= most + 1
    for value, label in found:
        assert low - 1e-5 * width <= value <= low + width * (1 + 1e-5)
        assert float(label.replace(",", "")) == pytest.approx(value)


@given(text=st.text(max_size=100))
def test_any_text_fits_its_place(text):
    lines = wrapped(text, 300, Style(), 2)
    assert len(lines) <= 2
    assert all(text_width(line, Style()) <= 300 and line.isprintable() for line in lines)
