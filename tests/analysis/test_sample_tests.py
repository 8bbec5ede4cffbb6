"""The tests that rest on pairs."""

import pytest

from tests.analysis.studies import BY_ANIMAL, compare, explore, paper_text, table


def test_the_turn_test_leaves_out_and_counts_an_individual_with_no_mean():
    rows = [("a", 1, 0), ("a", 1, 180), ("a", 2, 0), ("a", 3, 10), ("b", 1, 5), ("b", 2, 20), ("b", 3, 50)]
    turn = compare(table("group,bird,bearing", rows), {"individual": ("bird",), "paired": True}).tests.turn
    assert (turn.pairs, turn.left_out, turn.statistic) == (2, 1, pytest.approx(30))


def test_a_turn_within_each_animal_shows_among_several_groups():
    # The animals' own headings fill the circle, and each turns 10° more in every treatment.
    rows = [
        (f"g{group}", f"a{animal}", (30 * animal + 10 * group + animal / 9) % 360)
        for group in range(3)
        for animal in range(12)
    ]
    outcome = explore(table("treatment,animal,bearing", rows), BY_ANIMAL | {"paired": True})
    paragraph = paper_text(outcome)
    assert all(part in paragraph for part in ("Bearing differed", "from the mean of each animal"))
    assert "no evidence" not in paragraph
