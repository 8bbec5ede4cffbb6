"""When a verdict stands as "too few to say" or "nothing to compare"."""

import pytest

from tests.analysis.studies import (
    BY_ANIMAL,
    BY_ROW,
    bearings_of_groups,
    compare,
    explore,
    groups_apart,
    paper_text,
    table,
    verdict_sentences,
)

BY_PLOT = {"group": "species", "individual": ("plot",), "paired": True, "round": "0"}


def plots(shared, others, turn=0):
    """Two species on plots, each of which has one aspect."""
    rows = [
        (species, f"P{plot}", (47 * plot + turn * side) % 360)
        for side, species in enumerate("ab")
        for plot in [*range(shared), *range(100 * (side + 1), 100 * (side + 1) + others)]
        for _ in range(2)
    ]
    return table("species,plot,aspect", rows)


@pytest.mark.parametrize(
    ("animals", "records", "smallest"),
    [((3, 3), 1, "0.10"), ((3, 3), 4, "0.10"), ((2, 2, 2), 1, "0.067"), ((2, 2, 2), 4, "0.067")],
)
def test_groups_that_could_never_reach_the_level_are_told_so(animals, records, smallest):
    outcome = explore(groups_apart(animals, records), BY_ANIMAL if records > 1 else BY_ROW)
    headline, _, reason = verdict_sentences(outcome).partition(". ")
    assert "too few" in headline
    assert f"a p below {smallest} (" in reason
    assert "too small ever to reach" in paper_text(outcome)


def test_groups_that_could_reach_it_are_not():
    outcome = explore(bearings_of_groups([0, 0, 0], size=4, step=1), BY_ROW)
    assert verdict_sentences(outcome).startswith("No evidence of a difference.")
    assert "too small ever" not in paper_text(outcome)


@pytest.mark.parametrize("others", [0, 3])
def test_equal_pairs_leave_nothing_to_compare(others):
    outcome = compare(plots(12, others), BY_PLOT)
    for text in (verdict_sentences(outcome), paper_text(outcome)):
        assert "nothing to compare within" in text
        assert "no evidence" not in text.lower()


def test_with_enough_other_plots_the_verdict_rests_on_those():
    text = verdict_sentences(compare(plots(12, 10), BY_PLOT))
    assert text.startswith("No evidence of a difference. The 12 plots in both samples have the same value")


def test_pairs_that_differ_a_little_are_compared():
    assert "nothing to compare" not in verdict_sentences(compare(plots(4, 0, turn=1), BY_PLOT))
