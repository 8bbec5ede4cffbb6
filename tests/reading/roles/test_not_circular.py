"""Elapsed times, coordinates and uncertainties are not guessed to be the values."""

import pytest

from circruns.errors import Question
from tests.reading.roles.made_up import sheet
from tests.reading.samples import dataset


@pytest.mark.parametrize(
    ("columns", "why"),
    [
        ("group:two|time:stopwatch", "elapsed time"),
        ("group:two|elapsed_time:minutes|X1:metres", "“X1” looks like coordinates"),
        ("group:two|time (s):metres|speed:mass", "elapsed time"),
        ("group:two|x:angle|y:angle2", "“x”, “y” look like coordinates"),
        ("group:two|headX:angle|headY:angle2", "coordinates"),
        ("X1:angle|Y1:angle2|X2:tight", "coordinates"),
        ("group:two|latitude:longitude", "coordinates"),
        ("group:two|angle_min:tight|angle_max:angle", "a limit of another column"),
        ("group:two|mass:mass|bearing uncertainty:tight", "uncertainty"),
        ("group:two|mass:mass|length:tight", "looks circular"),
        ("mass:mass|length:tight", "looks circular"),
        ("group:two|tag:angle|mass:mass", "looks circular"),
    ],
)
def test_where_nothing_looks_circular_it_says_so_and_asks(columns, why):
    with pytest.raises(Question, match=f"Nothing in this table.*{why}") as asked:
        dataset(sheet(columns))
    assert asked.value.option == "values"
    assert dataset(
        sheet(columns), values=next(iter(asked.value.answers)), unit="hours", clock="decimal"
    ).names


@pytest.mark.parametrize("columns", ["group:two|x:angle|y:angle2", "group:two|mass:mass"])
def test_to_name_a_unit_makes_it_a_guess(columns):
    [doubt] = dataset(sheet(columns), unit="degrees").roles.doubts
    assert doubt.undecided == ("values",)


def test_to_name_the_clock_accounts_for_large_times():
    found = dataset(sheet("group:two|time:angle|mass:mass"), unit="hours", clock="minutes")
    assert (found.roles.values, found.roles.doubts) == ("time", ())


@pytest.mark.parametrize(
    ("columns", "values"),
    [
        ("group:two|max_heading:angle|mean heading:angle2", "mean heading"),
        ("group:two|azimuth_uncertainty_deg:angle|exit:angle2", "exit"),
        ("group:two|time:stopwatch|turn:angle", "turn"),
        ("group:two|x:angle|y:angle2|course:tight", "course"),
        ("group:two|dip:tight", "dip"),
        ("group:two|observation:angle", "observation"),
        ("group:two|hours since sunset:hours|mass:mass", "hours since sunset"),
    ],
)
def test_what_can_hold_the_values_is_still_guessed(columns, values):
    assert dataset(sheet(columns)).roles.values == values
