"""Whether an id in two groups is one thing."""

import pytest

from circruns.doubts import Advice
from tests.analysis.studies import compare, paper_text, table, verdict_sentences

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
    [doubt] = compare(table("fly,wild type,mutant", rows), round="0").doubts
    assert (doubt.advice, doubt.answers[0].choices) == (Advice.GUESS, {"paired": False})


def plots(shared, others, turn=0):
    """Two species on plots, each of which has one aspect."""
    rows = [
        (species, f"P{plot}", (47 * plot + turn * side) % 360)
        for side, species in enumerate("ab")
        for plot in [*range(shared), *range(100 * (side + 1), 100 * (side + 1) + others)]
        for _ in range(2)
    ]
    return table("species,plot,aspect", rows)


BY_PLOT = {"group": "species", "individual": ("plot",), "paired": True, "round": "0"}


@pytest.mark.parametrize("others", [0, 3])
def test_equal_pairs_leave_nothing_to_compare(others):
    outcome = compare(plots(12, others), BY_PLOT)
    for said in (verdict_sentences(outcome), paper_text(outcome)):
        assert "nothing to compare within" in said
        assert "no evidence" not in said.lower()


def test_with_enough_other_plots_the_verdict_rests_on_those():
    said = verdict_sentences(compare(plots(12, 10), BY_PLOT))
    assert said.startswith("No evidence of a difference. The 12 plots in both samples have the same value")


def test_pairs_that_differ_a_little_are_compared():
    assert "nothing to compare" not in verdict_sentences(compare(plots(4, 0, turn=1), BY_PLOT))
