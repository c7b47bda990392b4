import pytest

from pipespan.errors import InputError
from pipespan.inputs.tables import TableOptions, read_columns

WAVES = {"height": "m", "period": "s", "count": ""}


def test_columns_come_in_si_and_an_optional_one_may_be_absent(write):
    path = write("Wave height (ft),T (s)\n10,8\n# checked\n20,9\n")
    found = read_columns(path, TableOptions(), WAVES, optional=["count"]).values
    assert found == {"height": pytest.approx([3.048, 6.096]), "period": pytest.approx([8, 9])}
    with pytest.raises(InputError, match="no column for count"):
        read_columns(path, TableOptions(), WAVES)


def test_a_temperature_column_is_shifted_as_well_as_scaled(write):
    found = read_columns(write("Value [°F]\n32\n212\n"), TableOptions(), {"value": "degC"}).values
    assert found["value"] == pytest.approx([0, 100])


@pytest.mark.parametrize(("text", "columns"), [("value\n1,5\n2,5\n", {}), ("1,5\n2,5\n", {"value": "1"})])
def test_one_column_of_decimal_commas_is_not_split_in_two(write, text, columns):
    with pytest.raises(InputError, match="decimal"):
        read_columns(write(text), TableOptions(columns=columns), {"value": ""})
    found = read_columns(write(text), TableOptions(columns=columns, decimal=","), {"value": ""}).values
    assert list(found["value"]) == [1.5, 2.5]


def test_a_row_that_is_not_data_is_refused(write):
    with pytest.raises(InputError, match="row 3 is not data"):
        read_columns(write("value\n1\nlost\n"), TableOptions(), {"value": ""})
