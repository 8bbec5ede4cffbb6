"""What an outcome holds beside its verdict."""

import pytest

from circruns import InputError
from circruns.analysis.answering import analyse_file
from tests.analysis.studies import BY_ANIMAL, BY_ROW, bearings_of_groups, compare, explore, groups_apart


def test_repeats_are_asked_about_and_then_count_once():
    content = bearings_of_groups([0, 0, 0])
    assert [doubt.kind for doubt in explore(content).doubts] == ["repeats"]
    assert [group.summary.n for group in explore(content, BY_ANIMAL).groups] == [10, 10, 10]


def test_groups_are_sorted():
    outcome = explore(bearings_of_groups([300, 100, 200]), BY_ROW, sort="mean")
    assert [group.name for group in outcome.groups] == ["g1", "g2", "g0"]


def test_the_settled_recipe_repeats_the_outcome_with_no_recommended_answer():
    content = bearings_of_groups([0, 40], size=10)
    first = compare(content, recommended=True)
    assert (first.settled.recommended, first.settled.individual) == (False, ("animal",))
    again = analyse_file(content.encode(), first.settled)
    assert again.doubts == []
    assert again.verdict == first.verdict


@pytest.mark.parametrize("alpha", [0, 1])
def test_alpha_must_lie_between_0_and_1(alpha):
    with pytest.raises(InputError, match="between 0 and 1"):
        compare(groups_apart((5, 5)), level=alpha)
