"""Reading a column of frequencies."""

import pytest

from circruns.errors import InputError, Question
from tests.reading.samples import dataset


def size_with(count, **choices):
    content = f"month\tcount\nJan\t{count}\nFeb\t0\n"
    return dataset(content, values="month", group="", count="count", **choices).sizes["month"]


@pytest.mark.parametrize(
    ("count", "decimal", "expected"),
    [("1 250", None, 1250), ("1'250", None, 1250), ("1,250", "point", 1250), ("2.000", "point", 2)],
)
def test_thousands(count, decimal, expected):
    assert size_with(count, decimal=decimal) == expected


def test_a_mark_that_could_be_either_is_asked_about():
    with pytest.raises(Question) as asked:
        size_with("2,000")
    assert asked.value.option == "decimal"


@pytest.mark.parametrize(
    ("count", "fault"), [("many", "not a number"), ("-3", "negative"), ("2.5", "fractional")]
)
def test_what_is_no_count_is_refused_by_its_row(count, fault):
    with pytest.raises(InputError, match=f"row 2 under “count” is {fault}"):
        size_with(count)
