"""Whether an id in two groups is one thing."""

import numpy as np
import pytest

from circruns.doubts import Advice
from tests.analysis.studies import compare, doubts, table

NAMES = ("Ada", "Bo", "Cy", "Dot", "Eli", "Fay", "Gus", "Hal", "Ivy", "Jo", "Kit", "Lou")
NUMBERS = [str(number) for number in range(1, 9)]
RINGS = [f"NJ{40_000 + 137 * number}" for number in range(8)]
NAMES = ["Ash", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Oak", "Yew"]
MORE_NAMES = ["Alder", "Beech", "Larch", "Pine"]


def trials(header, label, habit=0, shuffle=False):
    """Twelve animals of five trials, six in each group. `label` fills the column from animal and trial."""
    rng = np.random.default_rng(0)
    rows = [
        ("ab"[animal // 6], label(animal, trial), round(animal * 150 * habit + rng.normal(0, 20)) % 360)
        for animal in range(12)
        for trial in range(5)
    ]
    return table(f"group,{header},bearing", rng.permutation(rows) if shuffle else rows)


def study(group, labels, header, ids):
    rows = [
        (label, name, (53 * number + 31 * trial + 17 * side) % 360)
        for side, label in enumerate(labels.split("|"))
        for number, name in enumerate(ids)
        for trial in range(3)
    ]
    return table(f"{group},{header},bearing", rows)


def test_the_same_numbers_in_both_groups_are_asked_about():
    content = trials("no", lambda animal, trial: 5 * (animal % 6) + trial + 1)
    assert doubts(content) == {"pairs": {"individual": ("no",), "paired": True}}
    assert doubts(content, {"paired": False}) == {}
    assert compare(content, {"paired": True}).tests.by_cluster.pairs == 30


@pytest.mark.parametrize("header", ["bird", "Käfer", "wombat"])
@pytest.mark.parametrize("label", [lambda row: row + 1, lambda row: (NAMES + MORE_NAMES)[row]])
def test_a_sheet_of_before_and_after_takes_one_answer(header, label):
    content = table(
        f"{header},before,after", [(label(row), 29 * row + 7, 29 * row + 20) for row in range(12)]
    )
    paired = compare(content, doubts(content)["pairs"])
    assert (paired.doubts, paired.tests.turn.statistic) == ([], pytest.approx(13))


@pytest.mark.parametrize(
    ("group", "labels", "header", "ids", "advice", "is_paired"),
    [
        ("genotype", "CS|per0", "fly", NUMBERS, Advice.GUESS, False),
        ("line", "wild type|cry2", "fly", [f"f{n}" for n in NUMBERS], Advice.GUESS, False),
        ("species", "a|b", "bird", RINGS, Advice.GUESS, False),
        ("group", "male|female", "id", NUMBERS, Advice.GUESS, False),
        ("group", "fox|hare", "camera", NUMBERS, Advice.PLAIN, True),
        ("species", "a|b", "plot", NUMBERS, Advice.GUESS, True),
        ("species", "a|b", "plot", NAMES, Advice.PLAIN, True),
        ("species", "a|b", "CT", RINGS, Advice.SAFE, True),
        ("predator species", "a|b", "bird", RINGS, Advice.SAFE, True),
        ("sky", "clear|overcast", "beetle", NUMBERS, Advice.GUESS, True),
        ("sky", "clear|overcast", "beetle", ["1", "2", "4", "5", "7", "9"], Advice.GUESS, True),
        ("sky", "clear|overcast", "beetle", RINGS, Advice.SAFE, True),
        ("sky", "clear|overcast", "beetle", NAMES, Advice.SAFE, True),
        ("habitat", "forest|meadow", "camera", NUMBERS, Advice.GUESS, True),
        ("season", "wet|dry", "camera", RINGS, Advice.PLAIN, True),
    ],
)
def test_the_advice_on_ids_in_both_groups(group, labels, header, ids, advice, is_paired):
    content = study(group, labels, header, ids)
    doubt = compare(content, group=group, values="bearing", individual=(header,)).doubts[0]
    assert (doubt.kind, doubt.advice, doubt.answers[0].choices) == ("pairs", advice, {"paired": is_paired})


def test_a_guess_is_called_a_guess():
    outcome = compare(study("genotype", "CS|per0", "fly", NUMBERS), group="genotype", recommended=True)
    assert outcome.answered[-1].as_answered.endswith("so this is a guess: No, different ones.")
    assert (outcome.study.individuals, outcome.study.pairs) == ([8, 8], 0)


def test_a_row_is_no_pair_of_two_genotypes():
    rows = [(row + 1, 40 * row % 360, 77 * row % 360) for row in range(12)]
    [doubt] = compare(table("fly,wild type,mutant", rows), round="0").doubts
    assert (doubt.advice, doubt.answers[0].choices) == (Advice.GUESS, {"paired": False})
