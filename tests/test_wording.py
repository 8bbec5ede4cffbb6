"""Names and counts in a sentence."""

import pytest

from circruns.wording import counted, listed, short_names


@pytest.mark.parametrize(
    ("noun", "several"),
    [("colony", "colonies"), ("day", "days"), ("box", "boxes"), ("birds", "birds"), ("larva", "larvae")],
)
def test_plurals(noun, several):
    assert counted(1, noun) == f"1 {noun}"
    assert counted(1200, noun) == f"1,200 {several}"


def test_a_long_list_says_how_many_more_there_are():
    assert listed(list("abcde"), most=2) == "“a”, “b” and 3 more"


def test_long_names_keep_the_part_by_which_they_differ():
    names = [f"experiment of the second summer, {site} slope of the hill" for site in ("north", "south")]
    north, south = short_names(names, 24).values()
    assert "north" in north
    assert "south" in south
    assert max(len(north), len(south)) <= 25
