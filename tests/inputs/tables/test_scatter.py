import datetime
import math

import numpy as np
import pytest

from pipespan.errors import InputError
from pipespan.inputs.tables import TableOptions, read_scatter

STATES = [(0.75, 5.5, 0.2), (0.75, 6.5, 0.5), (1.25, 6.5, 0.3)]
BODY = "0.75,20,50\n1.25,,30\n"
CORNER = "Hs [m] \\ Tp [s]"


def states(scatter):
    return sorted(zip(scatter.hs, scatter.tp, scatter.probability, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "Hs [m],Tp [s],Probability\n0.75,5.5,0.2\n0.75,6.5,0.5\n1.25,6.5,0.3\n1.25,5.5,0\n",
        "Hm0 (m),Peak period (s),Count\n0.5-1.0,5-6,4\n0.5-1.0,6-7,10\n1.0-1.5,6-7,6\n",
        "hs_m,tp_s,%\n0.75,5.5,20%\n0.75,6.5,50%\n1.25,6.5,30%\n",
        f"{CORNER},5.5,6.5\n{BODY}",
        f"All year\n{CORNER};5-6;6\u20137;Total\n0,5-1,0;20;50;70\n1,0 - 1,5;-;30;30\nTotal;20;80;100\n",
        f"{CORNER},5-6 | 20.0%,6-7 | 80.0%\n0.5-1.0 | 70.0%,20,50\n1.0-1.5 | 30.0%,,30\n",
        f"{CORNER},5.5E+00,6.5E+00\n{BODY}",
        "Tp (s) / Hs (m),0.75,1.25\n5.5,20,\n6.5,50,30\n",
        f",Tp (s)\nHs (m),5.5,6.5\n{BODY}",
        f"Tp (s),5.5,6.5\nHs (m)\n{BODY}",
        ",,Tp (s)\n,,5.5,6.5\nHs (m),0.75,20,50\n,1.25,,30\n",
        "Hs[m]\\Tp[s] 5.5 6.5\n0.75 20 50\n1.25 0 30\n",
    ],
)
def test_each_form_gives_the_same_sea_states(write, text):
    scatter = read_scatter(write(text), TableOptions())
    np.testing.assert_allclose(states(scatter), STATES)
    assert (scatter.direction, scatter.warnings) == (None, ())


def test_a_bare_matrix_in_a_workbook_is_described_by_the_case(write_book):
    path = write_book(Waves=[[None, 5.5, 6.5], [0.75, 20, 50], [1.25, None, 30]])
    options = TableOptions(columns={"hs": "rows"}, units={"hs": "m", "tp": "s"})
    np.testing.assert_allclose(states(read_scatter(path, options)), STATES)


@pytest.mark.parametrize("text", ["Hs [m],Tp [s],Count\n0,0,3\n1,6,1\n", f"{CORNER},0,6\n0,3,\n1,,1\n"])
def test_a_calm_needs_no_period_and_keeps_its_share_of_the_time(write, text):
    assert states(read_scatter(write(text), TableOptions())) == [(0, 0, 0.75), (1, 6, 0.25)]


def test_directions_come_in_radians(write):
    path = write("Hs [ft],Tp [s],Count,Direction [°]\n10,8,1,90\n10,8,3,180\n")
    scatter = read_scatter(path, TableOptions())
    np.testing.assert_allclose([scatter.hs, scatter.direction], [[3.048, 3.048], [math.pi / 2, math.pi]])


def test_open_classes_and_a_short_total_are_warned_of(write):
    scatter = read_scatter(write(f"{CORNER},6,7\n<1,0.5,\n1-2,0.2,\n>2,,0.1\n"), TableOptions())
    np.testing.assert_allclose(states(scatter), [(0.5, 6, 0.625), (1.5, 6, 0.25), (2.5, 7, 0.125)])
    assert "no upper edge" in scatter.warnings[0]
    assert "add up to 0.8" in scatter.warnings[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Hs [m],Tz [s],Count\n1,5,1\n", "peak period Tp is needed"),
        (f"Hs [m] \\ Tz [s],5.5,6.5\n{BODY}", "peak period Tp is needed"),
        (f"Tp is 1.3 Tz\nHs [m] \\ Tz [s],5.5,6.5\n{BODY}", "peak period Tp is needed"),
        (f",5.5,6.5\n{BODY}", "which side is Hs"),
        (f"Hs \\ Tp,5.5,6.5\n{BODY}", "no unit for hs"),
        (f"Tp [s] \\ Hs [m],5.5,6.5\n{BODY}", "changed places"),
        (f"{CORNER},5.5,6.5\n{BODY},20,80\n", 'row 4.*label it "Total"'),
        (f"{CORNER},5.5,6.5\n0.75,20,50,70\n", 'column 4.*head it "Total"'),
        (f"{CORNER},5.5,6.5\n{BODY}{CORNER},5.5,6.5\n{BODY}", "several tables"),
        (f"{CORNER},,5.5,6.5\n0.5,1.0,20,50\n", "does not start with one class"),
        (f"{CORNER},5.5,6.5\n0.75,-1,5\n", "row 2, column 2.*not a count"),
        (f"{CORNER},5.5,6.5\n0.75,0,0\n", "no sea state occurs"),
        (f"{CORNER},5.5,6.5\n75,1,1\n", "Hs outside"),
        ("Hs [m],Tp [s],Count\n0.5,0,1\n1,6,9\n", "row 2.*Tp outside"),
        ("Hs [m],Tp [s]\n1,5\n2,6\n", "no column for probability"),
        ("Hs [m],Tp [s],Count,Direction\n1,5,1,90\n", 'direction = "deg"'),
    ],
)
def test_a_doubtful_scatter_table_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_scatter(write(text), TableOptions())


@pytest.mark.parametrize(
    "labels",
    [
        ("0-2", "2-4", "4-6"),
        ("<2", "<4", "<6"),
        ("≤ 2", "2 to 4", "<= 6"),
        (">0", ">2", ">4"),
        ("(0, 2]", "(2.0,4.0]", "[4; 6)"),
        ("Hs < 2", "2 <= Hs < 4", "4 m - 6 m"),
        ("00.0-02.0 | 50.00%", "2-4 (30 %)", "4-6 20%"),
        ("0-2", "04-Feb", "Apr-06"),
        ("0-2", datetime.date(2021, 2, 4), datetime.datetime(2021, 6, 4)),
    ],
)
def test_each_way_to_write_classes_gives_their_middles(write_book, labels):
    rows = [[label, share, 0] for label, share in zip(labels, (50, 30, 20), strict=True)]
    scatter = read_scatter(write_book(Waves=[[CORNER, "8-10 | 100%", "10-12"], *rows]), TableOptions())
    np.testing.assert_allclose(states(scatter), [(1, 9, 0.5), (3, 9, 0.3), (5, 9, 0.2)])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{CORNER},8,9\n<2,20,30\n<4,30,50\n<6,35,65\n", "may be cumulative"),
        (f"{CORNER},8,9\n01.05.2021,1,1\n02.05.2021,1,1\n", "is a date"),
        (f"{CORNER},8,9\n1,1,1\n#REF!,#REF!,#REF!\n", "row 3.*#REF!"),
        ("Hs [m],Tp [s],Share\n1,6,70\n2,7,30\n", 'among "Share"'),
        ("Year,Hs [m],Tp [s],Anteil\n2020,1,6,70\n2020,2,7,30\n", 'among "Anteil"'),
        ("Hs [m],Tp [s],%,Direction\n1,6,50,N\n1,6,50,Omni\n", '"Omni" is not a direction'),
        ("N,Hs [m],Tp [s]\n" + "".join(f"{n},1,6\n" for n in range(9)), "rises evenly"),
    ],
)
def test_classes_and_shares_that_could_mean_something_else_are_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_scatter(write(text), TableOptions())


def test_directions_may_be_points_of_the_compass_or_sectors(write):
    rows = "".join(f"1,6,1,{name}\n" for name in ("N", "ene", "South-West", "345-15", "75 - 105"))
    scatter = read_scatter(write("Hs [m],Tp [s],Count,Direction\n" + rows), TableOptions())
    assert np.degrees(scatter.direction) == pytest.approx([0, 67.5, 225, 0, 90])


def test_each_row_of_a_record_counts_once_and_its_holes_are_left_out(write):
    rows = "".join(f"2020-01-01 {3 * n:02d}:00,{cells}\n" for n, cells in enumerate(("1,6", "-999,-999", "2,7", ",")))
    scatter = read_scatter(write("Time,Hs [m],Tp [s]\n" + rows), TableOptions())
    assert states(scatter) == [(1, 6, 0.5), (2, 7, 0.5)]
    assert sorted(each.rows for each in scatter.reading.left_out) == ["3", "5"]
