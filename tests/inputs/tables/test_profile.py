import re

import numpy as np
import pytest

from pipespan.errors import InputError
from pipespan.inputs.tables import TableOptions, read_profile

OPTIONS = TableOptions(section="seabed")
HEADER = "KP [m],Depth [m]\n"


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (HEADER + "350000,60\n350004,60.5\n350010,61\n", None),
        ("KP (km);Seabed Elevation (m LAT)\n350,010;-61\n350,004;\u221260,5\n350,000;-60\n", None),
        ("# KP [m] Water Depth [m]\n350000 60\n350004\t60.5\n  350010   61\n", None),
        ("KP  Depth\n[m] [m]\n3.5e5 60\n350004 60,5\n350010 61\n", None),
        (HEADER + "350000,60\n350004,60.5\n350004,60.5\n350010,61\n", None),
        (HEADER + "350000,60\n350004,60.4\n350004,60.6\n350010,61\n", "row 3.*mean"),
        (HEADER + "350000,-60\n350004,-60.5\n350010,-61\n", "depths are negative"),
        (HEADER + "350000,60\n350010,61\n350004,60.5\n", "row 4: KP turns back"),
        (HEADER + "350000,60\n350002,NaN\n350004,60.5\n350010,61\n", "row 3.*without a seabed level"),
    ],
)
def test_each_form_of_a_profile_gives_the_same_seabed(write, text, warning):
    profile = read_profile(write(text), OPTIONS)
    np.testing.assert_allclose(
        [profile.kp, profile.elevation], [[350000, 350004, 350010], [-60, -60.5, -61]], rtol=1e-12
    )
    assert len(profile.warnings) == bool(warning)
    assert not warning or re.search(warning, profile.warnings[0])


def test_a_file_with_no_header_is_read_by_column_number(write):
    options = TableOptions(columns={"kp": "1", "depth": "3"}, units={"kp": "km", "depth": "ft"})
    profile = read_profile(write("Route A\n0.00 7 100\n0.01 7 110\n", "bed.xyz"), options)
    np.testing.assert_allclose([profile.kp, profile.elevation], [[0, 10], [-30.48, -33.528]])


def test_a_gap_is_named(write):
    (warning,) = read_profile(write(HEADER + "0,60\n1,60\n2,60\n3,60\n43,60\n"), OPTIONS).warnings
    assert "gap of 40 m, from KP 0.003 to 0.043" in warning


def test_positive_elevations_are_depths_only_when_the_case_says_so(write):
    path = write("KP [m],Elevation [m]\n0,60\n10,61\n")
    with pytest.raises(InputError, match=r'columns = \{ depth = "Elevation \[m\]" \} to \[seabed\]'):
        read_profile(path, OPTIONS)
    assert list(read_profile(path, TableOptions(columns={"depth": "Elevation [m]"})).elevation) == [-60, -61]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "0,60\n", "under 5 m long"),
        (HEADER + "0,60\n10,-60\n20,60\n", "row 3.*above the sea surface"),
        (HEADER + "0,60\n10,60\n10,63\n", "differs by 3 m"),
        (HEADER + "0,60\n1,60\n2,60\n3,60\n9,999\n", "row 6.*step of 939 m"),
        (HEADER + "0,60\n2,65\n4,60\n6,66\n", "steeper than 45"),
        (HEADER + "0,60\n10,9999\n", "deeper than"),
        ("KP [m],Depth [m],Elevation [m]\n0,60,-60\n10,60,-60\n", "could each be the seabed"),
        ("KP,Depth [m]\n0,60\n10,60\n", "no unit for kp"),
        ("KP [m x 1000],Depth [m]\n0,60\n10,60\n", "no unit for kp"),
    ],
)
def test_a_doubtful_profile_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_profile(write(text), OPTIONS)


@pytest.mark.parametrize(
    "text",
    [
        "X (m),Y (m),Z (m)\n412000,5900000,-60\n412003,5900004,-61\n412009,5900012,-62\n",
        "KP (m),Easting,Northing,Depth (m)\n0,412000,5900000,60\n5,412003,5900004,61\n15,412009,5900012,62\n",
    ],
)
def test_positions_are_kept_and_give_kp_where_there_is_none(write, text):
    profile = read_profile(write(text), OPTIONS)
    np.testing.assert_allclose([profile.kp, profile.elevation], [[0, 5, 15], [-60, -61, -62]])
    np.testing.assert_allclose([profile.easting - 412000, profile.northing - 5900000], [[0, 3, 9], [0, 4, 12]])


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("KP (m),Depth (m),Left Seabed (m),Right Seabed (m),Mean Seabed (m)", "10,59,1,1,60", "20,59,1,1,61"),
        ("KP (m),Depth (m),Port MSBL (m),Stbd MSBL (m)", "10,59,59.5,60.5", "20,59,61,61"),
        ("KP (m),TOP Depth (m),Seabed Level (m)", "10,59,-60", "20,59,-61"),
        ("X (m),Z (m)", "10,-60", "20,-61"),
        ("X (m),Y (m),Z (m)", "10,0,-60", "20,0,-61"),
    ],
)
def test_the_seabed_is_told_from_the_pipe_and_a_distance_from_an_easting(write, header, first, second):
    profile = read_profile(write(f"{header}\n{first}\n{second}\n"), OPTIONS)
    np.testing.assert_allclose([profile.kp, profile.elevation], [[10, 20], [-60, -61]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("X (m),Z (m)\n412000,-60\n412010,-60\n", "looks like an easting"),
        ("X (m),Y (m),Z (m)\n0,0,-60\n9,0,-60\n0,2,-60\n9,2,-60\n", "row 4.*turn back"),
        (HEADER + "0,60\n10,60\n#REF!,#REF!\n", "row 4.*#REF!"),
    ],
)
def test_a_profile_whose_columns_could_mean_something_else_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_profile(write(text), OPTIONS)


def test_a_second_column_of_depths_is_a_doubt(write):
    path = write("KP (m),Depth (m),Seabed MBES (m)\n0,59,60\n10,59,60\n")
    assert "could each be depth" in read_profile(path, OPTIONS).reading.doubts[0]


def test_points_outside_the_stretch_cannot_refuse_the_file(write):
    path = write(HEADER + "0,-3\n1x0,#REF!\n20,5,5\n30,60\n35,\n40,61\n50,62\n60,999\n60,0\n")
    profile = read_profile(path, OPTIONS, (36.0, 50.0))
    assert (list(profile.kp), profile.extent) == ([30, 40, 50], (0, 60))
    with pytest.raises(InputError):
        read_profile(path, OPTIONS, (5.0, 50.0))
