"""What is guessed about the unit and the notation, and what is asked."""

import pytest

from circruns.errors import Question
from circruns.units import Scale
from tests.reading.samples import column, dataset


@pytest.mark.parametrize(
    ("header", "cells", "option"),
    [
        ("x", ["01/02/2023", "03/04/2023"], "date_order"),
        ("x", ["13/02/2023", "03/14/2023"], "date_order"),
        ("x", ["23-06-14", "22-07-15"], "date_order"),
        ("x", ["2024-06-01 10:00", "2024-07-01 11:00"], "unit"),
        ("time", ["75.5", "190.2"], "unit"),
        ("x", ["5000", "9870"], "unit"),
    ],
)
def test_what_cannot_be_told_is_asked(header, cells, option):
    with pytest.raises(Question) as asked:
        dataset(column(header, cells))
    assert asked.value.option == option


@pytest.mark.parametrize(
    ("header", "cells", "words"),
    [
        ("x", ["1.5", "23.5"], "could be hours"),
        ("bearing", ["1.5", "6.1"], "radians"),
        ("time", ["6.30", "7.45"], "decimal hours"),
        ("bearing", ["10", "200", "-1"], "no data"),
        ("bearing", ["10", "200", "3500"], "3500 is 260"),
        (
            "date",
            ["2023-05-04", "2023-06-04", "2023-07-04", "20/04/2023", "21/04/2023", "22/04/2023"],
            "swapped",
        ),
        ("strike", ["10", "200"], "axial"),
    ],
)
def test_guesses_are_stated(header, cells, words):
    assert words in " ".join(dataset(column(header, cells)).notes.guesses)


def test_numbered_occasions_name_no_unit():
    assert dataset("Week 1,Week 2\n10,200\n20,210\n").scale == Scale()
