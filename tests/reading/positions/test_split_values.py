"""Values that are spread over several columns."""

import pytest

from tests.analysis.studies import table
from tests.reading.samples import dataset


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("hour,minute", [(6, 30), (23, 45)], [6.5, 23.75]),
        ("hour,minute,second", [(6, 30, 36), (23, 45, "")], [6.51, 23.75]),
        ("hour,minute,half", [(6, 30, "am"), (12, 15, "AM"), (7, 45, "p.m.")], [6.5, 0.25, 19.75]),
        ("time,half", [("6:30", "am"), ("7:45", "pm")], [6.5, 19.75]),
        ("degrees,minutes,seconds", [(110, 30, 36), (245, 15, 0)], [110.51, 245.25]),
        ("month,day", [(1, 2), (2, 1), (12, 31)], [1, 31, 365]),
        ("month,day", [("Jan", 2), ("Feb", 1)], [1, 31]),
    ],
)
def test_the_parts_make_one_value(header, rows, expected):
    values = header.split(",")[0]
    found = dataset(table(header, rows), values=values, group="")
    assert list(found.values(values)) == pytest.approx(expected)


def test_a_missing_hour_stays_missing_and_month_13_is_not_read_as_a_day():
    times = dataset("hour,minute\n6,30\nNA,15\n7,45\n", values="hour", group="")
    dates = dataset("month,day\n3,5\n13,5\n4,5\n", values="month", group="")
    assert [(cell.row, cell.reason) for cell in times.skipped(("hour",))] == [(3, "marked as missing (NA)")]
    assert [(cell.row, cell.reason) for cell in dates.skipped(("month",))] == [(3, "unreadable")]
