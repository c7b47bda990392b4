"""Ordinary inputs that join two capabilities, and that once passed wrongly or raised a false alarm."""

import numpy as np
import pytest
from cases import METOCEAN, make_case, operation, span

import pipespan
from pipespan.analysis.foundations import assess_with_foundations
from pipespan.analysis.phases import assess_phases
from pipespan.analysis.surveys.fitting import fitted
from pipespan.assessment.buckles.upheaval import check_upheaval
from pipespan.assessment.stability.assess import assess_stability
from pipespan.parallel import SERIAL
from pipespan.risk.comparison import varies
from pipespan.risk.subjects import buckle_subjects

# A bare 10 in gas line.
PIPE = {"outer_diameter": "273.1 mm", "wall_thickness": "18.3 mm", "grade": "X65"}
SOIL = {"type": "dense sand", "axial_friction": 0.5, "lateral_friction": 0.6}
FLAT = {"kp_start": "0 m", "kp_end": "100 m"}


def heated(heat, files=None, keys=None, **tables):
    hot = {
        "name": "operation",
        "content_density": "150 kg/m^3",
        "pressure": "50 bar",
        "temperature": f"{10 + heat} degC",
    }
    phases = [{"name": "laid", "kind": "installation", "effective_axial_force": "0 kN"}, hot | (keys or {})]
    return make_case(files, **{"pipe": PIPE, "soil": SOIL, "phases": phases} | tables)


def operating(case):
    return assess_phases(case, only=["operation"])["operation"]


def download(size, start=0, end=100, **keys):
    return [{"kp_start": f"{start} m", "kp_end": f"{end} m", "download": f"{size} N/m", **keys}]


def buried(heat, **tables):
    """A listing of a pipe under half a metre of soil, with a hump of 0.3 m."""
    kp = np.arange(0.0, 101.0, 2.0)
    depth = 61 - 0.3 * np.cos(np.pi * np.clip((kp - 50) / 40, -0.5, 0.5)) ** 2
    text = "KP [m],BOP [m],Seabed [m]\n" + "".join(f"{x},{z:.3f},60.2\n" for x, z in zip(kp, depth, strict=True))
    return pipespan.analyse(heated(heat, {"l.csv": text}, listing={"file": "l.csv"}, **tables), jobs=1)


def test_a_hot_buried_listing_fits_its_hump_and_passes_only_with_the_cover_that_holds_it():
    results = buried(28)
    assert results.fit.misfit_rms < 0.005
    check = results.phases["operation"].route.checks["upheaval"]
    assert results.verdict == check.verdict == "not assessed"
    assert check.value("KP") == pytest.approx(50, abs=10)
    assert "uplift resistance" in check.reason
    assert buried(28, loads=download(20000)).verdict == "pass"


def test_the_relief_of_a_buckle_is_not_taken_for_lay_tension():
    # A line that has buckled elsewhere lies over its sleeper with little force, as a cold and slack one does.
    sleeper = [{"kp": "50 m", "height": "0.3 m"}]
    slack = assess_phases(heated(0, route=FLAT, supports=sleeper), only=["laid"])["laid"].lines[0]
    kp = np.arange(0.0, 101.0, 2.0)
    rows = zip(kp, -np.interp(kp, slack.kp, slack.elevation), strict=True)
    text = "KP [m],BOP [m],Seabed [m]\n" + "".join(f"{x},{z:.3f},60\n" for x, z in rows)
    hot = operation(effective_axial_force=None, content_density="0 kg/m^3", temperature="40 degC")
    case, fit = fitted(heated(0, {"l.csv": text}, listing={"file": "l.csv"}, supports=sleeper, phases=hot))
    assert fit.assessed_tension > 400e3
    assert "may have buckled sideways" in case.route.doubts[-1].reason


def test_a_pipe_that_all_but_snaps_up_does_not_pass():
    verdicts = [check_upheaval(factor, (0, 30), -8e5, 500, 700, 1.15).verdict for factor in (0.99, 1.05, 1.16)]
    assert verdicts == ["fail", "not assessed", "pass"]


@pytest.mark.parametrize(
    "tables",
    [
        {"keys": {"laterally_restrained": True}, "spans": [span(4, 50)]},
        {"keys": {"laterally_restrained": True}, "spans": [span(4, 50)], "loads": download(5000, 40, 49)},
        {"phases": operation(laterally_restrained=True, effective_axial_force="-2240 kN"), "route": FLAT},
        {"route": FLAT, "loads": download(50, cover=True, mass="500 kg")},
    ],
)
def test_no_way_of_holding_a_hot_line_sideways_escapes_the_check_for_upheaval(tables):
    # On a prop of 68 mm, 3.96 sqrt(EI w / h) is 1,930 kN for EI = 24.7 MN m^2 and w = 600 N/m. The force is 2,240 kN.
    phase = operating(heated(60, **tables))
    check = (phase.route.checks if phase.route else phase.checks)["upheaval"]
    assert check.verdict == "not assessed"
    assert "which a profile may not show" in check.reason


def test_cover_counts_against_lateral_buckling_only_if_it_leaves_no_pipe_bare():
    def verdict(**tables):
        return operating(heated(20, route=FLAT, **tables)).checks["lateral_buckling"].verdict

    assert (verdict(), verdict(loads=download(3000, end=50))) == ("not assessed", "not assessed")
    assert verdict(loads=download(3000)) == "pass"


def test_susceptibility_takes_the_lowest_friction_that_the_case_gives():
    def friction(**tables):
        return operating(heated(5, route=FLAT, **tables)).checks["lateral_buckling"].value("mu_L")

    sleeper = {"kp": "50 m", "height": "0.1 m", "friction": 0.15}
    assert friction(soil=SOIL | {"least_lateral_friction": 0.4}) == 0.4
    assert (friction(supports=[sleeper]), friction(supports=[sleeper | {"fastened": True}])) == (0.15, 0.6)


def moving(heat, amplitude, route=None, **tables):
    offset = {"kp": "100 m", "length": "50 m", "amplitude": f"{amplitude} m"}
    keys = {"kp_start": "0 m", "kp_end": "200 m", "lateral_movement": True, "out_of_straightness": offset}
    return heated(heat, route=keys | {"shutdowns": 0} | (route or {}), **tables)


def test_a_buckle_of_a_trial_earns_no_credit_from_a_route_that_is_cut_short():
    phase = operating(moving(20, 0.005))
    assert (phase.buckles, phase.verdict) == ((), "not assessed")
    assert "draw pipe from the end of the route" in phase.route.checks["trials"].reason


def test_a_section_s_stress_concentration_counts_in_the_fatigue_of_shutdowns():
    def damage(**tables):
        return operating(moving(25, 0.5, {"shutdowns": 1}, **tables)).route.checks["shutdown_fatigue"].demand

    # Curve F1 has a slope of 3 there.
    assert damage(sections=[{"kp_start": "80 m", "kp_end": "120 m", "scf": 2}]) == pytest.approx(8 * damage(), rel=0.02)


def test_the_risk_of_a_line_is_not_whole_without_its_buckles():
    random = [{"input": "pipe.smys", "distribution": "normal", "variation": 0.05}]
    tables = {"metocean": METOCEAN, "reliability": {"response": "closed form"}, "random": random}
    case = moving(25, 0.5, **tables)
    (left_out,) = buckle_subjects(case.risk, operating(case))
    assert (left_out.subject, left_out.found.probability) == ("buckle at KP 0.100", None)
    case = moving(25, 0.5, supports=[{"kp": "100 m", "height": "0.2 m"}], **tables)
    phase = operating(case)
    assert list(buckle_subjects(case.risk, phase)) == []
    assert "bending in plan" in varies(case, phase.spans[0])


def test_a_slab_must_bear_the_drag_of_a_pipe_that_starts_to_buckle_on_it():
    # The slab grips with 0.2 x (10 kN of its own + R), and the pipe can drag it with 1.5 x 0.6 R, for R of about 16 kN.
    slab = {"name": "slab", "length": "2 m", "width": "1.5 m", "friction": 0.2}
    soil = SOIL | {"friction_angle": "35 deg", "submerged_unit_weight": "10 kN/m^3", "youngs_modulus": "40 MPa"}
    support = {"kp": "100 m", "height": "0.25 m", "foundation": "slab"}
    calm = [{"100-year": {"hs": "0 m", "current": "0.1 m/s"}}]
    case = moving(3, 0.1, soil=soil, supports=[support], foundations=[slab], metocean=calm)
    loads = assess_with_foundations(case, SERIAL)[1].supports[0].phases
    assert [load.checks["sliding"].verdict for load in loads.values()] == ["pass", "not assessed"]
    assert "may drag it" in loads["operation"].checks["sliding"].reason


def test_a_mattress_on_a_span_is_tried_with_a_mass_unless_it_gives_one():
    def found(**keys):
        loads = download(4000, 12, 18, **keys)
        return operating(
            make_case(spans=[span(28)], loads=loads, analysis={"damping_ratio": 0.005}, metocean=METOCEAN)
        ).spans[0]

    assert (found(mass="0 kg").verdict, found(mass="7340 kg").verdict) == ("pass", "fail")
    assert found().verdict == "not assessed"
    assert found().trials[0].utilisation == pytest.approx(found(mass="7340 kg").utilisation, rel=0.01)


def test_a_span_s_own_force_is_not_carried_into_a_hotter_phase():
    phases = [*operation(effective_axial_force=None), *operation(effective_axial_force=None, temperature="30 degC")]
    phases[1]["name"] = "hottest operation"
    tables = {"phases": phases, "spans": [span(10, effective_axial_force="-50 kN")]}
    with pytest.raises(pipespan.InputError, match=r"analysis\.given_in is missing"):
        make_case(**tables)
    found = assess_phases(make_case(analysis={"given_in": "operation"}, **tables))
    # The restrained force is -60 bar x 0.114 m^2 x 0.4 - 20 K x 1.17e-5 x 3.25 GN.
    forces = [phase.spans[0].effective_axial_force for phase in found.values()]
    assert forces == pytest.approx([-50e3, -1035e3], rel=0.02)


@pytest.mark.parametrize(
    ("tables", "stated", "words"),
    [
        (
            {"stability": {"method": "f109"}},
            {"stability": {"method": "f109", "region": "north sea"}},
            "stability.region",
        ),
        ({"stability": {"method": "morison"}, "pipe": PIPE}, {"soil": SOIL}, "soil.lateral_friction"),
    ],
)
def test_stability_does_not_pass_on_a_default_that_flatters_the_pipe(tables, stated, words):
    def worst(current, **more):
        sea = [{"100-year": {"hs": "0.5 m", "tp": "5 s", "current": f"{current} m/s"}}]
        case = make_case(**{"soil": {"type": "dense sand"}, "metocean": sea} | tables | more)
        checks = assess_stability(case, case.stability, {}).places[0].checks
        return checks["morison" if case.stability.method == "morison" else "f109_sliding"]

    tight = worst(1.0, **stated).utilisation ** -0.5 * 0.93
    assert (worst(tight, **stated).verdict, worst(tight).verdict) == ("pass", "not assessed")
    assert words in worst(tight).reason
    assert worst(tight / 2).verdict == "pass"


@pytest.mark.parametrize(
    ("kp", "verdict"), [("3.105 m", "not assessed"), ("3105 km", "not assessed"), ("9 km", "pass")]
)
@pytest.mark.parametrize("table", ["loads", "sections"])
def test_a_kp_in_the_wrong_unit_does_not_lose_a_load_or_a_section(table, kp, verdict):
    number, unit = kp.split()
    stretch = {"kp_start": kp, "kp_end": f"{float(number) * 1.1} {unit}"}
    keys = stretch | ({"download": "1 kN/m"} if table == "loads" else {"wall_thickness": "20 mm"})
    case = make_case(
        spans=[span(10) | {"kp_start": "3100 m"}],
        metocean=METOCEAN,
        allowable_span={"enabled": False},
        **{table: [keys]},
    )
    assert pipespan.analyse(case).verdict == verdict
