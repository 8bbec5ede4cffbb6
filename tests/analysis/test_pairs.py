"""All pairs of many groups, adjusted for each other."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from circruns.analysis.answering import analyse
from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import all_pairs
from circruns.doubts import Answer, Doubt
from circruns.recipe import Recipe
from circruns.reporting.words.groups import orientation_sentence
from circruns.reporting.words.pairs import doubts_in_brief, left_out_notes, pairs_sentence
from tests.analysis.studies import (
    BY_ANIMAL,
    BY_ROW,
    bearings_of_groups,
    compare,
    explore,
    groups_apart,
    table,
)
from tests.reference import FINDINGS


def sentence(values, **questions):
    outcome = explore(table("bearing", [[value] for value in values]), **questions)
    return orientation_sentence(outcome.groups[0], Findings(outcome))


def test_all_pairs_go_by_individual_and_leave_out_a_group_of_one():
    rows = [
        (g, f"{g}{bird}", 100 * i + 9 * bird + t)
        for i, g in enumerate("abc")
        for bird in range(4)
        for t in (0, 1)
    ]
    content = table("group,bird,bearing", [*rows, ("d", "d0", 5), ("d", "d0", 6)])
    pairs = all_pairs(compare(content, {"individual": ("bird",)}))
    # Of the 70 ways to choose 4 of 8 birds in a ring, 8 keep them together.
    assert [pair.runs.pvalue for pair in pairs.pairs] == pytest.approx([8 / 70] * 3)
    [note] = left_out_notes(pairs)
    assert note.startswith(
        "Left out, 3 of the 6 pairs: “a” with “d”, “b” with “d” and “c” with “d”. For these"
    )
    assert "“d” has only one" in note


@pytest.mark.parametrize("design", [BY_ROW, BY_ANIMAL])
def test_many_pairs_can_reach_the_adjusted_level(design):
    pairs = all_pairs(explore(bearings_of_groups([0] * 9 + [180], size=30), design)).pairs
    differing = {pair.names for pair in pairs if pair.verdict.differ}
    assert len(pairs) == 45
    assert differing == {(f"g{group}", "g9") for group in range(9)}


def test_screened_pairs_agree_with_single_comparisons():
    content = bearings_of_groups(range(0, 70, 10), size=25, kappa=2)
    outcome = explore(content, BY_ROW)
    assert len(all_pairs(outcome).pairs) == 21
    [unadjusted] = outcome.compared.values()
    for pair in unadjusted.values():
        alone = analyse(outcome.dataset, Recipe(**BY_ROW, samples=pair.names))
        for screened, full in (
            (pair.runs, alone.runs),
            (pair.second_opinion, alone.tests.u2),
            (pair.verdict, alone.verdict),
        ):
            error = np.hypot(screened.standard_error, full.standard_error)
            assert screened.pvalue == pytest.approx(full.pvalue, abs=4 * error + 0.006 + full.pvalue / 10)


def test_a_control_is_compared_with_each_and_adjusted_for_those_alone():
    content = bearings_of_groups([0, 0, 20, 180], size=6)
    pairs = all_pairs(explore(content, BY_ROW, control="g1")).pairs
    assert [pair.names for pair in pairs] == [("g1", "g0"), ("g1", "g2"), ("g1", "g3")]
    # 2 of the 924 ways to split 12 animals evenly keep these two groups apart.
    assert pairs[2].verdict.pvalue == min(pairs[2].verdict.looks.values()) == pytest.approx(3 * 2 / 924)


def test_an_adjusted_p_of_one_has_no_standard_error():
    pairs = all_pairs(explore(bearings_of_groups([0] * 9), BY_ROW)).pairs
    adjusted = [p for pair in pairs for p in (pair.verdict, pair.adjusted, pair.combined_adjusted)]
    assert {p.standard_error for p in adjusted if p.pvalue == 1 and p.draws} == {0}


def test_interrupted_pairs_are_taken_up_where_they_stopped():
    outcome, seen = explore(bearings_of_groups([0, 0, 90, 90], size=6), BY_ROW), []

    def progress(done, total):
        seen.append(done)
        if seen == [0, 1, 2]:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        all_pairs(outcome, progress)
    resorted = outcome.asking(Recipe(sort="name", expected="90"))
    assert all_pairs(resorted, progress) == all_pairs(
        explore(bearings_of_groups([0, 0, 90, 90], size=6), BY_ROW)
    )
    assert seen == [0, 1, 2, 2, 3, 4, 5]


# Of the 252 ways to split 10 animals evenly, 2 keep the groups apart.
@pytest.mark.parametrize(
    ("animals", "records", "control", "findings", "words"),
    [
        ((5,) * 5, 4, None, {"too few to say": 10}, "too small to judge any of the"),  # 10 x 2/252 = 0.079
        ((5,) * 5, 4, "g0", {"differ": 4}, ""),  # 4 x 2/252 = 0.032
        ((4,) * 3, 1, None, {"too few to say": 3}, "too small to judge any of the"),  # 3 x 2/70 = 0.086
        ((4, 4, 9), 1, None, {"differ": 3}, ""),  # the last step of Holm's method asks only for 2/70
        ((1, 9, 9), 1, None, {"differ": 1, "too few to say": 2}, "too small to judge 2 pairs"),
    ],
)
def test_pairs_that_could_never_pass_the_adjustment_are_told_so(animals, records, control, findings, words):
    pairs = all_pairs(
        explore(groups_apart(animals, records), BY_ANIMAL if records > 1 else BY_ROW, control=control)
    )
    assert Counter(pair.standing for pair in pairs.pairs) == findings
    sentence = pairs_sentence(pairs)
    assert words in sentence if words else "too small" not in sentence


def test_pairs_that_could_pass_and_do_not_show_no_evidence():
    pairs = all_pairs(explore(bearings_of_groups([0, 0, 0], size=10), BY_ROW))
    assert {pair.standing for pair in pairs.pairs} == {"no evidence"}


def test_the_page_names_the_pairs_that_raised_a_doubt_and_asks_nothing():
    pairs = all_pairs(explore(bearings_of_groups([0, 60, 120]), BY_ROW))
    assert doubts_in_brief(pairs) == ""
    doubt = Doubt("rounding", "Round both to 10°?", "", (Answer("Yes", {"round": "10"}),))
    first, *others = pairs.pairs
    text = doubts_in_brief(replace(pairs, pairs=[replace(first, answered=(doubt,)), *others]))
    assert "rounded differently: “g0” with “g1”." in text
    assert "?" not in text


def test_no_pair_is_called_alike_while_a_question_is_open():
    pairs = Findings(explore((FINDINGS / "question_open.csv").read_bytes(), group="site")).pairs()
    assert pairs_sentence(pairs) == "A question about the data is still open for all 3 pairs."
