"""Rows with a count: flocks, or a tally."""

import numpy as np
import pytest

from circruns.analysis.answering import attempt
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from tests import plain_verdict
from tests.analysis.studies import compare, doubts, explore, paper_text, table

HEADER = "group,bearing,count"
COUNTED = {"group": "group", "values": "bearing", "count": "count", "unit": "degrees", "axial": False}


def flocks(step=1, per_group=20, seed=0):
    rng = np.random.default_rng(seed)
    return [
        (group, step * round(np.degrees(rng.vonmises(1, 2)) / step) % 360, rng.integers(2, 13))
        for group in "ab"
        for _ in range(per_group)
    ]


def listed(positions):
    return [(group, bearing, 2 + (bearing + ord(group)) % 7) for group in "ab" for bearing in positions]


def test_whole_flocks_are_relabelled_as_in_plain_enumeration():
    first = {10: 5, 47: 2, 83: 4, 355: 3}  # the size of the flock at each bearing
    second = {61: 3, 120: 6, 133: 2, 201: 4, 47: 2}
    rows = [*(("a", *flock) for flock in first.items()), *(("b", *flock) for flock in second.items())]
    outcome = compare(table(HEADER, rows), COUNTED, flocks=True, round="0")
    by_hand = plain_verdict.verdict_p(
        {f"a{bearing}": [bearing] * size for bearing, size in first.items()},
        {f"b{bearing}": [bearing] * size for bearing, size in second.items()},
    )
    assert outcome.verdict.pvalue == pytest.approx(by_hand)
    assert (outcome.study.sizes, outcome.study.records) == ([4, 5], [14, 17])
    assert "Flocks were the units of replication" in paper_text(outcome)


@pytest.mark.parametrize(("column", "members"), [("n_birds", "birds"), ("Fish", "fish"), ("n", "animals")])
def test_the_question_is_in_the_users_words(column, members):
    rows = [(group, bearing, 7) for group, bearing, _ in flocks()]
    doubt = compare(table(f"group,bearing,{column}", rows), COUNTED | {"count": column}).doubts[0]
    assert doubt.question == f"Did the 7 {members} of a row move together?"
    assert (doubt.has_recommendation, doubt.answers[0].choices) == (True, {"flocks": True})


@pytest.mark.parametrize(
    "rows",
    [
        listed([90, 0, 270, 30, 180, 300]),
        listed([3, 17, 18, 44, 91, 233]),
        listed([341, 355, 2, 17, 18, 44, 91]),
        [(group, bearing, count * (index % 4 > 0)) for index, (group, bearing, count) in enumerate(flocks())],
        [(group, bearing, 1) for group, bearing, _ in flocks()],
    ],
    ids=["on a grid", "in order", "in order across north", "with zeros", "all ones"],
)
def test_a_tally_raises_no_doubt(rows):
    assert "flocks" not in doubts(table(HEADER, rows), COUNTED)


def test_three_flocks_are_no_list_just_because_they_go_round_the_circle():
    assert "flocks" in doubts(table(HEADER, listed([47, 93, 12])), COUNTED)


def test_named_individuals_settle_it():
    rows = [(*row, f"{row[0]}{index % 5}") for index, row in enumerate(flocks())]
    assert "flocks" not in doubts(table(f"{HEADER},station", rows), COUNTED, individual=("station",))


def test_counts_on_a_grid_are_guessed_to_be_a_tally_only_where_nobody_can_be_asked():
    reader = Reader(table(HEADER, flocks(step=30)).encode())
    recipe = Recipe(**COUNTED, round="0", recommended=True)
    guessed, asked = attempt(reader, recipe), attempt(reader, recipe, may_guess=False)
    assert guessed.recipe.flocks is False
    assert "a guess" in guessed.answered[0].as_answered
    assert ([doubt.kind for doubt in asked.end.doubts], asked.end.verdict.differ) == (["flocks"], None)


def test_the_size_of_a_flock_feigns_no_rounding():
    raised = [doubts(table(HEADER, flocks(seed=seed)), COUNTED, flocks=True) for seed in range(30)]
    assert sum("rounding" in kinds for kinds in raised) <= 2


def test_rounding_parts_no_flock():
    rows = [(group, 10 * (bearing // 10) + 5, count) for group, bearing, count in flocks()]
    study = compare(table(HEADER, rows), COUNTED, flocks=True, round="10").study
    assert len(set(zip(study.individual_of, np.concatenate(study.values), strict=True))) == len(rows)


def test_the_activity_level_counts_every_animal():
    content = table(
        "time,count", [(f"{bearing / 15:.2f}", count) for _, bearing, count in flocks(per_group=40)]
    )
    choices = {"values": "time", "count": "count", "group": "", "unit": "hours"}
    by_flock = explore(content, choices, flocks=True).description.activities["time"]
    by_animal = explore(content, choices, flocks=False).description.activities["time"]
    assert by_flock.estimate == by_animal.estimate
