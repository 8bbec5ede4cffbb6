"""Whether an id in two groups is one thing."""

import pytest

from circruns.doubts import Advice
from tests.analysis.studies import compare, table

NUMBERS = [str(number) for number in range(1, 9)]
RINGS = [f"NJ{40_000 + 137 * number}" for number in range(8)]
NAMES = ["Ash", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Oak", "Yew"]


def study(group, labels, header, ids):
    rows = [
        (label, name, (53 * at + 31 * trial + 17 * side) % 360)
        for side, label in enumerate(labels.split("|"))
        for at, name in enumerate(ids)
        for trial in range(3)
    ]
    return table(f"{group},{header},bearing", rows)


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
    rows = [(at + 1, 40 * at % 360, 77 * at % 360) for at in range(12)]
    [doubt] = compare(table("fly,wild type,mutant", rows)).doubts
    assert (doubt.advice, doubt.answers[0].choices) == (Advice.GUESS, {"paired": False})
