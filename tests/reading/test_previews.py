"""What a card shows of a column before it is chosen."""

import pytest

from circruns.reading.previews import group_sizes, preview_values, some_cells
from circruns.reading.reader import Reader
from circruns.recipe import Recipe

CONTENT = """sex,time,stamp,radio,ringed
unknown,06:00,2024-05-01 06:00,5000,x
Unknown,12:00,2024-06-01 12:00,9870,
unknown,NA,2024-07-01 18:00,5000,
F,18:00,2024-08-01 18:00,7000,x
M,18:00,2024-09-01 06:00,7000,
m,06:00,2024-10-01 06:00,7000,
"""


@pytest.fixture(scope="module")
def table():
    return Reader(CONTENT.encode()).sheet(Recipe()).table


def test_missing_cells_and_second_spellings_are_not_shown(table):
    assert some_cells(table.profiles["sex"]) == ["F", "M"]


def test_groups_come_by_size_with_the_unknown_last(table):
    assert group_sizes(table, "sex") == [("M", 2), ("F", 1), ("unknown", 3)]
    assert group_sizes(table, "ringed") == [("x", 2), ("(blank)", 4)]


def test_values_are_fractions_of_the_circle(table):
    assert list(preview_values(table, "time", Recipe()).fractions) == [0.25, 0.5, 0.75, 0.75, 0.25]


def test_a_question_takes_its_recommended_answer_or_leaves_the_scale_open(table):
    assert preview_values(table, "stamp", Recipe()).scale.unit == "hours"
    assert preview_values(table, "radio", Recipe()).scale is None
