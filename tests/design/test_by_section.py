"""Each assessment takes the pipe that lies at each place. It must give what a uniform line of that pipe gives."""

import pytest
from cases import BASE, METOCEAN, MODELS, command, make_case, span

import pipespan
from pipespan.export.document import document

HEAVY = {"wall_thickness": "19.1 mm", "grade": "X65"}
FROM_1_KM = [{"kp_start": "1 km", **HEAVY}]
OFF = {"allowable_span": {"enabled": False}}


def analysed(**tables):
    return pipespan.analyse(make_case(**{"metocean": METOCEAN} | tables))


def three_ways(**tables):
    """The line that changes at KP 1, and the uniform line of each of its pipes."""
    return analysed(**tables, sections=FROM_1_KM), analysed(**tables), analysed(**tables, pipe=BASE["pipe"] | HEAVY)


def uses(checks):
    return [check.utilisation for check in checks]


def test_stability_and_wall_are_those_of_each_pipe():
    both, *alone = three_ways(**OFF, stability={"wave_theory": "airy"}, wall={"codes": "f101"})
    for place, wall, uniform in zip(both.stability.places, both.wall.sections, alone, strict=True):
        assert uses(place.checks.values()) == uses(uniform.stability.places[0].checks.values())
        assert uses(c for _, c in wall.checks.each()) == uses(c for _, c in uniform.wall.checks.each())
        assert wall.design.governing.wall_thickness == uniform.wall.design.governing.wall_thickness
    assert uses(c for _, c in both.wall.checks.each()) == uses(c for _, c in alone[0].wall.checks.each())
    assert [one["extents_m"] for one in document(both)["wall_by_section"]] == [[[None, 1000]], [[1000, None]]]


def test_thin_wall_is_checked_at_its_own_depths():
    zones = [METOCEAN[0] | {"kp_end": "1 km", "depth": "30 m"}, METOCEAN[0] | {"depth": "400 m"}]
    wall = analysed(**OFF, metocean=zones, sea=None, wall={}, sections=FROM_1_KM).wall
    assert [one.checks.phases["operation"]["collapse"].value("h") for one in wall.sections] == [30, 400]


def test_cover_holds_the_pipe_in_its_stretch_and_a_buoy_leaves_a_doubt():
    loads = [
        {"kp_start": "1 km", "kp_end": "2 km", "download": "4 kN/m", "cover": True},
        {"kp": "3 km", "mass": "1 t", "submerged_weight": "-20 kN"},
    ]
    fast = [METOCEAN[0] | {"100-year": {"hs": "5 m", "tp": "10 s", "current": "3 m/s"}}]
    for zones, verdicts in ((fast, ["fail", "pass", "fail"]), (METOCEAN, ["pass", "pass", "not assessed"])):
        places = analysed(
            **OFF, metocean=zones, soil={"type": "dense sand"}, stability={"method": "morison"}, loads=loads
        ).stability.places
        assert [place.verdict for place in places] == verdicts


def test_each_pipe_has_its_own_allowable_span():
    gap = {"allowable_span": {"gap": "0.6 m"}}
    light, heavy = analysed(**gap, sections=FROM_1_KM).allowable_spans.spans
    assert light.length < heavy.length == analysed(**gap, pipe=BASE["pipe"] | HEAVY).allowable_spans.spans[0].length
    assert heavy.place.endswith("(from KP 1.000)")


def test_random_wall_scatters_each_section_in_proportion():
    def index(mean, **tables):
        scatter = {"input": "pipe.wall_thickness", "distribution": "lognormal", "mean": mean, "variation": 0.1}
        length = {"input": "spans.length", "applied_as": "factor", "distribution": "lognormal", "variation": 0.1}
        settings = {"limit_states": ["viv_screening"], "methods": ["form"]}
        found = analysed(**OFF, spans=[span(22, 2000)], reliability=settings, random=[scatter, length], **tables)
        return found.risk.estimates[0].found.index

    assert index("12.7 mm", sections=FROM_1_KM) == pytest.approx(index("19.1 mm", pipe=BASE["pipe"] | HEAVY), rel=1e-3)


def test_designed_concrete_is_written_as_sections_that_pass(tmp_path):
    one = 'concrete_design.densities=["190 lb/ft^3"]'
    command("design", "concrete", MODELS / "east-java-concrete.toml", "--set", one, "-o", tmp_path, "--no-report")
    case = pipespan.load_case(tmp_path / "east-java-concrete-concrete.toml", changes={"concrete_design": None})
    # Zones 3 to 5 need the same, and share one section.
    inches = [one.pipe.coatings[-1].thickness / 0.0254 for one in case.sections]
    assert inches == pytest.approx([2, 5.5, 1.5, 4, 2.5, 2])
    assert pipespan.analyse(case).verdict == "pass"
